/* The runner for so few short lists that they fit one register. */
#include "decoder/tuned/kernel/kernel.h"

#define LANES NARROW_LANES
#define REACH POLAR_OCTET
#include "decoder/tuned/kernel/list.h"

/* Flips resume from checkpoints that are kept for all POLAR_LANES. */
static bool serves(const polar_run *run)
{
    return run->list <= REACH && run->count * run->list <= LANES && !run->recorded && !run->flips;
}

const polar_runner TIERED(narrow_list_runner) = {serves,   list_run_whole, NULL,
                                                 list_fit, list_payload,   .reads_out = false};
