/* Tables that the tuned kernels need for one segment, built once with the code. */
#ifndef DECODER_TUNED_PLAN_H
#define DECODER_TUNED_PLAN_H

#include "decoder/code/code.h"

typedef struct polar_plan polar_plan;

/* Returns NULL when out of memory. */
polar_plan *polar_plan_create(const polar_segment *segment);
void polar_plan_destroy(polar_plan *plan);
size_t polar_plan_memory(const polar_plan *plan);

#endif
