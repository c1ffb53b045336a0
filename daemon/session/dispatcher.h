/* What the sessions of one event loop share, and their link to the workers. It does no I/O. */
#ifndef DAEMON_SESSION_DISPATCHER_H
#define DAEMON_SESSION_DISPATCHER_H

#include "daemon/service.h"
#include "proto/arena.h"

TAILQ_HEAD(session_list, session);

struct dispatcher {
    struct service *service;
    struct stats_shard *shard;
    struct mailbox mailbox;
    uint64_t now;                /* kept up to date by the loop */
    struct session_list touched; /* those with something new to process or send */
    proto_arena arena;
    struct job_pool pool;
    struct job_list staged; /* accepted, and not yet with the scheduler */
    size_t staged_frames;
    struct batch *own_batch;
    uint64_t last_lone_answer; /* when it last worked on a frame itself */
    bool in_dialogue;          /* that frame had come straight after the answer before it */

    /* Changes to the shared counters, gathered so that they cost nothing per request. */
    struct {
        uint64_t requests;
        uint64_t queue_depth;
        uint64_t in_flight_bytes;
        uint64_t socket_calls;
        uint64_t buffer_allocations;
    } unpublished;
};

/* `dispatcher` comes zeroed. Release it even if this fails. */
bool dispatcher_init(struct dispatcher *dispatcher, struct service *service, size_t index);
void dispatcher_release(struct dispatcher *dispatcher);

void dispatcher_stage(struct dispatcher *dispatcher, struct job *job);

/* Hands the staged jobs to the workers. A lone frame is first given a moment on this thread, which
 * for most frames is less work than waking a worker. */
void dispatcher_submit(struct dispatcher *dispatcher);

/* Whether a client that waits for each answer is likely to send again soon, and a core is free to
 * look out for that. Waking a thread takes longer than decoding a clean frame. */
bool dispatcher_expects_request(const struct dispatcher *dispatcher);

void dispatcher_publish(struct dispatcher *dispatcher);

/* Frees the memory that is kept only for speed. */
void dispatcher_trim(struct dispatcher *dispatcher);

#endif
