#include "client/polarctl/bench/latency.h"

#define STEPS (1U << LATENCY_STEP_BITS)

static unsigned bucket_of(uint64_t ns)
{
    unsigned shift = (unsigned)(63 - __builtin_clzll(ns | STEPS)) - LATENCY_STEP_BITS;
    return shift * STEPS + (unsigned)(ns >> shift);
}

static uint64_t middle_of(unsigned bucket)
{
    unsigned shift = bucket < STEPS ? 0 : bucket / STEPS - 1;
    return ((uint64_t)(bucket - shift * STEPS) << shift) + ((uint64_t)1 << shift) / 2;
}

void latencies_add(latencies *all, uint64_t ns, uint64_t count)
{
    all->buckets[bucket_of(ns)] += count;
    all->count += count;
    all->sum_ns += (double)ns * (double)count;
    if (ns > all->max_ns)
        all->max_ns = ns;
}

void latencies_merge(latencies *all, const latencies *more)
{
    for (unsigned bucket = 0; bucket < LATENCY_BUCKETS; bucket++)
        all->buckets[bucket] += more->buckets[bucket];
    all->count += more->count;
    all->sum_ns += more->sum_ns;
    if (more->max_ns > all->max_ns)
        all->max_ns = more->max_ns;
}

static uint64_t percentile_ns(const latencies *all, double fraction)
{
    uint64_t seen = 0;
    for (unsigned bucket = 0; bucket < LATENCY_BUCKETS; bucket++) {
        seen += all->buckets[bucket];
        if (seen > 0 && (double)seen >= fraction * (double)all->count)
            return middle_of(bucket) < all->max_ns ? middle_of(bucket) : all->max_ns;
    }
    return all->max_ns;
}

polard_latency latencies_summary(const latencies *all)
{
    return (polard_latency){
        .mean_ns = all->count ? (uint64_t)(all->sum_ns / (double)all->count) : 0,
        .p50_ns = percentile_ns(all, 0.5),
        .p90_ns = percentile_ns(all, 0.9),
        .p99_ns = percentile_ns(all, 0.99),
        .p999_ns = percentile_ns(all, 0.999),
        .max_ns = all->max_ns,
    };
}
