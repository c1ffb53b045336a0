/* The commands of polarctl. Each is defined, with its help, beside the code that runs it. */
#ifndef POLARCTL_CLI_COMMAND_H
#define POLARCTL_CLI_COMMAND_H

#include "client/polarctl/cli/options.h"

typedef struct command {
    const char *name;
    command_id id;
    bool (*run)(const options *given); /* has reported the cause when it returns false */
    const char *summary;
    const char *usage;
    const char *description;
    const char *examples;
} command;

extern const command decode_command, encode_command, simulate_command, stats_command, bench_command,
    codes_command, ping_command;

void print_command_help(const command *chosen);

#endif
