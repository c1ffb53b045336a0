#include "proto/arena.h"

#include <stdlib.h>
#include <string.h>

enum {
    ALIGNMENT = 16,
    REQUEST_OVERHEAD = 64 << 10,
    REPLY_OVERHEAD = 1 << 20,
    REPLY_GROWTH = 8, /* a one-byte varint unpacks to at most eight bytes */
};

static void *arena_allocate(void *context, size_t size)
{
    proto_arena *arena = context;
    size_t start = (arena->used + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    if (start > arena->limit || size > arena->limit - start)
        return NULL;
    arena->used = start + size;
    /* After a failed parse protobuf-c walks what it allocated, set or not. */
    return memset(arena->memory + start, 0, size);
}

static void arena_release(void *context, void *pointer)
{
    (void)context;
    (void)pointer;
}

static void *unpack(proto_arena *arena, const ProtobufCMessageDescriptor *descriptor,
                    const uint8_t *body, size_t size, size_t limit)
{
    if (arena->capacity < limit) {
        proto_arena_free(arena);
        size_t capacity = limit + limit / 4;
        arena->memory = malloc(capacity);
        if (!arena->memory)
            return NULL;
        arena->capacity = capacity;
    }
    arena->used = 0;
    arena->limit = limit;
    ProtobufCAllocator allocator = {arena_allocate, arena_release, arena};
    return protobuf_c_message_unpack(descriptor, &allocator, size, body);
}

Polard__ClientMessage *proto_unpack_request(proto_arena *arena, const uint8_t *body, size_t size)
{
    return unpack(arena, &polard__client_message__descriptor, body, size, size + REQUEST_OVERHEAD);
}

Polard__ServerMessage *proto_unpack_reply(proto_arena *arena, const uint8_t *body, size_t size)
{
    return unpack(arena, &polard__server_message__descriptor, body, size,
                  size * REPLY_GROWTH + REPLY_OVERHEAD);
}

void proto_arena_free(proto_arena *arena)
{
    free(arena->memory);
    *arena = (proto_arena){0};
}
