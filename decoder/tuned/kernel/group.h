/* Operations within each group of `list` neighbouring lanes, that is, within each attempt. */
#ifndef DECODER_TUNED_KERNEL_GROUP_H
#define DECODER_TUNED_KERNEL_GROUP_H

#include "decoder/tuned/kernel/vec.h"

INLINE vec group_max(vec v, int list)
{
    UNROLLED
    for (int n = 1; n < POLAR_LANES; n *= 2) {
        if (n < list)
            v = vec_max(v, vec_swap(v, n));
    }
    return v;
}

INLINE vec group_min(vec v, int list)
{
    UNROLLED
    for (int n = 1; n < POLAR_LANES; n *= 2) {
        if (n < list)
            v = vec_min(v, vec_swap(v, n));
    }
    return v;
}

/* The lanes whose number has bit n set. */
INLINE uint32_t lanes_with_bit(int n)
{
    return UINT32_MAX / ((UINT32_C(1) << n) + 1) << n;
}

/* Lanes i and i ^ n compare; the one in which `bit` is set takes the higher key of `up`, and the
 * lower of `down`. */
INLINE void order_pairs(vec *up, vec *down, int n, int bit)
{
    vec other = vec_swap(*up, n);
    *up = vec_blend(lanes_with_bit(bit), vec_max(*up, other), vec_min(*up, other));
    other = vec_swap(*down, n);
    *down = vec_blend(lanes_with_bit(bit), vec_min(*down, other), vec_max(*down, other));
}

/* Two bitonic sorts, side by side because each step waits for the one before. */
INLINE void group_sort(vec *up, vec *down, int list)
{
    UNROLLED
    for (int level = 0; level < POLAR_MAX_FORKS; level++) {
        if (list < 2 << level)
            break;
        order_pairs(up, down, (2 << level) - 1, 1 << level);
        UNROLLED
        for (int step = level - 1; step >= 0; step--)
            order_pairs(up, down, 1 << step, 1 << step);
    }
}

/* Sets all lanes of each group that has any set. `last_lanes` holds each group's last. */
INLINE uint32_t group_any(uint32_t lanes, uint32_t last_lanes, int list)
{
    uint32_t found = (((lanes & ~last_lanes) + ~last_lanes) | lanes) & last_lanes;
    return (found - (found >> (list - 1))) | found;
}

#endif
