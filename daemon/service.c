#include "daemon/service.h"

#include "daemon/base/clock.h"
#include "daemon/base/cpu.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static bool allocate(struct service *service, const struct config *config)
{
    service->loop_count = config->loops;
    service->loop_threads = calloc(config->loops, sizeof *service->loop_threads);
    service->workers = calloc(config->workers, sizeof *service->workers);
    bool complete =
        stats_init(&service->stats, config->loops) && service->loop_threads && service->workers;
    while (complete && service->worker_count < config->workers) {
        struct worker *worker = &service->workers[service->worker_count++];
        complete = worker_init(worker, &service->scheduler, service->kernel);
    }
    return complete;
}

struct service *service_create(const struct config *config, struct problem *problem)
{
    struct service *service = calloc(1, sizeof *service);
    problem_set(problem, "out of memory");
    if (!service)
        return NULL;
    service->kernel = config->kernel;
    code_cache_init(&service->cache);
    builder_init(&service->builder, &service->cache);
    pthread_mutex_init(&service->catalog_lock, NULL);
    scheduler_init(&service->scheduler);
    struct catalog *catalog =
        allocate(service, config) ? catalog_create(config, &service->cache, NULL, problem) : NULL;
    if (!catalog) {
        service_destroy(service);
        return NULL;
    }
    service_configure(service, config, catalog);
    return service;
}

bool service_start(struct service *service, struct problem *problem)
{
    bool started = builder_start(&service->builder);
    for (size_t i = 0; started && i < service->worker_count; i++)
        started = worker_start(&service->workers[i]);
    return started || problem_set(problem, "cannot start a thread: %s", strerror(errno));
}

void service_stop(struct service *service)
{
    builder_stop(&service->builder);
    scheduler_stop(&service->scheduler);
    for (size_t i = 0; i < service->worker_count; i++)
        thread_join(&service->workers[i].thread);
}

void service_destroy(struct service *service)
{
    if (!service)
        return;
    for (size_t i = 0; i < service->worker_count; i++)
        worker_release(&service->workers[i]);
    free(service->workers);
    free(service->loop_threads);
    stats_release(&service->stats);
    scheduler_release(&service->scheduler);
    catalog_let_go(service->catalog);
    pthread_mutex_destroy(&service->catalog_lock);
    builder_release(&service->builder);
    code_cache_release(&service->cache);
    free(service);
}

void service_configure(struct service *service, const struct config *config,
                       struct catalog *catalog)
{
    /* Named codes get their statistics before clients' own codes use up the slots. */
    for (size_t i = 0; i < catalog->count; i++)
        stats_slot(&service->stats, catalog->codes[i].name);
    pthread_mutex_lock(&service->catalog_lock);
    struct catalog *old = service->catalog;
    service->catalog = catalog;
    pthread_mutex_unlock(&service->catalog_lock);
    catalog_let_go(old);
    code_cache_set_bound(&service->cache, config->limits.code_cache);
    service->busy_poll = config->busy_poll;
    service->cores = config->cpu_quota > 0 ? config->cpu_quota : cpu_count_cores();
    for (size_t i = 0; i < service->worker_count; i++)
        service->workers[i].cpu_quota = config->cpu_quota;
}

uint64_t service_worker_time(const struct service *service)
{
    uint64_t time = 0;
    for (size_t i = 0; i < service->worker_count; i++)
        time += thread_cpu_time(&service->workers[i].thread);
    return time;
}

uint64_t service_loop_time(const struct service *service)
{
    uint64_t time = 0;
    for (size_t i = 0; i < service->loop_count; i++)
        time += thread_cpu_time(&service->loop_threads[i]);
    return time;
}

void service_tick(struct service *service)
{
    stats_tick(&service->stats, service_worker_time(service), service_loop_time(service));
}

struct catalog *service_hold_catalog(struct service *service)
{
    pthread_mutex_lock(&service->catalog_lock);
    struct catalog *catalog = service->catalog;
    catalog->holders++;
    pthread_mutex_unlock(&service->catalog_lock);
    return catalog;
}

static bool is_overdue(uint64_t since, uint64_t patience)
{
    return since != 0 && clock_now() > since + patience;
}

bool service_is_stalled(const struct service *service, uint64_t patience)
{
    bool stalled = is_overdue(service->scheduler.unattended_since, patience);
    for (size_t i = 0; i < service->worker_count; i++)
        stalled |= is_overdue(service->workers[i].thread.busy_since, patience);
    for (size_t i = 0; i < service->loop_count; i++)
        stalled |= is_overdue(service->loop_threads[i].busy_since, patience);
    return stalled;
}
