#include "daemon/base/clock.h"
#include "tests/daemon/rig.h"
#include "tests/support/suite.h"

#include <polar/channel.h>
#include <string.h>

enum {
    N = 64,
    PAYLOAD_BYTES = 3,
    FRAMES = 40,
};

static const char SPEC[] = "n=64,payload=24,crc=0x07/8";

static struct rig rig;
static polar_code *code;
static float llrs[FRAMES][N];
static uint8_t payloads[FRAMES][PAYLOAD_BYTES];

static void set_up(void)
{
    rig_init(&rig, "");
    code = polar_code_create(SPEC, NULL, 0, NULL);
    for (size_t i = 0; i < FRAMES; i++)
        polar_channel_frame(code, polar_channel_sigma(code, 8), 1, i, payloads[i], llrs[i]);
}

static void tear_down(void)
{
    polar_code_destroy(code);
    rig_release(&rig);
}

static void send_frames(struct session *session, uint64_t id, size_t first, size_t count)
{
    Polard__Decode decode = POLARD__DECODE__INIT;
    decode.handle = 2;
    decode.llrs = (ProtobufCBinaryData){count * sizeof *llrs, (uint8_t *)llrs[first]};
    Polard__ClientMessage request = POLARD__CLIENT_MESSAGE__INIT;
    request.id = id;
    request.body_case = POLARD__CLIENT_MESSAGE__BODY_DECODE;
    request.decode = &decode;
    rig_send(session, &request);
}

static void connect_and_open(struct session *session)
{
    rig_connect(&rig, session);
    rig_send_hello(session, 1);
    rig_send_open(session, 2, SPEC, NULL);
}

static bool is_reply(const Polard__ServerMessage *reply, uint64_t id,
                     Polard__ServerMessage__BodyCase kind)
{
    return reply && reply->id == id && reply->body_case == kind;
}

static bool has_payloads(struct session *session, uint64_t id, size_t first, size_t count)
{
    const Polard__ServerMessage *reply = rig_reply(&rig, session);
    return is_reply(reply, id, POLARD__SERVER_MESSAGE__BODY_RESULTS) &&
           reply->results->payloads.len == count * PAYLOAD_BYTES &&
           memcmp(reply->results->payloads.data, payloads[first], count * PAYLOAD_BYTES) == 0;
}

static bool was_greeted_and_opened(struct session *session)
{
    return is_reply(rig_reply(&rig, session), 1, POLARD__SERVER_MESSAGE__BODY_WELCOME) &&
           is_reply(rig_reply(&rig, session), 2, POLARD__SERVER_MESSAGE__BODY_CODE);
}

/* The bytes of a conversation. Free them. */
static proto_buffer record(void)
{
    struct session session;
    connect_and_open(&session);
    send_frames(&session, 3, 0, 1);
    send_frames(&session, 4, 1, 2);
    proto_buffer bytes = session.input;
    session.input = (proto_buffer){0};
    rig_disconnect(&rig, &session);
    return bytes;
}

START_TEST(messages_may_be_split_at_every_byte)
{
    proto_buffer bytes = record();
    for (size_t cut = 0; cut <= bytes.end; cut++) {
        struct session session;
        rig_connect(&rig, &session);
        rig_feed(&session, bytes.memory, cut);
        rig_settle(&rig);
        rig_feed(&session, bytes.memory + cut, bytes.end - cut);
        rig_settle(&rig);
        ck_assert_msg(was_greeted_and_opened(&session) && has_payloads(&session, 3, 0, 1) &&
                          has_payloads(&session, 4, 1, 2) && !rig_reply(&rig, &session),
                      "cut at %zu", cut);
        rig_disconnect(&rig, &session);
    }
    proto_buffer_free(&bytes);
}
END_TEST

START_TEST(a_stream_cut_anywhere_but_between_messages_is_named)
{
    proto_buffer bytes = record();
    size_t named = 0;
    for (size_t cut = 1; cut <= bytes.end; cut++) {
        struct session session;
        rig_connect(&rig, &session);
        rig_feed(&session, bytes.memory, cut);
        session.input_ended = true;
        rig_settle(&rig);
        for (const Polard__ServerMessage *reply; (reply = rig_reply(&rig, &session));)
            named += is_reply(reply, 0, POLARD__SERVER_MESSAGE__BODY_GO_AWAY) &&
                     reply->go_away->reason == PROTO_REASON(TRUNCATED_MESSAGE);
        rig_disconnect(&rig, &session);
    }
    ck_assert_uint_eq(named, bytes.end - 4);
    proto_buffer_free(&bytes);
}
END_TEST

START_TEST(requests_of_two_connections_share_batches_and_reuse_memory)
{
    struct session sessions[2];
    for (size_t i = 0; i < 2; i++) {
        connect_and_open(&sessions[i]);
        rig_settle(&rig);
        ck_assert(was_greeted_and_opened(&sessions[i]));
    }
    uint64_t allocations = 0;
    for (uint64_t round = 1; round <= 10; round++) {
        /* A stall of the machine is charged to one of them, which would then wait its turn. */
        sessions[0].flow.served = sessions[1].flow.served = 0;
        for (size_t i = 0; i < FRAMES; i++)
            send_frames(&sessions[i % 2], i, i, 1);
        rig_settle(&rig);
        for (size_t i = 0; i < FRAMES; i++)
            ck_assert(has_payloads(&sessions[i % 2], i, i, 1));
        ck_assert_uint_eq(rig.service->scheduler.batches, round);
        if (round == 1)
            allocations = rig.service->stats.buffer_allocations;
    }
    ck_assert_uint_ge(allocations, FRAMES);
    ck_assert_uint_eq(rig.service->stats.buffer_allocations, allocations);
    rig_disconnect(&rig, &sessions[0]);
    rig_disconnect(&rig, &sessions[1]);
}
END_TEST

START_TEST(a_lone_clean_frame_needs_no_worker)
{
    struct session session;
    connect_and_open(&session);
    send_frames(&session, 3, 5, 1);
    rig_run_loop(&rig);
    ck_assert(was_greeted_and_opened(&session) && has_payloads(&session, 3, 5, 1));
    rig_disconnect(&rig, &session);
}
END_TEST

START_TEST(the_loop_looks_out_only_in_a_quick_dialogue_with_a_core_to_spare)
{
    struct dispatcher *dispatcher = &rig.dispatcher;
    struct session session;
    connect_and_open(&session);
    rig.service->cores = 2;
    send_frames(&session, 3, 5, 1);
    rig_run_loop(&rig);
    ck_assert(!dispatcher_expects_request(dispatcher));
    for (int tries = 0; tries < 1000 && !dispatcher->in_dialogue; tries++) {
        send_frames(&session, 4, 5, 1);
        dispatcher->last_lone_answer = clock_now();
        rig_run_loop(&rig);
    }
    ck_assert(dispatcher_expects_request(dispatcher));
    rig.service->cores = 0.5;
    ck_assert(!dispatcher_expects_request(dispatcher));
    rig.service->cores = 2;
    dispatcher->now += 50 * MICROSECOND;
    ck_assert(!dispatcher_expects_request(dispatcher));
    rig.service->busy_poll = 2 * MILLISECOND;
    ck_assert(dispatcher_expects_request(dispatcher));
    dispatcher->now += 2 * MILLISECOND;
    ck_assert(!dispatcher_expects_request(dispatcher));
    rig_disconnect(&rig, &session);
}
END_TEST

START_TEST(a_build_holds_nobody_else_up_and_is_dropped_with_its_session)
{
    struct session waiting;
    struct session other;
    connect_and_open(&waiting);
    session_process(&waiting);
    ck_assert_int_eq(waiting.wait, WAIT_FOR_BUILDER);
    rig_connect(&rig, &other);
    rig_send_hello(&other, 1);
    rig_send_open(&other, 2, "pc512", NULL);
    session_process(&other);
    ck_assert(was_greeted_and_opened(&other));
    session_end(&waiting);
    ck_assert(!session_is_finished(&waiting));
    rig_disconnect(&rig, &waiting);
    ck_assert_uint_eq(code_cache_get_usage(&rig.service->cache).count, 1);
    rig_disconnect(&rig, &other);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("session");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, messages_may_be_split_at_every_byte);
    tcase_add_test(tests, a_stream_cut_anywhere_but_between_messages_is_named);
    tcase_add_test(tests, requests_of_two_connections_share_batches_and_reuse_memory);
    tcase_add_test(tests, a_lone_clean_frame_needs_no_worker);
    tcase_add_test(tests, the_loop_looks_out_only_in_a_quick_dialogue_with_a_core_to_spare);
    tcase_add_test(tests, a_build_holds_nobody_else_up_and_is_dropped_with_its_session);
    Suite *suite = suite_create("daemon");
    suite_add_tcase(suite, tests);
    return suite;
}
