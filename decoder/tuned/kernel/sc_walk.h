/* Takes the steps of sc_steps.h, however the lanes are used. The including file defines the five
 * functions declared first, and these:
 *
 *   VECS_PER_WORD    that a word's LLRs fill
 *   VECS_PER_PLACE   from one place in the tree to the next, at least as many */
#ifndef DECODER_TUNED_KERNEL_SC_WALK_H
#define DECODER_TUNED_KERNEL_SC_WALK_H

#include "decoder/tuned/kernel/sc_path.h"

/* The LLRs of the node that lies at this place in the tree. */
INLINE const vec *tree_llrs(const sc_path *path, size_t place);
/* Vec i of a child's word, from those of its parent's two halves. */
INLINE vec child_llr(vec a, vec b, vec left_bits, int i, polar_child_rule rule);
/* Only called for rivals, with path->tests set. */
INLINE void pass_frozen_word(sc_path *path, const vec *llr);
/* Is given a word's vecs, last first, and returns the hard decisions of those so far. */
INLINE vec add_hard_bits(vec later_bits, vec llr);
INLINE vec decide_mixed_word(sc_path *path, const vec *llr, size_t word);

/* A node, at one of its words. */
typedef struct sc_node {
    size_t first;
    size_t words;
    polar_child_rule rule;
    const vec *parent;
    vec *llr;
    vec *bits;
} sc_node;

/* The step is read afresh, so that each action decodes only what it needs. */
INLINE sc_node node_of(const sc_path *path, const polar_sc_step *step, polar_child_rule rule)
{
    step = afresh(step);
    return (sc_node){step->first,
                     step->words,
                     rule,
                     tree_llrs(path, step->parent_place),
                     path->tree + (size_t)step->place * VECS_PER_PLACE,
                     path->bits + step->first};
}

INLINE sc_node words_later(sc_node node, size_t words)
{
    node.parent = afresh(node.parent + words * VECS_PER_WORD);
    node.llr = afresh(node.llr + words * VECS_PER_WORD);
    node.bits += words;
    return node;
}

INLINE vec left_bits_of(sc_node node)
{
    return node.rule == POLAR_RIGHT ? *(node.bits - node.words) : vec_all(0);
}

/* All that a word's LLRs follow from. */
typedef struct word_source {
    const vec *a;
    const vec *b;
    vec left_bits;
    polar_child_rule rule;
} word_source;

INLINE word_source source_of_word(sc_node node)
{
    return (word_source){node.parent, afresh(node.parent + node.words * VECS_PER_WORD),
                         left_bits_of(node), node.rule};
}

INLINE vec llr_from(word_source from, int i)
{
    return child_llr(from.a[i], from.b[i], from.left_bits, i, from.rule);
}

INLINE void fill_word(word_source from, vec llr[VECS_PER_WORD])
{
    UNROLLED
    for (int i = 0; i < VECS_PER_WORD; i++)
        llr[i] = llr_from(from, i);
}

INLINE void take_fill(sc_path *path, sc_node node)
{
    (void)path;
    const vec *end = node.bits + node.words;
    do {
        fill_word(source_of_word(node), node.llr);
        node = words_later(node, 1);
    } while (node.bits < end);
}

INLINE void take_fill_two(sc_path *path, sc_node lower)
{
    const size_t half = lower.words / 2;
    const vec *end = lower.bits + half;
    vec *left = path->tree + half * VECS_PER_PLACE;
    do {
        const sc_node upper = words_later(lower, half);
        const word_source for_lower = source_of_word(lower);
        const word_source for_upper = source_of_word(upper);
        UNROLLED
        for (int i = 0; i < VECS_PER_WORD; i++) {
            const vec a = llr_from(for_lower, i);
            const vec b = llr_from(for_upper, i);
            lower.llr[i] = a;
            upper.llr[i] = b;
            left[i] = node_f(a, b);
        }
        lower = words_later(lower, 1);
        left = afresh(left + VECS_PER_WORD);
    } while (lower.bits < end);
}

INLINE void take_frozen(sc_path *path, sc_node node)
{
    for (size_t w = 0; path->frozen_cost && w < node.words; w++) {
        vec llr[VECS_PER_WORD];
        fill_word(source_of_word(words_later(node, w)), llr);
        path->tests = path->plan->roles[node.first + w].tests;
        pass_frozen_word(path, llr);
    }
    /* A left child's zeros are never read. */
    for (size_t w = 0; node.rule != POLAR_LEFT && w < node.words; w++)
        node.bits[w] = vec_all(0);
}

INLINE void take_data(sc_path *path, sc_node node)
{
    const vec *end = node.bits + node.words;
    do {
        const word_source from = source_of_word(node);
        vec bits = vec_all(0);
        vec weakest = vec_all(INT16_MAX);
        /* Results are pinned, or gcc would work out all the LLRs first and spill them. */
        UNROLLED
        for (int i = VECS_PER_WORD - 1; i >= 0; i--) {
            const vec llr = llr_from(from, i);
            bits = vec_pin(add_hard_bits(bits, llr));
            weakest = vec_pin(vec_min_magnitude(weakest, llr));
        }
        if (path->frozen_cost)
            sc_pass_data(path, weakest);
        *node.bits = bits;
        node = words_later(node, 1);
    } while (node.bits < end);
}

/* Pinned, or a plain copy would become a call. */
INLINE vec joined(sc_node right, size_t w)
{
    right.bits += w;
    return vec_xor(left_bits_of(right), vec_pin(*right.bits));
}

INLINE void take_join(sc_path *path, sc_node right)
{
    (void)path;
    vec *left = right.bits - right.words;
    if (right.words == 1) {
        *left = joined(right, 0);
        return;
    }
    size_t w = 0;
    do {
        left[w] = joined(right, w);
        left[w + 1] = joined(right, w + 1);
    } while ((w += 2) < right.words);
}

#define ONE_RULE(action, take, rule)           \
    case POLAR_SC_OPCODE(action, rule):        \
        take(path, node_of(path, step, rule)); \
        break
#define EACH_RULE(action, take)          \
    ONE_RULE(action, take, POLAR_LEFT);  \
    ONE_RULE(action, take, POLAR_RIGHT); \
    ONE_RULE(action, take, POLAR_RIGHT_OF_ZEROS)

/* Leaves the codeword in path->bits. */
INLINE void sc_walk(sc_path *path)
{
    const polar_sc_step *step = path->plan->sc_steps;
    for (const polar_sc_step *end = step + path->plan->sc_step_count; step < end; step++) {
        switch (step->opcode) {
            EACH_RULE(POLAR_SC_FILL, take_fill);
            EACH_RULE(POLAR_SC_FILL_TWO, take_fill_two);
            EACH_RULE(POLAR_SC_FROZEN, take_frozen);
            EACH_RULE(POLAR_SC_DATA, take_data);
            EACH_RULE(POLAR_SC_JOIN, take_join);
        case POLAR_SC_OPCODE(POLAR_SC_MIXED_WORD, 0):
            path->bits[step->first] =
                decide_mixed_word(path, tree_llrs(path, step->place), step->first);
            break;
        default:
            __builtin_unreachable();
        }
    }
}

#endif
