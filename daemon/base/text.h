#ifndef DAEMON_BASE_TEXT_H
#define DAEMON_BASE_TEXT_H

#include "daemon/base/macros.h"

#include <stdbool.h>

/* Why something failed, in one line for a person. */
struct problem {
    char message[768];
};

/* Always returns false. */
bool problem_set(struct problem *problem, const char *format, ...) PRINTF_LIKE(2);

/* Replaces all but printable ASCII by '?', so that a client's text stays text. */
void text_make_printable(char *text);

#endif
