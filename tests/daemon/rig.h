/* polard without sockets or threads: the caller's thread plays the loop, builder and worker. */
#ifndef TESTS_DAEMON_RIG_H
#define TESTS_DAEMON_RIG_H

#include "daemon/session/session.h"

struct rig {
    struct config *config;
    struct service *service;
    struct dispatcher dispatcher;
    proto_arena arena;
};

/* All of these abort on failure. `text` is a configuration file. */
void rig_init(struct rig *rig, const char *text);
void rig_release(struct rig *rig);

void rig_connect(struct rig *rig, struct session *session);
void rig_disconnect(struct rig *rig, struct session *session);

void rig_feed(struct session *session, const void *data, size_t size);
void rig_send(struct session *session, const Polard__ClientMessage *request);
void rig_send_hello(struct session *session, uint64_t id);

/* The request's id is the handle. */
void rig_send_open(struct session *session, uint32_t handle, const char *spec,
                   const polar_settings *settings);

/* One round of the event loop, with any codes that it orders. */
void rig_run_loop(struct rig *rig);

/* Runs the loop and the worker until neither has anything to do. */
void rig_settle(struct rig *rig);

/* Takes the next reply, which lasts until the next call, or returns NULL. */
Polard__ServerMessage *rig_reply(struct rig *rig, struct session *session);

#endif
