/* Reading a Decode request in place. protobuf-c would copy its LLRs, and take longer over a
 * one-frame request than a clean frame takes to decode. */
#ifndef PROTO_DECODE_VIEW_H
#define PROTO_DECODE_VIEW_H

#include "proto/polard.pb-c.h"

#include <stdbool.h>

typedef struct proto_decode_view {
    Polard__ClientMessage message;
    Polard__Decode decode;
} proto_decode_view;

/* Returns what proto_unpack_request() would, but pointing into `body`. For anything other than a
 * plainly written Decode without RNTIs it returns NULL, which says nothing about the message. */
Polard__ClientMessage *proto_view_decode(proto_decode_view *view, const uint8_t *body, size_t size);

#endif
