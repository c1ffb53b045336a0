#include "client/polarctl/input/transposer.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    BLOCK_SIZE = 4 << 20,
};

/* Stops once there is more than `size`. */
static input_status spool(input_transposer *t, uint64_t size, uint64_t *found)
{
    input_source *source = t->source;
    t->spool = tmpfile();
    bool written = t->spool;
    input_status status = INPUT_READY;
    while (written && *found <= size && (status = input_source_need(source, 1)) == INPUT_READY) {
        written = fwrite(input_source_data(source), input_source_size(source), 1, t->spool) == 1;
        *found += input_source_size(source);
        source->start = source->end;
    }
    if (!written || fflush(t->spool) != 0)
        return input_fail(source, "cannot keep a Fortran-order array in a temporary file: %s",
                          strerror(errno));
    t->fd = fileno(t->spool);
    return status;
}

input_status input_transposer_open(input_transposer *t)
{
    input_source *source = t->source;
    size_t row_size = t->columns * t->element_size;
    uint64_t size = t->rows * row_size;
    uint64_t found = 0;
    struct stat file;
    if (fstat(source->fd, &file) == 0 && S_ISREG(file.st_mode)) {
        t->fd = source->fd;
        t->origin = lseek(t->fd, 0, SEEK_CUR) - (off_t)input_source_size(source);
        found = (uint64_t)(file.st_size - t->origin);
    } else if (spool(t, size, &found) == INPUT_FAILED) {
        return INPUT_FAILED;
    }
    if (found < size)
        return input_fail(source,
                          "the array is cut off: expected %" PRIu64 " values, found %" PRIu64,
                          size / t->element_size, found / t->element_size);
    t->has_excess = found > size;
    t->block_rows = BLOCK_SIZE / row_size < t->rows ? BLOCK_SIZE / row_size : t->rows;
    t->block = input_allocate(source, t->block_rows * row_size);
    t->row = input_allocate(source, row_size);
    return t->block && t->row ? INPUT_READY : INPUT_FAILED;
}

void input_transposer_release(input_transposer *t)
{
    if (t->spool)
        fclose(t->spool);
    free(t->block);
    free(t->row);
}

static input_status load_block(input_transposer *t, uint64_t first)
{
    size_t rows = t->rows - first < t->block_rows ? t->rows - first : t->block_rows;
    size_t size = rows * t->element_size;
    for (uint32_t column = 0; column < t->columns; column++) {
        off_t offset = t->origin + (off_t)((column * t->rows + first) * t->element_size);
        ssize_t got =
            pread(t->fd, t->block + column * t->block_rows * t->element_size, size, offset);
        if (got != (ssize_t)size)
            return input_fail(t->source, "%s", got < 0 ? strerror(errno) : "the file has shrunk");
    }
    return INPUT_READY;
}

input_status input_transposer_read(input_transposer *t, uint64_t row)
{
    size_t within = row % t->block_rows;
    if (within == 0 && load_block(t, row) == INPUT_FAILED)
        return INPUT_FAILED;
    for (uint32_t column = 0; column < t->columns; column++)
        memcpy(t->row + column * t->element_size,
               t->block + (column * t->block_rows + within) * t->element_size, t->element_size);
    return INPUT_READY;
}
