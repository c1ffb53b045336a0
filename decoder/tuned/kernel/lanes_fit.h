/* How far each lane's codeword lies from its frame, with one frame to a lane. The codewords must
 * be in space->codeword. */
#ifndef DECODER_TUNED_KERNEL_LANES_FIT_H
#define DECODER_TUNED_KERNEL_LANES_FIT_H

#include "decoder/tuned/kernel/node.h"
#include "decoder/tuned/kernel/rows.h"

enum {
    VALUES_PER_TALLY = 512, /* few enough for 16-bit sums, unless a value is an outlier */
};

/* Both count downwards from zero. */
typedef struct tally {
    vec corrected;
    vec distance;
} tally;

/* The lowest LLR has no negative, but then the distance saturates, and the lane is done again. */
INLINE void tally_value(tally *sum, vec llr, vec bits, int i)
{
    const vec against = vec_min(vec_negate_where(llr, bits, i), vec_all(0));
    EACH_PART(k)
        sum->corrected.p[k] += against.p[k] >> 15;
    /* Pinned, or gcc would put off the sums and spill their terms. */
    *sum = (tally){vec_pin(sum->corrected), vec_pin(vec_adds(sum->distance, against))};
}

static tally tally_channel(const polar_workspace *space, const vec *channel, size_t from, size_t to)
{
    tally sum = {0};
    for (size_t w = from / WORD; w < to / WORD; w++) {
        const vec bits = vec_array(space->codeword)[w];
        UNROLLED
        for (int i = 0; i < WORD; i++)
            tally_value(&sum, channel[w * WORD + i], bits, i);
    }
    return sum;
}

/* The codeword's bits from that of sent value j on, in the top of each lane. */
INLINE vec bits_from(const polar_workspace *space, size_t j)
{
    const uint32_t position = space->plan->segment->sent_position[j] + space->plan->padding;
    return vec_shift_left(vec_array(space->codeword)[position / WORD], (int)(position % WORD));
}

/* The channel holds only the sum of a repeated position's values. */
static tally tally_rows(const polar_workspace *space, const void *const rows[LANES], size_t from,
                        size_t to)
{
    const polar_plan *plan = space->plan;
    tally sum = {0};
    for (size_t j = from; j < to; j += ROW_BLOCK) {
        vec block[ROW_BLOCK];
        rows_transpose(rows, j * sizeof(int16_t), block);
        const bool in_one_word =
            plan->in_sequence[j / POLAR_OCTET] && plan->place[j] % WORD <= WORD - ROW_BLOCK;
        if (in_one_word) {
            const vec bits = bits_from(space, j);
            UNROLLED
            for (int i = 0; i < ROW_BLOCK; i++)
                tally_value(&sum, block[i], bits, i);
            continue;
        }
        UNROLLED
        for (size_t i = 0; i < ROW_BLOCK; i++)
            if (j + i < to)
                tally_value(&sum, block[i], bits_from(space, j + i), 0);
    }
    return sum;
}

INLINE void add_negated(uint32_t total[LANES], vec negative)
{
    int16_t lanes[LANES];
    vec_store(lanes, negative);
    for (int lane = 0; lane < LANES; lane++)
        total[lane] += (uint32_t)-lanes[lane];
}

static void lanes_fits(polar_workspace *space, const vec *channel, const void *const rows[LANES],
                       const uint16_t *slots, size_t count, polar_fit fits[LANES])
{
    const polar_plan *plan = space->plan;
    const bool repeats = plan->layers > 1;
    const size_t values = repeats ? plan->segment->sent_bits : plan->length;
    uint32_t corrected[LANES] = {0};
    uint32_t distance[LANES] = {0};
    uint32_t saturated = 0;
    for (size_t from = 0; from < values; from += VALUES_PER_TALLY) {
        const size_t to = from + VALUES_PER_TALLY < values ? from + VALUES_PER_TALLY : values;
        const tally sum =
            repeats ? tally_rows(space, rows, from, to) : tally_channel(space, channel, from, to);
        add_negated(corrected, sum.corrected);
        add_negated(distance, sum.distance);
        saturated |= mask_bits(vec_less(sum.distance, vec_all(-INT16_MAX + 1)));
    }
    const float step = space->step;
    for (size_t lane = 0; lane < LANES; lane++)
        fits[lane] = (polar_fit){corrected[lane], (float)(int32_t)distance[lane] * step};
    for (size_t lane = 0; saturated && lane < count; lane++)
        if (saturated >> lane & 1)
            fits[lane] = TIERED(fit_of)(space, slots[lane], space->codeword + lane, LANES);
}

#endif
