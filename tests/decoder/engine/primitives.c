/* Every vector operation of the kernels, against the same in plain C. */
#include "decoder/tuned/kernel/kernel.h"

#if defined(SHAPE_frame)
#define LANES 16
#elif defined(SHAPE_narrow)
#define LANES NARROW_LANES
#endif
#if defined(SHAPE_short) || defined(SHAPE_narrow)
#define REACH POLAR_OCTET
#endif

#include "decoder/tuned/kernel/bytes.h"
#include "decoder/tuned/kernel/group.h"
#include "decoder/tuned/kernel/node.h"
#include "decoder/tuned/kernel/rows.h"
#include "decoder/tuned/kernel/sort.h"
#include "tests/decoder/code/fixtures.h"
#include "tests/decoder/engine/primitives.h"

#include <math.h>
#include <stdlib.h>
#include <sys/param.h>

typedef union lanes {
    vec v;
    part first;
    int16_t at[LANES];
} lanes;

/* `expected` is an expression in the lane l. */
#define EXPECT_LANES(type, count, found, expected)                                 \
    do {                                                                           \
        const __typeof__(found) vector = (found);                                  \
        type got[count];                                                           \
        memcpy(got, &vector, sizeof got);                                          \
        for (int l = 0; l < (count); l++)                                          \
            if (got[l] != (type)(expected))                                        \
                ck_abort_msg("%s, lane %d: %g, not %g", #found, l, (double)got[l], \
                             (double)(type)(expected));                            \
    } while (0)
#define EXPECT_VEC(found, expected) EXPECT_LANES(int16_t, LANES, found, expected)
#define EXPECT_PART(found, expected) EXPECT_LANES(int16_t, PART_LANES, found, expected)
#define EXPECT_INTS(found, expected) EXPECT_LANES(int32_t, PART_LANES / 2, found, expected)

static int saturated(int value)
{
    return MAX(INT16_MIN, MIN(INT16_MAX, value));
}

static int between(int low, int high)
{
    return low + (int)random_between(0, (uint32_t)(high - low));
}

/* A third are the values at which operations go wrong. */
static lanes random_lanes(void)
{
    static const int16_t edges[] = {INT16_MIN, -INT16_MAX, -256, -1, 0, 1, 255, INT16_MAX};
    lanes result;
    for (int l = 0; l < LANES; l++)
        result.at[l] = (int16_t)(between(0, 2) ? between(INT16_MIN, INT16_MAX)
                                               : edges[between(0, COUNT(edges) - 1)]);
    return result;
}

static bool bit_of(int16_t word, int i)
{
    return word & 0x8000 >> i;
}

static void check_arithmetic(lanes a, lanes b, lanes bits)
{
    EXPECT_VEC(vec_min(a.v, b.v), MIN(a.at[l], b.at[l]));
    EXPECT_VEC(vec_max(a.v, b.v), MAX(a.at[l], b.at[l]));
    EXPECT_VEC(vec_adds(a.v, b.v), saturated(a.at[l] + b.at[l]));
    EXPECT_VEC(vec_subs(a.v, b.v), saturated(a.at[l] - b.at[l]));
    EXPECT_VEC(vec_negate(a.v), saturated(-a.at[l]));
    EXPECT_VEC(vec_magnitude(a.v), saturated(abs(a.at[l])));
    EXPECT_VEC(vec_and(a.v, b.v), a.at[l] & b.at[l]);
    EXPECT_VEC(vec_or(a.v, b.v), a.at[l] | b.at[l]);
    EXPECT_VEC(vec_xor(a.v, b.v), a.at[l] ^ b.at[l]);
    EXPECT_VEC(vec_mask(a.v, 0x7fc1), a.at[l] & 0x7fc1);
    for (int i = 0; i < WORD; i++) {
        EXPECT_VEC(vec_shift_left(a.v, i), (uint32_t)(uint16_t)a.at[l] << i);
        EXPECT_VEC(vec_shift_right(a.v, i), (uint16_t)a.at[l] >> i);
        EXPECT_VEC(vec_shift_right_signed(a.v, i), a.at[l] >> i);
        EXPECT_VEC(vec_negate_where(a.v, bits.v, i), bit_of(bits.at[l], i) ? -a.at[l] : a.at[l]);
        EXPECT_VEC(vec_subs_where(a.v, b.v, bits.v, i),
                   saturated(a.at[l] + (bit_of(bits.at[l], i) ? -b.at[l] : b.at[l])));
    }
    EXPECT_VEC(vec_shift_in(vec_mask(a.v, ~1), b.v), (uint16_t)a.at[l] >> 1 | (b.at[l] & TOP_BIT));
    EXPECT_VEC(node_f(a.v, b.v), saturated(((a.at[l] < 0) == (b.at[l] < 0) ? 1 : -1) *
                                           MIN(abs(a.at[l]), abs(b.at[l]))));
    EXPECT_VEC(vec_mask(word_parity(a.v), TOP_BIT), __builtin_parity((uint16_t)a.at[l]) << 15);
}

static void check_scaling(lanes a, lanes b)
{
    EXPECT_PART(part_abs(a.first), abs(a.at[l]));
    EXPECT_PART(part_min_unsigned(a.first, b.first), MIN((uint16_t)a.at[l], (uint16_t)b.at[l]));
    EXPECT_PART(part_with_sign(a.first, b.first | 1), b.at[l] < 0 ? -a.at[l] : a.at[l]);
    EXPECT_PART(part_multiply_high(a.first, b.first), a.at[l] * b.at[l] >> 16);
    EXPECT_INTS(part_add_pairs(a.first), a.at[2 * l] + a.at[2 * l + 1]);

    /* Shifted, so that many fit a byte. */
    a.first >>= between(0, 9);
    const int8_t limit = (int8_t)between(0, INT8_MAX);
    int squares = 0;
    for (int l = 0; l < 2 * PART_LANES; l++) {
        const int shortfall = MAX(0, limit - abs((l % 2 ? a : b).at[l / 2]));
        squares += shortfall * shortfall;
    }
    const part bytes = part_narrow_to_bytes(a.first, b.first);
    ck_assert_int_eq(ints_sum(bytes_square_shortfalls(bytes, limit)), squares);

    float wide[PART_LANES];
    for (int l = 0; l < PART_LANES; l++)
        wide[l] = (float)b.at[l] * 1.75F;
    floats halves[2];
    memcpy(halves, wide, sizeof wide);
    EXPECT_PART(part_narrow(halves[0], halves[1]), saturated((int)wide[l]));
}

static void check_bytes(const int8_t *bytes)
{
    const lanes multiplier = random_lanes();
    lanes values;
    for (int l = 0; l < LANES; l++)
        values.at[l] = (int16_t)(256 * bytes[l % PART_LANES]);
    const part by = part_max(multiplier.first, part_all(-INT16_MAX));
    EXPECT_PART(bytes_to_levels(values.first, byte_scale_of(by)),
                (int)copysign(ceil(abs(bytes[l] * by[l]) / 256.0), bytes[l] * by[l]));
#if PART_LANES <= 16
    EXPECT_PART(part_load_high_bytes(bytes), bytes[l] * 256);
    int sum = 0;
    for (int j = 0; j < 2 * PART_LANES; j++)
        sum += abs(bytes[j]);
    memcpy(&values.first, bytes, sizeof values.first);
    ck_assert_int_eq(ints_sum(bytes_sum_magnitudes(values.first)), sum);
#endif
}

/* One byte off any alignment. */
static void check_loads(void)
{
    int8_t memory[1 + 4 * (PART_LANES + 1)];
    const int8_t *bytes = memory + 1;
    for (size_t j = 0; j < sizeof memory; j++)
        memory[j] = (int8_t)(between(0, 7) ? between(INT8_MIN, INT8_MAX) : INT8_MIN);
    check_bytes(bytes);
    for (polar_format format = POLAR_FORMAT_I8; format != POLAR_FORMAT_F32; format--)
        EXPECT_LANES(float, PART_LANES / 2, floats_load(bytes, format, 1),
                     polar_llr_at(bytes, format, 1 + (size_t)l));
    const int start = between(0, INT16_MAX);
    for (int j = 0; j <= PART_LANES / 2; j++)
        memcpy(memory + 1 + 4 * j, &(float){(float)(start - j) / 8}, sizeof(float));
    EXPECT_LANES(float, PART_LANES / 2, floats_load(bytes, POLAR_FORMAT_F32, 1),
                 (float)(start - 1 - l) / 8);
}

static void check_masks(lanes a, lanes b)
{
    uint32_t less = 0;
    for (int l = 0; l < LANES; l++)
        less |= (uint32_t)(a.at[l] < b.at[l]) << l;
    ck_assert_uint_eq(mask_bits(vec_less(a.v, b.v)), less);
    EXPECT_VEC(vec_blend(vec_less(a.v, b.v), a.v, b.v), MIN(a.at[l], b.at[l]));
    EXPECT_VEC(vec_blend(mask_of(less), b.v, a.v), MAX(a.at[l], b.at[l]));
    ck_assert(!mask_any(vec_less(a.v, a.v)));
    ck_assert(mask_any(mask_of(UINT32_C(1) << between(0, LANES - 1))));
    for (int bit = 1; bit < LANES; bit *= 2)
        EXPECT_VEC(vec_blend_by_lane(bit, a.v, b.v), (l & bit ? a : b).at[l]);
}

static int zipped(lanes a, lanes b, int l, int n, int high)
{
    const int span = n < POLAR_OCTET ? POLAR_OCTET : 2 * POLAR_OCTET;
    const int block = l % span / n;
    return (block % 2 ? b : a).at[l / span * span + high * span / 2 + block / 2 * n + l % n];
}

static void check_moves(lanes a, lanes b)
{
    for (int n = 1; n < LANES; n *= 2) {
        EXPECT_VEC(vec_swap(a.v, n), a.at[l ^ n]);
        EXPECT_VEC(vec_swap(a.v, 2 * n - 1), a.at[l ^ (2 * n - 1)]);
    }
    for (int n = 1; n <= (PART_LANES == 16 ? 8 : 4); n *= 2) {
        EXPECT_PART(part_zip_low(a.first, b.first, n), zipped(a, b, l, n, 0));
        EXPECT_PART(part_zip_high(a.first, b.first, n), zipped(a, b, l, n, 1));
    }
    const int beyond_reach = (LANES - 1) & -REACH;
    /* The bits above a lane's number are whatever they happen to be. */
    for (int l = 0; l < LANES; l++)
        b.at[l] = (int16_t)((b.at[l] & ~beyond_reach) | (l & beyond_reach));
    EXPECT_VEC(vec_permute(a.v, vec_route(b.v)), a.at[b.at[l] & (LANES - 1)]);
    EXPECT_VEC(vec_permute_at(&a.v, vec_route(b.v)), a.at[b.at[l] & (LANES - 1)]);
    b.first &= (POLAR_OCTET - 1) | (PART_LANES / 2 - 1);
    EXPECT_PART(part_pick(a.at, b.first), a.at[b.at[l]]);
}

static void check_transposition(void)
{
    _Alignas(64) int16_t values[LANES][2 * ROW_BLOCK];
    const void *rows[LANES];
    for (int l = 0; l < LANES; l++) {
        for (int j = 0; j < 2 * ROW_BLOCK; j++)
            values[l][j] = (int16_t)between(INT16_MIN, INT16_MAX);
        rows[l] = values[l];
    }
    vec columns[ROW_BLOCK];
    rows_transpose(rows, ROW_BLOCK * sizeof(int16_t), columns);
    lanes_to_rows(columns, values[0], 2 * ROW_BLOCK);
    for (int i = 0; i < ROW_BLOCK; i++) {
        EXPECT_VEC(columns[i], values[l][ROW_BLOCK + i]);
        EXPECT_VEC(columns[i], values[l][i]);
    }
}

static int ascending(const void *a, const void *b)
{
    return *(const int16_t *)a - *(const int16_t *)b;
}

static lanes sorted_groups(lanes keys, int size)
{
    for (int first = 0; first < LANES; first += size)
        qsort(keys.at + first, (size_t)size, sizeof *keys.at, ascending);
    return keys;
}

static void check_groups(lanes a, lanes b)
{
    for (int size = 1; size <= REACH; size *= 2) {
        const lanes up = sorted_groups(a, size);
        const lanes down = sorted_groups(b, size);
        EXPECT_VEC(group_min(a.v, size), up.at[l & -size]);
        EXPECT_VEC(group_max(a.v, size), up.at[l | (size - 1)]);
        int sums[LANES] = {0};
        for (int l = 0; l < LANES; l++)
            sums[l / size] += (uint16_t)a.at[l] >> 4;
        EXPECT_VEC(group_sum(vec_shift_right(a.v, 4), size), saturated(sums[l / size]));
        vec one = a.v;
        vec other = b.v;
        group_sort(&one, &other, size);
        EXPECT_VEC(one, up.at[l]);
        EXPECT_VEC(other, down.at[l ^ (size - 1)]);
    }
}

#define CHECK_NOW(shape) check_##shape
#define CHECK(shape) CHECK_NOW(shape)

void CHECK(SHAPE)(void)
{
    check_arithmetic(random_lanes(), random_lanes(), random_lanes());
    check_scaling(random_lanes(), random_lanes());
    check_loads();
    check_masks(random_lanes(), random_lanes());
    check_moves(random_lanes(), random_lanes());
    check_transposition();
    check_groups(random_lanes(), random_lanes());
}
