/* The six algorithms, as settings of one schedule. */
#ifndef DECODER_SETTINGS_H
#define DECODER_SETTINGS_H

#include <polar/settings.h>

#define POLAR_MAX_FLIP_ORDER 3

typedef struct polar_algorithm_traits {
    const char *name;
    bool adaptive;       /* begins at list 1 and doubles */
    unsigned flip_order; /* the most flips in one attempt */
} polar_algorithm_traits;

/* NULL for a value that names no algorithm. */
const polar_algorithm_traits *polar_algorithm_traits_of(polar_algorithm algorithm);

#endif
