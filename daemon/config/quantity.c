#include "daemon/config/quantity.h"

#include "daemon/base/clock.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct unit {
    const char *suffix;
    uint64_t factor;
};

/* Smallest unit first. */
static const struct {
    const char *what;
    struct unit units[5];
} kinds[] = {
    [QUANTITY_COUNT] = {"a whole number", {{"", 1}}},
    [QUANTITY_SIZE] = {"a whole number of bytes, K, M or G",
                       {{"", 1}, {"K", 1 << 10}, {"M", 1 << 20}, {"G", 1 << 30}}},
    [QUANTITY_TIME] = {"a whole number of ms or s", {{"ms", MILLISECOND}, {"s", SECOND}}},
};

static const struct unit *largest_unit_of(uint64_t value, const struct unit *units)
{
    while (value > 0 && units[1].suffix && value % units[1].factor == 0)
        units++;
    return units;
}

bool quantity_parse(const char *text, const struct quantity_range *range, uint64_t *value,
                    struct problem *problem)
{
    const struct unit *units = kinds[range->kind].units;
    char *suffix;
    uint64_t number = strtoull(text, &suffix, 10);
    suffix += strspn(suffix, " ");
    for (const struct unit *each = units; isdigit((unsigned char)text[0]) && each->suffix; each++) {
        if (strcmp(suffix, each->suffix) == 0 && number <= range->max / each->factor &&
            number * each->factor >= range->min) {
            *value = number * each->factor;
            return true;
        }
    }
    const struct unit *low = largest_unit_of(range->min, units);
    const struct unit *high = largest_unit_of(range->max, units);
    return problem_set(problem, "expected %s, from %" PRIu64 "%s to %" PRIu64 "%s",
                       kinds[range->kind].what, range->min / low->factor, low->suffix,
                       range->max / high->factor, high->suffix);
}
