#include "decoder/code/segment.h"

#include "decoder/tuned/plan.h"

#include <stdlib.h>

bool polar_segment_allocate(polar_segment *segment, uint32_t n, uint32_t sent_bits,
                            uint32_t payload_bits)
{
    segment->n = n;
    segment->sent_bits = sent_bits;
    segment->payload_bits = payload_bits;
    segment->role = calloc(n, sizeof *segment->role);
    segment->sent_position = calloc(sent_bits, sizeof *segment->sent_position);
    segment->payload_position = calloc(payload_bits, sizeof *segment->payload_position);
    return segment->role && segment->sent_position && segment->payload_position;
}

void polar_segment_release(polar_segment *segment)
{
    if (segment->plan)
        polar_plan_destroy(segment->plan);
    free(segment->role);
    free(segment->parity_feed);
    free(segment->sent_position);
    free(segment->sent_inverted);
    free(segment->shortened);
    free(segment->payload_position);
    free(segment->syndrome_column);
}

size_t polar_segment_memory(const polar_segment *segment)
{
    size_t per_position = 1 + (segment->parity_feed != NULL) + (segment->shortened != NULL) +
                          (segment->syndrome_column ? sizeof(uint32_t) : 0);
    size_t per_sent_bit = sizeof(uint32_t) + (segment->sent_inverted != NULL);
    return segment->n * per_position + segment->sent_bits * per_sent_bit +
           segment->payload_bits * sizeof(uint32_t) + polar_plan_memory(segment->plan);
}

void polar_segment_data_positions(const polar_segment *segment, uint32_t *position)
{
    for (uint32_t i = 0; i < segment->n; i++) {
        if (segment->role[i] == POLAR_ROLE_DATA)
            *position++ = i;
    }
}
