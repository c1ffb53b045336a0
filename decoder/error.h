#ifndef DECODER_ERROR_H
#define DECODER_ERROR_H

#include <polar/error.h>
#include <stdbool.h>

/* Fills in `error`, if any, and returns false so that callers can return the result. */
bool polar_fail(polar_error *error, polar_cause cause, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
