/* What follows from the codewords, for all lanes at once: CRC, payload and fit. */
#include "decoder/tuned/kernel/node.h"
#include "decoder/tuned/kernel/rows.h"

#include <endian.h>

enum {
    CHECKS_AT_ONCE = 8,
    VALUES_PER_TALLY = 256, /* few enough for 16-bit sums, unless a value is an outlier */
};

/* In the top bit. */
INLINE vec parity_of(vec bits)
{
    UNROLLED
    for (int n = 8; n; n /= 2)
        bits = vec_xor(bits, vec_shift_left(bits, n));
    return bits;
}

void TIERED(check_crc)(const polar_workspace *space, polar_paths *paths)
{
    const polar_plan *plan = space->plan;
    const vec *codeword = vec_array(space->codeword);
    uint32_t syndrome[POLAR_LANES] = {0};
    for (uint32_t first = 0; first < plan->check_stride; first += CHECKS_AT_ONCE) {
        vec sum[CHECKS_AT_ONCE] = {0};
        for (size_t w = 0; w < plan->words; w++) {
            const uint16_t *checks = plan->checks + w * plan->check_stride + first;
            UNROLLED
            for (int k = 0; k < CHECKS_AT_ONCE; k++)
                sum[k] = vec_xor(sum[k], vec_mask(codeword[w], checks[k]));
        }
        vec failed = vec_all(0);
        UNROLLED
        for (int k = 0; k < CHECKS_AT_ONCE; k++)
            failed = vec_or(failed, vec_mask(vec_shift_right(parity_of(sum[k]), 15 - k), 1 << k));
        uint16_t lanes[POLAR_LANES];
        memcpy(lanes, &failed, sizeof lanes);
        for (int lane = 0; lane < POLAR_LANES; lane++)
            syndrome[lane] |= (uint32_t)lanes[lane] << first;
    }
    const uint32_t base = plan->segment->syndrome_base;
    for (int lane = 0; lane < POLAR_LANES; lane++)
        paths->syndrome[lane] = syndrome[lane] ^ base;
}

/* u = x F^(x)n */
static void transform(vec *restrict message, const vec *restrict codeword, size_t words)
{
    for (size_t w = 0; w < words; w++) {
        vec bits = codeword[w];
        bits = vec_xor(bits, vec_mask(vec_shift_left(bits, 1), 0xaaaa));
        bits = vec_xor(bits, vec_mask(vec_shift_left(bits, 2), 0xcccc));
        bits = vec_xor(bits, vec_mask(vec_shift_left(bits, 4), 0xf0f0));
        message[w] = vec_xor(bits, vec_shift_left(bits, 8));
    }
    for (size_t half = 1; half < words; half *= 2)
        for (size_t w = 0; w < words; w = (w + half + 1) & ~half)
            message[w] = vec_xor(message[w], message[w + half]);
}

void TIERED(extract_payloads)(polar_workspace *space)
{
    const polar_plan *plan = space->plan;
    const vec *message = vec_array(space->codeword);
    if (!plan->segment->systematic) {
        transform(vec_array(space->message), message, plan->words);
        message = vec_array(space->message);
    }
    vec *payload = vec_array(space->payload);
    const polar_payload_run *run = plan->runs;
    const polar_payload_run *end = run + plan->run_count;
    while (run < end) {
        const uint16_t target = run->target_word;
        vec word = vec_all(0);
        for (; run < end && run->target_word == target; run++) {
            vec bits = vec_shift_left(message[run->source_word], run->left_shift);
            word =
                vec_or(word, vec_mask(vec_shift_right(bits, run->right_shift), run->target_mask));
        }
        if (BYTE_ORDER == LITTLE_ENDIAN)
            word = vec_or(vec_shift_left(word, 8), vec_shift_right(word, 8));
        payload[target] = word;
    }
}

/* Both count downwards from zero. */
typedef struct tally {
    vec corrected;
    vec distance;
} tally;

INLINE void tally_value(tally *sum, vec llr, vec bits, int i)
{
    const vec against = vec_min(vec_negate_where(llr, bits, i), vec_all(0));
    sum->distance = vec_adds(sum->distance, against);
    sum->corrected = vec_adds(sum->corrected, vec_shift_right_signed(against, 15));
}

static tally tally_channel(const polar_workspace *space, size_t from, size_t to)
{
    const vec *channel = node_llrs(space, space->plan->words);
    tally sum = {0};
    for (size_t w = from / WORD; w < to / WORD; w++) {
        const vec bits = vec_array(space->codeword)[w];
        tally word = {0};
        UNROLLED
        for (int i = 0; i < WORD; i++)
            tally_value(&word, channel[w * WORD + i], bits, i);
        sum =
            (tally){vec_adds(sum.corrected, word.corrected), vec_adds(sum.distance, word.distance)};
    }
    return sum;
}

/* The channel holds only the sum of a repeated position's values. */
static tally tally_rows(const polar_workspace *space, size_t from, size_t to)
{
    const polar_plan *plan = space->plan;
    tally sum = {0};
    for (size_t j = from; j < to; j += ROW_BLOCK) {
        vec block[ROW_BLOCK];
        rows_transpose(space->row, j, block);
        for (size_t i = 0; i < ROW_BLOCK && j + i < to; i++) {
            const uint32_t position = plan->segment->sent_position[j + i] + plan->padding;
            const vec bits = vec_array(space->codeword)[position / WORD];
            tally_value(&sum, block[i], vec_shift_left(bits, (int)(position % WORD)), 0);
        }
    }
    return sum;
}

static void add_negated(uint32_t total[POLAR_LANES], vec negative)
{
    int16_t lanes[POLAR_LANES];
    memcpy(lanes, &negative, sizeof lanes);
    for (int lane = 0; lane < POLAR_LANES; lane++)
        total[lane] += (uint32_t)-lanes[lane];
}

void TIERED(measure_fit)(polar_workspace *space)
{
    const polar_plan *plan = space->plan;
    const size_t count = plan->repeats ? plan->segment->sent_bits : (size_t)plan->words * WORD;
    memset(space->corrected, 0, sizeof space->corrected);
    memset(space->distance, 0, sizeof space->distance);
    for (size_t from = 0; from < count; from += VALUES_PER_TALLY) {
        const size_t to = from + VALUES_PER_TALLY < count ? from + VALUES_PER_TALLY : count;
        const tally sum =
            plan->repeats ? tally_rows(space, from, to) : tally_channel(space, from, to);
        add_negated(space->corrected, sum.corrected);
        add_negated(space->distance, sum.distance);
    }
}
