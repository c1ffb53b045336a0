/* Lays the rows of several frames out by codeword position, one frame to a lane. That undoes
 * interleaving and rate matching. */
#ifndef DECODER_TUNED_KERNEL_CHANNEL_H
#define DECODER_TUNED_KERNEL_CHANNEL_H

#include "decoder/tuned/kernel/bytes.h"
#include "decoder/tuned/kernel/rows.h"

#include <endian.h>

/* A frame for each lane. Either all are rows of levels, or all are bytes as they were sent. */
typedef struct lane_frames {
    const void *values[LANES];
    byte_scale scale[PARTS];
    bool are_bytes;
} lane_frames;

/* Idle lanes copy the first frame. */
INLINE void channel_choose(const polar_workspace *space, const uint16_t *slots, size_t count,
                           bool bytes_will_do, lane_frames *chosen)
{
    assert(count >= 1 && count <= LANES);
    const polar_rows rows = space->rows;
    size_t notes = 0;
    for (size_t lane = 0; lane < count; lane++) {
        chosen->values[lane] = polar_row(&rows, slots[lane]);
        notes += rows.holds_note[slots[lane]];
    }
    for (size_t lane = count; lane < LANES; lane++)
        chosen->values[lane] = polar_row(&rows, slots[0]);
    chosen->are_bytes = bytes_will_do && notes == count;
    if (!chosen->are_bytes) {
        for (size_t lane = 0; notes && lane < count; lane++)
            TIERED(levels)(space, slots[lane]);
        return;
    }
    int16_t multipliers[LANES];
    for (size_t lane = 0; lane < LANES; lane++) {
        const bytes_note *note = chosen->values[lane];
        multipliers[lane] = note->multiplier;
        chosen->values[lane] = note->bytes;
    }
    EACH_PART(k)
        chosen->scale[k] = byte_scale_of(vec_load(multipliers).p[k]);
}

/* What one transposition gives: 8 levels of each frame, or 16 bytes in pairs. Where `bytes` is a
 * constant, as it is in every caller, each kind gets code of its own. */
typedef struct lane_block {
    vec columns[ROW_BLOCK];
    const byte_scale *scale; /* NULL with levels */
} lane_block;

INLINE size_t block_length(bool bytes)
{
    return bytes ? 2 * ROW_BLOCK : ROW_BLOCK;
}

INLINE void block_read(lane_block *block, const lane_frames *from, bool bytes, size_t j)
{
    rows_transpose(from->values, bytes ? j : j * sizeof(int16_t), block->columns);
    block->scale = bytes ? from->scale : NULL;
}

INLINE vec block_level(const lane_block *block, bool bytes, size_t i)
{
    const vec column = block->columns[i * ROW_BLOCK / block_length(bytes)];
    if (!bytes)
        return column;
    const bool low = (i % 2 == 0) == (BYTE_ORDER == LITTLE_ENDIAN);
    vec levels = low ? vec_shift_left(column, 8) : vec_mask(column, 0xff00);
    EACH_PART(k)
        levels.p[k] = bytes_to_levels(levels.p[k], block->scale[k]);
    return levels;
}

INLINE void channel_copy(const lane_frames *from, bool bytes, size_t count, vec *channel)
{
    for (size_t j = 0; j < count; j += block_length(bytes)) {
        lane_block block;
        block_read(&block, from, bytes, j);
        vec *to = afresh(channel + j);
        UNROLLED
        for (size_t i = 0; i < block_length(bytes); i++)
            to[i] = block_level(&block, bytes, i);
    }
}

/* Value j of the first `count` goes to position[j] / spacing, which is j with its bits reversed.
 * Within a block that is worked out, since a store is slow to learn its address from a table. */
INLINE void channel_unreverse(const lane_frames *from, bool bytes, const uint32_t *position,
                              size_t count, size_t spacing, vec *channel)
{
    static const size_t reversed[WORD] = {0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15};
    const size_t length = block_length(bytes);
    for (size_t j = 0; j < count; j += length) {
        lane_block block;
        block_read(&block, from, bytes, j);
        vec *to = afresh(channel + position[j] / spacing);
        UNROLLED
        for (size_t i = 0; i < length; i++)
            to[i * (count / length)] = block_level(&block, bytes, reversed[i] * length / WORD);
    }
}

INLINE void put(vec *to, vec level, bool adds)
{
    *to = adds ? vec_adds(*to, level) : level;
}

/* Any order. With `adds`, a position may be sent many times. */
INLINE void channel_scatter(const polar_plan *plan, const lane_frames *from, bool bytes, bool adds,
                            vec *channel)
{
    const uint32_t *position = plan->segment->sent_position;
    const bool *in_sequence = plan->in_sequence;
    const size_t count = plan->segment->sent_bits;
    if (adds)
        memset(channel, 0, sizeof *channel * plan->length);
    for (const polar_unsent *at = plan->unsent, *end = at + plan->unsent_count; at < end; at++)
        channel[at->position] = vec_all(at->level);
    channel += plan->padding;
    for (size_t j = 0; j < count; j += block_length(bytes)) {
        lane_block block;
        block_read(&block, from, bytes, j);
        UNROLLED
        for (size_t first = 0; first < block_length(bytes); first += POLAR_OCTET) {
            if (in_sequence[(j + first) / POLAR_OCTET]) {
                vec *to = afresh(channel + position[j + first]);
                UNROLLED
                for (size_t i = 0; i < POLAR_OCTET; i++)
                    put(to + i, block_level(&block, bytes, first + i), adds);
                continue;
            }
            UNROLLED
            for (size_t i = first; i < first + POLAR_OCTET; i++)
                if (j + block_length(bytes) <= count || j + i < count)
                    put(channel + position[j + i], block_level(&block, bytes, i), adds);
        }
    }
}

/* Bytes are read in whole blocks, and the fit of a repeated position needs its rows. */
INLINE bool channel_takes_bytes(const polar_plan *plan)
{
    return plan->layers == 1 && plan->segment->sent_bits % block_length(true) == 0;
}

INLINE void channel_fill(const polar_plan *plan, const lane_frames *from, bool bytes,
                         vec *channel /* [length] */)
{
    if (plan->sent_order == POLAR_SENT_NATURAL)
        channel_copy(from, bytes, plan->length, channel);
    else if (plan->sent_order == POLAR_SENT_REVERSED)
        channel_unreverse(from, bytes, plan->segment->sent_position, plan->length, 1, channel);
    else if (bytes || plan->layers == 1)
        channel_scatter(plan, from, bytes, false, channel);
    else
        channel_scatter(plan, from, false, true, channel);
}

#endif
