/* The encoder's steps, on words of one byte per bit. */
#ifndef DECODER_CODE_ENCODER_H
#define DECODER_CODE_ENCODER_H

#include "decoder/code/code.h"

/* Multiplies by F^(x)n in place, which is its own inverse. `n` is at least 8. */
void polar_encoder_transform(uint8_t *word /* [n] */, uint32_t n);

/* Keeps the bits at data positions and sets the others so that the word is a codeword. */
void polar_encoder_complete(uint8_t *word /* [n] */, const uint8_t *role /* [n] */, uint32_t n);

/* The mother codeword of one segment, before sent_position and sent_inverted apply. */
void polar_encoder_segment(const polar_code *code, const polar_segment *segment,
                           const uint8_t *payload /* [payload_bytes] */, uint8_t *word /* [n] */);

static inline uint8_t polar_encoder_sent_bit(const polar_segment *segment, const uint8_t *word,
                                             uint32_t j)
{
    uint8_t bit = word[segment->sent_position[j]];
    return segment->sent_inverted ? bit ^ segment->sent_inverted[j] : bit;
}

#endif
