#include "client/polarctl/backend/daemon.h"
#include "client/polarctl/cli/clock.h"
#include "client/polarctl/cli/command.h"
#include "client/polarctl/cli/json.h"
#include "client/polarctl/cli/report.h"
#include "client/polarctl/cli/text.h"

static void put_limits(json_t *object, const polard_limits *limits)
{
    put_count(object, "max_message_size", limits->max_message_size);
    put_count(object, "max_frames", limits->max_frames);
    put_count(object, "max_n", limits->max_n);
    put_count(object, "max_list", limits->max_list);
    put_count(object, "max_flips", limits->max_flips);
    put_count(object, "max_cs", limits->max_cs);
    put_count(object, "max_rntis", limits->max_rntis);
    put_count(object, "max_codes", limits->max_codes);
    put_count(object, "max_code_memory", limits->max_code_memory);
    put_count(object, "max_in_flight", limits->max_in_flight);
}

static void print_as_json(const polard_server_info *server, double seconds)
{
    json_t *object = json_object();
    put_text(object, "address", server->address);
    put_text(object, "server", server->server);
    put_count(object, "version", server->version);
    put_text(object, "kernel", server->kernel);
    put_count(object, "workers", server->workers);
    put_text(object, "tls", server->tls);
    put_count(object, "round_trip_ns", (uint64_t)(seconds * 1e9));
    put_limits(put_object(object, "limits"), server->limits);
    print_json(object);
}

static bool ping_once(polard_client *client, const options *given)
{
    polard_error error;
    double start = now_seconds();
    if (!polard_ping(client, &error))
        return fail_with_daemon(&error);
    double seconds = now_seconds() - start;
    if (output_is(given, "json")) {
        print_as_json(polard_client_server(client), seconds);
    } else {
        print_daemon(stdout, polard_client_server(client));
        printf("; round trip %s\n", duration_phrase(seconds).text);
    }
    return flush_output();
}

static bool ping(const options *given)
{
    polard_client *client = daemon_connect(given);
    bool succeeded = client && ping_once(client, given);
    for (uint64_t sent = 1; succeeded && sent < given->count; sent++) {
        daemon_idle_until(client, now_seconds() + given->interval_s);
        succeeded = ping_once(client, given);
    }
    polard_client_destroy(client);
    return succeeded;
}

const command ping_command = {
    .name = "ping",
    .id = PING,
    .run = ping,
    .summary = "Check that a daemon answers",
    .usage = "[OPTION...]",
    .description = "Prints a daemon's version, kernel and workers, and the round-trip time. The\n"
                   "JSON form adds its limits. The exit status is 0 only if it answered.\n",
    .examples = "  polarctl ping --count 5\n"
                "  polarctl ping --timeout 10        # wait for a daemon that is starting\n"
                "  polarctl ping --server decoder.example:7654 --tls-ca ca.pem\n",
};
