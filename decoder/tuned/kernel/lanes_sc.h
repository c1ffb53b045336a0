/* Successive cancellation with one frame to a lane. Frozen nodes cost nothing unless rivals are
 * asked for, and unfrozen ones are hard decisions. */
#ifndef DECODER_TUNED_KERNEL_LANES_SC_H
#define DECODER_TUNED_KERNEL_LANES_SC_H

#include "decoder/tuned/kernel/channel.h"
#include "decoder/tuned/kernel/lanes_fit.h"
#include "decoder/tuned/kernel/lanes_readout.h"
#include "decoder/tuned/kernel/lanes_word.h"

/* Where the tree has room, nodes are kept from lying a power of two apart, at which distance they
 * would compete for the same cache sets. */
#define VECS_PER_WORD WORD
#define VECS_PER_PLACE (WORD + 2 * (LANES < POLAR_LANES))
#include "decoder/tuned/kernel/sc_walk.h"

INLINE const vec *tree_llrs(const sc_path *path, size_t place)
{
    return path->tree + place * VECS_PER_PLACE;
}

INLINE vec child_llr(vec a, vec b, vec left_bits, int i, polar_child_rule rule)
{
    if (rule == POLAR_LEFT)
        return node_f(vec_pin(a), vec_pin(b));
    return rule == POLAR_RIGHT ? sc_g(a, b, left_bits, i) : vec_adds(a, b);
}

INLINE void pass_frozen_word(sc_path *path, const vec *llr)
{
    frozen(path, llr, 0, WORD);
}

INLINE vec add_hard_bits(vec later_bits, vec llr)
{
    return vec_shift_in(later_bits, llr);
}

INLINE vec decide_mixed_word(sc_path *path, const vec *llr, size_t word)
{
    const polar_word_roles roles = path->plan->roles[word];
    if (roles.parity)
        return sc_word_with_parity(path, llr, word);
    const vec bits = plain_word(path, llr, roles);
    if (roles.precoded)
        cells_pass_word(path->cells, word, word_transform(bits));
    return bits;
}

/* The walk is compiled twice, so that it does nothing for rivals where none are asked for. */
OUT_OF_LINE vec walk_without_rivals(const polar_workspace *space)
{
    sc_path path = sc_path_begin(space, vec_array(space->codeword));
    path.frozen_cost = 0;
    sc_walk(&path);
    return vec_all(INT16_MAX);
}

OUT_OF_LINE vec walk_with_rivals(const polar_workspace *space)
{
    sc_path path = sc_path_begin(space, vec_array(space->codeword));
    if (!path.frozen_cost)
        __builtin_unreachable();
    sc_walk(&path);
    return path.rival;
}

INLINE void lanes_sc(polar_workspace *space, size_t first, size_t count)
{
    const polar_plan *plan = space->plan;
    const uint16_t *slots = space->run->slot + first;
    vec *channel = vec_array(space->tree) + (size_t)plan->words * VECS_PER_PLACE;
    lane_frames frames;
    channel_choose(space, slots, count, channel_takes_bytes(plan), &frames);
    if (frames.are_bytes)
        channel_fill(plan, &frames, true, channel);
    else
        channel_fill(plan, &frames, false, channel);
    int16_t rival[LANES];
    vec_store(rival, space->frozen_cost ? walk_with_rivals(space) : walk_without_rivals(space));

    const float step = space->step;
    for (size_t lane = 0; lane < LANES; lane++)
        space->rival[first + lane] = (float)rival[lane] * step;
    memset(space->metric + first, 0, LANES * sizeof *space->metric);
    lanes_syndromes(plan, vec_array(space->codeword), 1, space->syndrome + first);
    lanes_fits(space, channel, frames.values, slots, count, space->fits + first);
    lanes_payloads(space, space->payloads + first * space->payload_stride);
}

#endif
