/* Scales frames to rows of levels, each by its own mean magnitude. Magnitudes are summed in the
 * same order on every tier, so that all round alike. */
#include "decoder/tuned/kernel/source.h"
#include "decoder/tuned/kernel/survey.h"

enum {
    FLOATS = PART_LANES / 2, /* in a register */
    SUMS = BLOCK / FLOATS,
};

/* Value j of a block is added to sum j. */
typedef struct sums {
    floats of[SUMS];
} sums;

INLINE sums add_block(sums sum, const void *llrs, polar_format format)
{
    UNROLLED
    for (size_t k = 0; k < SUMS; k++)
        sum.of[k] += (floats)((ints)floats_load(llrs, format, k * FLOATS) & INT32_MAX);
    return sum;
}

INLINE sums begin_sums(source from)
{
    if (from.whole == from.count)
        return (sums){0};
    source_rest rest;
    source_read_rest(from, &rest);
    return add_block((sums){0}, rest.llrs, from.format);
}

/* Where term k goes, when the upper half of a sum's terms is added to the lower, and so on. */
INLINE int folded(int k)
{
    return k ^ 1 << (31 - __builtin_clz((unsigned)k));
}

INLINE float total_of(sums sum)
{
    typedef float quad __attribute__((vector_size(4 * sizeof(float))));
    UNROLLED
    for (int k = SUMS - 1; k > 0; k--)
        sum.of[folded(k)] += sum.of[k];
    const floats first = sum.of[0];
    quad quads[FLOATS / 4];
    memcpy(quads, &first, sizeof quads);
    UNROLLED
    for (int k = FLOATS / 4 - 1; k > 0; k--)
        quads[folded(k)] += quads[k];
    const quad pairs = quads[0] + __builtin_shufflevector(quads[0], quads[0], 2, 3, 0, 1);
    return pairs[0] + pairs[1];
}

INLINE float sum_magnitudes(source from)
{
    sums sum = begin_sums(from);
    for (size_t j = 0; j < from.whole; j += BLOCK)
        sum = add_block(sum, source_at(from, j), from.format);
    return total_of(sum);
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

/* Also sums the next frame's magnitudes, so that it arrives from memory under this one's work. */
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
    sums sum = begin_sums(next);
    for (size_t j = 0; j < from.whole; j += BLOCK) {
        sum = add_block(sum, source_at(next, j), from.format);
        scale_block(source_at(from, j), from.format, factor, row + j);
    }
    return total_of(sum);
}

INLINE void quantize_as(polar_format format, const polar_loading *job, size_t k, size_t end)
{
    /* Copies, which the compiler knows that no store changes. */
    const polar_segment segment = *job->plan->segment;
    const polar_rows rows = job->rows;
    const float wanted_sum = job->plan->mean_level * (float)segment.sent_bits;
    const int8_t knee = job->plan->bound.knee;
    const polar_frame *frames = job->frames;
    polar_surveys *seen = job->seen;

    float sum = sum_magnitudes(source_of(&segment, &frames[k], format));
    float gain = gain_of(sum, wanted_sum);
    for (size_t slot = job->first + k; k < end; k++, slot++) {
        const source next = source_of(&segment, &frames[k + 1 < end ? k + 1 : k], format);
        int16_t *row = polar_row(&rows, slot);
        const bool usable = sum > 1e-30F && sum < 1e30F;
        rows.holds_note[slot] = false;
        seen->sum[k] = sum;
        sum = usable ? scale(source_of(&segment, &frames[k], format),
                             gain * polar_llr_sign(&frames[k]), row, next)
                     : sum_magnitudes(next);
        gain = gain_of(sum, wanted_sum); /* now, so that the survey hides its long wait */
        survey_levels(seen, k, row, usable ? rows.length : 0, (int8_t)(usable ? knee : 0));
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
