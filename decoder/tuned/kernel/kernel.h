/* The sources here are compiled once for each tier, with POLAR_TIER set to its name. */
#ifndef DECODER_TUNED_KERNEL_KERNEL_H
#define DECODER_TUNED_KERNEL_KERNEL_H

#include "decoder/tuned/tier.h"

#define JOIN_NOW(name, tier) polar_##name##_##tier
#define JOIN(name, tier) JOIN_NOW(name, tier)
#define TIERED(name) JOIN(name, POLAR_TIER)

/* Instrumented, a word's fully inlined tree takes minutes to compile. */
#ifdef POLARD_SANITIZED
#define INLINE static inline
#else
#define INLINE static inline __attribute__((always_inline))
#endif
#define OUT_OF_LINE static __attribute__((noinline))
#define UNROLLED _Pragma("GCC unroll 32")

void TIERED(find_gain)(const polar_plan *plan, const polar_frame *frame, polar_gain *gain);
void TIERED(quantize)(const polar_workspace *space, const polar_frame *frame,
                      const polar_gain *gain, int16_t *row, polar_signal *signal);
void TIERED(fill_channel)(polar_workspace *space);
void TIERED(decode_sc)(polar_workspace *space);
void TIERED(decode_list)(polar_workspace *space, const polar_run *run, polar_paths *result);
void TIERED(check_crc)(const polar_workspace *space, polar_paths *paths);
void TIERED(extract_payloads)(polar_workspace *space);
void TIERED(measure_fit)(polar_workspace *space);

#endif
