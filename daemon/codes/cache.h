/* Prepared codes, shared by all connections. Codes that nobody holds are kept, most recently used
 * first, within a bound. Any thread may call these. */
#ifndef DAEMON_CODES_CACHE_H
#define DAEMON_CODES_CACHE_H

#include "daemon/base/macros.h"
#include "proto/spec_files.h"

#include <pthread.h>

/* What a code is made from. Equal sources give the same code. */
struct code_source {
    const char *spec;
    const polar_spec_file *files;
    size_t file_count;
};

struct shared_code {
    struct code_source source; /* points to `spec` and `files` */
    polar_code *code;
    size_t memory;
    size_t holders;
    TAILQ_ENTRY(shared_code) idle_link;
    proto_spec_files files;
    char spec[];
};

struct code_cache {
    pthread_mutex_t lock;
    void *tree;
    TAILQ_HEAD(, shared_code) idle;
    size_t count;
    size_t memory;
    size_t idle_memory;
    size_t max_idle_memory;
};

struct code_cache_usage {
    size_t count;
    size_t memory;
    size_t held_memory;
};

/* A copy of the source, not yet built. Returns NULL without memory. */
struct shared_code *shared_code_create(const struct code_source *source);
void shared_code_destroy(struct shared_code *code);

void code_cache_init(struct code_cache *cache);

/* Every code must have been let go. */
void code_cache_release(struct code_cache *cache);

void code_cache_set_bound(struct code_cache *cache, size_t max_idle_memory);
struct code_cache_usage code_cache_get_usage(struct code_cache *cache);

/* Holds and returns the code, or returns NULL if it has to be built. */
struct shared_code *code_cache_find(struct code_cache *cache, const struct code_source *source);

/* Takes `unbuilt` over, and holds and returns its code, or NULL. May take long. */
struct shared_code *code_cache_build(struct code_cache *cache, struct shared_code *unbuilt,
                                     polar_error *error);

void code_cache_let_go(struct code_cache *cache, struct shared_code *code);

#endif
