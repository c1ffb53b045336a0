/* Decodes noisy frames in this process, with libpolar alone.
 *
 *     cc decode_local.c $(pkg-config --cflags --libs polar) -o decode_local
 */
#include <polar/channel.h>
#include <polar/decoder.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FRAMES = 8,
    FRAME_LENGTH = 512, /* of pc512; polar_code_get_info() has these for any code */
    PAYLOAD_BYTES = 32,
};

int main(void)
{
    static float llrs[FRAMES][FRAME_LENGTH];
    uint8_t sent[FRAMES][PAYLOAD_BYTES];
    uint8_t decoded[FRAMES][PAYLOAD_BYTES];
    polar_frame frames[FRAMES];
    polar_result results[FRAMES];
    polar_error error;

    polar_code *code = polar_code_create("pc512", NULL, 0, &error);
    polar_decoder *decoder = code ? polar_decoder_create(NULL, &error) : NULL;
    bool done = decoder != NULL;

    /* A receiver would supply the LLRs. These come from a simulated channel at 2.5 dB. */
    for (int i = 0; done && i < FRAMES; i++) {
        polar_channel_frame(code, polar_channel_sigma(code, 2.5), 1, i, sent[i], llrs[i]);
        frames[i] = (polar_frame){.llrs = llrs[i], .payload = decoded[i]};
    }
    done = done && polar_decode(decoder, code, NULL, frames, FRAMES, results, &error);

    for (int i = 0; done && i < FRAMES; i++) {
        printf("frame %d: %s, %u bits corrected, payload %s\n", i,
               polar_status_name(results[i].status), results[i].corrected,
               memcmp(sent[i], decoded[i], PAYLOAD_BYTES) == 0 ? "as sent" : "wrong");
    }
    if (!done)
        fprintf(stderr, "%s\n", error.message);
    polar_decoder_destroy(decoder);
    polar_code_destroy(code);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
