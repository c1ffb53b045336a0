/* Successive cancellation on 32 frames at once. With no metric to keep, frozen subtrees cost
 * nothing and unfrozen ones are hard decisions. */
#include "decoder/tuned/kernel/node.h"

/* The nodes within a word are unrolled, so that their LLRs stay in registers. None is all frozen.
 */

INLINE vec sc_1(const vec *llr, unsigned unfrozen, int first)
{
    (void)unfrozen;
    (void)first;
    return node_hard_bits(llr, 1);
}

#define DEFINE_NODE(size, half)                                                        \
    INLINE vec sc_##size(const vec *llr, unsigned unfrozen, int first)                 \
    {                                                                                  \
        if (!(~unfrozen & node_positions(first, size)))                                \
            return node_hard_bits(llr, size);                                          \
        vec child[half];                                                               \
        vec left = vec_all(0);                                                         \
        if (unfrozen & node_positions(first, half)) {                                  \
            node_left(child, llr, llr + (half), half);                                 \
            left = sc_##half(child, unfrozen, first);                                  \
            if (!(unfrozen & node_positions(first + (half), half)))                    \
                return left;                                                           \
            node_right(child, llr, llr + (half), left, half);                          \
        } else {                                                                       \
            node_right_of_zeros(child, llr, llr + (half), half);                       \
        }                                                                              \
        return node_join_bits(left, sc_##half(child, unfrozen, first + (half)), half); \
    }

DEFINE_NODE(2, 1)
DEFINE_NODE(4, 2)
DEFINE_NODE(8, 4)
DEFINE_NODE(16, 8)

static void decode_words(const polar_workspace *space, size_t node, size_t words)
{
    const polar_plan *plan = space->plan;
    const size_t first = node * words - plan->words;
    const vec *llr = node_llrs(space, words);
    vec *bits = vec_array(space->codeword) + first;
    if (plan->node_kind[node] == POLAR_NODE_RATE_0) {
        memset(bits, 0, words * sizeof *bits);
        return;
    }
    if (plan->node_kind[node] == POLAR_NODE_RATE_1) {
        for (size_t w = 0; w < words; w++)
            bits[w] = node_hard_bits(llr + w * WORD, WORD);
        return;
    }
    if (words == 1) {
        *bits = sc_16(llr, plan->unfrozen[first], 0);
        return;
    }

    const size_t half = words / 2;
    const vec *second = llr + half * WORD;
    vec *child = node_llrs(space, half);
    if (plan->node_kind[2 * node] == POLAR_NODE_RATE_0) {
        for (size_t w = 0; w < half; w++)
            node_right_of_zeros(child + w * WORD, llr + w * WORD, second + w * WORD, WORD);
        decode_words(space, 2 * node + 1, half);
        for (size_t w = 0; w < half; w++)
            bits[w] = bits[half + w];
        return;
    }
    for (size_t w = 0; w < half; w++)
        node_left(child + w * WORD, llr + w * WORD, second + w * WORD, WORD);
    decode_words(space, 2 * node, half);
    if (plan->node_kind[2 * node + 1] == POLAR_NODE_RATE_1) {
        for (size_t w = 0; w < half; w++) {
            vec right[WORD];
            node_right(right, llr + w * WORD, second + w * WORD, bits[w], WORD);
            bits[half + w] = node_hard_bits(right, WORD);
        }
    } else {
        for (size_t w = 0; w < half; w++)
            node_right(child + w * WORD, llr + w * WORD, second + w * WORD, bits[w], WORD);
        decode_words(space, 2 * node + 1, half);
    }
    for (size_t w = 0; w < half; w++)
        bits[w] = vec_xor(bits[w], bits[half + w]);
}

void TIERED(decode_sc)(polar_workspace *space)
{
    decode_words(space, 1, space->plan->words);
}
