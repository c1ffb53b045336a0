#include "client/polarctl/bench/load.h"

#include "client/polarctl/cli/clock.h"
#include "client/polarctl/cli/report.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

typedef struct worker {
    const load *target;
    backend *backend;
    atomic_uint_fast64_t *claimed; /* frames, by all threads */
    double end_s;
    load_totals totals;
    bool succeeded;
    pthread_t thread;
} worker;

static bool claim_frames(worker *self, batch *work)
{
    const load *target = self->target;
    work->first = atomic_fetch_add(self->claimed, target->batch_size);
    if (work->first >= target->frame_limit)
        return false;
    work->count = smaller(target->frame_limit - work->first, target->batch_size);
    work->llrs = target->pool->llrs + work->first % target->pool->count * target->pool->frame_size;
    return true;
}

static void count_batch(load_totals *totals, const batch *work)
{
    totals->frames += work->count;
    for (size_t index = 0; index < work->count; index++) {
        const polar_result *result = &work->results[index];
        totals->cs_sum += result->cs;
        if (result->status < STATUS_LIMIT)
            totals->by_status[result->status]++;
    }
    latencies_add(&totals->latency, (uint64_t)((work->finished_s - work->submitted_s) * 1e9),
                  work->count);
}

static bool work_until_over(worker *self)
{
    for (bool in_time = true;;) {
        batch *next = in_time ? backend_next(self->backend) : NULL;
        if (next && claim_frames(self, next)) {
            if (!backend_submit(self->backend, next))
                return false;
        } else if (self->backend->in_flight > 0) {
            const batch *done = backend_collect(self->backend);
            if (!done || *done->refusal)
                return false;
            count_batch(&self->totals, done);
            in_time = in_time && done->finished_s < self->end_s;
        } else {
            return true;
        }
    }
}

static void *run_worker(void *argument)
{
    worker *self = argument;
    self->succeeded = work_until_over(self);
    return NULL;
}

/* The first batch pays for the decoder's working memory. */
static bool warm_up(backend *decoder, const load *target)
{
    batch *work = backend_next(decoder);
    work->llrs = target->pool->llrs;
    work->count = target->batch_size;
    return backend_submit(decoder, work) && backend_collect(decoder) && !*work->refusal;
}

static void merge_totals(load_totals *all, const load_totals *more)
{
    all->frames += more->frames;
    all->cs_sum += more->cs_sum;
    for (size_t status = 0; status < STATUS_LIMIT; status++)
        all->by_status[status] += more->by_status[status];
    latencies_merge(&all->latency, &more->latency);
}

bool load_run(load *target, backend *const *backends, size_t threads)
{
    for (size_t index = 0; index < threads; index++)
        if (!warm_up(backends[index], target))
            return false;

    worker *workers = allocate(threads, sizeof *workers);
    atomic_uint_fast64_t claimed = 0;
    double start = now_seconds();
    size_t started = 0;
    for (; started < threads; started++) {
        worker *next = &workers[started];
        next->target = target;
        next->backend = backends[started];
        next->claimed = &claimed;
        next->end_s = start + target->time_limit_s;
        int error = pthread_create(&next->thread, NULL, run_worker, next);
        if (error) {
            report("cannot start a thread: %s; try fewer --threads", strerror(error));
            break;
        }
    }
    for (size_t index = 0; index < started; index++)
        pthread_join(workers[index].thread, NULL);
    target->seconds = now_seconds() - start;

    bool succeeded = true;
    for (size_t index = 0; index < threads; index++) {
        succeeded &= workers[index].succeeded;
        merge_totals(&target->totals, &workers[index].totals);
    }
    free(workers);
    return succeeded;
}
