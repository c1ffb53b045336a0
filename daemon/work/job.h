/* A job is one validated Decode request, with room for its results, in one block of memory. */
#ifndef DAEMON_WORK_JOB_H
#define DAEMON_WORK_JOB_H

#include "daemon/base/mailbox.h"
#include "proto/names.h"

#include <polar/decoder.h>

/* How frames are decoded. Frames with equal recipes can share a batch. */
struct recipe {
    const polar_code *code;
    const polar_code_info *info;
    polar_settings settings;
};

struct job {
    struct letter letter; /* posted when every frame is finished */
    TAILQ_ENTRY(job) link;
    const struct job *ahead; /* one queued a little later, or NULL; only to prefetch */
    struct flow *flow;
    struct recipe *recipe;
    uint64_t id;
    size_t memory;
    uint32_t frames;
    uint32_t frame_size;   /* bytes of LLRs */
    uint32_t soft_length;  /* floats of soft output, for each frame */
    polar_frame first;     /* the other frames' LLRs, payloads and soft output follow this one's */
    polar_result *results; /* [frames] */
    uint64_t received;
    uint64_t deadline;

    /* Under the scheduler's lock, from submission until the letter is posted. */
    uint8_t *taken;   /* [frames]: nonzero once a batch has the frame */
    uint32_t waiting; /* frames not taken */
    uint32_t unfinished;
    uint64_t started;
    uint64_t finished;
    Polard__Reason refusal; /* if set, the results mean nothing */
};

TAILQ_HEAD(job_list, job);

enum {
    CACHE_LINE = 64,
    JOB_HEAD_SIZE = 5 * CACHE_LINE,   /* a job of one short frame, without its LLRs */
    JOB_SHORT_SIZE = 16 * CACHE_LINE, /* and with them */
    JOB_SIZE_CLASSES = 256,
};

/* Jobs pass between cores, so each step along a list of them would wait for the cache. This asks
 * for the first `size` bytes in advance. The job need not exist any more. */
static inline void job_prefetch(const struct job *job, size_t size)
{
    for (size_t at = 0; job && at < size; at += CACHE_LINE)
        __builtin_prefetch((const char *)job + at, 1);
}

/* Keeps the memory of finished jobs for later ones. For one thread; all zeros is empty. */
struct job_pool {
    struct job *spare[JOB_SIZE_CLASSES];
    size_t spare_memory;
    uint64_t allocations;
};

/* What a job for this request takes. */
size_t job_memory(const Polard__Decode *request, const struct recipe *recipe, uint32_t frames);

/* Copies the request's LLRs and RNTIs. Returns NULL without memory. */
struct job *job_create(struct job_pool *pool, const Polard__Decode *request, struct recipe *recipe,
                       uint32_t frames);
void job_destroy(struct job_pool *pool, struct job *job);

/* Frame number `index` of the job. */
static inline void job_frame(const struct job *job, size_t index, polar_frame *frame)
{
    *frame = job->first;
    frame->llrs = (const uint8_t *)job->first.llrs + index * job->frame_size;
    frame->payload = job->first.payload + index * job->recipe->info->payload_bytes;
    frame->soft = job->first.soft + index * job->soft_length;
}

/* Finishes the frames that no batch has taken, as cancelled. */
void job_cancel_waiting(struct job *job);

void job_pool_empty(struct job_pool *pool);

#endif
