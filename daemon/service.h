/* What all connections share: codes, workers and statistics. It knows nothing of sockets. */
#ifndef DAEMON_SERVICE_H
#define DAEMON_SERVICE_H

#include "daemon/codes/builder.h"
#include "daemon/codes/catalog.h"
#include "daemon/stats/stats.h"
#include "daemon/work/worker.h"

struct service {
    const char *kernel;
    struct code_cache cache;
    struct builder builder;
    pthread_mutex_t catalog_lock;
    struct catalog *catalog;
    struct scheduler scheduler;
    struct worker *workers;
    size_t worker_count;
    struct thread *loop_threads; /* started by the event loops, and kept here to be watched */
    size_t loop_count;
    struct stats stats;
    _Atomic double cores; /* how many the process may keep busy */
    _Atomic uint64_t busy_poll;
};

/* Builds the configured codes, but starts no thread. Returns NULL on failure. */
struct service *service_create(const struct config *config, struct problem *problem);
bool service_start(struct service *service, struct problem *problem);

/* Ends the service's threads. No session may be left. */
void service_stop(struct service *service);
void service_destroy(struct service *service);

/* Takes over the hold on `catalog`, which was made from `config`, and applies the rest of that. */
void service_configure(struct service *service, const struct config *config,
                       struct catalog *catalog);

/* Updates the rates and loads. For one thread, about once a second. */
void service_tick(struct service *service);

/* The CPU time so far of all workers, and of all event loops. */
uint64_t service_worker_time(const struct service *service);
uint64_t service_loop_time(const struct service *service);

/* The caller lets it go. */
struct catalog *service_hold_catalog(struct service *service);

/* Whether a thread has been stuck in one piece of work, or frames have waited with no worker
 * looking, for longer than `patience`. Takes no lock. */
bool service_is_stalled(const struct service *service, uint64_t patience);

#endif
