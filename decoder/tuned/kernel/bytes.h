/* A frame of int8 is left where it is until its levels are needed, since bytes are twice as quick
 * to transpose. Meanwhile its row holds a note of it. */
#ifndef DECODER_TUNED_KERNEL_BYTES_H
#define DECODER_TUNED_KERNEL_BYTES_H

#include "decoder/tuned/kernel/vec.h"

typedef struct __attribute__((may_alias)) bytes_note {
    const int8_t *bytes;
    int16_t multiplier; /* the gain times 256; negative if a positive LLR means 1 */
} bytes_note;

INLINE bytes_note *note_of(const polar_rows *rows, size_t slot)
{
    return (bytes_note *)polar_row(rows, slot);
}

/* A multiplier for each lane. */
typedef struct byte_scale {
    part minus_magnitude;
    part turn; /* XOR with it turns a byte's sign if need be, and gives no zero */
} byte_scale;

INLINE byte_scale byte_scale_of(part multiplier)
{
    return (byte_scale){-part_abs(multiplier), (~multiplier & INT16_MIN) | 1};
}

/* `values` are bytes times 256. A negative product rounds down, and so its magnitude up. */
INLINE part bytes_to_levels(part values, byte_scale by)
{
    const part minus_magnitudes =
        part_multiply_high(values, part_with_sign(by.minus_magnitude, values));
    return part_with_sign(minus_magnitudes, values ^ by.turn);
}

#endif
