/* One connection to a server, made again whenever it is lost. Nothing here runs a callback. */
#ifndef CLIENT_LIB_LINK_H
#define CLIENT_LIB_LINK_H

#include "client/lib/greeting.h"
#include "client/lib/pending.h"
#include "client/lib/transport.h"

typedef enum link_state {
    LINK_DOWN, /* until the next attempt */
    LINK_CONNECTING,
    LINK_SECURING, /* the TLS handshake */
    LINK_GREETING,
    LINK_UP,
    LINK_DRAINING, /* takes no new work, and closes when the rest is answered */
} link_state;

typedef struct client_link {
    polard_client *client;
    size_t index; /* among the client's links */
    char *name;   /* the address as it was given */
    proto_address address;
    proto_endpoint endpoints[PROTO_MAX_ENDPOINTS];
    size_t endpoint_count;
    size_t next_endpoint;

    link_state state;
    int64_t deadline; /* when link_expire() is due */
    client_transport transport;
    uint32_t events; /* what epoll watches for */
    proto_buffer input;
    proto_buffer output;
    client_greeting greeting;

    pending_queue sent; /* newest first */
    size_t load;        /* bytes of those requests */
    size_t owed;        /* replies, to messages of every kind */
    bool pinged;        /* since it last sent anything */
    bool fruitful;      /* it has answered a request */
    polard_error fault; /* why writing failed; the loss is handled on reading, after any replies */

    int64_t greeted_at;
    int32_t backoff_ms;
    bool missed;          /* its loss was announced, and its return not yet */
    int64_t failed_at;    /* the end of the last attempt that answered no request, or -1 */
    polard_error failure; /* why the last connection or attempt ended */
} client_link;

/* Free it after a failure too. */
bool link_init(client_link *link, polard_client *client, size_t index, const char *address,
               polard_error *error);
void link_free(client_link *link);

/* Goes on after the socket became ready while CONNECTING or SECURING. */
void link_establish(client_link *link);

/* Call when the server's greeting has been read, whenever it sent bytes, and on its go-away. */
void link_greeted(client_link *link);
void link_heard(client_link *link);
void link_drain(client_link *link);

/* Reconnects, tests a silent server, or gives the connection up. */
void link_expire(client_link *link);

/* Closes the connection, puts its requests back to wait, and plans the next attempt. */
void link_lose(client_link *link, const polard_error *why);

#endif
