/* Addresses as users write them: HOST:PORT, [IPV6]:PORT or unix:PATH. */
#ifndef PROTO_ADDRESS_H
#define PROTO_ADDRESS_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/socket.h>

#define PROTO_DEFAULT_ADDRESS "127.0.0.1:7654"
#define PROTO_ADDRESS_TEXT_SIZE 128
#define PROTO_MAX_ENDPOINTS 8

typedef struct proto_address {
    bool is_unix;
    char host[256]; /* without brackets; the path of a Unix socket */
    char port[6];
} proto_address;

typedef struct proto_endpoint {
    struct sockaddr_storage address;
    socklen_t size;
} proto_endpoint;

/* Returns NULL, or a static string that says what is wrong with `text`. */
const char *proto_address_parse(const char *text, proto_address *address);

/* Looks the host up, which may block. Returns NULL, or a static string with the cause. */
const char *proto_address_resolve(const proto_address *address,
                                  proto_endpoint endpoints[PROTO_MAX_ENDPOINTS], size_t *count);

void proto_endpoint_format(const proto_endpoint *endpoint, char text[PROTO_ADDRESS_TEXT_SIZE]);

/* A loopback address or a Unix socket. */
bool proto_endpoint_is_local(const proto_endpoint *endpoint);

#endif
