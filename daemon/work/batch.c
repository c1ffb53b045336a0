#include "daemon/work/batch.h"

#include "daemon/base/clock.h"

#include <stdlib.h>
#include <string.h>

enum {
    BLOATED_SIZE = 2 << 20
};

struct batch *batch_create(const char *kernel)
{
    struct batch *batch = calloc(1, sizeof *batch);
    if (batch)
        batch->kernel = kernel;
    return batch;
}

void batch_destroy(struct batch *batch)
{
    if (batch && batch->decoder)
        polar_decoder_destroy(batch->decoder);
    free(batch);
}

void batch_begin(struct batch *batch, const struct recipe *recipe)
{
    batch->recipe = *recipe;
    batch->started = false;
    batch->time = 0;
    batch->frame_count = 0;
    batch->part_count = 0;
}

bool batch_accepts(const struct batch *batch, const struct job *job)
{
    return batch->recipe.code == job->recipe->code &&
           polar_settings_equal(&batch->recipe.settings, &job->recipe->settings);
}

void batch_add(struct batch *batch, struct job *job, uint32_t first, uint32_t count)
{
    batch->parts[batch->part_count++] = (struct batch_part){
        .job = job, .first = first, .offset = batch->frame_count, .count = count, .pending = count};
    batch->frame_count += count;
}

static void describe_frames(struct batch *batch, const struct batch_part *part)
{
    for (size_t i = 0; i < part->count; i++)
        job_frame(part->job, part->first + i, &batch->frames[part->offset + i]);
}

/* Requests were validated, so this fails only without memory. */
static bool start(struct batch *batch)
{
    for (size_t i = 0; i < batch->part_count; i++)
        describe_frames(batch, &batch->parts[i]);
    if (!batch->decoder)
        batch->decoder = polar_decoder_create(batch->kernel, NULL);
    batch->started =
        batch->decoder &&
        polar_decoder_start(batch->decoder, batch->recipe.code, &batch->recipe.settings,
                            batch->frames, batch->frame_count, batch->results, NULL);
    return batch->started;
}

/* Returns the earliest deadline of the parts that it spares. */
static uint64_t cancel_unwanted(struct batch *batch, uint64_t now)
{
    uint64_t earliest = NEVER;
    for (struct batch_part *part = batch->parts; part < batch->parts + batch->part_count; part++) {
        if (atomic_load_explicit(&part->job->flow->abandoned, memory_order_relaxed))
            part->refusal = PROTO_REASON(DRAINING);
        if (!part->refusal && now < part->job->deadline) {
            earliest = MIN(earliest, part->job->deadline);
            continue;
        }
        for (size_t i = 0; i < part->count; i++)
            polar_decoder_cancel(batch->decoder, part->offset + i);
    }
    return earliest;
}

static void collect(const struct batch *batch, struct batch_part *part)
{
    const polar_result *results = &batch->results[part->offset];
    part->pending = 0;
    part->cs = 0;
    for (size_t i = 0; i < part->count; i++) {
        part->pending += results[i].status == POLAR_STATUS_PENDING;
        part->cs += results[i].cs;
    }
    if (part->pending == 0)
        memcpy(&part->job->results[part->first], results, part->count * sizeof *results);
}

uint64_t batch_run(struct batch *batch, uint64_t now, uint64_t duration)
{
    struct batch_part *end = batch->parts + batch->part_count;
    if (!batch->started && !start(batch)) {
        for (struct batch_part *part = batch->parts; part < end; part++) {
            part->pending = 0;
            part->refusal = PROTO_REASON(OUT_OF_MEMORY);
        }
        return now;
    }
    uint64_t began = now;
    uint64_t deadline = cancel_unwanted(batch, now);
    uint64_t until = MIN(deadline, now + duration);
    size_t pending;
    do {
        pending = polar_decoder_step(batch->decoder);
        now = clock_now();
    } while (pending > 0 && now < until);

    uint64_t pending_before = 0;
    for (struct batch_part *part = batch->parts; part < end; part++)
        pending_before += part->pending;
    uint64_t time_per_frame = (now - began) / MAX(pending_before, 1);
    for (struct batch_part *part = batch->parts; part < end; part++) {
        part->time = time_per_frame * part->pending;
        collect(batch, part);
    }
    batch->time += now - began;
    return now;
}

bool batch_is_bloated(const struct batch *batch)
{
    return batch->decoder && polar_decoder_memory(batch->decoder) > BLOATED_SIZE;
}

void batch_trim(struct batch *batch)
{
    if (!batch_is_bloated(batch))
        return;
    polar_decoder_destroy(batch->decoder);
    batch->decoder = NULL;
}
