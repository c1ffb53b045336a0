#include "tests/bench/socket/modes.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

void run_local(load_run *run, frame_pool *pool)
{
    run_begin(run);
    for (; run_goes_on(run, run->frames); run->frames += pool->size)
        pool_decode(pool);
}

static void *serve_echo(void *argument)
{
    int fd = *(int *)argument;
    static uint8_t data[64 << 10];
    ssize_t size;
    do
        size = recv(fd, data, sizeof data, 0);
    while (size > 0 && send(fd, data, (size_t)size, MSG_NOSIGNAL) == size);
    close(fd);
    return NULL;
}

static void connect_over_loopback(int ends[2])
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    struct sockaddr *generic = (struct sockaddr *)&address;
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    ends[0] = socket(AF_INET, SOCK_STREAM, 0);
    if (bind(listener, generic, size) != 0 || listen(listener, 1) != 0 ||
        getsockname(listener, generic, &size) != 0 || connect(ends[0], generic, size) != 0)
        fail("cannot connect over loopback");
    ends[1] = accept(listener, NULL, NULL);
    close(listener);
    for (int i = 0, on = 1; i < 2; i++) {
        if (setsockopt(ends[i], IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) != 0)
            fail("cannot set TCP_NODELAY");
    }
}

void run_echo(load_run *run, frame_pool *pool)
{
    int ends[2];
    connect_over_loopback(ends);
    pthread_t server;
    if (pthread_create(&server, NULL, serve_echo, &ends[1]) != 0)
        fail("cannot start a thread");
    size_t size = pool->frame_bytes;
    uint8_t *echoed = allocate(size, 1);
    run_begin(run);
    for (; run_goes_on(run, run->frames); run->frames++) {
        double start = seconds_now();
        if (send(ends[0], pool->llrs, size, MSG_NOSIGNAL) != (ssize_t)size ||
            recv(ends[0], echoed, size, MSG_WAITALL) != (ssize_t)size)
            fail("the echo broke off");
        run_add_trip(run, start);
    }
    close(ends[0]);
    pthread_join(server, NULL);
    free(echoed);
}
