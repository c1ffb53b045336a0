/* A vec is LANES values of 16 bits, held in as many registers ("parts") as the tier needs. A source
 * file may first define LANES as 8, 16 or 32, and REACH as 8 if it permutes only within octets.
 *
 * Each tier's header supplies the types lane_mask and route, and these operations. Their results
 * are the same on every tier, and tests/decoder/engine/primitives.c states each in plain C.
 *
 *   part_min, part_max, part_adds, part_subs   signed; the last two saturate
 *   part_min_unsigned(a, b)
 *   part_subs_where(a, b, bits, i)             a - b where bit 15 - i of `bits` is set, else a + b
 *   part_negate_where(a, bits, i)              -a there, wrapping
 *   part_shift_in(bits, signs)                 bits >> 1 with a sign on top; bit 0 must be clear
 *   part_load_rows(rows, offset)               16 bytes of each of rows[0], rows[8], ...
 *   part_zip_low(a, b, n), part_zip_high       interleaves blocks of n lanes within each octet, or
 *                                              with AVX2 and n = 8 the two octets
 *   part_pick(values, index)                   lane i takes values[index[i]], from half a part
 *   part_add_pairs(a)                          the sum of each two neighbours
 *   part_abs(a)                                unsigned
 *   part_with_sign(a, signs)                   a times the sign of `signs`; 0 may count as 1
 *   part_multiply_high(a, b)                   the upper half of the signed product
 *   floats_load(llrs, format, j)               half a part's worth of LLRs, at any alignment
 *   part_narrow(low, high)                     truncates floats below 2^31, and saturates
 *   vec_less(a, b), vec_blend(mask, a, b)      a where the mask is set, and b elsewhere
 *   mask_any(mask), mask_bits(mask)            lane i is bit i; mask_of(bits) is the inverse
 *   part_blend_by_lane(bit, a, b)              a in the lanes whose number has that bit set
 *   part_swap(v, n)                            lane i takes lane i ^ n; n is 2^k or 2^k - 1
 *   vec_route(index), vec_permute(v, route)    lane i takes lane index[i] % LANES, within REACH
 *   vec_permute_at(pointer, route)             the same for a vec in memory
 *
 * The rest treat a part as int8. Sums are spread over the result's lanes. The last two exist only
 * for parts of up to 16 lanes.
 *
 *   part_narrow_to_bytes(a, b)                 the values of both, saturated, in any order
 *   bytes_square_shortfalls(part, limit)       the sum of max(limit - |byte|, 0)^2
 *   bytes_sum_magnitudes(part)
 *   part_load_high_bytes(bytes)                a part's worth, times 256, at any alignment */
#ifndef DECODER_TUNED_KERNEL_VEC_H
#define DECODER_TUNED_KERNEL_VEC_H

#include "decoder/llr.h"
#include "decoder/tuned/kernel/kernel.h"

#include <string.h>

#ifndef LANES
#define LANES POLAR_LANES
#endif
#ifndef REACH
#define REACH LANES
#endif
#if LANES < WIDEST_PART
#define PART_LANES LANES
#else
#define PART_LANES WIDEST_PART
#endif
#define PARTS (LANES / PART_LANES)
#define EACH_PART(k) \
    UNROLLED         \
    for (int(k) = 0; (k) < PARTS; (k)++)

typedef int16_t part __attribute__((vector_size(2 * PART_LANES)));
typedef uint16_t unsigned_part __attribute__((vector_size(2 * PART_LANES)));
typedef int32_t ints __attribute__((vector_size(2 * PART_LANES)));
typedef float floats __attribute__((vector_size(2 * PART_LANES)));

typedef struct __attribute__((may_alias)) vec {
    part p[PARTS];
} vec;

INLINE vec vec_load(const int16_t lanes[LANES])
{
    vec v;
    EACH_PART(k)
        memcpy(&v.p[k], lanes + k * PART_LANES, sizeof(part));
    return v;
}

INLINE void vec_store(int16_t lanes[LANES], vec v)
{
    EACH_PART(k)
        memcpy(lanes + k * PART_LANES, &v.p[k], sizeof(part));
}

INLINE vec vec_lane_numbers(void)
{
    static const int16_t numbers[] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                      11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
                                      22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
    return vec_load(numbers);
}

/* The lanes whose number has that bit set: 0xaaaaaaaa for 1, 0xcccccccc for 2, and so on. */
INLINE uint32_t lanes_with_bit(int bit)
{
    return UINT32_MAX / ((UINT32_C(1) << bit) + 1) << bit;
}

/* gcc 12 builds an integer constant from a general register in three steps, but loads a float. */
INLINE part part_all(int value)
{
#if PART_LANES > 8 && !defined(__clang__)
    if (__builtin_constant_p(value) && value != 0 && value != -1) {
        floats constant = (floats)((part){0} + (int16_t)value);
        __asm__("" : "+v"(constant));
        return (part)constant;
    }
#endif
    return (part){0} + (int16_t)value;
}

/* Defines a function whose result has `expression` as its k-th part. */
#define PART_BY_PART(signature, expression) \
    INLINE vec signature                    \
    {                                       \
        vec result;                         \
        EACH_PART(k)                        \
            result.p[k] = (expression);     \
        return result;                      \
    }

#if PART_LANES == 32
#include "decoder/tuned/kernel/vec_avx512.h"
#elif PART_LANES == 16
#include "decoder/tuned/kernel/vec_avx2.h"
#elif defined(POLAR_TIER_neon)
#include "decoder/tuned/kernel/vec_neon.h"
#else
#include "decoder/tuned/kernel/vec_portable.h"
#endif

PART_BY_PART(vec_all(int value), part_all(value))
PART_BY_PART(vec_swap(vec v, int n), part_swap(v.p[(k ^ n / PART_LANES) % PARTS], n % PART_LANES))
PART_BY_PART(vec_blend_by_lane(int bit, vec set, vec clear),
             bit < PART_LANES ? part_blend_by_lane(bit, set.p[k], clear.p[k])
                              : (k * PART_LANES & bit ? set : clear).p[k])
PART_BY_PART(vec_and(vec a, vec b), a.p[k] & b.p[k])
PART_BY_PART(vec_or(vec a, vec b), a.p[k] | b.p[k])
PART_BY_PART(vec_xor(vec a, vec b), a.p[k] ^ b.p[k])
PART_BY_PART(vec_min(vec a, vec b), part_min(a.p[k], b.p[k]))
PART_BY_PART(vec_min_magnitude(vec least, vec a), part_min_unsigned(least.p[k], part_abs(a.p[k])))
PART_BY_PART(vec_max(vec a, vec b), part_max(a.p[k], b.p[k]))
PART_BY_PART(vec_adds(vec a, vec b), part_adds(a.p[k], b.p[k]))
PART_BY_PART(vec_subs(vec a, vec b), part_subs(a.p[k], b.p[k]))
PART_BY_PART(vec_negate(vec a), part_subs((part){0}, a.p[k]))
PART_BY_PART(vec_subs_where(vec a, vec b, vec bits, int i),
             part_subs_where(a.p[k], b.p[k], bits.p[k], i))
PART_BY_PART(vec_negate_where(vec a, vec bits, int i), part_negate_where(a.p[k], bits.p[k], i))
PART_BY_PART(vec_shift_in(vec bits, vec signs), part_shift_in(bits.p[k], signs.p[k]))
PART_BY_PART(vec_shift_left(vec a, int n), (part)((unsigned_part)a.p[k] << n))
PART_BY_PART(vec_shift_right(vec a, int n), (part)((unsigned_part)a.p[k] >> n))
PART_BY_PART(vec_shift_right_signed(vec a, int n), a.p[k] >> n)

/* The same value, but in a register here and now. gcc then neither fetches it from memory for each
 * use, nor puts off working it out. */
INLINE vec vec_pin(vec v)
{
#if PART_LANES > 8
    EACH_PART(k)
        __asm__("" : "+v"(v.p[k]));
#endif
    return v;
}

/* The same address, but the compiler forgets where it came from. Otherwise gcc would keep values
 * that it has once loaded, or an index for each access of an unrolled loop, and spill them. */
INLINE void *afresh(const void *address)
{
    __asm__ volatile("" : "+r"(address));
    return (void *)address;
}

INLINE vec vec_mask(vec v, int bits)
{
    return vec_and(v, vec_all(bits));
}

INLINE vec vec_magnitude(vec v)
{
    return vec_max(v, vec_negate(v));
}

INLINE int32_t ints_sum(ints values)
{
    typedef int32_t quad __attribute__((vector_size(4 * sizeof(int32_t))));
    quad quads[PART_LANES / 8];
    memcpy(quads, &values, sizeof quads);
    quad sum = {0};
    UNROLLED
    for (int i = 0; i < PART_LANES / 8; i++)
        sum += quads[i];
    sum += __builtin_shufflevector(sum, sum, 2, 3, 0, 1);
    return sum[0] + sum[1];
}

/* `values` is aligned as a vec is. */
INLINE vec *vec_array(const void *values)
{
    return (vec *)values;
}

#endif
