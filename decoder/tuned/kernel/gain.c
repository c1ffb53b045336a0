/* Finds a frame's scale from its own magnitudes. Floats are summed in the same order on every
 * tier, so that all round alike. */
#include "decoder/tuned/kernel/source.h"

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
    return (float)ints_sum(sum);
}

INLINE float sum_frame(const polar_segment *segment, const polar_frame *frame, polar_format format)
{
    source from;
    source_open(&from, segment, frame, format);
    return format == POLAR_FORMAT_I8 ? sum_of_bytes(&from, polar_row_length(segment))
                                     : sum_of_magnitudes(&from, format, polar_row_length(segment));
}

void TIERED(find_gain)(const polar_plan *plan, const polar_frame *frame, polar_gain *gain)
{
    const polar_segment *segment = plan->segment;
    float sum;
    if (frame->format == POLAR_FORMAT_F32)
        sum = sum_frame(segment, frame, POLAR_FORMAT_F32);
    else if (frame->format == POLAR_FORMAT_I16)
        sum = sum_frame(segment, frame, POLAR_FORMAT_I16);
    else
        sum = sum_frame(segment, frame, POLAR_FORMAT_I8);
    if (!(sum > 1e-30F && sum < 1e30F)) {
        *gain = (polar_gain){0};
        return;
    }
    const float count = (float)segment->sent_bits;
    const float exact = plan->mean_level * count * polar_llr_sign(frame) / sum;
    uint32_t bits;
    memcpy(&bits, &exact, sizeof bits);
    bits &= ~0xffU;
    memcpy(&gain->factor, &bits, sizeof bits);
    gain->mean = sum / count;
    gain->digits = (uint16_t)(bits >> 8 | 0x8000);
    gain->shift = 127 + 7 - (int)(bits >> 23 & 0xff);
    gain->negative = bits >> 31 ? -1 : 0;
}
