/* Successive cancellation on frames side by side, in the tier's narrow vector. */
#include "decoder/tuned/kernel/kernel.h"

#define LANES NARROW_LANES
#include "decoder/tuned/kernel/lanes_sc.h"

void TIERED(sc_narrow)(polar_workspace *space, size_t first, size_t count)
{
    lanes_sc(space, first, count);
}
