/* LLRs as real receivers send them. Each test runs on every kernel. */
#include "tests/decoder/code/fixtures.h"
#include "tests/decoder/trial.h"

#include <stdlib.h>
#include <string.h>

#define KERNEL polar_kernel_name((size_t)_i)

static void assert_decoded_at_once(trial *frames, const char *kernel)
{
    ck_assert_uint_eq(trial_decode(frames, kernel, "ad-sclf"), 0);
    ck_assert_double_eq(trial_mean_cs(frames), 1);
}

START_TEST(any_magnitude_decodes)
{
    static const float magnitudes[] = {INFINITY, 3.4e38F, 1e38F, 1, 1e-30F, 1e-44F};
    trial frames = trial_create("pc512", 0, 3);
    for (int m = 0; m < COUNT(magnitudes); m++) {
        trial_make_clean(&frames, magnitudes[m]);
        assert_decoded_at_once(&frames, KERNEL);
    }
    trial_destroy(&frames);
}
END_TEST

START_TEST(any_scale_decodes_alike)
{
    trial expected = trial_create("pc512", 2, 40);
    trial_decode(&expected, KERNEL, "ad-dsclf 4 20");
    for (int exponent = -100; exponent <= 120; exponent += 110) {
        trial scaled = trial_create("pc512", 2, 40);
        trial_scale(&scaled, ldexpf(1, exponent));
        trial_decode(&scaled, KERNEL, "ad-dsclf 4 20");
        for (size_t i = 0; i < scaled.count; i++)
            ck_assert(trial_same_result(&expected, &scaled, i));
        trial_destroy(&scaled);
    }
    trial_destroy(&expected);
}
END_TEST

/* Knowing some bits for certain can only help, however the sender says so. */
START_TEST(certain_bits_do_not_drown_the_others)
{
    static const float certainties[] = {INFINITY, 1e30F, 1e4F};
    trial clean = trial_create("pc512", 2, 60);
    trial_make_clean(&clean, 1);
    for (int c = 0; c < COUNT(certainties); c++) {
        trial frames = trial_create("pc512", 2, 60);
        for (size_t j = 0; j < frames.count * frames.length; j += 7)
            frames.llrs[j] = clean.llrs[j] * certainties[c];
        ck_assert_uint_eq(trial_decode(&frames, KERNEL, "ad-sclf 8"), 0);
        ck_assert_double_lt(trial_mean_cs(&frames), 2);
        trial_destroy(&frames);
    }
    trial_destroy(&clean);
}
END_TEST

START_TEST(nan_is_a_counted_erasure)
{
    trial frames = trial_create("pc512", 4, 2);
    frames.llrs[100] = NAN;
    assert_decoded_at_once(&frames, KERNEL);
    ck_assert_uint_eq(frames.results[0].nans, 1);
    ck_assert_uint_eq(frames.results[1].nans, 0);
    trial_destroy(&frames);
}
END_TEST

START_TEST(a_saturated_signal_does_not_wrap)
{
    static const char *const specs[] = {"pc512", "n=65536,payload=32768,crc=0x1021/16",
                                        "n=65536,payload=40,crc=0x1021/16",
                                        "nr-uci,payload=20,e=8192"};
    for (int s = 0; s < COUNT(specs); s++) {
        trial frames = trial_create(specs[s], 60, 1);
        assert_decoded_at_once(&frames, KERNEL);
        trial_use_int8(&frames, 1e6F);
        assert_decoded_at_once(&frames, KERNEL);
        ck_assert_uint_eq(trial_decode(&frames, KERNEL, "scl 4"), 0);
        ck_assert_uint_eq(frames.results[0].corrected, 0);
        trial_destroy(&frames);
    }
}
END_TEST

START_TEST(silence_is_no_signal)
{
    trial frames = trial_create("pc512", 4, 4);
    memset(frames.sent, 0, 3 * frames.bytes);
    for (size_t j = 0; j < frames.length; j++) {
        trial_llrs(&frames, 0)[j] = 0;
        trial_llrs(&frames, 1)[j] = j % 2 ? NAN : -0.0F;
        trial_llrs(&frames, 2)[j] = 20;
    }
    ck_assert_uint_eq(trial_decode(&frames, KERNEL, ""), 2);
    for (size_t i = 0; i < 2; i++) {
        ck_assert_int_eq(frames.results[i].status, POLAR_STATUS_NO_SIGNAL);
        ck_assert_uint_eq(frames.results[i].cs, 0);
    }
    ck_assert_mem_eq(frames.payloads, frames.sent, frames.count * frames.bytes);
    trial_destroy(&frames);
}
END_TEST

START_TEST(one_silent_segment_fails_the_frame)
{
    trial frames = trial_create("nr-uci,payload=401,e=1200", 6, 2);
    memset(trial_llrs(&frames, 0) + 600, 0, 600 * sizeof(float));
    memset(trial_llrs(&frames, 1), 0, 1200 * sizeof(float));
    trial_decode(&frames, KERNEL, "");
    ck_assert_int_eq(frames.results[0].status, POLAR_STATUS_CRC_FAIL);
    ck_assert_mem_eq(frames.payloads, frames.sent, 25);
    ck_assert_int_eq(frames.results[1].status, POLAR_STATUS_NO_SIGNAL);
    trial_destroy(&frames);
}
END_TEST

START_TEST(hard_bits_with_erasures_decode)
{
    trial frames = trial_create("pc512", 0, 50);
    trial_make_clean(&frames, 1);
    for (size_t j = 0; j < frames.count * frames.length; j++)
        frames.llrs[j] *= (float)(random_between(0, 9) >= 3);
    ck_assert_uint_eq(trial_decode(&frames, KERNEL, ""), 0);
    trial_destroy(&frames);
}
END_TEST

START_TEST(corrected_counts_turned_signs)
{
    static const char *const specs[] = {"pc512", "nr-bch", "nr-uci,payload=200,e=400",
                                        "nr-uci,payload=361,e=1089"};
    for (int s = 0; s < COUNT(specs); s++) {
        trial frames = trial_create(specs[s], 0, 1);
        trial_make_clean(&frames, 4);
        frames.llrs[3] *= -1;
        frames.llrs[200] *= -1e-4F;
        frames.llrs[frames.length - 2] *= -1;
        frames.llrs[50] = 0;
        ck_assert_uint_eq(trial_decode(&frames, KERNEL, ""), 0);
        ck_assert_uint_eq(frames.results[0].corrected, 3);
        trial_destroy(&frames);
    }
}
END_TEST

/* Moves a frame of int8 into `format`, at an odd address and with nothing after it for a sanitizer
 * to overlook. Returns the memory. */
static char *resend(polar_frame *frame, size_t length, polar_format format)
{
    const size_t size = polar_format_size(format);
    char *memory = malloc(1 + length * size);
    for (size_t j = 0; j < length; j++) {
        const int8_t byte = ((const int8_t *)frame->llrs)[j];
        const int16_t whole = (int16_t)byte;
        const float real = byte;
        const void *const forms[] = {
            [POLAR_FORMAT_F32] = &real, [POLAR_FORMAT_I16] = &whole, [POLAR_FORMAT_I8] = &byte};
        memcpy(memory + 1 + j * size, forms[format], size);
    }
    frame->llrs = memory + 1;
    frame->format = format;
    return memory;
}

enum {
    MIXED_FRAMES = 52, /* three passes of 16, and a few more */
};

/* Frames of int8. The first 16 are of a usual loudness, and the rest from mostly zeros to all
 * clipped. Every third has the other sign. */
static trial mixed_bytes(const char *spec, double ebn0, uint32_t flags)
{
    static const float steps[] = {0.05F, 0.3F, 1, 7, 40, 1000, 3};
    trial frames = trial_create(spec, ebn0, MIXED_FRAMES);
    for (size_t i = 0; i < frames.count; i++) {
        const float step = i < 16 ? 4 + (float)i : steps[i % COUNT(steps)];
        for (size_t j = 0; j < frames.length; j++)
            trial_llrs(&frames, i)[j] *= i % 3 ? step : -step;
        frames.frames[i].flags = flags | (i % 3 ? 0 : POLAR_FRAME_POSITIVE_IS_1);
    }
    trial_use_int8(&frames, 1);
    return frames;
}

/* Bytes are scaled in integers, and read where they lie if their code and their company allow. */
static void assert_format_changes_nothing(const char *kernel, const char *spec, double ebn0,
                                          const char *settings, uint32_t flags)
{
    enum {
        ALL_FLOATS,
        ALL_BYTES,
        EVERY_FORMAT,
        BATCHES
    };
    trial batch[BATCHES];
    for (int b = 0; b < BATCHES; b++) {
        batch[b] = mixed_bytes(spec, ebn0, flags);
        char *memory[MIXED_FRAMES];
        for (size_t i = 0; i < MIXED_FRAMES; i++) {
            const polar_format formats[] = {POLAR_FORMAT_F32, POLAR_FORMAT_I8, i / 2 % 3};
            memory[i] = resend(&batch[b].frames[i], batch[b].length, formats[b]);
        }
        ck_assert_uint_lt(trial_decode(&batch[b], kernel, settings), MIXED_FRAMES);
        for (size_t i = 0; i < MIXED_FRAMES; i++) {
            if (!trial_same_result(&batch[ALL_FLOATS], &batch[b], i))
                ck_abort_msg("%s, %s: frame %zu of batch %d differs", spec, settings, i, b);
            free(memory[i]);
        }
    }
    for (int b = 0; b < BATCHES; b++)
        trial_destroy(&batch[b]);
}

START_TEST(the_same_numbers_decode_alike_in_any_format)
{
    static const struct {
        const char *spec;
        double ebn0;
    } codes[] = {
        {"pc512", 2.5},
        {"n=8,payload=2,crc=0x3/3", 4},
        {"n=16,payload=7,crc=0x3/4,order=reversed", 4},
        {"n=32,payload=13,crc=0x07/8,systematic=yes", 4},
        {"n=256,payload=128,crc=0x07/8,order=reversed", 3},
        {"n=2048,payload=1024,crc=0x1021/16,construction=ga:2", 2.2},
        {"nr-bch", 4},
        {"nr-dci,payload=39,e=108", 5},
        {"nr-dci,payload=39,e=432", 4},
        {"nr-uci,payload=100,e=176", 4},
        {"nr-uci,payload=361,e=1089", 2},
    };
    /* The reference has one way for all formats, and would take most of the time. */
    const int count = strcmp(KERNEL, "reference") ? COUNT(codes) : 1;
    for (int c = 0; c < count; c++) {
        assert_format_changes_nothing(KERNEL, codes[c].spec, codes[c].ebn0, "sc", 0);
        assert_format_changes_nothing(KERNEL, codes[c].spec, codes[c].ebn0, "ad-sclf 2 4",
                                      c % 2 ? 0 : POLAR_FRAME_WANT_EVIDENCE);
    }
}
END_TEST

START_TEST(a_positive_llr_may_mean_one)
{
    trial expected = trial_create("nr-uci,payload=361,e=1089", 1.5, 8);
    trial found = trial_create("nr-uci,payload=361,e=1089", 1.5, 8);
    trial_scale(&found, -1);
    for (size_t i = 0; i < found.count; i++)
        found.frames[i].flags = POLAR_FRAME_POSITIVE_IS_1;
    trial_decode(&expected, KERNEL, "ad-sclf 4 10");
    trial_decode(&found, KERNEL, "ad-sclf 4 10");
    for (size_t i = 0; i < found.count; i++)
        ck_assert(trial_same_result(&expected, &found, i));
    trial_destroy(&expected);
    trial_destroy(&found);
}
END_TEST

Suite *test_suite(void)
{
    const TTest *const all[] = {
        any_magnitude_decodes,
        any_scale_decodes_alike,
        certain_bits_do_not_drown_the_others,
        nan_is_a_counted_erasure,
        a_saturated_signal_does_not_wrap,
        silence_is_no_signal,
        one_silent_segment_fails_the_frame,
        hard_bits_with_erasures_decode,
        corrected_counts_turned_signs,
        the_same_numbers_decode_alike_in_any_format,
        a_positive_llr_may_mean_one,
    };
    /* The exact f, the last kernel, is the one thing that needs true LLRs. */
    int kernels = 0;
    while (polar_kernel_name((size_t)kernels + 1))
        kernels++;
    Suite *suite = suite_create("decoder_llrs");
    TCase *tests = tcase_create("llrs");
    for (size_t t = 0; t < sizeof all / sizeof(const TTest *); t++)
        tcase_add_loop_test(tests, all[t], 0, kernels);
    suite_add_tcase(suite, tests);
    return suite;
}
