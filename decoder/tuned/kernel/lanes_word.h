/* Successive cancellation within one word, with one frame to a lane. Its nodes are unrolled, to
 * keep their LLRs in registers. */
#ifndef DECODER_TUNED_KERNEL_LANES_WORD_H
#define DECODER_TUNED_KERNEL_LANES_WORD_H

#include "decoder/tuned/kernel/sc_path.h"

INLINE vec sc_g(vec a, vec b, vec left_bits, int i)
{
    return vec_adds(b, vec_negate_where(sc_negatable(a), left_bits, i));
}

INLINE vec frozen(sc_path *path, const vec *llr, int first, int size)
{
    if (path->frozen_cost)
        sc_pass_frozen(path, node_against_zeros(llr, size), first, size);
    return vec_all(0);
}

INLINE vec hard_bits(sc_path *path, const vec *llr, int size)
{
    if (path->frozen_cost)
        sc_pass_data(path, node_weakest(llr, size));
    return node_hard_bits(llr, size);
}

/* A whole word's LLRs would fill the registers, so they are read from memory for each child. */
INLINE void fill_child(vec *child, const vec *llr, vec left_bits, int half, polar_child_rule rule)
{
    const vec *a = 2 * half == WORD ? afresh(llr) : llr;
    UNROLLED
    for (int i = 0; i < half; i++)
        child[i] = rule == POLAR_LEFT    ? node_f(a[i], a[half + i])
                   : rule == POLAR_RIGHT ? sc_g(a[i], a[half + i], left_bits, i)
                                         : vec_adds(a[i], a[half + i]);
}

/* No node that these meet is all frozen. */
INLINE vec sc_1(sc_path *path, const vec *llr, unsigned data, int first)
{
    (void)data;
    (void)first;
    return hard_bits(path, llr, 1);
}

#define DEFINE_NODE(size, half)                                                          \
    INLINE vec sc_##size(sc_path *path, const vec *llr, unsigned data, int first)        \
    {                                                                                    \
        if (!(~data & node_positions(first, size)))                                      \
            return hard_bits(path, llr, size);                                           \
        vec child[half];                                                                 \
        vec left = vec_all(0);                                                           \
        if (data & node_positions(first, half)) {                                        \
            fill_child(child, llr, left, half, POLAR_LEFT);                              \
            left = sc_##half(path, child, data, first);                                  \
            fill_child(child, llr, left, half, POLAR_RIGHT);                             \
            if (!(data & node_positions(first + (half), half)))                          \
                return vec_or(left, frozen(path, child, first + (half), half));          \
        } else {                                                                         \
            fill_child(child, llr, left, half, POLAR_LEFT);                              \
            frozen(path, child, first, half);                                            \
            fill_child(child, llr, left, half, POLAR_RIGHT_OF_ZEROS);                    \
        }                                                                                \
        return node_join_bits(left, sc_##half(path, child, data, first + (half)), half); \
    }

DEFINE_NODE(2, 1)
DEFINE_NODE(4, 2)
DEFINE_NODE(8, 4)
DEFINE_NODE(16, 8)

/* Any good construction leaves nearly all of its mixed words with one of a few sets of data
 * positions. Each of those gets straight code, in which the compiler has taken every branch. */
#define USUAL_WORD(data)       \
    case data:                 \
        path->tests = ~(data); \
        return sc_16(path, llr, data, 0)

INLINE vec plain_word(sc_path *path, const vec *llr, polar_word_roles roles)
{
    const bool shortened = (roles.data | roles.tests) != UINT16_MAX;
    switch (shortened ? 0 : roles.data) {
        USUAL_WORD(0x0001U);
        USUAL_WORD(0x0007U);
        USUAL_WORD(0x0017U);
        USUAL_WORD(0x0117U);
        USUAL_WORD(0x013fU);
        USUAL_WORD(0x077fU);
        USUAL_WORD(0x177fU);
        USUAL_WORD(0x1fffU);
        USUAL_WORD(0x7fffU);
    default:
        path->tests = roles.tests;
        return sc_16(path, llr, roles.data, 0);
    }
}

#endif
