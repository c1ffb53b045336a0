/* One round of the client's event loop. */
#include "client/lib/client.h"
#include "client/lib/clock.h"
#include "client/lib/outage.h"
#include "client/lib/output.h"
#include "client/lib/receive.h"
#include "client/lib/route.h"

#include <limits.h>
#include <sys/param.h>

int polard_client_fd(polard_client *client)
{
    return client->epoll_fd;
}

int polard_client_timeout(const polard_client *client)
{
    if (client->unsettled)
        return 0;
    int64_t deadline = TIME_NEVER;
    for (size_t i = 0; i < client->link_count; i++) {
        if (link_can_flush(&client->links[i]))
            return 0;
        deadline = MIN(deadline, client->links[i].deadline);
    }
    if (deadline == TIME_NEVER)
        return POLARD_FOREVER;
    int64_t left = deadline - time_now();
    return left < 0 ? 0 : (int)MIN(left, INT_MAX);
}

static void flush_links(polard_client *client)
{
    for (size_t i = 0; i < client->link_count; i++) {
        if (link_can_flush(&client->links[i]))
            link_flush(&client->links[i]);
    }
}

static void handle_event(client_link *link, uint32_t events)
{
    if (link->state < LINK_GREETING) {
        link_establish(link);
        return;
    }
    if (events & EPOLLOUT)
        link_flush(link);
    if (events & ~(uint32_t)EPOLLOUT)
        link_receive(link);
}

size_t polard_client_process(polard_client *client, int timeout_ms)
{
    if (client->processing)
        return 0;
    client->processing = true;
    client->callbacks_run = 0;
    flush_links(client);

    int own_ms = polard_client_timeout(client);
    if (timeout_ms < 0 || (own_ms >= 0 && own_ms < timeout_ms))
        timeout_ms = own_ms;
    int count = epoll_wait(client->epoll_fd, client->events, (int)client->link_count, timeout_ms);
    /* Taken before the callbacks, whose time is no server's fault. */
    int64_t now = time_now();
    for (int i = 0; i < count; i++)
        handle_event(client->events[i].data.ptr, client->events[i].events);
    /* A wait that was interrupted, as by Ctrl-Z, says nothing about the servers. */
    for (size_t i = 0; count >= 0 && i < client->link_count; i++) {
        if (client->links[i].deadline <= now)
            link_expire(&client->links[i]);
    }

    if (client->unsettled) {
        client->unsettled = false;
        outage_review(client, route_settle(client), now);
    }
    flush_links(client);
    client->processing = false;
    return client->callbacks_run;
}

size_t polard_client_pending(const polard_client *client)
{
    return client->decodes;
}

void polard_client_drain(polard_client *client)
{
    while (client->decodes > 0 && !client->processing)
        polard_client_process(client, POLARD_FOREVER);
}
