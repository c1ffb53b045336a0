/* Included by vec.h, which describes these operations. */
#include <immintrin.h>

/* AVX2 shuffles bytes only within 8 lanes, so a permutation shuffles each quarter and picks one. */
typedef struct route {
    __m256i bytes[PARTS];
    __m256i other_quarter[PARTS];
    __m256i upper_half[PARTS];
} route;

INLINE part part_min(part a, part b)
{
    return (part)_mm256_min_epi16((__m256i)a, (__m256i)b);
}

INLINE part part_max(part a, part b)
{
    return (part)_mm256_max_epi16((__m256i)a, (__m256i)b);
}

INLINE part part_adds(part a, part b)
{
    return (part)_mm256_adds_epi16((__m256i)a, (__m256i)b);
}

INLINE part part_subs(part a, part b)
{
    return (part)_mm256_subs_epi16((__m256i)a, (__m256i)b);
}

INLINE part spread_bit(part bits, int bit)
{
    return (part)((unsigned_part)bits << (15 - bit)) >> 15;
}

INLINE part part_negate_where(part a, part bits, int i)
{
    part set = spread_bit(bits, 15 - i);
    return part_subs(a ^ set, set);
}

INLINE part part_load_rows(const int16_t *const *rows, size_t j)
{
    return (part)_mm256_loadu2_m128i((const __m128i *)(rows[8] + j),
                                     (const __m128i *)(rows[0] + j));
}

INLINE part part_zip_low(part a, part b, int n)
{
    return (part)(n == 1   ? _mm256_unpacklo_epi16((__m256i)a, (__m256i)b)
                  : n == 2 ? _mm256_unpacklo_epi32((__m256i)a, (__m256i)b)
                           : _mm256_unpacklo_epi64((__m256i)a, (__m256i)b));
}

INLINE part part_zip_high(part a, part b, int n)
{
    return (part)(n == 1   ? _mm256_unpackhi_epi16((__m256i)a, (__m256i)b)
                  : n == 2 ? _mm256_unpackhi_epi32((__m256i)a, (__m256i)b)
                           : _mm256_unpackhi_epi64((__m256i)a, (__m256i)b));
}

INLINE ints part_square_pairs(part a)
{
    return (ints)_mm256_madd_epi16((__m256i)a, (__m256i)a);
}

INLINE part part_abs(part a)
{
    return (part)_mm256_abs_epi16((__m256i)a);
}

INLINE part part_with_sign(part a, part signs)
{
    return (part)_mm256_sign_epi16((__m256i)a, (__m256i)(signs | 1));
}

INLINE part part_shortfall(part a, int16_t limit)
{
    return (part)_mm256_subs_epu16(_mm256_set1_epi16(limit), (__m256i)a);
}

INLINE part part_multiply_high(part a, uint16_t factor)
{
    return (part)_mm256_mulhi_epu16((__m256i)a, _mm256_set1_epi16((short)factor));
}

INLINE part part_load_bytes(const int8_t *bytes)
{
    return (part)_mm256_cvtepi8_epi16(_mm_loadu_si128((const __m128i *)bytes));
}

INLINE ints bytes_sum_magnitudes(const int8_t *bytes)
{
    return (ints)_mm256_sad_epu8(_mm256_abs_epi8(_mm256_loadu_si256((const void *)bytes)),
                                 _mm256_setzero_si256());
}

INLINE floats floats_load(const void *llrs, polar_format format, size_t j)
{
    const void *at = polar_llr_address(llrs, format, j);
    if (format == POLAR_FORMAT_F32)
        return (floats)_mm256_loadu_si256(at);
    return _mm256_cvtepi32_ps(format == POLAR_FORMAT_I16
                                  ? _mm256_cvtepi16_epi32(_mm_loadu_si128(at))
                                  : _mm256_cvtepi8_epi32(_mm_loadl_epi64(at)));
}

INLINE part part_narrow(floats low, floats high)
{
    __m256i packed = _mm256_packs_epi32(_mm256_cvttps_epi32(low), _mm256_cvttps_epi32(high));
    return (part)_mm256_permute4x64_epi64(packed, 0xd8);
}

INLINE uint32_t vec_less(vec a, vec b)
{
    __m256i packed = _mm256_packs_epi16((__m256i)(a.p[0] < b.p[0]), (__m256i)(a.p[1] < b.p[1]));
    return (uint32_t)_mm256_movemask_epi8(_mm256_permute4x64_epi64(packed, 0xd8));
}

INLINE vec vec_blend(uint32_t lanes, vec set, vec clear)
{
    const unsigned_part bit = {1,   2,   4,    8,    16,   32,   64,    128,
                               256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    vec result;
    EACH_PART(k) {
        part chosen = (bit & (uint16_t)(lanes >> 16 * k)) == bit;
        result.p[k] =
            (part)_mm256_blendv_epi8((__m256i)clear.p[k], (__m256i)set.p[k], (__m256i)chosen);
    }
    return result;
}

INLINE __m256i byte_indices(part index)
{
    return (__m256i)((index & 7) * 0x202 + 0x100);
}

INLINE route vec_route(vec index)
{
    route from;
    EACH_PART(k) {
        from.bytes[k] = byte_indices(index.p[k]);
        from.other_quarter[k] = (__m256i)spread_bit(index.p[k] ^ vec_lane_numbers().p[0], 3);
        from.upper_half[k] = (__m256i)spread_bit(index.p[k], 4);
    }
    return from;
}

INLINE __m256i swap_quarters(part v)
{
    return _mm256_permute4x64_epi64((__m256i)v, 0x4e);
}

INLINE vec vec_permute(vec v, route from)
{
    vec result;
    EACH_PART(k) {
        __m256i from_half[PARTS];
        EACH_PART(h) {
            from_half[h] = _mm256_blendv_epi8(
                _mm256_shuffle_epi8((__m256i)v.p[h], from.bytes[k]),
                _mm256_shuffle_epi8(swap_quarters(v.p[h]), from.bytes[k]), from.other_quarter[k]);
        }
        result.p[k] = (part)_mm256_blendv_epi8(from_half[0], from_half[1], from.upper_half[k]);
    }
    return result;
}

INLINE vec vec_swap(vec v, int n)
{
    vec result;
    EACH_PART(k) {
        __m256i from = n & 8 ? swap_quarters(v.p[k ^ n / 16]) : (__m256i)v.p[k ^ n / 16];
        if (n & 7)
            from = _mm256_shuffle_epi8(from, byte_indices(vec_lane_numbers().p[0] ^ (int16_t)n));
        result.p[k] = (part)from;
    }
    return result;
}
