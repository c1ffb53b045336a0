/* A private polard on a free loopback port. */
#ifndef TESTS_CLIENT_LIB_LIVE_SERVER_H
#define TESTS_CLIENT_LIB_LIVE_SERVER_H

#include <stdio.h>
#include <sys/types.h>

typedef struct live_server {
    char address[64];
    pid_t pid; /* 0 once stopped */
    FILE *log;
} live_server;

void live_start(live_server *server);

/* Requires a clean exit. */
void live_stop(live_server *server);

#endif
