#include "daemon/codes/cache.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

void shared_code_destroy(struct shared_code *code)
{
    polar_code_destroy(code->code);
    proto_spec_files_free(&code->files);
    free(code);
}

struct shared_code *shared_code_create(const struct code_source *source)
{
    size_t spec_size = strlen(source->spec) + 1;
    struct shared_code *code = calloc(1, sizeof *code + spec_size);
    if (!code)
        return NULL;
    memcpy(code->spec, source->spec, spec_size);
    code->source = (struct code_source){code->spec, code->files.files, source->file_count};
    code->memory = sizeof *code + spec_size;
    for (size_t i = 0; i < source->file_count; i++) {
        if (!proto_spec_files_add(&code->files, &source->files[i])) {
            shared_code_destroy(code);
            return NULL;
        }
        code->memory += strlen(source->files[i].name) + source->files[i].size;
    }
    return code;
}

static int compare_sizes(size_t one, size_t other)
{
    return (one > other) - (one < other);
}

static int compare_sources(const void *left, const void *right)
{
    const struct code_source *one = left;
    const struct code_source *other = right;
    int order = strcmp(one->spec, other->spec);
    if (!order)
        order = compare_sizes(one->file_count, other->file_count);
    for (size_t i = 0; !order && i < one->file_count; i++) {
        order = strcmp(one->files[i].name, other->files[i].name);
        if (!order)
            order = compare_sizes(one->files[i].size, other->files[i].size);
        if (!order)
            order = memcmp(one->files[i].data, other->files[i].data, one->files[i].size);
    }
    return order;
}

static void leave_idle_list(struct code_cache *cache, struct shared_code *code)
{
    TAILQ_REMOVE(&cache->idle, code, idle_link);
    cache->idle_memory -= code->memory;
}

static void evict(struct code_cache *cache)
{
    struct shared_code *next = TAILQ_FIRST(&cache->idle);
    while (next && cache->idle_memory > cache->max_idle_memory) {
        struct shared_code *oldest = next;
        next = TAILQ_NEXT(oldest, idle_link);
        leave_idle_list(cache, oldest);
        tdelete(&oldest->source, &cache->tree, compare_sources);
        cache->count--;
        cache->memory -= oldest->memory;
        shared_code_destroy(oldest);
    }
}

void code_cache_init(struct code_cache *cache)
{
    *cache = (struct code_cache){0};
    pthread_mutex_init(&cache->lock, NULL);
    TAILQ_INIT(&cache->idle);
}

void code_cache_release(struct code_cache *cache)
{
    code_cache_set_bound(cache, 0);
    pthread_mutex_destroy(&cache->lock);
}

void code_cache_set_bound(struct code_cache *cache, size_t max_idle_memory)
{
    pthread_mutex_lock(&cache->lock);
    cache->max_idle_memory = max_idle_memory;
    evict(cache);
    pthread_mutex_unlock(&cache->lock);
}

struct code_cache_usage code_cache_get_usage(struct code_cache *cache)
{
    pthread_mutex_lock(&cache->lock);
    struct code_cache_usage usage = {cache->count, cache->memory,
                                     cache->memory - cache->idle_memory};
    pthread_mutex_unlock(&cache->lock);
    return usage;
}

static struct shared_code *hold(struct code_cache *cache, struct code_source *const *node)
{
    struct shared_code *code = CONTAINER_OF(*node, struct shared_code, source);
    if (code->holders++ == 0)
        leave_idle_list(cache, code);
    return code;
}

struct shared_code *code_cache_find(struct code_cache *cache, const struct code_source *source)
{
    pthread_mutex_lock(&cache->lock);
    struct code_source **node = tfind(source, &cache->tree, compare_sources);
    struct shared_code *code = node ? hold(cache, node) : NULL;
    pthread_mutex_unlock(&cache->lock);
    return code;
}

/* Returns `built`, or an equal code that another thread added first, or NULL without memory. */
static struct shared_code *add(struct code_cache *cache, struct shared_code *built)
{
    pthread_mutex_lock(&cache->lock);
    struct code_source **node = tsearch(&built->source, &cache->tree, compare_sources);
    struct shared_code *code = NULL;
    if (node && *node == &built->source) {
        code = built;
        code->holders = 1;
        cache->count++;
        cache->memory += code->memory;
    } else if (node) {
        code = hold(cache, node);
    }
    pthread_mutex_unlock(&cache->lock);
    return code;
}

struct shared_code *code_cache_build(struct code_cache *cache, struct shared_code *unbuilt,
                                     polar_error *error)
{
    const struct code_source *source = &unbuilt->source;
    struct shared_code *code = code_cache_find(cache, source);
    if (!code)
        unbuilt->code = polar_code_create(source->spec, source->files, source->file_count, error);
    if (unbuilt->code) {
        unbuilt->memory += polar_code_get_info(unbuilt->code)->memory;
        code = add(cache, unbuilt);
        if (!code)
            *error = (polar_error){POLAR_CAUSE_NO_MEMORY, "out of memory"};
    }
    if (code != unbuilt)
        shared_code_destroy(unbuilt);
    return code;
}

void code_cache_let_go(struct code_cache *cache, struct shared_code *code)
{
    pthread_mutex_lock(&cache->lock);
    if (--code->holders == 0) {
        TAILQ_INSERT_TAIL(&cache->idle, code, idle_link);
        cache->idle_memory += code->memory;
        evict(cache);
    }
    pthread_mutex_unlock(&cache->lock);
}
