#include "client/polarctl/simulate/gnuplot.h"

#include "client/polarctl/cli/report.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

bool gnuplot_run(FILE *script, FILE *output)
{
    if (fflush(script) != 0 || ferror(script))
        return fail("cannot write the script for gnuplot: %s", strerror(errno));
    rewind(script);

    char *const arguments[] = {"gnuplot", "--default-settings", NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(script), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO);
    pid_t child;
    int error = posix_spawnp(&child, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error)
        return fail("--plot needs gnuplot (Debian's gnuplot-nox), which cannot be run: %s",
                    strerror(error));
    int status;
    if (waitpid(child, &status, 0) != child || !WIFEXITED(status) || WEXITSTATUS(status) != 0)
        return fail("gnuplot could not draw the plot");
    return true;
}

/* Between single quotes, gnuplot takes everything literally but a doubled quote. Its SVG output
 * does not escape the end of an XML CDATA section. */
void gnuplot_quote(FILE *script, const char *text)
{
    fputc('\'', script);
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if (*at == '\'')
            fputc('\'', script);
        bool unsafe = *at < ' ' || *at > '~' || strncmp((const char *)at, "]]>", 3) == 0;
        fputc(unsafe ? '?' : *at, script);
    }
    fputc('\'', script);
}
