/* Every option, described once for both the parser and --help. */
#ifndef POLARCTL_CLI_OPTION_TABLE_H
#define POLARCTL_CLI_OPTION_TABLE_H

#include "client/polarctl/cli/options.h"

typedef struct option_row option_row;

/* Stores `value`, or reports wrong usage and returns false. */
typedef bool option_parser(const option_row *row, const char *value, options *parsed);

struct option_row {
    const char *name;     /* without the dashes */
    const char *argument; /* its name in --help, or the choices between bars; NULL for a flag */
    unsigned commands;
    option_parser *parse;
    size_t field;    /* offset in options, for the general parsers */
    double min, max; /* for numbers */
    const char *help;
};

typedef struct option_group {
    const char *title;
    const option_row *rows; /* ends with a row that has no name */
} option_group;

extern const option_group option_groups[]; /* ends with a group that has no title */

option_parser parse_flag, parse_text, parse_choice, parse_count, parse_real;
option_parser parse_server, parse_sign, parse_setting, parse_algorithms, parse_lists, parse_rntis,
    parse_ebn0;

#endif
