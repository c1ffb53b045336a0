/* A binding is what a handle stands for. It outlives its handle while jobs use it. */
#ifndef DAEMON_SESSION_BINDING_H
#define DAEMON_SESSION_BINDING_H

#include "daemon/session/session.h"

struct binding {
    uint32_t handle; /* first, so that a handle alone can be looked up */
    size_t users;    /* the handle and the jobs */
    struct code_cache *cache;
    struct shared_code *code;
    struct recipe recipe;
    char name[CONFIG_MAX_NAME + 1]; /* of the configured code, if it is exactly that */
    bool has_stats_slot;
    size_t stats_slot;
};

struct binding *binding_find(const struct session *session, uint32_t handle);

/* The same, but refuses the request if the handle is not open. */
struct binding *binding_require(struct session *session, uint64_t id, uint32_t handle);

/* Takes over the hold on `code`, unless it returns NULL, for lack of memory. */
struct binding *binding_open(struct session *session, uint32_t handle, struct shared_code *code,
                             const polar_settings *resolved);
void binding_close(struct session *session, struct binding *binding);
void bindings_close_all(struct session *session);

void binding_let_go(struct binding *binding);

/* A code takes one of the few slots only when its first frame is counted. */
size_t binding_stats_slot(struct binding *binding, struct stats *stats);

#endif
