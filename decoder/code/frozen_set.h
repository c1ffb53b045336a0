/* Choosing the frozen positions of a plain code. */
#ifndef DECODER_CODE_FROZEN_SET_H
#define DECODER_CODE_FROZEN_SET_H

#include "decoder/code/code.h"
#include "decoder/code/spec.h"

/* Gives `unfrozen` positions the role of data, by the SPEC's construction or file. */
bool polar_frozen_set_choose(polar_segment *segment, const polar_spec *spec, uint32_t unfrozen,
                             const uint8_t *fate /* [n] polar_fate */);

/* Folds the SPEC's frozen-values=, if any, into segment->sent_inverted. */
bool polar_frozen_values_apply(polar_segment *segment, const polar_spec *spec);

#endif
