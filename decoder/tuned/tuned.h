/* The fixed-point engine: one list path per vector lane, and as many attempts as fill 32 lanes. */
#ifndef DECODER_TUNED_TUNED_H
#define DECODER_TUNED_TUNED_H

#include "decoder/engine.h"

/* The sources in kernel/, compiled for one instruction set. */
typedef struct polar_tier polar_tier;

extern const polar_tier polar_tier_avx512;
extern const polar_tier polar_tier_avx2;
extern const polar_tier polar_tier_portable;

/* Returns NULL when out of memory. */
polar_engine *polar_tuned_create(const polar_tier *tier);

#endif
