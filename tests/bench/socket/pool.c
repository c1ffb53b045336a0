#include "tests/bench/socket/pool.h"

#include "tests/bench/socket/report.h"

#include <math.h>
#include <polar/channel.h>
#include <stdlib.h>
#include <string.h>

#define NOISE_EBN0 2.0
#define STEPS_PER_LLR 4.0F

static void store_frame(uint8_t *out, const float *llrs, size_t length, polar_format format)
{
    if (format == POLAR_FORMAT_F32) {
        memcpy(out, llrs, length * sizeof *llrs);
        return;
    }
    for (size_t i = 0; i < length; i++)
        out[i] = (uint8_t)lrintf(fmaxf(-127, fminf(127, STEPS_PER_LLR * llrs[i])));
}

static void fill(frame_pool *pool, const load_options *options)
{
    size_t length = polar_code_get_info(pool->code)->frame_length;
    float *llrs = allocate(length, sizeof *llrs);
    bool noise = isnan(options->ebn0);
    double sigma = polar_channel_sigma(pool->code, noise ? NOISE_EBN0 : options->ebn0);
    for (size_t i = 0; i < pool->size; i++) {
        uint8_t *payload = pool->payloads + i * pool->payload_bytes;
        uint8_t *stored = pool->llrs + i * pool->frame_bytes;
        if (noise)
            polar_channel_noise(pool->code, sigma, options->seed, i, llrs);
        else
            polar_channel_frame(pool->code, sigma, options->seed, i, payload, llrs);
        store_frame(stored, llrs, length, options->format);
        pool->frames[i] =
            (polar_frame){.llrs = stored, .payload = payload, .format = options->format};
    }
    free(llrs);
}

frame_pool pool_create(const load_options *options)
{
    polar_error error;
    frame_pool pool = {.size = options->pool};
    pool.code = polar_code_create(POOL_CODE, NULL, 0, &error);
    pool.decoder = pool.code ? polar_decoder_create(NULL, &error) : NULL;
    if (!pool.decoder)
        fail(error.message);
    const polar_code_info *info = polar_code_get_info(pool.code);
    pool.frame_bytes = info->frame_length * polar_format_size(options->format);
    pool.payload_bytes = info->payload_bytes;
    pool.llrs = allocate(pool.size, pool.frame_bytes);
    pool.payloads = allocate(pool.size, pool.payload_bytes);
    pool.frames = allocate(pool.size, sizeof *pool.frames);
    pool.results = allocate(pool.size, sizeof *pool.results);
    fill(&pool, options);
    pool_decode(&pool);
    return pool;
}

void pool_destroy(frame_pool *pool)
{
    free(pool->llrs);
    free(pool->payloads);
    free(pool->frames);
    free(pool->results);
    polar_decoder_destroy(pool->decoder);
    polar_code_destroy(pool->code);
}

void pool_decode(frame_pool *pool)
{
    polar_error error;
    if (!polar_decode(pool->decoder, pool->code, NULL, pool->frames, pool->size, pool->results,
                      &error))
        fail(error.message);
}

bool pool_matches(const frame_pool *pool, size_t first, const polard_reply *reply)
{
    for (size_t i = 0; i < reply->frames; i++) {
        const polar_result *expected = &pool->results[first + i];
        if (reply->results[i].status != expected->status || reply->results[i].cs != expected->cs)
            return false;
    }
    return memcmp(reply->payloads, pool->payloads + first * pool->payload_bytes,
                  reply->frames * pool->payload_bytes) == 0;
}
