/* What the first pass over a few frames finds out. Its two makers, quantize.c and survey_bytes.c,
 * fill the rows as they go, and load.c draws the conclusions. */
#ifndef DECODER_TUNED_KERNEL_SURVEY_H
#define DECODER_TUNED_KERNEL_SURVEY_H

#include "decoder/tuned/kernel/vec.h"

#include <float.h>

enum {
    PARTS_PER_ROUND = 8, /* of a loop whose body is too short to pay for its counting */
    GAIN_DIGITS = 7,     /* few enough that bytes reach the same levels in integers as floats do */
    LAST_GAIN_DIGIT = 1 << (FLT_MANT_DIG - GAIN_DIGITS),
};

/* Magnitudes round up, so that the smallest keeps its sign. */
static const float NEARLY_ONE = 0.99999994F;

/* Side by side, so that the frames' divisions share a vector. */
struct polar_surveys {
    float sum[POLAR_LANES];       /* of the magnitudes, as they were sent */
    int32_t squares[POLAR_LANES]; /* of each one's shortfall from the knee, over the whole row */
    int32_t knee[POLAR_LANES];    /* 0 if the sum is of no use, and the row was not filled */
    float unit[POLAR_LANES];      /* of the knee and the shortfalls, in levels */
};

INLINE uint32_t bits_of(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

INLINE float float_of(uint32_t bits)
{
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* The factor that takes a frame's mean magnitude to the plan's. */
INLINE float gain_of(float sum, float wanted_sum)
{
    return float_of((bits_of(wanted_sum / sum) + LAST_GAIN_DIGIT / 2) / LAST_GAIN_DIGIT *
                    LAST_GAIN_DIGIT);
}

/* No knee is above a byte's range, so two parts of levels are surveyed as one of bytes. */
INLINE ints squares_of(part a, part b, int8_t knee)
{
    return bytes_square_shortfalls(part_narrow_to_bytes(a, b), knee);
}

INLINE void survey_levels(polar_surveys *seen, size_t k, const int16_t *row, size_t length,
                          int8_t knee)
{
    ints squares = {0};
    const part *levels = (const part *)row;
    size_t left = length / PART_LANES;
    for (; left >= PARTS_PER_ROUND; left -= PARTS_PER_ROUND, levels += PARTS_PER_ROUND) {
        UNROLLED
        for (int i = 0; i < PARTS_PER_ROUND; i += 2)
            squares += squares_of(levels[i], levels[i + 1], knee);
    }
    for (size_t i = 0; i < left; i += 2)
        squares += squares_of(levels[i], i + 1 < left ? levels[i + 1] : part_all(INT8_MAX), knee);
    seen->squares[k] = ints_sum(squares);
    seen->knee[k] = (uint8_t)knee;
    seen->unit[k] = 1;
}

#endif
