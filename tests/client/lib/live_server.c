#include "tests/client/lib/live_server.h"

#include <check.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

void live_start(live_server *server)
{
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    server->pid = fork();
    ck_assert_int_ge(server->pid, 0);
    if (server->pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL); /* a failed test never reaches live_stop() */
        dup2(ends[1], STDERR_FILENO);
        execl(POLARD_PROGRAM, "polard", "--listen", "127.0.0.1:0", "--workers", "2", NULL);
        _exit(127);
    }
    close(ends[1]);
    server->log = fdopen(ends[0], "r");
    char line[256];
    const char *found = NULL;
    while (!found && fgets(line, sizeof line, server->log))
        found = strstr(line, "listening on ");
    ck_assert(found && sscanf(found, "listening on %63s", server->address) == 1);
}

void live_stop(live_server *server)
{
    if (server->pid == 0)
        return;
    int status;
    kill(server->pid, SIGTERM);
    waitpid(server->pid, &status, 0);
    fclose(server->log);
    server->pid = 0;
    ck_assert_int_eq(status, 0);
}
