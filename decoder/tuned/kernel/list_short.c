/* The runner for lists of up to 8. Their paths stay within an octet, which one shuffle permutes. */
#include "decoder/tuned/kernel/kernel.h"

#if SHUFFLES_OCTETS
#define REACH POLAR_OCTET
#include "decoder/tuned/kernel/list.h"

static bool serves(const polar_run *run)
{
    return run->list <= REACH;
}

const polar_runner TIERED(short_list_runner) = {serves,   list_run_whole, NULL,
                                                list_fit, list_payload,   .reads_out = false};
#endif
