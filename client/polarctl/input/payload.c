/* Payloads as lines of 0 and 1. */
#include "client/polarctl/input/characters.h"
#include "client/polarctl/input/parser.h"

#include <stdlib.h>
#include <string.h>

typedef struct payloads {
    input_parser parser;
    input_characters characters;
    uint32_t payload_bits;
    size_t found; /* bits on this line so far */
    bool after_bit;
    bool in_decimals; /* of 1.0, or of NumPy's 1.000e+00 */
    uint8_t packed[];
} payloads;

static input_status finish_line(payloads *p, void *payload)
{
    if (p->found != p->payload_bits)
        return input_fail_at(p->characters.source, p->characters.line,
                             "expected %u payload bits, found %zu", p->payload_bits, p->found);
    memcpy(payload, p->packed, p->parser.frame_size);
    memset(p->packed, 0, p->parser.frame_size);
    p->found = 0;
    return INPUT_FRAME;
}

static input_status read_payload(input_parser *parser, void *payload)
{
    payloads *p = (payloads *)parser;
    input_characters *characters = &p->characters;
    input_status status;
    char c = 0;
    while ((status = input_characters_next(characters, &c)) == INPUT_READY) {
        if (p->in_decimals && c && strchr("0eE+", c))
            continue;
        if (p->in_decimals && c == '1')
            return input_fail_at(characters->source, characters->line,
                                 "expected 0 or 1, found another number");
        p->in_decimals = c == '.' && p->after_bit;
        p->after_bit = c == '0' || c == '1';
        if (p->after_bit) {
            if (c == '1' && p->found < p->payload_bits)
                p->packed[p->found / 8] |= 0x80 >> p->found % 8;
            p->found++;
        } else if ((c == '\n' && p->found) || (c == ']' && p->found == p->payload_bits)) {
            return finish_line(p, payload);
        } else if (c == POLAR_TEXT_BINARY) {
            return input_fail_at(characters->source, characters->line,
                                 "binary data, where a line of 0 and 1 is due");
        } else if (!p->in_decimals && c != POLAR_TEXT_FIXED_SPACE && !strchr(" \t\n,;[]\"'", c)) {
            return input_fail_at(characters->source, characters->line,
                                 "expected 0 or 1, found \"%c\"", c);
        }
    }
    return status;
}

static void destroy(input_parser *parser)
{
    free(parser);
}

input_parser *input_payload_create(input_source *source, uint32_t payload_bits)
{
    size_t size = (payload_bits + 7) / 8;
    payloads *p = input_allocate(source, sizeof *p + size);
    if (!p)
        return NULL;
    p->parser = (input_parser){.read = read_payload, .destroy = destroy, .frame_size = size};
    p->characters.source = source;
    p->payload_bits = payload_bits;
    return &p->parser;
}
