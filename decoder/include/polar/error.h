/* How libpolar reports failure. */
#ifndef POLAR_ERROR_H
#define POLAR_ERROR_H

#ifdef __cplusplus
#define POLAR_API extern "C" __attribute__((visibility("default")))
#else
#define POLAR_API __attribute__((visibility("default")))
#endif

typedef enum polar_cause {
    POLAR_CAUSE_NONE,
    POLAR_CAUSE_BAD_SPEC,     /* the SPEC, or a file it names, describes no code */
    POLAR_CAUSE_BAD_SETTINGS, /* decoder settings out of range or at odds with the code */
    POLAR_CAUSE_BAD_FRAME,    /* a frame description that cannot be decoded */
    POLAR_CAUSE_NO_KERNEL,    /* the kernel is unknown, or this processor cannot run it */
    POLAR_CAUSE_NO_MEMORY,
} polar_cause;

/* Filled in by a call that fails. Every call accepts NULL in its place. */
typedef struct polar_error {
    polar_cause cause;
    char message[256]; /* one line for a person; may quote the caller's text */
} polar_error;

#endif
