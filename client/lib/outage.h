/* How long work waits for a connection. */
#ifndef CLIENT_LIB_OUTAGE_H
#define CLIENT_LIB_OUTAGE_H

#include <polard/client.h>

/* Call after each settling, with whether work still waits. Fails that work once its time is up and
 * every link has made one more attempt, so a caller that was away for long still gets that one. */
void outage_review(polard_client *client, bool waiting, int64_t now);

#endif
