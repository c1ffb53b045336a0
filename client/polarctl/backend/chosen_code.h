/* The code that --code names, built in this process even when a daemon is to decode. */
#ifndef POLARCTL_BACKEND_CHOSEN_CODE_H
#define POLARCTL_BACKEND_CHOSEN_CODE_H

#include "client/polarctl/cli/options.h"
#include "proto/spec_files.h"

typedef struct chosen_code {
    const char *spec;       /* as the user gave it */
    proto_spec_files files; /* that it names */
    polar_code *code;
    const polar_code_info *info;

    /* For a name from a daemon's configuration: what it stands for. Otherwise NULL and empty. */
    char *configured_spec;
    proto_spec_files configured_files;
    polar_settings defaults;
} chosen_code;

/* A name that is not built in is looked up on the daemon, unless --local was given. The caller
 * frees `chosen` whatever the outcome. */
bool chosen_code_load(chosen_code *chosen, const options *given);
void chosen_code_free(chosen_code *chosen);

/* Reports a libpolar error, as wrong usage if the user's arguments caused it. Returns false. */
bool fail_with(const char *context, const polar_error *error);

#endif
