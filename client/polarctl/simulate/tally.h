/* What became of the frames of one point, and what that says of the true rates. */
#ifndef POLARCTL_SIMULATE_TALLY_H
#define POLARCTL_SIMULATE_TALLY_H

#include "client/polarctl/backend/backend.h"

typedef struct outcome {
    uint32_t cs;
    uint32_t bit_errors;
    uint8_t status;
    bool error;
    bool budget_hit;
} outcome;

typedef struct tally {
    uint64_t frames, errors, undetected, budget_hit;
    uint64_t by_status[STATUS_LIMIT];
    uint64_t bit_errors, cs_sum;
    double bit_error_squares, cs_squares;
    uint32_t cs_max;
} tally;

/* A value and its 95 % confidence interval. */
typedef struct estimate {
    double value, low, high;
} estimate;

/* `sent` is NULL for a frame of noise alone, where the error is to report a good frame. */
outcome judge_frame(const polar_result *result, const uint8_t *decoded, const uint8_t *sent,
                    size_t payload_bytes);

void tally_add(tally *sum, const outcome *frame);

estimate tally_fer(const tally *sum);
estimate tally_ber(const tally *sum, uint32_t payload_bits);
estimate tally_cs_mean(const tally *sum);

#endif
