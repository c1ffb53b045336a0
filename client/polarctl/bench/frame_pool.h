/* A benchmark's frames, made before its clock starts and then sent round and round. */
#ifndef POLARCTL_BENCH_FRAME_POOL_H
#define POLARCTL_BENCH_FRAME_POOL_H

#include "client/polarctl/backend/chosen_code.h"

typedef struct frame_pool {
    char *llrs; /* [count][frame_size]; the caller frees it */
    size_t frame_size;
    size_t count; /* a multiple of the batch size */
} frame_pool;

frame_pool frame_pool_make(const options *given, const chosen_code *code, double ebn0,
                           polar_format format, size_t batch_size);

#endif
