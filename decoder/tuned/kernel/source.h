/* One segment of a frame as it was sent, read in blocks of BLOCK values. */
#ifndef DECODER_TUNED_KERNEL_SOURCE_H
#define DECODER_TUNED_KERNEL_SOURCE_H

#include "decoder/tuned/kernel/vec.h"

enum {
    BLOCK = POLAR_LANES,
};

typedef struct source {
    const void *llrs;
    size_t count;
    size_t whole; /* values in whole blocks */
    polar_format format;
} source;

/* The values after the whole blocks, with zeros to make up one more. */
typedef struct source_rest {
    part llrs[BLOCK * sizeof(float) / sizeof(part)];
    size_t start; /* in the frame. The zeros come first, over values of the last whole block. */
} source_rest;

INLINE source source_of(const polar_segment *segment, const polar_frame *frame, polar_format format)
{
    return (source){polar_llr_address(frame->llrs, format, segment->sent_offset),
                    segment->sent_bits, segment->sent_bits / BLOCK * BLOCK, format};
}

INLINE const void *source_at(source from, size_t j)
{
    return polar_llr_address(from.llrs, from.format, j);
}

INLINE void source_read_rest(source from, source_rest *rest)
{
    const size_t size = sizeof(float) >> from.format;
    if (!from.whole || BLOCK * size < sizeof(part)) {
        rest->start = from.whole;
        memset(rest->llrs, 0, BLOCK * size);
        memcpy(rest->llrs, source_at(from, from.whole), (from.count - from.whole) * size);
        return;
    }
    typedef int8_t bytes __attribute__((vector_size(sizeof(part))));
    bytes number = {0};
    for (size_t i = 0; i < sizeof(part); i++)
        number[i] = (int8_t)i;
    rest->start = from.count - BLOCK;
    const int8_t last_seen = (int8_t)((from.whole - rest->start) * size - 1);
    UNROLLED
    for (size_t i = 0; i < BLOCK * size; i += sizeof(part)) {
        part values;
        memcpy(&values, (const char *)source_at(from, rest->start) + i, sizeof values);
        rest->llrs[i / sizeof(part)] = values & (part)(number + (int8_t)i > last_seen);
    }
}

#endif
