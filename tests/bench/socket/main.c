/* A client that checks every reply, for the socket benchmark, the soak and the failover tests. */
#include "tests/bench/socket/modes.h"

#include <string.h>

static const struct {
    const char *name;
    void (*run)(load_run *run, frame_pool *pool);
} MODES[] = {{"stream", run_stream}, {"lone", run_lone}, {"local", run_local}, {"echo", run_echo}};

int main(int argc, char **argv)
{
    load_options options = load_options_parse(argc, argv);
    for (size_t i = 0; i < sizeof MODES / sizeof MODES[0]; i++) {
        if (strcmp(options.mode, MODES[i].name) != 0)
            continue;
        frame_pool pool = pool_create(&options);
        load_run run = {.options = &options};
        MODES[i].run(&run, &pool);
        run_end(&run);
        pool_destroy(&pool);
        return 0;
    }
    fail("the mode is one of stream, lone, local and echo");
}
