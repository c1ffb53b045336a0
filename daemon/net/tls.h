#ifndef DAEMON_NET_TLS_H
#define DAEMON_NET_TLS_H

#include "daemon/config/config.h"

#include <openssl/types.h>

/* Loads what [tls] names. `*context` is NULL if that is nothing and TLS is not `required`. */
bool tls_load(const struct config *config, bool required, SSL_CTX **context,
              struct problem *problem);

/* The server's side of a new connection. Returns NULL without memory. */
SSL *tls_accept(SSL_CTX *context, int fd);

/* Why this thread's last call failed, as a static string. `connection` may be NULL. */
const char *tls_take_error(const SSL *connection);

#endif
