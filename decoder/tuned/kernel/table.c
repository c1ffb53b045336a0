#include "decoder/tuned/kernel/kernel.h"

const polar_tier TIERED(tier) = {
    TIERED(find_gain),   TIERED(quantize),  TIERED(fill_channel),     TIERED(decode_sc),
    TIERED(decode_list), TIERED(check_crc), TIERED(extract_payloads), TIERED(measure_fit),
};
