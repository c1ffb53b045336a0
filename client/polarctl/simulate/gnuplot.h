#ifndef POLARCTL_SIMULATE_GNUPLOT_H
#define POLARCTL_SIMULATE_GNUPLOT_H

#include <stdbool.h>
#include <stdio.h>

/* Runs `script` from its start. gnuplot writes to `output`, and so never sees a user's file name,
 * which it might take for a command. */
bool gnuplot_run(FILE *script, FILE *output);

/* Writes `text` as a string in which gnuplot expands nothing. */
void gnuplot_quote(FILE *script, const char *text);

#endif
