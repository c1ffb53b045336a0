/* A decoder and the frames that it is working on, which may come from many jobs. */
#ifndef DAEMON_WORK_BATCH_H
#define DAEMON_WORK_BATCH_H

#include "daemon/work/flow.h"

/* Fewer than a decoder could take, so that all of a worker's batches fit in 2 MiB for pc512. */
enum {
    BATCH_MAX_FRAMES = 256
};

/* Consecutive frames of one job. */
struct batch_part {
    struct job *job;
    uint32_t first;  /* in the job */
    uint32_t offset; /* in the batch */
    uint32_t count;
    uint32_t pending;
    uint64_t time;          /* its share of the last run */
    uint64_t cs;            /* once nothing is pending, and its results are in the job */
    Polard__Reason refusal; /* likewise */
};

struct batch {
    const char *kernel;
    polar_decoder *decoder; /* made when first needed */
    struct recipe recipe;
    bool started;
    uint64_t time; /* of all runs */
    uint32_t frame_count;
    uint32_t part_count;
    struct batch_part parts[BATCH_MAX_FRAMES];
    polar_frame frames[BATCH_MAX_FRAMES];
    polar_result results[BATCH_MAX_FRAMES];
};

/* Returns NULL without memory. */
struct batch *batch_create(const char *kernel);
void batch_destroy(struct batch *batch);

/* Drops whatever the batch held. */
void batch_begin(struct batch *batch, const struct recipe *recipe);
bool batch_accepts(const struct batch *batch, const struct job *job);
void batch_add(struct batch *batch, struct job *job, uint32_t first, uint32_t count);

/* Cancels what is overdue or abandoned, then decodes for one step or about `duration`, whichever
 * is longer. Needs no lock. Returns the time at which it stopped. */
uint64_t batch_run(struct batch *batch, uint64_t now, uint64_t duration);

/* Between batches: whether a large code has left the decoder large, and freeing it if so. */
bool batch_is_bloated(const struct batch *batch);
void batch_trim(struct batch *batch);

#endif
