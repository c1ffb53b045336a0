#include "decoder/schedule/critical_set.h"

#include <math.h>

static const double DROPPED_WEIGHT = 1.2; /* the paper's alpha */

/* Both are flat optima, from lists of 4 to 32 and rates of 1/4 and 1/2. */
static const double SOFTNESS = 0.45; /* how far D_i is believed as a log-likelihood ratio */
static const double HINDSIGHT = 0.4;

static void offer(polar_critical_set *set, polar_candidate candidate, uint32_t position)
{
    if (set->count < set->capacity)
        set->count++;
    else if (candidate.cost >= set->candidates[set->count - 1].cost)
        return;
    size_t index = set->count - 1;
    for (; index > 0 && candidate.cost < set->candidates[index - 1].cost; index--)
        set->candidates[index] = set->candidates[index - 1];
    candidate.flips.position[candidate.flips.count++] = (uint16_t)position;
    set->candidates[index] = candidate;
}

void polar_critical_set_offer_single(polar_critical_set *set, const polar_cut *cuts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        offer(set, (polar_candidate){.cost = cuts[i].kept - DROPPED_WEIGHT * cuts[i].dropped},
              cuts[i].position);
}

/* The prior is that of dynamic SCL-Flip: -ln of the chance that the right path survived every cut
 * since the last flip, and fell at this one. It ignores what the frozen bits have said since. So a
 * flipped attempt that by now fits better than the unflipped one gets a discount, and one that fits
 * worse a surcharge. */
void polar_critical_set_offer_extensions(polar_critical_set *set, polar_candidate parent,
                                         const polar_cut *cuts, size_t count)
{
    double survived = parent.prior;
    for (const polar_cut *cut = cuts; cut < cuts + count; cut++) {
        if (!parent.flips.count)
            set->unflipped[cut->position] = cut->kept;
        const double margin = fmax(cut->kept - cut->dropped, 0);
        survived += logf(1 + expf((float)(-SOFTNESS * margin))) / SOFTNESS;
        polar_candidate child = {.prior = survived + margin, .flips = parent.flips};
        child.cost = fmax(child.prior + HINDSIGHT * (set->unflipped[cut->position] - cut->kept),
                          parent.cost);
        offer(set, child, cut->position);
    }
}
