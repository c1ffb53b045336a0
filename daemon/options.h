/* The command line. */
#ifndef DAEMON_OPTIONS_H
#define DAEMON_OPTIONS_H

#include "daemon/config/config.h"

enum {
    EXIT_USAGE = 2,
    OPTIONS_PROCEED = -1,
};

/* Points into the arguments. */
struct options {
    const char *config_file;
    bool check_config;
    struct {
        const char *key;
        const char *value;
    } overrides[64];
    size_t override_count;
};

/* Returns OPTIONS_PROCEED, or the exit status after printing help or a mistake. */
int options_parse(struct options *options, int argc, char **argv);

/* The defaults, then the file as it is now, then the options. Returns NULL on failure. */
struct config *options_load_config(const struct options *options, struct problem *problem);

#endif
