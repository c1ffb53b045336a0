/* The paths of a list run: their metrics, and which of them survive an unfrozen position. */
#ifndef DECODER_TUNED_KERNEL_PATHS_H
#define DECODER_TUNED_KERNEL_PATHS_H

#include "decoder/tuned/kernel/group.h"
#include "decoder/tuned/kernel/node.h"

#define LANE_BITS 5

typedef struct path_set {
    vec metric;
    /* With an |LLR| of at least this, the unlikely bit cannot beat the group's worst path. It is
     * never 0, so that an erasure is decided in the same way whatever the other groups hold. */
    vec slack;
    vec parity; /* bit k: the sum so far for the k-th parity position */
    int list;
    uint32_t last_lanes;
    bool recorded;
    polar_offsets offsets; /* kept only if recorded */
} path_set;

/* What a subtree decided. Lanes are never copied: its parent reads its own values through
 * `origin`, the lane that each path had when the subtree began. */
typedef struct outcome {
    vec bits;
    vec origin; /* modulo 32; meaningful only if `moved` */
    bool moved;
} outcome;

INLINE outcome unmoved(vec bits)
{
    return (outcome){.bits = bits, .origin = bits};
}

INLINE void paths_set_metric(path_set *self, vec metric)
{
    self->metric = metric;
    self->slack = vec_max(vec_subs(group_max(metric, self->list), metric), vec_all(1));
}

/* Charges the paths for LLRs that speak against bits known to be zero. In min-sum, a frozen
 * subtree costs the same at its root as at its leaves. */
INLINE void paths_charge_zeros(path_set *self, const vec *llr, int count)
{
    vec against = vec_min(llr[0], vec_all(0));
    UNROLLED
    for (int i = 1; i < count; i++)
        against = vec_adds(against, vec_min(llr[i], vec_all(0)));
    self->metric = vec_subs(self->metric, against);
}

/* Brings the metrics back into the range of a sort key. Must follow any charge. */
OUT_OF_LINE void paths_rebase(path_set *self)
{
    const vec best = group_min(self->metric, self->list);
    const vec worst = group_max(self->metric, self->list);
    const vec limit = vec_adds(best, vec_all(POLAR_WORST_METRIC - POLAR_BEST_METRIC));
    const vec metric = vec_min(self->metric, limit);
    self->slack = vec_max(vec_subs(vec_min(worst, limit), metric), vec_all(1));
    self->metric = vec_adds(vec_subs(metric, best), vec_all(POLAR_BEST_METRIC));
    if (self->recorded) {
        int16_t taken[POLAR_LANES];
        memcpy(taken, &best, sizeof taken);
        for (int lane = 0; lane < POLAR_LANES; lane++)
            self->offsets.lane[lane] += taken[lane] - POLAR_BEST_METRIC;
    }
}

INLINE uint32_t paths_contested(const path_set *self, const vec *llr, int count)
{
    vec weakest = vec_magnitude(llr[0]);
    UNROLLED
    for (int i = 1; i < count; i++)
        weakest = vec_min(weakest, vec_magnitude(llr[i]));
    return vec_less(weakest, self->slack);
}

INLINE vec paths_penalised(const path_set *self, vec llr)
{
    return vec_min(vec_adds(self->metric, vec_magnitude(llr)), vec_all(POLAR_WORST_METRIC));
}

/* Each lane holds a path with its likely bit and a challenger with the other, as sort keys. With
 * the first ascending and the second descending, the better of each pair are the best L. */
typedef struct duel {
    vec holder;
    vec challenger;
    uint32_t upsets; /* lanes in which the challenger is strictly better */
} duel;

INLINE vec key_metric(vec key)
{
    return vec_shift_right_signed(key, LANE_BITS);
}

INLINE duel paths_duel(const path_set *self, vec llr, uint32_t contested)
{
    const vec lanes = vec_lane_numbers();
    const vec penalised = paths_penalised(self, llr);
    const vec unsorted = vec_or(vec_shift_left(self->metric, LANE_BITS), lanes);
    duel result = {unsorted, vec_or(vec_shift_left(penalised, LANE_BITS), lanes), 0};
    group_sort(&result.holder, &result.challenger, self->list);
    result.upsets = vec_less(vec_or(result.challenger, vec_all(POLAR_LANES - 1)), result.holder);
    /* Ties go by lane, so a group must not be reordered just because another one is. */
    if (self->list < POLAR_LANES)
        result.holder =
            vec_blend(group_any(contested, self->last_lanes, self->list), result.holder, unsorted);
    return result;
}

/* The lanes that go on, modulo 32, with the top bit set where they take the unlikely bit. */
INLINE vec duel_choice(duel result, uint32_t challengers)
{
    return vec_blend(challengers, vec_or(result.challenger, vec_all(TOP_BIT)),
                     vec_mask(result.holder, INT16_MAX));
}

INLINE outcome chosen(vec llr, vec choice)
{
    vec bits = vec_mask(vec_xor(vec_permute(llr, vec_route(choice)), choice), TOP_BIT);
    return (outcome){bits, choice, true};
}

OUT_OF_LINE vec paths_select(path_set *self, vec llr, uint32_t contested)
{
    const duel result = paths_duel(self, llr, contested);
    paths_set_metric(self, key_metric(vec_blend(result.upsets, result.challenger, result.holder)));
    return duel_choice(result, result.upsets);
}

#endif
