#include "decoder/schedule/evidence.h"

#include "decoder/quick_math.h"

enum {
    BLOCK = POLAR_EVIDENCE_BLOCK,
    BLOCKS_PER_LOG = 64, /* a product of this many factors up to 2 fits a float */
    MAX_STEPS = 40,
};

static const double FIRST_SCALE = 3;
static const double TOLERANCE_NATS = 0.002;

/* The sum of ln((1 + e^(-s m)) / 2) over the magnitudes m, and its derivatives by s. */
typedef struct log_moment {
    double value;
    double slope;
    double curvature;
} log_moment;

static log_moment log_moment_at(const float *magnitudes, size_t blocks, double scale)
{
    const float scale2 = (float)(scale / M_LN2);
    log_moment moment = {.value = -(double)(blocks * BLOCK) * M_LN2};
    for (size_t first = 0; first < blocks; first += BLOCKS_PER_LOG) {
        float product[BLOCK] = {1, 1, 1, 1, 1, 1, 1, 1};
        float slope[BLOCK] = {0};
        float curvature[BLOCK] = {0};
        for (size_t block = first; block < blocks && block < first + BLOCKS_PER_LOG; block++) {
#pragma GCC unroll 1
            for (size_t k = 0; k < BLOCK; k++) {
                float magnitude = magnitudes[block * BLOCK + k];
                float odds = polar_exp2_negative(scale2 * magnitude);
                float share = magnitude / (1 + odds);
                product[k] *= 1 + odds;
                slope[k] += odds * share;
                curvature[k] += odds * share * share;
            }
        }
        double whole_product = 1;
        for (size_t k = 0; k < BLOCK; k++) {
            whole_product *= product[k];
            moment.slope -= slope[k];
            moment.curvature += curvature[k];
        }
        moment.value += log(whole_product);
    }
    return moment;
}

polar_surprise polar_surprise_of(float *magnitudes, size_t count, double distance, double enough)
{
    polar_surprise best = {0};
    if (distance <= 0) {
        best.scale = INFINITY;
        for (size_t j = 0; j < count; j++)
            best.bits += magnitudes[j] > 0;
        return best;
    }
    for (; count % BLOCK; count++)
        magnitudes[count] = 0; /* an erasure adds nothing */

    /* Newton's method. The slope is concave, so only a step towards zero can overshoot. */
    double scale = FIRST_SCALE;
    for (int step = 0; step < MAX_STEPS && best.bits < enough; step++) {
        log_moment moment = log_moment_at(magnitudes, count / BLOCK, scale);
        double bits = -(scale * distance + moment.value) / M_LN2;
        if (bits > best.bits)
            best = (polar_surprise){bits, scale};
        double slope = distance + moment.slope;
        if (slope * slope < 2 * TOLERANCE_NATS * moment.curvature)
            break;
        scale = fmax(scale - slope / moment.curvature, scale / 4);
    }
    return best;
}
