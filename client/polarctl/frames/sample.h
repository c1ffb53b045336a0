/* A few frames of the input, kept to find out what is wrong with it. */
#ifndef POLARCTL_FRAMES_SAMPLE_H
#define POLARCTL_FRAMES_SAMPLE_H

#include <polar/decoder.h>

#define SAMPLE_FRAMES 8

typedef struct sample {
    polar_format format;
    size_t frame_size;
    char *llrs;   /* [SAMPLE_FRAMES][frame_size] */
    size_t count; /* held now */
    size_t next;  /* the place of the next one, which may be the oldest's */
} sample;

/* Takes every frame that is not all zeros until the sample is full, and then one per call. */
void sample_take(sample *kept, const char *llrs /* [count][frame_size] */, size_t count);

/* Whether it holds zeros and ones and nothing else. Read as LLRs, those all say 0 or nothing. */
bool sample_is_hard_bits(const sample *kept);

#endif
