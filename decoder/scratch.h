/* Working memory that only grows, cut into arrays anew for each job. */
#ifndef DECODER_SCRATCH_H
#define DECODER_SCRATCH_H

#include <stdbool.h>
#include <stddef.h>

#define POLAR_SCRATCH_ALIGNMENT 64

typedef struct polar_scratch {
    char *memory;
    size_t size;
    size_t used;
} polar_scratch;

/* Calls `lay_out`, which takes its arrays, and calls it again if the memory had to grow first.
 * Returns false when out of memory. */
bool polar_scratch_arrange(polar_scratch *scratch, void (*lay_out)(void *owner), void *owner);

/* For `lay_out` alone. The contents are undefined. */
void *polar_scratch_take(polar_scratch *scratch, size_t count, size_t size);

#endif
