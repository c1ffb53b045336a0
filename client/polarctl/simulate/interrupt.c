#include "client/polarctl/simulate/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>

static atomic_bool caught;

static void note_interrupt(int number)
{
    (void)number;
    caught = true;
}

void catch_interrupt(void)
{
    struct sigaction inherited;
    struct sigaction once = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART | SA_RESETHAND};
    if (sigaction(SIGINT, NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
        sigaction(SIGINT, &once, NULL);
}

bool interrupted(void)
{
    return caught;
}

void pass_on_interrupt(void)
{
    if (caught)
        raise(SIGINT);
}
