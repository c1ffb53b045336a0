/* The thread that builds codes, so that no event loop waits for one. */
#ifndef DAEMON_CODES_BUILDER_H
#define DAEMON_CODES_BUILDER_H

#include "daemon/base/mailbox.h"
#include "daemon/base/thread.h"
#include "daemon/codes/cache.h"

struct build_order {
    struct letter letter;     /* posted when the order is done */
    struct shared_code *code; /* unbuilt going in; held, or NULL, coming back */
    polar_error error;
    atomic_bool cancelled; /* it then comes back without a code, unless building has begun */
};

struct builder {
    struct code_cache *cache;
    struct thread thread;
    pthread_mutex_t lock;
    pthread_cond_t wake;
    struct letter_list orders;
    bool stopping;
};

void builder_init(struct builder *builder, struct code_cache *cache);
bool builder_start(struct builder *builder);
void builder_stop(struct builder *builder);
void builder_release(struct builder *builder);

void builder_submit(struct builder *builder, struct build_order *order);

/* Does the oldest order on the calling thread. Returns false if there is none. */
bool builder_build_one(struct builder *builder);

#endif
