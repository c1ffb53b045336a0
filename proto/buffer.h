/* A queue of bytes in one piece of memory. All zeros is an empty buffer. */
#ifndef PROTO_BUFFER_H
#define PROTO_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct proto_buffer {
    uint8_t *memory;
    size_t capacity;
    size_t start; /* the queued bytes are memory[start .. end) */
    size_t end;
} proto_buffer;

static inline const uint8_t *proto_buffer_data(const proto_buffer *buffer)
{
    return buffer->memory ? buffer->memory + buffer->start : NULL;
}

static inline size_t proto_buffer_size(const proto_buffer *buffer)
{
    return buffer->end - buffer->start;
}

/* Room for `size` more bytes, or NULL without memory. May move the queued bytes. */
uint8_t *proto_buffer_reserve(proto_buffer *buffer, size_t size);

/* Queues `size` bytes that were written into reserved room. */
void proto_buffer_commit(proto_buffer *buffer, size_t size);

bool proto_buffer_append(proto_buffer *buffer, const void *data, size_t size);

/* Removes `size` bytes from the front. They stay readable until the next reserve. */
void proto_buffer_consume(proto_buffer *buffer, size_t size);

/* Leaves an empty buffer. */
void proto_buffer_free(proto_buffer *buffer);

#endif
