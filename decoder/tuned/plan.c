#include "decoder/tuned/plan.h"

#include "decoder/code/precoder.h"
#include "decoder/code/waterfall.h"
#include "decoder/tuned/sc_steps.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void *allocate(polar_plan *plan, size_t count, size_t size)
{
    plan->memory += count * size;
    return calloc(count + 1, size); /* an empty table must not look like a failure */
}

static bool has_cell(const polar_segment *segment, uint32_t i)
{
    return segment->precoder && segment->precoder->cell[i] != POLAR_NO_CELL;
}

static bool feeds_a_cell(const polar_plan *plan, uint32_t i)
{
    for (uint32_t w = 0; w < plan->cell_words; w++)
        if (plan->segment->precoder->feed[(size_t)i * plan->cell_words + w])
            return true;
    return false;
}

static void mark_positions(polar_plan *plan)
{
    const polar_segment *segment = plan->segment;
    for (uint32_t i = 0; i < segment->n; i++) {
        const uint32_t position = i + plan->padding;
        const uint16_t bit = polar_word_bit(position);
        polar_word_roles *roles = &plan->roles[position / POLAR_WORD_BITS];
        if (has_cell(segment, i) || feeds_a_cell(plan, i))
            roles->precoded |= bit;
        if (segment->role[i] == POLAR_ROLE_DATA) {
            roles->data |= bit;
            plan->scrambles_data |= has_cell(segment, i);
            if (plan->data_bits < POLAR_LANE_BITS)
                plan->first_data[plan->data_bits] = position;
            plan->data_bits++;
            continue;
        }
        if (!segment->shortened || !segment->shortened[i])
            roles->tests |= bit;
        if (has_cell(segment, i))
            roles->parity |= bit;
        if (i + 1 < segment->n && segment->role[i + 1] == POLAR_ROLE_DATA)
            roles->before_data |= bit;
    }
    plan->frozen_words = plan->first_data[0] / POLAR_WORD_BITS;
}

static void classify_nodes(polar_plan *plan)
{
    uint8_t *kind = plan->node_kind;
    for (uint32_t word = 0; word < plan->words; word++) {
        const polar_word_roles roles = plan->roles[word];
        if (!roles.data && !roles.parity)
            kind[plan->words + word] = POLAR_NODE_RATE_0;
        else if (roles.data == UINT16_MAX && !roles.precoded)
            kind[plan->words + word] = POLAR_NODE_RATE_1;
    }
    for (size_t node = plan->words - 1; node > 0; node--)
        kind[node] = kind[2 * node] == kind[2 * node + 1] ? kind[2 * node] : POLAR_NODE_MIXED;
}

static polar_sent_order find_sent_order(const polar_plan *plan)
{
    const uint32_t *position = plan->segment->sent_position;
    bool natural = plan->segment->sent_bits == plan->length && !plan->padding;
    bool reversed = natural && plan->length >= POLAR_OCTET * POLAR_WORD_BITS;
    for (uint32_t j = 0; j < plan->segment->sent_bits && (natural || reversed); j++) {
        natural &= position[j] == j;
        reversed &= position[j] == position[j / 2] / 2 + j % 2 * plan->length / 2;
    }
    return natural ? POLAR_SENT_NATURAL : reversed ? POLAR_SENT_REVERSED : POLAR_SENT_OTHERWISE;
}

/* The padding counts as punctured. */
static bool list_unsent(polar_plan *plan, const uint32_t *times_sent)
{
    const polar_segment *segment = plan->segment;
    size_t count = plan->padding;
    for (uint32_t i = 0; i < segment->n; i++)
        count += !times_sent[i];
    plan->unsent = allocate(plan, count, sizeof *plan->unsent);
    for (uint32_t position = 0; plan->unsent && position < plan->length; position++) {
        const bool real = position >= plan->padding;
        const uint32_t i = position - plan->padding;
        const bool shortened = real && segment->shortened && segment->shortened[i];
        if (!real || !times_sent[i])
            plan->unsent[plan->unsent_count++] =
                (polar_unsent){(uint16_t)position, shortened ? INT16_MAX : 0};
    }
    return plan->unsent;
}

static bool place_sent_bits(polar_plan *plan)
{
    const polar_segment *segment = plan->segment;
    plan->sent_order = find_sent_order(plan);
    plan->layers = 1;
    if (plan->sent_order != POLAR_SENT_OTHERWISE)
        return true;
    plan->place = allocate(plan, segment->sent_bits, sizeof *plan->place);
    plan->in_sequence = allocate(plan, segment->sent_bits / POLAR_OCTET + 1, sizeof(bool));
    uint32_t *times_sent = calloc(plan->length + 1, sizeof *times_sent);
    const bool allocated = plan->place && plan->in_sequence && times_sent;
    for (uint32_t j = 0, sequence = 0; allocated && j < segment->sent_bits; j++) {
        const uint32_t layer = times_sent[segment->sent_position[j]]++;
        plan->layers += layer == plan->layers;
        plan->place[j] = layer * plan->length + plan->padding + segment->sent_position[j];
        sequence = j && plan->place[j] == plan->place[j - 1] + 1 ? sequence + 1 : 1;
        if (j % POLAR_OCTET == POLAR_OCTET - 1)
            plan->in_sequence[j / POLAR_OCTET] = sequence >= POLAR_OCTET;
    }
    plan->sums_layers = plan->layers > 1 || segment->shortened;
    const bool listed = allocated && list_unsent(plan, times_sent);
    free(times_sent);
    return listed;
}

/* From the columns of v to those of u: v[i] is u[i] plus its taps, which are earlier bits of v. */
static void columns_through_precoder(const polar_segment *segment, uint32_t *column)
{
    const polar_precoder *precoder = segment->precoder;
    for (uint32_t i = segment->n; i-- > 0;)
        for (uint32_t k = precoder->first_tap[i]; k < precoder->first_tap[i + 1]; k++)
            column[precoder->taps[k]] ^= column[i];
}

/* Checking the codeword itself spares failed attempts the transform back to u. */
static bool build_checks(polar_plan *plan)
{
    const polar_segment *segment = plan->segment;
    uint32_t *column = malloc(segment->n * sizeof *column);
    if (!column)
        return false;
    memcpy(column, segment->syndrome_column, segment->n * sizeof *column);
    if (segment->precoder)
        columns_through_precoder(segment, column);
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

/* Returns the number of pieces, and stores them unless `pieces` is NULL. */
static uint32_t find_payload_pieces(const polar_plan *plan, polar_payload_piece *pieces)
{
    const polar_segment *segment = plan->segment;
    polar_payload_piece piece = {0};
    uint32_t count = 0;
    for (uint32_t k = 0; k < segment->payload_bits; k++) {
        uint32_t source = segment->payload_position[k] + plan->padding;
        uint32_t target = k + segment->payload_offset % 8;
        polar_payload_piece next = {
            .source_word = (uint16_t)(source / POLAR_WORD_BITS),
            .target_word = (uint16_t)(target / POLAR_WORD_BITS),
            .rotation = (uint8_t)((source - target) % POLAR_WORD_BITS),
        };
        if (!count || next.source_word != piece.source_word ||
            next.target_word != piece.target_word || next.rotation != piece.rotation) {
            piece = next;
            count++;
        }
        piece.ends_word = (target + 1) % POLAR_WORD_BITS == 0 || k + 1 == segment->payload_bits;
        piece.target_mask |= polar_word_bit(target);
        if (pieces)
            pieces[count - 1] = piece;
    }
    return count;
}

/* Path metrics span 11 bits. At 24 steps per nat that is 85 nats, and rounding costs no
 * measurable FER. */
static void choose_scale(polar_plan *plan)
{
    const float mean_nats = polar_waterfall_nats(plan->segment);
    plan->mean_level = fmaxf(24.0F * mean_nats, 16.0F);

    /* The bound is tightest where the knee lies a little above most LLRs. */
    const float knee_nats = mean_nats < 1.2F ? 2 : mean_nats < 2 ? 2.5F : 3.5F;
    const float bend = mean_nats < 1.2F ? 0.7213F : mean_nats < 2 ? 0.844F : 0.948F;
    const size_t length = polar_row_length(plan->segment);
    const float knee = fminf(knee_nats * plan->mean_level / fmaxf(mean_nats, 0.05F), INT8_MAX);
    plan->bound =
        (polar_quick_bound){(int8_t)knee, bend, bend * (float)length, knee_nats * plan->mean_level};

    plan->faint_level = (int16_t)(plan->mean_level / 8 + 1);
    plan->many_faint = (uint32_t)length - plan->segment->sent_bits * 2 / 3;
}

polar_plan *polar_plan_create(const polar_segment *segment)
{
    polar_plan *plan = calloc(1, sizeof *plan);
    if (!plan)
        return NULL;
    plan->memory = sizeof *plan;
    plan->segment = segment;
    plan->padding = segment->n < POLAR_WORD_BITS ? POLAR_WORD_BITS - segment->n : 0;
    plan->length = segment->n + plan->padding;
    plan->words = plan->length / POLAR_WORD_BITS;
    plan->cell_words = segment->precoder ? segment->precoder->words : 0;
    plan->check_stride = (segment->crc_bits + 7) / 8 * 8;
    plan->piece_count = find_payload_pieces(plan, NULL);
    plan->payload_words =
        (segment->payload_offset % 8 + segment->payload_bits + POLAR_WORD_BITS - 1) /
        POLAR_WORD_BITS;

    plan->roles = allocate(plan, plan->words, sizeof *plan->roles);
    plan->node_kind = allocate(plan, 2 * (size_t)plan->words, sizeof *plan->node_kind);
    /* A whole word of checks is read, even where the last word has only half as many. */
    plan->checks = allocate(plan, (size_t)plan->words * plan->check_stride + POLAR_OCTET,
                            sizeof *plan->checks);
    plan->pieces = allocate(plan, plan->piece_count, sizeof *plan->pieces);
    if (!plan->roles || !plan->node_kind || !plan->checks || !plan->pieces ||
        !place_sent_bits(plan) || (segment->crc_bits && !build_checks(plan))) {
        polar_plan_destroy(plan);
        return NULL;
    }
    mark_positions(plan);
    classify_nodes(plan);
    find_payload_pieces(plan, plan->pieces);
    choose_scale(plan);
    plan->sc_step_count = polar_sc_steps(plan, NULL);
    plan->sc_steps = allocate(plan, plan->sc_step_count, sizeof *plan->sc_steps);
    if (!plan->sc_steps) {
        polar_plan_destroy(plan);
        return NULL;
    }
    polar_sc_steps(plan, plan->sc_steps);
    return plan;
}

void polar_plan_destroy(polar_plan *plan)
{
    if (!plan)
        return;
    free(plan->roles);
    free(plan->place);
    free(plan->in_sequence);
    free(plan->unsent);
    free(plan->node_kind);
    free(plan->sc_steps);
    free(plan->checks);
    free(plan->pieces);
    free(plan);
}

size_t polar_plan_memory(const polar_plan *plan)
{
    return plan->memory;
}
