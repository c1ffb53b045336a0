/* Successive cancellation on as many frames side by side as pays. */
#include "decoder/tuned/kernel/kernel.h"

#define LANES SC_LANES
#include "decoder/tuned/kernel/lanes_sc.h"

void TIERED(sc_wide)(polar_workspace *space, size_t first, size_t count)
{
    lanes_sc(space, first, count);
}
