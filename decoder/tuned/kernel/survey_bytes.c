/* Surveys frames of int8 as they are, and makes their levels when asked: see bytes.h. */
#define LANES 16 /* so that a block of bytes fills whole parts */
#include "decoder/tuned/kernel/bytes.h"
#include "decoder/tuned/kernel/source.h"
#include "decoder/tuned/kernel/survey.h"

/* Long frames that follow each other in memory compete for the same cache sets. They are copied to
 * the second halves of their rows, which do not. */
enum {
    LONG_FRAME = 2048,
};

enum {
    BYTES_PER_ROUND = PARTS_PER_ROUND * sizeof(part),
};

/* The gains that make a whole multiplier of 16 bits. */
static const float LEAST_GAIN = (1 << (GAIN_DIGITS - 1)) / 256.0F;
static const float MOST_GAIN = INT16_MAX / 256.0F;

/* With a knee, the squares of the shortfalls from it. Without, the magnitudes. */
INLINE void add_block(ints *sum, const void *block, const int8_t *knee)
{
    EACH_PART(k) {
        const part bytes = vec_load(block).p[k];
        *sum += knee ? bytes_square_shortfalls(bytes, *knee) : bytes_sum_magnitudes(bytes);
    }
}

INLINE int32_t sum_over(source from, const int8_t *knee)
{
    ints sum = {0};
    if (from.whole < from.count) {
        source_rest rest;
        source_read_rest(from, &rest);
        add_block(&sum, rest.llrs, knee);
    }
    size_t j = 0;
    for (; j + BYTES_PER_ROUND <= from.whole; j += BYTES_PER_ROUND) {
        UNROLLED
        for (size_t i = 0; i < BYTES_PER_ROUND; i += BLOCK)
            add_block(&sum, source_at(from, j + i), knee);
    }
    for (; j < from.whole; j += BLOCK)
        add_block(&sum, source_at(from, j), knee);
    return ints_sum(sum);
}

void TIERED(survey_bytes)(const polar_loading *job)
{
    /* Copies, which the compiler knows that no store changes. */
    const polar_segment segment = *job->plan->segment;
    const polar_rows rows = job->rows;
    const float wanted_sum = job->plan->mean_level * (float)segment.sent_bits;
    const float knee_per_sum = (float)job->plan->bound.knee / wanted_sum;
    const polar_frame *frames = job->frames;
    const size_t first = job->first;
    const size_t count = job->count;
    polar_surveys *seen = job->seen;

    for (size_t k = 0; k < count; k++)
        seen->sum[k] = (float)sum_over(source_of(&segment, &frames[k], POLAR_FORMAT_I8), NULL);
    for (size_t k = 0; k < count; k++) {
        const int32_t knee = (int32_t)(seen->sum[k] * knee_per_sum) + 1;
        seen->knee[k] = knee < INT8_MAX ? knee : INT8_MAX; /* any knee gives a bound */
        seen->unit[k] = gain_of(seen->sum[k], wanted_sum);
    }
    for (size_t k = 0; k < count; k++) {
        source from = source_of(&segment, &frames[k], POLAR_FORMAT_I8);
        const float gain = seen->unit[k];
        if (gain < LEAST_GAIN || gain > MOST_GAIN || !from.whole) {
            TIERED(quantize)(job, k, k + 1);
            continue;
        }
        rows.holds_note[first + k] = true;
        bytes_note *note = note_of(&rows, first + k);
        if (from.count >= LONG_FRAME && from.whole == from.count)
            from.llrs = memcpy((int8_t *)note + from.count, from.llrs, from.count);
        *note = (bytes_note){from.llrs, (int16_t)(256 * gain * polar_llr_sign(&frames[k]))};
        seen->squares[k] = sum_over(from, &(int8_t){(int8_t)seen->knee[k]});
    }
}

int16_t *TIERED(levels)(const polar_workspace *space, size_t slot)
{
    const polar_rows *rows = &space->rows;
    int16_t *row = polar_row(rows, slot);
    if (!rows->holds_note[slot])
        return row;
    rows->holds_note[slot] = false;
    const int8_t *bytes = note_of(rows, slot)->bytes;
    const byte_scale by = byte_scale_of(part_all(note_of(rows, slot)->multiplier));
    const size_t last = space->plan->segment->sent_bits - PART_LANES;
    if (last + PART_LANES < rows->length)
        memset(row + rows->length - BLOCK, 0, BLOCK * sizeof *row);
    for (size_t j = 0; j < last + PART_LANES; j += PART_LANES) {
        const size_t at = j < last ? j : last; /* the last part may overlap the one before */
        const part levels = bytes_to_levels(part_load_high_bytes(bytes + at), by);
        memcpy(row + at, &levels, sizeof levels);
    }
    return row;
}
