/* The runner for any list that fits the lanes. */
#include "decoder/tuned/kernel/list.h"

static bool serves(const polar_run *run)
{
    return run->list <= LANES;
}

const polar_runner TIERED(list_runner) = {serves,   list_run_whole, NULL,
                                          list_fit, list_payload,   .reads_out = false};
