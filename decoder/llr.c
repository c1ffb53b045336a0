#include "decoder/llr.h"

#include <math.h>
#include <string.h>

enum {
    EXPONENTS = 256,
    MANTISSA_BITS = 23,
    OUTLIER_OCTAVES = 4, /* above the median's; Gaussian noise gets there once in 10^26 */
};

static unsigned exponent_of(float magnitude)
{
    uint32_t bits;
    memcpy(&bits, &magnitude, sizeof bits);
    return bits >> MANTISSA_BITS;
}

polar_signal polar_llr_survey(const polar_frame *frame, const polar_segment *segment)
{
    polar_signal signal = {0};
    uint32_t count[EXPONENTS] = {0};
    double sum[EXPONENTS] = {0};
    uint32_t finite = 0;
    for (uint32_t j = 0; j < segment->sent_bits; j++) {
        float magnitude = fabsf(polar_llr_at(frame->llrs, frame->format, segment->sent_offset + j));
        if (isnan(magnitude)) {
            signal.nans++;
        } else if (isinf(magnitude)) {
            signal.typical = 1; /* any value will do, if nothing is finite */
        } else if (magnitude > 0) {
            count[exponent_of(magnitude)]++;
            sum[exponent_of(magnitude)] += magnitude;
            finite++;
        }
    }
    if (!finite)
        return signal;

    unsigned median = 0;
    for (uint32_t below = count[0]; 2 * below < finite; below += count[median])
        median++;
    double total = 0;
    uint32_t counted = 0;
    for (unsigned e = 0; e <= median + OUTLIER_OCTAVES && e < EXPONENTS; e++) {
        total += sum[e];
        counted += count[e];
    }
    signal.typical = (float)(total / counted);
    return signal;
}
