#include "client/lib/route.h"

#include "client/lib/client.h"
#include "client/lib/code.h"
#include "client/lib/error.h"
#include "client/lib/output.h"

enum {
    MAX_LOSSES = 8
};

static pending_queue *waiting_queue(polard_client *client, const pending_request *request)
{
    return request->code ? &request->code->waiting : &client->queries;
}

/* The one with the least unanswered, so that a faster server gets more. */
static client_link *choose_link(const polard_client *client, const polard_code *code)
{
    client_link *best = NULL;
    for (size_t i = 0; i < client->link_count; i++) {
        client_link *link = &client->links[i];
        if (link->state == LINK_UP && (!code || code->bindings[i].state == BINDING_OPEN) &&
            (!best || link->load < best->load))
            best = link;
    }
    return best;
}

static size_t body_size(const pending_request *request)
{
    proto_extent extent;
    proto_split(proto_buffer_data(&request->message), proto_buffer_size(&request->message),
                SIZE_MAX, &extent);
    return extent.body_size;
}

/* A message over the limit would cost the connection, and not just the request. */
static bool may_send(const client_link *link, const pending_request *request, polard_error *error)
{
    uint32_t limit = link->greeting.limits.max_message_size;
    if (body_size(request) > limit) {
        return client_refuse(error, PROTO_REASON(MESSAGE_TOO_LARGE),
                             "the request takes %zu bytes, and the server's limit is %u",
                             body_size(request), limit);
    }
    return request->losses < MAX_LOSSES * link->client->link_count ||
           client_fail(error, POLARD_CAUSE_UNAVAILABLE,
                       "the connection was lost each of the %u times that this request was sent",
                       request->losses);
}

static void attach(client_link *link, pending_request *request)
{
    request->link = link;
    TAILQ_INSERT_HEAD(&link->sent, request, entry);
    link->load += proto_buffer_size(&request->message);
    link_send_packed(link, &request->message);
}

void route_add(polard_client *client, pending_request *request)
{
    pending_queue *queue = waiting_queue(client, request);
    client_link *link = TAILQ_EMPTY(queue) ? choose_link(client, request->code) : NULL;
    if (link && may_send(link, request, NULL)) {
        attach(link, request);
    } else {
        TAILQ_INSERT_TAIL(queue, request, entry);
        client->unsettled = true;
    }
}

void route_detach(pending_request *request)
{
    TAILQ_REMOVE(&request->link->sent, request, entry);
    request->link->load -= proto_buffer_size(&request->message);
    request->link = NULL;
}

void route_recall(pending_request *request)
{
    polard_client *client = request->link->client;
    pending_queue *queue = waiting_queue(client, request);
    route_detach(request);
    TAILQ_INSERT_HEAD(queue, request, entry);
    client->counters.requests_resent++;
    client->unsettled = true;
}

void route_recall_all(client_link *link)
{
    for (pending_request *each = TAILQ_FIRST(&link->sent), *next; each; each = next) {
        next = TAILQ_NEXT(each, entry);
        route_recall(each);
    }
}

void route_blame(client_link *link)
{
    for (pending_request *each = TAILQ_FIRST(&link->sent); each; each = TAILQ_NEXT(each, entry))
        each->losses++;
}

/* What handlers submit stays for the next round, so that one that retries cannot spin here. */
static void take_all(pending_queue *queue, pending_queue *taken)
{
    TAILQ_INIT(taken);
    TAILQ_CONCAT(taken, queue, entry);
}

static void fail_queue(polard_client *client, pending_queue *queue, const polard_error *error)
{
    pending_queue taken;
    take_all(queue, &taken);
    for (pending_request *request; (request = pending_pop(&taken));)
        request->handler(client, request, NULL, error);
}

static void send_queue(polard_client *client, pending_queue *queue, const polard_code *code)
{
    if (TAILQ_EMPTY(queue) || !choose_link(client, code))
        return;
    pending_queue taken;
    take_all(queue, &taken);
    for (pending_request *request; (request = pending_pop(&taken));) {
        client_link *link = choose_link(client, code);
        polard_error error;
        if (may_send(link, request, &error))
            attach(link, request);
        else
            request->handler(client, request, NULL, &error);
    }
}

/* Returns whether it, or a request of its, still waits. */
static bool settle_code(polard_code *code)
{
    if (code->closed && code->pending == 0) {
        code_destroy(code);
        return false;
    }
    if (code->failed)
        return false;
    if (binding_open_all(code)) {
        send_queue(code->client, &code->waiting, code);
    } else {
        code->failed = !code->ready;
        fail_queue(code->client, &code->waiting, &code->error);
    }
    return code->ready ? !TAILQ_EMPTY(&code->waiting) : !code->failed;
}

bool route_settle(polard_client *client)
{
    send_queue(client, &client->queries, NULL);
    bool waiting = !TAILQ_EMPTY(&client->queries);
    for (polard_code *code = LIST_FIRST(&client->codes), *next; code; code = next) {
        next = LIST_NEXT(code, entry);
        waiting |= settle_code(code);
    }
    return waiting;
}

void route_fail_all(polard_client *client, const polard_error *error)
{
    fail_queue(client, &client->queries, error);
    for (polard_code *code = LIST_FIRST(&client->codes); code; code = LIST_NEXT(code, entry)) {
        if (!code->ready && !code->failed) {
            code->failed = true;
            code->error = *error;
        }
        fail_queue(client, &code->waiting, error);
    }
}
