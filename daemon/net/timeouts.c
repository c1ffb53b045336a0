#include "daemon/net/timeouts.h"

#include "daemon/net/loop.h"

#include <inttypes.h>

static bool track(uint64_t *since, bool holds, uint64_t now)
{
    if (!holds || !*since)
        *since = holds ? now : 0;
    return holds;
}

bool timeouts_update(struct connection *connection, uint64_t now)
{
    const struct session *session = &connection->session;
    if (connection->timed_message != session->messages)
        connection->message_since = 0;
    connection->timed_message = session->messages;
    /* While the server does not read, a late message is not the client's doing. */
    bool in_message = connection->reading && (proto_buffer_size(&session->input) > 0 ||
                                              transport_has_partial_input(&connection->transport));
    bool watching = !session->greeted || !connection->reading || session->state != SESSION_OPEN;
    watching |= track(&connection->message_since, in_message, now);
    watching |= track(&connection->unread_since, session_has_too_much_unread(session), now);
    track(&connection->over_since, session->state == SESSION_OVER, now);
    return watching;
}

static bool has_lasted(uint64_t since, uint64_t limit, uint64_t now)
{
    return since != 0 && now > since + limit;
}

static bool is_due_to_close(const struct connection *connection, uint64_t now)
{
    const struct session *session = &connection->session;
    if (has_lasted(connection->loop->drain_deadline, LINGER_TIME, now))
        return true;
    if (connection->lingering_since)
        return has_lasted(connection->lingering_since, LINGER_TIME, now);
    if (connection->over_since) {
        uint64_t since =
            connection->unread_since ? connection->unread_since : connection->over_since;
        uint64_t patience = session->greeted ? session->limits.unread_timeout : 0;
        if (has_lasted(since, patience + LINGER_TIME, now))
            return true;
    }
    /* Without a read event, nothing else would tell that the peer has gone. */
    return !connection->reading && transport_is_broken(&connection->transport);
}

void timeouts_enforce(struct connection *connection, uint64_t now)
{
    struct session *session = &connection->session;
    const struct limits *limits = &session->limits;
    if (is_due_to_close(connection, now))
        connection_close(connection);
    else if (has_lasted(connection->loop->drain_deadline, 0, now))
        session_give_up_work(session);
    else if (!session->greeted && has_lasted(connection->opened, limits->handshake_timeout, now))
        session_fail(session, PROTO_REASON(HANDSHAKE_TIMEOUT),
                     "no Hello within the server's handshake-timeout of %" PRIu64 " ms",
                     limits->handshake_timeout / MILLISECOND);
    else if (has_lasted(connection->message_since, limits->message_timeout, now))
        session_fail(session, PROTO_REASON(MESSAGE_TIMEOUT),
                     "a message took longer than the server's message-timeout of %" PRIu64 " ms",
                     limits->message_timeout / MILLISECOND);
    else if (has_lasted(connection->unread_since, limits->unread_timeout, now))
        session_fail(session, PROTO_REASON(UNREAD_REPLIES),
                     "replies were unread for the server's unread-timeout of %" PRIu64 " ms",
                     limits->unread_timeout / MILLISECOND);
}
