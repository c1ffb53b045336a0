/* The settings of the configuration file and the command line, as plain data. */
#ifndef DAEMON_CONFIG_CONFIG_H
#define DAEMON_CONFIG_CONFIG_H

#include "daemon/base/log.h"
#include "daemon/base/text.h"
#include "proto/address.h"

#include <limits.h>
#include <polar/settings.h>

enum {
    CONFIG_MAX_LINE = 1024,
    CONFIG_MAX_NAME = 40,
    CONFIG_MAX_LISTENERS = 16,
    CONFIG_MAX_CODES = 256,
    CONFIG_AUTO = 0,
};

/* Sizes are in bytes and times in nanoseconds. */
struct limits {
    uint64_t max_message_size;
    uint64_t max_frames;
    uint64_t max_n;
    uint64_t max_list;
    uint64_t max_flips;
    uint64_t max_cs;
    uint64_t max_rntis;
    uint64_t max_connections;
    uint64_t max_codes;
    uint64_t max_code_memory;
    uint64_t max_in_flight;
    uint64_t max_unread;
    uint64_t total_code_memory;
    uint64_t code_cache;
    uint64_t total_in_flight;
    uint64_t handshake_timeout;
    uint64_t message_timeout;
    uint64_t unread_timeout;
    uint64_t peer_timeout;
};

typedef enum listener_kind {
    LISTENER_PLAIN,
    LISTENER_TLS,
    LISTENER_METRICS,
    LISTENER_KIND_COUNT,
} listener_kind;

/* Here and below, `line` is where the file says so, or 0 for the command line. */
struct config_listeners {
    proto_address addresses[CONFIG_MAX_LISTENERS];
    unsigned lines[CONFIG_MAX_LISTENERS];
    size_t count;
};

struct config_path {
    char path[PATH_MAX]; /* empty if not set */
    unsigned line;
};

struct config_code {
    char name[CONFIG_MAX_NAME + 1];
    char spec[CONFIG_MAX_LINE];
    polar_settings settings;
    unsigned line;
    unsigned spec_line;
};

struct config {
    char file[PATH_MAX];
    char directory[PATH_MAX]; /* where relative paths start */

    struct config_listeners listeners[LISTENER_KIND_COUNT];
    bool allow_remote_plaintext;
    uint64_t workers;
    uint64_t loops;
    double cpu_quota; /* in cores, to which the workers pace themselves; 0 for none */
    const char *kernel;
    log_level log_level;
    uint64_t drain_timeout;
    uint64_t busy_poll;
    struct config_path certificate;
    struct config_path key;
    struct config_path client_ca;
    struct config_path crl;
    struct limits limits;
    size_t code_count;
    struct config_code codes[CONFIG_MAX_CODES];
};

/* The defaults. `file` names the file in messages, and may be NULL. Release with free(). */
struct config *config_create(const char *file);

/* Applies the text of a file. It opens nothing that the text names. */
bool config_parse(struct config *config, const char *text, size_t size, struct problem *problem);

/* Reads and applies config->file. */
bool config_read(struct config *config, struct problem *problem);

/* Applies an option: a key of [server], or metrics. It replaces what the file says. */
bool config_override(struct config *config, const char *option, const char *value,
                     struct problem *problem);

/* Replaces each CONFIG_AUTO by its value for a process that may run on so many cores, under a
 * quota of so many cores' time (0 for none). */
void config_resolve_auto(struct config *config, unsigned cores, double quota);

/* Sets "FILE:LINE: ..." and returns false. */
bool config_fail(const struct config *config, unsigned line, struct problem *problem,
                 const char *format, ...) PRINTF_LIKE(4);

#endif
