/* A stream gives the same messages however it is cut, whatever unpacks can be sent again, and
 * reading a Decode in place agrees with protobuf-c. */
#include "proto/framing.h"
#include "proto/arena.h"
#include "proto/decode_view.h"
#include "tests/fuzz/fuzzer.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_BODY_SIZE = 1000
};

static void require(bool holds)
{
    if (!holds)
        abort();
}

static void check_repacking(const ProtobufCMessage *message)
{
    proto_buffer packed = {0};
    proto_extent extent;
    require(proto_append_message(&packed, message));
    require(proto_split(proto_buffer_data(&packed), proto_buffer_size(&packed),
                        PROTO_MAX_REPLY_SIZE, &extent) == PROTO_SPLIT_COMPLETE);
    require(extent.total_size == proto_buffer_size(&packed));
    proto_buffer_free(&packed);
}

static void require_same(const Polard__ClientMessage *one, const Polard__ClientMessage *other)
{
    uint8_t packed[2][2 * MAX_BODY_SIZE];
    size_t size = polard__client_message__pack(one, packed[0]);
    require(other && polard__client_message__pack(other, packed[1]) == size &&
            memcmp(packed[0], packed[1], size) == 0);
}

static void check_body(const uint8_t *body, size_t size)
{
    static proto_arena arena;
    proto_peek_id(body, size);
    const Polard__ClientMessage *request = proto_unpack_request(&arena, body, size);
    if (request)
        check_repacking(&request->base);
    proto_decode_view view;
    if (proto_view_decode(&view, body, size))
        require_same(&view.message, request);
    const Polard__ServerMessage *reply = proto_unpack_reply(&arena, body, size);
    if (reply)
        check_repacking(&reply->base);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    size_t piece = data[0] + 1U;
    size_t fed = 1;
    proto_buffer buffer = {0};
    for (size_t at = 1; at < size;) {
        proto_extent whole;
        proto_extent cut;
        proto_split_status expected = proto_split(data + at, size - at, MAX_BODY_SIZE, &whole);
        proto_split_status found;
        while ((found = proto_split(proto_buffer_data(&buffer), proto_buffer_size(&buffer),
                                    MAX_BODY_SIZE, &cut)) == PROTO_SPLIT_INCOMPLETE &&
               fed < size) {
            size_t count = size - fed < piece ? size - fed : piece;
            require(proto_buffer_append(&buffer, data + fed, count));
            fed += count;
        }
        require(found == expected);
        if (found != PROTO_SPLIT_COMPLETE)
            break;
        require(cut.total_size == whole.total_size && cut.body_size <= MAX_BODY_SIZE &&
                memcmp(cut.body, whole.body, whole.body_size) == 0);
        check_body(cut.body, cut.body_size);
        proto_buffer_consume(&buffer, cut.total_size);
        at += whole.total_size;
    }
    proto_buffer_free(&buffer);
    return 0;
}
