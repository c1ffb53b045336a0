/* Tables that the tuned kernels need for one segment, built once with the code.
 *
 * The kernels keep 16 positions in a 16-bit word, the first position highest. A code of length 8
 * is laid into the second half of one word, whose first half is frozen and never sent. */
#ifndef DECODER_TUNED_PLAN_H
#define DECODER_TUNED_PLAN_H

#include "decoder/code/code.h"

#define POLAR_WORD_BITS 16
#define POLAR_MAX_FORKS 5

typedef enum polar_node_kind {
    POLAR_NODE_MIXED,
    POLAR_NODE_RATE_0,
    POLAR_NODE_RATE_1,
} polar_node_kind;

/* Payload bits that are neighbours both in a message word and in a payload word. */
typedef struct polar_payload_run {
    uint16_t source_word;
    uint16_t target_word;
    uint16_t target_mask;
    uint8_t left_shift; /* one of the two is zero */
    uint8_t right_shift;
} polar_payload_run;

typedef struct polar_plan {
    const polar_segment *segment;
    uint32_t words;
    uint32_t padding; /* positions in front of the segment's first */

    uint16_t *unfrozen;       /* [words] */
    uint16_t *frozen_run_end; /* [words] frozen positions that an unfrozen one follows */
    uint8_t *node_kind;       /* [2 * words] the root is 1; node k has children 2k and 2k + 1 */
    uint32_t frozen_words;    /* before the first data or parity position */
    uint32_t data_bits;
    uint32_t first_data[POLAR_MAX_FORKS]; /* where the list doubles and drops nothing */

    bool sent_once; /* every position is sent exactly once */
    bool repeats;   /* some position is sent more than once */

    uint16_t *checks; /* [words][check_stride] each CRC bit as a parity check on the codeword */
    uint32_t check_stride;

    polar_payload_run *runs;
    uint32_t run_count;
    uint32_t payload_words; /* counted from the byte in which the segment's payload begins */

    float mean_level;    /* each frame is scaled to this mean magnitude */
    float steps_per_nat; /* what that scale means for a frame near the code's limit */
    size_t memory;
} polar_plan;

/* Returns NULL when out of memory. The segment must outlive the plan, at the same address. */
polar_plan *polar_plan_create(const polar_segment *segment);
void polar_plan_destroy(polar_plan *plan);
size_t polar_plan_memory(const polar_plan *plan);

static inline uint16_t polar_word_bit(uint32_t position)
{
    return (uint16_t)(0x8000U >> (position % POLAR_WORD_BITS));
}

#endif
