#include "client/polarctl/query/stats.h"

#include "client/polarctl/backend/daemon.h"
#include "client/polarctl/cli/clock.h"
#include "client/polarctl/cli/command.h"
#include "client/polarctl/cli/report.h"
#include "client/polarctl/query/screen.h"

#include <stdlib.h>
#include <unistd.h>

typedef struct reading {
    polard_stats *stats;
    uint64_t connections_lost;
} reading;

static bool paint(const polard_server_info *server, const polard_stats *stats,
                  const polard_stats *before, bool first)
{
    char *text = NULL;
    size_t size = 0;
    FILE *page = open_memstream(&text, &size);
    if (page)
        print_stats_text(page, server, stats, before);
    bool made = page && fclose(page) == 0;
    if (made)
        screen_paint(text, first);
    free(text);
    return made || fail("out of memory");
}

static bool show(const options *given, const polard_server_info *server, const reading *newest,
                 const reading *previous)
{
    if (output_is(given, "json")) {
        print_stats_json(newest->stats);
        return true;
    }
    /* A new connection may lead to another daemon, or to one whose counts began again. */
    bool comparable = previous->connections_lost == newest->connections_lost;
    const polard_stats *before = comparable ? previous->stats : NULL;
    if (given->watch && isatty(STDOUT_FILENO))
        return paint(server, newest->stats, before, !previous->stats);
    if (previous->stats)
        putchar('\n');
    print_stats_text(stdout, server, newest->stats, before);
    return true;
}

static bool refresh(const options *given, polard_client *client, reading *previous)
{
    polard_error error;
    reading newest = {.stats = polard_get_stats(client, &error)};
    if (!newest.stats)
        return fail_with_daemon(&error);
    newest.connections_lost = polard_client_counters(client)->connections_lost;
    bool shown = show(given, polard_client_server(client), &newest, previous) && flush_output();
    polard_stats_free(previous->stats);
    *previous = newest;
    return shown;
}

static bool stats(const options *given)
{
    if (given->count && !given->watch)
        return fail_usage("--count is the number of refreshes, and needs --watch");
    polard_client *client = daemon_connect(given);
    reading last = {0};
    bool succeeded = client && refresh(given, client, &last);
    for (uint64_t shown = 1; succeeded && given->watch && shown != given->count; shown++) {
        daemon_idle_until(client, now_seconds() + given->interval_s);
        succeeded = refresh(given, client, &last);
    }
    polard_stats_free(last.stats);
    polard_client_destroy(client);
    return succeeded;
}

const command stats_command = {
    .name = "stats",
    .id = STATS,
    .run = stats,
    .summary = "Show what a daemon has decoded, once or live",
    .usage = "[OPTION...]",
    .description = "Prints a daemon's load, and its totals since it started: frames by status and\n"
                   "by the stage that solved them, c_s (the sum of the list sizes tried on a\n"
                   "frame), latency and refusals. The JSON form has every figure, also per code.\n",
    .examples = "  polarctl stats --watch\n"
                "  polarctl stats --server unix:/run/polard/polard.sock --output json\n",
};
