#include "decoder/tuned/kernel/kernel.h"

static const polar_runner *const runners[] = {
    &TIERED(sc_runner),          &TIERED(narrow_list_runner),
#if SHUFFLES_OCTETS
    &TIERED(short_list_runner),
#endif
#if WIDEST_PART == 16
    &TIERED(medium_list_runner),
#endif
    &TIERED(list_runner),        &TIERED(long_list_runner),
};

const polar_tier TIERED(tier) = {TIERED(load), TIERED(levels), runners};
