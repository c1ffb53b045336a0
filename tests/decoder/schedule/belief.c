/* `ok` must mean right: each way in which a CRC can pass a wrong payload, and the squelch. */
#include "decoder/engines.h"
#include "decoder/schedule/schedule.h"
#include "tests/decoder/code/fixtures.h"
#include "tests/decoder/trial.h"

#include <polar/channel.h>
#include <stdio.h>
#include <string.h>

#define DCI "nr-dci,payload=39,e=432"

/* The frames stay, and are decoded as another code of the same sizes. */
static void misread_as(trial *frames, const char *spec)
{
    polar_code_destroy(frames->code);
    frames->code = make_code("%s", spec);
}

static size_t count_ok(trial *frames, const char *kernel, const char *settings)
{
    trial_decode(frames, kernel, settings);
    return trial_count_status(frames, POLAR_STATUS_OK);
}

static void redraw(trial *frames, polar_channel_model model, double ebn0, const uint64_t *indices)
{
    const polar_channel channel = polar_channel_at(model, polar_channel_esn0(frames->code, ebn0));
    for (size_t i = 0; i < frames->count; i++)
        polar_channel_draw(&channel, frames->code, 7, indices ? indices[i] : i,
                           frames->sent + i * frames->bytes, trial_llrs(frames, i));
}

#define CRC8 "n=256,payload=120,crc=crc8"

static const struct {
    const char *sent, *read;
    float scale; /* negative for the wrong sign */
    polar_channel_model model;
    double ebn0;
} conventions[] = {
    {CRC8 ",systematic=yes", CRC8 ",systematic=yes", -1, POLAR_CHANNEL_AWGN, 3},
    {CRC8 ",systematic=yes", CRC8, 1e-4F, POLAR_CHANNEL_AWGN, 4},
    {CRC8, CRC8 ",systematic=yes", 1e4F, POLAR_CHANNEL_RAYLEIGH, 7},
    {CRC8 ",systematic=yes", CRC8, 1, POLAR_CHANNEL_BSC, 6},
    {CRC8 ",systematic=yes", CRC8, 1, POLAR_CHANNEL_BEC, 6},
    {CRC8 ",systematic=yes", CRC8, 1, POLAR_CHANNEL_BSC, 30}, /* noiseless */
    {"n=128,payload=58,crc=crc6", "n=128,payload=58,crc=crc6", -1, POLAR_CHANNEL_AWGN, 4},
    {"n=512,payload=256,crc=crc11", "n=512,payload=256,crc=crc11", -1, POLAR_CHANNEL_AWGN, 3},
};

START_TEST(a_wrong_convention_is_not_ok)
{
    trial frames = trial_create(conventions[_i].sent, 0, 200);
    redraw(&frames, conventions[_i].model, conventions[_i].ebn0, NULL);
    trial_scale(&frames, conventions[_i].scale);
    misread_as(&frames, conventions[_i].read);
    ck_assert_uint_ge(count_ok(&frames, NULL, "ad-sclf 32 78 off"), 40);
    ck_assert_uint_le(count_ok(&frames, NULL, ""), 4);
    ck_assert_uint_le(count_ok(&frames, NULL, "scl"), 4);
    ck_assert_uint_le(count_ok(&frames, "reference", "ad-scl 8"), 4);
    trial_destroy(&frames);
}
END_TEST

/* The first differs from RNTI 0 by a lightest codeword. */
static const uint16_t other_rntis[] = {0xffff, 0x00ff, 0x8000, 0x4601};

START_TEST(a_dci_for_another_rnti_is_not_ok)
{
    char spec[64];
    snprintf(spec, sizeof spec, DCI ",rnti=%u", other_rntis[_i / 2]);
    trial frames = trial_create(spec, 6.5, 3000);
    if (_i % 2)
        trial_make_clean(&frames, 20);
    misread_as(&frames, DCI);
    if (_i < 2)
        ck_assert_uint_ge(count_ok(&frames, NULL, "ad-scl 8 0 off"), 600);
    ck_assert_uint_le(count_ok(&frames, NULL, ""), 3);

    misread_as(&frames, DCI ",rnti=any");
    ck_assert_uint_eq(trial_decode(&frames, NULL, ""), 0);
    ck_assert_uint_eq(frames.results[0].rnti, other_rntis[_i / 2]);
    trial_destroy(&frames);
}
END_TEST

static const char *const quiet_codes[] = {"nr-bch", "nr-uci,payload=32,e=216",
                                          "nr-uci,payload=12,e=200"};

START_TEST(noise_that_is_mostly_zeros_is_not_ok)
{
    trial frames = trial_create(quiet_codes[_i], TRIAL_NOISE, 1000);
    const size_t loud = count_ok(&frames, NULL, "");
    ck_assert_uint_le(loud, count_ok(&frames, NULL, "ad-scl 8 0 off"));
    trial_use_int8(&frames, 0.09F * (float)polar_channel_sigma(frames.code, 2));
    ck_assert_uint_ge(count_ok(&frames, NULL, "ad-scl 8 0 off"), 50);
    ck_assert_uint_le(count_ok(&frames, NULL, ""), loud);

    memset(frames.int8_llrs, 0, frames.count * frames.length);
    for (size_t i = 0; i < frames.count; i++)
        frames.int8_llrs[i * frames.length + i % frames.length] = 5;
    ck_assert_uint_eq(count_ok(&frames, NULL, "sc"), 0);
    ck_assert_uint_eq(count_ok(&frames, NULL, ""), 0);
    trial_destroy(&frames);
}
END_TEST

/* The first hundred frames of pc512 at 2 dB whose first pass is a wrong payload. */
static const uint64_t wrongly_passed[] = {
    15791,  19570,  24392,  24455,  42284,  43951,  55387,  67074,  81652,  89100,  97740,  99285,
    105799, 114780, 115533, 117744, 124316, 128945, 130996, 135379, 139157, 149106, 155013, 179404,
    181352, 184477, 195062, 198801, 201872, 206742, 221119, 222359, 232807, 239653, 244619, 250424,
    263685, 269290, 271444, 274567, 280843, 280964, 292657, 293324, 296775, 306798, 311330, 314887,
    326891, 327954, 329635, 335539, 336309, 349090, 350737, 368883, 372423, 389150, 389258, 399963,
    411837, 413229, 424796, 432100, 455599, 466549, 482597, 493705, 503065, 512501, 517681, 523689,
    530826, 548931, 550887, 554786, 562227, 571010, 576466, 583461, 584701, 588892, 620601, 625380,
    637233, 641404, 646125, 651858, 652268, 652300, 661645, 686876, 695071, 710996, 731500, 731901,
    733987, 742172, 742704, 748782,
};

START_TEST(most_wrong_passes_are_caught_and_many_mended)
{
    trial frames = trial_create("pc512", 2, COUNT(wrongly_passed));
    redraw(&frames, POLAR_CHANNEL_AWGN, 2, wrongly_passed);
    const size_t wrong = trial_decode(&frames, NULL, "ad-sclf 32 78 off");
    ck_assert_uint_ge(wrong, frames.count * 9 / 10);
    ck_assert_uint_eq(trial_count_status(&frames, POLAR_STATUS_OK), frames.count);

    const size_t errors = trial_decode(&frames, NULL, "");
    const size_t not_ok = frames.count - trial_count_status(&frames, POLAR_STATUS_OK);
    ck_assert_uint_le(errors - not_ok, frames.count * 2 / 5);
    ck_assert_uint_le(errors, frames.count * 4 / 5);
    trial_destroy(&frames);
}
END_TEST

static const struct {
    const char *spec;
    polar_channel_model model;
    double ebn0;
} losing[] = {
    {"pc512", POLAR_CHANNEL_RAYLEIGH, 3.5},
    {"pc512", POLAR_CHANNEL_BSC, 3},
    {"pc512", POLAR_CHANNEL_BEC, 2.5},
    {"nr-bch", POLAR_CHANNEL_AWGN, 2},
    {DCI, POLAR_CHANNEL_AWGN, 2},
    {DCI ",rnti=any", POLAR_CHANNEL_AWGN, 2},
    {"nr-uci,payload=12,e=24", POLAR_CHANNEL_AWGN, 3},
    {"nr-uci,payload=12,e=200", POLAR_CHANNEL_AWGN, 1},
    {"nr-uci,payload=20,e=200", POLAR_CHANNEL_AWGN, 2},
    {"nr-uci,payload=100,e=120", POLAR_CHANNEL_AWGN, 4},
};

START_TEST(the_rule_loses_few_right_frames)
{
    trial frames = trial_create(losing[_i].spec, 0, 4000);
    redraw(&frames, losing[_i].model, losing[_i].ebn0, NULL);
    const size_t lost = trial_decode(&frames, NULL, "ad-scl 8 0 off");
    ck_assert_uint_ge(lost, 100);
    ck_assert_uint_le(trial_decode(&frames, NULL, "ad-scl 8"), lost + lost / 20);
    trial_destroy(&frames);
}
END_TEST

START_TEST(flips_help_a_12_bit_uci)
{
    trial frames = trial_create("nr-uci,payload=12,e=200", 2, 5000);
    trial noise = trial_create("nr-uci,payload=12,e=200", TRIAL_NOISE, 2000);
    ck_assert_uint_lt(trial_decode(&frames, NULL, "ad-sclf"), trial_decode(&frames, NULL, ""));
    ck_assert_uint_lt(count_ok(&noise, NULL, "ad-sclf"), count_ok(&noise, NULL, ""));
    trial_destroy(&frames);
    trial_destroy(&noise);
}
END_TEST

static polar_engine_ops real_ops;
static size_t slow_checks;

static void counted_magnitudes(polar_engine *engine, size_t slot, float *magnitudes)
{
    slow_checks++;
    real_ops.magnitudes(engine, slot, magnitudes);
}

static const struct {
    const char *spec;
    double ebn0;
} clean[] = {{"pc512", 4}, {"nr-bch", 5}, {DCI, 5}};

START_TEST(clean_frames_pass_on_the_quick_bound)
{
    trial frames = trial_create(clean[_i].spec, clean[_i].ebn0, 256);
    polar_engine *engine = polar_engine_create(NULL, NULL);
    polar_engine_ops counting = real_ops = *engine->ops;
    counting.magnitudes = counted_magnitudes;
    engine->ops = &counting;
    polar_batch batch = {
        .judge = {.engine = engine, .code = frames.code, .frames = frames.frames},
        .settings = polar_settings_default(),
        .results = frames.results,
        .count = frames.count,
    };
    ck_assert(polar_settings_resolve(&batch.settings, frames.code, NULL));
    batch.traits = polar_algorithm_traits_of(batch.settings.algorithm);
    slow_checks = 0;
    ck_assert(polar_schedule_start(&batch));
    while (batch.pending)
        polar_schedule_step(&batch);
    ck_assert_uint_eq(trial_count_status(&frames, POLAR_STATUS_OK), frames.count);
    ck_assert_uint_le(slow_checks, 2);
    ck_assert_double_lt(trial_mean_cs(&frames), 1.15);
    polar_schedule_release(&batch);
    polar_engine_destroy(engine);
    trial_destroy(&frames);
}
END_TEST

static size_t count_squelched(const trial *frames)
{
    size_t count = 0;
    for (size_t i = 0; i < frames->count; i++)
        count += frames->results[i].squelched;
    return count;
}

START_TEST(the_squelch_makes_noise_cheap)
{
    trial frames = trial_create("pc512", TRIAL_NOISE, 1500);
    if (_i == 1)
        trial_use_int8(&frames, 3);
    if (_i == 2)
        trial_scale(&frames, 1e-20F);
    trial_decode(&frames, NULL, _i == 2 ? "ad-scl 128 squelch=on" : "squelch=on");
    ck_assert_double_lt(trial_mean_cs(&frames), 200);
    ck_assert_uint_gt(count_squelched(&frames), frames.count * 9 / 10);
    size_t miscounted = 0;
    for (size_t i = 0; i < frames.count; i++)
        miscounted += frames.results[i].squelched && frames.results[i].cs != 63;
    ck_assert_uint_eq(miscounted, 0);
    trial_destroy(&frames);
}
END_TEST

static const struct {
    const char *spec;
    polar_channel_model model;
    double ebn0;
} hard[] = {
    {"pc512", POLAR_CHANNEL_AWGN, 1.5},
    {"pc512", POLAR_CHANNEL_RAYLEIGH, 3.5},
    {"pc512", POLAR_CHANNEL_BSC, 3},
    {"pc512", POLAR_CHANNEL_BEC, 2.5},
    {"n=256,payload=200,crc=crc16", POLAR_CHANNEL_AWGN, 3.5},
    {DCI, POLAR_CHANNEL_AWGN, 2},
};

START_TEST(the_squelch_spares_hard_frames)
{
    trial frames = trial_create(hard[_i].spec, 0, 2000);
    redraw(&frames, hard[_i].model, hard[_i].ebn0, NULL);
    const size_t without_flips = trial_decode(&frames, NULL, "ad-scl 8");
    const size_t lost = trial_decode(&frames, NULL, "ad-sclf 8");
    ck_assert_uint_eq(count_squelched(&frames), 0);
    ck_assert_uint_ge(without_flips, lost + 20);
    ck_assert_uint_le(trial_decode(&frames, NULL, "ad-sclf 8 squelch=on"), lost + 1 + lost / 33);
    trial_destroy(&frames);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("decoder_belief");
    TCase *tests = tcase_create("belief");
    tcase_add_loop_test(tests, a_wrong_convention_is_not_ok, 0, COUNT(conventions));
    tcase_add_loop_test(tests, a_dci_for_another_rnti_is_not_ok, 0, 2 * COUNT(other_rntis));
    tcase_add_loop_test(tests, noise_that_is_mostly_zeros_is_not_ok, 0, COUNT(quiet_codes));
    tcase_add_test(tests, most_wrong_passes_are_caught_and_many_mended);
    tcase_add_loop_test(tests, the_rule_loses_few_right_frames, 0, COUNT(losing));
    tcase_add_test(tests, flips_help_a_12_bit_uci);
    tcase_add_loop_test(tests, clean_frames_pass_on_the_quick_bound, 0, COUNT(clean));
    tcase_add_loop_test(tests, the_squelch_makes_noise_cheap, 0, 3);
    tcase_add_loop_test(tests, the_squelch_spares_hard_frames, 0, COUNT(hard));
    suite_add_tcase(suite, tests);
    return suite;
}
