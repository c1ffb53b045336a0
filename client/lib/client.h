/* The state that the library's parts share.
 *
 * Submitting and the events of a connection only move requests between queues and set `unsettled`.
 * polard_client_process() then settles: it opens codes, and sends or fails what waits. So callbacks
 * run in few places, and may submit or close from any of them. */
#ifndef CLIENT_LIB_CLIENT_H
#define CLIENT_LIB_CLIENT_H

#include "client/lib/link.h"
#include "proto/arena.h"

#include <sys/epoll.h>

struct polard_client {
    polard_options options; /* of its pointers, only the notice's may be used */
    char *server_name;
    client_tls tls;

    client_link *links;
    size_t link_count;
    int epoll_fd;
    struct epoll_event *events;    /* [link_count] */
    const client_greeting *latest; /* NULL until a server has been reached */
    polard_counters counters;

    LIST_HEAD(, polard_code) codes;
    uint32_t last_handle;

    pending_table pending;
    pending_queue queries; /* waiting for a connection */
    size_t decodes;        /* pending */
    size_t decode_bytes;   /* their LLRs */
    int64_t waiting_since; /* when work began to wait for a connection, or TIME_NEVER */

    proto_arena arena;    /* the reply in hand */
    proto_buffer results; /* its columns, as polar_result */
    size_t callbacks_run;

    bool unsettled;
    bool processing;
    bool closing;
};

/* Fails inside a callback. */
bool client_may_wait(const polard_client *client, polard_error *error);

#endif
