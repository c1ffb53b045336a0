#include "decoder/schedule/critical_set.h"

#include <math.h>

static const double DROPPED_WEIGHT = 1.2; /* the paper's alpha */
static const double SOFTNESS = 0.4;       /* how far D_i is believed as a log-likelihood ratio */

static bool has_room_at(const polar_critical_set *set, double cost)
{
    return set->count < set->capacity || cost < set->candidates[set->count - 1].cost;
}

static void offer(polar_critical_set *set, polar_flip_set flips, uint32_t position, double cost)
{
    if (!has_room_at(set, cost))
        return;
    set->count += set->count < set->capacity;
    size_t index = set->count - 1;
    for (; index > 0 && cost < set->candidates[index - 1].cost; index--)
        set->candidates[index] = set->candidates[index - 1];
    flips.position[flips.count++] = (uint16_t)position;
    set->candidates[index] = (polar_candidate){.cost = cost, .flips = flips};
}

void polar_critical_set_offer_single(polar_critical_set *set, const polar_cut *cuts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        offer(set, (polar_flip_set){0}, cuts[i].position,
              cuts[i].kept - DROPPED_WEIGHT * cuts[i].dropped);
}

void polar_critical_set_offer_extensions(polar_critical_set *set, polar_candidate parent,
                                         const polar_cut *cuts, size_t count)
{
    double all_right_so_far = parent.cost;
    for (size_t i = 0; i < count && has_room_at(set, all_right_so_far); i++) {
        double margin = fmax(cuts[i].kept - cuts[i].dropped, 0);
        all_right_so_far += log1p(exp(-SOFTNESS * margin)) / SOFTNESS;
        offer(set, parent.flips, cuts[i].position, all_right_so_far + margin);
    }
}
