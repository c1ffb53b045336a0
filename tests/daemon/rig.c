#include "tests/daemon/rig.h"

#include "daemon/base/clock.h"
#include "proto/convert.h"
#include "proto/framing.h"

#include <stdlib.h>
#include <string.h>

static void require(bool holds)
{
    if (!holds)
        abort();
}

void rig_init(struct rig *rig, const char *text)
{
    struct problem problem;
    *rig = (struct rig){.config = config_create(NULL)};
    require(rig->config && config_parse(rig->config, text, strlen(text), &problem));
    rig->config->workers = rig->config->loops = 1;
    log_set_level(LOG_LEVEL_ERROR);
    rig->service = service_create(rig->config, &problem);
    require(rig->service && dispatcher_init(&rig->dispatcher, rig->service, 0));
}

void rig_release(struct rig *rig)
{
    proto_arena_free(&rig->arena);
    dispatcher_release(&rig->dispatcher);
    service_destroy(rig->service);
    free(rig->config);
}

void rig_connect(struct rig *rig, struct session *session)
{
    session_init(session, &rig->dispatcher, &rig->config->limits, "test");
}

void rig_disconnect(struct rig *rig, struct session *session)
{
    session_end(session);
    rig_settle(rig);
    require(session_is_finished(session));
    session_release(session);
}

void rig_feed(struct session *session, const void *data, size_t size)
{
    require(proto_buffer_append(&session->input, data, size));
    session_touch(session);
}

void rig_send(struct session *session, const Polard__ClientMessage *request)
{
    require(proto_append_message(&session->input, &request->base));
    session_touch(session);
}

void rig_send_hello(struct session *session, uint64_t id)
{
    Polard__Hello hello = POLARD__HELLO__INIT;
    hello.version = PROTO_VERSION;
    Polard__ClientMessage request = POLARD__CLIENT_MESSAGE__INIT;
    request.id = id;
    request.body_case = POLARD__CLIENT_MESSAGE__BODY_HELLO;
    request.hello = &hello;
    rig_send(session, &request);
}

void rig_send_open(struct session *session, uint32_t handle, const char *spec,
                   const polar_settings *settings)
{
    Polard__Settings wanted;
    Polard__OpenCode open = POLARD__OPEN_CODE__INIT;
    open.handle = handle;
    open.spec = (char *)spec;
    if (settings) {
        proto_settings_to_message(settings, &wanted);
        open.settings = &wanted;
    }
    Polard__ClientMessage request = POLARD__CLIENT_MESSAGE__INIT;
    request.id = handle;
    request.body_case = POLARD__CLIENT_MESSAGE__BODY_OPEN_CODE;
    request.open_code = &open;
    rig_send(session, &request);
}

void rig_run_loop(struct rig *rig)
{
    struct dispatcher *dispatcher = &rig->dispatcher;
    do {
        dispatcher->now = clock_now();
        mailbox_open_all(&dispatcher->mailbox);
        for (struct session *session; (session = session_next_touched(dispatcher));)
            session_process(session);
        dispatcher_submit(dispatcher);
        dispatcher_publish(dispatcher);
    } while (builder_build_one(&rig->service->builder));
}

void rig_settle(struct rig *rig)
{
    struct dispatcher *dispatcher = &rig->dispatcher;
    do {
        rig_run_loop(rig);
    } while (worker_run_slice(&rig->service->workers[0]) ||
             !STAILQ_EMPTY(&dispatcher->mailbox.letters) || !TAILQ_EMPTY(&dispatcher->touched));
}

Polard__ServerMessage *rig_reply(struct rig *rig, struct session *session)
{
    proto_buffer *output = &session->output;
    if (proto_buffer_size(output) == 0)
        return NULL;
    proto_extent extent;
    require(proto_split(proto_buffer_data(output), proto_buffer_size(output), PROTO_MAX_REPLY_SIZE,
                        &extent) == PROTO_SPLIT_COMPLETE);
    proto_buffer_consume(output, extent.total_size);
    session_touch(session);
    Polard__ServerMessage *reply = proto_unpack_reply(&rig->arena, extent.body, extent.body_size);
    require(reply);
    return reply;
}
