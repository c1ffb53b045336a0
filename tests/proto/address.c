#include "proto/address.h"
#include "tests/support/suite.h"

#include <string.h>

static const struct {
    const char *text;
    bool is_local;
} NUMERIC[] = {
    {"127.0.0.1:7654", true},    {"127.9.8.7:0", true},
    {"[::1]:65535", true},       {"[::ffff:127.0.0.1]:1", true},
    {"unix:/run/a:b", true},     {"0.0.0.0:7654", false},
    {"[::]:7654", false},        {"192.0.2.1:80", false},
    {"[2001:db8::1]:80", false}, {"[::ffff:192.0.2.127]:1", false},
};

START_TEST(addresses_come_back_as_written)
{
    proto_address address;
    proto_endpoint endpoints[PROTO_MAX_ENDPOINTS];
    size_t count;
    char text[PROTO_ADDRESS_TEXT_SIZE];
    ck_assert_ptr_null(proto_address_parse(NUMERIC[_i].text, &address));
    ck_assert_ptr_null(proto_address_resolve(&address, endpoints, &count));
    ck_assert_uint_eq(count, 1);
    proto_endpoint_format(&endpoints[0], text);
    ck_assert_str_eq(text, NUMERIC[_i].text);
    ck_assert_int_eq(proto_endpoint_is_local(&endpoints[0]), NUMERIC[_i].is_local);
}
END_TEST

static const char *const MISTAKES[][2] = {
    {"", "HOST:PORT"},
    {"localhost", "HOST:PORT"},
    {":80", "host is missing"},
    {"[]:80", "host is missing"},
    {"a:", "port"},
    {"a:65536", "port"},
    {"a:-1", "port"},
    {"a:80 ", "port"},
    {"::1:80", "brackets"},
    {"[::1]", "[IPV6]:PORT"},
    {"[:80", "[IPV6]:PORT"},
    {"unix:", "path is missing"},
};

START_TEST(mistakes_are_named)
{
    proto_address address;
    const char *mistake = proto_address_parse(MISTAKES[_i][0], &address);
    ck_assert_msg(mistake && strstr(mistake, MISTAKES[_i][1]), "%s: %s", MISTAKES[_i][0], mistake);
}
END_TEST

START_TEST(a_path_has_at_most_107_bytes)
{
    char text[200] = "unix:";
    proto_address address;
    memset(text + strlen("unix:"), 'x', 107);
    ck_assert_ptr_null(proto_address_parse(text, &address));
    text[strlen(text)] = 'x';
    ck_assert_pstr_eq(proto_address_parse(text, &address), "the socket's path is too long");
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("address");
    tcase_add_loop_test(tests, addresses_come_back_as_written, 0, sizeof NUMERIC / sizeof *NUMERIC);
    tcase_add_loop_test(tests, mistakes_are_named, 0, sizeof MISTAKES / sizeof *MISTAKES);
    tcase_add_test(tests, a_path_has_at_most_107_bytes);
    Suite *suite = suite_create("proto");
    suite_add_tcase(suite, tests);
    return suite;
}
