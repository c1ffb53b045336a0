/* Scales frames to rows of levels, each by its own mean magnitude. Magnitudes are summed in the
 * same order on every tier, so that all round alike. */
#include "decoder/tuned/kernel/source.h"
#include "decoder/tuned/kernel/survey.h"

enum {
    FLOATS = PART_LANES / 2, /* in a register */
    SUMS = BLOCK / FLOATS,
};

/* Value j of a block is added to sum j. */
INLINE void add_block(floats sums[SUMS], const void *llrs, polar_format format)
{
    UNROLLED
    for (size_t k = 0; k < SUMS; k++)
        sums[k] += (floats)((ints)floats_load(llrs, format, k * FLOATS) & INT32_MAX);
}

INLINE void begin_sums(floats sums[SUMS], source from)
{
    UNROLLED
    for (size_t k = 0; k < SUMS; k++)
        sums[k] = (floats){0};
    if (from.whole < from.count) {
        source_rest rest;
        source_read_rest(from, &rest);
        add_block(sums, rest.llrs, from.format);
    }
}

/* Each step adds the upper half of the sums to the lower. */
INLINE float total_of(floats sums[SUMS])
{
    UNROLLED
    for (size_t half = SUMS / 2; half; half /= 2) {
        UNROLLED
        for (size_t k = 0; k < half; k++)
            sums[k] += sums[half + k];
    }
    typedef float quad __attribute__((vector_size(4 * sizeof(float))));
    quad quads[FLOATS / 4];
    const floats all = sums[0];
    memcpy(quads, &all, sizeof quads);
    UNROLLED
    for (size_t half = FLOATS / 8; half; half /= 2) {
        UNROLLED
        for (size_t k = 0; k < half; k++)
            quads[k] += quads[half + k];
    }
    const quad pairs = quads[0] + __builtin_shufflevector(quads[0], quads[0], 2, 3, 0, 1);
    return pairs[0] + pairs[1];
}

INLINE float sum_magnitudes(source from)
{
    floats sums[SUMS];
    begin_sums(sums, from);
    for (size_t j = 0; j < from.whole; j += BLOCK)
        add_block(sums, source_at(from, j), from.format);
    return total_of(sums);
}

INLINE floats scale_and_round_up(floats values, float factor)
{
    values *= factor;
    return values + (floats)(((ints)values & INT32_MIN) | (ints)((floats){0} + NEARLY_ONE));
}

INLINE void scale_block(const void *llrs, polar_format format, float factor, int16_t *row)
{
    UNROLLED
    for (size_t j = 0; j < BLOCK; j += PART_LANES) {
        const part levels =
            part_narrow(scale_and_round_up(floats_load(llrs, format, j), factor),
                        scale_and_round_up(floats_load(llrs, format, j + FLOATS), factor));
        memcpy(row + j, &levels, sizeof levels);
    }
}

/* Returns the sum of the next frame's magnitudes, which arrives from memory under this one's work.
 */
INLINE float scale(source from, float gain, int16_t *row, source next)
{
    /* A hair less, or a whole product would be rounded up too. */
    const float factor = float_of(bits_of(gain) - LAST_GAIN_DIGIT / 256);
    if (from.whole < from.count) {
        source_rest rest;
        source_read_rest(from, &rest);
        vec_store(row + from.whole, vec_all(0));
        scale_block(rest.llrs, from.format, factor, row + rest.start);
    }
    floats sums[SUMS];
    begin_sums(sums, next);
    for (size_t j = 0; j < from.whole; j += BLOCK) {
        add_block(sums, source_at(next, j), from.format);
        scale_block(source_at(from, j), from.format, factor, row + j);
    }
    return total_of(sums);
}

INLINE void quantize_as(polar_format format, const polar_loading *job, size_t k, size_t end)
{
    /* Copies, which the compiler knows that no store changes. */
    const polar_segment segment = *job->plan->segment;
    const polar_rows rows = job->rows;
    const float wanted_sum = job->plan->mean_level * (float)segment.sent_bits;
    const int16_t knee = job->plan->bound.knee;
    const polar_frame *frames = job->frames;
    polar_surveys *seen = job->seen;

    float sum = sum_magnitudes(source_of(&segment, &frames[k], format));
    for (size_t slot = job->first + k; k < end; k++, slot++) {
        const source next = source_of(&segment, &frames[k + 1 < end ? k + 1 : k], format);
        rows.holds_note[slot] = false;
        seen->sum[k] = sum;
        if (sum > 1e-30F && sum < 1e30F) {
            int16_t *row = polar_row(&rows, slot);
            sum = scale(source_of(&segment, &frames[k], format),
                        gain_of(sum, wanted_sum) * polar_llr_sign(&frames[k]), row, next);
            survey_levels(seen, k, row, rows.length, knee);
        } else {
            seen->squares[k] = seen->knee[k] = 0;
            seen->unit[k] = 1;
            sum = sum_magnitudes(next);
        }
    }
}

void TIERED(quantize)(const polar_loading *job, size_t begin, size_t end)
{
    if (job->frames->format == POLAR_FORMAT_F32)
        quantize_as(POLAR_FORMAT_F32, job, begin, end);
    else if (job->frames->format == POLAR_FORMAT_I16)
        quantize_as(POLAR_FORMAT_I16, job, begin, end);
    else
        quantize_as(POLAR_FORMAT_I8, job, begin, end);
}
