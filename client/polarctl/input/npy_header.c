#include "client/polarctl/input/npy_header.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_HEADER = 16384, /* NumPy itself stops at 10000 */
    PREAMBLE_SIZE = 12,     /* magic, version and the longer form of the header's length */
};

#define MOST_VALUES (UINT64_C(1) << 56)

/* Axes of length 1 change neither the values nor their order, and are left out. */
typedef struct shape {
    uint64_t values;
    uint64_t first, last;
    uint32_t axes;
    bool is_row; /* 1 by something */
} shape;

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, " \t\n");
}

/* Where the key's value starts in the header's Python dictionary; NULL without one. */
static const char *find_value(const char *text, const char *key)
{
    const char *found = strstr(text, key);
    const char *colon = found ? strchr(found, ':') : NULL;
    return colon ? skip_spaces(colon + 1) : NULL;
}

static input_status parse_type(input_source *source, const char *text, input_element *element)
{
    if (*text != '\'' && *text != '"')
        return input_fail(source, "the array holds records; save one field of plain numbers");
    const char *type = text + 1;
    size_t length = strcspn(type, "'\"");
    if (length == 3 && strchr("<>|", type[0]) && strchr("fi", type[1]) && strchr("1248", type[2])) {
        *element = (input_element){(size_t)(type[2] - '0'), type[1] == 'f', type[0] == '>'};
        if (element->size == 1 ? !element->is_float : type[0] != '|')
            return INPUT_READY;
    }
    const char *advice = "";
    if (length > 1 && strchr("ub", type[1]))
        advice = "; LLRs have a sign, so map bits with 1.0 - 2.0 * bits";
    if (length > 1 && type[1] == 'c')
        advice = "; demodulate complex samples to LLRs first";
    return input_fail(source, "dtype %.*s is not float16 to float64 or int8 to int64%s",
                      (int)(length < 16 ? length : 16), type, advice);
}

static bool parse_shape(const char *text, shape *array)
{
    *array = (shape){.values = 1};
    if (*text != '(')
        return false;
    uint32_t all_axes = 0;
    for (text = skip_spaces(text + 1); *text != ')'; all_axes++) {
        if (*text < '0' || *text > '9')
            return false;
        char *end;
        uint64_t length = strtoull(text, &end, 10);
        if (__builtin_mul_overflow(array->values, length, &array->values) ||
            array->values > MOST_VALUES)
            return false;
        if (length != 1) {
            array->first = array->axes++ ? array->first : length;
            array->last = length;
        }
        array->is_row = all_axes > 0 && length != 1;
        text = skip_spaces(end + (*end == 'L')); /* as Python 2 wrote them */
        text = skip_spaces(text + (*text == ','));
    }
    return true;
}

static input_status check_shape(input_source *source, const shape *array, uint32_t frame_length,
                                bool fortran_order)
{
    bool flat = array->axes <= 1 && !array->is_row;
    if (!flat && array->last != frame_length)
        return input_fail(source, "expected rows of %u values, found %" PRIu64 "%s", frame_length,
                          array->last,
                          array->first == frame_length ? "; rows are frames, so transpose it" : "");
    if (fortran_order && array->axes > 2)
        return input_fail(source, "the array has %u axes in Fortran order; reshape it to (-1, %u)",
                          array->axes, frame_length);
    return INPUT_READY;
}

static input_status parse(input_source *source, const char *text, uint32_t frame_length,
                          npy_header *header)
{
    const char *type = find_value(text, "descr");
    const char *order = find_value(text, "fortran_order");
    const char *lengths = find_value(text, "shape");
    bool fortran_order = order && strncmp(order, "True", 4) == 0;
    shape array;
    if (!type || !order || !(fortran_order || strncmp(order, "False", 5) == 0) || !lengths ||
        !parse_shape(lengths, &array))
        return input_fail(source, "the NumPy header lacks a valid descr, fortran_order or shape");
    header->values = array.values;
    header->by_columns = fortran_order && array.axes == 2 && array.values > 0;
    if (parse_type(source, type, &header->element) == INPUT_FAILED)
        return INPUT_FAILED;
    return check_shape(source, &array, frame_length, fortran_order);
}

static input_status need(input_source *source, size_t size)
{
    input_status status = input_source_need(source, size);
    return status == INPUT_END ? input_fail(source, "the NumPy header is cut off") : status;
}

input_status npy_header_read(input_source *source, uint32_t frame_length, npy_header *header)
{
    if (need(source, PREAMBLE_SIZE) == INPUT_FAILED)
        return INPUT_FAILED;
    const uint8_t *bytes = input_source_data(source);
    if (memcmp(bytes, "PK", 2) == 0)
        return input_fail(source, "this is an .npz archive; save one array with numpy.save");
    if (memcmp(bytes, NPY_MAGIC, NPY_MAGIC_SIZE) != 0)
        return input_fail(source, "not a NumPy file; for raw LLRs give --input f32, i16 or i8");
    unsigned version = bytes[NPY_MAGIC_SIZE];
    if (version < 1 || version > 3)
        return input_fail(source, "NumPy format version %u is unknown", version);

    size_t start = version == 1 ? PREAMBLE_SIZE - 2 : PREAMBLE_SIZE;
    size_t length = 0;
    for (size_t i = start; i-- > NPY_MAGIC_SIZE + 2;)
        length = length << 8 | bytes[i];
    if (length > LONGEST_HEADER)
        return input_fail(source, "the NumPy header is longer than %d bytes", LONGEST_HEADER);
    if (need(source, start + length) == INPUT_FAILED)
        return INPUT_FAILED;
    char text[LONGEST_HEADER + 1];
    memcpy(text, input_source_data(source) + start, length);
    text[length] = '\0';
    source->start += start + length;
    return parse(source, text, frame_length, header);
}
