/* The runner for a list of 1. Frames go side by side while enough are left to pay for all the
 * lanes, and the rest one at a time. */
#include "decoder/tuned/kernel/kernel.h"

/* The lanes cost about as much as this many frames on their own. */
static size_t break_even(const polar_plan *plan)
{
    return plan->length <= 1024 ? 3 : 8;
}

static bool serves(const polar_run *run)
{
    return run->list == 1 && !run->flips && !run->recorded;
}

static bool run(polar_workspace *space)
{
    const size_t count = space->run->count;
    size_t done = 0;
    for (; done + break_even(space->plan) < count; done += SC_LANES)
        TIERED(sc_side_by_side)(space, done, count - done < SC_LANES ? count - done : SC_LANES);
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
