/* Successive cancellation on more frames side by side, where a wider vector pays. */
#include "decoder/tuned/kernel/kernel.h"

#if SC_LANES > NARROW_LANES
#define LANES SC_LANES
#include "decoder/tuned/kernel/lanes_sc.h"

void TIERED(sc_wide)(polar_workspace *space, size_t first, size_t count)
{
    lanes_sc(space, first, count);
}
#endif
