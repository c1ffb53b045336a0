/* The memory that the tuned engine shares with its kernels. */
#ifndef DECODER_TUNED_WORKSPACE_H
#define DECODER_TUNED_WORKSPACE_H

#include "decoder/tuned/plan.h"

/* A metric and a lane number share a signed 16-bit sort key, so metrics have 11 bits. */
enum {
    POLAR_METRIC_LEVELS = 1 << (16 - POLAR_LANE_BITS),
    POLAR_BEST_METRIC = -POLAR_METRIC_LEVELS / 2,
    POLAR_WORST_METRIC = POLAR_METRIC_LEVELS / 2 - 1,
};

_Static_assert(POLAR_MAX_LIST <= INT16_MAX, "a lane can hold the number of any path");
_Static_assert(POLAR_LANES == 32, "a set of lanes is a uint32_t, and the widest vector 512 bits");

/* One value for each lane. */
typedef struct polar_lanes {
    _Alignas(64) int16_t lane[POLAR_LANES];
} polar_lanes;

/* What rebasing has taken off each lane's metric so far. */
typedef struct polar_offsets {
    int32_t lane[POLAR_LANES];
} polar_offsets;

/* One word of a recorded run: enough to skip it, or to resume at it. */
typedef struct polar_checkpoint {
    polar_lanes metric_before;
    polar_offsets offsets_before;
    polar_lanes bits;
    polar_lanes origin;
} polar_checkpoint;

/* The cuts of a recorded run. */
typedef struct polar_cut_record {
    uint32_t count;
    uint32_t *position;     /* [data_bits] */
    int16_t *metrics;       /* [data_bits][2][lanes of the run] those kept, then those dropped */
    polar_offsets *offsets; /* [data_bits] */
} polar_cut_record;

/* A run with a list longer than POLAR_LANES, between its steps. See kernel/long_list.c. */
typedef struct polar_long_list {
    uint32_t position; /* the next to decide */
    uint32_t paths;    /* grows to the list size */
    uint32_t forks;    /* data positions passed while it grew */
    int32_t offset;    /* what rebasing has taken off the metrics */
    int32_t rival;
    size_t stride;          /* between rows of `columns` */
    int16_t *columns;       /* [POLAR_LONG_ROWS + cell_words][stride] a column for each path */
    uint16_t *left_origins; /* [log2 words + 1][list] */
    uint16_t *kept;         /* [2][list / 16] a bit for each likely child, and for each unlikely */
} polar_long_list;

#define POLAR_LONG_ROWS (2 * POLAR_WORD_BITS + 4)

/* A row for each slot: its frame in the order in which it was sent, and then zeros. */
typedef struct polar_rows {
    int16_t *values;
    size_t length;
    bool *holds_note; /* [slots] the row is not filled yet: see kernel/bytes.h */
} polar_rows;

typedef struct polar_workspace {
    const polar_plan *plan;
    float step; /* one level, in typical magnitudes */

    polar_rows rows;

    /* The row in slot `arranged_slot`, by position. */
    size_t arranged_slot;
    const int16_t *layers;  /* [plan->layers][length] */
    const int16_t *channel; /* [length] their sum */
    int16_t *arranged;      /* room for both */

    /* The current run, and memory that each runner divides in its own way. */
    const polar_run *run;
    int16_t frozen_cost; /* in levels */
    int16_t *tree;       /* [length][max(2 * POLAR_LANES, list)] LLRs */
    int16_t *codeword;   /* [words][lanes] partial sums; in the end, each lane's codeword */
    int16_t *cells;      /* [cell_words][POLAR_LANES] the precoder's register */
    polar_long_list long_list;

    /* Only for flips. */
    polar_checkpoint *checkpoints; /* [words] */
    polar_lanes *checkpoint_cells; /* [words][cell_words] */
    polar_cut_record cuts;

    /* The results. */
    uint32_t *syndrome; /* [lanes] */
    float *metric;      /* [lanes] */
    float rival[POLAR_LANES];
    polar_fit fits[POLAR_LANES];
    int16_t *payloads;     /* [POLAR_LANES][payload_stride] as the bytes of the output */
    size_t payload_stride; /* a whole number of vectors */
    bool has_payloads;
} polar_workspace;

/* Rows of an even number of cache lines would compete for a few cache sets, so a line is left free
 * after every second one. */
static inline size_t polar_row_start(size_t row_length, size_t slot)
{
    return slot * row_length + slot / 2 * (~row_length & POLAR_LANES);
}

static inline int16_t *polar_row(const polar_rows *rows, size_t slot)
{
    return rows->values + polar_row_start(rows->length, slot);
}

#endif
