/* Protobuf's integers, and the tags that introduce its fields. */
#ifndef PROTO_VARINT_H
#define PROTO_VARINT_H

#include <stddef.h>
#include <stdint.h>

#define PROTO_MAX_VARINT_SIZE 10
#define PROTO_VARINT_TAG(field) ((field) << 3)
#define PROTO_BYTES_TAG(field) ((field) << 3 | 2)

/* Returns the varint's size, or 0 if it does not end within `size` bytes or overflows. */
static inline size_t proto_read_varint(const uint8_t *data, size_t size, uint64_t *value)
{
    *value = 0;
    for (size_t i = 0; i < size && i < PROTO_MAX_VARINT_SIZE; i++) {
        if (i == PROTO_MAX_VARINT_SIZE - 1 && data[i] > 1)
            break;
        *value |= (uint64_t)(data[i] & 0x7f) << (7 * i);
        if (data[i] < 0x80)
            return i + 1;
    }
    return 0;
}

/* Returns the end of what it wrote. */
static inline uint8_t *proto_write_varint(uint8_t *out, uint64_t value)
{
    for (; value >= 0x80; value >>= 7)
        *out++ = (uint8_t)(value | 0x80);
    *out++ = (uint8_t)value;
    return out;
}

static inline size_t proto_varint_size(uint64_t value)
{
    size_t size = 1;
    for (; value >= 0x80; value >>= 7)
        size++;
    return size;
}

#endif
