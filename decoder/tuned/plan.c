#include "decoder/tuned/plan.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void *allocate(polar_plan *plan, size_t count, size_t size)
{
    plan->memory += count * size;
    return calloc(count + 1, size); /* an empty table must not look like a failure */
}

static void mark_positions(polar_plan *plan)
{
    const polar_segment *segment = plan->segment;
    for (uint32_t i = 0; i < segment->n; i++) {
        uint32_t position = i + plan->padding;
        uint32_t word = position / POLAR_WORD_BITS;
        if (segment->role[i] != POLAR_ROLE_FROZEN)
            plan->unfrozen[word] |= polar_word_bit(position);
        else if (i + 1 < segment->n && segment->role[i + 1] != POLAR_ROLE_FROZEN)
            plan->frozen_run_end[word] |= polar_word_bit(position);
        if (segment->role[i] == POLAR_ROLE_DATA) {
            if (plan->data_bits < POLAR_MAX_FORKS)
                plan->first_data[plan->data_bits] = position;
            plan->data_bits++;
        }
    }
    while (!plan->unfrozen[plan->frozen_words])
        plan->frozen_words++;
}

static void classify_nodes(polar_plan *plan)
{
    uint8_t *kind = plan->node_kind;
    for (uint32_t word = 0; word < plan->words; word++) {
        if (plan->unfrozen[word] == 0)
            kind[plan->words + word] = POLAR_NODE_RATE_0;
        else if (plan->unfrozen[word] == UINT16_MAX)
            kind[plan->words + word] = POLAR_NODE_RATE_1;
    }
    for (size_t node = plan->words - 1; node > 0; node--)
        kind[node] = kind[2 * node] == kind[2 * node + 1] ? kind[2 * node] : POLAR_NODE_MIXED;
}

static bool survey_sent_positions(polar_plan *plan)
{
    const polar_segment *segment = plan->segment;
    bool *sent = calloc(segment->n, sizeof *sent);
    if (!sent)
        return false;
    for (uint32_t j = 0; j < segment->sent_bits; j++) {
        plan->repeats |= sent[segment->sent_position[j]];
        sent[segment->sent_position[j]] = true;
    }
    plan->sent_once = !plan->repeats && segment->sent_bits == plan->words * POLAR_WORD_BITS;
    free(sent);
    return true;
}

/* Checking the codeword itself spares failed attempts the transform back to u. */
static bool build_checks(polar_plan *plan)
{
    const polar_segment *segment = plan->segment;
    uint32_t *column = malloc(segment->n * sizeof *column);
    if (!column)
        return false;
    memcpy(column, segment->syndrome_column, segment->n * sizeof *column);
    for (uint32_t half = 1; !segment->systematic && half < segment->n; half *= 2)
        for (uint32_t i = 0; i < segment->n; i++)
            if (i & half)
                column[i] ^= column[i - half];
    for (uint32_t i = 0; i < segment->n; i++) {
        uint32_t position = i + plan->padding;
        uint16_t *checks = plan->checks + (size_t)(position / POLAR_WORD_BITS) * plan->check_stride;
        for (uint32_t bits = column[i]; bits; bits &= bits - 1)
            checks[__builtin_ctz(bits)] |= polar_word_bit(position);
    }
    free(column);
    return true;
}

/* Returns the number of runs, and stores them unless `runs` is NULL. */
static uint32_t find_payload_runs(const polar_plan *plan, polar_payload_run *runs)
{
    const polar_segment *segment = plan->segment;
    polar_payload_run run = {0};
    uint32_t count = 0;
    for (uint32_t k = 0; k < segment->payload_bits; k++) {
        uint32_t source = segment->payload_position[k] + plan->padding;
        uint32_t target = k + segment->payload_offset % 8;
        int shift = (int)(source % POLAR_WORD_BITS) - (int)(target % POLAR_WORD_BITS);
        polar_payload_run next = {
            .source_word = (uint16_t)(source / POLAR_WORD_BITS),
            .target_word = (uint16_t)(target / POLAR_WORD_BITS),
            .left_shift = (uint8_t)(shift > 0 ? shift : 0),
            .right_shift = (uint8_t)(shift < 0 ? -shift : 0),
        };
        if (!count || next.source_word != run.source_word || next.target_word != run.target_word ||
            next.left_shift != run.left_shift || next.right_shift != run.right_shift) {
            run = next;
            count++;
        }
        run.target_mask |= polar_word_bit(target);
        if (runs)
            runs[count - 1] = run;
    }
    return count;
}

/* Path metrics span 11 bits. At 24 steps per nat that is 85 nats, and rounding costs no
 * measurable FER. The mean |LLR| in nats is a fit to BPSK about 2 dB above capacity. */
static void choose_scale(polar_plan *plan)
{
    float rate = (float)plan->data_bits / (float)plan->segment->sent_bits;
    float mean_nats = 2.7F * sqrtf(rate) + 4.5F * rate * rate;
    plan->mean_level = fmaxf(24.0F * mean_nats, 16.0F);
    plan->steps_per_nat = plan->mean_level / fmaxf(mean_nats, 0.05F);
}

polar_plan *polar_plan_create(const polar_segment *segment)
{
    polar_plan *plan = calloc(1, sizeof *plan);
    if (!plan)
        return NULL;
    plan->memory = sizeof *plan;
    plan->segment = segment;
    plan->padding = segment->n < POLAR_WORD_BITS ? POLAR_WORD_BITS - segment->n : 0;
    plan->words = (segment->n + plan->padding) / POLAR_WORD_BITS;
    plan->check_stride = (segment->crc_bits + 7) / 8 * 8;
    plan->run_count = find_payload_runs(plan, NULL);
    plan->payload_words =
        (segment->payload_offset % 8 + segment->payload_bits + POLAR_WORD_BITS - 1) /
        POLAR_WORD_BITS;

    plan->unfrozen = allocate(plan, plan->words, sizeof *plan->unfrozen);
    plan->frozen_run_end = allocate(plan, plan->words, sizeof *plan->frozen_run_end);
    plan->node_kind = allocate(plan, 2 * (size_t)plan->words, sizeof *plan->node_kind);
    plan->checks = allocate(plan, (size_t)plan->words * plan->check_stride, sizeof *plan->checks);
    plan->runs = allocate(plan, plan->run_count, sizeof *plan->runs);
    if (!plan->unfrozen || !plan->frozen_run_end || !plan->node_kind || !plan->checks ||
        !plan->runs || !survey_sent_positions(plan) || (segment->crc_bits && !build_checks(plan))) {
        polar_plan_destroy(plan);
        return NULL;
    }
    mark_positions(plan);
    classify_nodes(plan);
    find_payload_runs(plan, plan->runs);
    choose_scale(plan);
    return plan;
}

void polar_plan_destroy(polar_plan *plan)
{
    if (!plan)
        return;
    free(plan->unfrozen);
    free(plan->frozen_run_end);
    free(plan->node_kind);
    free(plan->checks);
    free(plan->runs);
    free(plan);
}

size_t polar_plan_memory(const polar_plan *plan)
{
    return plan->memory;
}
