#include "daemon/base/thread.h"

#include "daemon/base/clock.h"

#include <errno.h>
#include <signal.h>

bool thread_start(struct thread *thread, const char *name, void *(*run)(void *), void *argument)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int failure = pthread_create(&thread->id, NULL, run, argument);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    thread->started = !failure;
    if (thread->started)
        pthread_setname_np(thread->id, name);
    errno = failure;
    return thread->started;
}

void thread_join(struct thread *thread)
{
    if (thread->started)
        pthread_join(thread->id, NULL);
    thread->started = false;
}

uint64_t thread_cpu_time(const struct thread *thread)
{
    clockid_t clock;
    return thread->started && !pthread_getcpuclockid(thread->id, &clock) ? clock_read(clock) : 0;
}
