#include "client/lib/receive.h"

#include "client/lib/client.h"
#include "client/lib/code.h"
#include "client/lib/error.h"
#include "client/lib/ids.h"
#include "client/lib/route.h"

#define BODY(name) POLARD__SERVER_MESSAGE__BODY_##name

enum {
    READ_SIZE = 64 << 10,
    MAX_GREETING_SIZE = 4096,
};

/* A function here that returns false has filled in why the link must be given up. */

static bool violation(polard_error *why, const char *what)
{
    return client_fail(why, POLARD_CAUSE_PROTOCOL, "the peer is no polard, or a broken one: %s",
                       what);
}

static bool take_go_away(client_link *link, const Polard__GoAway *notice, polard_error *why)
{
    if (notice->reason != PROTO_REASON(DRAINING))
        return client_refuse(why, notice->reason, "%s", notice->message);
    if (link->state == LINK_GREETING)
        return client_fail(why, POLARD_CAUSE_UNAVAILABLE, "the server is shutting down");
    link_drain(link);
    return true;
}

static bool take_greeting(client_link *link, const Polard__ServerMessage *message,
                          polard_error *why)
{
    if (message->body_case == BODY(REFUSAL)) {
        bool lasting = message->refusal->reason == PROTO_REASON(UNSUPPORTED_VERSION);
        return client_fail(why, lasting ? POLARD_CAUSE_PROTOCOL : POLARD_CAUSE_UNAVAILABLE, "%s",
                           message->refusal->message);
    }
    if (message->body_case != BODY(WELCOME))
        return violation(why, "it sent no greeting");
    const SSL *session = link->transport.session;
    if (!greeting_read(&link->greeting, message->welcome, link->name,
                       session ? SSL_get_version(session) : NULL, why))
        return false;
    link_greeted(link);
    return true;
}

static bool is_draining_refusal(const Polard__ServerMessage *message)
{
    return message->body_case == BODY(REFUSAL) &&
           message->refusal->reason == PROTO_REASON(DRAINING);
}

/* Returns `error`, filled in, or NULL if the message is no refusal. */
static const polard_error *as_refusal(const Polard__ServerMessage *message, polard_error *error)
{
    if (message->body_case != BODY(REFUSAL))
        return NULL;
    client_refuse(error, message->refusal->reason, "%s", message->refusal->message);
    return error;
}

static bool take_code(client_link *link, const Polard__ServerMessage *message, polard_error *why)
{
    polard_error storage;
    const polard_error *refusal = as_refusal(message, &storage);
    if (!refusal && message->body_case != BODY(CODE))
        return violation(why, "it did not describe the code");
    polard_code *code = code_find(link->client, message_id_subject(message->id));
    if (code && !is_draining_refusal(message))
        binding_answered(code, link, refusal ? NULL : message->code, refusal);
    return true;
}

static bool take_answer(client_link *link, const Polard__ServerMessage *message, polard_error *why)
{
    polard_client *client = link->client;
    pending_request *request = pending_find(&client->pending, message_id_subject(message->id));
    if (!request || request->link != link)
        return violation(why, "it answered a request that it does not hold");
    if (is_draining_refusal(message)) {
        route_recall(request);
        return true;
    }
    polard_error storage;
    const polard_error *refusal = as_refusal(message, &storage);
    link->fruitful = true;
    route_detach(request);
    request->handler(client, request, refusal ? NULL : message, refusal);
    return true;
}

static bool take_message(client_link *link, const Polard__ServerMessage *message, polard_error *why)
{
    if (message->body_case == BODY(GO_AWAY))
        return take_go_away(link, message->go_away, why);
    if (link->owed == 0)
        return violation(why, "it sent a reply that was not asked for");
    link->owed--;
    if (link->state == LINK_GREETING)
        return take_greeting(link, message, why);
    if (is_draining_refusal(message))
        link_drain(link);

    if (message_id_kind(message->id) == MESSAGE_REQUEST)
        return take_answer(link, message, why);
    if (message_id_kind(message->id) == MESSAGE_BINDING)
        return take_code(link, message, why);
    return message->id == UNHEEDED_ID || violation(why, "it sent a reply with an unknown id");
}

static bool take_messages(client_link *link, polard_error *why)
{
    proto_buffer *input = &link->input;
    for (;;) {
        size_t limit = link->state == LINK_GREETING ? MAX_GREETING_SIZE : PROTO_MAX_REPLY_SIZE;
        proto_extent extent;
        proto_split_status status =
            proto_split(proto_buffer_data(input), proto_buffer_size(input), limit, &extent);
        if (status != PROTO_SPLIT_COMPLETE)
            return status == PROTO_SPLIT_INCOMPLETE || violation(why, "it sent a bad length");
        const Polard__ServerMessage *message =
            proto_unpack_reply(&link->client->arena, extent.body, extent.body_size);
        proto_buffer_consume(input, extent.total_size);
        if (!message)
            return violation(why, "it sent a malformed message");
        if (!take_message(link, message, why))
            return false;
    }
}

/* Picks the most telling cause for a stream that has ended. */
static bool explain_end(const client_link *link, polard_error *why)
{
    if (link->fault.cause == POLARD_CAUSE_SYSTEM)
        return client_fail_as(why, &link->fault);
    if (link->state == LINK_GREETING && !link->transport.session) {
        return client_fail(why, why->cause, "%s before greeting (a TLS port, or not polard?)",
                           why->message);
    }
    return false;
}

static bool read_all(client_link *link, polard_error *why)
{
    transport_status status = TRANSPORT_DONE;
    while (status == TRANSPORT_DONE) {
        uint8_t *room = proto_buffer_reserve(&link->input, READ_SIZE);
        if (!room)
            return client_fail_memory(why);
        size_t received;
        status = transport_read(&link->transport, room, READ_SIZE, &received, why);
        proto_buffer_commit(&link->input, received);
        if (!take_messages(link, why))
            return false;
        if (received > 0 && link->state >= LINK_UP)
            link_heard(link);
        /* What the socket still holds wakes the client again; what OpenSSL holds does not. */
        if (status == TRANSPORT_DONE && !link->transport.session)
            break;
    }
    return status != TRANSPORT_FAILED || explain_end(link, why);
}

void link_receive(client_link *link)
{
    polard_error why;
    bool alive = read_all(link, &why);
    if (link->state == LINK_DRAINING && (!alive || TAILQ_EMPTY(&link->sent)))
        alive = client_fail(&why, POLARD_CAUSE_UNAVAILABLE, "the server is shutting down");
    if (!alive)
        link_lose(link, &why);
}
