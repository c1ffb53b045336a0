/* The main thread's loop: signals, timers, and what systemd is told. */
#ifndef DAEMON_LIFECYCLE_H
#define DAEMON_LIFECYCLE_H

#include "daemon/server.h"

/* Starts the server and returns once it has drained. */
bool lifecycle_run(struct server *server, struct event_base *base, struct problem *problem);

#endif
