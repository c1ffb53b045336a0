/* The runner for a list of 1. Frames go side by side, in the narrowest vector that holds them,
 * while enough are left to pay for its lanes. The rest go one at a time. */
#include "decoder/tuned/kernel/kernel.h"

#include <sys/param.h>

/* The lanes cost about as much as this many frames on their own. */
static size_t break_even(const polar_plan *plan)
{
    return plan->length <= 1024 ? 3 : 5;
}

static bool serves(const polar_run *run)
{
    return run->list == 1 && !run->flips && !run->recorded;
}

static bool run(polar_workspace *space)
{
    const size_t count = space->run->count;
    size_t done = 0;
#if SC_LANES > NARROW_LANES
    for (; done + NARROW_LANES < count; done += SC_LANES)
        TIERED(sc_wide)(space, done, MIN(count - done, SC_LANES));
#endif
    for (; done + break_even(space->plan) < count; done += NARROW_LANES)
        TIERED(sc_narrow)(space, done, MIN(count - done, NARROW_LANES));
    for (; done < count; done++)
        TIERED(sc_one_frame)(space, done);
    return true;
}

static polar_fit fit(polar_workspace *space, unsigned lane)
{
    return space->fits[lane];
}

static const void *payload(polar_workspace *space, unsigned lane)
{
    return space->payloads + lane * space->payload_stride;
}

const polar_runner TIERED(sc_runner) = {serves, run, NULL, fit, payload, .reads_out = true};
