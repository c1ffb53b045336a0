#include "client/polarctl/input/element.h"

#include <float.h>
#include <math.h>
#include <string.h>

polar_format input_element_format(input_element element)
{
    if (element.is_float || element.size > 2)
        return POLAR_FORMAT_F32;
    return element.size == 2 ? POLAR_FORMAT_I16 : POLAR_FORMAT_I8;
}

/* Huge values beside ordinary ones mean certainty, and are left to become infinite. */
static int excess_exponent(const double *values, uint32_t count)
{
    double smallest = INFINITY;
    double largest = 0;
    for (uint32_t i = 0; i < count; i++) {
        double magnitude = fabs(values[i]);
        if (magnitude > 0 && magnitude < smallest)
            smallest = magnitude;
        if (magnitude > largest && magnitude < INFINITY)
            largest = magnitude;
    }
    if (largest > FLT_MAX && smallest > 0x1p64)
        return ilogb(smallest);
    return largest > 0 && largest < 0x1p-100 ? ilogb(largest) : 0;
}

void input_narrow(const double *values, uint32_t count, void *llrs)
{
    int excess = excess_exponent(values, count);
    for (uint32_t i = 0; i < count; i++) {
        float llr = (float)(excess ? ldexp(values[i], -excess) : values[i]);
        memcpy((char *)llrs + i * sizeof llr, &llr, sizeof llr);
    }
}

static double from_half(uint64_t bits)
{
    int exponent = (int)(bits >> 10 & 31);
    double fraction = (double)(bits & 1023);
    double magnitude = exponent ? ldexp(1024 + fraction, exponent - 25) : ldexp(fraction, -24);
    if (exponent == 31)
        magnitude = fraction > 0 ? NAN : INFINITY;
    return bits >> 15 ? -magnitude : magnitude;
}

/* For the types that are not already an LLR format. */
static double widen(input_element element, const uint8_t *bytes)
{
    uint64_t bits = 0;
    for (size_t i = 0; i < element.size; i++)
        bits = bits << 8 | bytes[element.big_endian ? i : element.size - 1 - i];
    if (!element.is_float)
        return element.size == 4 ? (double)(int32_t)bits : (double)(int64_t)bits;
    if (element.size == 2)
        return from_half(bits);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static void copy_in_host_order(input_element element, const uint8_t *bytes, size_t size,
                               uint8_t *out)
{
    if (element.big_endian == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)) {
        memcpy(out, bytes, size);
        return;
    }
    for (size_t i = 0; i < size; i++)
        out[i] = bytes[i ^ (element.size - 1)];
}

void input_element_convert(input_element element, const uint8_t *bytes, uint32_t count,
                           double *scratch, void *llrs)
{
    if (element.is_float ? element.size == 4 : element.size <= 2) {
        copy_in_host_order(element, bytes, count * element.size, llrs);
        return;
    }
    for (uint32_t i = 0; i < count; i++)
        scratch[i] = widen(element, bytes + i * element.size);
    input_narrow(scratch, count, llrs);
}
