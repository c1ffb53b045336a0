/* A byte for the format, one for the frame length, then a file for polarctl's readers. It must
 * read the same from a pipe that delivers it in small pieces. */
#include "client/polarctl/input/reader.h"
#include "tests/fuzz/fuzzer.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    PAYLOADS = INPUT_FORMAT_NPY + 1,
    LONGEST_FRAME = 32,
    LONGEST_INPUT = 4096, /* any pipe holds this much */
};

typedef struct outcome {
    uint64_t hash; /* of all frames */
    input_status status;
    input_error error;
} outcome;

static input_reader *open_as(int fd, int kind, uint32_t length, outcome *result)
{
    if (dup2(fd, STDIN_FILENO) < 0 || close(fd) != 0)
        abort();
    input_reader *reader = kind == PAYLOADS ? input_open_payloads("-", length, &result->error)
                                            : input_open_llrs("-", kind, length, &result->error);
    result->status = reader ? INPUT_PENDING : INPUT_FAILED;
    return reader;
}

static void drain(input_reader *reader, outcome *result)
{
    uint8_t frame[LONGEST_FRAME * sizeof(float)];
    while (reader &&
           (result->status = input_try_read(reader, frame, &result->error)) == INPUT_FRAME) {
        for (size_t i = 0; i < input_frame_size(reader); i++)
            result->hash = result->hash * 1000003 + frame[i] + 1;
    }
}

static void put(int fd, const uint8_t *data, size_t size)
{
    if (write(fd, data, size) != (ssize_t)size)
        abort();
}

static outcome from_file(const uint8_t *data, size_t size, int kind, uint32_t length)
{
    outcome result = {0};
    int fd = memfd_create("input", 0);
    put(fd, data, size);
    lseek(fd, 0, SEEK_SET);
    input_reader *reader = open_as(fd, kind, length, &result);
    drain(reader, &result);
    input_close(reader);
    return result;
}

static outcome from_pipe(const uint8_t *data, size_t size, int kind, uint32_t length)
{
    outcome result = {0};
    int ends[2];
    if (pipe(ends) != 0)
        abort();
    /* Opening these waits for input, so they get all of it first. */
    bool at_once = kind == INPUT_FORMAT_AUTO || kind == INPUT_FORMAT_NPY;
    input_reader *reader = at_once ? NULL : open_as(ends[0], kind, length, &result);
    for (size_t sent = 0, piece = 1; sent < size; sent += piece) {
        piece = 1 + (data[sent] + sent) % (size / 16 + 1);
        piece = piece < size - sent ? piece : size - sent;
        put(ends[1], data + sent, piece);
        drain(reader, &result);
    }
    close(ends[1]);
    reader = at_once ? open_as(ends[0], kind, length, &result) : reader;
    drain(reader, &result);
    input_close(reader);
    return result;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 2 || size > LONGEST_INPUT)
        return 0;
    int kind = data[0] % 8 % (PAYLOADS + 1);
    uint32_t length = (data[1] + LONGEST_FRAME - 1U) % LONGEST_FRAME + 1;
    outcome whole = from_file(data + 2, size - 2, kind, length);
    outcome pieces = from_pipe(data + 2, size - 2, kind, length);
    if (whole.status == INPUT_PENDING || whole.status != pieces.status ||
        whole.hash != pieces.hash || strcmp(whole.error.message, pieces.error.message) != 0 ||
        (whole.status == INPUT_FAILED) != (whole.error.message[0] != '\0'))
        abort();
    return 0;
}
