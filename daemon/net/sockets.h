/* The listening sockets: those that systemd passes, and those that the configuration names. */
#ifndef DAEMON_NET_SOCKETS_H
#define DAEMON_NET_SOCKETS_H

#include "daemon/config/config.h"

enum {
    MAX_LISTENING_SOCKETS = 128
};

struct listening_socket {
    int fd; /* -1 until it is bound, and once it is closed or given away */
    listener_kind kind;
    proto_endpoint endpoint;
    unsigned line;
    bool owns_path; /* a Unix socket that this process made */
};

/* All zeros is the empty set. */
struct socket_set {
    struct listening_socket sockets[MAX_LISTENING_SOCKETS];
    size_t count;
};

bool sockets_inherit(struct socket_set *set, const struct config *config, struct problem *problem);

/* Looks up and checks the configured addresses of each kind that the set lacks. Binds nothing. */
bool sockets_plan(struct socket_set *set, const struct config *config, struct problem *problem);
bool sockets_bind(struct socket_set *set, const struct config *config, struct problem *problem);
void sockets_close(struct socket_set *set);

bool sockets_include(const struct socket_set *set, listener_kind kind);

#endif
