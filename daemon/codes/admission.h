#ifndef DAEMON_CODES_ADMISSION_H
#define DAEMON_CODES_ADMISSION_H

#include "daemon/codes/cache.h"
#include "daemon/config/config.h"
#include "proto/names.h"

/* Resolves `settings`, and checks them and the code against the limits. Returns the reason to
 * refuse them, or zero. */
Polard__Reason admit_code(const struct shared_code *code, polar_settings *settings,
                          const struct limits *limits, struct problem *problem);

#endif
