/* Idle lanes try the next candidates ahead of their turn. The result is still that of trying one
 * at a time: a candidate counts only when all cheaper ones have failed. */
#include "decoder/schedule/flip_search.h"

#include "decoder/schedule/verdict.h"

#include <string.h>

static void offer_flips(polar_batch *batch, unsigned attempt, polar_candidate parent)
{
    polar_flip_search *search = &batch->search;
    if (parent.flips.count == batch->traits->flip_order)
        return;
    size_t count = batch->engine->ops->cuts(batch->engine, attempt, search->scale, batch->cuts);
    if (batch->traits->flip_order == 1)
        polar_critical_set_offer_single(&search->set, batch->cuts, count);
    else
        polar_critical_set_offer_extensions(&search->set, parent, batch->cuts, count);
}

static void give_up(polar_batch *batch, unsigned attempt)
{
    polar_flip_search *search = &batch->search;
    batch->results[search->slot].budget_hit |= search->set.count == search->set.capacity &&
                                               search->set.capacity < (size_t)batch->settings.flips;
    polar_verdict_give_up(batch, attempt);
    search->active = false;
}

/* Recording costs time, so the failed attempt is made again for the few frames that need it. */
void polar_flip_search_begin(polar_batch *batch, uint16_t slot)
{
    polar_flip_search *search = &batch->search;
    size_t affordable = polar_batch_allowance(batch, slot) / batch->settings.list;
    size_t allowed = (size_t)batch->settings.flips;
    search->active = true;
    search->slot = slot;
    search->tried = 0;
    search->set.count = 0;
    search->set.capacity = affordable < allowed ? affordable : allowed;

    batch->run =
        (polar_run){.list = batch->settings.list, .count = 1, .slot = {slot}, .recorded = true};
    batch->engine->ops->run(batch->engine, &batch->run, &batch->paths);
    bool as_sent = batch->engine->ops->trusts_scale && batch->traits->flip_order == 1;
    search->scale = as_sent ? batch->progress[slot].signal.typical : polar_verdict_scale(batch, 0);
    offer_flips(batch, 0, (polar_candidate){0});
    if (!search->set.count)
        give_up(batch, 0);
}

static void count_attempt(polar_batch *batch)
{
    polar_result *result = &batch->results[batch->search.slot];
    batch->search.tried++;
    result->flips++;
    result->cs += batch->settings.list;
}

/* The last candidate stays, to be run again: its best path may become the result. */
static void count_early_failures(polar_batch *batch)
{
    polar_flip_search *search = &batch->search;
    while (search->tried + 1 < search->set.count && search->set.candidates[search->tried].failed)
        count_attempt(batch);
}

static void run_next_candidates(polar_batch *batch, polar_flip_set flips[POLAR_LANES])
{
    const polar_flip_search *search = &batch->search;
    polar_run *run = &batch->run;
    *run = (polar_run){.list = batch->settings.list, .flips = flips};
    uint32_t width = polar_engine_width(batch->engine, run->list);
    for (size_t i = search->tried; i < search->set.count && run->count < width; i++) {
        const polar_candidate *candidate = &search->set.candidates[i];
        if (candidate->failed && i > search->tried)
            continue;
        run->recorded |= candidate->flips.count < batch->traits->flip_order;
        run->slot[run->count] = search->slot;
        flips[run->count++] = candidate->flips;
    }
    batch->engine->ops->run(batch->engine, run, &batch->paths);
}

/* Extensions of earlier attempts may have moved the candidate, or pushed it out. */
static polar_candidate *find(const polar_flip_search *search, const polar_flip_set *flips)
{
    for (size_t i = search->tried; i < search->set.count; i++)
        if (!memcmp(&search->set.candidates[i].flips, flips, sizeof *flips))
            return &search->set.candidates[i];
    return NULL;
}

static void judge(polar_batch *batch, unsigned attempt, polar_candidate *candidate)
{
    polar_flip_search *search = &batch->search;
    bool in_turn = candidate == &search->set.candidates[search->tried];
    if (in_turn) {
        count_attempt(batch);
        if (polar_verdict_accept(batch, attempt)) {
            search->active = false;
            return;
        }
    } else if (polar_verdict_passing_lane(batch, attempt) >= 0) {
        return; /* it runs again when its turn has come */
    }
    if (!candidate->failed) {
        candidate->failed = true;
        offer_flips(batch, attempt, *candidate);
    }
    if (search->tried == search->set.count)
        give_up(batch, attempt);
    else
        count_early_failures(batch);
}

void polar_flip_search_continue(polar_batch *batch)
{
    polar_flip_set flips[POLAR_LANES];
    run_next_candidates(batch, flips);
    for (unsigned attempt = 0; attempt < batch->run.count && batch->search.active; attempt++) {
        polar_candidate *candidate = find(&batch->search, &flips[attempt]);
        if (candidate)
            judge(batch, attempt, candidate);
    }
    batch->run.flips = NULL;
}
