#include "daemon/work/job.h"

#include "proto/convert.h"

#include <stdlib.h>
#include <string.h>

enum {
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

/* After the job itself come its results, soft output, RNTIs, `taken`, payloads and LLRs. */
struct layout {
    uint32_t flags;
    size_t soft_length;
    size_t llrs_offset;
    size_t memory;
};

static struct layout lay_out(const Polard__Decode *request, const struct recipe *recipe,
                             size_t frames)
{
    struct layout layout = {.flags = proto_flags_from_message(request)};
    layout.soft_length = polar_soft_length(recipe->code, layout.flags);
    size_t per_frame = sizeof(polar_result) + layout.soft_length * sizeof(float) + sizeof(uint8_t) +
                       recipe->info->payload_bytes;
    layout.llrs_offset = roundup(
        sizeof(struct job) + request->n_rntis * sizeof(uint16_t) + frames * per_frame, CACHE_LINE);
    size_t needed = layout.llrs_offset + request->llrs.len;
    size_t step = MAX((size_t)1 << step_bits(needed), CACHE_LINE);
    layout.memory = (needed + step - 1) & ~(step - 1);
    return layout;
}

size_t job_memory(const Polard__Decode *request, const struct recipe *recipe, uint32_t frames)
{
    return lay_out(request, recipe, frames).memory;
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
    job_prefetch(*spare, MIN(memory, JOB_SHORT_SIZE));
    pool->spare_memory -= memory;
    return job;
}

struct job *job_create(struct job_pool *pool, const Polard__Decode *request, struct recipe *recipe,
                       uint32_t frames)
{
    struct layout layout = lay_out(request, recipe, frames);
    struct job *job = allocate(pool, layout.memory);
    if (!job)
        return NULL;
    polar_result *results = (polar_result *)(job + 1);
    float *soft = (float *)(results + frames);
    uint16_t *rntis = (uint16_t *)(soft + frames * layout.soft_length);
    uint8_t *taken = (uint8_t *)(rntis + request->n_rntis);
    uint8_t *llrs = (uint8_t *)job + layout.llrs_offset;
    *job = (struct job){
        .recipe = recipe,
        .memory = layout.memory,
        .frames = frames,
        .frame_size = (uint32_t)request->llrs.len / frames,
        .soft_length = (uint32_t)layout.soft_length,
        .first.llrs = memcpy(llrs, request->llrs.data, request->llrs.len),
        .first.payload = taken + frames,
        .first.rntis = request->n_rntis ? rntis : NULL,
        .first.rnti_count = (uint32_t)request->n_rntis,
        .first.format = (polar_format)request->format,
        .first.flags = layout.flags,
        .first.soft = soft,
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
    for (size_t i = 0; i < job->frames; i++) {
        if (job->taken[i])
            continue;
        job->taken[i] = true;
        job->results[i] =
            (polar_result){.status = POLAR_STATUS_CANCELLED, .evidence = __builtin_nanf("")};
        polar_frame frame;
        job_frame(job, i, &frame);
        memset(frame.payload, 0, job->recipe->info->payload_bytes);
        memset(frame.soft, 0, job->soft_length * sizeof(float));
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
