#include "daemon/work/scheduler.h"

#include "daemon/base/clock.h"

enum {
    BATCH_CS = 6144,     /* the work that a batch is expected to be, at most */
    SMALLEST_SHARE = 32, /* fewer frames are not worth waking another worker for */
};

/* A batch is interrupted only for a flow that has had this much less, so ordinary ones rarely are.
 * A flow that was idle is at most CREDIT behind: enough to interrupt, and no more. */
static const uint64_t MARGIN = 2 * MILLISECOND;
static const uint64_t CREDIT = 2 * MARGIN;

void scheduler_init(struct scheduler *scheduler)
{
    *scheduler = (struct scheduler){.virtual_clock = CREDIT};
    pthread_mutex_init(&scheduler->lock, NULL);
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    pthread_cond_init(&scheduler->wake, &attributes);
    pthread_condattr_destroy(&attributes);
    queue_init(&scheduler->queue);
}

void scheduler_release(struct scheduler *scheduler)
{
    pthread_cond_destroy(&scheduler->wake);
    pthread_mutex_destroy(&scheduler->lock);
}

/* Wakes one worker if frames wait. That one will wake the next. */
static void unlock_and_wake(struct scheduler *scheduler)
{
    bool wake = scheduler->queue.frames > 0 && scheduler->idle_workers > 0;
    if (scheduler->queue.frames == 0)
        atomic_store_explicit(&scheduler->unattended_since, 0, memory_order_relaxed);
    pthread_mutex_unlock(&scheduler->lock);
    if (wake)
        pthread_cond_signal(&scheduler->wake);
}

void scheduler_submit(struct scheduler *scheduler, struct job_list *jobs, uint64_t now)
{
    pthread_mutex_lock(&scheduler->lock);
    if (scheduler->queue.frames == 0)
        atomic_store_explicit(&scheduler->unattended_since, now, memory_order_relaxed);
    for (struct job *next = TAILQ_FIRST(jobs); next;) {
        struct job *job = next;
        next = TAILQ_NEXT(job, link);
        queue_push(&scheduler->queue, job);
    }
    unlock_and_wake(scheduler);
    TAILQ_INIT(jobs);
}

void scheduler_abandon(struct scheduler *scheduler, struct flow *flow)
{
    struct letter_list finished = STAILQ_HEAD_INITIALIZER(finished);
    pthread_mutex_lock(&scheduler->lock);
    flow->abandoned = true;
    queue_drop_flow(&scheduler->queue, flow, &finished);
    unlock_and_wake(scheduler);
    mailbox_post_all(&finished);
}

/* The lowest rank goes first. */
static uint64_t rank_of(const struct scheduler *scheduler, const struct flow *flow)
{
    return MAX(flow->served, scheduler->virtual_clock - CREDIT);
}

static uint64_t rank_of_batch(const struct scheduler *scheduler, const struct batch *batch)
{
    uint64_t rank = UINT64_MAX;
    for (size_t i = 0; i < batch->part_count; i++) {
        const struct flow *flow = batch->parts[i].job->flow;
        rank = MIN(rank, flow->abandoned ? 0 : rank_of(scheduler, flow));
    }
    return rank;
}

static void finish_part(const struct batch *batch, const struct batch_part *part, uint64_t now,
                        struct letter_list *finished)
{
    struct job *job = part->job;
    flow_note_results(job->flow, part->count, part->cs);
    if (batch->time < MARGIN)
        job->flow->slow = false;
    if (part->refusal)
        job->refusal = part->refusal;
    job->unfinished -= part->count;
    if (job->unfinished == 0) {
        job->finished = now;
        STAILQ_INSERT_TAIL(finished, &job->letter, link);
    }
}

static void book_run(struct scheduler *scheduler, struct rack *rack, uint64_t now,
                     struct letter_list *finished)
{
    struct batch *batch = rack->batches[rack->current];
    uint32_t kept = 0;
    for (const struct batch_part *part = batch->parts; part < batch->parts + batch->part_count;
         part++) {
        part->job->flow->served = rank_of(scheduler, part->job->flow) + part->time;
        if (part->pending > 0)
            batch->parts[kept++] = *part;
        else
            finish_part(batch, part, now, finished);
    }
    batch->part_count = kept;
    if (kept > 0)
        return;
    for (size_t i = rack->current; i + 1 < rack->in_use; i++)
        rack->batches[i] = rack->batches[i + 1];
    rack->batches[--rack->in_use] = batch;
}

/* The last decoder is not for flows that would only lose it again. */
static bool may_start(const struct rack *rack, const struct flow *flow)
{
    return !flow->slow || rack->in_use < RACK_SIZE - 1;
}

static struct flow *neediest_flow(const struct scheduler *scheduler, const struct rack *rack)
{
    struct flow *best = NULL;
    for (struct flow *each = TAILQ_FIRST(&scheduler->queue.flows); each;
         each = TAILQ_NEXT(each, link)) {
        if (may_start(rack, each) && (!best || rank_of(scheduler, each) < rank_of(scheduler, best)))
            best = each;
    }
    return best;
}

static void evict_newest(struct scheduler *scheduler, struct rack *rack)
{
    const struct batch *batch = rack->batches[--rack->in_use];
    for (size_t i = batch->part_count; i-- > 0;) {
        batch->parts[i].job->flow->slow = true;
        queue_put_back(&scheduler->queue, &batch->parts[i]);
    }
}

/* Takes the leader's oldest frames, and whatever of the same kind flows of like rank have. */
static void start_batch(struct scheduler *scheduler, struct rack *rack, struct flow *leader,
                        uint64_t now)
{
    struct work_queue *queue = &scheduler->queue;
    struct batch *batch = rack->batches[rack->in_use];
    batch_begin(batch, TAILQ_FIRST(&leader->queue)->recipe);
    uint64_t share = MAX(howmany(queue->frames, scheduler->idle_workers + 1), SMALLEST_SHARE);
    uint64_t capacity = MIN(polar_batch_size(batch->recipe.code), BATCH_MAX_FRAMES);
    struct batch_room room = {MIN(share, capacity), BATCH_CS};
    queue_take(queue, leader, batch, &room, now);
    for (struct flow *next = TAILQ_FIRST(&queue->flows); next && room.frames > 0 && room.cs > 0;) {
        struct flow *other = next;
        next = TAILQ_NEXT(other, link);
        if (other != leader && !other->slow &&
            rank_of(scheduler, other) <= rank_of(scheduler, leader) + MARGIN)
            queue_take(queue, other, batch, &room, now);
    }
    rack->current = rack->in_use++;
    atomic_fetch_add_explicit(&scheduler->batches, 1, memory_order_relaxed);
}

static void choose(struct scheduler *scheduler, struct rack *rack, uint64_t now)
{
    uint64_t best = UINT64_MAX;
    for (size_t i = 0; i < rack->in_use; i++) {
        uint64_t rank = rank_of_batch(scheduler, rack->batches[i]);
        if (rank < best) {
            best = rank;
            rack->current = i;
        }
    }
    struct flow *waiting = neediest_flow(scheduler, rack);
    if (waiting && rank_of(scheduler, waiting) + MARGIN < best) {
        best = rank_of(scheduler, waiting);
        if (rack->in_use == RACK_SIZE && rack->batches[RACK_SIZE - 1]->time >= MARGIN)
            evict_newest(scheduler, rack);
        if (rack->in_use < RACK_SIZE)
            start_batch(scheduler, rack, waiting, now);
        else
            rack->current = RACK_SIZE - 1;
    }
    if (rack->in_use > 0)
        scheduler->virtual_clock = MAX(scheduler->virtual_clock, best);
}

struct batch *scheduler_next(struct scheduler *scheduler, struct rack *rack, uint64_t now)
{
    struct letter_list finished = STAILQ_HEAD_INITIALIZER(finished);
    pthread_mutex_lock(&scheduler->lock);
    if (rack->in_use > 0)
        book_run(scheduler, rack, now, &finished);
    queue_expire(&scheduler->queue, now, &finished);
    choose(scheduler, rack, now);
    atomic_store_explicit(&scheduler->unattended_since, now, memory_order_relaxed);
    unlock_and_wake(scheduler);
    mailbox_post_all(&finished);
    return rack->in_use > 0 ? rack->batches[rack->current] : NULL;
}

scheduler_wakeup scheduler_wait(struct scheduler *scheduler, uint64_t until)
{
    struct timespec limit = {(time_t)(until / SECOND), (long)(until % SECOND)};
    int timed_out = 0;
    pthread_mutex_lock(&scheduler->lock);
    scheduler->idle_workers++;
    while (scheduler->queue.frames == 0 && !scheduler->stopping && !timed_out) {
        timed_out = until == NEVER
                        ? pthread_cond_wait(&scheduler->wake, &scheduler->lock)
                        : pthread_cond_timedwait(&scheduler->wake, &scheduler->lock, &limit);
    }
    scheduler->idle_workers--;
    bool stopping = scheduler->stopping;
    pthread_mutex_unlock(&scheduler->lock);
    return stopping ? SCHEDULER_STOP : timed_out ? SCHEDULER_TIMEOUT : SCHEDULER_WORK;
}

void scheduler_stop(struct scheduler *scheduler)
{
    pthread_mutex_lock(&scheduler->lock);
    scheduler->stopping = true;
    pthread_mutex_unlock(&scheduler->lock);
    pthread_cond_broadcast(&scheduler->wake);
}
