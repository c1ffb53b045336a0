/* Included by vec.h, which describes these operations. Only the compiler's own vector types are
 * used, which become SSE2 or whatever else the target has. */

typedef vec lane_mask; /* all ones or zero in each lane */

typedef struct route {
    int16_t lane[LANES];
} route;

INLINE part choose(part chosen, part set, part clear)
{
    return (set & chosen) | (clear & ~chosen);
}

INLINE part part_min(part a, part b)
{
    return choose(a < b, a, b);
}

INLINE part part_min_unsigned(part a, part b)
{
    return part_min(a ^ INT16_MIN, b ^ INT16_MIN) ^ INT16_MIN;
}

INLINE part part_max(part a, part b)
{
    return choose(a > b, a, b);
}

INLINE part part_adds(part a, part b)
{
    part sum = (part)((unsigned_part)a + (unsigned_part)b);
    return choose(((a ^ sum) & (b ^ sum)) >> 15, (a >> 15) ^ INT16_MAX, sum);
}

INLINE part part_subs(part a, part b)
{
    part difference = (part)((unsigned_part)a - (unsigned_part)b);
    return choose(((a ^ b) & (a ^ difference)) >> 15, (a >> 15) ^ INT16_MAX, difference);
}

INLINE part part_negate_where(part a, part bits, int i)
{
    const unsigned_part set = (unsigned_part)((part)((unsigned_part)bits << i) >> 15);
    return (part)(((unsigned_part)a ^ set) - set);
}

/* The result overflows where it has the other sign than both a and the term added to it. */
INLINE part part_subs_where(part a, part b, part bits, int i)
{
    const part set = (part)((unsigned_part)bits << i) >> 15;
    const part result = (part)((unsigned_part)a + (unsigned_part)(b ^ set) - (unsigned_part)set);
    return choose(((a ^ result) & (b ^ set ^ result)) >> 15, (a >> 15) ^ INT16_MAX, result);
}

INLINE part part_shift_in(part bits, part signs)
{
    return (part)((unsigned_part)bits >> 1) | (signs & INT16_MIN);
}

INLINE part part_load_rows(const void *const *rows, size_t offset)
{
    part values;
    memcpy(&values, (const char *)rows[0] + offset, sizeof values);
    return values;
}

INLINE part part_zip_low(part a, part b, int n)
{
    return n == 1   ? __builtin_shufflevector(a, b, 0, 8, 1, 9, 2, 10, 3, 11)
           : n == 2 ? __builtin_shufflevector(a, b, 0, 1, 8, 9, 2, 3, 10, 11)
                    : __builtin_shufflevector(a, b, 0, 1, 2, 3, 8, 9, 10, 11);
}

INLINE part part_zip_high(part a, part b, int n)
{
    return n == 1   ? __builtin_shufflevector(a, b, 4, 12, 5, 13, 6, 14, 7, 15)
           : n == 2 ? __builtin_shufflevector(a, b, 4, 5, 12, 13, 6, 7, 14, 15)
                    : __builtin_shufflevector(a, b, 4, 5, 6, 7, 12, 13, 14, 15);
}

INLINE ints part_add_pairs(part a)
{
    typedef uint32_t pairs __attribute__((vector_size(sizeof(part))));
    return ((ints)((pairs)a << 16) >> 16) + ((ints)a >> 16);
}

INLINE part part_abs(part a)
{
    return (part)((unsigned_part)(a ^ a >> 15) - (unsigned_part)(a >> 15));
}

INLINE part part_with_sign(part a, part signs)
{
    const unsigned_part negative = (unsigned_part)(signs >> 15);
    return (part)(((unsigned_part)a ^ negative) - negative);
}

INLINE part part_multiply_high(part a, part b)
{
    part high = {0};
    for (int l = 0; l < PART_LANES; l++)
        high[l] = (int16_t)(a[l] * b[l] >> 16);
    return high;
}

INLINE part part_load_high_bytes(const int8_t *bytes)
{
    int8_t narrow __attribute__((vector_size(PART_LANES)));
    memcpy(&narrow, bytes, sizeof narrow);
    return (part)((unsigned_part) __builtin_convertvector(narrow, part) << 8);
}

INLINE unsigned_part saturated_byte(part a)
{
    return (unsigned_part)part_max(part_min(a, part_all(INT8_MAX)), part_all(INT8_MIN)) & 0xff;
}

INLINE part part_narrow_to_bytes(part a, part b)
{
    return (part)(saturated_byte(a) << 8 | saturated_byte(b));
}

/* Of one byte of each lane. */
INLINE part byte_magnitudes(part bytes, bool upper)
{
    return part_abs((part)((unsigned_part)bytes << (upper ? 0 : 8)) >> 8);
}

INLINE ints bytes_sum_magnitudes(part bytes)
{
    return part_add_pairs(byte_magnitudes(bytes, false) + byte_magnitudes(bytes, true));
}

INLINE ints bytes_square_shortfalls(part bytes, int8_t limit)
{
    const part lower = part_max(limit - byte_magnitudes(bytes, false), (part){0});
    const part upper = part_max(limit - byte_magnitudes(bytes, true), (part){0});
    return part_add_pairs(lower * lower + upper * upper);
}

INLINE floats floats_load(const void *llrs, polar_format format, size_t j)
{
    return (floats){polar_llr_at(llrs, format, j), polar_llr_at(llrs, format, j + 1),
                    polar_llr_at(llrs, format, j + 2), polar_llr_at(llrs, format, j + 3)};
}

INLINE part saturated_pairs(floats values)
{
    const ints whole = __builtin_convertvector(values, ints);
    const ints outside = (whole > INT16_MAX) | (whole < INT16_MIN);
    return (part)((whole & ~outside) | (((whole >> 31) ^ INT16_MAX) & outside));
}

INLINE part part_narrow(floats low, floats high)
{
    enum {
        L = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ /* where the low half of a pair lies */
    };
    return __builtin_shufflevector(saturated_pairs(low), saturated_pairs(high), L, L + 2, L + 4,
                                   L + 6, L + 8, L + 10, L + 12, L + 14);
}

/* Exchanges neighbouring blocks of n lanes. */
INLINE part swap_blocks(part v, int n)
{
    typedef uint32_t pairs __attribute__((vector_size(sizeof(part))));
    pairs p = (pairs)v;
    return (part)(n == 1   ? p << 16 | p >> 16
                  : n == 2 ? __builtin_shufflevector(p, p, 1, 0, 3, 2)
                           : __builtin_shufflevector(p, p, 2, 3, 0, 1));
}

INLINE part part_swap(part v, int n)
{
    v = n & 4 ? swap_blocks(v, 4) : v;
    v = n & 2 ? swap_blocks(v, 2) : v;
    return n & 1 ? swap_blocks(v, 1) : v;
}

static const part lane_bit = {1, 2, 4, 8, 16, 32, 64, 128};

INLINE lane_mask vec_less(vec a, vec b)
{
    EACH_PART(k)
        a.p[k] = a.p[k] < b.p[k];
    return a;
}

INLINE uint64_t merge_halves(part values)
{
    uint64_t halves[2];
    memcpy(halves, &values, sizeof halves);
    return halves[0] | halves[1];
}

INLINE bool mask_any(lane_mask mask)
{
    part any = {0};
    EACH_PART(k)
        any |= mask.p[k];
    return merge_halves(any);
}

INLINE uint32_t mask_bits(lane_mask mask)
{
    uint32_t lanes = 0;
    EACH_PART(k) {
        const uint64_t quarters = merge_halves(mask.p[k] & lane_bit);
        lanes |= (uint32_t)(quarters * 0x0001000100010001 >> 48) << k * PART_LANES;
    }
    return lanes;
}

INLINE lane_mask mask_of(uint32_t lanes)
{
    lane_mask mask;
    EACH_PART(k)
        mask.p[k] = (lane_bit & (int16_t)(lanes >> k * PART_LANES & 0xff)) == lane_bit;
    return mask;
}

PART_BY_PART(vec_blend(lane_mask mask, vec set, vec clear), choose(mask.p[k], set.p[k], clear.p[k]))

INLINE part part_blend_by_lane(int bit, part set, part clear)
{
    return choose((vec_lane_numbers().p[0] & (int16_t)bit) != 0, set, clear);
}

INLINE part part_pick(const int16_t *values, part index)
{
    return (part){values[index[0]], values[index[1]], values[index[2]], values[index[3]],
                  values[index[4]], values[index[5]], values[index[6]], values[index[7]]};
}

INLINE route vec_route(vec index)
{
    route from;
    EACH_PART(k)
        index.p[k] &= LANES - 1;
    vec_store(from.lane, index);
    return from;
}

OUT_OF_LINE __attribute__((unused)) void gather(const route *from, const int16_t *lanes,
                                                vec *result)
{
    EACH_PART(k) {
        const int16_t *index = from->lane + k * PART_LANES;
        result->p[k] = (part){lanes[index[0]], lanes[index[1]], lanes[index[2]], lanes[index[3]],
                              lanes[index[4]], lanes[index[5]], lanes[index[6]], lanes[index[7]]};
    }
}

INLINE vec vec_permute(vec v, route from)
{
    int16_t lanes[LANES];
    vec_store(lanes, v);
    gather(&from, lanes, &v);
    return v;
}

INLINE vec vec_permute_at(const vec *v, route from)
{
    return vec_permute(*v, from);
}
