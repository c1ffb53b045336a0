/* The runner for lists of 16, where that is one register and so half the shuffles of two. */
#include "decoder/tuned/kernel/kernel.h"

#if WIDEST_PART == 16
#define REACH 16
#include "decoder/tuned/kernel/list.h"

static bool serves(const polar_run *run)
{
    return run->list <= REACH;
}

const polar_runner TIERED(medium_list_runner) = {serves,   list_run_whole, NULL,
                                                 list_fit, list_payload,   .reads_out = false};
#endif
