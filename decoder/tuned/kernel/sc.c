/* Successive cancellation on 32 frames at once. With no metric to keep, frozen subtrees cost
 * nothing and unfrozen ones are hard decisions. */
#include "decoder/tuned/kernel/node.h"

/* The nodes within a word are unrolled, to keep their LLRs in registers. None is all frozen. */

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

typedef enum child_rule {
    LEFT,
    RIGHT,
    RIGHT_OF_ZEROS,
} child_rule;

/* Word w of the LLRs of a child that has `words` of them. */
INLINE void fill_word(vec *child, const vec *parent, const vec *left_bits, size_t w, size_t words,
                      child_rule rule)
{
    const vec *a = parent + w * WORD;
    const vec *b = parent + (words + w) * WORD;
    if (rule == LEFT)
        node_left(child, a, b, WORD);
    else if (rule == RIGHT)
        node_right(child, a, b, left_bits[w], WORD);
    else
        node_right_of_zeros(child, a, b, WORD);
}

static void decode_children(const polar_workspace *space, size_t node, size_t words);

INLINE void decode_node(const polar_workspace *space, size_t node, size_t words, child_rule rule)
{
    const polar_plan *plan = space->plan;
    const size_t first = node * words - plan->words;
    const vec *parent = node_llrs(space, 2 * words);
    vec *bits = vec_array(space->codeword) + first;
    const vec *left_bits = rule == RIGHT ? bits - words : NULL;
    if (plan->node_kind[node] == POLAR_NODE_RATE_0) {
        memset(bits, 0, words * sizeof *bits);
    } else if (plan->node_kind[node] == POLAR_NODE_RATE_1 || words == 1) {
        for (size_t w = 0; w < words; w++) {
            vec llr[WORD];
            fill_word(llr, parent, left_bits, w, words, rule);
            bits[w] = sc_16(llr, plan->unfrozen[first + w], 0);
        }
    } else {
        vec *llr = node_llrs(space, words);
        for (size_t w = 0; w < words; w++)
            fill_word(llr + w * WORD, parent, left_bits, w, words, rule);
        decode_children(space, node, words);
    }
}

static void decode_children(const polar_workspace *space, size_t node, size_t words)
{
    const size_t half = words / 2;
    vec *bits = vec_array(space->codeword) + (node * words - space->plan->words);
    if (space->plan->node_kind[2 * node] == POLAR_NODE_RATE_0) {
        decode_node(space, 2 * node + 1, half, RIGHT_OF_ZEROS);
        for (size_t w = 0; w < half; w++)
            bits[w] = bits[half + w];
        return;
    }
    decode_node(space, 2 * node, half, LEFT);
    decode_node(space, 2 * node + 1, half, RIGHT);
    for (size_t w = 0; w < half; w++)
        bits[w] = vec_xor(bits[w], bits[half + w]);
}

void TIERED(decode_sc)(polar_workspace *space)
{
    const polar_plan *plan = space->plan;
    if (plan->words == 1)
        *vec_array(space->codeword) = sc_16(node_llrs(space, 1), plan->unfrozen[0], 0);
    else
        decode_children(space, 1, plan->words);
}
