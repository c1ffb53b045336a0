#include "daemon/work/queue.h"

#include "daemon/base/clock.h"

#include <string.h>

enum {
    LOOK_AHEAD = 32,    /* jobs with other recipes that a batch may pass over */
    PREFETCH_AHEAD = 6, /* jobs */
};

/* Looking for overdue jobs walks the whole queue, so the longer that is, the rarer. */
static const uint64_t EXPIRY_PAUSE = MILLISECOND;
static const uint64_t EXPIRY_PAUSE_PER_JOB = MICROSECOND;

void queue_init(struct work_queue *queue)
{
    *queue = (struct work_queue){.earliest_deadline = NEVER};
    TAILQ_INIT(&queue->flows);
}

static void prepare_to_link(struct work_queue *queue, const struct job *job)
{
    if (TAILQ_EMPTY(&job->flow->queue))
        TAILQ_INSERT_TAIL(&queue->flows, job->flow, link);
    queue->earliest_deadline = MIN(queue->earliest_deadline, job->deadline);
}

static void unlink_job(struct work_queue *queue, struct job *job)
{
    TAILQ_REMOVE(&job->flow->queue, job, link);
    if (TAILQ_EMPTY(&job->flow->queue))
        TAILQ_REMOVE(&queue->flows, job->flow, link);
}

void queue_push(struct work_queue *queue, struct job *job)
{
    prepare_to_link(queue, job);
    TAILQ_INSERT_TAIL(&job->flow->queue, job, link);
    queue->frames += job->waiting;
    struct job *behind = job;
    for (int i = 0; behind && i < PREFETCH_AHEAD; i++)
        behind = TAILQ_PREV(behind, job_list, link);
    if (behind)
        behind->ahead = job;
}

/* Takes the job's first run of waiting frames, or `most` of it. */
static uint32_t take_run(struct job *job, struct batch *batch, uint64_t most)
{
    uint8_t *first = rawmemchr(job->taken, 0);
    uint32_t count = 1;
    while (count < most && count < job->waiting && !first[count])
        count++;
    memset(first, true, count);
    job->waiting -= count;
    batch_add(batch, job, (uint32_t)(first - job->taken), count);
    return count;
}

void queue_take(struct work_queue *queue, struct flow *flow, struct batch *batch,
                struct batch_room *room, uint64_t now)
{
    uint64_t cs = flow_expected_cs(flow);
    uint64_t most = MIN(room->frames, MAX(room->cs / cs, batch->frame_count == 0));
    uint64_t taken = 0;
    struct job *next = TAILQ_FIRST(&flow->queue);
    for (unsigned passed = 0; next && taken < most && passed < LOOK_AHEAD;) {
        struct job *job = next;
        next = TAILQ_NEXT(job, link);
        job_prefetch(job->ahead, JOB_HEAD_SIZE);
        if (!batch_accepts(batch, job)) {
            passed++;
            continue;
        }
        if (!job->started)
            job->started = now;
        while (job->waiting > 0 && taken < most)
            taken += take_run(job, batch, most - taken);
        if (job->waiting == 0)
            unlink_job(queue, job);
    }
    queue->frames -= taken;
    room->frames -= taken;
    room->cs -= MIN(room->cs, taken * cs);
}

void queue_put_back(struct work_queue *queue, const struct batch_part *part)
{
    struct job *job = part->job;
    if (job->waiting == 0) {
        prepare_to_link(queue, job);
        TAILQ_INSERT_HEAD(&job->flow->queue, job, link);
    }
    memset(job->taken + part->first, false, part->count);
    job->waiting += part->count;
    queue->frames += part->count;
}

static void cancel(struct work_queue *queue, struct job *job, uint64_t now,
                   struct letter_list *finished)
{
    queue->frames -= job->waiting;
    unlink_job(queue, job);
    job_cancel_waiting(job);
    if (job->unfinished > 0)
        return;
    job->finished = now;
    if (!job->started)
        job->started = now;
    STAILQ_INSERT_TAIL(finished, &job->letter, link);
}

void queue_expire(struct work_queue *queue, uint64_t now, struct letter_list *finished)
{
    if (now < queue->earliest_deadline || now < queue->no_expiry_before)
        return;
    uint64_t earliest = NEVER;
    uint64_t pause = EXPIRY_PAUSE;
    for (struct flow *next_flow = TAILQ_FIRST(&queue->flows); next_flow;) {
        struct job *next = TAILQ_FIRST(&next_flow->queue);
        next_flow = TAILQ_NEXT(next_flow, link);
        while (next) {
            struct job *job = next;
            next = TAILQ_NEXT(job, link);
            pause += EXPIRY_PAUSE_PER_JOB;
            if (job->deadline <= now)
                cancel(queue, job, now, finished);
            else
                earliest = MIN(earliest, job->deadline);
        }
    }
    queue->earliest_deadline = earliest;
    queue->no_expiry_before = now + pause;
}

void queue_drop_flow(struct work_queue *queue, struct flow *flow, struct letter_list *finished)
{
    for (struct job *job; (job = TAILQ_FIRST(&flow->queue));) {
        job->refusal = PROTO_REASON(DRAINING);
        cancel(queue, job, job->received, finished);
    }
}
