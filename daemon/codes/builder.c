#include "daemon/codes/builder.h"

void builder_init(struct builder *builder, struct code_cache *cache)
{
    *builder = (struct builder){.cache = cache};
    pthread_mutex_init(&builder->lock, NULL);
    pthread_cond_init(&builder->wake, NULL);
    STAILQ_INIT(&builder->orders);
}

void builder_submit(struct builder *builder, struct build_order *order)
{
    pthread_mutex_lock(&builder->lock);
    STAILQ_INSERT_TAIL(&builder->orders, &order->letter, link);
    pthread_mutex_unlock(&builder->lock);
    pthread_cond_signal(&builder->wake);
}

bool builder_build_one(struct builder *builder)
{
    pthread_mutex_lock(&builder->lock);
    struct letter *oldest = STAILQ_FIRST(&builder->orders);
    if (oldest)
        STAILQ_REMOVE_HEAD(&builder->orders, link);
    pthread_mutex_unlock(&builder->lock);
    if (!oldest)
        return false;
    struct build_order *order = CONTAINER_OF(oldest, struct build_order, letter);
    if (order->cancelled) {
        shared_code_destroy(order->code);
        order->code = NULL;
    } else {
        order->code = code_cache_build(builder->cache, order->code, &order->error);
    }
    mailbox_post(oldest);
    return true;
}

static bool wait_for_order(struct builder *builder)
{
    pthread_mutex_lock(&builder->lock);
    while (STAILQ_EMPTY(&builder->orders) && !builder->stopping)
        pthread_cond_wait(&builder->wake, &builder->lock);
    bool stopping = builder->stopping;
    pthread_mutex_unlock(&builder->lock);
    return !stopping;
}

static void *run(void *builder)
{
    while (wait_for_order(builder))
        builder_build_one(builder);
    return NULL;
}

bool builder_start(struct builder *builder)
{
    return thread_start(&builder->thread, "builder", run, builder);
}

void builder_stop(struct builder *builder)
{
    pthread_mutex_lock(&builder->lock);
    builder->stopping = true;
    pthread_mutex_unlock(&builder->lock);
    pthread_cond_signal(&builder->wake);
    thread_join(&builder->thread);
}

void builder_release(struct builder *builder)
{
    pthread_cond_destroy(&builder->wake);
    pthread_mutex_destroy(&builder->lock);
}
