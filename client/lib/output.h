/* Writing to a link. Small messages are gathered into large writes. A failure shuts the socket
 * down, and so shows when it is next read. */
#ifndef CLIENT_LIB_OUTPUT_H
#define CLIENT_LIB_OUTPUT_H

#include "client/lib/link.h"

/* Each queues one message, to which the server then owes a reply. */
void link_send(client_link *link, const Polard__ClientMessage *message);
void link_send_packed(client_link *link, const proto_buffer *message);

/* Whether bytes are queued and the socket is not known to be full. */
bool link_can_flush(const client_link *link);
void link_flush(client_link *link);

/* Sets the epoll events that wake the client for this link; 0 for none. */
bool link_watch(client_link *link, uint32_t events, polard_error *error);

#endif
