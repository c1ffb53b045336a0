/* Buffered bytes from a file or a pipe, and the message about what was wrong with them. */
#ifndef CLIENT_POLARCTL_INPUT_SOURCE_H
#define CLIENT_POLARCTL_INPUT_SOURCE_H

#include "client/polarctl/input/reader.h"

/* Inside the readers, the same status says that a smaller piece of input is there. */
#define INPUT_READY INPUT_FRAME

typedef struct input_source {
    const char *name;
    int fd;
    bool owns_fd;
    bool may_wait;
    bool ended;
    uint8_t *buffer;
    size_t capacity;
    size_t start; /* the unread bytes are buffer[start .. end) */
    size_t end;
    input_error error;
} input_source;

/* Close the source whether or not this succeeds. */
bool input_source_open(input_source *source, const char *path);
void input_source_close(input_source *source);

/* Reads until `size` bytes are unread. On INPUT_END there are fewer. */
input_status input_source_need(input_source *source, size_t size);

static inline const uint8_t *input_source_data(const input_source *source)
{
    return source->buffer + source->start;
}

static inline size_t input_source_size(const input_source *source)
{
    return source->end - source->start;
}

/* Both store "NAME: ..." as the source's error and return INPUT_FAILED. */
input_status input_fail(input_source *source, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
input_status input_fail_at(input_source *source, size_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* calloc() and realloc() that set the source's error when they fail. */
void *input_allocate(input_source *source, size_t size);
void *input_resize(input_source *source, void *memory, size_t size);

#endif
