/* Reading from a link, and handing each reply to what awaits it. */
#ifndef CLIENT_LIB_RECEIVE_H
#define CLIENT_LIB_RECEIVE_H

#include "client/lib/link.h"

/* Runs handlers, and may lose the link. */
void link_receive(client_link *link);

#endif
