#include "daemon/config/keys.h"

#include "daemon/base/clock.h"
#include "daemon/config/quantity.h"
#include "decoder/text/span.h"

#include <polar/decoder.h>
#include <stdio.h>
#include <string.h>

struct assignment {
    const struct config_key *key;
    const struct config *config;
    void *field;
    const char *value;
    unsigned line;
    struct problem *cause;
};

struct config_key {
    const char *section;
    const char *name;
    bool (*set)(const struct assignment *);
    size_t offset;
    struct quantity_range range;
};

static bool says(const struct assignment *it, const char *word)
{
    return polar_span_is(polar_span_of(it->value), word);
}

static bool set_quantity(const struct assignment *it)
{
    return quantity_parse(it->value, &it->key->range, it->field, it->cause);
}

static bool set_threads(const struct assignment *it)
{
    if (!says(it, "auto"))
        return set_quantity(it);
    *(uint64_t *)it->field = CONFIG_AUTO;
    return true;
}

static bool set_flag(const struct assignment *it)
{
    bool yes = says(it, "yes");
    *(bool *)it->field = yes;
    return yes || says(it, "no") || problem_set(it->cause, "expected yes or no");
}

static bool set_kernel(const struct assignment *it)
{
    char choices[128] = "auto";
    const char *name;
    for (size_t i = 0; (name = polar_kernel_name(i)); i++) {
        if (says(it, name) || says(it, "auto")) {
            *(const char **)it->field = name;
            return true;
        }
        snprintf(choices + strlen(choices), sizeof choices - strlen(choices), ", %s", name);
    }
    return problem_set(it->cause, "on this processor the choices are %s", choices);
}

static bool set_log_level(const struct assignment *it)
{
    static const char *const names[] = {
        [LOG_LEVEL_ERROR] = "error",
        [LOG_LEVEL_WARNING] = "warning",
        [LOG_LEVEL_INFO] = "info",
        [LOG_LEVEL_DEBUG] = "debug",
    };
    for (log_level level = LOG_LEVEL_ERROR; level <= LOG_LEVEL_DEBUG; level++) {
        if (names[level] && says(it, names[level])) {
            *(log_level *)it->field = level;
            return true;
        }
    }
    return problem_set(it->cause, "expected error, warning, info or debug");
}

/* Writes `prefix` and the path as seen from the working directory. */
static bool locate(const struct assignment *it, const char *prefix, const char *path,
                   char out[PATH_MAX])
{
    bool relative = it->line > 0 && path[0] != '/';
    int length = snprintf(out, PATH_MAX, "%s%s%s%s", prefix, relative ? it->config->directory : "",
                          relative ? "/" : "", path);
    return length < PATH_MAX || problem_set(it->cause, "the path is too long");
}

static bool set_path(const struct assignment *it)
{
    struct config_path *path = it->field;
    path->line = it->line;
    return locate(it, "", it->value, path->path);
}

static bool add_listener(const struct assignment *it)
{
    struct config_listeners *list = it->field;
    if (it->line == 0 && list->lines[0] > 0)
        list->count = 0;
    if (list->count == CONFIG_MAX_LISTENERS)
        return problem_set(it->cause, "there can be at most %d", CONFIG_MAX_LISTENERS);
    proto_address *address = &list->addresses[list->count];
    const char *mistake = proto_address_parse(it->value, address);
    if (!mistake && address->is_unix) {
        char located[PATH_MAX];
        if (!locate(it, "unix:", address->host, located))
            return false;
        mistake = proto_address_parse(located, address);
    }
    if (mistake)
        return problem_set(it->cause, "%s", mistake);
    list->lines[list->count++] = it->line;
    return true;
}

#define AT(field) .offset = offsetof(struct config, field)
#define LIMIT(name, field, ...)                                                  \
    {                                                                            \
        "limits", name, set_quantity, AT(limits.field), .range = { __VA_ARGS__ } \
    }
#define MEMORY QUANTITY_SIZE, 1 << 10, UINT64_C(1) << 40
#define TIMEOUT QUANTITY_TIME, MILLISECOND, 86400 * SECOND

static const struct config_key keys[] = {
    {"server", "listen", add_listener, AT(listeners[LISTENER_PLAIN])},
    {"server", "listen-tls", add_listener, AT(listeners[LISTENER_TLS])},
    {"server", "allow-remote-plaintext", set_flag, AT(allow_remote_plaintext)},
    {"server", "workers", set_threads, AT(workers), .range = {QUANTITY_COUNT, 1, 1024}},
    {"server", "loops", set_threads, AT(loops), .range = {QUANTITY_COUNT, 1, 128}},
    {"server", "kernel", set_kernel, AT(kernel)},
    {"server", "log-level", set_log_level, AT(log_level)},
    {"server", "drain-timeout", set_quantity, AT(drain_timeout), .range = {TIMEOUT}},
    {"server", "busy-poll", set_quantity, AT(busy_poll), .range = {QUANTITY_TIME, 0, SECOND}},
    {"tls", "certificate", set_path, AT(certificate)},
    {"tls", "key", set_path, AT(key)},
    {"tls", "client-ca", set_path, AT(client_ca)},
    {"tls", "crl", set_path, AT(crl)},
    {"metrics", "listen", add_listener, AT(listeners[LISTENER_METRICS])},
    LIMIT("max-message-size", max_message_size, QUANTITY_SIZE, 1 << 10, 64 << 20),
    LIMIT("max-frames", max_frames, QUANTITY_COUNT, 1, 1 << 20),
    LIMIT("max-n", max_n, QUANTITY_COUNT, POLAR_MIN_N, POLAR_MAX_N),
    LIMIT("max-list", max_list, QUANTITY_COUNT, 1, POLAR_MAX_LIST),
    LIMIT("max-flips", max_flips, QUANTITY_COUNT, 0, POLAR_MAX_FLIPS),
    LIMIT("max-cs", max_cs, QUANTITY_COUNT, 0, UINT32_MAX),
    LIMIT("max-rntis", max_rntis, QUANTITY_COUNT, 1, 4096),
    LIMIT("max-connections", max_connections, QUANTITY_COUNT, 1, 1 << 20),
    LIMIT("max-codes", max_codes, QUANTITY_COUNT, 1, 1 << 20),
    LIMIT("max-code-memory", max_code_memory, MEMORY),
    LIMIT("max-in-flight", max_in_flight, MEMORY),
    LIMIT("max-unread", max_unread, MEMORY),
    LIMIT("total-code-memory", total_code_memory, MEMORY),
    LIMIT("code-cache", code_cache, QUANTITY_SIZE, 0, UINT64_C(1) << 40),
    LIMIT("total-in-flight", total_in_flight, MEMORY),
    LIMIT("handshake-timeout", handshake_timeout, TIMEOUT),
    LIMIT("message-timeout", message_timeout, TIMEOUT),
    LIMIT("unread-timeout", unread_timeout, TIMEOUT),
    LIMIT("peer-timeout", peer_timeout, TIMEOUT),
};

bool config_section_exists(const char *section)
{
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        if (strcmp(keys[i].section, section) == 0)
            return true;
    }
    return false;
}

const struct config_key *config_key_find(const char *section, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        if ((!section || strcmp(keys[i].section, section) == 0) && strcmp(keys[i].name, name) == 0)
            return &keys[i];
    }
    return NULL;
}

const char *config_key_section(const struct config_key *key)
{
    return key->section;
}

bool config_key_repeats(const struct config_key *key)
{
    return key->set == add_listener;
}

bool config_key_set(const struct config_key *key, struct config *config, const char *value,
                    unsigned line, struct problem *cause)
{
    return key->set(
        &(struct assignment){key, config, (char *)config + key->offset, value, line, cause});
}
