/* What successive cancellation carries along, however its lanes are used.
 *
 * It keeps no metric. Where rivals are asked for, it keeps how far the best dropped candidate lies
 * behind the path: a data bit drops one that is |LLR| behind, and at a frozen bit the path pays
 * what it finds while the rival pays frozen_cost. */
#ifndef DECODER_TUNED_KERNEL_SC_PATH_H
#define DECODER_TUNED_KERNEL_SC_PATH_H

#include "decoder/tuned/kernel/cells.h"
#include "decoder/tuned/sc_steps.h"

typedef struct sc_path {
    vec rival;
    int frozen_cost;
    unsigned tests; /* of the current word */
    cell_register cells;
    const polar_plan *plan;
    const vec *channel; /* only along one frame; with one frame to a lane it is in the tree */
    vec *tree;
    vec *bits; /* partial sums; in the end, the codeword */
} sc_path;

/* g adds or subtracts its first LLR. With this one value fewer, negating it cannot overflow. */
INLINE vec sc_negatable(vec a)
{
    return vec_max(a, vec_all(-INT16_MAX));
}

INLINE sc_path sc_path_begin(const polar_workspace *space, vec *bits)
{
    return (sc_path){.rival = vec_all(INT16_MAX),
                     .frozen_cost = space->frozen_cost,
                     .cells = cells_begin(space),
                     .plan = space->plan,
                     .channel = vec_array(space->channel),
                     .tree = vec_array(space->tree),
                     .bits = bits};
}

INLINE void sc_pass_frozen(sc_path *path, vec against, int first, int size)
{
    const vec cost = vec_all(node_tests(path->tests, first, size) * path->frozen_cost);
    path->rival = vec_adds(vec_adds(path->rival, cost), against);
}

INLINE void sc_pass_data(sc_path *path, vec weakest)
{
    path->rival = vec_min(path->rival, weakest);
}

/* A node in a word that has parity positions, bit by bit and with one frame to a lane. */
static vec sc_with_parity(sc_path *path, const vec *llr, uint32_t position, int size)
{
    const polar_word_roles roles = path->plan->roles[position / WORD];
    const int first = (int)(position % WORD);
    const unsigned positions = node_positions(first, size);
    path->tests = roles.tests;
    if (!((roles.data | roles.parity) & positions)) {
        sc_pass_frozen(path, node_against_zeros(llr, size), first, size);
        return vec_all(0);
    }
    if (size == 1 && (roles.data & positions)) {
        sc_pass_data(path, node_weakest(llr, 1));
        cells_pass_data(path->cells, position, *llr);
        return node_hard_bits(llr, 1);
    }
    if (size == 1) {
        const vec bit = cells_take(path->cells, position);
        sc_pass_frozen(path, node_against_bit(*llr, bit), first, 1);
        return bit;
    }
    const int half = size / 2;
    vec child[WORD / 2] = {0};
    for (int i = 0; i < half; i++)
        child[i] = node_f(llr[i], llr[half + i]);
    const vec left = sc_with_parity(path, child, position, half);
    for (int i = 0; i < half; i++)
        child[i] = node_g(llr[i], llr[half + i], left, i);
    return node_join_bits(left, sc_with_parity(path, child, position + (uint32_t)half, half), half);
}

/* It works on a copy, so that the caller's path can stay in registers. */
INLINE vec sc_word_with_parity(sc_path *path, const vec *llr, size_t word)
{
    sc_path copy = *path;
    const vec bits = sc_with_parity(&copy, llr, (uint32_t)word * WORD, WORD);
    path->rival = copy.rival;
    return bits;
}

#endif
