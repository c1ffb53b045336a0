/* The schedule of attempts, for all six algorithms and every engine. It is Algorithm 1 of Lv et
 * al., "Adaptive List Decoder with Flip Operations for Polar Codes", run for a batch at a time:
 *
 *   1. Decode with L = 1, 2, 4, ... L_max, and stop at the first CRC pass.    (schedule.c)
 *   2. Rank the positions of the L_max attempt by E_i.                       (critical_set.c)
 *   3. Decode again with a flip at each of the first T_max, until a pass.    (flip_search.c)
 *   4. Otherwise return the best path of the last attempt.                   (verdict.c) */
#ifndef DECODER_SCHEDULE_SCHEDULE_H
#define DECODER_SCHEDULE_SCHEDULE_H

#include "decoder/schedule/batch.h"

/* The batch's fields up to `count` are set, and checked. Returns false when out of memory. */
bool polar_schedule_start(polar_batch *batch);

/* Makes one run. Some frame must be pending. */
void polar_schedule_step(polar_batch *batch);

void polar_schedule_cancel(polar_batch *batch, size_t slot);

#endif
