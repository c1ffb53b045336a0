#include "daemon/base/mailbox.h"

#include <sys/eventfd.h>
#include <unistd.h>

bool mailbox_init(struct mailbox *box)
{
    pthread_mutex_init(&box->lock, NULL);
    STAILQ_INIT(&box->letters);
    box->fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    return box->fd >= 0;
}

void mailbox_release(struct mailbox *box)
{
    if (box->fd >= 0)
        close(box->fd);
    pthread_mutex_destroy(&box->lock);
}

void mailbox_post(struct letter *one)
{
    struct letter_list letters = STAILQ_HEAD_INITIALIZER(letters);
    STAILQ_INSERT_TAIL(&letters, one, link);
    mailbox_post_all(&letters);
}

void mailbox_post_all(struct letter_list *letters)
{
    while (!STAILQ_EMPTY(letters)) {
        struct mailbox *box = STAILQ_FIRST(letters)->to;
        pthread_mutex_lock(&box->lock);
        bool was_empty = STAILQ_EMPTY(&box->letters);
        for (struct letter *next; (next = STAILQ_FIRST(letters)) && next->to == box;) {
            STAILQ_REMOVE_HEAD(letters, link);
            STAILQ_INSERT_TAIL(&box->letters, next, link);
        }
        pthread_mutex_unlock(&box->lock);
        if (was_empty)
            eventfd_write(box->fd, 1);
    }
}

void mailbox_open_all(struct mailbox *box)
{
    eventfd_t signals;
    eventfd_read(box->fd, &signals);
    struct letter_list letters = STAILQ_HEAD_INITIALIZER(letters);
    pthread_mutex_lock(&box->lock);
    STAILQ_CONCAT(&letters, &box->letters);
    pthread_mutex_unlock(&box->lock);
    for (struct letter *next; (next = STAILQ_FIRST(&letters));) {
        STAILQ_REMOVE_HEAD(&letters, link);
        next->open(next);
    }
}
