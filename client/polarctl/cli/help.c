#include "client/polarctl/cli/command.h"
#include "client/polarctl/cli/option_table.h"

#include <stdio.h>
#include <string.h>

enum {
    HELP_COLUMN = 26,
    LINE_WIDTH = 80,
};

static void print_option(const option_row *row)
{
    int column = printf("  --%s %s", row->name, row->argument ? row->argument : "");
    for (const char *word = row->help; *word;) {
        int length = (int)strcspn(word, " ");
        bool crowded = word == row->help && column > HELP_COLUMN - 2;
        if (crowded || column + 1 + length > LINE_WIDTH) {
            putchar('\n');
            column = 0;
        }
        column +=
            printf("%*s%.*s", column < HELP_COLUMN ? HELP_COLUMN - column : 1, "", length, word);
        word += length + (word[length] == ' ');
    }
    putchar('\n');
}

void print_command_help(const command *chosen)
{
    printf("Usage: polarctl %s %s\n\n%s", chosen->name, chosen->usage, chosen->description);
    for (const option_group *group = option_groups; group->title; group++) {
        bool titled = false;
        for (const option_row *row = group->rows; row->name; row++) {
            if (!(row->commands & chosen->id))
                continue;
            if (!titled)
                printf("\n%s:\n", group->title);
            titled = true;
            print_option(row);
        }
    }
    printf("\nExamples:\n%s", chosen->examples);
}
