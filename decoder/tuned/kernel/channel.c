/* Lays the received values out by codeword position, undoing interleaving and rate matching. */
#include "decoder/tuned/kernel/node.h"
#include "decoder/tuned/kernel/rows.h"

static bool is_one_frame(const polar_workspace *space)
{
    bool same = true;
    for (int lane = 1; lane < POLAR_LANES; lane++)
        same &= space->row[lane] == space->row[0];
    return same;
}

static void place_one_frame(const polar_workspace *space, vec *channel)
{
    const uint32_t *position = space->plan->segment->sent_position;
    const size_t count = space->plan->segment->sent_bits;
    const int16_t *row = space->row[0];
    for (size_t j = 0; j < count; j += ROW_BLOCK)
        UNROLLED
    for (size_t i = j; i < j + ROW_BLOCK; i++)
        channel[position[i]] = vec_all(row[i]);
}

static void place_each_once(const polar_workspace *space, vec *channel)
{
    const uint32_t *position = space->plan->segment->sent_position;
    const size_t count = space->plan->segment->sent_bits;
    for (size_t j = 0; j < count; j += ROW_BLOCK) {
        vec block[ROW_BLOCK];
        rows_transpose(space->row, j, block);
        UNROLLED
        for (int i = 0; i < ROW_BLOCK; i++)
            channel[position[j + i]] = block[i];
    }
}

static void accumulate(const polar_workspace *space, vec *channel)
{
    const polar_segment *segment = space->plan->segment;
    memset(channel, 0, sizeof *channel * space->plan->words * WORD);
    channel += space->plan->padding;
    for (size_t i = 0; segment->shortened && i < segment->n; i++)
        if (segment->shortened[i])
            channel[i] = vec_all(INT16_MAX);
    for (size_t j = 0; j < segment->sent_bits; j += ROW_BLOCK) {
        vec block[ROW_BLOCK];
        rows_transpose(space->row, j, block);
        for (size_t i = 0; i < ROW_BLOCK && j + i < segment->sent_bits; i++) {
            vec *sum = &channel[segment->sent_position[j + i]];
            *sum = vec_adds(*sum, block[i]);
        }
    }
}

void TIERED(fill_channel)(polar_workspace *space)
{
    vec *channel = node_llrs(space, space->plan->words);
    if (!space->plan->sent_once)
        accumulate(space, channel);
    else if (is_one_frame(space))
        place_one_frame(space, channel);
    else
        place_each_once(space, channel);
}
