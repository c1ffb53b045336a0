#include "client/lib/outage.h"

#include "client/lib/client.h"
#include "client/lib/clock.h"
#include "client/lib/error.h"
#include "client/lib/route.h"

#include <stdio.h>

/* Waiting mends neither a wrong certificate nor a wrong port. */
static bool is_misconfigured(const client_link *link)
{
    return link->failure.cause == POLARD_CAUSE_TLS || link->failure.cause == POLARD_CAUSE_PROTOCOL;
}

static int64_t last_attempt_time(const client_link *link)
{
    const polard_client *client = link->client;
    bool patient = client->latest || (client->options.wait_for_server && !is_misconfigured(link));
    return time_after(client->waiting_since, patient ? client->options.reconnect_timeout_ms : 0);
}

static void give_up(polard_client *client)
{
    const client_link *culprit = &client->links[0];
    for (size_t i = 1; i < client->link_count && !is_misconfigured(culprit); i++) {
        if (is_misconfigured(&client->links[i]))
            culprit = &client->links[i];
    }
    polard_error error;
    client_fail(&error, culprit->failure.cause, "cannot %s to %s: %s",
                client->latest ? "reconnect" : "connect", culprit->name, culprit->failure.message);
    snprintf(error.refusal, sizeof error.refusal, "%s", culprit->failure.refusal);
    client->waiting_since = TIME_NEVER;
    route_fail_all(client, &error);
}

void outage_review(polard_client *client, bool waiting, int64_t now)
{
    if (!waiting)
        client->waiting_since = TIME_NEVER;
    if (!waiting || client->counters.connections > 0)
        return;
    if (client->waiting_since == TIME_NEVER)
        client->waiting_since = now;

    bool exhausted = true;
    for (size_t i = 0; i < client->link_count; i++) {
        client_link *link = &client->links[i];
        int64_t last = last_attempt_time(link);
        if (link->failed_at >= last)
            continue;
        exhausted = false;
        if (link->state == LINK_DOWN && link->deadline > last)
            link->deadline = last;
    }
    if (exhausted)
        give_up(client);
}
