#include "daemon/net/connection.h"

#include "daemon/net/events.h"
#include "daemon/net/loop.h"
#include "daemon/net/timeouts.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    MAX_READ_SIZE = 256 << 10,
    LONG_MESSAGE_SIZE = 64 << 10,
};

static void watch(struct event *event, bool *is_watched, bool wanted)
{
    if (wanted && !*is_watched)
        event_add(event, NULL);
    else if (!wanted && *is_watched)
        event_del(event);
    *is_watched = wanted;
}

void connection_close(struct connection *connection)
{
    session_end(&connection->session);
    if (connection->transport.fd < 0)
        return;
    watch(connection->reader, &connection->reading, false);
    watch(connection->writer, &connection->writing, false);
    watch(connection->timer, &connection->timing, false);
    transport_close(&connection->transport);
    connection->session.dispatcher->service->stats.connections -= connection->admitted;
    log_limited(LOG_LEVEL_DEBUG, "%s: disconnected", connection->session.peer);
}

static void destroy(struct connection *connection)
{
    event_release(connection->reader);
    event_release(connection->writer);
    event_release(connection->timer);
    LIST_REMOVE(connection, link);
    session_release(&connection->session);
    connection->loop->load--;
    free(connection);
}

static void react(struct connection *connection, transport_status status)
{
    if (status == TRANSPORT_ENDED)
        connection->session.input_ended = true;
    else if (status == TRANSPORT_TLS_FAILED)
        session_fail(&connection->session, PROTO_REASON(TLS_FAILED), "%s",
                     connection->transport.tls_error);
    else if (status == TRANSPORT_BROKEN)
        connection_close(connection);
}

static void receive(struct connection *connection)
{
    struct session *session = &connection->session;
    /* Stopping soon after the end of a long message leaves little to move to the buffer's front. */
    bool long_message = proto_buffer_size(&session->input) + session->missing > LONG_MESSAGE_SIZE;
    size_t size = long_message ? session->missing + TRANSPORT_MIN_READ : connection->read_size;
    size_t capacity = session->input.capacity;
    uint8_t *room = proto_buffer_reserve(&session->input, size);
    if (!room) {
        session_fail(session, PROTO_REASON(OUT_OF_MEMORY), "the server is out of memory");
        return;
    }
    session->dispatcher->unpublished.buffer_allocations += session->input.capacity != capacity;
    size_t received;
    transport_status status = transport_read(&connection->transport, room, size, &received);
    proto_buffer_commit(&session->input, received);
    if (received > connection->read_size / 2)
        connection->read_size = MIN(2 * connection->read_size, MAX_READ_SIZE);
    /* A session that is over reads only to finish a TLS handshake, or to let its peer write. */
    if (session->state == SESSION_OVER)
        proto_buffer_consume(&session->input, proto_buffer_size(&session->input));
    react(connection, status);
}

static void on_socket(EVENT_ARGUMENTS)
{
    struct connection *connection = context;
    loop_wake(connection->loop);
    session_touch(&connection->session);
    if (connection->lingering_since) {
        if (!transport_discard_input(&connection->transport))
            connection_close(connection);
    } else if (what & EV_READ || connection->transport.read_needs_write) {
        receive(connection);
    }
}

static void on_timer(EVENT_ARGUMENTS)
{
    struct connection *connection = context;
    loop_wake(connection->loop);
    connection->timing = false;
    session_touch(&connection->session);
    timeouts_enforce(connection, connection->session.dispatcher->now);
}

static void flush(struct connection *connection)
{
    struct transport *transport = &connection->transport;
    struct session *session = &connection->session;
    proto_buffer *output = &session->output;
    if (proto_buffer_size(output) > 0 && transport_is_ready(transport)) {
        size_t sent;
        transport_status status =
            transport_write(transport, proto_buffer_data(output), proto_buffer_size(output), &sent);
        proto_buffer_consume(output, sent);
        react(connection, status);
    }
    if (transport->fd < 0 || session->state != SESSION_OVER || connection->lingering_since)
        return;
    /* Closing with input unread would reset the connection, and lose the last messages. */
    bool handshake_is_lost = !transport_is_ready(transport) &&
                             (transport->tls_error || session->input_ended || connection->admitted);
    if (proto_buffer_size(output) == 0 || handshake_is_lost) {
        proto_buffer_free(output);
        transport_end_output(transport);
        connection->lingering_since = session->dispatcher->now;
    }
}

static void choose_events(struct connection *connection)
{
    struct session *session = &connection->session;
    const struct transport *transport = &connection->transport;
    bool wants_input = session->wait == WAIT_FOR_INPUT && !session->input_ended;
    bool has_output = proto_buffer_size(&session->output) > 0 && transport_is_ready(transport);
    bool lingering = connection->lingering_since;
    watch(connection->reader, &connection->reading, lingering || wants_input);
    watch(connection->writer, &connection->writing,
          !lingering && (has_output || transport->read_needs_write));
    if (timeouts_update(connection, session->dispatcher->now) && !connection->timing)
        connection->timing = event_add_in(connection->timer, TIMEOUT_INTERVAL);
    /* Input that is already buffered raises no event. */
    if (session->wait == WAIT_FOR_READER && !session_has_too_much_unread(session))
        session_touch(session);
}

void connection_settle(struct connection *connection)
{
    connection->active = true;
    if (connection->transport.fd >= 0)
        flush(connection);
    if (connection->transport.fd >= 0)
        choose_events(connection);
    else if (session_is_finished(&connection->session))
        destroy(connection);
}

static void on_arrival(struct letter *letter)
{
    struct connection *connection = CONTAINER_OF(letter, struct connection, letter);
    struct session *session = &connection->session;
    struct loop *loop = connection->loop;
    int fd = connection->transport.fd;
    LIST_INSERT_HEAD(&loop->connections, connection, link);
    connection->opened = loop->dispatcher.now;
    connection->reader = event_new(loop->base, fd, EV_READ | EV_PERSIST, on_socket, connection);
    connection->writer = event_new(loop->base, fd, EV_WRITE | EV_PERSIST, on_socket, connection);
    connection->timer = evtimer_new(loop->base, on_timer, connection);
    session_touch(session);
    if (!connection->reader || !connection->writer || !connection->timer)
        connection_close(connection);
    else if (!connection->admitted)
        session_fail(session, PROTO_REASON(TOO_MANY_CONNECTIONS),
                     "the server's max-connections is %" PRIu64, session->limits.max_connections);
}

bool connection_create(struct loop *loop, const struct transport *transport,
                       const struct limits *limits, const char *peer, bool admitted)
{
    struct connection *connection = malloc(sizeof *connection);
    if (!connection)
        return false;
    *connection = (struct connection){
        .letter = {.to = &loop->dispatcher.mailbox, .open = on_arrival},
        .loop = loop,
        .transport = *transport,
        .admitted = admitted,
        .read_size = TRANSPORT_MIN_READ,
    };
    connection->transport.calls = &loop->dispatcher.unpublished.socket_calls;
    session_init(&connection->session, &loop->dispatcher, limits, peer);
    loop->dispatcher.service->stats.connections += admitted;
    loop->load++;
    mailbox_post(&connection->letter);
    return true;
}

void connection_trim(struct connection *connection)
{
    struct session *session = &connection->session;
    bool empty = proto_buffer_size(&session->input) + proto_buffer_size(&session->output) == 0;
    if (empty && !connection->active && session->jobs == 0) {
        proto_buffer_free(&session->input);
        proto_buffer_free(&session->output);
        connection->read_size = TRANSPORT_MIN_READ;
    }
    connection->active = false;
}
