#include "client/polarctl/backend/chosen_code.h"
#include "client/polarctl/cli/command.h"
#include "client/polarctl/cli/report.h"
#include "client/polarctl/input/reader.h"

#include <stdlib.h>

static void print_bits(const uint8_t *bits, size_t count)
{
    for (size_t index = 0; index < count; index++)
        putchar_unlocked('0' + (bits[index / 8] >> (7 - index % 8) & 1));
    putchar_unlocked('\n');
}

/* Whoever reads our output gets all of it before we wait for more input. */
static input_status next_payload(input_reader *reader, uint8_t *payload, input_error *error)
{
    input_status status = input_try_read(reader, payload, error);
    if (status != INPUT_PENDING)
        return status;
    fflush(stdout);
    return input_read(reader, payload, error);
}

static bool encode_file(const chosen_code *code, const char *path)
{
    input_error error;
    input_reader *reader = input_open_payloads(path, code->info->payload_bits, &error);
    if (!reader)
        return fail("%s", error.message);
    uint8_t *payload = allocate(code->info->payload_bytes, 1);
    uint8_t *codeword = allocate((code->info->frame_length + 7) / 8, 1);
    input_status status;
    while ((status = next_payload(reader, payload, &error)) == INPUT_FRAME && !ferror(stdout)) {
        polar_encode(code->code, payload, codeword);
        print_bits(codeword, code->info->frame_length);
    }
    free(codeword);
    free(payload);
    input_close(reader);
    return flush_output() && (status == INPUT_END || fail("%s", error.message));
}

static bool encode(const options *given)
{
    chosen_code code;
    bool succeeded = chosen_code_load(&code, given) && encode_file(&code, given->file);
    chosen_code_free(&code);
    return succeeded;
}

const command encode_command = {
    .name = "encode",
    .id = ENCODE,
    .run = encode,
    .summary = "Turn payloads into codewords",
    .usage = "[OPTION...] FILE|-",
    .description = "Reads one line of 0 and 1 per payload, without its CRC, and prints one line\n"
                   "per codeword, in the order in which the bits are sent. It needs a daemon only\n"
                   "to look up a code that the daemon's configuration names.\n",
    .examples = "  echo 1101 | polarctl encode --code n=8,payload=4,crc=none -\n"
                "  polarctl encode --code nr-dci,payload=39,e=432,rnti=0x4601 payloads.txt\n",
};
