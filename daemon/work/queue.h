/* The frames that wait for a decoder, flow by flow. It has no lock of its own. */
#ifndef DAEMON_WORK_QUEUE_H
#define DAEMON_WORK_QUEUE_H

#include "daemon/work/batch.h"

struct work_queue {
    TAILQ_HEAD(, flow) flows; /* those with waiting frames, longest waiting first */
    uint64_t frames;
    uint64_t earliest_deadline;
    uint64_t no_expiry_before;
};

/* What more a batch may take. */
struct batch_room {
    uint64_t frames;
    uint64_t cs;
};

void queue_init(struct work_queue *queue);
void queue_push(struct work_queue *queue, struct job *job);

/* Moves those of the flow's frames that the batch accepts into it, oldest first. */
void queue_take(struct work_queue *queue, struct flow *flow, struct batch *batch,
                struct batch_room *room, uint64_t now);

/* Returns a part's frames to the front of their flow, to be decoded from the beginning. */
void queue_put_back(struct work_queue *queue, const struct batch_part *part);

/* Each cancels waiting frames, and adds the jobs that this finishes to `finished`. */
void queue_expire(struct work_queue *queue, uint64_t now, struct letter_list *finished);
void queue_drop_flow(struct work_queue *queue, struct flow *flow, struct letter_list *finished);

#endif
