#include "decoder/reference/reference.h"

#include "decoder/code/encoder.h"
#include "decoder/code/precoder.h"
#include "decoder/llr.h"
#include "decoder/reference/scl.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Stands for infinity, in typical magnitudes: sums with it keep their small terms, and are never
 * NaN. */
static const double CERTAIN = 1e7;

typedef struct reference {
    polar_engine engine;
    polar_scl scl;
    size_t slots;
    size_t longest_list;
    bool flips;
    double *received; /* [slots][sent_bits] positive for 0, and with the inversions undone */
    double *typical;  /* [slots] */
    double *cut_metrics;
    uint8_t *message; /* [n] */

    size_t slot;        /* of the latest run */
    uint32_t *syndrome; /* [longest_list] */
    float *metric;      /* [longest_list] */
    float rival;
} reference;

static void lay_out(void *owner)
{
    reference *self = owner;
    polar_scratch *scratch = &self->engine.scratch;
    const size_t n = self->scl.segment->n;
    const size_t list = self->longest_list;
    const size_t cuts = self->flips ? n : 0;
    self->received =
        polar_scratch_take(scratch, self->slots * self->scl.segment->sent_bits, sizeof(double));
    self->typical = polar_scratch_take(scratch, self->slots, sizeof(double));
    self->message = polar_scratch_take(scratch, n, 1);
    self->syndrome = polar_scratch_take(scratch, list, sizeof(uint32_t));
    self->metric = polar_scratch_take(scratch, list, sizeof(float));
    self->cut_metrics = polar_scratch_take(scratch, cuts * 2 * list, sizeof(double));
    self->scl.cut_positions = polar_scratch_take(scratch, cuts, sizeof(uint32_t));
    polar_scl_lay_out(&self->scl, scratch, list);
}

static bool bind(polar_engine *engine, const polar_segment *segment, size_t slots,
                 const polar_settings *settings)
{
    reference *self = (reference *)engine;
    self->scl.segment = segment;
    self->slots = slots;
    self->longest_list = settings->list;
    self->flips = settings->flips > 0;
    return polar_scratch_arrange(&engine->scratch, lay_out, self);
}

static double *received(const reference *self, size_t slot)
{
    return self->received + slot * self->scl.segment->sent_bits;
}

static void load_one(reference *self, size_t slot, const polar_frame *frame, polar_signal *signal)
{
    const polar_segment *segment = self->scl.segment;
    *signal = polar_llr_survey(frame, segment);
    self->typical[slot] = signal->typical ? signal->typical : 1;
    const double limit = CERTAIN * self->typical[slot];
    for (uint32_t j = 0; j < segment->sent_bits; j++) {
        double llr = polar_llr_at(frame->llrs, frame->format, segment->sent_offset + j);
        if (isnan(llr))
            llr = 0;
        if (fabs(llr) > limit)
            llr = copysign(limit, llr);
        if (segment->sent_inverted && segment->sent_inverted[j])
            llr = -llr;
        received(self, slot)[j] = llr * polar_llr_sign(frame);
    }
}

static void load(polar_engine *engine, size_t first, size_t count, const polar_frame *frames,
                 polar_signal *signals)
{
    for (size_t k = 0; k < count; k++)
        load_one((reference *)engine, first + k, &frames[k], &signals[k]);
}

static void magnitudes(polar_engine *engine, size_t slot, float *out)
{
    const reference *self = (reference *)engine;
    for (uint32_t j = 0; j < self->scl.segment->sent_bits; j++)
        out[j] = (float)(fabs(received(self, slot)[j]) / self->typical[slot]);
}

static const uint8_t *message_of(reference *self, unsigned path)
{
    const polar_scl *scl = &self->scl;
    for (uint32_t i = 0; i < scl->segment->n; i++)
        self->message[i] = scl->bits[i * scl->list + path];
    if (!scl->segment->systematic)
        polar_encoder_transform(self->message, scl->segment->n);
    polar_precoder_undo(scl->segment, self->message);
    return self->message;
}

static uint32_t syndrome_of(reference *self, unsigned path)
{
    const polar_segment *segment = self->scl.segment;
    if (!segment->crc_bits)
        return 0;
    const uint8_t *message = message_of(self, path);
    uint32_t syndrome = segment->syndrome_base;
    for (uint32_t i = 0; i < segment->n; i++)
        syndrome ^= message[i] * segment->syndrome_column[i];
    return syndrome;
}

static bool run(polar_engine *engine, const polar_run *run, polar_paths *paths)
{
    reference *self = (reference *)engine;
    polar_scl *scl = &self->scl;
    const polar_segment *segment = scl->segment;
    self->slot = run->slot[0];
    scl->list = run->list;
    scl->flips = run->flips ? *run->flips : (polar_flip_set){0};
    scl->flips_bits = run->flips_bits;
    scl->cut_metrics = run->recorded ? self->cut_metrics : NULL;

    const double typical = self->typical[self->slot];
    scl->frozen_cost = run->frozen_cost * typical;
    double *channel = scl->llr + (size_t)segment->n * scl->list;
    for (uint32_t i = 0; i < segment->n; i++)
        channel[i * scl->list] = segment->shortened ? segment->shortened[i] * CERTAIN * typical : 0;
    for (uint32_t j = 0; j < segment->sent_bits; j++)
        channel[segment->sent_position[j] * scl->list] += received(self, self->slot)[j];
    polar_scl_decode(scl);

    /* A tiny code may not fill the list. The lanes left over tie with the first, and so lose. */
    for (uint32_t lane = 0; lane < scl->list; lane++) {
        uint32_t path = lane < scl->paths ? lane : 0;
        self->metric[lane] = (float)(scl->metric[path] / typical);
        self->syndrome[lane] = syndrome_of(self, path);
    }
    self->rival = (float)(scl->rival / typical);
    *paths =
        (polar_paths){.syndrome = self->syndrome, .metric = self->metric, .rival = &self->rival};
    return true;
}

static polar_fit fit(polar_engine *engine, unsigned lane)
{
    const reference *self = (reference *)engine;
    const polar_scl *scl = &self->scl;
    uint32_t corrected = 0;
    double distance = 0;
    for (uint32_t j = 0; j < scl->segment->sent_bits; j++) {
        uint8_t bit = scl->bits[scl->segment->sent_position[j] * scl->list + lane];
        double agreement = received(self, self->slot)[j] * (1 - 2 * bit);
        if (agreement < 0) {
            corrected++;
            distance -= agreement;
        }
    }
    return (polar_fit){corrected, (float)(distance / self->typical[self->slot])};
}

static void payload(polar_engine *engine, unsigned lane, uint8_t *bytes)
{
    reference *self = (reference *)engine;
    const polar_segment *segment = self->scl.segment;
    const uint8_t *message = message_of(self, lane);
    memset(bytes, 0, polar_segment_payload_bytes(segment));
    for (uint32_t k = 0; k < segment->payload_bits; k++) {
        uint32_t index = segment->payload_offset % 8 + k;
        bytes[index / 8] |= message[segment->payload_position[k]] << (7 - index % 8);
    }
}

/* ln of the sum of e^-PM, for metrics in ascending order. */
static double log_sum(const double *metrics, uint32_t count, double nats_per_unit)
{
    double sum = 0;
    for (uint32_t k = 0; k < count; k++)
        sum += exp((metrics[0] - metrics[k]) * nats_per_unit);
    return log(sum) - metrics[0] * nats_per_unit;
}

static size_t cuts(polar_engine *engine, unsigned attempt, double scale, polar_cut *out)
{
    (void)attempt;
    const reference *self = (reference *)engine;
    const polar_scl *scl = &self->scl;
    const double nats_per_unit = scale / self->typical[self->slot];
    for (size_t i = 0; i < scl->cuts; i++) {
        const double *metrics = scl->cut_metrics + i * 2 * scl->list;
        out[i].position = scl->cut_positions[i];
        out[i].kept = log_sum(metrics, scl->list, nats_per_unit);
        out[i].dropped = log_sum(metrics + scl->list, scl->list, nats_per_unit);
    }
    return scl->cuts;
}

polar_engine *polar_reference_create(bool exact_f)
{
    static const polar_engine_ops ops = {
        .bind = bind,
        .load = load,
        .magnitudes = magnitudes,
        .run = run,
        .fit = fit,
        .payload = payload,
        .cuts = cuts,
        .trusts_scale = true,
    };
    reference *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->engine = (polar_engine){.ops = &ops, .size = sizeof *self};
    self->scl.exact_f = exact_f;
    return &self->engine;
}
