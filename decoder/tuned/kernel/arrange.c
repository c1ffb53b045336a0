/* From the order in which a frame was sent to the order of the codeword. */
#define LANES 16
#include "decoder/tuned/kernel/channel.h"

/* Reversing an index's bits exchanges its top four with its bottom ones, which a transposition
 * does: the 16 rows are the frame's sixteenths, themselves in reversed order. */
static void unreverse(const polar_plan *plan, const int16_t *row, int16_t *arranged)
{
    const uint32_t *reversed = plan->segment->sent_position;
    lane_frames sixteenths;
    UNROLLED
    for (int k = 0; k < LANES; k++)
        sixteenths.values[k] = row + reversed[k];
    channel_unreverse(&sixteenths, false, reversed, plan->words, LANES, vec_array(arranged));
}

static void scatter(const polar_plan *plan, const int16_t *restrict row, int16_t *restrict layers)
{
    const uint32_t *place = plan->place;
    const size_t count = plan->segment->sent_bits;
    if (plan->layers > 1 || plan->unsent_count)
        memset(layers, 0, sizeof *layers * plan->layers * plan->length);
    size_t j = 0;
    for (; j + POLAR_OCTET <= count; j += POLAR_OCTET) {
        if (plan->in_sequence[j / POLAR_OCTET]) {
            memcpy(layers + place[j], row + j, POLAR_OCTET * sizeof *row);
            continue;
        }
        UNROLLED
        for (size_t i = j; i < j + POLAR_OCTET; i++)
            layers[place[i]] = row[i];
    }
    for (; j < count; j++)
        layers[place[j]] = row[j];
}

static void add_layers(const polar_plan *plan, const vec *layers, vec *channel)
{
    for (size_t w = 0; w < plan->words; w++) {
        vec sum = layers[w];
        for (size_t layer = 1; layer < plan->layers; layer++)
            sum = vec_adds(sum, layers[layer * plan->words + w]);
        channel[w] = sum;
    }
    int16_t *restrict values = (int16_t *)channel + plan->padding;
    const uint8_t *shortened = plan->segment->shortened;
    const size_t count = shortened ? plan->segment->n : 0;
    for (size_t i = 0; i < count; i++)
        values[i] |= shortened[i] ? INT16_MAX : 0;
}

void TIERED(arrange)(polar_workspace *space, size_t slot)
{
    if (slot == space->arranged_slot)
        return;
    const polar_plan *plan = space->plan;
    const int16_t *row = TIERED(levels)(space, slot);
    space->arranged_slot = slot;
    space->channel = space->layers = plan->sent_order == POLAR_SENT_NATURAL ? row : space->arranged;
    if (plan->sent_order == POLAR_SENT_REVERSED)
        unreverse(plan, row, space->arranged);
    else if (plan->sent_order == POLAR_SENT_OTHERWISE)
        scatter(plan, row, space->arranged);
    if (plan->sums_layers) {
        int16_t *channel = space->arranged + (size_t)plan->layers * plan->length;
        add_layers(plan, vec_array(space->layers), vec_array(channel));
        space->channel = channel;
    }
}

void TIERED(arrange_together)(const polar_workspace *space, const uint16_t *slots, size_t count,
                              int16_t *channel)
{
    lane_frames frames;
    channel_choose(space, slots, count, false, &frames);
    channel_fill(space->plan, &frames, false, vec_array(channel));
}
