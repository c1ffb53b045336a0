/* Scales a frame to the fixed-point range from its own magnitudes. The loops are plain C for the
 * compiler to vectorise, and sum in a fixed order so that every tier rounds alike. */
#include "decoder/llr.h"
#include "decoder/tuned/kernel/kernel.h"

#include <math.h>
#include <string.h>

enum {
    BLOCK = 64,
    BLOCKS_PER_SUM = 16,  /* of squares, in 32 bits */
    OUTLIER_LEVEL = 8191, /* leaves infinity room to outweigh it */
};

/* log2(1 + e^-x) <= BEND (1 - x / KNEE)^2 + (1 - BEND) up to the knee, and 1 - BEND beyond it. */
static const float KNEE_NATS = 3.5F;
static const float BEND = 0.942F;

/* Magnitudes round up, so that the smallest keeps its sign. */
INLINE float away_from_zero(float value)
{
    return value + copysignf(0.99999994F, value);
}

INLINE float sum_of_magnitudes(const void *llrs, polar_format format, size_t count)
{
    float sum[BLOCK] = {0};
    size_t j = 0;
    for (; j + BLOCK <= count; j += BLOCK)
        for (size_t k = 0; k < BLOCK; k++)
            sum[k] += fabsf(polar_llr_at(llrs, format, j + k));
    UNROLLED
    for (size_t half = BLOCK / 2; half; half /= 2)
        for (size_t k = 0; k < half; k++)
            sum[k] += sum[half + k];
    for (; j < count; j++)
        sum[0] += fabsf(polar_llr_at(llrs, format, j));
    return sum[0];
}

/* Returns the mean magnitude, or 0 if it is no use. */
INLINE float scale_by_mean(const polar_plan *plan, const polar_frame *frame, polar_format format,
                           int16_t *restrict row)
{
    const size_t count = plan->segment->sent_bits;
    const size_t size = format == POLAR_FORMAT_F32 ? 4 : format == POLAR_FORMAT_I16 ? 2 : 1;
    const char *llrs = (const char *)frame->llrs + plan->segment->sent_offset * size;
    const float mean = sum_of_magnitudes(llrs, format, count) / (float)count;
    if (!(mean > 1e-30F && mean < 1e30F))
        return 0;
    const float scale = plan->mean_level / mean * polar_llr_sign(frame);
    for (size_t j = 0; j < count; j++) {
        int32_t level = (int32_t)away_from_zero(polar_llr_at(llrs, format, j) * scale);
        level = level > OUTLIER_LEVEL ? OUTLIER_LEVEL : level;
        row[j] = (int16_t)(level < -OUTLIER_LEVEL ? -OUTLIER_LEVEL : level);
    }
    return mean;
}

static void scale_carefully(const polar_plan *plan, const polar_frame *frame, int16_t *row,
                            polar_signal *signal)
{
    const polar_segment *segment = plan->segment;
    *signal = polar_llr_survey(frame, segment);
    const double scale = signal->typical ? plan->mean_level / signal->typical : 0;
    for (size_t j = 0; j < segment->sent_bits; j++) {
        const float llr = polar_llr_at(frame->llrs, frame->format, segment->sent_offset + j) *
                          polar_llr_sign(frame);
        const double steps = fabsf(llr) * scale;
        int level = 0;
        if (isinf(llr))
            level = INT16_MAX;
        else if (steps > 0)
            level = steps < OUTLIER_LEVEL ? (int)away_from_zero((float)steps) : OUTLIER_LEVEL;
        row[j] = (int16_t)(llr < 0 ? -level : level);
    }
}

/* Sets the quick bound on the evidence, and returns how many values are far below the mean. */
static size_t survey_row(const polar_plan *plan, const int16_t *row, polar_signal *signal)
{
    const size_t length = polar_row_length(plan->segment);
    const int16_t knee = (int16_t)(KNEE_NATS * plan->steps_per_nat);
    const int16_t faint_shortfall = (int16_t)(knee - (int)(plan->mean_level / 8));
    int64_t squares = 0;
    size_t faint = 0;
    for (size_t from = 0; from < length; from += (size_t)BLOCK * BLOCKS_PER_SUM) {
        const size_t rest = length - from;
        const size_t count =
            rest < (size_t)BLOCK * BLOCKS_PER_SUM ? rest : (size_t)BLOCK * BLOCKS_PER_SUM;
        int32_t some_squares = 0;
        int16_t some_faint = 0;
        for (size_t j = from; j < from + count; j++) {
            const int16_t magnitude = (int16_t)(row[j] < 0 ? -row[j] : row[j]);
            const int16_t below = (int16_t)(knee - magnitude);
            const int16_t shortfall = (int16_t)(below > 0 ? below : 0);
            some_squares += shortfall * shortfall;
            some_faint = (int16_t)(some_faint + (below >= faint_shortfall));
        }
        squares += some_squares;
        faint += (size_t)some_faint;
    }
    signal->quick_scale = KNEE_NATS / (float)knee * plan->mean_level;
    signal->quick_bits = BEND * ((float)length - (float)squares / (float)(knee * knee));
    return faint - (length - plan->segment->sent_bits);
}

void TIERED(quantize)(const polar_plan *plan, const polar_frame *frame, int16_t *row,
                      polar_signal *signal)
{
    const polar_segment *segment = plan->segment;
    const size_t length = polar_row_length(segment);
    memset(row + length - POLAR_LANES, 0, POLAR_LANES * sizeof *row);
    float mean;
    if (frame->format == POLAR_FORMAT_F32)
        mean = scale_by_mean(plan, frame, POLAR_FORMAT_F32, row);
    else if (frame->format == POLAR_FORMAT_I16)
        mean = scale_by_mean(plan, frame, POLAR_FORMAT_I16, row);
    else
        mean = scale_by_mean(plan, frame, POLAR_FORMAT_I8, row);
    *signal = (polar_signal){.typical = mean};

    /* Many faint values mean that outliers or erasures have bent the mean. */
    if (mean == 0 || survey_row(plan, row, signal) > segment->sent_bits / 4) {
        scale_carefully(plan, frame, row, signal);
        survey_row(plan, row, signal);
    }
    for (size_t j = 0; segment->sent_inverted && j < segment->sent_bits; j++)
        row[j] = (int16_t)(segment->sent_inverted[j] ? -row[j] : row[j]);
}
