/* A code that the caller has opened. */
#ifndef CLIENT_LIB_CODE_H
#define CLIENT_LIB_CODE_H

#include "client/lib/binding.h"
#include "client/lib/description.h"

struct polard_code {
    LIST_ENTRY(polard_code) entry;
    polard_client *client;
    uint32_t handle; /* the same on every link, so that any of them can take a packed request */

    /* As the caller gave them. */
    char *spec;
    proto_spec_files files;
    polar_settings settings;

    bool ready;  /* `description` holds the first server's answer */
    bool failed; /* it never will */
    bool closed; /* by the caller; it lives until nothing is pending */
    code_description description;
    polard_error error; /* why it failed, or why a link last refused it */

    size_t pending;
    pending_queue waiting;   /* for a link on which it is open */
    code_binding bindings[]; /* [link_count] */
};

/* The code with that handle, or NULL. */
polard_code *code_find(const polard_client *client, uint64_t handle);

/* Waits until it is ready or has failed. */
bool code_await(polard_code *code, polard_error *error);

/* Closes it on every link. Nothing of it may be pending. */
void code_destroy(polard_code *code);

#endif
