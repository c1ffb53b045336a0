#ifndef CLIENT_LIB_SUBMIT_H
#define CLIENT_LIB_SUBMIT_H

#include <polard/client.h>

/* Checks everything about a request but its number of frames. */
bool submit_check(const polard_request *request, polard_error *error);

#endif
