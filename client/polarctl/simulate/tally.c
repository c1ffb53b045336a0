#include "client/polarctl/simulate/tally.h"

#include <math.h>
#include <string.h>

#define Z_95 1.959963984540054

outcome judge_frame(const polar_result *result, const uint8_t *decoded, const uint8_t *sent,
                    size_t payload_bytes)
{
    bool accepted = result->status == POLAR_STATUS_OK || result->status == POLAR_STATUS_UNCHECKED;
    outcome frame = {
        .cs = result->cs,
        .status = (uint8_t)result->status,
        .budget_hit = result->budget_hit,
    };
    if (sent && memcmp(decoded, sent, payload_bytes) != 0)
        for (size_t index = 0; index < payload_bytes; index++)
            frame.bit_errors += (uint32_t)__builtin_popcount(decoded[index] ^ sent[index]);
    frame.error = sent ? !accepted || frame.bit_errors > 0 : accepted;
    return frame;
}

void tally_add(tally *sum, const outcome *frame)
{
    sum->frames++;
    sum->errors += frame->error;
    sum->undetected += frame->error && frame->status == POLAR_STATUS_OK;
    sum->budget_hit += frame->budget_hit;
    if (frame->status < STATUS_LIMIT)
        sum->by_status[frame->status]++;
    sum->bit_errors += frame->bit_errors;
    sum->bit_error_squares += (double)frame->bit_errors * frame->bit_errors;
    sum->cs_sum += frame->cs;
    sum->cs_squares += (double)frame->cs * frame->cs;
    if (frame->cs > sum->cs_max)
        sum->cs_max = frame->cs;
}

/* Wilson's score interval, which stays sound with few events or none. */
static estimate proportion(double rate, double trials)
{
    double spread = Z_95 * Z_95 / trials;
    double centre = (rate + spread / 2) / (1 + spread);
    double half = sqrt(spread * (rate * (1 - rate) + spread / 4)) / (1 + spread);
    return (estimate){rate, rate > 0 ? centre - half : 0, rate < 1 ? centre + half : 1};
}

static double variance_of_mean(double sum, double squares, double count)
{
    return count > 1 ? fmax(0, squares - sum * sum / count) / (count - 1) / count : 0;
}

estimate tally_fer(const tally *sum)
{
    return proportion((double)sum->errors / (double)sum->frames, (double)sum->frames);
}

/* Bit errors come in bursts, so bits are no independent trials. The variance between frames says
 * how many trials they are worth; without one, a frame counts as a single trial. */
estimate tally_ber(const tally *sum, uint32_t payload_bits)
{
    double frames = (double)sum->frames, bits = payload_bits;
    double rate = (double)sum->bit_errors / (frames * bits);
    double variance =
        variance_of_mean((double)sum->bit_errors, sum->bit_error_squares, frames) / (bits * bits);
    return proportion(rate, variance > 0 ? rate * (1 - rate) / variance : frames);
}

estimate tally_cs_mean(const tally *sum)
{
    double frames = (double)sum->frames, mean = (double)sum->cs_sum / frames;
    double half = Z_95 * sqrt(variance_of_mean((double)sum->cs_sum, sum->cs_squares, frames));
    return (estimate){mean, fmax(mean - half, fmin(mean, 1)), mean + half};
}
