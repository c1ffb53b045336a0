/* The header of a NumPy .npy file, versions 1 to 3. */
#ifndef CLIENT_POLARCTL_INPUT_NPY_HEADER_H
#define CLIENT_POLARCTL_INPUT_NPY_HEADER_H

#include "client/polarctl/input/element.h"
#include "client/polarctl/input/source.h"

#define NPY_MAGIC "\x93NUMPY"
#define NPY_MAGIC_SIZE (sizeof NPY_MAGIC - 1)

typedef struct npy_header {
    input_element element;
    uint64_t values;
    bool by_columns; /* several frames in Fortran order */
} npy_header;

/* Leaves the source at the first value. Refuses an array whose rows are not frames. */
input_status npy_header_read(input_source *source, uint32_t frame_length, npy_header *header);

#endif
