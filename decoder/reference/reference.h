/* The plain engine, against which the tuned ones are tested and timed. */
#ifndef DECODER_REFERENCE_REFERENCE_H
#define DECODER_REFERENCE_REFERENCE_H

#include "decoder/engine.h"

/* Uses min-sum unless `exact_f`. Returns NULL when out of memory. */
polar_engine *polar_reference_create(bool exact_f);

#endif
