/* Successive cancellation on fewer frames side by side, where a tier has a narrower vector. */
#include "decoder/tuned/kernel/kernel.h"

#if NARROW_LANES < SC_LANES
#define LANES NARROW_LANES
#include "decoder/tuned/kernel/lanes_sc.h"
#endif

void TIERED(sc_narrow)(polar_workspace *space, size_t first, size_t count)
{
#if NARROW_LANES < SC_LANES
    lanes_sc(space, first, count);
#else
    TIERED(sc_wide)(space, first, count);
#endif
}
