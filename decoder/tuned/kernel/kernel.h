/* The sources here are compiled once for each tier, with POLAR_TIER set to its name.
 * docs/kernels.md explains them with pictures; reference/scl.c is the same decoder in plain C. */
#ifndef DECODER_TUNED_KERNEL_KERNEL_H
#define DECODER_TUNED_KERNEL_KERNEL_H

#include "decoder/tuned/tier.h"

#include <assert.h>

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

/* Without that inlining some bounds are not constant, and clang warns that it cannot unroll. */
#if defined(POLARD_SANITIZED) && defined(__clang__)
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 32")
#endif

#define WORD POLAR_WORD_BITS

/* WIDEST_PART: the lanes of a register. NARROW_LANES: those of a run that would leave most idle.
 * SC_LANES: the most frames of one SC pass; more would leave the level-1 cache. */
#if defined(POLAR_TIER_avx512)
#define WIDEST_PART 32
#define NARROW_LANES 16
#define SC_LANES 32
#elif defined(POLAR_TIER_avx2)
#define WIDEST_PART 16
#define NARROW_LANES 16
#define SC_LANES 16
#else
#define WIDEST_PART 8
#define NARROW_LANES 8
#define SC_LANES 16
#endif

/* Whether permuting within octets is cheaper than permuting all lanes. */
#if defined(POLAR_TIER_avx2) || defined(POLAR_TIER_neon)
#define SHUFFLES_OCTETS 1
#else
#define SHUFFLES_OCTETS 0
#endif

/* From frames to rows. load.c has the first, which is the tier's, and calls quantize.c or
 * survey_bytes.c. Frame k of a loading goes to slot first + k. */
typedef struct polar_surveys polar_surveys;
typedef struct polar_loading {
    const polar_plan *plan;
    polar_rows rows;
    size_t first;
    size_t count;
    const polar_frame *frames;
    polar_surveys *seen;
} polar_loading;

void TIERED(load)(const polar_workspace *space, size_t first, size_t count,
                  const polar_frame *frames, polar_signal *signals);
void TIERED(quantize)(const polar_loading *job, size_t begin, size_t end);
void TIERED(survey_bytes)(const polar_loading *job);
int16_t *TIERED(levels)(const polar_workspace *space, size_t slot);

/* From rows to positions: arrange.c. The first sets space->layers and space->channel. The second
 * gives the channel of up to WORD slots, with those of one position side by side. */
void TIERED(arrange)(polar_workspace *space, size_t slot);
void TIERED(arrange_together)(const polar_workspace *space, const uint16_t *slots, size_t count,
                              int16_t *channel /* [length][WORD] */);

/* From one codeword to results: frame_readout.c. The last works in space->tree. */
polar_fit TIERED(fit_of)(polar_workspace *space, size_t slot, const int16_t *words, size_t stride);
uint32_t TIERED(syndrome_of)(const polar_plan *plan, const int16_t *words);
void TIERED(payload_of)(const polar_workspace *space, const int16_t *words, size_t stride,
                        int16_t *payload);

/* Attempts of the run with a list of 1, and all their results: frame_sc.c and lanes_sc.h. */
void TIERED(sc_one_frame)(polar_workspace *space, size_t attempt);
void TIERED(sc_narrow)(polar_workspace *space, size_t first, size_t count /* <= NARROW_LANES */);
void TIERED(sc_wide)(polar_workspace *space, size_t first, size_t count /* <= SC_LANES */);

extern const polar_runner TIERED(sc_runner);
extern const polar_runner TIERED(narrow_list_runner);
extern const polar_runner TIERED(short_list_runner);
extern const polar_runner TIERED(medium_list_runner);
extern const polar_runner TIERED(list_runner);
extern const polar_runner TIERED(long_list_runner);

#endif
