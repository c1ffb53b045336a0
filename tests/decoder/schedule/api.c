/* Settings, refusals, RNTIs and decoding in steps. */
#include "tests/decoder/code/fixtures.h"
#include "tests/decoder/trial.h"

#include <string.h>

static const struct {
    const char *spec, *given, *resolved;
} defaults[] = {
    {"pc512", "", "ad-sclf 32 78 5"},
    {"pc512", "sc", "sc 1 0 5"},
    {"pc512", "ad-scl", "ad-scl 32 0 5"},
    {"pc512", "ad-sclf 4 0", "ad-sclf 4 0 5"},
    {"pc512", "ad-dsclf 4 300 -2.5", "ad-dsclf 4 300 -2.5"},
    {"n=64,payload=20,crc=none", "", "scl 32 0 off"},
    {"n=8,payload=5,crc=0x3/3", "", "ad-sclf 32 78 3"},
    {"nr-bch", "", "ad-scl 8 0 5"},
    {"nr-dci,payload=39,e=432", "", "ad-scl 8 0 0"},
    {"nr-uci,payload=12,e=200", "ad-sclf", "ad-sclf 8 78 0"},
    {"nr-bch", "ad-sclf", "ad-sclf 8 78 5"},
};

START_TEST(defaults_follow_the_code)
{
    polar_code *code = make_code("%s", defaults[_i].spec);
    polar_settings found = trial_settings(defaults[_i].given);
    const polar_settings expected = trial_settings(defaults[_i].resolved);
    ck_assert(polar_settings_resolve(&found, code, NULL));
    ck_assert_int_eq(found.algorithm, expected.algorithm);
    ck_assert_uint_eq(found.list, expected.list);
    ck_assert_int_eq(found.flips, expected.flips);
    ck_assert(found.min_evidence == expected.min_evidence);
    polar_code_destroy(code);
}
END_TEST

static const char *const bad_values[][3] = {
    {"list", "3", "power of two"},
    {"list", "4096", "1 to 2048"},
    {"list", "8x", "whole number"},
    {"flips", "-1", "whole number"},
    {"flips", "4097", "0 to 4096"},
    {"min-evidence", "nan", "number of bits"},
    {"algorithm", "bp", "ad-dsclf"},
    {"flip-rule", "swap", "shift or bit"},
    {"critical-set", "", "online, fixed"},
    {"squelch", "2", "on or off"},
    {"min-evidence", "1e99", "number of bits"},
    {"depth", "1", "unknown decoder setting"},
};

START_TEST(a_bad_value_is_named)
{
    polar_settings settings = polar_settings_default();
    polar_error error;
    ck_assert(!polar_settings_parse(&settings, bad_values[_i][0], bad_values[_i][1], &error));
    ck_assert_int_eq(error.cause, POLAR_CAUSE_BAD_SETTINGS);
    ck_assert_msg(strstr(error.message, bad_values[_i][2]), "%s", error.message);
}
END_TEST

/* The key and value as given, and the value as it is written back. */
static const char *const spellings[][3] = {
    {"Algorithm", "AD-SCL", "ad-scl"}, {"list", "2048", "2048"},
    {"flips", "1e2", "100"},           {"flips", "0", "0"},
    {"min-evidence", "1e1", "10"},     {"min_evidence", "-0.25", "-0.25"},
    {"min-evidence", "0", "0"},        {"min-evidence", "OFF", "off"},
    {"flip_rule", "bit", "bit"},       {"critical-set", "Ranked", "ranked"},
    {"squelch", "yes", "on"},          {"squelch", "false", "off"},
};

START_TEST(a_setting_survives_text_and_inheritance)
{
    const char *key = spellings[_i][0];
    const polar_settings none = polar_settings_default();
    polar_settings settings = none;
    char text[POLAR_SETTING_TEXT];
    ck_assert(!polar_settings_format(&settings, key, text));
    ck_assert(polar_settings_parse(&settings, key, spellings[_i][1], NULL));
    ck_assert(polar_settings_format(&settings, key, text));
    ck_assert_str_eq(text, spellings[_i][2]);
    ck_assert(!polar_settings_equal(&settings, &none));

    polar_settings heir = none;
    polar_settings_inherit(&heir, &settings);
    ck_assert(polar_settings_equal(&heir, &settings));
    const polar_settings own = trial_settings("sclf 4 9 3 shift fixed on");
    heir = own;
    polar_settings_inherit(&heir, &settings);
    ck_assert(polar_settings_equal(&heir, &own));
}
END_TEST

static const char *const conflicts[][3] = {
    {"pc512", "sc 4", "list of 1"},
    {"pc512", "ad-scl 8 5", "makes no flips"},
    {"n=64,payload=20,crc=none", "ad-sclf", "need a CRC"},
    {"n=64,payload=20,crc=none", "scl 8 0 5", "has no CRC"},
    {"pc512", "ad-scl flip-rule=bit", "for sclf and ad-sclf"},
    {"pc512", "ad-dsclf critical-set=ranked", "for sclf and ad-sclf"},
    {"n=8192,payload=4000,crc=crc16", "ad-scl 2048", "use list 1024 or less"},
};

START_TEST(conflicting_settings_are_refused)
{
    polar_code *code = make_code("%s", conflicts[_i][0]);
    polar_settings settings = trial_settings(conflicts[_i][1]);
    polar_error error;
    ck_assert(!polar_settings_resolve(&settings, code, &error));
    ck_assert_msg(strstr(error.message, conflicts[_i][2]), "%s", error.message);
    polar_code_destroy(code);
}
END_TEST

START_TEST(a_bad_frame_is_named)
{
    static const char *const causes[] = {"frame 1: llrs",      "frame 1: the format",
                                         "frame 1: a flag",    "frame 1: only nr-dci",
                                         "at most 512 frames", "frame 1: soft is NULL"};
    trial frames = trial_create("pc512", 4, POLAR_MAX_BATCH + 1);
    polar_frame *frame = &frames.frames[1];
    frame->llrs = _i == 0 ? NULL : frame->llrs;
    frame->format = _i == 1 ? (polar_format)3 : frame->format;
    frame->flags = _i == 2 ? 64 : _i == 3 ? POLAR_FRAME_ANY_RNTI : 0;
    frame->flags |= _i == 5 ? POLAR_FRAME_SOFT_SENT : 0;
    polar_decoder *decoder = polar_decoder_create(NULL, NULL);
    polar_error error;
    ck_assert(!polar_decoder_start(decoder, frames.code, NULL, frames.frames, frames.count,
                                   frames.results, &error));
    ck_assert_int_eq(error.cause, POLAR_CAUSE_BAD_FRAME);
    ck_assert_msg(strstr(error.message, causes[_i]), "%s", error.message);
    ck_assert_uint_eq(polar_decoder_step(decoder), 0);
    polar_decoder_destroy(decoder);
    trial_destroy(&frames);
}
END_TEST

START_TEST(each_frame_has_its_own_rntis)
{
    static const uint16_t rntis[] = {7, 0xfffe, 0x1234};
    trial frames = trial_create("nr-dci,payload=39,e=432,rnti=0x1234", 8, 4);
    frames.frames[1].rntis = frames.frames[2].rntis = rntis;
    frames.frames[1].rnti_count = 3;
    frames.frames[2].rnti_count = 2;
    frames.frames[3].flags = POLAR_FRAME_ANY_RNTI;
    ck_assert_uint_eq(trial_decode(&frames, NULL, ""), 1);
    ck_assert_int_eq(frames.results[2].status, POLAR_STATUS_CRC_FAIL);
    for (size_t i = 0; i < frames.count; i++)
        ck_assert_uint_eq(frames.results[i].rnti, i == 2 ? 0 : 0x1234);
    trial_destroy(&frames);
}
END_TEST

START_TEST(cancelling_a_search_spares_the_other_frames)
{
    trial expected = trial_create(_i ? "nr-uci,payload=400,e=1200" : "pc512", 2, 40);
    trial found = trial_create(_i ? "nr-uci,payload=400,e=1200" : "pc512", 2, 40);
    trial_decode(&expected, NULL, "ad-sclf 32");
    for (size_t j = 0; j < found.length; j++)
        found.llrs[j] = j * j % 7 < 2 ? -found.llrs[j] : found.llrs[j];
    const polar_settings settings = trial_settings("ad-sclf 32");
    polar_decoder *decoder = polar_decoder_create(NULL, NULL);
    ck_assert(polar_decoder_start(decoder, found.code, &settings, found.frames, found.count,
                                  found.results, NULL));
    polar_decoder_cancel(decoder, 39);
    while (polar_decoder_step(decoder))
        if (found.results[0].flips == 2)
            polar_decoder_cancel(decoder, 0);

    static const uint8_t zeros[64];
    ck_assert_int_eq(found.results[0].status, POLAR_STATUS_CANCELLED);
    ck_assert_uint_eq(found.results[0].cs, 63 + 2 * 32);
    ck_assert_mem_eq(found.payloads, zeros, found.bytes);
    ck_assert_int_eq(found.results[39].status, POLAR_STATUS_CANCELLED);
    ck_assert_uint_eq(found.results[39].cs, 0);
    for (size_t i = 1; i < 39; i++)
        ck_assert(trial_same_result(&expected, &found, i));
    polar_decoder_destroy(decoder);
    trial_destroy(&expected);
    trial_destroy(&found);
}
END_TEST

/* First attempts are loaded in stretches, which a cancelled frame cuts short. */
START_TEST(a_cancelled_frame_is_not_read)
{
    trial expected = trial_create("pc512", 2.5, 80);
    trial found = trial_create("pc512", 2.5, 80);
    if (_i) {
        trial_use_int8(&expected, 4);
        trial_use_int8(&found, 4);
    }
    trial_decode(&expected, NULL, "");
    polar_decoder *decoder = polar_decoder_create(NULL, NULL);
    ck_assert(polar_decoder_start(decoder, found.code, NULL, found.frames, found.count,
                                  found.results, NULL));
    for (size_t i = 0; i < found.count; i++) {
        if (i % 19 < 2) {
            polar_decoder_cancel(decoder, i);
            found.frames[i].llrs = NULL;
        }
    }
    while (polar_decoder_step(decoder))
        continue;
    for (size_t i = 0; i < found.count; i++)
        ck_assert(i % 19 < 2 ? found.results[i].status == POLAR_STATUS_CANCELLED
                             : trial_same_result(&expected, &found, i));
    polar_decoder_destroy(decoder);
    trial_destroy(&expected);
    trial_destroy(&found);
}
END_TEST

START_TEST(a_long_list_takes_many_steps_and_can_be_cancelled)
{
    trial frames = trial_create("pc512", 4, 2);
    const polar_settings settings = trial_settings("scl 2048");
    polar_decoder *decoder = polar_decoder_create(NULL, NULL);
    ck_assert(polar_decoder_start(decoder, frames.code, &settings, frames.frames, frames.count,
                                  frames.results, NULL));
    for (int step = 0; step < 10; step++)
        ck_assert_uint_eq(polar_decoder_step(decoder), 2);
    polar_decoder_cancel(decoder, 0);
    while (polar_decoder_step(decoder))
        continue;
    ck_assert_int_eq(frames.results[0].status, POLAR_STATUS_CANCELLED);
    ck_assert(trial_is_right(&frames, 1));
    ck_assert_uint_eq(frames.results[1].cs, 2048);
    polar_decoder_destroy(decoder);
    trial_destroy(&frames);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("decoder_api");
    TCase *tests = tcase_create("api");
    tcase_add_loop_test(tests, defaults_follow_the_code, 0, COUNT(defaults));
    tcase_add_loop_test(tests, a_bad_value_is_named, 0, COUNT(bad_values));
    tcase_add_loop_test(tests, a_setting_survives_text_and_inheritance, 0, COUNT(spellings));
    tcase_add_loop_test(tests, conflicting_settings_are_refused, 0, COUNT(conflicts));
    tcase_add_loop_test(tests, a_bad_frame_is_named, 0, 6);
    tcase_add_test(tests, each_frame_has_its_own_rntis);
    tcase_add_loop_test(tests, cancelling_a_search_spares_the_other_frames, 0, 2);
    tcase_add_loop_test(tests, a_cancelled_frame_is_not_read, 0, 2);
    tcase_add_test(tests, a_long_list_takes_many_steps_and_can_be_cancelled);
    suite_add_tcase(suite, tests);
    return suite;
}
