/* What an attempt of the latest run means for its frame. */
#ifndef DECODER_SCHEDULE_VERDICT_H
#define DECODER_SCHEDULE_VERDICT_H

#include "decoder/schedule/batch.h"

/* The lane of the attempt's best path that passes the CRC, or -1. */
int polar_verdict_passing_lane(const polar_batch *batch, unsigned attempt);

/* Finishes the segment and returns true if a path passes the CRC with enough evidence. */
bool polar_verdict_accept(polar_batch *batch, unsigned attempt);

/* Finishes the segment with the best implausible pass so far, or else this attempt's best path. */
void polar_verdict_give_up(polar_batch *batch, unsigned attempt);

/* Finishes a segment in which nothing was received. */
void polar_verdict_silent(polar_batch *batch, size_t slot);

/* Nats per typical magnitude, judged by how well the attempt's best path fits. */
double polar_verdict_scale(polar_batch *batch, unsigned attempt);

#endif
