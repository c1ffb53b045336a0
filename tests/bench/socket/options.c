#include "tests/bench/socket/options.h"

#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MAX_SERVERS = 16
};

static const char USAGE[] =
    "Usage: socket_load stream|lone|local|echo [OPTION...]\n"
    "Decodes pc512 frames, checks each result against libpolar's, and prints JSON.\n"
    "  stream  pipelined requests     lone  one request at a time\n"
    "  local   in this process        echo  a bare TCP echo of a request's size\n"
    "  --server ADDRESS...  --connections N  --window REQUESTS\n"
    "  --ca FILE  --cert FILE  --key FILE  --server-name NAME\n"
    "  --f32  --batch FRAMES  --pool FRAMES  --ebn0 DB | --noise  --seed N  --pause-us N\n"
    "  --frames N | --seconds S; with neither, it runs until standard input ends\n";

static const struct option OPTIONS[] = {
    {"server", 1, NULL, 's'}, {"connections", 1, NULL, 'c'},
    {"window", 1, NULL, 'w'}, {"ca", 1, NULL, 'A'},
    {"cert", 1, NULL, 'C'},   {"key", 1, NULL, 'K'},
    {"f32", 0, NULL, 'F'},    {"server-name", 1, NULL, 'N'},
    {"batch", 1, NULL, 'b'},  {"pool", 1, NULL, 'p'},
    {"ebn0", 1, NULL, 'e'},   {"noise", 0, NULL, 'n'},
    {"seed", 1, NULL, 'S'},   {"pause-us", 1, NULL, 'P'},
    {"frames", 1, NULL, 'f'}, {"seconds", 1, NULL, 't'},
    {NULL, 0, NULL, 0},
};

static _Noreturn void fail_usage(void)
{
    fputs(USAGE, stderr);
    exit(2);
}

static double number(const char *text)
{
    char *end;
    double value = strtod(text, &end);
    if (end == text || *end || !(value >= 0))
        fail_usage();
    return value;
}

static bool set_client_option(polard_options *client, int key, const char *value)
{
    static const char *servers[MAX_SERVERS];
    client->servers = servers;
    if (key == 's' && client->server_count < MAX_SERVERS)
        servers[client->server_count++] = value;
    else if (key == 'c')
        client->connections = (uint32_t)number(value);
    else if (key == 'w')
        client->max_pending = (uint32_t)number(value);
    else if (key == 'A')
        client->ca_file = value;
    else if (key == 'C')
        client->cert_file = value;
    else if (key == 'K')
        client->key_file = value;
    else if (key == 'N')
        client->server_name = value;
    else
        return false;
    return true;
}

static void set_option(load_options *options, int key, const char *value)
{
    if (key == 'F')
        options->format = POLAR_FORMAT_F32;
    else if (key == 'b')
        options->batch = (size_t)number(value);
    else if (key == 'p')
        options->pool = (size_t)number(value);
    else if (key == 'e')
        options->ebn0 = number(value);
    else if (key == 'n')
        options->ebn0 = NAN;
    else if (key == 'S')
        options->seed = (uint64_t)number(value);
    else if (key == 'P')
        options->pause_us = (unsigned)number(value);
    else if (key == 'f')
        options->frames = (uint64_t)number(value);
    else if (key == 't')
        options->seconds = number(value);
    else if (!set_client_option(&options->client, key, value))
        fail_usage();
}

load_options load_options_parse(int argc, char **argv)
{
    load_options options = {
        .client = polard_options_default(),
        .format = POLAR_FORMAT_I8,
        .batch = 1,
        .pool = 1024,
        .ebn0 = 2,
        .seed = 1,
    };
    for (int key; (key = getopt_long(argc, argv, "", OPTIONS, NULL)) != -1;)
        set_option(&options, key, optarg);
    if (optind != argc - 1 || options.batch == 0 || options.pool == 0 ||
        options.pool % options.batch != 0)
        fail_usage();
    options.mode = argv[optind];
    return options;
}
