/* The file's syntax. inih splits keys from values; it tells neither the line number nor of a
 * section without keys, so the reader that feeds it keeps track of both. */
#include "daemon/config/keys.h"

#include <ini.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_KEYS = 64
};

static const char BYTE_ORDER_MARK[] = "\xef\xbb\xbf";
static const char BLANKS[] = " \t";
static const char NAME_CHARACTERS[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.";
static const char *const RESERVED_NAMES[] = {"pc512", "nr-bch", "nr-dci", "nr-uci", "other"};
static const char *const CODE_KEYS[] = {"spec", "algorithm", "list", "flips", "min-evidence"};

struct parser {
    struct config *config;
    struct problem *problem;
    bool failed;
    const char *rest;
    const char *end;
    unsigned line;
    char section[CONFIG_MAX_LINE];
    struct config_code *code; /* while in a [code NAME] section */
    bool code_has[COUNT_OF(CODE_KEYS)];
    const struct config_key *seen[MAX_KEYS];
    size_t seen_count;
};

#define FAIL(parser, ...) \
    config_fail((parser)->config, (parser)->line, (parser)->problem, __VA_ARGS__)

static size_t index_of(const char *name, const char *const *names, size_t count)
{
    size_t index = 0;
    while (index < count && strcmp(name, names[index]) != 0)
        index++;
    return index;
}

static bool begin_code(struct parser *parser, const char *name)
{
    struct config *config = parser->config;
    size_t length = strlen(name);
    if (length == 0 || length > CONFIG_MAX_NAME || strspn(name, NAME_CHARACTERS) != length)
        return FAIL(parser, "expected [code NAME], with 1 to %d letters, digits, '-', '_' or '.'",
                    CONFIG_MAX_NAME);
    if (index_of(name, RESERVED_NAMES, COUNT_OF(RESERVED_NAMES)) < COUNT_OF(RESERVED_NAMES))
        return FAIL(parser, "the name %s is built in: choose another", name);
    for (size_t i = 0; i < config->code_count; i++) {
        if (strcmp(config->codes[i].name, name) == 0)
            return FAIL(parser, "[code %s] is already on line %u", name, config->codes[i].line);
    }
    if (config->code_count == CONFIG_MAX_CODES)
        return FAIL(parser, "there can be at most %d codes", CONFIG_MAX_CODES);
    parser->code = &config->codes[config->code_count++];
    *parser->code =
        (struct config_code){.settings = polar_settings_default(), .line = parser->line};
    memcpy(parser->code->name, name, length);
    memset(parser->code_has, 0, sizeof parser->code_has);
    return true;
}

static bool end_section(struct parser *parser)
{
    const struct config_code *code = parser->code;
    parser->code = NULL;
    return !code || code->spec_line ||
           config_fail(parser->config, code->line, parser->problem, "[code %s] has no spec",
                       code->name);
}

static bool begin_section(struct parser *parser, const char *header)
{
    size_t length = strcspn(header + 1, "]");
    const char *close = header + 1 + length;
    if (*close != ']' || !strchr("#;", close[1 + strspn(close + 1, BLANKS)]))
        return FAIL(parser, "expected [SECTION] on a line of its own");
    char *section = parser->section;
    snprintf(section, sizeof parser->section, "%.*s", (int)length, header + 1);
    if (strcmp(section, "code") == 0 || strncmp(section, "code ", strlen("code ")) == 0)
        return begin_code(parser, section + strlen("code") + strspn(section + strlen("code"), " "));
    return config_section_exists(section) ||
           FAIL(parser, "unknown section [%s]: expected server, tls, metrics, limits or code NAME",
                section);
}

/* Returns the length of the line, which ends in LF, CRLF or CR. */
static size_t skip_line(struct parser *parser)
{
    const char *start = parser->rest;
    const char *at = start;
    while (at < parser->end && *at != '\n' && *at != '\r')
        at++;
    parser->rest = at + (at < parser->end && *at == '\r');
    parser->rest += parser->rest < parser->end && *parser->rest == '\n';
    parser->line++;
    return (size_t)(at - start);
}

static bool take_line(struct parser *parser, char *line, size_t room)
{
    const char *start = parser->rest;
    size_t length = skip_line(parser);
    if (memchr(start, '\0', length))
        return FAIL(parser, "this is not UTF-8 text");
    if (length >= room)
        return FAIL(parser, "the line is longer than %zu bytes", room - 1);
    memcpy(line, start, length);
    line[length] = '\0';
    const char *text = line + strspn(line, BLANKS);
    if (*text != '[')
        return true;
    bool begun = end_section(parser) && begin_section(parser, text);
    line[0] = '\0';
    return begun;
}

static char *read_line(char *line, int room, void *context)
{
    struct parser *parser = context;
    if (parser->failed || parser->rest == parser->end)
        return NULL;
    parser->failed = !take_line(parser, line, (size_t)room);
    return parser->failed ? NULL : line;
}

static bool set_code_key(struct parser *parser, const char *name, const char *value)
{
    struct config_code *code = parser->code;
    size_t key = index_of(name, CODE_KEYS, COUNT_OF(CODE_KEYS));
    if (key == COUNT_OF(CODE_KEYS))
        return FAIL(parser,
                    "unknown key '%s': a code takes spec, algorithm, list, flips and "
                    "min-evidence",
                    name);
    if (parser->code_has[key])
        return FAIL(parser, "%s is set twice", name);
    parser->code_has[key] = true;
    if (strcmp(name, "spec") == 0) {
        snprintf(code->spec, sizeof code->spec, "%s", value);
        code->spec_line = parser->line;
        return true;
    }
    polar_error error;
    return polar_settings_parse(&code->settings, name, value, &error) ||
           FAIL(parser, "%s", error.message);
}

static bool set_key(struct parser *parser, const char *name, const char *value)
{
    if (!*value)
        return FAIL(parser, "%s has no value", name);
    if (parser->code)
        return set_code_key(parser, name, value);
    const struct config_key *key = config_key_find(parser->section, name);
    if (!key && (key = config_key_find(NULL, name)))
        return FAIL(parser, "%s belongs under [%s]", name, config_key_section(key));
    if (!key)
        return FAIL(parser, "unknown key '%s'", name);
    for (size_t i = 0; i < parser->seen_count; i++) {
        if (parser->seen[i] == key)
            return FAIL(parser, "%s is set twice", name);
    }
    if (!config_key_repeats(key) && parser->seen_count < MAX_KEYS)
        parser->seen[parser->seen_count++] = key;
    return config_key_set(key, parser->config, value, parser->line, parser->problem);
}

static int handle_pair(void *context, const char *section, const char *name, const char *value)
{
    (void)section;
    struct parser *parser = context;
    parser->failed = !set_key(parser, name, value);
    return !parser->failed;
}

bool config_parse(struct config *config, const char *text, size_t size, struct problem *problem)
{
    /* Debian's inih takes its options at run time. */
    ini_max_line = CONFIG_MAX_LINE;
    ini_allow_multiline = false;
    ini_stop_on_first_error = true;
    ini_inline_comment_prefixes = "#;";

    struct parser parser = {.config = config, .problem = problem, .rest = text, .end = text + size};
    size_t mark = strlen(BYTE_ORDER_MARK);
    if (size >= mark && memcmp(text, BYTE_ORDER_MARK, mark) == 0)
        parser.rest += mark;
    int bad_line = ini_parse_stream(read_line, &parser, handle_pair, &parser);
    if (parser.failed)
        return false;
    return bad_line ? FAIL(&parser, "expected KEY = VALUE") : end_section(&parser);
}
