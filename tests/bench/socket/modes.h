/* The four kinds of run. Each begins the run's clock, and exits on any failure. */
#ifndef TESTS_BENCH_SOCKET_MODES_H
#define TESTS_BENCH_SOCKET_MODES_H

#include "tests/bench/socket/pool.h"
#include "tests/bench/socket/report.h"

/* Through polard. Every request must get exactly one reply, with libpolar's results. */
void run_stream(load_run *run, frame_pool *pool);
void run_lone(load_run *run, frame_pool *pool);

/* What those are compared with. */
void run_local(load_run *run, frame_pool *pool);
void run_echo(load_run *run, frame_pool *pool);

#endif
