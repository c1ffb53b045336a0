/* Unpacking with bounded memory. Left to malloc, protobuf-c turns 1 MiB of unknown fields into
 * half a million allocations. All zeros is an empty arena. */
#ifndef PROTO_ARENA_H
#define PROTO_ARENA_H

#include "proto/polard.pb-c.h"

typedef struct proto_arena {
    uint8_t *memory;
    size_t capacity;
    size_t used;
    size_t limit;
} proto_arena;

/* Each returns NULL for a message that is malformed or needs memory out of proportion to its
 * size. The result lasts until the arena's next use, and does not point into `body`. */
Polard__ClientMessage *proto_unpack_request(proto_arena *arena, const uint8_t *body, size_t size);
Polard__ServerMessage *proto_unpack_reply(proto_arena *arena, const uint8_t *body, size_t size);

void proto_arena_free(proto_arena *arena);

#endif
