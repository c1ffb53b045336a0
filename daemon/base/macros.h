#ifndef DAEMON_BASE_MACROS_H
#define DAEMON_BASE_MACROS_H

#include <stddef.h>
#include <sys/param.h> /* MIN, MAX */
#include <sys/queue.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define CONTAINER_OF(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))
#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))

#endif
