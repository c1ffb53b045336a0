/* One Eb/N0 of one decoder, on many threads. Frames are counted in the order of their numbers,
 * so the tally depends on the seed alone. */
#ifndef POLARCTL_SIMULATE_POINT_H
#define POLARCTL_SIMULATE_POINT_H

#include "client/polarctl/backend/backend.h"
#include "client/polarctl/simulate/tally.h"

typedef struct point {
    double ebn0;
    uint64_t frame_limit, error_limit; /* it ends at whichever comes first */
    tally sum;
    double seconds;
} point;

typedef void progress_callback(const point *so_far);

/* Runs a thread on each backend, and calls `progress`, if any, a few times a second. */
bool point_run(point *target, const options *given, const chosen_code *code,
               backend *const *backends, size_t threads, progress_callback *progress);

#endif
