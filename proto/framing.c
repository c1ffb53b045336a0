#include "proto/framing.h"

#include "proto/varint.h"

proto_split_status proto_split(const uint8_t *data, size_t size, size_t max_body_size,
                               proto_extent *extent)
{
    *extent = (proto_extent){0};
    uint64_t length;
    size_t prefix = proto_read_varint(data, size, &length);
    if (prefix == 0)
        return size < PROTO_MAX_VARINT_SIZE ? PROTO_SPLIT_INCOMPLETE : PROTO_SPLIT_BAD_PREFIX;
    extent->body_size = length < SIZE_MAX ? (size_t)length : SIZE_MAX;
    if (length > max_body_size)
        return PROTO_SPLIT_TOO_LARGE;
    extent->body = data + prefix;
    extent->total_size = prefix + extent->body_size;
    return size - prefix < length ? PROTO_SPLIT_INCOMPLETE : PROTO_SPLIT_COMPLETE;
}

bool proto_append_message(proto_buffer *buffer, const ProtobufCMessage *message)
{
    size_t size = protobuf_c_message_get_packed_size(message);
    uint8_t *room = proto_buffer_reserve(buffer, PROTO_MAX_VARINT_SIZE + size);
    if (!room)
        return false;
    size_t prefix = (size_t)(proto_write_varint(room, size) - room);
    proto_buffer_commit(buffer, prefix + protobuf_c_message_pack(message, room + prefix));
    return true;
}

uint64_t proto_peek_id(const uint8_t *body, size_t size)
{
    uint64_t id;
    return size > 1 && body[0] == PROTO_VARINT_TAG(1) && proto_read_varint(body + 1, size - 1, &id)
               ? id
               : 0;
}
