#include "client/lib/pending.h"

#include "client/lib/ids.h"

#include <stdlib.h>

/* A ticket is its slot's index plus a multiple of this, and leaves room for the id's kind. */
#define TICKET_STEP ((uint64_t)PENDING_MAX_SLOTS)
#define TICKET_MASK (UINT64_MAX >> 2)

bool pending_table_init(pending_table *table, size_t capacity, size_t max_spare_bytes)
{
    *table = (pending_table){.capacity = capacity, .max_spare_bytes = max_spare_bytes};
    TAILQ_INIT(&table->free);
    table->slots = calloc(capacity, sizeof *table->slots);
    return table->slots != NULL;
}

void pending_table_free(pending_table *table)
{
    for (size_t i = 0; i < table->used; i++)
        proto_buffer_free(&table->slots[i].message);
    free(table->slots);
}

pending_request *pending_pop(pending_queue *queue)
{
    pending_request *request = TAILQ_FIRST(queue);
    if (request)
        TAILQ_REMOVE(queue, request, entry);
    return request;
}

pending_request *pending_add(pending_table *table, Polard__ClientMessage *message)
{
    pending_request *request = pending_pop(&table->free);
    if (!request) {
        request = &table->slots[table->used];
        request->ticket = table->used++;
    }
    table->spare_bytes -= request->message.capacity;
    *request = (pending_request){.ticket = (request->ticket + TICKET_STEP) & TICKET_MASK,
                                 .message = request->message};
    message->id = message_id(MESSAGE_REQUEST, request->ticket);
    if (proto_append_message(&request->message, &message->base))
        return request;
    pending_release(table, request);
    return NULL;
}

pending_request *pending_find(const pending_table *table, uint64_t ticket)
{
    size_t index = ticket % TICKET_STEP;
    return index < table->used && table->slots[index].ticket == ticket ? &table->slots[index]
                                                                       : NULL;
}

void pending_release(pending_table *table, pending_request *request)
{
    proto_buffer *message = &request->message;
    if (table->spare_bytes + message->capacity > table->max_spare_bytes)
        proto_buffer_free(message);
    proto_buffer_consume(message, proto_buffer_size(message));
    table->spare_bytes += message->capacity;
    TAILQ_INSERT_HEAD(&table->free, request, entry);
}
