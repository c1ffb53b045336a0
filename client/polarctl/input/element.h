/* The number types of binary files, and their conversion to the types that decoders take. */
#ifndef CLIENT_POLARCTL_INPUT_ELEMENT_H
#define CLIENT_POLARCTL_INPUT_ELEMENT_H

#include <polar/decoder.h>

/* A float of 2, 4 or 8 bytes, or a signed integer of 1, 2, 4 or 8. */
typedef struct input_element {
    size_t size;
    bool is_float;
    bool big_endian;
} input_element;

polar_format input_element_format(input_element element);

void input_element_convert(input_element element, const uint8_t *bytes, uint32_t count,
                           double *scratch /* [count] */, void *llrs /* [count] */);

/* Stores f32 LLRs at any alignment. A frame that lies outside their range is scaled into it. */
void input_narrow(const double *values, uint32_t count, void *llrs /* [count] */);

#endif
