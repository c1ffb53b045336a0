#include "decoder/code/spec.h"

#include "decoder/error.h"

#include <string.h>

enum {
    PLAIN = 1 << POLAR_FAMILY_PLAIN,
    DCI = 1 << POLAR_FAMILY_NR_DCI,
    NR = 1 << POLAR_FAMILY_NR_BCH | DCI | 1 << POLAR_FAMILY_NR_UCI,
};

static const struct {
    const char *name;
    unsigned families;
} keys[POLAR_KEY_COUNT] = {
    [POLAR_KEY_N] = {"n", PLAIN},
    [POLAR_KEY_PAYLOAD] = {"payload", PLAIN | NR},
    [POLAR_KEY_PAYLOAD_ORDER] = {"payload-order", PLAIN | NR},
    [POLAR_KEY_E] = {"e", NR},
    [POLAR_KEY_RNTI] = {"rnti", DCI},
    [POLAR_KEY_CRC] = {"crc", PLAIN},
    [POLAR_KEY_CRC_INIT] = {"crc-init", PLAIN | DCI},
    [POLAR_KEY_CRC_XOR] = {"crc-xor", PLAIN},
    [POLAR_KEY_CRC_REFLECT] = {"crc-reflect", PLAIN},
    [POLAR_KEY_CRC_ORDER] = {"crc-order", PLAIN},
    [POLAR_KEY_ORDER] = {"order", PLAIN},
    [POLAR_KEY_SYSTEMATIC] = {"systematic", PLAIN},
    [POLAR_KEY_SHORTEN] = {"shorten", PLAIN},
    [POLAR_KEY_PUNCTURE] = {"puncture", PLAIN},
    [POLAR_KEY_INDEX_BASE] = {"index-base", PLAIN},
    [POLAR_KEY_RANKING_ORDER] = {"ranking-order", PLAIN},
    [POLAR_KEY_CONSTRUCTION] = {"construction", PLAIN},
    [POLAR_KEY_FROZEN] = {"frozen", PLAIN},
    [POLAR_KEY_UNFROZEN] = {"unfrozen", PLAIN},
    [POLAR_KEY_RANKING] = {"ranking", PLAIN},
    [POLAR_KEY_FROZEN_VALUES] = {"frozen-values", PLAIN},
    [POLAR_KEY_SHORTEN_POSITIONS] = {"shorten-positions", PLAIN},
    [POLAR_KEY_PUNCTURE_POSITIONS] = {"puncture-positions", PLAIN},
};

typedef struct preset {
    const char *name;
    polar_family family;
    const char *defaults;
} preset;

static const preset presets[] = {
    {"pc512", POLAR_FAMILY_PLAIN,
     "n=512,payload=256,crc=0x8005/16,construction=ga:4,order=reversed"},
    {"nr-bch", POLAR_FAMILY_NR_BCH, "payload=32,e=864"},
    {"nr-dci", POLAR_FAMILY_NR_DCI, ""},
    {"nr-uci", POLAR_FAMILY_NR_UCI, ""},
};
static const preset unnamed = {"a plain code", POLAR_FAMILY_PLAIN, ""};

const char *polar_key_name(polar_key key)
{
    return keys[key].name;
}

/* POLAR_KEY_COUNT for an unknown name. */
static polar_key find_key(polar_span name)
{
    polar_key key = 0;
    while (key < POLAR_KEY_COUNT && !polar_span_is(name, keys[key].name))
        key++;
    return key;
}

static bool parse_pair(polar_spec *spec, polar_span pair)
{
    polar_span value = pair;
    polar_span name = polar_span_cut(&value, '=');
    polar_key key = find_key(name);
    if (!value.length)
        return polar_fail(spec->error, POLAR_CAUSE_BAD_SPEC,
                          "expected key=value in the code, found \"%.*s\"", POLAR_QUOTE(pair));
    if (key == POLAR_KEY_COUNT)
        return polar_fail(spec->error, POLAR_CAUSE_BAD_SPEC, "unknown key \"%.*s\" in the code%s",
                          POLAR_QUOTE(name),
                          polar_span_is(name, "k") ? "; give payload=, without the CRC" : "");
    if (polar_spec_has(spec, key))
        return polar_spec_fail(spec, key, "%s is given twice", keys[key].name);
    spec->value[key] = value;
    if (!(keys[key].families >> spec->family & 1))
        return polar_spec_fail(spec, key, "%s takes no such key%s", spec->title,
                               key == POLAR_KEY_E ? "; use shorten= or puncture=" : "");
    return true;
}

static void fill_in_defaults(polar_spec *spec, const char *defaults)
{
    bool has_set = polar_spec_has(spec, POLAR_KEY_FROZEN) ||
                   polar_spec_has(spec, POLAR_KEY_UNFROZEN) ||
                   polar_spec_has(spec, POLAR_KEY_RANKING);
    for (polar_span rest = {defaults, strlen(defaults)}; rest.length;) {
        polar_span value = polar_span_cut(&rest, ',');
        polar_key key = find_key(polar_span_cut(&value, '='));
        if (key < POLAR_KEY_COUNT && !polar_spec_has(spec, key) &&
            !(key == POLAR_KEY_CONSTRUCTION && has_set))
            spec->value[key] = value;
    }
}

/* Takes the name, if there is one, off the front of `rest`. NULL on failure. */
static const preset *take_preset(polar_span *rest, polar_error *error)
{
    polar_span pairs = *rest;
    polar_span name = polar_span_cut(&pairs, ',');
    if (memchr(name.text, '=', name.length))
        return &unnamed;
    *rest = pairs;
    for (size_t i = 0; i < sizeof presets / sizeof *presets; i++) {
        if (polar_span_is(name, presets[i].name))
            return &presets[i];
    }
    polar_fail(error, POLAR_CAUSE_BAD_SPEC,
               "unknown code \"%.*s\"; expected pc512, nr-bch, nr-dci, nr-uci or n=N,payload=BITS",
               POLAR_QUOTE(name));
    return NULL;
}

bool polar_spec_parse(polar_spec *spec, const char *text)
{
    polar_span rest = {text, strnlen(text, POLAR_MAX_SPEC_LENGTH + 1)};
    if (rest.length > POLAR_MAX_SPEC_LENGTH)
        return polar_fail(spec->error, POLAR_CAUSE_BAD_SPEC,
                          "the code's description is longer than %d bytes", POLAR_MAX_SPEC_LENGTH);
    for (size_t i = 0; i < rest.length; i++) {
        if ((unsigned char)text[i] < ' ' && text[i] != '\t')
            return polar_fail(spec->error, POLAR_CAUSE_BAD_SPEC,
                              "the code's description has a control character at byte %zu", i + 1);
    }
    const preset *named = take_preset(&rest, spec->error);
    if (!named)
        return false;
    spec->family = named->family;
    spec->title = named->name;
    while (rest.length) {
        polar_span pair = polar_span_cut(&rest, ',');
        if (pair.length && !parse_pair(spec, pair))
            return false;
    }
    fill_in_defaults(spec, named->defaults);
    return true;
}

size_t polar_spec_file_names(const char *spec, polar_span names[POLAR_MAX_SPEC_FILES])
{
    size_t count = 0;
    for (polar_span rest = {spec, strlen(spec)}; rest.length && count < POLAR_MAX_SPEC_FILES;) {
        polar_span value = polar_span_cut(&rest, ',');
        polar_key key = find_key(polar_span_cut(&value, '='));
        if (key >= POLAR_KEY_FROZEN && key < POLAR_KEY_COUNT && value.length)
            names[count++] = value;
    }
    return count;
}
