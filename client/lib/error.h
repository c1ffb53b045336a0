/* Filling in a polard_error. Each function accepts NULL for it, and returns false. */
#ifndef CLIENT_LIB_ERROR_H
#define CLIENT_LIB_ERROR_H

#include "proto/names.h"

#include <polard/error.h>
#include <stdbool.h>

__attribute__((format(printf, 3, 4))) bool client_fail(polard_error *error, polard_cause cause,
                                                       const char *format, ...);

__attribute__((format(printf, 3, 4))) bool client_refuse(polard_error *error, Polard__Reason reason,
                                                         const char *format, ...);

bool client_fail_as(polard_error *error, const polard_error *original);
bool client_fail_memory(polard_error *error);

#endif
