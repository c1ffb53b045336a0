#include "proto/decode_view.h"

#include "proto/varint.h"

enum {
    MAX_LENGTH_SIZE = 4
};

typedef struct field {
    uint8_t tag;
    uint64_t value;       /* or the length of the bytes */
    const uint8_t *bytes; /* in a field that has them */
} field;

/* Returns the end of the field, or NULL. Tags that the callers do not know may be misread. */
static const uint8_t *read_field(const uint8_t *at, const uint8_t *end, field *found)
{
    found->tag = *at++;
    size_t size = proto_read_varint(at, (size_t)(end - at), &found->value);
    found->bytes = at += size;
    if (size == 0)
        return NULL;
    if (found->tag != PROTO_BYTES_TAG(found->tag >> 3))
        return at;
    return size <= MAX_LENGTH_SIZE && found->value <= (size_t)(end - at) ? at + found->value : NULL;
}

static bool set_field(Polard__Decode *decode, const field *found)
{
    uint32_t number = (uint32_t)found->value;
    switch (found->tag) {
    case PROTO_VARINT_TAG(1):
        decode->handle = number;
        return true;
    case PROTO_VARINT_TAG(2):
        decode->format = (Polard__Format)number;
        return true;
    case PROTO_BYTES_TAG(3):
        decode->llrs = (ProtobufCBinaryData){number, (uint8_t *)found->bytes};
        return number > 0;
    case PROTO_VARINT_TAG(4):
        decode->positive_is = number;
        return true;
    case PROTO_VARINT_TAG(5):
        decode->deadline_us = found->value;
        return true;
    case PROTO_VARINT_TAG(6):
        decode->max_cs = number;
        return true;
    case PROTO_VARINT_TAG(8):
        decode->any_rnti = found->value != 0;
        return true;
    case PROTO_VARINT_TAG(9):
        decode->want_evidence = found->value != 0;
        return true;
    default:
        return false;
    }
}

Polard__ClientMessage *proto_view_decode(proto_decode_view *view, const uint8_t *body, size_t size)
{
    const uint8_t *end = body + size;
    field found;
    const uint8_t *at = size > 0 ? read_field(body, end, &found) : NULL;
    *view = (proto_decode_view){POLARD__CLIENT_MESSAGE__INIT, POLARD__DECODE__INIT};
    if (at && at < end && found.tag == PROTO_VARINT_TAG(1)) {
        view->message.id = found.value;
        at = read_field(at, end, &found);
    }
    if (!at || at != end || found.tag != PROTO_BYTES_TAG(POLARD__CLIENT_MESSAGE__BODY_DECODE))
        return NULL;
    for (at = found.bytes; at < end;) {
        at = read_field(at, end, &found);
        if (!at || !set_field(&view->decode, &found))
            return NULL;
    }
    view->message.body_case = POLARD__CLIENT_MESSAGE__BODY_DECODE;
    view->message.decode = &view->decode;
    return &view->message;
}
