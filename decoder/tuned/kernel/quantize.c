/* Scales a frame to the fixed-point range from its own magnitudes. Floats are summed in the same
 * order on every tier, so that all round alike. Bytes take a shorter way to the same levels. */
#include "decoder/tuned/kernel/survey.h"

#include <math.h>

enum {
    FLOATS = PART_LANES / 2,
    SUMS = 2 * PARTS,
    OUTLIER_LEVEL = 8191, /* leaves infinity room to outweigh it */
};

/* Magnitudes round up, so that the smallest keeps its sign. */
static const float NEARLY_ONE = 0.99999994F;

/* A frame in blocks of POLAR_LANES values. A last, partial one is copied and padded. */
typedef struct source {
    const void *llrs;
    size_t whole;
    float rest[POLAR_LANES];
} source;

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

INLINE float sum_of_magnitudes(const source *from, polar_format format, size_t length)
{
    floats sum[SUMS] = {0};
    for (size_t j = 0; j < length; j += POLAR_LANES) {
        floats block[SUMS];
        load_block(from, format, j, block);
        UNROLLED
        for (size_t k = 0; k < SUMS; k++)
            sum[k] += (floats)((ints)block[k] & INT32_MAX);
    }
    typedef float quad __attribute__((vector_size(4 * sizeof(float))));
    quad quads[POLAR_LANES / 4];
    memcpy(quads, sum, sizeof quads);
    const quad total = ((quads[0] + quads[4]) + (quads[2] + quads[6])) +
                       ((quads[1] + quads[5]) + (quads[3] + quads[7]));
    return (total[0] + total[2]) + (total[1] + total[3]);
}

INLINE float sum_of_bytes(const source *from, size_t length)
{
    ints sum = {0};
    size_t j = 0;
    for (; j + 2 * POLAR_LANES <= from->whole; j += 2 * POLAR_LANES) {
        EACH_PART(k)
            sum += bytes_sum_magnitudes((const int8_t *)from->llrs + j + k * sizeof(part));
    }
    for (; j < length; j += POLAR_LANES) {
        int8_t padded[2 * POLAR_LANES] = {0};
        memcpy(padded, block_at(from, POLAR_FORMAT_I8, j), POLAR_LANES);
        EACH_PART(k)
            sum += bytes_sum_magnitudes(padded + k * sizeof(part));
    }
    return (float)sum_of(sum);
}

/* A factor with 16 significant bits. Its product with a byte is exact in a float and in integers.
 */
typedef struct gain {
    float factor;
    uint16_t digits; /* its magnitude is digits / 256 >> shift */
    int shift;
    int16_t negative; /* all ones or zero */
} gain;

INLINE gain gain_near(float factor)
{
    uint32_t bits;
    memcpy(&bits, &factor, sizeof bits);
    bits &= ~0xffU;
    memcpy(&factor, &bits, sizeof bits);
    return (gain){factor, (uint16_t)(bits >> 8 | 0x8000), 127 + 7 - (int)(bits >> 23 & 0xff),
                  (int16_t)((int32_t)bits >> 31)};
}

INLINE void scale_bytes(const int8_t *bytes, gain by, int16_t *levels, survey *seen)
{
    EACH_PART(k) {
        const part values = part_load_bytes(bytes + k * PART_LANES);
        const part size = part_abs(values);
        const part whole =
            part_multiply_high((part)((unsigned_part)size << 8), by.digits) >> by.shift;
        const part magnitude = whole + part_min(size, (part){0} + 1);
        const part scaled = part_with_sign(magnitude, values ^ by.negative);
        memcpy(levels + k * PART_LANES, &scaled, sizeof scaled);
        survey_add(seen, magnitude);
    }
}

INLINE floats away_from_zero(floats values)
{
    return values + (floats)(((ints)values & INT32_MIN) | (ints)((floats){0} + NEARLY_ONE));
}

INLINE void scale_floats(const floats block[SUMS], gain by, int16_t *levels, survey *seen)
{
    EACH_PART(k) {
        const part scaled = part_narrow(away_from_zero(block[2 * k] * by.factor),
                                        away_from_zero(block[2 * k + 1] * by.factor));
        memcpy(levels + k * PART_LANES, &scaled, sizeof scaled);
        survey_add(seen, part_abs(scaled));
    }
}

/* Returns false if the mean magnitude is no use. */
INLINE bool scale_by_mean(const polar_plan *plan, const polar_frame *frame, polar_format format,
                          int16_t *row, polar_signal *signal)
{
    const size_t count = plan->segment->sent_bits;
    const size_t length = polar_row_length(plan->segment);
    source from;
    from.llrs = polar_llr_address(frame->llrs, format, plan->segment->sent_offset);
    from.whole = count / POLAR_LANES * POLAR_LANES;
    if (from.whole < count) {
        memset(from.rest, 0, sizeof from.rest);
        memcpy(from.rest, polar_llr_address(from.llrs, format, from.whole),
               (count - from.whole) * polar_format_size(format));
    }
    const bool bytes = format == POLAR_FORMAT_I8;
    const float sum =
        bytes ? sum_of_bytes(&from, length) : sum_of_magnitudes(&from, format, length);
    if (!(sum > 1e-30F && sum < 1e30F))
        return false;

    const gain by = gain_near(plan->mean_level * (float)count * polar_llr_sign(frame) / sum);
    if (bytes && by.shift < 0)
        return false; /* so many are zero that the check below would fail */
    survey seen = survey_begin(plan);
    for (size_t j = 0; j < length; survey_carry(&seen)) {
        const size_t end = j + VALUES_PER_SUM < length ? j + VALUES_PER_SUM : length;
#pragma GCC unroll 4
        for (; j < end; j += POLAR_LANES) {
            if (bytes) {
                scale_bytes(block_at(&from, format, j), by, row + j, &seen);
            } else {
                floats block[SUMS];
                load_block(&from, format, j, block);
                scale_floats(block, by, row + j, &seen);
            }
        }
    }
    *signal = (polar_signal){.typical = sum / (float)count};
    survey_end(&seen, plan, signal);
    /* Many faint values mean that outliers or erasures have bent the mean. */
    return seen.faint - (length - count) <= count / 4;
}

OUT_OF_LINE void scale_carefully(const polar_plan *plan, const polar_frame *frame, int16_t *row,
                                 polar_signal *signal)
{
    const polar_segment *segment = plan->segment;
    const size_t length = polar_row_length(segment);
    *signal = polar_llr_survey(frame, segment);
    const double scale = signal->typical ? plan->mean_level / signal->typical : 0;
    memset(row + length - POLAR_LANES, 0, POLAR_LANES * sizeof *row);
    for (size_t j = 0; j < segment->sent_bits; j++) {
        const float llr = polar_llr_at(frame->llrs, frame->format, segment->sent_offset + j) *
                          polar_llr_sign(frame);
        const double steps = fabsf(llr) * scale;
        int level = 0;
        if (isinf(llr))
            level = INT16_MAX;
        else if (!isnan(llr))
            level = steps < OUTLIER_LEVEL ? (int)(steps + NEARLY_ONE) : OUTLIER_LEVEL;
        row[j] = (int16_t)(signbit(llr) ? -level : level);
    }
    survey seen = survey_begin(plan);
    for (size_t j = 0; j < length; j += POLAR_LANES) {
        EACH_PART(k)
            survey_add(&seen, part_abs(vec_load(row + j).p[k]));
        survey_carry(&seen);
    }
    survey_end(&seen, plan, signal);
}

void TIERED(quantize)(const polar_plan *plan, const polar_frame *frame, int16_t *row,
                      polar_signal *signal)
{
    bool scaled;
    if (frame->format == POLAR_FORMAT_F32)
        scaled = scale_by_mean(plan, frame, POLAR_FORMAT_F32, row, signal);
    else if (frame->format == POLAR_FORMAT_I16)
        scaled = scale_by_mean(plan, frame, POLAR_FORMAT_I16, row, signal);
    else
        scaled = scale_by_mean(plan, frame, POLAR_FORMAT_I8, row, signal);
    if (!scaled)
        scale_carefully(plan, frame, row, signal);

    const uint8_t *inverted = plan->segment->sent_inverted;
    const size_t count = inverted ? plan->segment->sent_bits : 0;
    for (size_t j = 0; j < count; j++) {
        const int level = row[j] < -INT16_MAX ? -INT16_MAX : row[j];
        row[j] = (int16_t)(inverted[j] ? -level : level);
    }
}
