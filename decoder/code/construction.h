/* Ranking a code's positions by reliability. */
#ifndef DECODER_CODE_CONSTRUCTION_H
#define DECODER_CODE_CONSTRUCTION_H

#include "decoder/code/spec.h"

/* What becomes of a bit of the mother codeword. */
typedef enum polar_fate {
    POLAR_FATE_SENT,
    POLAR_FATE_PUNCTURED, /* not sent, and unknown to the receiver */
    POLAR_FATE_SHORTENED, /* not sent, and always zero */
} polar_fate;

/* Ranks by the SPEC's construction=, best first. `rate` is payload bits per bit sent. */
bool polar_construct(const polar_spec *spec, uint32_t n, double rate, const uint8_t *fate /* [n] */,
                     uint32_t *ranking /* [n] */);

#endif
