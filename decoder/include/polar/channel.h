/* Reproducible test frames: random payloads sent by BPSK over white Gaussian noise. */
#ifndef POLAR_CHANNEL_H
#define POLAR_CHANNEL_H

#include <polar/code.h>

/* Noise standard deviation for symbols of +1 and -1, at the rate payload_bits / frame_length. */
POLAR_API double polar_channel_sigma(const polar_code *code, double ebn0_db);

/* Frame number `index` of the stream `seed`: its payload and true LLRs, positive for bit 0. */
POLAR_API void polar_channel_frame(const polar_code *code, double sigma, uint64_t seed,
                                   uint64_t index, uint8_t *payload /* [payload_bytes] */,
                                   float *llrs /* [frame_length] */);

/* The LLRs of the same receiver when nothing is sent. */
POLAR_API void polar_channel_noise(const polar_code *code, double sigma, uint64_t seed,
                                   uint64_t index, float *llrs /* [frame_length] */);

#endif
