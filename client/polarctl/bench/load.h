/* The timed part of a benchmark. */
#ifndef POLARCTL_BENCH_LOAD_H
#define POLARCTL_BENCH_LOAD_H

#include "client/polarctl/backend/backend.h"
#include "client/polarctl/bench/frame_pool.h"
#include "client/polarctl/bench/latency.h"

typedef struct load_totals {
    uint64_t frames, cs_sum;
    uint64_t by_status[STATUS_LIMIT];
    latencies latency; /* per frame, from submitting its batch to having the results */
} load_totals;

typedef struct load {
    const frame_pool *pool;
    size_t batch_size;
    uint64_t frame_limit; /* it ends at whichever comes first */
    double time_limit_s;
    load_totals totals;
    double seconds;
} load;

/* Runs a thread on each backend, keeping as many batches in flight as it takes. */
bool load_run(load *target, backend *const *backends, size_t threads);

#endif
