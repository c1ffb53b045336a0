/* Functions to 6 digits. Unlike libm's they inline and vectorise, and are the same everywhere. */
#ifndef DECODER_QUICK_MATH_H
#define DECODER_QUICK_MATH_H

#include <math.h>
#include <stdint.h>
#include <string.h>

/* 2^-x for x >= 0. */
static inline float polar_exp2_negative(float x)
{
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    bits = bits < 0x42700000 ? bits : 0x42700000; /* 60.0F: positive floats order as integers */
    memcpy(&x, &bits, sizeof x);
    int32_t whole = (int32_t)(x + 0.5F);
    float t = ((float)whole - x) * (float)M_LN2;
    float series = 1 + t * (1 + t * (1.F / 2 + t * (1.F / 6 + t * (1.F / 24 + t * (1.F / 120)))));
    float power;
    bits = (127 - whole) << 23;
    memcpy(&power, &bits, sizeof power);
    return series * power;
}

/* ln x for a positive, normal x. */
static inline double polar_log(double x)
{
    int64_t bits;
    memcpy(&bits, &x, sizeof bits);
    const int64_t octaves = (bits - 0x3fe6a09e667f3bcd) >> 52; /* counted from sqrt(1/2) */
    bits -= octaves * ((int64_t)1 << 52);
    memcpy(&x, &bits, sizeof x);
    const double t = (x - 1) / (x + 1);
    return (double)octaves * M_LN2 +
           t * (2 + t * t * (2.0 / 3 + t * t * (2.0 / 5 + t * t * (2.0 / 7))));
}

#endif
