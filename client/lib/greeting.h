/* What a server said about itself when the connection began. */
#ifndef CLIENT_LIB_GREETING_H
#define CLIENT_LIB_GREETING_H

#include "proto/polard.pb-c.h"

#include <polard/server.h>

/* Points into itself. */
typedef struct client_greeting {
    polard_server_info info;
    polard_limits limits;
    char server[64];
    char kernel[32];
} client_greeting;

/* Keeps `address` and `tls`. Fails if the greeting is not one that this client can work with. */
bool greeting_read(client_greeting *greeting, const Polard__Welcome *welcome, const char *address,
                   const char *tls, polard_error *error);

/* The most frames of a code that the server takes in one request; at least 1. */
size_t greeting_max_frames(const client_greeting *greeting, const polar_code_info *info,
                           polar_format format);

#endif
