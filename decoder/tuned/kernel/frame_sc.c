/* Successive cancellation on one frame, with 16 neighbouring positions in a vec. Partial sums are
 * lanes of all ones or zero.
 *
 * A node of fewer than 16 positions repeats itself across the lanes. Exchanging its halves then
 * brings each LLR to its partner, and the child comes out repeated in turn:
 *
 *     node of 4     a0 a1 b0 b1  a0 a1 b0 b1 ...
 *     exchanged     b0 b1 a0 a1  b0 b1 a0 a1 ...
 *     f of both     f0 f1 f0 f1  f0 f1 f0 f1 ...    the left child, of 2
 *
 * It takes the same steps as lanes_sc.h, with the same arithmetic, and so gives the same bits. */
#include "decoder/tuned/kernel/frame.h"

#define VECS_PER_WORD 1
#define VECS_PER_PLACE 1
#include "decoder/tuned/kernel/sc_walk.h"

INLINE vec frozen(sc_path *path, vec llr, int first, int size)
{
    sc_pass_frozen(path, group_sum(node_against_zeros(&llr, 1), size), first, size);
    return vec_all(0);
}

/* Each lane keeps a rival of its own, and the best is found in the end. */
INLINE vec hard_bits(sc_path *path, vec llr)
{
    sc_pass_data(path, vec_magnitude(llr));
    return vec_shift_right_signed(llr, 15);
}

INLINE vec sc_1(sc_path *path, vec llr, unsigned data, int first)
{
    return data & node_positions(first, 1) ? hard_bits(path, llr) : frozen(path, llr, first, 1);
}

#define DEFINE_NODE(size, half)                                                \
    INLINE vec sc_##size(sc_path *path, vec llr, unsigned data, int first)     \
    {                                                                          \
        if (!(~data & node_positions(first, size)))                            \
            return hard_bits(path, llr);                                       \
        if (!(data & node_positions(first, size)))                             \
            return frozen(path, llr, first, size);                             \
        const vec other = vec_swap(llr, half);                                 \
        const vec left = sc_##half(path, node_f(llr, other), data, first);     \
        vec child = vec_adds(llr, other);                                      \
        if (data & node_positions(first, half))                                \
            child = frame_g(sc_negatable(vec_blend_by_lane(half, other, llr)), \
                            vec_blend_by_lane(half, llr, other), left);        \
        const vec right = sc_##half(path, child, data, first + (half));        \
        return vec_xor(right, vec_blend_by_lane(half, vec_all(0), left));      \
    }

DEFINE_NODE(2, 1)
DEFINE_NODE(4, 2)
DEFINE_NODE(8, 4)
DEFINE_NODE(16, 8)

/* Borrows the code for one frame to a lane, with the same frame in all. */
INLINE vec word_with_parity(sc_path *path, vec llr, size_t word)
{
    int16_t values[WORD];
    vec by_position[WORD];
    vec_store(values, llr);
    for (int i = 0; i < WORD; i++)
        by_position[i] = vec_all(values[i]);
    return word_to_lanes(first_lane(sc_word_with_parity(path, by_position, word)));
}

INLINE const vec *tree_llrs(const sc_path *path, size_t place)
{
    return place == path->plan->words ? path->channel : path->tree + place;
}

INLINE vec child_llr(vec a, vec b, vec left_bits, int i, polar_child_rule rule)
{
    (void)i;
    if (rule == POLAR_LEFT)
        return node_f(vec_pin(a), vec_pin(b));
    return rule == POLAR_RIGHT ? frame_g(sc_negatable(a), b, left_bits) : vec_adds(a, b);
}

INLINE void pass_frozen_word(sc_path *path, const vec *llr)
{
    frozen(path, *llr, 0, WORD);
}

INLINE vec add_hard_bits(vec later_bits, vec llr)
{
    (void)later_bits;
    return vec_shift_right_signed(llr, 15);
}

INLINE vec decide_mixed_word(sc_path *path, const vec *llr, size_t word)
{
    const polar_word_roles roles = path->plan->roles[word];
    if (roles.parity)
        return word_with_parity(path, *llr, word);
    path->tests = roles.tests;
    const vec bits = sc_16(path, *llr, roles.data, 0);
    if (roles.precoded)
        cells_pass_word(path->cells, word, word_transform(vec_all(lanes_to_word(bits))));
    return bits;
}

void TIERED(sc_one_frame)(polar_workspace *space, size_t attempt)
{
    const polar_plan *plan = space->plan;
    const size_t slot = space->run->slot[attempt];
    TIERED(arrange)(space, slot);
    sc_path path = sc_path_begin(space, vec_array(space->tree) + plan->words);
    sc_walk(&path);

    int16_t *codeword = space->codeword;
    for (size_t w = 0, words = plan->words; w < words; w++)
        codeword[w] = lanes_to_word(path.bits[w]);
    space->metric[attempt] = 0;
    space->rival[attempt] =
        (float)(path.frozen_cost ? first_lane(group_min(path.rival, LANES)) : INT16_MAX) *
        space->step;
    space->syndrome[attempt] = TIERED(syndrome_of)(plan, codeword);
    space->fits[attempt] = TIERED(fit_of)(space, slot, codeword, 1);
    TIERED(payload_of)(space, codeword, 1, space->payloads + attempt * space->payload_stride);
}
