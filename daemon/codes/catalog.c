#include "daemon/codes/catalog.h"

#include "daemon/codes/admission.h"

#include <stdlib.h>
#include <string.h>

static struct shared_code *build(const struct config *config, const char *spec,
                                 struct code_cache *cache, polar_error *error)
{
    proto_spec_files files;
    if (!proto_spec_files_read(&files, spec, config->directory, error))
        return NULL;
    struct shared_code *unbuilt =
        shared_code_create(&(struct code_source){spec, files.files, files.count});
    proto_spec_files_free(&files);
    if (unbuilt)
        return code_cache_build(cache, unbuilt, error);
    *error = (polar_error){POLAR_CAUSE_NO_MEMORY, "out of memory"};
    return NULL;
}

static bool add(struct catalog *catalog, const struct config *config,
                const struct config_code *entry, struct problem *problem)
{
    polar_error error;
    struct shared_code *code = build(config, entry->spec, catalog->cache, &error);
    if (!code)
        return config_fail(config, entry->spec_line, problem, "%s", error.message);
    struct named_code *named = &catalog->codes[catalog->count++];
    *named = (struct named_code){.code = code, .settings = entry->settings};
    memcpy(named->name, entry->name, sizeof named->name);
    return true;
}

/* A code that no client could open as configured is a mistake in the file. */
static bool check(const struct named_code *named, const struct config *config, unsigned line,
                  struct problem *problem)
{
    polar_settings settings = named->settings;
    struct problem cause;
    return !admit_code(named->code, &settings, &config->limits, &cause) ||
           config_fail(config, line, problem, "[code %s]: %s", named->name, cause.message);
}

static void destroy(struct catalog *catalog)
{
    for (size_t i = 0; i < catalog->count; i++)
        code_cache_let_go(catalog->cache, catalog->codes[i].code);
    free(catalog);
}

struct catalog *catalog_create(const struct config *config, struct code_cache *cache,
                               struct problem *problem)
{
    struct catalog *catalog =
        calloc(1, sizeof *catalog + (1 + config->code_count) * sizeof(struct named_code));
    if (!catalog) {
        problem_set(problem, "out of memory");
        return NULL;
    }
    catalog->cache = cache;
    catalog->holders = 1;
    struct config_code pc512 = {
        .name = "pc512", .spec = "pc512", .settings = polar_settings_default()};
    bool complete = add(catalog, config, &pc512, problem);
    for (size_t i = 0; complete && i < config->code_count; i++) {
        complete = add(catalog, config, &config->codes[i], problem) &&
                   check(&catalog->codes[i + 1], config, config->codes[i].line, problem);
    }
    if (complete)
        return catalog;
    destroy(catalog);
    return NULL;
}

void catalog_let_go(struct catalog *catalog)
{
    if (catalog && --catalog->holders == 0)
        destroy(catalog);
}

/* The text before the first of `ends`, without blanks around it. */
static polar_span first_word(const char *text, const char *ends)
{
    text += strspn(text, " \t");
    size_t length = strcspn(text, ends);
    while (length > 0 && strchr(" \t", text[length - 1]))
        length--;
    return (polar_span){text, length};
}

static bool same(polar_span one, polar_span other)
{
    return one.length == other.length && memcmp(one.text, other.text, one.length) == 0;
}

const struct named_code *catalog_find(const struct catalog *catalog, const char *spec)
{
    if (!*spec)
        return &catalog->codes[0];
    polar_span name = first_word(spec, ",");
    for (size_t i = 0; i < catalog->count; i++) {
        if (same(name, first_word(catalog->codes[i].name, "")))
            return &catalog->codes[i];
    }
    return NULL;
}

/* Each pair in `pairs` follows a comma. */
static bool has_key(const char *pairs, polar_span key)
{
    for (; *pairs; pairs = strchrnul(pairs + 1, ',')) {
        if (same(key, first_word(pairs + 1, ",=")))
            return true;
    }
    return false;
}

char *named_code_expand(const struct named_code *named, const char *spec)
{
    const char *changes = strchrnul(spec, ',');
    const char *own = named->code->spec;
    char *expanded = malloc(strlen(own) + strlen(changes) + 1);
    if (!expanded)
        return NULL;
    char *end = expanded;
    while (*own) {
        const char *next = strchrnul(own + 1, ',');
        if (!has_key(changes, first_word(own + (*own == ','), ",=")))
            end = mempcpy(end, own, (size_t)(next - own));
        own = next;
    }
    memcpy(end, changes, strlen(changes) + 1);
    if (*expanded == ',')
        memmove(expanded, expanded + 1, strlen(expanded));
    return expanded;
}
