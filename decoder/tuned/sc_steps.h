/* Successive cancellation of one segment, as a list of steps. The tree is walked once, here, so
 * that the kernels need no recursion and all visit the same nodes.
 *
 * Four words, of which the second is frozen and the last all data, take these steps:
 *
 *     FILL_TWO     LEFT    words 0-1, and so word 0
 *     MIXED_WORD           word 0
 *     FROZEN       RIGHT   word 1
 *     JOIN         RIGHT   word 1
 *     FILL_TWO     RIGHT   words 2-3, and so word 2
 *     MIXED_WORD           word 2
 *     DATA         RIGHT   word 3
 *     JOIN         RIGHT   word 3
 *     JOIN         RIGHT   words 2-3 */
#ifndef DECODER_TUNED_SC_STEPS_H
#define DECODER_TUNED_SC_STEPS_H

#include "decoder/tuned/plan.h"

typedef enum polar_sc_action {
    POLAR_SC_FILL,       /* puts the node's LLRs in the tree */
    POLAR_SC_FILL_TWO,   /* and those of its left child, while they are in registers */
    POLAR_SC_FROZEN,     /* decides a node that is all frozen, from its parent's LLRs */
    POLAR_SC_DATA,       /* the same for one that is all data */
    POLAR_SC_JOIN,       /* adds a right child's bits to its sibling's */
    POLAR_SC_MIXED_WORD, /* decides a word whose LLRs are in the tree; its rule is 0 */
} polar_sc_action;

/* How a node's LLRs follow from its parent's: by f, by g, or by g after a frozen left sibling. */
typedef enum polar_child_rule {
    POLAR_LEFT,
    POLAR_RIGHT,
    POLAR_RIGHT_OF_ZEROS,
} polar_child_rule;

#define POLAR_SC_OPCODE(action, rule) (3 * (action) + (rule))

/* All are counted in words. */
typedef struct polar_sc_step {
    uint16_t opcode;
    uint16_t first; /* of the node, in the codeword */
    uint16_t words;
    uint16_t parent_place; /* in the tree of LLRs */
    uint16_t place;        /* the root's is plan->words */
} polar_sc_step;

/* Returns the number of steps, and stores them unless `steps` is NULL. The plan must already know
 * its nodes and its frozen words. */
size_t polar_sc_steps(const polar_plan *plan, polar_sc_step *steps);

#endif
