/* A connection's time limits. They run from when a thing began, so trickling does not stop them. */
#ifndef DAEMON_NET_TIMEOUTS_H
#define DAEMON_NET_TIMEOUTS_H

#include "daemon/base/clock.h"
#include "daemon/net/connection.h"

#define TIMEOUT_INTERVAL (25 * MILLISECOND)

/* How long a peer has to read the last bytes and close its side. */
#define LINGER_TIME SECOND

/* Notes what has begun or ended. Returns whether timeouts_enforce() has anything to watch. */
bool timeouts_update(struct connection *connection, uint64_t now);
void timeouts_enforce(struct connection *connection, uint64_t now);

#endif
