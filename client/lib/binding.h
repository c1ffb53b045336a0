/* Keeping every code open on every link, with one meaning.
 *
 * A code is first opened as the caller wrote it, so that servers count it under its name. Where a
 * server does not know that name or means something else by it, the code is opened again as the
 * first server spelled it out. */
#ifndef CLIENT_LIB_BINDING_H
#define CLIENT_LIB_BINDING_H

#include "client/lib/link.h"

typedef enum binding_state {
    BINDING_NONE,
    BINDING_OPENING,
    BINDING_OPEN,
    BINDING_REFUSED,
} binding_state;

typedef struct code_binding {
    binding_state state;
    bool spelled_out;
} code_binding;

/* Opens the code on each link that is up and lacks it. False if all such links have refused it. */
bool binding_open_all(polard_code *code);
void binding_close_all(polard_code *code);

/* Takes the reply to an OpenCode: either the code or a refusal. */
void binding_answered(polard_code *code, client_link *link, const Polard__Code *reply,
                      const polard_error *refusal);

void binding_forget_link(const client_link *link);

#endif
