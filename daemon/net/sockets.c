#include "daemon/net/sockets.h"

#include <errno.h>
#include <event2/util.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

bool sockets_include(const struct socket_set *set, listener_kind kind)
{
    for (size_t i = 0; i < set->count; i++) {
        if (set->sockets[i].kind == kind)
            return true;
    }
    return false;
}

static bool add(struct socket_set *set, const struct listening_socket *socket,
                const struct config *config, struct problem *problem)
{
    char text[PROTO_ADDRESS_TEXT_SIZE];
    proto_endpoint_format(&socket->endpoint, text);
    if (socket->kind == LISTENER_PLAIN && !config->allow_remote_plaintext &&
        !proto_endpoint_is_local(&socket->endpoint))
        return config_fail(config, socket->line, problem,
                           "%s is not a loopback address: use TLS there, or set "
                           "allow-remote-plaintext",
                           text);
    if (set->count == COUNT_OF(set->sockets))
        return config_fail(config, socket->line, problem, "too many listening sockets");
    set->sockets[set->count++] = *socket;
    return true;
}

static bool inherit(struct socket_set *set, int fd, const char *name, const struct config *config,
                    struct problem *problem)
{
    struct listening_socket socket = {.fd = fd, .endpoint.size = sizeof socket.endpoint.address};
    if (strcmp(name, "tls") == 0)
        socket.kind = LISTENER_TLS;
    else if (strcmp(name, "metrics") == 0)
        socket.kind = LISTENER_METRICS;
    if (sd_is_socket(fd, AF_UNSPEC, SOCK_STREAM, true) <= 0 ||
        getsockname(fd, (struct sockaddr *)&socket.endpoint.address, &socket.endpoint.size) ||
        evutil_make_socket_nonblocking(fd))
        return problem_set(problem,
                           "descriptor %d from systemd is not a listening stream socket: "
                           "use ListenStream= and Accept=no",
                           fd);
    return add(set, &socket, config, problem);
}

bool sockets_inherit(struct socket_set *set, const struct config *config, struct problem *problem)
{
    char **names = NULL;
    int count = sd_listen_fds_with_names(false, &names);
    bool taken =
        count >= 0 || problem_set(problem, "cannot take systemd's sockets: %s", strerror(-count));
    for (int i = 0; i < count; i++) {
        taken = taken && inherit(set, SD_LISTEN_FDS_START + i, names[i], config, problem);
        free(names[i]);
    }
    free(names);
    return taken;
}

static bool plan_address(struct socket_set *set, listener_kind kind, const proto_address *address,
                         unsigned line, const struct config *config, struct problem *problem)
{
    proto_endpoint endpoints[PROTO_MAX_ENDPOINTS];
    size_t count;
    const char *failure = proto_address_resolve(address, endpoints, &count);
    if (failure)
        return config_fail(config, line, problem, "cannot look up %s: %s", address->host, failure);
    for (size_t i = 0; i < count; i++) {
        bool repeated =
            i > 0 && !memcmp(&endpoints[i].address, &endpoints[i - 1].address, endpoints[i].size);
        struct listening_socket socket = {
            .fd = -1, .kind = kind, .endpoint = endpoints[i], .line = line};
        if (!repeated && !add(set, &socket, config, problem))
            return false;
    }
    return true;
}

bool sockets_plan(struct socket_set *set, const struct config *config, struct problem *problem)
{
    for (listener_kind kind = 0; kind < LISTENER_KIND_COUNT; kind++) {
        const struct config_listeners *list = &config->listeners[kind];
        size_t count = sockets_include(set, kind) ? 0 : list->count;
        for (size_t i = 0; i < count; i++) {
            if (!plan_address(set, kind, &list->addresses[i], list->lines[i], config, problem))
                return false;
        }
    }
    if (sockets_include(set, LISTENER_PLAIN) || sockets_include(set, LISTENER_TLS))
        return true;
    proto_address fallback;
    proto_address_parse(PROTO_DEFAULT_ADDRESS, &fallback);
    return plan_address(set, LISTENER_PLAIN, &fallback, 0, config, problem);
}

static const char *path_of(const proto_endpoint *endpoint)
{
    return ((const struct sockaddr_un *)&endpoint->address)->sun_path;
}

/* Removes what a killed server left, but neither a live socket nor any other file. */
static void remove_stale_path(const proto_endpoint *endpoint)
{
    struct stat status;
    if (lstat(path_of(endpoint), &status) != 0 || !S_ISSOCK(status.st_mode))
        return;
    int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (probe < 0)
        return;
    if (connect(probe, (const struct sockaddr *)&endpoint->address, endpoint->size) != 0 &&
        errno == ECONNREFUSED)
        unlink(path_of(endpoint));
    close(probe);
}

static bool bind_one(struct listening_socket *listener)
{
    proto_endpoint *endpoint = &listener->endpoint;
    struct sockaddr *address = (struct sockaddr *)&endpoint->address;
    int on = 1;
    if (address->sa_family == AF_UNIX)
        remove_stale_path(endpoint);
    listener->fd = socket(address->sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (listener->fd < 0)
        return false;
    setsockopt(listener->fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    if (address->sa_family == AF_INET6)
        setsockopt(listener->fd, IPPROTO_IPV6, IPV6_V6ONLY, &on, sizeof on);
    if (bind(listener->fd, address, endpoint->size) != 0)
        return false;
    listener->owns_path = address->sa_family == AF_UNIX;
    return !listen(listener->fd, SOMAXCONN) && !getsockname(listener->fd, address, &endpoint->size);
}

bool sockets_bind(struct socket_set *set, const struct config *config, struct problem *problem)
{
    for (struct listening_socket *each = set->sockets; each < set->sockets + set->count; each++) {
        if (each->fd >= 0 || bind_one(each))
            continue;
        int failure = errno;
        char text[PROTO_ADDRESS_TEXT_SIZE];
        proto_endpoint_format(&each->endpoint, text);
        return config_fail(config, each->line, problem, "cannot listen on %s: %s", text,
                           strerror(failure));
    }
    return true;
}

void sockets_close(struct socket_set *set)
{
    for (struct listening_socket *each = set->sockets; each < set->sockets + set->count; each++) {
        if (each->owns_path)
            unlink(path_of(&each->endpoint));
        if (each->fd >= 0)
            close(each->fd);
        each->owns_path = false;
        each->fd = -1;
    }
}
