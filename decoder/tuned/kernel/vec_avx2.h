/* Included by vec.h, which describes these operations. */
#include <immintrin.h>

typedef vec lane_mask; /* all ones or zero in each lane */

/* AVX2 shuffles bytes only within an octet, and gives zero for an index with its top bit set. So a
 * wider permutation shuffles each octet of the source, and merges the results. */
typedef struct route {
    __m256i from_even_octet[PARTS];
    __m256i from_odd_octet[PARTS];
    __m256i from_upper_part[PARTS];
} route;

INLINE part part_min(part a, part b)
{
    return (part)_mm256_min_epi16((__m256i)a, (__m256i)b);
}

INLINE part part_min_unsigned(part a, part b)
{
    return (part)_mm256_min_epu16((__m256i)a, (__m256i)b);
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

/* gcc 12 would compare the mask with zero first. */
INLINE __m256i blend_bytes(__m256i mask, __m256i set, __m256i clear)
{
    __m256i result;
    __asm__("vpblendvb %3, %2, %1, %0" : "=x"(result) : "x"(clear), "x"(set), "x"(mask));
    return result;
}

/* A blend looks at the top bit of each byte, so the byte that holds the bit is put in both. */
INLINE part part_subs_where(part a, part b, part bits, int i)
{
    const part low_bytes = {0, 0x202, 0x404, 0x606, 0x808, 0xa0a, 0xc0c, 0xe0e,
                            0, 0x202, 0x404, 0x606, 0x808, 0xa0a, 0xc0c, 0xe0e};
    const unsigned_part twice = (unsigned_part)_mm256_shuffle_epi8(
        (__m256i)bits, (__m256i)(low_bytes + (int16_t)(i < 8 ? 0x101 : 0)));
    return (part)blend_bytes((__m256i)(twice << i % 8), (__m256i)part_subs(a, b),
                             (__m256i)part_adds(a, b));
}

/* The sign of zero would clear the lane, so a low bit is set. */
INLINE part part_negate_where(part a, part bits, int i)
{
    const unsigned_part one = (unsigned_part)part_all(1);
    const unsigned_part signs =
        i < 15 ? ((unsigned_part)bits | one) << i : (unsigned_part)bits << i | one;
    return (part)_mm256_sign_epi16((__m256i)a, (__m256i)signs);
}

INLINE part part_shift_in(part bits, part signs)
{
    return (part)_mm256_avg_epu16((__m256i)bits, (__m256i)(signs >> 15));
}

INLINE part part_load_rows(const void *const *rows, size_t offset)
{
    return (part)_mm256_loadu2_m128i((const void *)((const char *)rows[8] + offset),
                                     (const void *)((const char *)rows[0] + offset));
}

INLINE part part_zip_low(part a, part b, int n)
{
    return (part)(n == 1   ? _mm256_unpacklo_epi16((__m256i)a, (__m256i)b)
                  : n == 2 ? _mm256_unpacklo_epi32((__m256i)a, (__m256i)b)
                  : n == 4
                      ? _mm256_unpacklo_epi64((__m256i)a, (__m256i)b)
                      : _mm256_inserti128_si256((__m256i)a, _mm256_castsi256_si128((__m256i)b), 1));
}

INLINE part part_zip_high(part a, part b, int n)
{
    return (part)(n == 1   ? _mm256_unpackhi_epi16((__m256i)a, (__m256i)b)
                  : n == 2 ? _mm256_unpackhi_epi32((__m256i)a, (__m256i)b)
                  : n == 4 ? _mm256_unpackhi_epi64((__m256i)a, (__m256i)b)
                           : _mm256_permute2x128_si256((__m256i)a, (__m256i)b, 0x31));
}

INLINE ints part_add_pairs(part a)
{
    return (ints)_mm256_madd_epi16((__m256i)a, _mm256_set1_epi16(1));
}

INLINE part part_abs(part a)
{
    return (part)_mm256_abs_epi16((__m256i)a);
}

INLINE part part_with_sign(part a, part signs)
{
    return (part)_mm256_sign_epi16((__m256i)a, (__m256i)signs);
}

INLINE part part_multiply_high(part a, part b)
{
    return (part)_mm256_mulhi_epi16((__m256i)a, (__m256i)b);
}

INLINE part part_narrow_to_bytes(part a, part b)
{
    return (part)_mm256_packs_epi16((__m256i)a, (__m256i)b);
}

INLINE ints bytes_square_shortfalls(part bytes, int8_t limit)
{
    const __m256i shortfall =
        _mm256_subs_epu8(_mm256_set1_epi8(limit), _mm256_abs_epi8((__m256i)bytes));
    return part_add_pairs((part)_mm256_maddubs_epi16(shortfall, shortfall));
}

INLINE __m256i load_octet_twice(const void *values)
{
    return _mm256_broadcastsi128_si256(_mm_loadu_si128(values));
}

INLINE part part_load_high_bytes(const int8_t *bytes)
{
    return (part)_mm256_shuffle_epi8(load_octet_twice(bytes),
                                     (__m256i)(vec_lane_numbers().p[0] << 8 | 0x80));
}

INLINE ints bytes_sum_magnitudes(part bytes)
{
    return (ints)_mm256_sad_epu8(_mm256_abs_epi8((__m256i)bytes), _mm256_setzero_si256());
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

INLINE lane_mask vec_less(vec a, vec b)
{
    EACH_PART(k)
        a.p[k] = a.p[k] < b.p[k];
    return a;
}

INLINE bool mask_any(lane_mask mask)
{
    return _mm256_movemask_epi8((__m256i)(mask.p[0] | mask.p[PARTS - 1]));
}

INLINE uint32_t mask_bits(lane_mask mask)
{
    if (PARTS == 1)
        return (uint32_t)_mm_movemask_epi8(
            _mm_packs_epi16(_mm256_castsi256_si128((__m256i)mask.p[0]),
                            _mm256_extracti128_si256((__m256i)mask.p[0], 1)));
    __m256i packed = _mm256_packs_epi16((__m256i)mask.p[0], (__m256i)mask.p[PARTS - 1]);
    return (uint32_t)_mm256_movemask_epi8(_mm256_permute4x64_epi64(packed, 0xd8));
}

INLINE lane_mask mask_of(uint32_t lanes)
{
    const unsigned_part bit = {1,   2,   4,    8,    16,   32,   64,    128,
                               256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    lane_mask mask;
    EACH_PART(k)
        mask.p[k] = (bit & (uint16_t)(lanes >> 16 * k)) == bit;
    return mask;
}

PART_BY_PART(vec_blend(lane_mask mask, vec set, vec clear),
             (part)blend_bytes((__m256i)mask.p[k], (__m256i)set.p[k], (__m256i)clear.p[k]))

INLINE part part_blend_by_lane(int bit, part set, part clear)
{
    const __m256i a = (__m256i)clear;
    const __m256i b = (__m256i)set;
    return (part)(bit == 1   ? _mm256_blend_epi16(a, b, 0xaa)
                  : bit == 2 ? _mm256_blend_epi32(a, b, 0xaa)
                  : bit == 4 ? _mm256_blend_epi32(a, b, 0xcc)
                             : _mm256_blend_epi32(a, b, 0xf0));
}

/* The two bytes of each lane that `index` names, modulo `lanes`, each plus `offset`. */
INLINE part byte_indices(part index, int lanes, int offset)
{
    const part both = (index & part_all(lanes - 1)) * part_all(0x202);
    return (part)((unsigned_part)both + (unsigned_part)part_all(0x100 + offset * 0x101));
}

INLINE part part_pick(const int16_t *values, part index)
{
    return (part)_mm256_shuffle_epi8(load_octet_twice(values),
                                     (__m256i)byte_indices(index, POLAR_OCTET, 0));
}

INLINE route vec_route(vec index)
{
    route from;
    EACH_PART(k) {
        /* Adding 0x70 takes the byte numbers of an odd octet, 16 to 31, to the top bit. */
        const part even = REACH == POLAR_OCTET ? byte_indices(index.p[k], POLAR_OCTET, 0)
                                               : byte_indices(index.p[k], 2 * POLAR_OCTET, 0x70);
        from.from_even_octet[k] = (__m256i)even;
        from.from_odd_octet[k] = (__m256i)(even ^ part_all(0x8080));
        from.from_upper_part[k] = (__m256i)spread_bit(index.p[k], 4);
    }
    return from;
}

/* Each of `octets` fills both halves of its register. */
INLINE vec merge_octets(const __m256i octets[2 * PARTS], route from)
{
    vec result;
    EACH_PART(k) {
        __m256i from_part[PARTS];
        EACH_PART(h)
            from_part[h] = _mm256_shuffle_epi8(octets[2 * h], from.from_even_octet[k]) |
                           _mm256_shuffle_epi8(octets[2 * h + 1], from.from_odd_octet[k]);
        result.p[k] = (part)(REACH <= PART_LANES ? from_part[k]
                                                 : blend_bytes(from.from_upper_part[k],
                                                               from_part[PARTS - 1], from_part[0]));
    }
    return result;
}

INLINE vec vec_permute(vec v, route from)
{
    if (REACH == POLAR_OCTET) {
        EACH_PART(k)
            v.p[k] = (part)_mm256_shuffle_epi8((__m256i)v.p[k], from.from_even_octet[k]);
        return v;
    }
    __m256i octets[2 * PARTS];
    EACH_PART(k) {
        const __m256i both = (__m256i)v.p[k];
        octets[2 * k] = _mm256_inserti128_si256(both, _mm256_castsi256_si128(both), 1);
        octets[2 * k + 1] = _mm256_permute2x128_si256(both, both, 0x11);
    }
    return merge_octets(octets, from);
}

INLINE vec vec_permute_at(const vec *v, route from)
{
    if (REACH == POLAR_OCTET)
        return vec_permute(*v, from);
    __m256i octets[2 * PARTS];
    UNROLLED
    for (int i = 0; i < 2 * PARTS; i++)
        octets[i] = load_octet_twice((const int16_t *)v + i * POLAR_OCTET);
    return merge_octets(octets, from);
}

INLINE part part_swap(part v, int n)
{
    const part within_octet = (vec_lane_numbers().p[0] ^ (int16_t)n) & 7;
    __m256i from = (__m256i)v;
    if (n & 8)
        from = _mm256_permute2x128_si256(from, from, 0x01);
    return (part)(n % 8 == 0   ? from
                  : n % 8 == 2 ? _mm256_shuffle_epi32(from, 0xb1)
                  : n % 8 == 4
                      ? _mm256_shuffle_epi32(from, 0x4e)
                      : _mm256_shuffle_epi8(from, (__m256i)(within_octet * 0x202 + 0x100)));
}
