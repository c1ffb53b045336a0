/* Included by vec.h, which describes these operations. */
#include <immintrin.h>

typedef __mmask32 lane_mask;
typedef __m512i route;

INLINE part part_min(part a, part b)
{
    return (part)_mm512_min_epi16((__m512i)a, (__m512i)b);
}

INLINE part part_min_unsigned(part a, part b)
{
    return (part)_mm512_min_epu16((__m512i)a, (__m512i)b);
}

INLINE part part_max(part a, part b)
{
    return (part)_mm512_max_epi16((__m512i)a, (__m512i)b);
}

INLINE part part_adds(part a, part b)
{
    return (part)_mm512_adds_epi16((__m512i)a, (__m512i)b);
}

INLINE part part_subs(part a, part b)
{
    return (part)_mm512_subs_epi16((__m512i)a, (__m512i)b);
}

INLINE __mmask32 lanes_with(part bits, int i)
{
    return _mm512_test_epi16_mask((__m512i)bits, _mm512_set1_epi16((short)(0x8000 >> i)));
}

INLINE part part_subs_where(part a, part b, part bits, int i)
{
    return (part)_mm512_mask_subs_epi16((__m512i)part_adds(a, b), lanes_with(bits, i), (__m512i)a,
                                        (__m512i)b);
}

INLINE part part_negate_where(part a, part bits, int i)
{
    return (part)_mm512_mask_sub_epi16((__m512i)a, lanes_with(bits, i), _mm512_setzero_si512(),
                                       (__m512i)a);
}

INLINE part part_shift_in(part bits, part signs)
{
    return (part)((unsigned_part)bits >> 1) | (signs & INT16_MIN);
}

INLINE __m128i load_octet(const void *row, size_t offset)
{
    return _mm_loadu_si128((const void *)((const char *)row + offset));
}

INLINE part part_load_rows(const void *const *rows, size_t offset)
{
    __m512i v = _mm512_castsi128_si512(load_octet(rows[0], offset));
    v = _mm512_inserti32x4(v, load_octet(rows[8], offset), 1);
    v = _mm512_inserti32x4(v, load_octet(rows[16], offset), 2);
    return (part)_mm512_inserti32x4(v, load_octet(rows[24], offset), 3);
}

INLINE part part_zip_low(part a, part b, int n)
{
    return (part)(n == 1   ? _mm512_unpacklo_epi16((__m512i)a, (__m512i)b)
                  : n == 2 ? _mm512_unpacklo_epi32((__m512i)a, (__m512i)b)
                           : _mm512_unpacklo_epi64((__m512i)a, (__m512i)b));
}

INLINE part part_zip_high(part a, part b, int n)
{
    return (part)(n == 1   ? _mm512_unpackhi_epi16((__m512i)a, (__m512i)b)
                  : n == 2 ? _mm512_unpackhi_epi32((__m512i)a, (__m512i)b)
                           : _mm512_unpackhi_epi64((__m512i)a, (__m512i)b));
}

INLINE ints part_add_pairs(part a)
{
    return (ints)_mm512_madd_epi16((__m512i)a, _mm512_set1_epi16(1));
}

INLINE part part_abs(part a)
{
    return (part)_mm512_abs_epi16((__m512i)a);
}

INLINE part part_with_sign(part a, part signs)
{
    return (part)_mm512_mask_sub_epi16((__m512i)a, _mm512_movepi16_mask((__m512i)signs),
                                       _mm512_setzero_si512(), (__m512i)a);
}

INLINE part part_multiply_high(part a, part b)
{
    return (part)_mm512_mulhi_epi16((__m512i)a, (__m512i)b);
}

INLINE part part_narrow_to_bytes(part a, part b)
{
    return (part)_mm512_packs_epi16((__m512i)a, (__m512i)b);
}

INLINE ints bytes_square_shortfalls(part bytes, int8_t limit)
{
    const __m512i shortfall =
        _mm512_subs_epu8(_mm512_set1_epi8(limit), _mm512_abs_epi8((__m512i)bytes));
    return part_add_pairs((part)_mm512_maddubs_epi16(shortfall, shortfall));
}

INLINE floats floats_load(const void *llrs, polar_format format, size_t j)
{
    const void *at = polar_llr_address(llrs, format, j);
    if (format == POLAR_FORMAT_F32)
        return _mm512_loadu_ps(at);
    return _mm512_cvtepi32_ps(format == POLAR_FORMAT_I16
                                  ? _mm512_cvtepi16_epi32(_mm256_loadu_si256(at))
                                  : _mm512_cvtepi8_epi32(_mm_loadu_si128(at)));
}

INLINE part part_narrow(floats low, floats high)
{
    __m512i packed = _mm512_packs_epi32(_mm512_cvttps_epi32(low), _mm512_cvttps_epi32(high));
    return (part)_mm512_permutexvar_epi64(_mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7), packed);
}

INLINE part part_pick(const int16_t *values, part index)
{
    return (part)_mm512_permutexvar_epi16(
        (__m512i)index, _mm512_castsi256_si512(_mm256_loadu_si256((const void *)values)));
}

INLINE lane_mask vec_less(vec a, vec b)
{
    return _mm512_cmplt_epi16_mask((__m512i)a.p[0], (__m512i)b.p[0]);
}

INLINE bool mask_any(lane_mask mask)
{
    return mask;
}

INLINE uint32_t mask_bits(lane_mask mask)
{
    return mask;
}

INLINE lane_mask mask_of(uint32_t lanes)
{
    return lanes;
}

INLINE vec vec_blend(lane_mask mask, vec set, vec clear)
{
    return (vec){{(part)_mm512_mask_mov_epi16((__m512i)clear.p[0], mask, (__m512i)set.p[0])}};
}

INLINE part part_blend_by_lane(int bit, part set, part clear)
{
    return (part)_mm512_mask_mov_epi16((__m512i)clear, lanes_with_bit(bit), (__m512i)set);
}

INLINE route vec_route(vec index)
{
    return (route)index.p[0];
}

INLINE vec vec_permute(vec v, route from)
{
    return (vec){{(part)_mm512_permutexvar_epi16(from, (__m512i)v.p[0])}};
}

INLINE vec vec_permute_at(const vec *v, route from)
{
    return vec_permute(*v, from);
}

INLINE part part_swap(part v, int n)
{
    const part from = vec_lane_numbers().p[0] ^ (int16_t)n;
    if (n >= 8)
        return (part)_mm512_permutexvar_epi16((__m512i)from, (__m512i)v);
    return (part)_mm512_shuffle_epi8((__m512i)v, (__m512i)((from & 7) * 0x202 + 0x100));
}
