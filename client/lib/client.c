#include "client/lib/client.h"

#include "client/lib/clock.h"
#include "client/lib/code.h"
#include "client/lib/error.h"
#include "client/lib/route.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

enum {
    MAX_LINKS = 1024,
    SLOT_ALLOWANCE = 2048, /* a buffer's least size, and a request's other fields */
};

polard_options polard_options_default(void)
{
    return (polard_options){
        .connections = 1,
        .max_pending = 1024,
        .max_pending_bytes = 2 << 20,
        .connect_timeout_ms = 5000,
        .silence_timeout_ms = 30000,
        .reconnect_timeout_ms = 30000,
    };
}

static const char *options_problem(const polard_options *options)
{
    if (options->server_count > 0 && !options->servers)
        return "servers is NULL";
    if (options->connections < 1 ||
        options->connections > MAX_LINKS / MAX(options->server_count, 1))
        return "there must be from 1 to 1024 connections in all";
    if (options->max_pending < 1 || options->max_pending >= PENDING_MAX_SLOTS)
        return "max_pending must be from 1 to 1048575";
    if (options->connect_timeout_ms == 0 || options->silence_timeout_ms == 0)
        return "the connect and silence timeouts cannot be 0";
    if (options->server_name && !*options->server_name)
        return "the server name is empty";
    return NULL;
}

static bool init_tls(polard_client *client, const polard_options *options, polard_error *error)
{
    if (options->server_name) {
        client->server_name = strdup(options->server_name);
        if (!client->server_name)
            return client_fail_memory(error);
    }
    bool wanted = options->tls || options->ca_file || options->cert_file || options->key_file ||
                  options->server_name;
    return !wanted || client_tls_init(&client->tls, options, error);
}

static bool init_links(polard_client *client, const polard_options *options, polard_error *error)
{
    client->epoll_fd = epoll_create1(EPOLL_CLOEXEC);
    if (client->epoll_fd < 0)
        return client_fail(error, POLARD_CAUSE_SYSTEM, "epoll: %s", strerror(errno));
    size_t servers = MAX(options->server_count, 1);
    size_t count = servers * options->connections;
    client->links = calloc(count, sizeof *client->links);
    client->events = calloc(count, sizeof *client->events);
    if (!client->links || !client->events)
        return client_fail_memory(error);
    for (size_t i = 0; i < count; i++) {
        const char *address =
            options->server_count ? options->servers[i % servers] : POLARD_DEFAULT_SERVER;
        client->link_count++;
        if (!link_init(&client->links[i], client, i, address, error))
            return false;
    }
    return true;
}

static bool init_pending(polard_client *client, const polard_options *options, polard_error *error)
{
    size_t slots = options->max_pending + 1; /* one more for a query */
    size_t spare = 2 * MIN(options->max_pending_bytes, SIZE_MAX / 4) + slots * SLOT_ALLOWANCE;
    return pending_table_init(&client->pending, slots, spare) || client_fail_memory(error);
}

polard_client *polard_client_create(const polard_options *options, polard_error *error)
{
    polard_options defaults = polard_options_default();
    if (!options)
        options = &defaults;
    const char *problem = options_problem(options);
    if (problem) {
        client_fail(error, POLARD_CAUSE_USAGE, "%s", problem);
        return NULL;
    }
    polard_client *client = malloc(sizeof *client);
    if (!client) {
        client_fail_memory(error);
        return NULL;
    }
    *client = (polard_client){.options = *options, .epoll_fd = -1, .waiting_since = TIME_NEVER};
    LIST_INIT(&client->codes);
    TAILQ_INIT(&client->queries);
    if (init_tls(client, options, error) && init_links(client, options, error) &&
        init_pending(client, options, error))
        return client;
    polard_client_destroy(client);
    return NULL;
}

void polard_client_destroy(polard_client *client)
{
    if (!client)
        return;
    client->closing = client->processing = true;
    polard_error cancelled;
    client_fail(&cancelled, POLARD_CAUSE_CANCELLED, "the client was destroyed");
    for (size_t i = 0; i < client->link_count; i++)
        link_lose(&client->links[i], &cancelled);
    route_fail_all(client, &cancelled);

    for (polard_code *code = LIST_FIRST(&client->codes), *next; code; code = next) {
        next = LIST_NEXT(code, entry);
        code_destroy(code);
    }
    for (size_t i = 0; i < client->link_count; i++)
        link_free(&client->links[i]);
    if (client->epoll_fd >= 0)
        close(client->epoll_fd);
    pending_table_free(&client->pending);
    proto_arena_free(&client->arena);
    proto_buffer_free(&client->results);
    client_tls_free(&client->tls);
    free(client->server_name);
    free(client->events);
    free(client->links);
    free(client);
}

bool client_may_wait(const polard_client *client, polard_error *error)
{
    return !client->processing ||
           client_fail(error, POLARD_CAUSE_USAGE, "a callback cannot make a call that waits");
}

const polard_counters *polard_client_counters(const polard_client *client)
{
    return &client->counters;
}

const polard_server_info *polard_client_server(const polard_client *client)
{
    return client->latest ? &client->latest->info : NULL;
}
