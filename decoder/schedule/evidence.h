/* How unlikely it is that noise lies as near a codeword as this frame does.
 *
 * With d the sum of the magnitudes that disagree with the codeword, and for any s >= 0,
 *
 *     surprise(s) = -[s d + sum of ln((1 + e^(-s |LLR|)) / 2)] / ln 2
 *
 * bounds that chance by 2^-surprise for one codeword. The evidence is the best such bound, less one
 * bit for each bit of freedom in choosing the codeword. The best s is also the maximum-likelihood
 * factor that turns the magnitudes into true LLRs. */
#ifndef DECODER_SCHEDULE_EVIDENCE_H
#define DECODER_SCHEDULE_EVIDENCE_H

#include <stddef.h>

/* `magnitudes` must have room to be padded to a multiple of this. */
#define POLAR_EVIDENCE_BLOCK 8

typedef struct polar_surprise {
    double bits;
    double scale;
} polar_surprise;

/* Maximises the surprise, but stops once it reaches `enough`. The magnitudes average about 1. */
polar_surprise polar_surprise_of(float *magnitudes, size_t count, double distance, double enough);

#endif
