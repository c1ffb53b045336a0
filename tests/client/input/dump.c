/* input_dump FORMAT|auto|payload LENGTH FILE: writes what the reader delivers, after a line that
 * names its NumPy type. polarctl shows only the decoded payloads, which would hide small faults. */
#include "client/polarctl/input/reader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static input_status dump(input_reader *reader, input_error *error)
{
    static const char *const types[] = {
        [POLAR_FORMAT_F32] = "f4", [POLAR_FORMAT_I16] = "i2", [POLAR_FORMAT_I8] = "i1"};
    static float frame[POLAR_MAX_N];
    puts(types[input_llr_format(reader)]);
    input_status status;
    while ((status = input_read(reader, frame, error)) == INPUT_FRAME)
        fwrite(frame, input_frame_size(reader), 1, stdout);
    return status;
}

int main(int argc, char **argv)
{
    if (argc != 4)
        return 2;
    input_format format;
    if (!input_format_parse(argv[1], &format))
        format = INPUT_FORMAT_AUTO;
    uint32_t length = (uint32_t)strtoul(argv[2], NULL, 10);
    input_error error;
    input_reader *reader = strcmp(argv[1], "payload") == 0
                               ? input_open_payloads(argv[3], length, &error)
                               : input_open_llrs(argv[3], format, length, &error);
    bool failed = !reader || dump(reader, &error) == INPUT_FAILED;
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    input_close(reader);
    return failed;
}
