#include "proto/framing.h"

enum {
    MAX_VARINT_SIZE = 10,
    ID_TAG = 1 << 3, /* field 1, as a varint */
};

/* Returns the varint's size, or 0 if it does not end within `size` bytes or overflows. */
static size_t read_varint(const uint8_t *data, size_t size, uint64_t *value)
{
    *value = 0;
    for (size_t i = 0; i < size && i < MAX_VARINT_SIZE; i++) {
        if (i == MAX_VARINT_SIZE - 1 && data[i] > 1)
            break;
        *value |= (uint64_t)(data[i] & 0x7f) << (7 * i);
        if (data[i] < 0x80)
            return i + 1;
    }
    return 0;
}

static size_t write_varint(uint8_t *out, uint64_t value)
{
    size_t size = 0;
    for (; value >= 0x80; value >>= 7)
        out[size++] = (uint8_t)(value | 0x80);
    out[size++] = (uint8_t)value;
    return size;
}

proto_split_status proto_split(const uint8_t *data, size_t size, size_t max_body_size,
                               proto_extent *extent)
{
    *extent = (proto_extent){0};
    uint64_t length;
    size_t prefix = read_varint(data, size, &length);
    if (prefix == 0)
        return size < MAX_VARINT_SIZE ? PROTO_SPLIT_INCOMPLETE : PROTO_SPLIT_BAD_PREFIX;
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
    uint8_t *room = proto_buffer_reserve(buffer, MAX_VARINT_SIZE + size);
    if (!room)
        return false;
    size_t prefix = write_varint(room, size);
    proto_buffer_commit(buffer, prefix + protobuf_c_message_pack(message, room + prefix));
    return true;
}

uint64_t proto_peek_id(const uint8_t *body, size_t size)
{
    uint64_t id;
    return size > 1 && body[0] == ID_TAG && read_varint(body + 1, size - 1, &id) ? id : 0;
}
