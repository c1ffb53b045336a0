/* Percentiles of any number of latencies in fixed memory, to within 1 %. */
#ifndef POLARCTL_BENCH_LATENCY_H
#define POLARCTL_BENCH_LATENCY_H

#include <polard/server.h>

#define LATENCY_STEP_BITS 6 /* 64 buckets to an octave */
#define LATENCY_BUCKETS (64 << LATENCY_STEP_BITS)

typedef struct latencies {
    uint64_t buckets[LATENCY_BUCKETS];
    uint64_t count, max_ns;
    double sum_ns;
} latencies;

void latencies_add(latencies *all, uint64_t ns, uint64_t count);
void latencies_merge(latencies *all, const latencies *more);
polard_latency latencies_summary(const latencies *all);

#endif
