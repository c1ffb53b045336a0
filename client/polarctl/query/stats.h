/* A daemon's statistics, for programs and for people. */
#ifndef POLARCTL_QUERY_STATS_H
#define POLARCTL_QUERY_STATS_H

#include <polard/server.h>
#include <stdio.h>

void print_stats_json(const polard_stats *stats);

/* With `before`, an earlier reading of the same daemon, adds rates over the time between. */
void print_stats_text(FILE *stream, const polard_server_info *server, const polard_stats *stats,
                      const polard_stats *before);

#endif
