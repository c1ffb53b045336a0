/* Steps 2 and 3 of AD-SCLF: find the critical set of a failed frame, and try its flips in order. */
#ifndef DECODER_SCHEDULE_FLIP_SEARCH_H
#define DECODER_SCHEDULE_FLIP_SEARCH_H

#include "decoder/schedule/batch.h"

/* Each makes one run, and leaves batch->search.active set if the frame needs another. */
void polar_flip_search_begin(polar_batch *batch, uint16_t slot);
void polar_flip_search_continue(polar_batch *batch);

#endif
