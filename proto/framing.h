/* Messages in a byte stream, each preceded by its length as a varint. */
#ifndef PROTO_FRAMING_H
#define PROTO_FRAMING_H

#include "proto/buffer.h"
#include "proto/polard.pb-c.h"

#define PROTO_VERSION 1

/* No reply is larger, whatever the server's limits. */
#define PROTO_MAX_REPLY_SIZE ((size_t)128 << 20)

typedef enum proto_split_status {
    PROTO_SPLIT_COMPLETE,
    PROTO_SPLIT_INCOMPLETE, /* more bytes are needed */
    PROTO_SPLIT_TOO_LARGE,  /* fatal: known as soon as the prefix is */
    PROTO_SPLIT_BAD_PREFIX, /* fatal: not a varint */
} proto_split_status;

typedef struct proto_extent {
    const uint8_t *body;
    size_t body_size;
    size_t total_size; /* with the prefix; 0 while the prefix is incomplete */
} proto_extent;

/* Finds the first message in `data`. */
proto_split_status proto_split(const uint8_t *data, size_t size, size_t max_body_size,
                               proto_extent *extent);

/* Queues the prefix and the message. Fails only without memory. */
bool proto_append_message(proto_buffer *buffer, const ProtobufCMessage *message);

/* The id of a message that cannot be unpacked, if that is its first field, or else 0. */
uint64_t proto_peek_id(const uint8_t *body, size_t size);

#endif
