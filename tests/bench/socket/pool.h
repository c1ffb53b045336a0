/* Frames to send again and again, with what libpolar makes of them. */
#ifndef TESTS_BENCH_SOCKET_POOL_H
#define TESTS_BENCH_SOCKET_POOL_H

#include "tests/bench/socket/options.h"

#define POOL_CODE "pc512"

typedef struct frame_pool {
    polar_code *code;
    polar_decoder *decoder;
    size_t size;
    size_t frame_bytes;
    size_t payload_bytes;
    uint8_t *llrs;
    uint8_t *payloads;
    polar_frame *frames;
    polar_result *results;
} frame_pool;

frame_pool pool_create(const load_options *options);
void pool_destroy(frame_pool *pool);

/* Decodes the whole pool in this process. */
void pool_decode(frame_pool *pool);

/* Whether the reply is that of the frames from `first` on. */
bool pool_matches(const frame_pool *pool, size_t first, const polard_reply *reply);

#endif
