#ifndef TESTS_BENCH_SOCKET_OPTIONS_H
#define TESTS_BENCH_SOCKET_OPTIONS_H

#include <polard/client.h>

typedef struct load_options {
    const char *mode;
    polard_options client;
    polar_format format;
    size_t batch; /* frames per request */
    size_t pool;  /* different frames, a multiple of the batch */
    double ebn0;  /* NaN for pure noise */
    uint64_t seed;
    uint64_t frames;   /* stop after so many, */
    double seconds;    /* or so long; with neither, when standard input ends */
    unsigned pause_us; /* between round trips */
} load_options;

/* Exits on wrong usage. */
load_options load_options_parse(int argc, char **argv);

#endif
