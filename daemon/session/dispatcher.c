#include "daemon/session/dispatcher.h"

#include "daemon/base/clock.h"
#include "daemon/session/session.h"

enum {
    MAX_STAGED_FRAMES = 256,
    MAX_N_ON_LOOP = 1024,
};

/* About what the way to a worker and back takes. */
static const uint64_t TIME_ON_LOOP = 8 * MICROSECOND;

/* From an answer to the next request, for a client on this machine that does little in between. */
static const uint64_t QUICK_GAP = 50 * MICROSECOND;

bool dispatcher_init(struct dispatcher *dispatcher, struct service *service, size_t index)
{
    dispatcher->service = service;
    dispatcher->shard = &service->stats.shards[index];
    dispatcher->now = clock_now();
    TAILQ_INIT(&dispatcher->touched);
    TAILQ_INIT(&dispatcher->staged);
    dispatcher->own_batch = batch_create(service->kernel);
    return mailbox_init(&dispatcher->mailbox) && dispatcher->own_batch;
}

void dispatcher_release(struct dispatcher *dispatcher)
{
    dispatcher_trim(dispatcher);
    batch_destroy(dispatcher->own_batch);
    mailbox_release(&dispatcher->mailbox);
}

static void hand_over(struct dispatcher *dispatcher)
{
    scheduler_submit(&dispatcher->service->scheduler, &dispatcher->staged, dispatcher->now);
    dispatcher->staged_frames = 0;
}

void dispatcher_stage(struct dispatcher *dispatcher, struct job *job)
{
    TAILQ_INSERT_TAIL(&dispatcher->staged, job, link);
    dispatcher->staged_frames += job->frames;
    if (dispatcher->staged_frames >= MAX_STAGED_FRAMES)
        hand_over(dispatcher);
}

/* Lone frames that follow each other within this time are a dialogue. */
static uint64_t dialogue_gap(const struct dispatcher *dispatcher)
{
    const uint64_t busy_poll = dispatcher->service->busy_poll;
    return MAX(busy_poll, QUICK_GAP);
}

/* If the time is not enough, a worker starts again: the result is the same. */
static bool decode_here(struct dispatcher *dispatcher, struct job *job)
{
    const struct session *session = CONTAINER_OF(job->flow, struct session, flow);
    if (session->jobs > 1 || session->wait != WAIT_FOR_INPUT ||
        job->recipe->info->n > MAX_N_ON_LOOP ||
        job->recipe->info->family == POLAR_FAMILY_NR_CORESET)
        return false;
    struct batch *batch = dispatcher->own_batch;
    batch_begin(batch, job->recipe);
    batch_add(batch, job, 0, 1);
    uint64_t started = clock_now();
    dispatcher->now = batch_run(batch, started, TIME_ON_LOOP);
    dispatcher->in_dialogue = started - dispatcher->last_lone_answer < dialogue_gap(dispatcher);
    dispatcher->last_lone_answer = dispatcher->now;
    if (batch->parts[0].pending > 0)
        return false;
    job->started = started;
    job->finished = dispatcher->now;
    job->refusal = batch->parts[0].refusal;
    dispatcher->service->scheduler.batches++;
    return true;
}

void dispatcher_submit(struct dispatcher *dispatcher)
{
    struct job *first = TAILQ_FIRST(&dispatcher->staged);
    if (!first)
        return;
    if (dispatcher->staged_frames == 1 && decode_here(dispatcher, first)) {
        TAILQ_INIT(&dispatcher->staged);
        dispatcher->staged_frames = 0;
        first->letter.open(&first->letter);
    } else {
        hand_over(dispatcher);
    }
}

bool dispatcher_expects_request(const struct dispatcher *dispatcher)
{
    const struct service *service = dispatcher->service;
    return dispatcher->in_dialogue &&
           dispatcher->now - dispatcher->last_lone_answer < dialogue_gap(dispatcher) &&
           service->stats.queue_depth == 0 && service->cores >= 2;
}

/* A fall is an addition that wraps. */
static void publish(_Atomic uint64_t *counter, uint64_t *change)
{
    if (*change)
        atomic_fetch_add_explicit(counter, *change, memory_order_relaxed);
    *change = 0;
}

void dispatcher_publish(struct dispatcher *dispatcher)
{
    struct stats *stats = &dispatcher->service->stats;
    publish(&stats->requests, &dispatcher->unpublished.requests);
    publish(&stats->queue_depth, &dispatcher->unpublished.queue_depth);
    publish(&stats->in_flight_bytes, &dispatcher->unpublished.in_flight_bytes);
    publish(&stats->socket_calls, &dispatcher->unpublished.socket_calls);
    publish(&stats->buffer_allocations, &dispatcher->unpublished.buffer_allocations);
    publish(&stats->buffer_allocations, &dispatcher->pool.allocations);
}

void dispatcher_trim(struct dispatcher *dispatcher)
{
    proto_arena_free(&dispatcher->arena);
    job_pool_empty(&dispatcher->pool);
    if (dispatcher->own_batch)
        batch_trim(dispatcher->own_batch);
}
