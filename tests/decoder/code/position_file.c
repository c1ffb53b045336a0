/* Frozen sets as people write them. Every accepted file here describes one (16, 8) code. */
#include "tests/decoder/code/fixtures.h"

#include <stdio.h>

#define UNFROZEN "0000000101111111"
#define RANKING "15 14 13 11 7 12 10 9 6 5 3 8 4 2 1 0\n"

typedef struct file_case {
    const char *keys, *text, *message;
} file_case;

static const file_case accepted[] = {
    {"frozen=a", "0 1 2 3 4 5 6 8", NULL},
    {"frozen=a", "8\r\n6\r\n5\r\n\r\n4\r\n3\r\n2\r\n1\r\n0\r\n", NULL},
    {"frozen=a", "\xef\xbb\xbf# 16, 8\n[0, 1, 2, 3, % 7\n 4, 5, 6, 8] // 9\n", NULL},
    {"frozen=a", "frozen = np.array([0, 1, 2, 3,\n 4, 5, 6, 8])", NULL},
    {"frozen=a", "array([0, 1, 2, 3, 4, 5, 6, 8], dtype=int32)", NULL},
    {"frozen=a", "static const int frozen[8] = {0, 1, 2, 3, 4, 5, 6, 0x8};", NULL},
    {"frozen=a", "position\n\"0\";\"1\";\"2\";\"3\";\"4\";\"5\";\"6\";\"8\"", NULL},
    {"frozen=a", "0.0e+00 1.0 2. 3 4 5 6 8.000000000000000000e+00", NULL},
    {"frozen=a", "N = 16, K = 8, L = 4, CRC = 0\nfrozen: 0 1 2 3 4 5 6 8", NULL},
    {"frozen=a,index-base=1", "1 2 3 4 5 6 7 9", NULL},
    {"frozen=a", "1 1 1 1 1 1 1 0 1 0 0 0 0 0 0 0", NULL},
    {"frozen=a", "11111110\n10000000\n", NULL},
    {"frozen=a", "[True True True True True True True False True 0 0 0 0 0 0 false]", NULL},
    {"unfrozen=a", "7,9,10,11,12,13,14,15", NULL},
    {"unfrozen=a", UNFROZEN, NULL},
    {"ranking=a", RANKING, NULL},
    {"frozen=a", RANKING, NULL},
    {"ranking=a", "16\nawgn\n0.5\n" RANKING, NULL},
    {"frozen=a", "16\r\nbec\r\n*\r\n" RANKING, NULL},
    {"ranking=a,ranking-order=worst-first", "0 1 2 4 8 3 5 6 9 10 12 7 11 13 14 15", NULL},
};

static const file_case refused[] = {
    {"frozen=a", "0 1 2\n3 4 5\n6 2", "line 3: duplicate position 2, first seen on line 1"},
    {"unfrozen=a", "8 10 11 12\n13 14 15 16",
     "line 2: position 16 is outside 0 to 15; if the file"},
    {"frozen=a,index-base=1", "0 1 2 3 4 5 6 8", "line 1: position 0 is outside 1 to 16"},
    {"frozen=a", "1 2 3 4 5 6 7 9", "looks 1-based"},
    {"frozen=a", "0 1 2 3\n4 5 6\n", "line 2: found 7 frozen positions, expected 8"},
    {"frozen=a", "", "found 0 frozen positions"},
    {"frozen=a", "7 9 10 11 12 13 14 15", "use unfrozen="},
    {"frozen=a", UNFROZEN, "use unfrozen="},
    {"frozen=a", "1 1 1 1 1 1 1 0 1", "the 0/1 mask ends after 9 values, expected 16"},
    {"frozen=a", "0 1 2 3\n4 5 6 8.5", "line 2: \"8.5\" is not a whole number"},
    {"frozen=a", "0 1 2 3 4 5 6 -8", "\"-8\" is not a whole number"},
    {"frozen=a", "O 1 2 3 4 5 6 8", "line 1: \"O\" is not a whole number"},
    {"frozen=a", "position\n#N/A\n1", "line 2: \"#N/A\" is not a whole number"},
    {"frozen=a", "0-6 8", "\"0-6\" is not a whole number"},
    {"frozen=a", "\x93NUMPY\x01", "binary data"},
    {"frozen=a", RANKING "3", "line 2: more than n=16 values"},
    {"ranking=a", "15 14 13", "found 3 positions, expected a ranking of all 16"},
    {"ranking=a", "32\nawgn\n*\n" RANKING, "line 1: the file is for n=32, not n=16"},
    {"ranking=a", "0 1 2 4 8 3 5 6 9 10 12 7 11 13 14 15", "add ranking-order=worst-first"},
    {"frozen=a,shorten=1", "0 1 2 3 4 5 6 8", "position 15 must be frozen"},
    {"frozen-values=a", "0101", "found 4 values, expected one for each of the 8"},
    {"frozen-values=a", "0 1 0 1\n0 1 2 1", "line 2: expected 0 or 1, found 2"},
    {"frozen=c", "", "did not come with the code"},
};

static void assert_is_the_code(const char *keys)
{
    polar_code *code = make_code("n=16,payload=8,%s", keys);
    ck_assert_str_eq(unfrozen_mask(code), UNFROZEN);
    polar_code_destroy(code);
}

START_TEST(every_form_gives_the_same_code)
{
    set_file('a', accepted[_i].text);
    assert_is_the_code(accepted[_i].keys);
}
END_TEST

START_TEST(utf16_in_either_byte_order)
{
    static const char text[] = "0 1 2 3\r\n4 5 6 8";
    uint8_t wide[2 * sizeof text] = {_i ? 0xfe : 0xff, _i ? 0xff : 0xfe};
    for (size_t i = 0; text[i]; i++)
        wide[2 + 2 * i + (size_t)_i] = (uint8_t)text[i];
    set_binary_file('a', wide, sizeof wide);
    assert_is_the_code("frozen=a");
}
END_TEST

START_TEST(a_fault_is_named_with_its_line)
{
    char spec[128];
    snprintf(spec, sizeof spec, "n=16,payload=8,%s", refused[_i].keys);
    set_file('a', refused[_i].text);
    assert_refused(spec, refused[_i].message);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("code_position_file");
    TCase *tests = tcase_create("files");
    tcase_add_loop_test(tests, every_form_gives_the_same_code, 0, COUNT(accepted));
    tcase_add_loop_test(tests, utf16_in_either_byte_order, 0, 2);
    tcase_add_loop_test(tests, a_fault_is_named_with_its_line, 0, COUNT(refused));
    suite_add_tcase(suite, tests);
    return suite;
}
