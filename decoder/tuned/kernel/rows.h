/* From one row per frame to one lane per frame. */
#ifndef DECODER_TUNED_KERNEL_ROWS_H
#define DECODER_TUNED_KERNEL_ROWS_H

#include "decoder/tuned/kernel/vec.h"

#define ROW_BLOCK 8

/* Values j to j + 7 of every lane's row: an 8 by 8 transposition in each 8 lanes. */
INLINE void rows_transpose(const int16_t *const rows[POLAR_LANES], size_t j, vec out[ROW_BLOCK])
{
    EACH_PART(k) {
        part a[ROW_BLOCK];
        part b[ROW_BLOCK];
        UNROLLED
        for (int i = 0; i < ROW_BLOCK; i++)
            a[i] = part_load_rows(rows + k * PART_LANES + i, j);
        UNROLLED
        for (int i = 0; i < 4; i++) {
            b[i] = part_zip_low(a[2 * i], a[2 * i + 1], 1);
            b[4 + i] = part_zip_high(a[2 * i], a[2 * i + 1], 1);
        }
        UNROLLED
        for (int i = 0; i < 4; i++) {
            a[i + (i & 2)] = part_zip_low(b[2 * i], b[2 * i + 1], 2);
            a[i + (i & 2) + 2] = part_zip_high(b[2 * i], b[2 * i + 1], 2);
        }
        UNROLLED
        for (int i = 0; i < 4; i++) {
            out[2 * i].p[k] = part_zip_low(a[2 * i], a[2 * i + 1], 4);
            out[2 * i + 1].p[k] = part_zip_high(a[2 * i], a[2 * i + 1], 4);
        }
    }
}

#endif
