#include "decoder/scratch.h"

#include <stdlib.h>

bool polar_scratch_arrange(polar_scratch *scratch, void (*lay_out)(void *owner), void *owner)
{
    scratch->used = 0;
    lay_out(owner);
    if (scratch->used <= scratch->size)
        return true;
    free(scratch->memory);
    scratch->memory = aligned_alloc(POLAR_SCRATCH_ALIGNMENT, scratch->used);
    scratch->size = scratch->memory ? scratch->used : 0;
    scratch->used = 0;
    lay_out(owner);
    return scratch->memory != NULL;
}

void *polar_scratch_take(polar_scratch *scratch, size_t count, size_t size)
{
    size_t start = scratch->used;
    size_t blocks = (count * size + POLAR_SCRATCH_ALIGNMENT - 1) / POLAR_SCRATCH_ALIGNMENT;
    scratch->used += blocks * POLAR_SCRATCH_ALIGNMENT;
    return scratch->memory && scratch->used <= scratch->size ? scratch->memory + start : NULL;
}
