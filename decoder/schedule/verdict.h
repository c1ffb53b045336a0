/* From the judge's rulings to a frame's payload and result. */
#ifndef DECODER_SCHEDULE_VERDICT_H
#define DECODER_SCHEDULE_VERDICT_H

#include "decoder/schedule/batch.h"

/* Judges an attempt of the latest run, as polar_judge_attempt() does. If that settles the segment,
 * finishes it and returns true. */
bool polar_verdict_accept(polar_batch *batch, unsigned attempt, uint32_t further_cs);

/* A short cut for what most frames are. The latest run has list 1, and the batch is `ordinary`.
 * Counts and finishes the attempts that polar_verdict_accept() would plainly accept, and those that
 * fail with no `further_cs` to come. Returns a mask of the others, which it leaves untouched. */
uint32_t polar_verdict_accept_clean(polar_batch *batch, uint32_t further_cs);

/* Finishes the segment with the nearest pass so far, or else this attempt's best path. */
void polar_verdict_give_up(polar_batch *batch, unsigned attempt);

/* Finishes a segment in which nothing was received. */
void polar_verdict_silent(polar_batch *batch, size_t slot);

/* Adds the decided segment, whose soft output is written, to the frame's status. */
void polar_verdict_close(polar_batch *batch, size_t slot);

#endif
