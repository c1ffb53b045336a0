#include "client/lib/output.h"

#include "client/lib/client.h"
#include "client/lib/error.h"

#include <errno.h>
#include <string.h>

enum {
    WRITE_SIZE = 64 << 10
};

bool link_watch(client_link *link, uint32_t events, polard_error *error)
{
    if (events == link->events)
        return true;
    int operation = !events ? EPOLL_CTL_DEL : link->events ? EPOLL_CTL_MOD : EPOLL_CTL_ADD;
    struct epoll_event event = {.events = events, .data.ptr = link};
    if (epoll_ctl(link->client->epoll_fd, operation, link->transport.fd, &event) != 0)
        return client_fail(error, POLARD_CAUSE_SYSTEM, "epoll: %s", strerror(errno));
    link->events = events;
    return true;
}

static bool is_writable(const client_link *link)
{
    return !link->fault.cause && !(link->events & EPOLLOUT);
}

static size_t write_some(client_link *link, const uint8_t *data, size_t size)
{
    size_t sent;
    transport_status status = transport_write(&link->transport, data, size, &sent, &link->fault);
    uint32_t events = status == TRANSPORT_DONE ? EPOLLIN : EPOLLIN | EPOLLOUT;
    if (status == TRANSPORT_FAILED || !link_watch(link, events, &link->fault))
        shutdown(link->transport.fd, SHUT_RDWR);
    return sent;
}

bool link_can_flush(const client_link *link)
{
    return proto_buffer_size(&link->output) > 0 && is_writable(link);
}

void link_flush(client_link *link)
{
    proto_buffer *output = &link->output;
    if (link->fault.cause)
        return;
    size_t sent = write_some(link, proto_buffer_data(output), proto_buffer_size(output));
    proto_buffer_consume(output, sent);
}

static void after_queueing(client_link *link, bool queued)
{
    if (!queued) {
        client_fail_memory(&link->fault);
        shutdown(link->transport.fd, SHUT_RDWR);
    }
    if (link->owed++ == 0 && link->state >= LINK_UP)
        link_heard(link); /* silence counts from now */
    if (proto_buffer_size(&link->output) >= WRITE_SIZE && is_writable(link))
        link_flush(link);
}

void link_send(client_link *link, const Polard__ClientMessage *message)
{
    after_queueing(link, proto_append_message(&link->output, &message->base));
}

void link_send_packed(client_link *link, const proto_buffer *message)
{
    const uint8_t *data = proto_buffer_data(message);
    size_t size = proto_buffer_size(message);
    size_t sent = 0;
    if (size >= WRITE_SIZE && proto_buffer_size(&link->output) == 0 && is_writable(link))
        sent = write_some(link, data, size);
    after_queueing(link, proto_buffer_append(&link->output, data + sent, size - sent));
}
