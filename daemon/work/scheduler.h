/* Shares the workers between flows by the time that each has had.
 *
 * Workers decode in short slices, and between slices turn to whichever flow has had least. A batch
 * that is interrupted keeps its decoder, so each worker has a few. When all are taken, the newest
 * batch is thrown away and its frames wait again; the older ones always run to their end. */
#ifndef DAEMON_WORK_SCHEDULER_H
#define DAEMON_WORK_SCHEDULER_H

#include "daemon/work/queue.h"

enum {
    RACK_SIZE = 3
};

/* One worker's batches: first those under way, oldest first, then the free ones. */
struct rack {
    struct batch *batches[RACK_SIZE];
    size_t in_use;
    size_t current;
};

struct scheduler {
    pthread_mutex_t lock;
    pthread_cond_t wake;
    struct work_queue queue;
    uint64_t virtual_clock; /* how much a flow that is always busy has been served */
    size_t idle_workers;
    bool stopping;
    _Atomic uint64_t unattended_since; /* since when frames wait unseen by any worker, or 0 */
    _Atomic uint64_t batches;
};

void scheduler_init(struct scheduler *scheduler);
void scheduler_release(struct scheduler *scheduler);

/* Empties the list. Each job's letter is posted when the job is finished. */
void scheduler_submit(struct scheduler *scheduler, struct job_list *jobs, uint64_t now);

/* Has all of the flow's jobs, present and future, finish soon with a refusal. */
void scheduler_abandon(struct scheduler *scheduler, struct flow *flow);

/* Books the run of the batch that it returned last time, and returns the one to run next, or NULL
 * if there is no work. */
struct batch *scheduler_next(struct scheduler *scheduler, struct rack *rack, uint64_t now);

typedef enum scheduler_wakeup {
    SCHEDULER_WORK,
    SCHEDULER_TIMEOUT,
    SCHEDULER_STOP,
} scheduler_wakeup;

/* `until` may be NEVER. */
scheduler_wakeup scheduler_wait(struct scheduler *scheduler, uint64_t until);
void scheduler_stop(struct scheduler *scheduler);

#endif
