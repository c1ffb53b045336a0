/* Which link takes a request, and what becomes of the request when none does. A request is on one
 * link at a time and leaves it only when answered or when the link is closed, which is why its
 * handler runs exactly once. */
#ifndef CLIENT_LIB_ROUTE_H
#define CLIENT_LIB_ROUTE_H

#include "client/lib/link.h"

/* Sends a new request, or lets it wait. */
void route_add(polard_client *client, pending_request *request);

/* Takes a request off its link. */
void route_detach(pending_request *request);

/* Take a request, or all of a link's, back to be sent again. */
void route_recall(pending_request *request);
void route_recall_all(client_link *link);

/* Counts a loss against the link's requests, in case one of them brings servers down. */
void route_blame(client_link *link);

/* These two run handlers. */

/* Opens and frees codes, and sends or fails what waits. Returns whether anything still waits. */
bool route_settle(polard_client *client);

/* Fails every waiting request, and every code that is not ready. */
void route_fail_all(polard_client *client, const polard_error *error);

#endif
