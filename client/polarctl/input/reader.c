#include "client/polarctl/input/npy_header.h"
#include "client/polarctl/input/parser.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct input_reader {
    input_source source;
    input_parser *parser;
    input_status last;
};

typedef struct format_name {
    const char *name;
    input_format format;
} format_name;

static const format_name option_names[] = {
    {"f32", INPUT_FORMAT_F32},   {"i16", INPUT_FORMAT_I16}, {"i8", INPUT_FORMAT_I8},
    {"text", INPUT_FORMAT_TEXT}, {"npy", INPUT_FORMAT_NPY}, {NULL, INPUT_FORMAT_AUTO},
};

static const format_name other_extensions[] = {
    {"float32", INPUT_FORMAT_F32}, {"s16", INPUT_FORMAT_I16},  {"int16", INPUT_FORMAT_I16},
    {"s8", INPUT_FORMAT_I8},       {"int8", INPUT_FORMAT_I8},  {"txt", INPUT_FORMAT_TEXT},
    {"csv", INPUT_FORMAT_TEXT},    {"tsv", INPUT_FORMAT_TEXT}, {NULL, INPUT_FORMAT_AUTO},
};

static input_format look_up(const format_name *names, const char *name)
{
    while (names->name && strcasecmp(names->name, name) != 0)
        names++;
    return names->format;
}

bool input_format_parse(const char *name, input_format *format)
{
    *format = look_up(option_names, name);
    return *format != INPUT_FORMAT_AUTO;
}

static input_format format_of_path(const char *path)
{
    const char *dot = strrchr(path, '.');
    input_format format = INPUT_FORMAT_AUTO;
    if (dot && !input_format_parse(dot + 1, &format))
        format = look_up(other_extensions, dot + 1);
    return format;
}

/* No text starts with the first byte of NumPy's magic string. */
static input_parser *create_llr_parser(input_source *source, input_format format,
                                       uint32_t frame_length)
{
    if (format == INPUT_FORMAT_AUTO) {
        input_status status = input_source_need(source, 1);
        if (status == INPUT_FAILED)
            return NULL;
        bool npy = status == INPUT_READY && *input_source_data(source) == (uint8_t)NPY_MAGIC[0];
        format = npy ? INPUT_FORMAT_NPY : INPUT_FORMAT_TEXT;
    }
    return format == INPUT_FORMAT_TEXT ? input_table_create(source, frame_length)
                                       : input_binary_create(source, format, frame_length);
}

static input_reader *create(input_error *error)
{
    input_reader *reader = calloc(1, sizeof *reader);
    if (!reader)
        snprintf(error->message, sizeof error->message, "out of memory");
    return reader;
}

static input_reader *unless_failed(input_reader *reader, input_error *error)
{
    if (!reader || reader->parser)
        return reader;
    *error = reader->source.error;
    input_close(reader);
    return NULL;
}

input_reader *input_open_llrs(const char *path, input_format format, uint32_t frame_length,
                              input_error *error)
{
    if (format == INPUT_FORMAT_AUTO)
        format = format_of_path(path);
    input_reader *reader = create(error);
    if (reader && input_source_open(&reader->source, path))
        reader->parser = create_llr_parser(&reader->source, format, frame_length);
    return unless_failed(reader, error);
}

input_reader *input_open_payloads(const char *path, uint32_t payload_bits, input_error *error)
{
    input_reader *reader = create(error);
    if (reader && input_source_open(&reader->source, path))
        reader->parser = input_payload_create(&reader->source, payload_bits);
    return unless_failed(reader, error);
}

void input_close(input_reader *reader)
{
    if (!reader)
        return;
    if (reader->parser)
        reader->parser->destroy(reader->parser);
    input_source_close(&reader->source);
    free(reader);
}

polar_format input_llr_format(const input_reader *reader)
{
    return reader->parser->llr_format;
}

size_t input_frame_size(const input_reader *reader)
{
    return reader->parser->frame_size;
}

static input_status read_frame(input_reader *reader, bool may_wait, void *frame, input_error *error)
{
    reader->source.may_wait = may_wait;
    if (reader->last != INPUT_END && reader->last != INPUT_FAILED)
        reader->last = reader->parser->read(reader->parser, frame);
    if (reader->last == INPUT_FAILED)
        *error = reader->source.error;
    return reader->last;
}

input_status input_read(input_reader *reader, void *frame, input_error *error)
{
    return read_frame(reader, true, frame, error);
}

input_status input_try_read(input_reader *reader, void *frame, input_error *error)
{
    return read_frame(reader, false, frame, error);
}

int input_fd(const input_reader *reader)
{
    return reader->source.fd;
}
