#include "proto/spec_files.h"

#include "proto/buffer.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    CHUNK_SIZE = 64 << 10
};

/* Returns 0 or an errno value. Reads to the end, so that pipes work too. */
static int read_stream(FILE *stream, proto_buffer *contents)
{
    while (!feof(stream)) {
        uint8_t *room = proto_buffer_reserve(contents, CHUNK_SIZE);
        if (!room)
            return ENOMEM;
        proto_buffer_commit(contents, fread(room, 1, CHUNK_SIZE, stream));
        if (ferror(stream))
            return errno;
        if (proto_buffer_size(contents) > PROTO_MAX_SPEC_FILE_SIZE)
            return EFBIG;
    }
    return 0;
}

static int add_from_disk(proto_spec_files *set, polar_span name, const char *directory)
{
    char path[PATH_MAX];
    bool relative = directory && name.length > 0 && name.text[0] != '/';
    int length = snprintf(path, sizeof path, "%s%s%.*s", relative ? directory : "",
                          relative ? "/" : "", (int)name.length, name.text);
    if (length < 0 || (size_t)length >= sizeof path)
        return ENAMETOOLONG;
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return errno;

    proto_buffer contents = {0};
    int failure = read_stream(stream, &contents);
    fclose(stream);
    polar_spec_file file = {path + length - name.length, proto_buffer_data(&contents),
                            proto_buffer_size(&contents)};
    if (!failure && !proto_spec_files_add(set, &file))
        failure = ENOMEM;
    proto_buffer_free(&contents);
    return failure;
}

bool proto_spec_files_read(proto_spec_files *set, const char *spec, const char *directory,
                           polar_error *error)
{
    *set = (proto_spec_files){0};
    polar_span names[POLAR_MAX_SPEC_FILES];
    size_t count = polar_spec_file_names(spec, names);
    for (size_t i = 0; i < count && i < POLAR_MAX_SPEC_FILES; i++) {
        int failure = add_from_disk(set, names[i], directory);
        if (!failure)
            continue;
        if (error) {
            error->cause = failure == ENOMEM ? POLAR_CAUSE_NO_MEMORY : POLAR_CAUSE_BAD_SPEC;
            snprintf(error->message, sizeof error->message, "cannot read '%.*s': %s",
                     (int)names[i].length, names[i].text, strerror(failure));
        }
        proto_spec_files_free(set);
        return false;
    }
    return true;
}

bool proto_spec_files_add(proto_spec_files *set, const polar_spec_file *file)
{
    if (set->count == POLAR_MAX_SPEC_FILES)
        return false;
    size_t name_size = strlen(file->name) + 1;
    char *block = malloc(name_size + file->size);
    if (!block)
        return false;
    memcpy(block, file->name, name_size);
    if (file->data)
        memcpy(block + name_size, file->data, file->size);
    set->files[set->count++] = (polar_spec_file){block, block + name_size, file->size};
    return true;
}

void proto_spec_files_free(proto_spec_files *set)
{
    for (size_t i = 0; i < set->count; i++)
        free((void *)set->files[i].name);
    *set = (proto_spec_files){0};
}
