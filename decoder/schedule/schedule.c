#include "decoder/schedule/schedule.h"

#include "decoder/code/waterfall.h"
#include "decoder/schedule/evidence.h"
#include "decoder/schedule/flip_search.h"
#include "decoder/schedule/squelch.h"
#include "decoder/schedule/verdict.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

static void lay_out(void *owner)
{
    polar_batch *batch = owner;
    polar_scratch *scratch = &batch->scratch;
    const polar_segment *segment = batch->judge.code->segment;
    batch->progress = polar_scratch_take(scratch, batch->count, sizeof(polar_progress));
    batch->judge.magnitudes =
        polar_scratch_take(scratch, segment->sent_bits + POLAR_EVIDENCE_BLOCK, sizeof(float));
    if (!batch->settings.flips)
        return;
    polar_flip_search *search = &batch->search;
    search->cuts = polar_scratch_take(scratch, segment->n, sizeof(polar_cut));
    search->set.unflipped = polar_scratch_take(scratch, segment->n, sizeof(double));
    search->set.candidates =
        polar_scratch_take(scratch, (size_t)batch->settings.flips, sizeof(polar_candidate));
}

size_t polar_schedule_memory(const polar_batch *batch)
{
    return batch->scratch.size + batch->search.offline.scratch.size + batch->soft.scratch.size;
}

void polar_schedule_release(polar_batch *batch)
{
    free(batch->scratch.memory);
    free(batch->search.offline.scratch.memory);
    free(batch->soft.scratch.memory);
}

static bool begin_segment(polar_batch *batch, const polar_segment *segment)
{
    polar_judge *judge = &batch->judge;
    judge->segment = segment;
    judge->nats = polar_waterfall_nats(segment);
    batch->last_segment = segment + 1 == judge->code->segment + judge->code->info.segments;
    batch->loaded = 0;
    return judge->engine->ops->bind(judge->engine, segment, batch->count, &batch->settings);
}

bool polar_schedule_start(polar_batch *batch)
{
    const polar_code *code = batch->judge.code;
    const polar_settings *settings = &batch->settings;
    if (!polar_scratch_arrange(&batch->scratch, lay_out, batch) ||
        (batch->wants_soft && !polar_soft_bind(&batch->soft, code, settings->list)) ||
        (settings->critical_set != POLAR_CRITICAL_SET_ONLINE &&
         !polar_offline_set_bind(&batch->search.offline, code->segment)))
        return false;
    /* Backwards, so that the engine has the memory for each segment before the first step. */
    for (uint32_t segment = code->info.segments; segment-- > 0;)
        if (!begin_segment(batch, &code->segment[segment]))
            return false;
    for (size_t slot = 0; slot < batch->count; slot++)
        batch->results[slot] = (polar_result){.status = POLAR_STATUS_PENDING, .evidence = NAN};
    for (size_t slot = 0; batch->wants_soft && slot < batch->count; slot++)
        polar_soft_clear(code, &batch->judge.frames[slot]);
    batch->judge.min_evidence = settings->min_evidence;
    batch->pending = batch->count;
    batch->waiting = 0;
    batch->task = POLAR_TASK_NONE;
    batch->running = false;
    return true;
}

/* Segments share the budget evenly, but each gets one attempt whatever it is. */
static uint32_t segment_max_cs(const polar_batch *batch, size_t slot)
{
    const uint32_t max_cs = batch->judge.frames[slot].max_cs;
    if (!max_cs)
        return UINT32_MAX;
    return MAX(batch->last_segment ? max_cs : max_cs / 2, batch->results[slot].cs + 1);
}

/* Returns whether a frame that was just loaded is ready for an attempt with `list`. If not, it has
 * been dealt with. */
static bool admit(polar_batch *batch, size_t slot, uint32_t list)
{
    polar_progress *progress = &batch->progress[slot];
    const polar_signal *signal = &progress->findings.signal;
    progress->max_cs = segment_max_cs(batch, slot);
    batch->results[slot].nans += signal->nans;
    if (signal->typical == 0) {
        polar_verdict_silent(batch, slot);
        return false;
    }
    const uint32_t allowance = polar_batch_allowance(batch, slot);
    if (list <= allowance)
        return true;
    batch->results[slot].budget_hit = true;
    polar_batch_enqueue(batch, polar_floor_log2(allowance), slot);
    return false;
}

static void begin_list_run(polar_batch *batch, uint32_t list)
{
    polar_run *run = &batch->judge.run;
    const bool can_go_on = list < batch->settings.list || batch->settings.flips;
    run->list = list;
    run->count = 0;
    run->flips = NULL;
    run->recorded = false;
    run->frozen_cost = can_go_on ? polar_judge_frozen_cost(&batch->judge) : 0;
}

/* Loads up to `most` frames that follow each other, and adds those that are ready to the run. */
static void load_stretch(polar_batch *batch, size_t most)
{
    polar_judge *judge = &batch->judge;
    const size_t first = batch->loaded;
    size_t count = 0;
    while (count < most && polar_batch_is_pending(batch, first + count))
        count++;
    polar_signal signals[POLAR_LANES];
    judge->engine->ops->load(judge->engine, first, count, judge->frames + first, signals);
    uint32_t ready = judge->run.count;
    const polar_code *code = judge->code;
    const polar_frame *frame = judge->frames + first;
    polar_progress *progress = batch->progress + first;
    for (size_t k = 0; k < count; k++, frame++, progress++) {
        polar_findings_begin(&progress->findings, code, frame, &signals[k]);
        progress->max_cs = UINT32_MAX;
        const bool plain = !(frame->max_cs | signals[k].nans) && signals[k].typical > 0;
        if (plain || admit(batch, first + k, judge->run.list))
            judge->run.slot[ready++] = (uint16_t)(first + k);
    }
    judge->run.count = ready;
    batch->loaded += MAX(count, 1); /* past a cancelled frame */
}

/* Loads just enough for a run, which then finds its frames in the cache. */
static void plan_first_attempts(polar_batch *batch)
{
    const polar_run *run = &batch->judge.run;
    begin_list_run(batch, batch->traits->adaptive ? 1 : batch->settings.list);
    const uint32_t width = polar_engine_width(batch->judge.engine, run->list);
    while (batch->loaded < batch->count && run->count < width)
        load_stretch(batch, MIN(batch->count - batch->loaded, width - run->count));
}

static void plan_queued_attempts(polar_batch *batch, unsigned stage)
{
    polar_run *run = &batch->judge.run;
    begin_list_run(batch, 1U << stage);
    const uint32_t width = polar_engine_width(batch->judge.engine, run->list);
    while (run->count < width && batch->waiting >> stage & 1) {
        run->slot[run->count] = polar_batch_dequeue(batch, stage);
        run->count += polar_batch_is_pending(batch, run->slot[run->count]);
    }
}

/* Sends an unsettled frame on to a list of `next_list`, with flips if that is no longer. */
static void retry(polar_batch *batch, unsigned attempt, uint32_t next_list)
{
    const polar_judge *judge = &batch->judge;
    const size_t slot = judge->run.slot[attempt];
    polar_result *result = &batch->results[slot];
    const bool grows = next_list > judge->run.list;
    if (!grows && !batch->settings.flips) {
        polar_verdict_give_up(batch, attempt);
    } else if (next_list > polar_batch_allowance(batch, slot)) {
        result->budget_hit = true;
        polar_verdict_give_up(batch, attempt);
    } else if (batch->settings.squelch == POLAR_SQUELCH_ON &&
               polar_squelch_applies(judge->run.list, next_list) &&
               polar_looks_like_noise(&judge->frames[slot], judge->segment)) {
        result->squelched = true;
        polar_verdict_give_up(batch, attempt);
    } else {
        polar_batch_enqueue(batch, grows ? polar_floor_log2(next_list) : POLAR_FLIP_STAGE, slot);
    }
}

static void judge_list_run(polar_batch *batch)
{
    const polar_run *run = &batch->judge.run;
    const uint32_t list = run->list;
    const bool grows = list < batch->settings.list;
    const uint32_t next_list = grows ? 2 * list : list;
    const uint32_t further_cs = grows ? next_list : list * (uint32_t)batch->settings.flips;
    uint32_t open = (uint32_t)((UINT64_C(1) << run->count) - 1);
    if (list == 1 && batch->ordinary && batch->judge.paths.fits)
        open = polar_verdict_accept_clean(batch, further_cs);
    for (; open; open &= open - 1) {
        const unsigned attempt = (unsigned)__builtin_ctz(open);
        const size_t slot = run->slot[attempt];
        polar_result *result = &batch->results[slot];
        result->cs += list;
        result->list = MAX(result->list, list);
        const bool affordable = next_list <= polar_batch_allowance(batch, slot);
        if (!polar_verdict_accept(batch, attempt, affordable ? further_cs : 0))
            retry(batch, attempt, next_list);
    }
    batch->task = POLAR_TASK_NONE;
}

static void begin_soft(polar_batch *batch, size_t slot)
{
    const polar_result *result = &batch->results[slot];
    polar_soft_begin(&batch->soft, &batch->judge.frames[slot], batch->judge.segment, result->list,
                     batch->progress[slot].findings.has_pass, result->rnti);
}

/* New frames come first, then the cheapest stage at which any wait. */
static void choose_task(polar_batch *batch)
{
    const polar_run *run = &batch->judge.run;
    if (batch->loaded == batch->count && !batch->waiting) {
        assert(!batch->last_segment);
        begin_segment(batch, batch->judge.segment + 1);
    }
    const unsigned stage =
        batch->loaded < batch->count ? 0 : (unsigned)__builtin_ctz(batch->waiting);
    if (stage <= POLAR_LONGEST_STAGE) {
        if (batch->loaded < batch->count)
            plan_first_attempts(batch);
        else
            plan_queued_attempts(batch, stage);
        batch->task = run->count ? POLAR_TASK_LIST : POLAR_TASK_NONE;
        batch->task_slot = run->slot[0];
        return;
    }
    batch->task_slot = polar_batch_dequeue(batch, stage);
    if (!polar_batch_is_pending(batch, batch->task_slot))
        return;
    batch->task = stage == POLAR_SOFT_STAGE ? POLAR_TASK_SOFT : POLAR_TASK_RECORDING;
    if (batch->task == POLAR_TASK_SOFT)
        begin_soft(batch, batch->task_slot);
}

/* Starts the planned run or goes on with it. Returns whether it is finished. */
static bool advance_run(polar_batch *batch)
{
    polar_judge *judge = &batch->judge;
    polar_engine *engine = judge->engine;
    batch->running = batch->running ? !engine->ops->proceed(engine, &judge->paths)
                                    : !engine->ops->run(engine, &judge->run, &judge->paths);
    assert(!batch->running || judge->run.count == 1);
    return !batch->running;
}

void polar_schedule_step(polar_batch *batch)
{
    assert(batch->pending);
    if (batch->task == POLAR_TASK_NONE)
        choose_task(batch);
    switch (batch->task) {
    case POLAR_TASK_NONE:
        break;
    case POLAR_TASK_LIST:
        if (advance_run(batch))
            judge_list_run(batch);
        break;
    case POLAR_TASK_RECORDING:
        if ((batch->running || polar_flip_search_plan_recording(batch)) && advance_run(batch))
            polar_flip_search_judge_recording(batch);
        break;
    case POLAR_TASK_FLIPS:
        if (!batch->running)
            polar_flip_search_plan_flips(batch);
        if (advance_run(batch))
            polar_flip_search_judge_flips(batch);
        break;
    case POLAR_TASK_SOFT:
        if (polar_soft_continue(&batch->soft)) {
            batch->task = POLAR_TASK_NONE;
            polar_verdict_close(batch, batch->task_slot);
        }
        break;
    }
}

void polar_schedule_cancel(polar_batch *batch, size_t slot)
{
    assert(polar_batch_is_pending(batch, slot));
    const polar_judge *judge = &batch->judge;
    memset(judge->frames[slot].payload, 0, judge->code->info.payload_bytes);
    polar_soft_clear(judge->code, &judge->frames[slot]);
    polar_result *result = &batch->results[slot];
    result->status = POLAR_STATUS_CANCELLED;
    result->corrected = 0;
    result->rnti = 0;
    batch->pending--;
    if (batch->task_slot == slot) {
        batch->task = POLAR_TASK_NONE;
        batch->running = false;
    }
}
