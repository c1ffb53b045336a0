/* The arithmetic of one node of the decoding tree. A node's bits lie at the top of each lane's
 * word, first position highest, and the bits below them are zero. */
#ifndef DECODER_TUNED_KERNEL_NODE_H
#define DECODER_TUNED_KERNEL_NODE_H

#include "decoder/tuned/kernel/vec.h"

#define TOP_BIT INT16_MIN

/* Min-sum: sign(a) sign(b) min(|a|, |b|). */
INLINE vec node_f(vec a, vec b)
{
    return vec_max(vec_min(a, b), vec_negate(vec_max(a, b)));
}

/* b + a, or b - a where bit i of the left child is set. */
INLINE vec node_g(vec a, vec b, vec left_bits, int i)
{
    return vec_subs_where(vec_pin(b), vec_pin(a), left_bits, i);
}

/* The next three fill `count` LLRs of a child from its parent's two halves, a and b. */

INLINE void node_left(vec *child, const vec *a, const vec *b, int count)
{
    UNROLLED
    for (int i = 0; i < count; i++)
        child[i] = node_f(a[i], b[i]);
}

INLINE void node_right(vec *child, const vec *a, const vec *b, vec left_bits, int count)
{
    UNROLLED
    for (int i = 0; i < count; i++)
        child[i] = node_g(a[i], b[i], left_bits, i);
}

INLINE void node_right_of_zeros(vec *child, const vec *a, const vec *b, int count)
{
    UNROLLED
    for (int i = 0; i < count; i++)
        child[i] = vec_adds(a[i], b[i]);
}

INLINE vec node_hard_bits(const vec *llr, int count)
{
    vec bits = vec_mask(llr[count - 1], TOP_BIT);
    UNROLLED
    for (int i = count - 2; i >= 0; i--)
        bits = vec_shift_in(bits, llr[i]);
    return bits;
}

INLINE vec node_weakest(const vec *llr, int count)
{
    vec weakest = vec_magnitude(llr[0]);
    UNROLLED
    for (int i = 1; i < count; i++)
        weakest = vec_min_magnitude(weakest, llr[i]);
    return weakest;
}

/* What zeros cost a path, as a negative number: the sum of the LLRs that speak against them. In
 * min-sum, a frozen subtree costs the same at its root as at its leaves. */
INLINE vec node_against_zeros(const vec *llr, int count)
{
    vec against = vec_min(llr[0], vec_all(0));
    UNROLLED
    for (int i = 1; i < count; i++)
        against = vec_adds(against, vec_min(llr[i], vec_all(0)));
    return against;
}

/* The same for one position that takes the bit in the top of each lane. */
INLINE vec node_against_bit(vec llr, vec bit)
{
    return vec_min(node_g(llr, vec_all(0), bit, 0), vec_all(0));
}

/* Multiplies each lane's word by F^(x)4, which takes u to x and x to u. */
INLINE vec word_transform(vec bits)
{
    bits = vec_xor(bits, vec_mask(vec_shift_left(bits, 1), 0xaaaa));
    bits = vec_xor(bits, vec_mask(vec_shift_left(bits, 2), 0xcccc));
    bits = vec_xor(bits, vec_mask(vec_shift_left(bits, 4), 0xf0f0));
    return vec_xor(bits, vec_shift_left(bits, 8));
}

/* In the top bit. */
INLINE vec word_parity(vec bits)
{
    UNROLLED
    for (int n = 8; n; n /= 2)
        bits = vec_xor(bits, vec_shift_left(bits, n));
    return bits;
}

/* A parent's bits: the sum of its children's, then the right one's. */
INLINE vec node_join_bits(vec left, vec right, int half)
{
    return vec_or(vec_xor(left, right), vec_shift_right(right, half));
}

/* The `size` positions from `first` on, as a mask of a word. */
INLINE unsigned node_positions(int first, int size)
{
    return (0xffff0000U >> size & 0xffffU) >> first;
}

/* How many of those positions cost a rival anything. */
INLINE int node_tests(unsigned tests, int first, int size)
{
    return __builtin_popcount(tests & node_positions(first, size));
}

/* In a tree, a node of m positions has its LLRs at m to 2m - 1. Its children use those below. */
INLINE vec *node_llrs(const polar_workspace *space, size_t words)
{
    return vec_array(space->tree) + words * WORD;
}

#endif
