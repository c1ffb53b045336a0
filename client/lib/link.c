#include "client/lib/link.h"

#include "client/lib/binding.h"
#include "client/lib/client.h"
#include "client/lib/clock.h"
#include "client/lib/error.h"
#include "client/lib/ids.h"
#include "client/lib/output.h"
#include "client/lib/route.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

enum {
    FIRST_BACKOFF_MS = 20,
    MAX_BACKOFF_MS = 2000,
};

bool link_init(client_link *link, polard_client *client, size_t index, const char *address,
               polard_error *error)
{
    *link = (client_link){.client = client, .index = index, .transport.fd = -1, .failed_at = -1};
    TAILQ_INIT(&link->sent);
    const char *problem = proto_address_parse(address, &link->address);
    if (!problem && link->address.is_unix && client->tls.context && !client->server_name)
        problem = "TLS over a Unix socket needs a server name to verify";
    if (problem)
        return client_fail(error, POLARD_CAUSE_USAGE, "bad server '%s': %s", address, problem);
    link->name = strdup(address);
    return link->name || client_fail_memory(error);
}

static void close_connection(client_link *link)
{
    /* Closing alone would leave it in the epoll set while a forked child holds the socket. */
    link_watch(link, 0, NULL);
    transport_close(&link->transport);
    proto_buffer_free(&link->input);
    proto_buffer_free(&link->output);
    link->events = 0;
    link->owed = 0;
    link->fault.cause = POLARD_CAUSE_NONE;
}

void link_free(client_link *link)
{
    close_connection(link);
    free(link->name);
}

static void enter(client_link *link, link_state state)
{
    polard_client *client = link->client;
    client->counters.connections += (state == LINK_UP) - (link->state == LINK_UP);
    client->unsettled = true;
    link->state = state;
    link->deadline = time_after(time_now(), client->options.connect_timeout_ms);
}

static void announce(const client_link *link, const char *event, const char *detail)
{
    const polard_options *options = &link->client->options;
    if (!options->notice || link->client->closing)
        return;
    char line[1024];
    snprintf(line, sizeof line, "connection to %s %s%s", link->name, event, detail);
    options->notice(options->notice_context, line);
}

/* The first attempt is at once. Jitter keeps many clients from returning together. */
static void plan_attempt(client_link *link, int64_t now)
{
    struct timespec noise;
    clock_gettime(CLOCK_MONOTONIC, &noise);
    int32_t half = link->backoff_ms / 2;
    link->deadline = now + half + noise.tv_nsec / 1000 % (half + 1);
    link->backoff_ms =
        link->backoff_ms ? MIN(2 * link->backoff_ms, MAX_BACKOFF_MS) : FIRST_BACKOFF_MS;
}

void link_lose(client_link *link, const polard_error *why)
{
    link_state reached = link->state;
    link->failure = *why;
    if (reached == LINK_UP && !link->fruitful)
        route_blame(link);
    close_connection(link);
    enter(link, LINK_DOWN);
    int64_t now = time_now();
    if (reached == LINK_CONNECTING && link->next_endpoint < link->endpoint_count) {
        link->deadline = now;
        return;
    }
    link->next_endpoint = link->endpoint_count = 0;
    if (!link->fruitful)
        link->failed_at = now;
    if (reached >= LINK_UP) {
        if (link->fruitful || now - link->greeted_at > MAX_BACKOFF_MS)
            link->backoff_ms = 0;
        link->fruitful = false;
        link->missed = true;
        link->client->counters.connections_lost++;
        route_recall_all(link);
        binding_forget_link(link);
        announce(link, "lost: ", link->failure.message);
    }
    plan_attempt(link, now);
}

/* Tries the host's next address. Each round through them begins with a fresh look-up. */
static void connect_next(client_link *link)
{
    polard_error why;
    const char *problem = NULL;
    if (link->endpoint_count == 0)
        problem = proto_address_resolve(&link->address, link->endpoints, &link->endpoint_count);
    enter(link, LINK_CONNECTING);
    if (problem)
        client_fail(&why, POLARD_CAUSE_UNAVAILABLE, "%s", problem);
    if (problem ||
        !transport_open(&link->transport, &link->endpoints[link->next_endpoint++], &why) ||
        !link_watch(link, EPOLLOUT, &why))
        link_lose(link, &why);
}

static bool start_securing(client_link *link, polard_error *error)
{
    const polard_client *client = link->client;
    if (!transport_connected(&link->transport, error))
        return false;
    enter(link, LINK_SECURING);
    if (!client->tls.context)
        return true;
    const char *name = client->server_name ? client->server_name : link->address.host;
    link->transport.session = client_tls_session(&client->tls, &link->transport.fd, name, error);
    return link->transport.session != NULL;
}

static void send_hello(client_link *link)
{
    Polard__Hello hello = POLARD__HELLO__INIT;
    hello.version = PROTO_VERSION;
    hello.client = "libpolard-client " POLARD_VERSION;
    Polard__ClientMessage message = POLARD__CLIENT_MESSAGE__INIT;
    message.id = UNHEEDED_ID;
    message.body_case = POLARD__CLIENT_MESSAGE__BODY_HELLO;
    message.hello = &hello;
    enter(link, LINK_GREETING);
    link_send(link, &message);
}

void link_establish(client_link *link)
{
    polard_error why;
    transport_status status = TRANSPORT_FAILED;
    if (link->state == LINK_SECURING || start_securing(link, &why))
        status = transport_handshake(&link->transport, &why);
    if (status == TRANSPORT_FAILED ||
        !link_watch(link, status == TRANSPORT_WANT_WRITE ? EPOLLOUT : EPOLLIN, &why))
        link_lose(link, &why);
    else if (status == TRANSPORT_DONE)
        send_hello(link);
}

void link_greeted(client_link *link)
{
    enter(link, LINK_UP);
    link->greeted_at = time_now();
    link->client->latest = &link->greeting;
    if (link->missed)
        announce(link, "is back", "");
    link->missed = false;
}

/* Half of the silence allowed passes before the ping, and half after it. */
static void allow_silence(client_link *link)
{
    int32_t timeout_ms = link->client->options.silence_timeout_ms;
    bool unlimited = link->owed == 0 || timeout_ms < 0;
    link->deadline = unlimited ? TIME_NEVER : time_now() + (timeout_ms + 1LL) / 2;
}

void link_heard(client_link *link)
{
    link->pinged = false;
    allow_silence(link);
}

void link_drain(client_link *link)
{
    enter(link, LINK_DRAINING);
}

static void send_ping(client_link *link)
{
    Polard__Ping ping = POLARD__PING__INIT;
    Polard__ClientMessage message = POLARD__CLIENT_MESSAGE__INIT;
    message.id = UNHEEDED_ID;
    message.body_case = POLARD__CLIENT_MESSAGE__BODY_PING;
    message.ping = &ping;
    link_send(link, &message);
    link->pinged = true;
    allow_silence(link);
}

void link_expire(client_link *link)
{
    if (link->state == LINK_DOWN) {
        connect_next(link);
    } else if (link->state >= LINK_UP && !link->pinged) {
        send_ping(link);
    } else {
        polard_error why;
        client_fail(&why, POLARD_CAUSE_UNAVAILABLE, "%s",
                    link->state >= LINK_UP           ? "the server stopped answering"
                    : link->state == LINK_CONNECTING ? "timed out while connecting"
                                                     : "timed out waiting for its greeting");
        link_lose(link, &why);
    }
}
