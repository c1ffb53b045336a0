#include "proto/buffer.h"

#include <stdlib.h>
#include <string.h>

enum {
    MIN_CAPACITY = 1024
};

static bool make_room(proto_buffer *buffer, size_t size)
{
    size_t queued = proto_buffer_size(buffer);
    if (size > SIZE_MAX / 4 - queued)
        return false;
    if (buffer->memory && buffer->start > 0) {
        memmove(buffer->memory, buffer->memory + buffer->start, queued);
        buffer->start = 0;
        buffer->end = queued;
    }
    /* The slack keeps a nearly full buffer from being moved for every append. */
    size_t needed = queued + queued / 4 + size;
    if (buffer->memory && needed <= buffer->capacity)
        return true;

    size_t capacity = buffer->capacity + buffer->capacity / 2;
    if (capacity < needed)
        capacity = needed;
    if (capacity < MIN_CAPACITY)
        capacity = MIN_CAPACITY;
    uint8_t *memory = realloc(buffer->memory, capacity);
    if (!memory)
        return false;
    buffer->memory = memory;
    buffer->capacity = capacity;
    return true;
}

uint8_t *proto_buffer_reserve(proto_buffer *buffer, size_t size)
{
    if ((!buffer->memory || size > buffer->capacity - buffer->end) && !make_room(buffer, size))
        return NULL;
    return buffer->memory + buffer->end;
}

void proto_buffer_commit(proto_buffer *buffer, size_t size)
{
    buffer->end += size;
}

bool proto_buffer_append(proto_buffer *buffer, const void *data, size_t size)
{
    if (size == 0)
        return true;
    uint8_t *room = proto_buffer_reserve(buffer, size);
    if (!room)
        return false;
    memcpy(room, data, size);
    proto_buffer_commit(buffer, size);
    return true;
}

void proto_buffer_consume(proto_buffer *buffer, size_t size)
{
    buffer->start += size;
    if (buffer->start == buffer->end)
        buffer->start = buffer->end = 0;
}

void proto_buffer_free(proto_buffer *buffer)
{
    free(buffer->memory);
    *buffer = (proto_buffer){0};
}
