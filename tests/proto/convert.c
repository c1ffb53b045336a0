#include "proto/convert.h"
#include "proto/arena.h"
#include "proto/decode_view.h"
#include "proto/framing.h"
#include "proto/names.h"
#include "proto/results.h"
#include "tests/support/suite.h"

#include <math.h>
#include <string.h>

static void check_name(const char *ours, const ProtobufCEnumValue *value, const char *prefix)
{
    ck_assert_msg(strcasecmp(ours, value->name + strlen(prefix)) == 0, "%s", value->name);
}

START_TEST(names_follow_the_schema)
{
    const ProtobufCEnumDescriptor *reasons = &polard__reason__descriptor;
    const ProtobufCEnumDescriptor *statuses = &polard__status__descriptor;
    ck_assert_uint_eq(reasons->n_values, PROTO_REASON_COUNT);
    ck_assert_uint_eq(statuses->n_values, PROTO_STATUS_COUNT);
    for (unsigned i = 0; i < reasons->n_values; i++)
        check_name(proto_reason_name(i), &reasons->values[i], "REASON_");
    for (unsigned i = 0; i < statuses->n_values; i++)
        check_name(proto_status_name(i), &statuses->values[i], "STATUS_");
    ck_assert_str_eq(proto_reason_name((Polard__Reason)PROTO_REASON_COUNT), "unknown");
    ck_assert_str_eq(proto_stage_name(proto_stage(8, 0)), "list8");
    ck_assert_str_eq(proto_stage_name(proto_stage(8, 1)), "flip");
}
END_TEST

START_TEST(zero_is_not_mistaken_for_a_default)
{
    polar_settings settings = polar_settings_default();
    Polard__Settings message;
    proto_settings_to_message(&settings, &message);
    ck_assert_uint_eq(protobuf_c_message_get_packed_size(&message.base), 0);
    settings = proto_settings_from_message(&message);
    ck_assert(settings.flips == POLAR_FLIPS_DEFAULT && isnan(settings.min_evidence));

    settings.flips = 0;
    settings.min_evidence = 0;
    proto_settings_to_message(&settings, &message);
    settings = proto_settings_from_message(&message);
    ck_assert(settings.flips == 0 && settings.min_evidence == 0);

    message.flips = UINT32_MAX;
    ck_assert_int_gt(proto_settings_from_message(&message).flips, POLAR_MAX_FLIPS);
}
END_TEST

static const Polard__Results *through_protobuf_c(const proto_results *results, proto_arena *arena)
{
    proto_buffer buffer = {0};
    proto_extent extent;
    ck_assert(proto_append_results(&buffer, results));
    ck_assert_int_eq(proto_split(buffer.memory, buffer.end, SIZE_MAX, &extent),
                     PROTO_SPLIT_COMPLETE);
    ck_assert_uint_eq(extent.total_size, buffer.end);
    const Polard__ServerMessage *reply = proto_unpack_reply(arena, extent.body, extent.body_size);
    proto_buffer_free(&buffer);
    ck_assert(reply && reply->id == results->id &&
              reply->body_case == POLARD__SERVER_MESSAGE__BODY_RESULTS);
    ck_assert(proto_results_are_complete(reply->results, results->frames, 1));
    ck_assert_mem_eq(reply->results->payloads.data, results->payloads, results->frames);
    ck_assert(reply->results->queue_ns == results->queue_ns &&
              reply->results->decode_ns == results->decode_ns);
    return reply->results;
}

START_TEST(results_travel_in_columns)
{
    static const uint8_t payloads[200] = {1, 2, [199] = 3};
    const polar_result rows[200] = {
        {.status = POLAR_STATUS_OK, .cs = 1, .list = 1, .evidence = 70},
        [199] = {POLAR_STATUS_CRC_FAIL, 131135, 32, 4096, 128, 16384, -4.5F, 0xfffe, true, {0}},
    };
    proto_arena arena = {0};
    proto_results results = {.rows = rows, .frames = 1, .payloads = payloads, .payloads_size = 1};
    const Polard__Results *message = through_protobuf_c(&results, &arena);
    ck_assert(!message->n_nans && !message->n_budget_hit && !message->n_rnti);
    ck_assert(isnan(proto_result_from_message(message, 0).evidence));

    results = (proto_results){UINT64_MAX, rows, 200, payloads, 200, true, true, 127, UINT64_MAX};
    polar_result row = proto_result_from_message(through_protobuf_c(&results, &arena), 199);
    ck_assert(row.status == POLAR_STATUS_CRC_FAIL && row.cs == 131135 && row.list == 32 &&
              row.flips == 4096 && row.corrected == 128 && row.nans == 16384 &&
              row.evidence == -4.5F && row.rnti == 0xfffe && row.budget_hit);
    proto_arena_free(&arena);
}
END_TEST

START_TEST(a_view_reads_what_protobuf_c_wrote)
{
    uint8_t llrs[300] = {0};
    uint8_t body[400];
    uint8_t again[sizeof body];
    uint32_t rnti = 1;
    Polard__Decode decode = POLARD__DECODE__INIT;
    decode.handle = UINT32_MAX;
    decode.format = POLARD__FORMAT__FORMAT_I8;
    decode.llrs = (ProtobufCBinaryData){sizeof llrs, llrs};
    decode.positive_is = 1;
    decode.deadline_us = UINT64_MAX;
    decode.max_cs = 300;
    decode.any_rnti = decode.want_evidence = true;
    Polard__ClientMessage request = POLARD__CLIENT_MESSAGE__INIT;
    request.id = 1234567;
    request.body_case = POLARD__CLIENT_MESSAGE__BODY_DECODE;
    request.decode = &decode;
    size_t size = polard__client_message__pack(&request, body);
    proto_decode_view view;
    for (size_t cut = 0; cut < size; cut++)
        ck_assert_ptr_null(proto_view_decode(&view, body, cut));
    ck_assert_ptr_nonnull(proto_view_decode(&view, body, size));
    ck_assert_uint_eq(polard__client_message__pack(&view.message, again), size);
    ck_assert_mem_eq(again, body, size);

    decode.rntis = &rnti;
    decode.n_rntis = 1;
    ck_assert_ptr_null(
        proto_view_decode(&view, body, polard__client_message__pack(&request, body)));
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("convert");
    tcase_add_test(tests, names_follow_the_schema);
    tcase_add_test(tests, zero_is_not_mistaken_for_a_default);
    tcase_add_test(tests, results_travel_in_columns);
    tcase_add_test(tests, a_view_reads_what_protobuf_c_wrote);
    Suite *suite = suite_create("proto");
    suite_add_tcase(suite, tests);
    return suite;
}
