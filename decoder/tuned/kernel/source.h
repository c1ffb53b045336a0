/* A frame in blocks of POLAR_LANES values. A last, partial one is copied and padded. */
#ifndef DECODER_TUNED_KERNEL_SOURCE_H
#define DECODER_TUNED_KERNEL_SOURCE_H

#include "decoder/tuned/kernel/vec.h"

enum {
    FLOATS = PART_LANES / 2,
    SUMS = 2 * PARTS, /* vectors of floats in a block */
};

typedef struct source {
    const void *llrs;
    size_t whole;
    float rest[POLAR_LANES];
} source;

INLINE void source_open(source *from, const polar_segment *segment, const polar_frame *frame,
                        polar_format format)
{
    const size_t count = segment->sent_bits;
    from->llrs = polar_llr_address(frame->llrs, format, segment->sent_offset);
    from->whole = count / POLAR_LANES * POLAR_LANES;
    if (from->whole < count) {
        memset(from->rest, 0, sizeof from->rest);
        memcpy(from->rest, polar_llr_address(from->llrs, format, from->whole),
               (count - from->whole) * polar_format_size(format));
    }
}

INLINE const void *block_at(const source *from, polar_format format, size_t j)
{
    return j < from->whole ? polar_llr_address(from->llrs, format, j) : from->rest;
}

INLINE void load_block(const source *from, polar_format format, size_t j, floats block[SUMS])
{
    const void *llrs = block_at(from, format, j);
    UNROLLED
    for (size_t k = 0; k < SUMS; k++)
        block[k] = floats_load(llrs, format, k * FLOATS);
}

#endif
