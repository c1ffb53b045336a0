/* The arithmetic of one node of the decoding tree. A node's bits lie at the top of each lane's
 * word, first position highest, and the bits below them are zero. */
#ifndef DECODER_TUNED_KERNEL_NODE_H
#define DECODER_TUNED_KERNEL_NODE_H

#include "decoder/tuned/kernel/vec.h"

#define WORD POLAR_WORD_BITS
#define TOP_BIT INT16_MIN

/* Min-sum: sign(a) sign(b) min(|a|, |b|). */
INLINE vec node_f(vec a, vec b)
{
    a = vec_load_once(a);
    b = vec_load_once(b);
    return vec_max(vec_min(a, b), vec_negate(vec_max(a, b)));
}

INLINE vec node_g(vec a, vec b, vec left_bits, int i)
{
    return vec_adds(b, vec_negate_where(a, left_bits, i));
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
    vec bits = vec_mask(llr[0], TOP_BIT);
    UNROLLED
    for (int i = 1; i < count; i++)
        bits = vec_or(bits, vec_mask(vec_shift_right(llr[i], i), 0x8000 >> i));
    return bits;
}

INLINE vec node_join_bits(vec left, vec right, int half)
{
    return vec_or(vec_xor(left, right), vec_shift_right(right, half));
}

/* The `size` positions from `first` on, as a mask of a word. */
INLINE unsigned node_positions(int first, int size)
{
    return (0xffff0000U >> size & 0xffffU) >> first;
}

/* Where a node of that many words has its LLRs. */
INLINE vec *node_llrs(const polar_workspace *space, size_t words)
{
    return vec_array(space->llr) + words * WORD;
}

#endif
