/* Between one row for each frame and one lane for each frame. */
#ifndef DECODER_TUNED_KERNEL_ROWS_H
#define DECODER_TUNED_KERNEL_ROWS_H

#include "decoder/tuned/kernel/vec.h"

#define ROW_BLOCK POLAR_OCTET

/* An 8 by 8 transposition in each octet. */
INLINE void transpose_octets(part a[ROW_BLOCK])
{
    part b[ROW_BLOCK];
    part c[ROW_BLOCK];
    UNROLLED
    for (int i = 0; i < 4; i++) {
        b[i] = part_zip_low(a[2 * i], a[2 * i + 1], 1);
        b[4 + i] = part_zip_high(a[2 * i], a[2 * i + 1], 1);
    }
    UNROLLED
    for (int i = 0; i < 4; i++) {
        c[i + (i & 2)] = part_zip_low(b[2 * i], b[2 * i + 1], 2);
        c[i + (i & 2) + 2] = part_zip_high(b[2 * i], b[2 * i + 1], 2);
    }
    UNROLLED
    for (int i = 0; i < 4; i++) {
        a[2 * i] = part_zip_low(c[2 * i], c[2 * i + 1], 4);
        a[2 * i + 1] = part_zip_high(c[2 * i], c[2 * i + 1], 4);
    }
}

/* out[i] gets value i of every lane's row, counted from `offset` bytes on. */
INLINE void rows_transpose(const void *const rows[LANES], size_t offset, vec out[ROW_BLOCK])
{
    EACH_PART(k) {
        part block[ROW_BLOCK];
        UNROLLED
        for (int i = 0; i < ROW_BLOCK; i++)
            block[i] = part_load_rows(rows + k * PART_LANES + i, offset);
        transpose_octets(block);
        UNROLLED
        for (int i = 0; i < ROW_BLOCK; i++)
            out[i].p[k] = block[i];
    }
}

/* The other way: the row of lane l begins at rows + l * stride. */
INLINE void lanes_to_rows(const vec values[ROW_BLOCK], int16_t *rows, size_t stride)
{
    EACH_PART(k) {
        part block[ROW_BLOCK];
        UNROLLED
        for (int i = 0; i < ROW_BLOCK; i++)
            block[i] = values[i].p[k];
        transpose_octets(block);
        UNROLLED
        for (int lane = 0; lane < PART_LANES; lane++)
            memcpy(rows + (size_t)(k * PART_LANES + lane) * stride,
                   (const int16_t *)&block[lane % ROW_BLOCK] + lane / ROW_BLOCK * ROW_BLOCK,
                   ROW_BLOCK * sizeof *rows);
    }
}

#endif
