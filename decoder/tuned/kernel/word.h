/* List decoding within one word. Its nodes are unrolled, so that their LLRs stay in registers. */
#ifndef DECODER_TUNED_KERNEL_WORD_H
#define DECODER_TUNED_KERNEL_WORD_H

#include "decoder/tuned/kernel/special.h"

typedef struct word_roles {
    unsigned unfrozen;
    unsigned ordinary; /* unfrozen and not special */
    unsigned frozen_run_end;
} word_roles;

INLINE outcome frozen(list_run *self, const vec *llr, word_roles roles, int first, int size)
{
    paths_charge_zeros(&self->paths, llr, size);
    if (roles.frozen_run_end & node_positions(first + size - 1, 1))
        paths_rebase(&self->paths);
    return unmoved(vec_all(0));
}

INLINE void right_after(vec *child, const vec *a, const vec *b, outcome left, int count)
{
    if (!left.moved) {
        node_right(child, a, b, left.bits, count);
        return;
    }
    const route from = vec_route(left.origin);
    UNROLLED
    for (int i = 0; i < count; i++)
        child[i] = node_g(vec_permute(a[i], from), vec_permute(b[i], from), left.bits, i);
}

INLINE outcome join(outcome left, outcome right, int half)
{
    if (right.moved) {
        const route from = vec_route(right.origin);
        left.bits = vec_permute(left.bits, from);
        left.origin = left.moved ? vec_permute(left.origin, from) : right.origin;
        left.moved = true;
    }
    left.bits = node_join_bits(left.bits, right.bits, half);
    return left;
}

/* `contested` holds the lanes already known to be so, if the parent is all ordinary: the weakest
 * LLR of a left child is that of its parent. */
INLINE outcome list_1(list_run *self, const vec *llr, word_roles roles, int first,
                      uint32_t contested)
{
    if (roles.ordinary & node_positions(first, 1)) {
        if (!contested && !(contested = paths_contested(&self->paths, llr, 1)))
            return unmoved(node_hard_bits(llr, 1));
        return chosen(*llr, paths_select(&self->paths, *llr, contested));
    }
    if (!(roles.unfrozen & node_positions(first, 1)))
        return frozen(self, llr, roles, first, 1);
    outcome result;
    decide_special(self, *llr, first, &result);
    return (outcome){result.bits, result.origin, result.moved};
}

#define DEFINE_NODE(size, half)                                                             \
    INLINE outcome list_##size(list_run *self, const vec *llr, word_roles roles, int first, \
                               uint32_t contested)                                          \
    {                                                                                       \
        if (!(roles.unfrozen & node_positions(first, size)))                                \
            return frozen(self, llr, roles, first, size);                                   \
        if (!contested && !(~roles.ordinary & node_positions(first, size))) {               \
            contested = paths_contested(&self->paths, llr, size);                           \
            if (!contested)                                                                 \
                return unmoved(node_hard_bits(llr, size));                                  \
        }                                                                                   \
        vec child[half];                                                                    \
        node_left(child, llr, llr + (half), half);                                          \
        const outcome left = list_##half(self, child, roles, first, contested);             \
        right_after(child, llr, llr + (half), left, half);                                  \
        return join(left, list_##half(self, child, roles, first + (half), 0), half);        \
    }

DEFINE_NODE(2, 1)
DEFINE_NODE(4, 2)
DEFINE_NODE(8, 4)
DEFINE_NODE(16, 8)

#endif
