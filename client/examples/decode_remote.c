/* Sends pc512 frames of f32 LLRs from standard input to polard, and prints the payloads.
 *
 *     cc decode_remote.c $(pkg-config --cflags --libs polard-client) -o decode_remote
 *     ./decode_remote [HOST:PORT...] < frames.f32
 */
#include <polard/client.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    BATCH = 256,
    FRAME_LENGTH = 512, /* of pc512; polard_code_describe() has these for any code */
    PAYLOAD_BYTES = 32,
};

static bool decode_input(polard_code *code, polard_error *error)
{
    static float llrs[BATCH][FRAME_LENGTH];
    static uint8_t payloads[BATCH * PAYLOAD_BYTES];
    static polar_result results[BATCH];

    polard_request request = {.llrs = llrs, .format = POLAR_FORMAT_F32};
    while ((request.frames = fread(llrs, sizeof llrs[0], BATCH, stdin)) > 0) {
        if (!polard_decode(code, &request, payloads, results, error))
            return false;
        for (size_t i = 0; i < request.frames; i++) {
            printf("%s ", polard_status_name(results[i].status));
            for (size_t byte = 0; byte < PAYLOAD_BYTES; byte++)
                printf("%02x", payloads[i * PAYLOAD_BYTES + byte]);
            printf("\n");
        }
    }
    return true;
}

int main(int argc, char **argv)
{
    polard_options options = polard_options_default();
    options.servers = (const char *const *)argv + 1;
    options.server_count = (size_t)argc - 1;

    polard_error error;
    polard_client *client = polard_client_create(&options, &error);
    polard_code *code = client ? polard_code_open(client, "pc512", NULL, 0, NULL, &error) : NULL;
    bool done = code && decode_input(code, &error);
    if (!done)
        fprintf(stderr, "%s\n", error.message);
    polard_client_destroy(client);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
