#ifndef DAEMON_BASE_THREAD_H
#define DAEMON_BASE_THREAD_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

/* All zeros is a thread that has not been started. */
struct thread {
    pthread_t id;
    bool started;
    _Atomic uint64_t busy_since; /* when its present piece of work began; 0 while it waits */
};

/* The thread takes no signals. Sets errno on failure. */
bool thread_start(struct thread *thread, const char *name, void *(*run)(void *), void *argument);
void thread_join(struct thread *thread);

uint64_t thread_cpu_time(const struct thread *thread);

static inline void thread_set_busy(struct thread *thread, uint64_t since)
{
    atomic_store_explicit(&thread->busy_since, since, memory_order_relaxed);
}

#endif
