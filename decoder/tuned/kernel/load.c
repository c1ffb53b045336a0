/* Fills rows from frames, and tells what signal each holds. A frame whose mean magnitude is no
 * guide to its scale takes a slower way. */
#include "decoder/tuned/kernel/survey.h"

#include <math.h>

enum {
    OUTLIER_LEVEL = 8191, /* leaves infinity room to outweigh it */
};

typedef struct conclusions {
    float quick_scale[POLAR_LANES];
    float quick_bits[POLAR_LANES];
    int32_t few_are_faint[POLAR_LANES]; /* for certain */
} conclusions;

/* A faint value adds nearly knee^2 to the squares, so a small sum of those spares counting. */
INLINE void conclude(const polar_plan *plan, const polar_surveys *seen, size_t count,
                     conclusions *restrict found)
{
    const polar_quick_bound bound = plan->bound;
    const float faint = plan->faint_level;
    const float many = (float)plan->many_faint;
    for (size_t k = 0; k < count; k++) {
        const float per_level = 1 / ((float)seen->knee[k] * seen->unit[k]);
        const float per_unit = seen->unit[k] * per_level;
        const float squares = (float)seen->squares[k] * per_unit * per_unit;
        const float shortfall = 1 - faint * per_level;
        found->quick_scale[k] = bound.scale_at_knee * per_level;
        found->quick_bits[k] = bound.most_bits - squares * bound.bend;
        found->few_are_faint[k] = squares < many * shortfall * fabsf(shortfall);
    }
}

/* If a third of the values are faint, outliers or erasures have bent the mean. */
static bool many_are_faint(const polar_plan *plan, const int16_t *row)
{
    const vec *end = vec_array(row + polar_row_length(plan->segment));
    part faint = {0};
    for (const vec *levels = vec_array(row); levels < end; levels++) {
        EACH_PART(k)
            faint -= vec_magnitude(*levels).p[k] < plan->faint_level;
    }
    return (uint32_t)ints_sum(part_add_pairs(faint)) > plan->many_faint;
}

OUT_OF_LINE polar_signal scale_carefully(const polar_plan *plan, const polar_frame *frame,
                                         int16_t *row)
{
    const polar_segment *segment = plan->segment;
    const size_t length = polar_row_length(segment);
    polar_signal signal = polar_llr_survey(frame, segment);
    const double scale = signal.typical ? (double)plan->mean_level / signal.typical : 0;
    vec_store(row + length - LANES, vec_all(0));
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
    polar_surveys seen;
    conclusions found;
    survey_levels(&seen, 0, row, length, plan->bound.knee);
    conclude(plan, &seen, 1, &found);
    signal.quick_scale = found.quick_scale[0];
    signal.quick_bits = found.quick_bits[0];
    return signal;
}

static void undo_inversions(const polar_segment *segment, int16_t *restrict row)
{
    const uint8_t *inverted = segment->sent_inverted;
    for (size_t j = 0, count = segment->sent_bits; j < count; j++) {
        const int level = row[j] < -INT16_MAX ? -INT16_MAX : row[j];
        row[j] = (int16_t)(inverted[j] ? -level : level);
    }
}

void TIERED(load)(const polar_workspace *space, size_t first, size_t count,
                  const polar_frame *frames, polar_signal *signals)
{
    assert(count >= 1 && count <= POLAR_LANES);
    const polar_plan *plan = space->plan;
    const polar_rows *rows = &space->rows;
    polar_surveys seen;
    const polar_loading job = {plan, *rows, first, count, frames, &seen};
    if (frames->format == POLAR_FORMAT_I8)
        TIERED(survey_bytes)(&job);
    else
        TIERED(quantize)(&job, 0, count);

    conclusions found;
    conclude(plan, &seen, count, &found);
    const float per_value = 1 / (float)plan->segment->sent_bits;
    for (size_t k = 0; k < count; k++) {
        if (found.few_are_faint[k] ||
            (seen.knee[k] && !many_are_faint(plan, TIERED(levels)(space, first + k))))
            signals[k] = (polar_signal){.typical = seen.sum[k] * per_value,
                                        .quick_scale = found.quick_scale[k],
                                        .quick_bits = found.quick_bits[k]};
        else
            signals[k] = scale_carefully(plan, &frames[k], polar_row(rows, first + k));
    }
    for (size_t k = 0; plan->segment->sent_inverted && k < count; k++)
        undo_inversions(plan->segment, TIERED(levels)(space, first + k));
}
