/* Tables that the tuned kernels need for one segment, built once with the code.
 *
 * The kernels keep 16 positions in a 16-bit word, the first position highest. A code of length 8
 * is laid into the second half of one word, whose first half is frozen and never sent. */
#ifndef DECODER_TUNED_PLAN_H
#define DECODER_TUNED_PLAN_H

#include "decoder/engine.h"

#define POLAR_WORD_BITS 16
#define POLAR_OCTET 8 /* values of 16 bits that every tier can move, or shuffle, in one step */

typedef enum polar_node_kind {
    POLAR_NODE_MIXED,
    POLAR_NODE_RATE_0, /* all frozen */
    POLAR_NODE_RATE_1, /* all data, and nothing to do with the precoder */
} polar_node_kind;

/* The roles of a word's positions, as masks. Those in neither of the first two are frozen. */
typedef struct polar_word_roles {
    uint16_t data;
    uint16_t parity;
    uint16_t precoded;    /* they read or feed the precoder's register */
    uint16_t tests;       /* no data and not shortened, so a wrong path may fail there */
    uint16_t before_data; /* no data themselves, but the next position is */
} polar_word_roles;

typedef enum polar_sent_order {
    POLAR_SENT_NATURAL,  /* each position once, ascending */
    POLAR_SENT_REVERSED, /* each position once, bit-reversed, in a code long enough to transpose */
    POLAR_SENT_OTHERWISE,
} polar_sent_order;

/* A position that is punctured or shortened. */
typedef struct polar_unsent {
    uint16_t position;
    int16_t level;
} polar_unsent;

/* Payload bits that are neighbours both in a message word and in a payload word. */
typedef struct polar_payload_piece {
    uint16_t source_word;
    uint16_t target_word;
    uint16_t target_mask;
    uint8_t rotation; /* to the left, within 16 bits */
    bool ends_word;   /* the next piece has another target */
} polar_payload_piece;

/* A quick bound on the evidence. For an LLR of x nats, log2(1 + e^-x) is at most
 * bend (1 - x / knee)^2 + (1 - bend) up to the knee, and 1 - bend beyond it. */
typedef struct polar_quick_bound {
    int8_t knee; /* in levels */
    float bend;
    float most_bits;     /* bend for each value of a row */
    float scale_at_knee; /* divided by a knee, it gives nats per typical magnitude */
} polar_quick_bound;

typedef struct polar_plan {
    const polar_segment *segment;
    uint32_t words;
    uint32_t length;  /* positions: 16 * words */
    uint32_t padding; /* positions in front of the segment's first */

    polar_word_roles *roles; /* [words] */
    uint8_t *node_kind;      /* [2 * words] the root is 1; node k has children 2k and 2k + 1 */
    uint32_t frozen_words;   /* before the first data position */
    uint32_t data_bits;
    uint32_t first_data[POLAR_LANE_BITS]; /* where a list doubles and drops nothing */
    uint32_t cell_words;                  /* of the precoder's register */
    bool scrambles_data;                  /* the precoder changes data bits, as in a PAC code */

    /* A frame is arranged in layers of `length` values. Layer k holds each position's k-th value
     * received, or zero. */
    polar_sent_order sent_order;
    uint32_t layers;
    bool sums_layers; /* the channel is not just the first, and needs one more */
    /* The rest of these are only for POLAR_SENT_OTHERWISE. */
    uint32_t *place;   /* [sent_bits] in the layers */
    bool *in_sequence; /* [sent_bits / POLAR_OCTET + 1] these eight places follow each other */
    polar_unsent *unsent;
    uint32_t unsent_count;

    struct polar_sc_step *sc_steps; /* see sc_steps.h */
    size_t sc_step_count;

    uint16_t *checks; /* [words][check_stride] each CRC bit as a parity check on the codeword */
    uint32_t check_stride;

    polar_payload_piece *pieces;
    uint32_t piece_count;
    uint32_t payload_words; /* counted from the byte in which the segment's payload begins */

    float mean_level; /* each frame is scaled to this mean magnitude */
    polar_quick_bound bound;
    int16_t faint_level; /* magnitudes below it are next to nothing */
    uint32_t many_faint; /* in a row, with the zeros after it */
    size_t memory;
} polar_plan;

/* Returns NULL when out of memory. The segment must outlive the plan, at the same address. */
polar_plan *polar_plan_create(const polar_segment *segment);
void polar_plan_destroy(polar_plan *plan);
size_t polar_plan_memory(const polar_plan *plan);

static inline size_t polar_round_up(size_t count, size_t unit)
{
    return (count + unit - 1) / unit * unit;
}

/* A row is followed by zeros up to this. */
static inline size_t polar_row_length(const polar_segment *segment)
{
    return polar_round_up(segment->sent_bits, POLAR_LANES);
}

static inline uint16_t polar_word_bit(uint32_t position)
{
    return (uint16_t)(0x8000U >> (position % POLAR_WORD_BITS));
}

#endif
