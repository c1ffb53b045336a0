#include "client/polarctl/query/screen.h"

#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define HOME "\033[H"
#define ERASE_LINE "\033[K"
#define ERASE_BELOW "\033[J"

void screen_paint(const char *text, bool first)
{
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || !size.ws_row || !size.ws_col)
        size = (struct winsize){.ws_row = 24, .ws_col = 80};
    for (int row = 1; first && row < size.ws_row; row++)
        putchar('\n');

    /* Overwriting, unlike clearing first, does not flicker. The last row is the cursor's. */
    fputs(HOME, stdout);
    for (int row = 1; row < size.ws_row && *text; row++) {
        int length = (int)strcspn(text, "\n");
        if (length < size.ws_col)
            printf("%.*s" ERASE_LINE "\n", length, text);
        else
            printf("%.*s\n", size.ws_col, text);
        text += length + (text[length] == '\n');
    }
    fputs(ERASE_BELOW, stdout);
}
