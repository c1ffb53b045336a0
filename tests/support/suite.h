#ifndef TESTS_SUPPORT_SUITE_H
#define TESTS_SUPPORT_SUITE_H

#include <check.h>

/* Each test program defines this. NULL reports the program as skipped. */
Suite *test_suite(void);

#endif
