/* LLRs as senders give them: in three formats, at any scale, and not always finite. */
#ifndef DECODER_LLR_H
#define DECODER_LLR_H

#include "decoder/engine.h"

typedef float polar_unaligned_f32 __attribute__((aligned(1), may_alias));
typedef int16_t polar_unaligned_i16 __attribute__((aligned(1), may_alias));

static inline const void *polar_llr_address(const void *llrs, polar_format format, size_t index)
{
    return (const char *)llrs + index * (sizeof(float) >> format);
}

static inline float polar_llr_at(const void *llrs, polar_format format, size_t index)
{
    if (format == POLAR_FORMAT_F32)
        return ((const polar_unaligned_f32 *)llrs)[index];
    if (format == POLAR_FORMAT_I16)
        return ((const polar_unaligned_i16 *)llrs)[index];
    return ((const int8_t *)llrs)[index];
}

/* Multiplying by this makes a positive LLR mean bit 0. */
static inline float polar_llr_sign(const polar_frame *frame)
{
    return frame->flags & POLAR_FRAME_POSITIVE_IS_1 ? -1.0F : 1.0F;
}

/* Counts the NaNs of one segment, and finds its mean magnitude without erasures, infinities and
 * outliers. */
polar_signal polar_llr_survey(const polar_frame *frame, const polar_segment *segment);

#endif
