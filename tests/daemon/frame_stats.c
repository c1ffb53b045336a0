#include "daemon/stats/frame_stats.h"
#include "tests/support/suite.h"

static const polar_result CLEAN = {.status = POLAR_STATUS_OK, .cs = 1, .list = 1};

START_TEST(percentiles_are_within_7_percent)
{
    for (uint64_t latency = 1000; latency < 100000000000; latency += latency / 37) {
        struct frame_stats stats = {0};
        frame_stats_add(&stats, &CLEAN, 1, 0, latency);
        frame_stats_add(&stats, &CLEAN, 1, 0, 10 * latency);
        ck_assert_double_eq_tol((double)frame_stats_latency_quantile(&stats, 0.5) / (double)latency,
                                1, 0.07);
    }
}
END_TEST

START_TEST(shards_merge_into_the_percentiles_of_all_frames)
{
    struct frame_stats shards[2] = {0};
    struct frame_stats total = {0};
    ck_assert_uint_eq(frame_stats_latency_quantile(&total, 0.99), 0);
    for (uint64_t i = 1; i <= 1000; i++)
        frame_stats_add(&shards[i > 300], &CLEAN, 1, 256, i * 1000);
    frame_stats_merge(&total, &shards[1]);
    frame_stats_merge(&total, &shards[0]);
    ck_assert_uint_eq(total.payload_bits, 256000);
    ck_assert_uint_eq(total.latency_max, 1000000);
    ck_assert_double_eq_tol((double)frame_stats_latency_quantile(&total, 0.5), 5e5, 0.07 * 5e5);
    ck_assert_double_eq_tol((double)frame_stats_latency_quantile(&total, 0.9), 9e5, 0.07 * 9e5);
}
END_TEST

START_TEST(cs_is_counted_under_the_first_bound_that_holds_it)
{
    for (size_t i = 0; i < CS_BOUND_COUNT; i++) {
        struct frame_stats stats = {0};
        polar_result results[] = {{.cs = (uint32_t)CS_BOUNDS[i]},
                                  {.cs = (uint32_t)CS_BOUNDS[i] + 1}};
        frame_stats_add(&stats, results, 2, 0, UINT64_MAX);
        ck_assert(stats.cs_counts[i] == 1 && stats.cs_counts[i + 1] == 1);
    }
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("frame_stats");
    tcase_add_test(tests, percentiles_are_within_7_percent);
    tcase_add_test(tests, shards_merge_into_the_percentiles_of_all_frames);
    tcase_add_test(tests, cs_is_counted_under_the_first_bound_that_holds_it);
    Suite *suite = suite_create("daemon");
    suite_add_tcase(suite, tests);
    return suite;
}
