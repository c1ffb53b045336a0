#include "daemon/config/config.h"
#include "tests/support/suite.h"

#include <stdlib.h>
#include <string.h>

static struct config *config;
static struct problem problem;

static void set_up(void)
{
    config = config_create("/etc/polard/a.conf");
}

static void tear_down(void)
{
    free(config);
}

static bool parse(const char *text)
{
    return config_parse(config, text, strlen(text), &problem);
}

START_TEST(values_are_read_as_people_write_them)
{
    ck_assert_msg(parse("\xef\xbb\xbf[server] # ours\r\n"
                        "  workers=17 ; indented\r\n"
                        "  listen = unix:run/s\n"
                        "listen = [::1]:9\n"
                        "drain-timeout = 250ms\n"
                        "[limits]\n"
                        "max-unread = 3 M\n"
                        "total-in-flight = 5G\n"
                        "[tls]\n"
                        "key = /k.pem\n"
                        "[code a]\n"
                        "spec = n=8,payload=4\n"
                        "flips = 0"),
                  "%s", problem.message);
    config_resolve_auto(config, 2, 0);
    ck_assert_uint_eq(config->workers, 17);
    ck_assert_uint_eq(config->loops, 5);
    ck_assert_str_eq(config->listeners[LISTENER_PLAIN].addresses[0].host, "/etc/polard/run/s");
    ck_assert_str_eq(config->listeners[LISTENER_PLAIN].addresses[1].host, "::1");
    ck_assert_uint_eq(config->drain_timeout, 250000000);
    ck_assert_uint_eq(config->limits.max_unread, 3145728);
    ck_assert_uint_eq(config->limits.total_in_flight, 5368709120);
    ck_assert_str_eq(config->key.path, "/k.pem");
    ck_assert_str_eq(config->codes[0].spec, "n=8,payload=4");
    ck_assert_int_eq(config->codes[0].settings.flips, 0);
}
END_TEST

START_TEST(case_is_ignored_but_in_names_and_paths)
{
    ck_assert_msg(parse("[Server]\nWORKERS = Auto\nLog_Level: DEBUG\nkernel = Portable\n"
                        "Allow-Remote-Plaintext = YES\nListen = UNIX:/Run/s#1 # a comment\n"
                        "[LIMITS]\nmax-unread = 3k\nmax-frames = 1e3\nmessage-timeout = 20MS\n"
                        "[CODE Up_1]\nSpec = PC512\nAlgorithm = SCLF\nFlip-Rule = BIT\n"
                        "critical-set = Fixed\nSquelch = On\n"),
                  "%s", problem.message);
    ck_assert(config->log_level == LOG_LEVEL_DEBUG && config->allow_remote_plaintext);
    ck_assert_str_eq(config->kernel, "portable");
    ck_assert_str_eq(config->listeners[LISTENER_PLAIN].addresses[0].host, "/Run/s#1");
    ck_assert(config->limits.max_unread == 3072 && config->limits.max_frames == 1000 &&
              config->limits.message_timeout == 20000000);
    ck_assert_str_eq(config->codes[0].name, "Up_1");
    const polar_settings *settings = &config->codes[0].settings;
    ck_assert(settings->algorithm == POLAR_ALGORITHM_SCLF &&
              settings->flip_rule == POLAR_FLIP_RULE_BIT &&
              settings->critical_set == POLAR_CRITICAL_SET_FIXED &&
              settings->squelch == POLAR_SQUELCH_ON);
}
END_TEST

START_TEST(automatic_workers_follow_a_quota)
{
    static const struct {
        double quota;
        uint64_t workers;
        double paced_to;
    } cases[] = {{0, 8, 0}, {0.2, 1, 0.2}, {2.5, 3, 2.5}, {12, 8, 0}};
    config_resolve_auto(config, 8, cases[_i].quota);
    ck_assert(config->workers == cases[_i].workers && config->cpu_quota == cases[_i].paced_to);
}
END_TEST

START_TEST(options_replace_the_file)
{
    ck_assert(parse("[server]\nlisten = a:1\nlisten = b:2\nlisten = c:3\n"));
    ck_assert(config_override(config, "listen", "unix:s", &problem));
    ck_assert(config_override(config, "listen", "d:4", &problem));
    ck_assert_uint_eq(config->listeners[LISTENER_PLAIN].count, 2);
    ck_assert_str_eq(config->listeners[LISTENER_PLAIN].addresses[0].host, "s");
}
END_TEST

static const char *const MISTAKES[][2] = {
    {"workers = 1", ":1: workers belongs under [server]"},
    {"\n\n[sever]", ":3: unknown section [sever]"},
    {"# old\r[server]\r\n\rworkers = 0", ":4: workers = 0"},
    {"[server", ":1: expected [SECTION]"},
    {"[server] workers = 1", ":1: expected [SECTION]"},
    {"[server]\nworkers\nloops = x", ":2: expected KEY = VALUE"},
    {"[server]\nwrkers = 1", ":2: unknown key 'wrkers'"},
    {"[server]\nworkers =", ":2: workers has no value"},
    {"[server]\nworkers = 0", ":2: workers = 0: expected a whole number, from 1 to 1024"},
    {"[server]\nworkers = -1", ":2: workers = -1: expected"},
    {"[server]\nworkers = 1\n[server]\nworkers = 1", ":4: workers is set twice"},
    {"[server]\nkernel = sse", ":2: kernel = sse: on this processor the choices are auto, "},
    {"[server]\nlisten = 7654", ":2: listen = 7654: expected HOST:PORT"},
    {"[server]\nallow-remote-plaintext = maybe", "expected yes or no"},
    {"[server]\ndrain-timeout = 10", "expected a whole number of ms or s, from 1ms to 86400s"},
    {"[server]\nbusy-poll = 2s", "from 0ms to 1s"},
    {"[limits]\nmax-message-size = 65M", "K, M or G, from 1K to 64M"},
    {"[limits]\nmax-unread = 17179869185G", ":2: max-unread = 17179869185G: expected"},
    {"[limits]\nmax-unread = 1.5M", ":2: max-unread = 1.5M: expected"},
    {"[code]", ":1: expected [code NAME]"},
    {"[code a,b]", ":1: expected [code NAME]"},
    {"[code pc512]", ":1: the name pc512 is built in"},
    {"\n[code a]\n[server]", ":2: [code a] has no spec"},
    {"[code a]\nlist = 2", ":1: [code a] has no spec"},
    {"[code a]\nspec = x\n[code a]", ":3: [code a] is already on line 1"},
    {"[code a]\nspec = x\nspec = y", ":3: spec is set twice"},
    {"[code a]\nflips = 0\nFLIPS = 1", ":3: flips is set twice"},
    {"[server]\nworkers ; = 1", ":2: expected KEY = VALUE"},
    {"[code a]\nlist = 3", ":2: list must be a power of two"},
    {"[code a]\nn = 8", ":2: unknown key 'n': a code takes spec"},
};

START_TEST(mistakes_are_named_with_their_line)
{
    ck_assert_msg(!parse(MISTAKES[_i][0]), "%s", MISTAKES[_i][0]);
    ck_assert_msg(strstr(problem.message, MISTAKES[_i][1]), "%s", problem.message);
}
END_TEST

START_TEST(long_lines_and_utf16_are_not_misread)
{
    char text[2 * CONFIG_MAX_LINE] = "[code a]\nspec = ";
    memset(text + strlen(text), 'x', CONFIG_MAX_LINE);
    ck_assert(!parse(text));
    ck_assert_str_eq(problem.message, "/etc/polard/a.conf:2: the line is longer than 1023 bytes");
    ck_assert(!config_parse(config, "\xff\xfe#\0\n\0", 6, &problem));
    ck_assert_str_eq(problem.message, "/etc/polard/a.conf:1: this is not UTF-8 text");
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("config");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, values_are_read_as_people_write_them);
    tcase_add_test(tests, case_is_ignored_but_in_names_and_paths);
    tcase_add_loop_test(tests, automatic_workers_follow_a_quota, 0, 4);
    tcase_add_test(tests, options_replace_the_file);
    tcase_add_loop_test(tests, mistakes_are_named_with_their_line, 0, COUNT_OF(MISTAKES));
    tcase_add_test(tests, long_lines_and_utf16_are_not_misread);
    Suite *suite = suite_create("daemon");
    suite_add_tcase(suite, tests);
    return suite;
}
