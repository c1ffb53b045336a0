/* Scales a frame to the fixed-point range from its own magnitudes. Floats are summed in the same
 * order on every tier, so that all round alike. */
#include "decoder/tuned/kernel/vec.h"

#include <math.h>

enum {
    FLOATS = PART_LANES / 2,
    SUMS = 2 * PARTS,
    VALUES_PER_SUM = 1024, /* of squares, in 32 bits */
    OUTLIER_LEVEL = 8191,  /* leaves infinity room to outweigh it */
};

/* log2(1 + e^-x) <= BEND (1 - x / KNEE)^2 + (1 - BEND) up to the knee, and 1 - BEND beyond it. */
static const float KNEE_NATS = 3.5F;
static const float BEND = 0.942F;

/* Magnitudes round up, so that the smallest keeps its sign. */
static const float NEARLY_ONE = 0.99999994F;

/* What the evidence bound and the check for outliers need to know of a row. */
typedef struct survey {
    int16_t knee;
    int16_t faint_level;
    int64_t squares; /* of each magnitude's shortfall from the knee */
    size_t faint;
    ints some_squares;
    part some_faint;
} survey;

INLINE survey survey_begin(const polar_plan *plan)
{
    return (survey){.knee = (int16_t)(KNEE_NATS * plan->steps_per_nat),
                    .faint_level = (int16_t)(plan->mean_level / 8 + 1)};
}

INLINE void survey_add(survey *self, part levels)
{
    const part magnitude = part_max(levels, part_subs((part){0}, levels));
    self->some_squares += part_square_pairs(part_max(self->knee - magnitude, (part){0}));
    self->some_faint -= (magnitude - self->faint_level) >> 15;
}

INLINE int32_t sum_of(ints values)
{
    typedef int32_t quad __attribute__((vector_size(4 * sizeof(int32_t))));
    quad quads[FLOATS / 4];
    memcpy(quads, &values, sizeof quads);
    quad sum = {0};
    UNROLLED
    for (int i = 0; i < FLOATS / 4; i++)
        sum += quads[i];
    sum += __builtin_shufflevector(sum, sum, 2, 3, 0, 1);
    return sum[0] + sum[1];
}

INLINE void survey_carry(survey *self)
{
    const int32_t faint_pairs = sum_of((ints)self->some_faint);
    self->squares += sum_of(self->some_squares);
    self->faint += (size_t)((faint_pairs >> 16) + (faint_pairs & 0xffff));
    self->some_squares = (ints){0};
    self->some_faint = (part){0};
}

INLINE void survey_end(const survey *self, const polar_plan *plan, polar_signal *signal)
{
    const float per_knee = 1 / (float)self->knee;
    signal->quick_scale = KNEE_NATS * per_knee * plan->mean_level;
    signal->quick_bits = BEND * ((float)polar_row_length(plan->segment) -
                                 (float)self->squares * per_knee * per_knee);
}

/* A frame in blocks of POLAR_LANES values. A last, partial one is copied and padded. */
typedef struct source {
    const void *llrs;
    size_t whole;
    float rest[POLAR_LANES];
} source;

INLINE void load_block(const source *from, polar_format format, size_t j, floats block[SUMS])
{
    const void *llrs = j < from->whole ? polar_llr_address(from->llrs, format, j) : from->rest;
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

INLINE floats away_from_zero(floats values)
{
    return values + (floats)(((ints)values & INT32_MIN) | (ints)((floats){0} + NEARLY_ONE));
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
    const float sum = sum_of_magnitudes(&from, format, length);
    if (!(sum > 1e-30F && sum < 1e30F))
        return false;

    const float scale = plan->mean_level * (float)count * polar_llr_sign(frame) / sum;
    survey seen = survey_begin(plan);
    for (size_t j = 0; j < length; survey_carry(&seen)) {
        const size_t end = j + VALUES_PER_SUM < length ? j + VALUES_PER_SUM : length;
        for (; j < end; j += POLAR_LANES) {
            floats block[SUMS];
            load_block(&from, format, j, block);
            EACH_PART(k) {
                const part levels = part_narrow(away_from_zero(block[2 * k] * scale),
                                                away_from_zero(block[2 * k + 1] * scale));
                memcpy(row + j + k * PART_LANES, &levels, sizeof levels);
                survey_add(&seen, levels);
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
            survey_add(&seen, vec_load(row + j).p[k]);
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
