#include "client/polarctl/frames/sample.h"

#include <string.h>

void sample_take(sample *kept, const char *llrs, size_t count)
{
    for (size_t index = 0; index < count; index++) {
        const char *frame = llrs + index * kept->frame_size;
        if (frame[0] == 0 && memcmp(frame, frame + 1, kept->frame_size - 1) == 0)
            continue;
        memcpy(kept->llrs + kept->next * kept->frame_size, frame, kept->frame_size);
        kept->next = (kept->next + 1) % SAMPLE_FRAMES;
        kept->count += kept->count < SAMPLE_FRAMES;
        if (kept->count == SAMPLE_FRAMES)
            return;
    }
}

static float value_at(const sample *kept, size_t index)
{
    const void *llrs = kept->llrs;
    if (kept->format == POLAR_FORMAT_I8)
        return ((const int8_t *)llrs)[index];
    if (kept->format == POLAR_FORMAT_I16)
        return ((const int16_t *)llrs)[index];
    return ((const float *)llrs)[index];
}

bool sample_is_hard_bits(const sample *kept)
{
    size_t values = kept->count * kept->frame_size / polar_format_size(kept->format);
    size_t zeros = 0, ones = 0;
    for (size_t index = 0; index < values; index++) {
        zeros += value_at(kept, index) == 0;
        ones += value_at(kept, index) == 1;
    }
    return zeros > 0 && ones > 0 && zeros + ones == values;
}
