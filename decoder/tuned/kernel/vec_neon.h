/* Included by vec.h, which describes these operations. For little-endian aarch64. */
#include <arm_neon.h>

typedef vec lane_mask; /* all ones or zero in each lane */

/* Byte numbers for a table look-up, which reaches up to four registers. */
typedef struct route {
    uint8x16_t bytes[PARTS];
} route;

INLINE part part_min(part a, part b)
{
    return (part)vminq_s16((int16x8_t)a, (int16x8_t)b);
}

INLINE part part_min_unsigned(part a, part b)
{
    return (part)vminq_u16((uint16x8_t)a, (uint16x8_t)b);
}

INLINE part part_max(part a, part b)
{
    return (part)vmaxq_s16((int16x8_t)a, (int16x8_t)b);
}

INLINE part part_adds(part a, part b)
{
    return (part)vqaddq_s16((int16x8_t)a, (int16x8_t)b);
}

INLINE part part_subs(part a, part b)
{
    return (part)vqsubq_s16((int16x8_t)a, (int16x8_t)b);
}

INLINE part choose(part chosen, part set, part clear)
{
    return (part)vbslq_s16((uint16x8_t)chosen, (int16x8_t)set, (int16x8_t)clear);
}

INLINE part lanes_with(part bits, int i)
{
    return (part)vtstq_u16((uint16x8_t)bits, vdupq_n_u16((uint16_t)(0x8000 >> i)));
}

INLINE part part_subs_where(part a, part b, part bits, int i)
{
    return choose(lanes_with(bits, i), part_subs(a, b), part_adds(a, b));
}

INLINE part part_negate_where(part a, part bits, int i)
{
    return choose(lanes_with(bits, i), (part)vnegq_s16((int16x8_t)a), a);
}

INLINE part part_shift_in(part bits, part signs)
{
    return (part)vsriq_n_u16((uint16x8_t)signs, (uint16x8_t)bits, 1);
}

INLINE part part_load_rows(const void *const *rows, size_t offset)
{
    return (part)vld1q_u8((const uint8_t *)rows[0] + offset);
}

INLINE part part_zip_low(part a, part b, int n)
{
    return n == 1   ? (part)vzip1q_s16((int16x8_t)a, (int16x8_t)b)
           : n == 2 ? (part)vzip1q_s32((int32x4_t)a, (int32x4_t)b)
                    : (part)vzip1q_s64((int64x2_t)a, (int64x2_t)b);
}

INLINE part part_zip_high(part a, part b, int n)
{
    return n == 1   ? (part)vzip2q_s16((int16x8_t)a, (int16x8_t)b)
           : n == 2 ? (part)vzip2q_s32((int32x4_t)a, (int32x4_t)b)
                    : (part)vzip2q_s64((int64x2_t)a, (int64x2_t)b);
}

INLINE ints part_add_pairs(part a)
{
    return (ints)vpaddlq_s16((int16x8_t)a);
}

INLINE part part_abs(part a)
{
    return (part)vabsq_s16((int16x8_t)a);
}

INLINE part part_with_sign(part a, part signs)
{
    const part sign = signs >> 15 | 1;
    return (part)((unsigned_part)a * (unsigned_part)sign);
}

INLINE part part_multiply_high(part a, part b)
{
    const int32x4_t low = vmull_s16(vget_low_s16((int16x8_t)a), vget_low_s16((int16x8_t)b));
    return (part)vuzp2q_s16((int16x8_t)low, (int16x8_t)vmull_high_s16((int16x8_t)a, (int16x8_t)b));
}

INLINE part part_load_high_bytes(const int8_t *bytes)
{
    return (part)vshll_n_s8(vld1_s8(bytes), 8);
}

INLINE ints bytes_sum_magnitudes(part bytes)
{
    return (ints)vpaddlq_u16(vpaddlq_u8((uint8x16_t)vabsq_s8((int8x16_t)bytes)));
}

INLINE part part_narrow_to_bytes(part a, part b)
{
    return (part)vqmovn_high_s16(vqmovn_s16((int16x8_t)a), (int16x8_t)b);
}

INLINE ints bytes_square_shortfalls(part bytes, int8_t limit)
{
    const uint8x16_t by =
        vqsubq_u8(vdupq_n_u8((uint8_t)limit), (uint8x16_t)vabsq_s8((int8x16_t)bytes));
    return (ints)vpaddlq_u16(vmlal_high_u8(vmull_u8(vget_low_u8(by), vget_low_u8(by)), by, by));
}

INLINE floats floats_load(const void *llrs, polar_format format, size_t j)
{
    const void *at = polar_llr_address(llrs, format, j);
    if (format == POLAR_FORMAT_F32)
        return (floats)vld1q_u8(at);
    if (format == POLAR_FORMAT_I16)
        return (floats)vcvtq_f32_s32(vmovl_s16((int16x4_t)vld1_u8(at)));
    int32_t four;
    memcpy(&four, at, sizeof four);
    return (floats)vcvtq_f32_s32(vmovl_s16(vget_low_s16(vmovl_s8((int8x8_t)vdup_n_s32(four)))));
}

INLINE part part_narrow(floats low, floats high)
{
    return (part)vqmovn_high_s32(vqmovn_s32(vcvtq_s32_f32((float32x4_t)low)),
                                 vcvtq_s32_f32((float32x4_t)high));
}

static const part lane_bit = {1, 2, 4, 8, 16, 32, 64, 128};

PART_BY_PART(vec_less(vec a, vec b), a.p[k] < b.p[k])
PART_BY_PART(mask_of(uint32_t lanes), (lane_bit & (int16_t)(lanes >> k * PART_LANES & 0xff)) != 0)
PART_BY_PART(vec_blend(lane_mask mask, vec set, vec clear), choose(mask.p[k], set.p[k], clear.p[k]))

INLINE bool mask_any(lane_mask mask)
{
    part any = {0};
    EACH_PART(k)
        any |= mask.p[k];
    return vget_lane_u64((uint64x1_t)vmovn_u16((uint16x8_t)any), 0);
}

INLINE uint32_t mask_bits(lane_mask mask)
{
    uint32_t lanes = 0;
    EACH_PART(k)
        lanes |= (uint32_t)vaddvq_u16((uint16x8_t)(mask.p[k] & lane_bit)) << k * PART_LANES;
    return lanes;
}

INLINE part part_blend_by_lane(int bit, part set, part clear)
{
    return choose((vec_lane_numbers().p[0] & (int16_t)bit) != 0, set, clear);
}

/* The two bytes of each lane that `index` names, modulo `lanes`. */
INLINE uint8x16_t byte_indices(part index, int16_t lanes)
{
    return (uint8x16_t)((index & (int16_t)(lanes - 1)) * 0x202 + 0x100);
}

INLINE part shuffle_octet(part v, part index)
{
    return (part)vqtbl1q_u8((uint8x16_t)v, byte_indices(index, POLAR_OCTET));
}

INLINE part part_pick(const int16_t *values, part index)
{
    return shuffle_octet((part)vld1q_s16(values), index);
}

INLINE route vec_route(vec index)
{
    route from;
    EACH_PART(k)
        from.bytes[k] = byte_indices(index.p[k], REACH);
    return from;
}

INLINE vec vec_permute(vec v, route from)
{
    uint8x16x4_t table;
    UNROLLED
    for (int i = 0; i < 4; i++)
        table.val[i] = (uint8x16_t)v.p[i % PARTS];
    EACH_PART(k)
        v.p[k] = (part)(REACH == POLAR_OCTET ? vqtbl1q_u8(table.val[k], from.bytes[k])
                                             : vqtbl4q_u8(table, from.bytes[k]));
    return v;
}

INLINE vec vec_permute_at(const vec *v, route from)
{
    return vec_permute(*v, from);
}

INLINE part part_swap(part v, int n)
{
    return n ? shuffle_octet(v, vec_lane_numbers().p[0] ^ (int16_t)n) : v;
}
