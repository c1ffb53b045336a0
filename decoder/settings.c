#include "decoder/settings.h"

#include "decoder/error.h"

#include <math.h>
#include <string.h>

enum {
    PAPER_LIST = 32,
    PAPER_FLIPS = 78,
    NR_LIST = 8, /* the list that the CRCs of TS 38.212 were sized for */
    MAX_DIGITS = 6,
};

static const float DEFAULT_MIN_EVIDENCE = 5;

static const polar_algorithm_traits algorithms[] = {
    [POLAR_ALGORITHM_SC] = {"sc", false, 0},
    [POLAR_ALGORITHM_SCL] = {"scl", false, 0},
    [POLAR_ALGORITHM_AD_SCL] = {"ad-scl", true, 0},
    [POLAR_ALGORITHM_SCLF] = {"sclf", false, 1},
    [POLAR_ALGORITHM_AD_SCLF] = {"ad-sclf", true, 1},
    [POLAR_ALGORITHM_AD_DSCLF] = {"ad-dsclf", true, POLAR_MAX_FLIP_ORDER},
};

const polar_algorithm_traits *polar_algorithm_traits_of(polar_algorithm algorithm)
{
    size_t index = (size_t)algorithm;
    return index > 0 && index < sizeof algorithms / sizeof *algorithms ? &algorithms[index] : NULL;
}

const char *polar_algorithm_name(polar_algorithm algorithm)
{
    const polar_algorithm_traits *traits = polar_algorithm_traits_of(algorithm);
    return traits ? traits->name : NULL;
}

polar_settings polar_settings_default(void)
{
    return (polar_settings){.flips = POLAR_FLIPS_DEFAULT, .min_evidence = POLAR_EVIDENCE_DEFAULT};
}

static polar_algorithm default_algorithm(const polar_code_info *info, int32_t flips)
{
    if (!info->crc_bits)
        return POLAR_ALGORITHM_SCL;
    if (info->family == POLAR_FAMILY_PLAIN || flips > 0)
        return POLAR_ALGORITHM_AD_SCLF;
    return POLAR_ALGORITHM_AD_SCL;
}

/* A noiseless frame has one bit of evidence for each redundant bit, and must pass. */
static float default_min_evidence(const polar_code_info *info)
{
    uint32_t redundant = (info->frame_length - info->payload_bits) / info->segments;
    return fminf(DEFAULT_MIN_EVIDENCE, (float)redundant);
}

static bool check_list(uint32_t list, polar_error *error)
{
    if (list >= 1 && list <= POLAR_MAX_LIST && !(list & (list - 1)))
        return true;
    return polar_fail(error, POLAR_CAUSE_BAD_SETTINGS, "list must be 1, 2, 4, 8, 16 or 32, not %u",
                      list);
}

static bool check_flips(int32_t flips, polar_error *error)
{
    if (flips >= 0 && flips <= POLAR_MAX_FLIPS)
        return true;
    return polar_fail(error, POLAR_CAUSE_BAD_SETTINGS, "flips must be from 0 to %d, not %d",
                      POLAR_MAX_FLIPS, flips);
}

static bool check_resolved(const polar_settings *settings, const polar_algorithm_traits *traits,
                           const polar_code_info *info, polar_error *error)
{
    const polar_cause cause = POLAR_CAUSE_BAD_SETTINGS;
    if (!check_list(settings->list, error) || !check_flips(settings->flips, error))
        return false;
    if (!info->crc_bits && (traits->adaptive || traits->flip_order || settings->flips))
        return polar_fail(error, cause,
                          "adaptive lists and flips need a CRC to tell them when to stop, and this "
                          "code has none: use scl or sc");
    if (settings->algorithm == POLAR_ALGORITHM_SC && settings->list != 1)
        return polar_fail(error, cause, "sc has a list of 1: use scl for list %u", settings->list);
    if (settings->flips && !traits->flip_order)
        return polar_fail(error, cause, "%s makes no flips: use ad-sclf for %d of them",
                          traits->name, settings->flips);
    if (settings->min_evidence == INFINITY)
        return polar_fail(error, cause, "min-evidence must be a finite number of bits, or off");
    if (!info->crc_bits && settings->min_evidence != POLAR_EVIDENCE_OFF)
        return polar_fail(error, cause, "min-evidence tests a CRC pass, and this code has no CRC");
    return true;
}

bool polar_settings_resolve(polar_settings *settings, const polar_code *code, polar_error *error)
{
    const polar_code_info *info = polar_code_get_info(code);
    polar_settings resolved = *settings;
    if (resolved.algorithm == POLAR_ALGORITHM_DEFAULT)
        resolved.algorithm = default_algorithm(info, resolved.flips);
    const polar_algorithm_traits *traits = polar_algorithm_traits_of(resolved.algorithm);
    if (!traits)
        return polar_fail(error, POLAR_CAUSE_BAD_SETTINGS, "unknown algorithm number %d",
                          (int)resolved.algorithm);

    if (resolved.list == POLAR_LIST_DEFAULT && resolved.algorithm == POLAR_ALGORITHM_SC)
        resolved.list = 1;
    if (resolved.list == POLAR_LIST_DEFAULT)
        resolved.list = info->family == POLAR_FAMILY_PLAIN ? PAPER_LIST : NR_LIST;
    if (resolved.flips == POLAR_FLIPS_DEFAULT)
        resolved.flips = traits->flip_order ? PAPER_FLIPS : 0;
    if (isnan(resolved.min_evidence))
        resolved.min_evidence = resolved.flips ? default_min_evidence(info) : POLAR_EVIDENCE_OFF;

    if (!check_resolved(&resolved, traits, info, error))
        return false;
    *settings = resolved;
    return true;
}

/* Reads one to MAX_DIGITS digits and returns how many. strtod would depend on the locale. */
static int read_digits(const char **text, int32_t *value)
{
    int digits = 0;
    for (*value = 0; digits < MAX_DIGITS && **text >= '0' && **text <= '9'; digits++)
        *value = *value * 10 + (*(*text)++ - '0');
    return digits;
}

static bool parse_count(const char *key, const char *value, int32_t *count, polar_error *error)
{
    const char *rest = value;
    if (read_digits(&rest, count) && !*rest)
        return true;
    return polar_fail(error, POLAR_CAUSE_BAD_SETTINGS, "%s takes a small whole number, not '%s'",
                      key, value);
}

static bool parse_evidence(const char *value, float *bits, polar_error *error)
{
    if (!strcmp(value, "off")) {
        *bits = POLAR_EVIDENCE_OFF;
        return true;
    }
    bool negative = *value == '-';
    const char *rest = value + negative;
    int32_t whole = 0;
    int32_t fraction = 0;
    int digits = read_digits(&rest, &whole);
    int decimals = 0;
    if (*rest == '.') {
        rest++;
        decimals = read_digits(&rest, &fraction);
    }
    if (*rest || !(digits + decimals))
        return polar_fail(error, POLAR_CAUSE_BAD_SETTINGS,
                          "min-evidence takes a number of bits or 'off', not '%s'", value);
    *bits = (float)((whole + fraction / pow(10, decimals)) * (negative ? -1 : 1));
    return true;
}

static bool parse_algorithm(const char *value, polar_algorithm *algorithm, polar_error *error)
{
    for (polar_algorithm known = POLAR_ALGORITHM_SC; polar_algorithm_name(known); known++) {
        if (!strcmp(value, polar_algorithm_name(known))) {
            *algorithm = known;
            return true;
        }
    }
    return polar_fail(error, POLAR_CAUSE_BAD_SETTINGS,
                      "unknown algorithm '%s': choose ad-sclf, ad-dsclf, sclf, ad-scl, scl or sc",
                      value);
}

bool polar_settings_parse(polar_settings *settings, const char *key, const char *value,
                          polar_error *error)
{
    int32_t count = 0;
    if (!strcmp(key, "algorithm"))
        return parse_algorithm(value, &settings->algorithm, error);
    if (!strcmp(key, "min-evidence"))
        return parse_evidence(value, &settings->min_evidence, error);
    if (!strcmp(key, "list")) {
        if (!parse_count(key, value, &count, error) || !check_list((uint32_t)count, error))
            return false;
        settings->list = (uint32_t)count;
        return true;
    }
    if (!strcmp(key, "flips")) {
        if (!parse_count(key, value, &count, error) || !check_flips(count, error))
            return false;
        settings->flips = count;
        return true;
    }
    return polar_fail(error, POLAR_CAUSE_BAD_SETTINGS, "unknown decoder setting '%s'", key);
}
