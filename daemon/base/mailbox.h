/* How other threads reach an event loop: a queue, and an eventfd that is readable when the queue
 * holds something. */
#ifndef DAEMON_BASE_MAILBOX_H
#define DAEMON_BASE_MAILBOX_H

#include "daemon/base/macros.h"

#include <pthread.h>
#include <stdbool.h>

/* Part of a larger object, which belongs to the receiver once it is posted. */
struct letter {
    STAILQ_ENTRY(letter) link;
    struct mailbox *to;
    void (*open)(struct letter *letter); /* runs on the receiver's thread */
};

STAILQ_HEAD(letter_list, letter);

struct mailbox {
    pthread_mutex_t lock;
    struct letter_list letters;
    int fd;
};

bool mailbox_init(struct mailbox *box);
void mailbox_release(struct mailbox *box);

void mailbox_post(struct letter *one);

/* Empties the list. A run of letters to one mailbox costs at most one system call. */
void mailbox_post_all(struct letter_list *letters);

void mailbox_open_all(struct mailbox *box);

#endif
