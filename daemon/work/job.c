#include "daemon/work/job.h"

#include <stdlib.h>
#include <string.h>

enum {
    CACHE_LINE = 64,
    CLASS_BITS = 3, /* eight sizes to each power of two */
    MAX_SPARE_MEMORY = 6 << 20,
};

static unsigned step_bits(size_t size)
{
    return 63 - (unsigned)__builtin_clzll(size) - CLASS_BITS;
}

static size_t class_of(size_t memory)
{
    return (step_bits(memory) << CLASS_BITS) + (memory >> step_bits(memory));
}

static size_t llrs_offset(const Polard__Decode *request, const polar_code_info *info, size_t frames)
{
    size_t per_frame = sizeof(polar_result) + info->payload_bytes + sizeof(uint8_t);
    return roundup(sizeof(struct job) + request->n_rntis * sizeof(uint16_t) + frames * per_frame,
                   CACHE_LINE);
}

size_t job_memory(const Polard__Decode *request, const polar_code_info *info, uint32_t frames)
{
    size_t needed = llrs_offset(request, info, frames) + request->llrs.len;
    size_t step = MAX((size_t)1 << step_bits(needed), CACHE_LINE);
    return (needed + step - 1) & ~(step - 1);
}

static struct job *allocate(struct job_pool *pool, size_t memory)
{
    struct job **spare = &pool->spare[class_of(memory)];
    struct job *job = *spare;
    if (!job) {
        pool->allocations++;
        return aligned_alloc(CACHE_LINE, memory);
    }
    *spare = TAILQ_NEXT(job, link);
    pool->spare_memory -= memory;
    return job;
}

struct job *job_create(struct job_pool *pool, const Polard__Decode *request, struct recipe *recipe,
                       uint32_t frames)
{
    size_t memory = job_memory(request, recipe->info, frames);
    struct job *job = allocate(pool, memory);
    if (!job)
        return NULL;
    polar_result *results = (polar_result *)(job + 1);
    uint16_t *rntis = (uint16_t *)(results + frames);
    uint8_t *taken = (uint8_t *)(rntis + request->n_rntis);
    uint8_t *llrs = (uint8_t *)job + llrs_offset(request, recipe->info, frames);
    *job = (struct job){
        .recipe = recipe,
        .memory = memory,
        .frames = frames,
        .first.llrs = memcpy(llrs, request->llrs.data, request->llrs.len),
        .first.payload = taken + frames,
        .first.rntis = request->n_rntis ? rntis : NULL,
        .first.rnti_count = (uint32_t)request->n_rntis,
        .first.format = (polar_format)request->format,
        .first.flags = (request->positive_is ? POLAR_FRAME_POSITIVE_IS_1 : 0) |
                       (request->want_evidence ? POLAR_FRAME_WANT_EVIDENCE : 0) |
                       (request->any_rnti ? POLAR_FRAME_ANY_RNTI : 0),
        .results = results,
        .taken = memset(taken, 0, frames),
        .waiting = frames,
        .unfinished = frames,
    };
    for (size_t i = 0; i < request->n_rntis; i++)
        rntis[i] = (uint16_t)request->rntis[i];
    return job;
}

void job_destroy(struct job_pool *pool, struct job *job)
{
    if (pool->spare_memory + job->memory > MAX_SPARE_MEMORY) {
        /* What is in use now matters more than sizes that once were. */
        if (pool->spare[class_of(job->memory)] || job->memory > MAX_SPARE_MEMORY) {
            free(job);
            return;
        }
        job_pool_empty(pool);
    }
    struct job **spare = &pool->spare[class_of(job->memory)];
    TAILQ_NEXT(job, link) = *spare;
    *spare = job;
    pool->spare_memory += job->memory;
}

void job_cancel_waiting(struct job *job)
{
    size_t payload_bytes = job->recipe->info->payload_bytes;
    for (size_t i = 0; i < job->frames; i++) {
        if (job->taken[i])
            continue;
        job->taken[i] = true;
        job->results[i] =
            (polar_result){.status = POLAR_STATUS_CANCELLED, .evidence = __builtin_nanf("")};
        memset(job->first.payload + i * payload_bytes, 0, payload_bytes);
    }
    job->unfinished -= job->waiting;
    job->waiting = 0;
}

void job_pool_empty(struct job_pool *pool)
{
    for (size_t i = 0; i < JOB_SIZE_CLASSES; i++) {
        for (struct job *job; (job = pool->spare[i]);) {
            pool->spare[i] = TAILQ_NEXT(job, link);
            free(job);
        }
    }
    pool->spare_memory = 0;
}
