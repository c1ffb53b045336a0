/* Timing a run, and printing its outcome. */
#ifndef TESTS_BENCH_SOCKET_REPORT_H
#define TESTS_BENCH_SOCKET_REPORT_H

#include "tests/bench/socket/options.h"

typedef struct load_run {
    const load_options *options;
    double start;
    double start_cpu;
    double next_look; /* at standard input */
    uint64_t frames;  /* done */
    double *trips;    /* round-trip times, in seconds */
    size_t trip_count;
    polard_counters counters;
} load_run;

_Noreturn void fail(const char *message);
void *allocate(size_t count, size_t size);
double seconds_now(void);

/* Prints "started" on standard error. */
void run_begin(load_run *run);
bool run_goes_on(load_run *run, uint64_t frames_begun);

/* Records a round trip that began at `start`, and pauses as the options say. */
void run_add_trip(load_run *run, double start);

/* Prints one JSON object. */
void run_end(load_run *run);

#endif
