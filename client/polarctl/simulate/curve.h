/* The results of a simulation, as text and as a picture. */
#ifndef POLARCTL_SIMULATE_CURVE_H
#define POLARCTL_SIMULATE_CURVE_H

#include "client/polarctl/simulate/point.h"

/* One decoder over all values of Eb/N0. */
typedef struct curve {
    polar_settings settings; /* resolved once the curve has been started */
    char kernel[32];
    const struct curve *baseline; /* an earlier curve to compare c_s with, or NULL */
    point *points;
    size_t point_count; /* finished so far */
} curve;

/* Prints the newest point of `drawn` in the format of --output, after any heading that is due. */
void print_newest_point(const options *given, const chosen_code *code, const curve *drawn,
                        bool first_curve);

/* A line of stderr that the next one overwrites. */
void print_progress(const point *so_far);
void erase_progress(void);

/* Finds out before a long simulation, and not after it, whether its plot can be made. */
bool plot_is_possible(const char *path);
bool plot_curves(const options *given, const chosen_code *code, const curve *curves, size_t count);

#endif
