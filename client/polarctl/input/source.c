#include "client/polarctl/input/source.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    LONGEST_NAME = 200,
    READ_SIZE = 64 * 1024, /* small enough to stay in the cache until it is used */
};

__attribute__((format(printf, 3, 0))) static void describe(input_source *source, size_t line,
                                                           const char *format, va_list arguments)
{
    char *message = source->error.message;
    size_t size = sizeof source->error.message;
    size_t name_length = strlen(source->name);
    size_t skipped = name_length > LONGEST_NAME ? name_length - LONGEST_NAME : 0;
    int length = snprintf(message, size, "%s%s: ", skipped ? "..." : "", source->name + skipped);
    if (line)
        length += snprintf(message + length, size - (size_t)length, "line %zu: ", line);
    vsnprintf(message + length, size - (size_t)length, format, arguments);
    for (char *c = message; *c; c++) {
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = ' ';
    }
}

input_status input_fail(input_source *source, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    describe(source, 0, format, arguments);
    va_end(arguments);
    return INPUT_FAILED;
}

input_status input_fail_at(input_source *source, size_t line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    describe(source, line, format, arguments);
    va_end(arguments);
    return INPUT_FAILED;
}

void *input_allocate(input_source *source, size_t size)
{
    void *memory = calloc(1, size);
    if (!memory)
        input_fail(source, "out of memory");
    return memory;
}

void *input_resize(input_source *source, void *memory, size_t size)
{
    void *resized = realloc(memory, size);
    if (!resized)
        input_fail(source, "out of memory");
    return resized;
}

static bool reserve(input_source *source, size_t size)
{
    if (size <= source->capacity)
        return true;
    uint8_t *buffer = input_resize(source, source->buffer, size);
    if (buffer) {
        source->buffer = buffer;
        source->capacity = size;
    }
    return buffer;
}

bool input_source_open(input_source *source, const char *path)
{
    *source = (input_source){.name = "standard input", .fd = STDIN_FILENO, .may_wait = true};
    if (strcmp(path, "-") != 0) {
        source->name = path;
        source->fd = open(path, O_RDONLY | O_CLOEXEC);
        if (source->fd < 0) {
            input_fail(source, "%s", strerror(errno));
            return false;
        }
        source->owns_fd = true;
    }
    return reserve(source, READ_SIZE);
}

void input_source_close(input_source *source)
{
    if (source->owns_fd)
        close(source->fd);
    free(source->buffer);
}

/* Polls first, because other programs share standard input's blocking mode. */
static input_status read_some(input_source *source)
{
    struct pollfd wanted = {.fd = source->fd, .events = POLLIN};
    int ready = poll(&wanted, 1, source->may_wait ? -1 : 0);
    if (ready == 0)
        return INPUT_PENDING;
    size_t room = source->capacity - source->end;
    ssize_t got = ready < 0 ? -1 : read(source->fd, source->buffer + source->end, room);
    if (got < 0 && errno != EINTR && errno != EAGAIN)
        return input_fail(source, "%s", strerror(errno));
    source->ended = got == 0;
    if (got > 0)
        source->end += (size_t)got;
    return INPUT_READY;
}

input_status input_source_need(input_source *source, size_t size)
{
    if (input_source_size(source) >= size)
        return INPUT_READY;
    memmove(source->buffer, input_source_data(source), input_source_size(source));
    source->end -= source->start;
    source->start = 0;
    input_status status = reserve(source, size) ? INPUT_READY : INPUT_FAILED;
    while (status == INPUT_READY && source->end < size)
        status = source->ended ? INPUT_END : read_some(source);
    return status;
}
