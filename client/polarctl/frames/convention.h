/* When nearly every CRC fails, the likely cause is a convention that sender and decoder do not
 * share. This keeps a few frames, and searches for the options under which they decode. */
#ifndef POLARCTL_FRAMES_CONVENTION_H
#define POLARCTL_FRAMES_CONVENTION_H

#include "client/polarctl/backend/chosen_code.h"

#define SAMPLE_FRAMES 8

typedef struct sample {
    polar_format format;
    size_t frame_size;
    char *llrs;   /* [SAMPLE_FRAMES][frame_size] */
    size_t taken; /* ever; the newest replace the oldest */
} sample;

/* Takes every frame that is not all zeros until the sample is full, and then one per call. */
void sample_take(sample *kept, const char *llrs /* [count][frame_size] */, size_t count);

/* Reports what makes the sample decode, and returns whether anything does. */
bool suggest_convention(const sample *kept, const options *given, const chosen_code *code);

#endif
