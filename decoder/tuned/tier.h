/* What the tuned engine asks of the vector kernels, and the memory that they share. */
#ifndef DECODER_TUNED_TIER_H
#define DECODER_TUNED_TIER_H

#include "decoder/tuned/plan.h"
#include "decoder/tuned/tuned.h"

/* A metric and a lane number share a signed 16-bit sort key, so metrics have 11 bits. */
#define POLAR_BEST_METRIC (-1024)
#define POLAR_WORST_METRIC 1023

/* One value for each lane. */
typedef struct polar_lanes {
    _Alignas(64) int16_t lane[POLAR_LANES];
} polar_lanes;

/* What rebasing has taken off each lane's metric so far. */
typedef struct polar_offsets {
    int32_t lane[POLAR_LANES];
} polar_offsets;

typedef struct polar_recorded_cut {
    polar_lanes kept;
    polar_lanes dropped;
    polar_offsets offsets;
} polar_recorded_cut;

/* One word of a recorded run: enough to skip it, or to resume at it. */
typedef struct polar_checkpoint {
    polar_lanes metric_before;
    polar_lanes parity_before;
    polar_offsets offsets_before;
    polar_lanes bits;
    polar_lanes origin;
} polar_checkpoint;

typedef struct polar_workspace {
    const polar_plan *plan;
    bool tests_evidence;
    const int16_t *row[POLAR_LANES]; /* [sent_bits] the quantised frame behind each lane */

    /* [32 * words] a node of m positions has its LLRs at m to 2m - 1; the root's are the channel */
    polar_lanes *llr;
    polar_lanes *codeword; /* [words] partial sums; in the end, each lane's codeword */
    polar_lanes *message;  /* [words] */
    polar_lanes *payload;  /* [payload_words] each word's bytes in the order of the output */

    polar_checkpoint *checkpoints; /* [words] */
    polar_recorded_cut *cuts;      /* [data_bits] */
    uint32_t *cut_positions;       /* [data_bits] */
    uint32_t cut_count;

    uint32_t corrected[POLAR_LANES];
    uint32_t distance[POLAR_LANES];
} polar_workspace;

/* What takes a frame's mean magnitude to the plan's. The factor has 16 significant bits, so its
 * product with a byte is exact both in a float and in integers. */
typedef struct polar_gain {
    float mean; /* 0 if the frame has no usable one */
    float factor;
    int shift; /* the factor's magnitude is digits / 256 >> shift */
    uint16_t digits;
    int16_t negative; /* all ones or zero */
} polar_gain;

struct polar_tier {
    void (*find_gain)(const polar_plan *plan, const polar_frame *frame, polar_gain *gain);
    /* Writes sent_bits values, and zeros up to the next multiple of POLAR_LANES. */
    void (*quantize)(const polar_workspace *space, const polar_frame *frame, const polar_gain *gain,
                     int16_t *row, polar_signal *signal);
    /* From the rows to the channel. */
    void (*fill_channel)(polar_workspace *space);
    /* From the channel to the codewords. */
    void (*decode_sc)(polar_workspace *space);
    void (*decode_list)(polar_workspace *space, const polar_run *run, polar_paths *paths);
    /* From the codewords onwards. */
    void (*check_crc)(const polar_workspace *space, polar_paths *paths);
    void (*extract_payloads)(polar_workspace *space);
    void (*measure_fit)(polar_workspace *space);
};

static inline size_t polar_row_length(const polar_segment *segment)
{
    return ((size_t)segment->sent_bits + POLAR_LANES - 1) / POLAR_LANES * POLAR_LANES;
}

#endif
