/* Reads the rows of a matrix that is stored column by column, a block of rows at a time. */
#ifndef CLIENT_POLARCTL_INPUT_TRANSPOSER_H
#define CLIENT_POLARCTL_INPUT_TRANSPOSER_H

#include "client/polarctl/input/source.h"

#include <stdio.h>
#include <sys/types.h>

typedef struct input_transposer {
    input_source *source;
    uint64_t rows;
    uint32_t columns;
    size_t element_size;

    FILE *spool; /* a pipe's contents, since no row is whole before the last column */
    int fd;
    off_t origin;
    bool has_excess; /* bytes follow the matrix */
    size_t block_rows;
    uint8_t *block; /* [columns][block_rows] elements */
    uint8_t *row;   /* [columns] elements */
} input_transposer;

/* The first four fields come filled in and the others zeroed. Release it even after a failure. */
input_status input_transposer_open(input_transposer *transposer);
void input_transposer_release(input_transposer *transposer);

/* Fills transposer->row. Rows are to be read in order. */
input_status input_transposer_read(input_transposer *transposer, uint64_t row);

#endif
