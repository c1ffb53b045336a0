/* Ctrl-C ends a simulation without losing what it has measured. A second one ends it at once. */
#ifndef POLARCTL_SIMULATE_INTERRUPT_H
#define POLARCTL_SIMULATE_INTERRUPT_H

#include <stdbool.h>

void catch_interrupt(void);
bool interrupted(void);

/* Dies of the signal, if there was one, so that a calling script stops too. */
void pass_on_interrupt(void);

#endif
