#include "decoder/schedule/schedule.h"

#include "decoder/schedule/evidence.h"
#include "decoder/schedule/flip_search.h"
#include "decoder/schedule/verdict.h"

#include <math.h>
#include <string.h>

static void lay_out(void *owner)
{
    polar_batch *batch = owner;
    polar_scratch *scratch = &batch->scratch;
    const polar_segment *segment = batch->code->segment;
    size_t flips = (size_t)batch->settings.flips;
    for (int stage = 0; stage < POLAR_STAGES; stage++)
        batch->queue[stage].slots = polar_scratch_take(scratch, batch->count, sizeof(uint16_t));
    batch->progress = polar_scratch_take(scratch, batch->count, sizeof(polar_progress));
    batch->magnitudes =
        polar_scratch_take(scratch, segment->sent_bits + POLAR_EVIDENCE_BLOCK, sizeof(float));
    batch->cuts = polar_scratch_take(scratch, flips ? segment->n : 0, sizeof(polar_cut));
    batch->search.set.unflipped =
        polar_scratch_take(scratch, flips ? segment->n : 0, sizeof(double));
    batch->search.set.candidates = polar_scratch_take(scratch, flips, sizeof(polar_candidate));
}

static bool begin_segment(polar_batch *batch, uint32_t segment)
{
    batch->segment = segment;
    batch->loaded = 0;
    batch->search.active = false;
    for (int stage = 0; stage < POLAR_STAGES; stage++)
        batch->queue[stage].head = batch->queue[stage].tail = 0;
    return batch->engine->ops->bind(batch->engine, polar_batch_segment(batch), batch->count,
                                    &batch->settings);
}

bool polar_schedule_start(polar_batch *batch)
{
    if (!polar_scratch_arrange(&batch->scratch, lay_out, batch))
        return false;
    /* Backwards, so that the engine has the memory for each segment before the first step. */
    for (uint32_t segment = batch->code->info.segments; segment-- > 0;)
        if (!begin_segment(batch, segment))
            return false;
    for (size_t slot = 0; slot < batch->count; slot++)
        batch->results[slot] = (polar_result){.status = POLAR_STATUS_PENDING, .evidence = NAN};
    batch->pending = batch->count;
    return true;
}

static void enqueue(polar_batch *batch, unsigned stage, size_t slot)
{
    polar_queue *queue = &batch->queue[stage];
    queue->slots[queue->tail++] = (uint16_t)slot;
}

/* Segments share the budget evenly, but each gets one attempt whatever it is. */
static uint32_t segment_max_cs(const polar_batch *batch, size_t slot)
{
    uint32_t max_cs = batch->frames[slot].max_cs;
    if (!max_cs)
        return UINT32_MAX;
    if (batch->segment + 1 < batch->code->info.segments)
        max_cs /= 2;
    uint32_t least = batch->results[slot].cs + 1;
    return max_cs > least ? max_cs : least;
}

static void load(polar_batch *batch, size_t slot, unsigned stage)
{
    polar_progress *progress = &batch->progress[slot];
    polar_result *result = &batch->results[slot];
    const polar_frame *frame = &batch->frames[slot];
    bool more = slot + 1 < batch->count && polar_batch_is_pending(batch, slot + 1);
    batch->engine->ops->load(batch->engine, slot, frame, more ? frame + 1 : NULL,
                             &progress->signal);
    result->nans += progress->signal.nans;
    progress->held = POLAR_STATUS_PENDING;
    progress->max_cs = segment_max_cs(batch, slot);
    if (progress->signal.typical == 0) {
        polar_verdict_silent(batch, slot);
        return;
    }
    for (; 1U << stage > polar_batch_allowance(batch, slot); stage--)
        result->budget_hit = true;
    enqueue(batch, stage, slot);
}

/* Loads just enough for a run, which then finds its frames in the cache. */
static void load_some(polar_batch *batch)
{
    uint32_t list = batch->traits->adaptive ? 1 : batch->settings.list;
    unsigned stage = (unsigned)__builtin_ctz(list);
    const polar_queue *queue = &batch->queue[stage];
    size_t width = polar_engine_width(batch->engine, list);
    for (; batch->loaded < batch->count && queue->tail - queue->head < width; batch->loaded++)
        if (polar_batch_is_pending(batch, batch->loaded))
            load(batch, batch->loaded, stage);
}

/* Returns how many frames were taken. Cancelled ones are skipped. */
static uint32_t dequeue(polar_batch *batch, unsigned stage, uint16_t *slots, uint32_t most)
{
    polar_queue *queue = &batch->queue[stage];
    uint32_t count = 0;
    for (; count < most && queue->head < queue->tail; queue->head++) {
        slots[count] = queue->slots[queue->head];
        count += polar_batch_is_pending(batch, slots[count]);
    }
    return count;
}

static void after_failure(polar_batch *batch, unsigned stage, unsigned attempt)
{
    size_t slot = batch->run.slot[attempt];
    bool grows = batch->run.list < batch->settings.list;
    if (!grows && !batch->settings.flips) {
        polar_verdict_give_up(batch, attempt);
    } else if (batch->run.list << grows > polar_batch_allowance(batch, slot)) {
        batch->results[slot].budget_hit = true;
        polar_verdict_give_up(batch, attempt);
    } else {
        enqueue(batch, grows ? stage + 1 : POLAR_FLIP_STAGE, slot);
    }
}

static bool run_list_stage(polar_batch *batch, unsigned stage)
{
    polar_run *run = &batch->run;
    run->list = 1U << stage;
    run->recorded = false;
    run->count = dequeue(batch, stage, run->slot, polar_engine_width(batch->engine, run->list));
    if (!run->count)
        return false;
    batch->engine->ops->run(batch->engine, run, &batch->paths);
    for (unsigned attempt = 0; attempt < run->count; attempt++) {
        polar_result *result = &batch->results[run->slot[attempt]];
        result->cs += run->list;
        result->list = result->list > run->list ? result->list : run->list;
        if (!polar_verdict_accept(batch, attempt))
            after_failure(batch, stage, attempt);
    }
    return true;
}

void polar_schedule_step(polar_batch *batch)
{
    if (batch->search.active) {
        polar_flip_search_continue(batch);
        return;
    }
    load_some(batch);
    for (unsigned stage = 0; stage < POLAR_FLIP_STAGE; stage++)
        if (run_list_stage(batch, stage))
            return;
    uint16_t slot;
    if (dequeue(batch, POLAR_FLIP_STAGE, &slot, 1))
        polar_flip_search_begin(batch, slot);
    else if (batch->pending && batch->loaded == batch->count)
        begin_segment(batch, batch->segment + 1);
}

void polar_schedule_cancel(polar_batch *batch, size_t slot)
{
    memset(batch->frames[slot].payload, 0, batch->code->info.payload_bytes);
    polar_result *result = &batch->results[slot];
    result->status = POLAR_STATUS_CANCELLED;
    result->corrected = 0;
    result->rnti = 0;
    batch->pending--;
    batch->search.active &= batch->search.slot != slot;
}
