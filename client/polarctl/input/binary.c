/* Frames from raw little-endian values, or from the values of a NumPy array. */
#include "client/polarctl/input/npy_header.h"
#include "client/polarctl/input/parser.h"
#include "client/polarctl/input/transposer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    FEWEST_BYTES_TO_JUDGE = 32,
};

typedef struct binary {
    input_parser parser;
    input_source *source;
    uint32_t frame_length;
    npy_header array; /* for raw input, only the element */
    uint64_t frames;  /* delivered so far */
    double *scratch;  /* [frame_length] */
    input_transposer transposer;
} binary;

static size_t stored_frame_size(const binary *b)
{
    return b->frame_length * b->array.element.size;
}

static input_status deliver(binary *b, const uint8_t *bytes, void *frame)
{
    input_element_convert(b->array.element, bytes, b->frame_length, b->scratch, frame);
    b->frames++;
    return INPUT_FRAME;
}

static input_status deliver_from_source(binary *b, void *frame)
{
    const uint8_t *bytes = input_source_data(b->source);
    b->source->start += stored_frame_size(b);
    return deliver(b, bytes, frame);
}

static input_status fail_mid_frame(binary *b, size_t bytes)
{
    size_t size = b->array.element.size;
    return input_fail(b->source,
                      "the input ends mid-frame after %" PRIu64
                      " whole frame%s: expected %u values, found %zu%s",
                      b->frames, b->frames == 1 ? "" : "s", b->frame_length, bytes / size,
                      bytes % size ? " and part of another" : "");
}

/* Real LLRs never keep to these few byte values while also using all three groups of them. */
static bool is_text(const uint8_t *bytes, size_t size)
{
    bool digit = false;
    bool sign_or_point = false;
    bool separator = false;
    for (size_t i = 0; i < size; i++) {
        if (!bytes[i] || !strchr("0123456789+-.eE,; \t\r\n[]", bytes[i]))
            return false;
        digit |= bytes[i] >= '0' && bytes[i] <= '9';
        sign_or_point |= bytes[i] == '-' || bytes[i] == '.';
        separator |= bytes[i] <= ' ' || bytes[i] == ',' || bytes[i] == ';';
    }
    return size >= FEWEST_BYTES_TO_JUDGE && digit && sign_or_point && separator &&
           !memmem(bytes, size, "--", 2) && !memmem(bytes, size, "..", 2);
}

static input_status read_raw(input_parser *parser, void *frame)
{
    binary *b = (binary *)parser;
    size_t size = stored_frame_size(b);
    input_status status = input_source_need(b->source, size);
    if (status == INPUT_END && input_source_size(b->source))
        return fail_mid_frame(b, input_source_size(b->source));
    if (status != INPUT_READY)
        return status;
    const uint8_t *bytes = input_source_data(b->source);
    if (b->frames == 0 && size >= NPY_MAGIC_SIZE && memcmp(bytes, NPY_MAGIC, NPY_MAGIC_SIZE) == 0)
        return input_fail(b->source, "this is a NumPy file, not raw LLRs; give --input npy");
    if (b->frames == 0 && is_text(bytes, size))
        return input_fail(b->source, "this is text, not raw LLRs; give --input text");
    return deliver_from_source(b, frame);
}

static input_status fail_on_excess(binary *b)
{
    return input_fail(b->source, "more data follows the array; save one array in each file");
}

static input_status read_npy(input_parser *parser, void *frame)
{
    binary *b = (binary *)parser;
    uint64_t left = b->array.values - b->frames * b->frame_length;
    if (left > 0 && left < b->frame_length)
        return fail_mid_frame(b, left * b->array.element.size);
    input_status status = input_source_need(b->source, left ? stored_frame_size(b) : 1);
    if (status == INPUT_END && left)
        return input_fail(
            b->source, "the array is cut off: expected %" PRIu64 " values, found %" PRIu64,
            b->array.values,
            b->array.values - left + input_source_size(b->source) / b->array.element.size);
    if (status != INPUT_READY)
        return status;
    return left ? deliver_from_source(b, frame) : fail_on_excess(b);
}

static input_status read_npy_by_columns(input_parser *parser, void *frame)
{
    binary *b = (binary *)parser;
    if (b->frames == b->transposer.rows)
        return b->transposer.has_excess ? fail_on_excess(b) : INPUT_END;
    if (input_transposer_read(&b->transposer, b->frames) == INPUT_FAILED)
        return INPUT_FAILED;
    return deliver(b, b->transposer.row, frame);
}

static void destroy(input_parser *parser)
{
    binary *b = (binary *)parser;
    input_transposer_release(&b->transposer);
    free(b->scratch);
    free(b);
}

static input_status open_npy(binary *b)
{
    if (npy_header_read(b->source, b->frame_length, &b->array) == INPUT_FAILED)
        return INPUT_FAILED;
    b->parser.read = b->array.by_columns ? read_npy_by_columns : read_npy;
    if (!b->array.by_columns)
        return INPUT_READY;
    b->transposer = (input_transposer){.source = b->source,
                                       .rows = b->array.values / b->frame_length,
                                       .columns = b->frame_length,
                                       .element_size = b->array.element.size};
    return input_transposer_open(&b->transposer);
}

input_parser *input_binary_create(input_source *source, input_format format, uint32_t frame_length)
{
    static const input_element raw_elements[INPUT_FORMAT_NPY + 1] = {
        [INPUT_FORMAT_F32] = {.size = 4, .is_float = true},
        [INPUT_FORMAT_I16] = {.size = 2},
        [INPUT_FORMAT_I8] = {.size = 1},
    };
    binary *b = input_allocate(source, sizeof *b);
    if (!b)
        return NULL;
    *b = (binary){.parser = {.read = read_raw, .destroy = destroy},
                  .source = source,
                  .frame_length = frame_length,
                  .array.element = raw_elements[format],
                  .scratch = input_allocate(source, frame_length * sizeof *b->scratch)};
    if (!b->scratch || (format == INPUT_FORMAT_NPY && open_npy(b) == INPUT_FAILED)) {
        destroy(&b->parser);
        return NULL;
    }
    b->parser.llr_format = input_element_format(b->array.element);
    b->parser.frame_size = frame_length * polar_format_size(b->parser.llr_format);
    return &b->parser;
}
