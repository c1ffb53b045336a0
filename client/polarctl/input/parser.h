/* What turns a source's bytes into frames: one kind for each family of formats. */
#ifndef CLIENT_POLARCTL_INPUT_PARSER_H
#define CLIENT_POLARCTL_INPUT_PARSER_H

#include "client/polarctl/input/source.h"

/* The first member of each kind's own state. */
typedef struct input_parser {
    input_status (*read)(struct input_parser *parser, void *frame);
    void (*destroy)(struct input_parser *parser);
    polar_format llr_format;
    size_t frame_size;
} input_parser;

/* All return NULL on failure, with the source's error set. */
input_parser *input_binary_create(input_source *source, input_format format, uint32_t frame_length);
input_parser *input_table_create(input_source *source, uint32_t frame_length);
input_parser *input_payload_create(input_source *source, uint32_t payload_bits);

#endif
