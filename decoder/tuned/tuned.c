#include "decoder/quick_math.h"
#include "decoder/tuned/tier.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

/* Keeps e^-PM above the smallest double. */
static const double MAX_NATS_PER_STEP = 700.0 / POLAR_METRIC_LEVELS;

/* All that the layout of the memory depends on. */
typedef struct job_shape {
    size_t slots, row_length, length, arranged_layers, cell_words, payload_words, list, cuts;
} job_shape;

typedef struct tuned {
    polar_engine engine;
    const polar_tier *tier;
    job_shape shape;
    polar_workspace space;
    const polar_runner *runner; /* of the latest run */

    double *likelihood; /* [POLAR_METRIC_LEVELS] e^-PM */
    double likelihood_step;
} tuned;

static void lay_out_long_list(polar_long_list *list, polar_scratch *scratch, const job_shape *shape)
{
    const size_t paths = shape->list;
    /* Padded, or a path's column would compete for one cache set. */
    list->stride = paths + POLAR_LANES;
    list->columns = polar_scratch_take(
        scratch, (POLAR_LONG_ROWS + shape->cell_words) * list->stride, sizeof(int16_t));
    list->left_origins = polar_scratch_take(scratch, (size_t)__builtin_ctzl(shape->length) * paths,
                                            sizeof(uint16_t));
    list->kept = polar_scratch_take(scratch, 2 * paths / POLAR_WORD_BITS, sizeof(uint16_t));
}

static void lay_out_flips(tuned *self, polar_scratch *scratch, size_t lanes)
{
    polar_workspace *space = &self->space;
    const size_t words = self->shape.length / POLAR_WORD_BITS;
    const size_t cuts = self->shape.cuts;
    space->checkpoints = polar_scratch_take(scratch, words, sizeof(polar_checkpoint));
    space->checkpoint_cells =
        polar_scratch_take(scratch, words * self->shape.cell_words, sizeof(polar_lanes));
    space->cuts.position = polar_scratch_take(scratch, cuts, sizeof(uint32_t));
    space->cuts.metrics = polar_scratch_take(scratch, cuts * 2 * lanes, sizeof(int16_t));
    space->cuts.offsets = polar_scratch_take(scratch, cuts, sizeof(polar_offsets));
    self->likelihood = polar_scratch_take(scratch, POLAR_METRIC_LEVELS, sizeof(double));
}

/* A vector may be loaded from the last value of the first three arrays, so others follow them. */
static void lay_out(void *owner)
{
    tuned *self = owner;
    polar_scratch *scratch = &self->engine.scratch;
    polar_workspace *space = &self->space;
    const job_shape *shape = &self->shape;
    const size_t length = shape->length;
    const size_t lanes = MAX(POLAR_LANES, shape->list);
    space->rows.length = shape->row_length;
    space->payload_stride = polar_round_up(shape->payload_words, POLAR_OCTET);
    space->rows.values = polar_scratch_take(
        scratch, polar_row_start(shape->row_length, shape->slots), sizeof(int16_t));
    space->rows.holds_note = polar_scratch_take(scratch, shape->slots, sizeof(bool));
    space->arranged = polar_scratch_take(scratch, shape->arranged_layers * length, sizeof(int16_t));
    space->tree =
        polar_scratch_take(scratch, length * MAX(2 * POLAR_LANES, lanes), sizeof(int16_t));
    space->codeword =
        polar_scratch_take(scratch, length / POLAR_WORD_BITS * lanes, sizeof(int16_t));
    space->cells = polar_scratch_take(scratch, shape->cell_words, sizeof(polar_lanes));
    space->syndrome = polar_scratch_take(scratch, lanes, sizeof(uint32_t));
    space->metric = polar_scratch_take(scratch, lanes, sizeof(float));
    space->payloads = polar_scratch_take(scratch, space->payload_stride, sizeof(polar_lanes));
    if (shape->list > POLAR_LANES)
        lay_out_long_list(&space->long_list, scratch, shape);
    if (shape->cuts)
        lay_out_flips(self, scratch, lanes);
}

static bool bind(polar_engine *engine, const polar_segment *segment, size_t slots,
                 const polar_settings *settings)
{
    tuned *self = (tuned *)engine;
    const polar_plan *plan = segment->plan;
    self->space.plan = plan;
    self->space.step = 1 / plan->mean_level;
    const job_shape shape = {
        .slots = slots,
        .row_length = polar_row_length(segment),
        .length = plan->length,
        .arranged_layers =
            (plan->sent_order != POLAR_SENT_NATURAL) * plan->layers + plan->sums_layers,
        .cell_words = plan->cell_words,
        .payload_words = plan->payload_words,
        .list = settings->list,
        .cuts = settings->flips > 0 ? plan->data_bits : 0,
    };
    if (engine->scratch.memory && !memcmp(&shape, &self->shape, sizeof shape))
        return true;
    self->shape = shape;
    self->likelihood_step = 0;
    return polar_scratch_arrange(&engine->scratch, lay_out, self);
}

static void load(polar_engine *engine, size_t first, size_t count, const polar_frame *frames,
                 polar_signal *signals)
{
    tuned *self = (tuned *)engine;
    assert(first + count <= self->shape.slots);
    self->space.arranged_slot = SIZE_MAX;
    for (size_t done = 0, end = 0; done < count; done = end) {
        while (end < count && frames[end].format == frames[done].format)
            end++;
        self->tier->load(&self->space, first + done, end - done, frames + done, signals + done);
    }
}

static void magnitudes(polar_engine *engine, size_t slot, float *out)
{
    const tuned *self = (tuned *)engine;
    const int16_t *row = self->tier->levels(&self->space, slot);
    const float step = self->space.step;
    const size_t count = self->space.plan->segment->sent_bits;
    for (size_t j = 0; j < count; j++)
        out[j] = fabsf((float)row[j]) * step;
}

static polar_paths paths_of(const tuned *self)
{
    const polar_workspace *space = &self->space;
    return (polar_paths){
        .syndrome = space->syndrome,
        .metric = space->metric,
        .rival = space->rival,
        .fits = self->runner->reads_out ? space->fits : NULL,
        .payloads = self->runner->reads_out ? (const uint8_t *)space->payloads : NULL,
        .payload_stride = space->payload_stride * sizeof *space->payloads,
    };
}

static bool run(polar_engine *engine, const polar_run *run, polar_paths *paths)
{
    tuned *self = (tuned *)engine;
    polar_workspace *space = &self->space;
    assert(run->list <= self->shape.list && run->count >= 1);
    assert(run->count <= polar_engine_width(engine, run->list));
    assert(self->shape.cuts || (!run->flips && !run->recorded));
    space->run = run;
    space->has_payloads = false;
    const float cost = run->frozen_cost * space->plan->mean_level;
    space->frozen_cost = (int16_t)(cost > 0 ? MIN(cost + 0.5F, POLAR_WORST_METRIC) : 0);

    const polar_runner *const *runner = self->tier->runners;
    while (!(*runner)->serves(run))
        runner++;
    self->runner = *runner;
    *paths = paths_of(self);
    return self->runner->run(space);
}

static bool proceed(polar_engine *engine, polar_paths *paths)
{
    tuned *self = (tuned *)engine;
    assert(self->runner->proceed);
    *paths = paths_of(self);
    return self->runner->proceed(&self->space);
}

static polar_fit fit(polar_engine *engine, unsigned lane)
{
    tuned *self = (tuned *)engine;
    return self->runner->fit(&self->space, lane);
}

static void payload(polar_engine *engine, unsigned lane, uint8_t *bytes)
{
    tuned *self = (tuned *)engine;
    memcpy(bytes, self->runner->payload(&self->space, lane),
           polar_segment_payload_bytes(self->space.plan->segment));
}

static void tabulate_likelihood(tuned *self, double nats_per_step)
{
    enum {
        STRIDE = 8 /* independent chains of products */
    };
    for (size_t level = 0; level <= STRIDE; level++)
        self->likelihood[level] = exp(-nats_per_step * (double)level);
    const double ratio = self->likelihood[STRIDE];
    for (size_t level = STRIDE + 1; level < POLAR_METRIC_LEVELS; level++)
        self->likelihood[level] = self->likelihood[level - STRIDE] * ratio;
    self->likelihood_step = nats_per_step;
}

static double log_sum(const double *likelihood, const int16_t *metrics, uint32_t count)
{
    enum {
        CHAINS = 4 /* of additions, which do not wait for each other */
    };
    likelihood -= POLAR_BEST_METRIC;
    double sum[CHAINS] = {0};
    for (uint32_t k = 0; k < count % CHAINS; k++)
        sum[0] += likelihood[metrics[k]];
    for (const int16_t *end = metrics + count / CHAINS * CHAINS; metrics < end; metrics += CHAINS)
        for (int k = 0; k < CHAINS; k++)
            sum[k] += likelihood[metrics[k]];
    return polar_log((sum[0] + sum[1]) + (sum[2] + sum[3]));
}

static size_t cuts(polar_engine *engine, unsigned attempt, double scale, polar_cut *out)
{
    tuned *self = (tuned *)engine;
    const polar_workspace *space = &self->space;
    const double nats_per_step = fmin(scale / space->plan->mean_level, MAX_NATS_PER_STEP);
    if (nats_per_step != self->likelihood_step)
        tabulate_likelihood(self, nats_per_step);

    const polar_run *run = space->run;
    assert(run->recorded && attempt < run->count);
    const size_t lanes = MAX(POLAR_LANES, run->list);
    const size_t lane = (size_t)attempt * run->list;
    const polar_flip_set *flips = run->flips ? &run->flips[attempt] : NULL;
    const uint32_t first = flips ? flips->position[flips->count - 1] + 1U : 0;
    size_t count = 0;
    for (size_t i = 0; i < space->cuts.count; i++) {
        if (space->cuts.position[i] < first)
            continue;
        const int16_t *kept = space->cuts.metrics + 2 * i * lanes + lane;
        const double offset = space->cuts.offsets[i].lane[lane] * nats_per_step;
        out[count++] = (polar_cut){
            .kept = log_sum(self->likelihood, kept, run->list) - offset,
            .dropped = log_sum(self->likelihood, kept + lanes, run->list) - offset,
            .position = space->cuts.position[i],
        };
    }
    return count;
}

polar_engine *polar_tuned_create(const polar_tier *tier)
{
    static const polar_engine_ops ops = {
        bind, load, magnitudes, run, proceed, fit, payload, cuts, .fills_lanes = true,
    };
    tuned *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->engine = (polar_engine){.ops = &ops, .size = sizeof *self};
    self->tier = tier;
    return &self->engine;
}
