#include "daemon/net/transport.h"

#include "daemon/net/tls.h"

#include <errno.h>
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

static transport_status socket_status(ssize_t result)
{
    return result >= 0 || errno == EAGAIN || errno == EINTR ? TRANSPORT_OK : TRANSPORT_BROKEN;
}

static transport_status tls_status(struct transport *transport, int error)
{
    switch (error) {
    case SSL_ERROR_WANT_READ:
    case SSL_ERROR_WANT_WRITE:
        return TRANSPORT_OK;
    case SSL_ERROR_ZERO_RETURN:
        return TRANSPORT_ENDED;
    case SSL_ERROR_SSL:
        transport->tls_error = tls_take_error(transport->tls);
        return TRANSPORT_TLS_FAILED;
    default:
        ERR_clear_error();
        return TRANSPORT_BROKEN;
    }
}

transport_status transport_read(struct transport *transport, uint8_t *data, size_t room,
                                size_t *moved)
{
    *moved = 0;
    if (!transport->tls) {
        ++*transport->calls;
        ssize_t result = recv(transport->fd, data, room, 0);
        *moved = result > 0 ? (size_t)result : 0;
        return result == 0 ? TRANSPORT_ENDED : socket_status(result);
    }
    transport->read_needs_write = false;
    for (size_t size; room - *moved >= TRANSPORT_MIN_READ; *moved += size) {
        ++*transport->calls;
        if (!SSL_read_ex(transport->tls, data + *moved, room - *moved, &size)) {
            int error = SSL_get_error(transport->tls, 0);
            transport->read_needs_write = error == SSL_ERROR_WANT_WRITE;
            return tls_status(transport, error);
        }
    }
    return TRANSPORT_OK;
}

transport_status transport_write(struct transport *transport, const uint8_t *data, size_t size,
                                 size_t *moved)
{
    *moved = 0;
    if (!transport->tls) {
        ++*transport->calls;
        ssize_t result = send(transport->fd, data, size, MSG_NOSIGNAL);
        *moved = result > 0 ? (size_t)result : 0;
        return socket_status(result);
    }
    for (size_t written; *moved < size; *moved += written) {
        ++*transport->calls;
        if (!SSL_write_ex(transport->tls, data + *moved, size - *moved, &written)) {
            transport_status status = tls_status(transport, SSL_get_error(transport->tls, 0));
            return status == TRANSPORT_ENDED ? TRANSPORT_BROKEN : status;
        }
    }
    return TRANSPORT_OK;
}

bool transport_is_ready(const struct transport *transport)
{
    return !transport->tls || (SSL_is_init_finished(transport->tls) && !transport->tls_error);
}

bool transport_has_partial_input(const struct transport *transport)
{
    return transport->tls && SSL_has_pending(transport->tls);
}

bool transport_is_broken(const struct transport *transport)
{
    struct pollfd probe = {.fd = transport->fd};
    return poll(&probe, 1, 0) > 0;
}

void transport_end_output(struct transport *transport)
{
    if (transport->tls && transport_is_ready(transport)) {
        SSL_shutdown(transport->tls);
        ERR_clear_error();
    }
    shutdown(transport->fd, SHUT_WR);
}

bool transport_discard_input(struct transport *transport)
{
    uint8_t scrap[4 * TRANSPORT_MIN_READ];
    ssize_t result = recv(transport->fd, scrap, sizeof scrap, 0);
    return result != 0 && socket_status(result) == TRANSPORT_OK;
}

void transport_close(struct transport *transport)
{
    SSL_free(transport->tls);
    close(transport->fd);
    transport->tls = NULL;
    transport->fd = -1;
}
