#include "tests/bench/socket/report.h"

#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define LOOK_INTERVAL 0.02

enum {
    MAX_TRIPS = 1 << 22
};

void fail(const char *message)
{
    fprintf(stderr, "socket_load: %s\n", message);
    _exit(EXIT_FAILURE);
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count, size);
    if (!memory)
        fail("out of memory");
    return memory;
}

static double read_clock(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double seconds_now(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

void run_begin(load_run *run)
{
    fputs("started\n", stderr);
    run->trips = allocate(MAX_TRIPS, sizeof *run->trips);
    run->start_cpu = read_clock(CLOCK_PROCESS_CPUTIME_ID);
    run->start = seconds_now();
}

bool run_goes_on(load_run *run, uint64_t frames_begun)
{
    const load_options *options = run->options;
    if (run->trip_count == MAX_TRIPS)
        return false;
    if (options->frames)
        return frames_begun < options->frames;
    double now = seconds_now();
    if (options->seconds > 0)
        return now < run->start + options->seconds;
    if (now < run->next_look)
        return true;
    run->next_look = now + LOOK_INTERVAL;
    return poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, 0) == 0;
}

void run_add_trip(load_run *run, double start)
{
    run->trips[run->trip_count++] = seconds_now() - start;
    if (run->options->pause_us)
        usleep(run->options->pause_us);
}

static int compare_times(const void *left, const void *right)
{
    double difference = *(const double *)left - *(const double *)right;
    return (difference > 0) - (difference < 0);
}

void run_end(load_run *run)
{
    double seconds = seconds_now() - run->start;
    double cpu_seconds = read_clock(CLOCK_PROCESS_CPUTIME_ID) - run->start_cpu;
    printf("{\"frames\": %" PRIu64 ", \"seconds\": %.6f, \"cpu_seconds\": %.6f, "
           "\"connections_lost\": %" PRIu64 ", \"requests_resent\": %" PRIu64,
           run->frames, seconds, cpu_seconds, run->counters.connections_lost,
           run->counters.requests_resent);
    if (run->trip_count > 0) {
        qsort(run->trips, run->trip_count, sizeof *run->trips, compare_times);
        printf(", \"p50\": %.9f, \"p99\": %.9f", run->trips[run->trip_count / 2],
               run->trips[run->trip_count * 99 / 100]);
    }
    puts("}");
    free(run->trips);
}
