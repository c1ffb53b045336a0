/* What follows from the codewords of all lanes at once: CRC and payload. */
#ifndef DECODER_TUNED_KERNEL_LANES_READOUT_H
#define DECODER_TUNED_KERNEL_LANES_READOUT_H

#include "decoder/tuned/kernel/cells.h"
#include "decoder/tuned/kernel/rows.h"

#include <endian.h>

enum {
    CHECKS_AT_ONCE = 8,
};

/* The words of a codeword lie `stride` vecs apart. */
static void lanes_syndromes(const polar_plan *plan, const vec *codeword, size_t stride,
                            uint32_t out[LANES])
{
    uint32_t syndrome[LANES] = {0};
    for (uint32_t first = 0; first < plan->check_stride; first += CHECKS_AT_ONCE) {
        vec sum[CHECKS_AT_ONCE] = {0};
        for (size_t w = 0; w < plan->words; w++) {
            const uint16_t *checks = plan->checks + w * plan->check_stride + first;
            UNROLLED
            for (int k = 0; k < CHECKS_AT_ONCE; k++)
                sum[k] = vec_xor(sum[k], vec_mask(codeword[w * stride], checks[k]));
        }
        vec failed = vec_all(0);
        UNROLLED
        for (int k = 0; k < CHECKS_AT_ONCE; k++)
            failed = vec_or(failed, vec_mask(vec_shift_right(word_parity(sum[k]), 15 - k), 1 << k));
        int16_t lanes[LANES];
        vec_store(lanes, failed);
        for (int lane = 0; lane < LANES; lane++)
            syndrome[lane] |= (uint32_t)lanes[lane] << first;
    }
    const uint32_t base = plan->segment->syndrome_base;
    for (int lane = 0; lane < LANES; lane++)
        out[lane] = syndrome[lane] ^ base;
}

/* u = x F^(x)n, four words at a time. Whenever those complete a larger block, its upper half is
 * added to its lower while both are in the cache. */
INLINE void transform_words(const vec *x, vec *u, size_t words)
{
    if (words < 4) {
        u[words - 1] = word_transform(x[words - 1]);
        if (words == 2)
            u[0] = vec_xor(word_transform(x[0]), u[1]);
        return;
    }
    for (size_t w = 0; w < words; w += 4) {
        const vec b = vec_xor(x[w + 1], x[w + 3]);
        u[w] = word_transform(vec_xor(vec_xor(x[w], x[w + 2]), b));
        u[w + 1] = word_transform(b);
        u[w + 2] = word_transform(vec_xor(x[w + 2], x[w + 3]));
        u[w + 3] = word_transform(x[w + 3]);
        for (size_t half = 4; w & half; half *= 2) {
            vec *lower = u + w + 4 - 2 * half;
            for (vec *end = lower + half; lower < end; lower += 4) {
                UNROLLED
                for (int i = 0; i < 4; i++)
                    lower[i] = vec_xor(lower[i], lower[half + i]);
            }
        }
    }
}

/* The message word: x, or else u = x F^(x)n with the precoder undone. */
INLINE void lanes_messages(const polar_workspace *space, vec *message)
{
    const vec *codeword = vec_array(space->codeword);
    const polar_plan *plan = space->plan;
    const size_t words = plan->words;
    const bool systematic = plan->segment->systematic;
    if (systematic)
        memcpy(message, codeword, words * sizeof *message);
    else
        transform_words(codeword, message, words);
    if (plan->scrambles_data) {
        const cell_register cells = cells_begin(space);
        for (size_t w = 0; w < words; w++)
            message[w] = cells_pass_word(cells, w, message[w]);
    }
}

/* Fills a row of `payloads` for each lane. It works in the first `length` vecs of the tree. */
INLINE void lanes_payloads(const polar_workspace *space, int16_t *payloads)
{
    const polar_plan *plan = space->plan;
    vec *message = vec_array(space->tree);
    vec *payload = message + plan->words;
    lanes_messages(space, message);

    vec word = vec_all(0);
    const polar_payload_piece *end = plan->pieces + plan->piece_count;
    for (const polar_payload_piece *piece = plan->pieces; piece < end; piece++) {
        const vec bits = message[piece->source_word];
        const vec rotated = vec_or(vec_shift_left(bits, piece->rotation),
                                   vec_shift_right(bits, -piece->rotation & 15));
        word = vec_or(word, vec_mask(rotated, piece->target_mask));
        if (!piece->ends_word)
            continue;
        if (BYTE_ORDER == LITTLE_ENDIAN)
            word = vec_or(vec_shift_left(word, 8), vec_shift_right(word, 8));
        payload[piece->target_word] = word;
        word = vec_all(0);
    }
    for (size_t w = 0; w < plan->payload_words; w += ROW_BLOCK)
        lanes_to_rows(payload + w, payloads + w, space->payload_stride);
}

#endif
