/* Streams frames of LLRs, or payloads, from a file or a pipe in constant memory. */
#ifndef CLIENT_POLARCTL_INPUT_READER_H
#define CLIENT_POLARCTL_INPUT_READER_H

#include <polar/decoder.h>

typedef struct input_reader input_reader;

typedef enum input_format {
    INPUT_FORMAT_AUTO, /* by extension; failing that NumPy or text, as raw data cannot be told */
    INPUT_FORMAT_F32,
    INPUT_FORMAT_I16,
    INPUT_FORMAT_I8,
    INPUT_FORMAT_TEXT,
    INPUT_FORMAT_NPY,
} input_format;

typedef enum input_status {
    INPUT_FRAME,   /* one frame or payload was stored */
    INPUT_PENDING, /* none is complete yet; only from input_try_read() */
    INPUT_END,
    INPUT_FAILED, /* every frame before the fault has been delivered */
} input_status;

typedef struct input_error {
    char message[512]; /* one line for a person: file, line or frame, and cause */
} input_error;

/* "f32", "i16", "i8", "text" or "npy". */
bool input_format_parse(const char *name, input_format *format);

/* `path` is "-" for standard input, and must outlast the reader. Both return NULL on failure.
 * Opening LLRs waits for as much of the input as shows its format. */
input_reader *input_open_llrs(const char *path, input_format format, uint32_t frame_length,
                              input_error *error);
/* One line of 0 and 1 per payload. */
input_reader *input_open_payloads(const char *path, uint32_t payload_bits, input_error *error);
void input_close(input_reader *reader);

/* The type of the LLRs that reads store, in host byte order. It never changes. */
polar_format input_llr_format(const input_reader *reader);

/* Bytes that a read stores: a frame of LLRs, or a payload packed with its first bit highest. */
size_t input_frame_size(const input_reader *reader);

/* Waits for the next frame. INPUT_END and INPUT_FAILED repeat if it is called again. */
input_status input_read(input_reader *reader, void *frame /* [frame_size] */, input_error *error);

/* Never waits, so that a caller can fill a batch with what has arrived and no more. */
input_status input_try_read(input_reader *reader, void *frame /* [frame_size] */,
                            input_error *error);

/* After INPUT_PENDING, poll this for reading before trying again. */
int input_fd(const input_reader *reader);

#endif
