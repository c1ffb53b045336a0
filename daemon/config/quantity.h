/* Whole numbers with units: 4096, 512K, 30s. */
#ifndef DAEMON_CONFIG_QUANTITY_H
#define DAEMON_CONFIG_QUANTITY_H

#include "daemon/base/text.h"

#include <stdint.h>

typedef enum quantity_kind {
    QUANTITY_COUNT,
    QUANTITY_SIZE, /* in bytes */
    QUANTITY_TIME, /* in nanoseconds */
} quantity_kind;

struct quantity_range {
    quantity_kind kind;
    uint64_t min;
    uint64_t max;
};

bool quantity_parse(const char *text, const struct quantity_range *range, uint64_t *value,
                    struct problem *problem);

#endif
