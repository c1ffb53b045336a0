/* The files that a SPEC names, read from this machine's disk or copied from memory. */
#ifndef PROTO_SPEC_FILES_H
#define PROTO_SPEC_FILES_H

#include <polar/code.h>

#define PROTO_MAX_SPEC_FILE_SIZE ((size_t)4 << 20)

/* Owns its names and data. All zeros is the empty set. */
typedef struct proto_spec_files {
    polar_spec_file files[POLAR_MAX_SPEC_FILES];
    size_t count;
} proto_spec_files;

/* Relative names start at `directory`, or at the working directory if that is NULL. On failure
 * the set is left empty. */
bool proto_spec_files_read(proto_spec_files *set, const char *spec, const char *directory,
                           polar_error *error);

/* Adds a copy. Fails if the set is full, or without memory. */
bool proto_spec_files_add(proto_spec_files *set, const polar_spec_file *file);

void proto_spec_files_free(proto_spec_files *set);

#endif
