#include "decoder/schedule/verdict.h"

#include "decoder/schedule/evidence.h"

#include <math.h>
#include <string.h>

enum {
    RNTI_BITS = 16
};

static bool takes_any_rnti(const polar_code *code, const polar_frame *frame)
{
    return frame->flags & POLAR_FRAME_ANY_RNTI || (code->any_rnti && !frame->rnti_count);
}

static bool passes(const polar_code *code, const polar_frame *frame, uint32_t syndrome)
{
    if (syndrome >> RNTI_BITS)
        return false;
    if (takes_any_rnti(code, frame))
        return true;
    for (uint32_t i = 0; i < frame->rnti_count; i++)
        if (syndrome == frame->rntis[i])
            return true;
    return !frame->rnti_count && syndrome == code->rnti;
}

int polar_verdict_passing_lane(const polar_batch *batch, unsigned attempt)
{
    const polar_frame *frame = &batch->frames[batch->run.slot[attempt]];
    const polar_paths *paths = &batch->paths;
    int best = -1;
    for (unsigned lane = attempt * batch->run.list; lane < (attempt + 1) * batch->run.list; lane++)
        if (passes(batch->code, frame, paths->syndrome[lane]) &&
            (best < 0 || paths->metric[lane] < paths->metric[best]))
            best = (int)lane;
    return best;
}

static inline unsigned best_lane(const polar_batch *batch, unsigned attempt)
{
    unsigned best = attempt * batch->run.list;
    for (unsigned lane = best; lane < (attempt + 1) * batch->run.list; lane++)
        if (batch->paths.metric[lane] < batch->paths.metric[best])
            best = lane;
    return best;
}

/* log2 of the number of words that would have passed the CRC. */
static double freedom_bits(const polar_batch *batch, size_t slot)
{
    const polar_frame *frame = &batch->frames[slot];
    double bits = polar_batch_segment(batch)->payload_bits;
    if (takes_any_rnti(batch->code, frame))
        return bits + RNTI_BITS;
    return frame->rnti_count > 1 ? bits + log2(frame->rnti_count) : bits;
}

static polar_surprise surprise(polar_batch *batch, size_t slot, polar_fit fit, double enough)
{
    batch->engine->ops->magnitudes(batch->engine, slot, batch->magnitudes);
    return polar_surprise_of(batch->magnitudes, polar_batch_segment(batch)->sent_bits, fit.distance,
                             enough);
}

static bool is_plausible(polar_batch *batch, size_t slot, polar_fit fit)
{
    if (batch->settings.min_evidence == POLAR_EVIDENCE_OFF)
        return true;
    const polar_signal *signal = &batch->progress[slot].signal;
    double enough = batch->settings.min_evidence + freedom_bits(batch, slot);
    return signal->quick_bits - signal->quick_scale * fit.distance * M_LOG2E >= enough ||
           surprise(batch, slot, fit, enough).bits >= enough;
}

/* The segment's first byte may hold the end of the segment before. */
static uint8_t *payload_start(const polar_batch *batch, size_t slot, uint8_t *earlier_bits)
{
    uint32_t offset = polar_batch_segment(batch)->payload_offset;
    uint8_t *bytes = batch->frames[slot].payload + offset / 8;
    *earlier_bits = offset % 8 ? *bytes & (uint8_t)(0xff00U >> offset % 8) : 0;
    return bytes;
}

static inline void hold(polar_batch *batch, size_t slot, unsigned lane, polar_fit fit,
                        polar_status status)
{
    uint8_t earlier_bits;
    uint8_t *bytes = payload_start(batch, slot, &earlier_bits);
    batch->engine->ops->payload(batch->engine, lane, bytes);
    if (earlier_bits)
        *bytes |= earlier_bits;
    batch->progress[slot].held = status;
    batch->progress[slot].held_fit = fit;
    batch->results[slot].rnti =
        status == POLAR_STATUS_CRC_FAIL ? 0 : (uint16_t)batch->paths.syndrome[lane];
}

static polar_status combine(polar_status first, polar_status second)
{
    if (first == second)
        return first;
    bool both_passed = (first == POLAR_STATUS_OK || first == POLAR_STATUS_IMPLAUSIBLE) &&
                       (second == POLAR_STATUS_OK || second == POLAR_STATUS_IMPLAUSIBLE);
    return both_passed ? POLAR_STATUS_IMPLAUSIBLE : POLAR_STATUS_CRC_FAIL;
}

static inline void finish_segment(polar_batch *batch, size_t slot)
{
    polar_progress *progress = &batch->progress[slot];
    polar_result *result = &batch->results[slot];
    result->corrected += progress->held_fit.corrected;
    if (batch->frames[slot].flags & POLAR_FRAME_WANT_EVIDENCE) {
        double bits = surprise(batch, slot, progress->held_fit, INFINITY).bits;
        result->evidence = fminf(result->evidence, (float)(bits - freedom_bits(batch, slot)));
    }
    progress->so_far = batch->segment ? combine(progress->so_far, progress->held) : progress->held;
    if (batch->segment + 1 == batch->code->info.segments) {
        result->status = progress->so_far;
        batch->pending--;
    }
}

bool polar_verdict_accept(polar_batch *batch, unsigned attempt)
{
    int lane = polar_verdict_passing_lane(batch, attempt);
    if (lane < 0)
        return false;
    size_t slot = batch->run.slot[attempt];
    const polar_progress *progress = &batch->progress[slot];
    polar_fit fit = batch->engine->ops->fit(batch->engine, (unsigned)lane);
    if (progress->held == POLAR_STATUS_IMPLAUSIBLE && fit.distance >= progress->held_fit.distance)
        return false;
    if (!is_plausible(batch, slot, fit)) {
        hold(batch, slot, (unsigned)lane, fit, POLAR_STATUS_IMPLAUSIBLE);
        return false;
    }
    hold(batch, slot, (unsigned)lane, fit,
         batch->code->info.crc_bits ? POLAR_STATUS_OK : POLAR_STATUS_UNCHECKED);
    finish_segment(batch, slot);
    return true;
}

void polar_verdict_give_up(polar_batch *batch, unsigned attempt)
{
    size_t slot = batch->run.slot[attempt];
    if (batch->progress[slot].held != POLAR_STATUS_IMPLAUSIBLE) {
        unsigned lane = best_lane(batch, attempt);
        hold(batch, slot, lane, batch->engine->ops->fit(batch->engine, lane),
             POLAR_STATUS_CRC_FAIL);
    }
    finish_segment(batch, slot);
}

void polar_verdict_silent(polar_batch *batch, size_t slot)
{
    uint8_t earlier_bits;
    uint8_t *bytes = payload_start(batch, slot, &earlier_bits);
    memset(bytes, 0, polar_segment_payload_bytes(polar_batch_segment(batch)));
    *bytes = earlier_bits;
    batch->progress[slot].held = POLAR_STATUS_NO_SIGNAL;
    batch->progress[slot].held_fit = (polar_fit){0};
    finish_segment(batch, slot);
}

double polar_verdict_scale(polar_batch *batch, unsigned attempt)
{
    polar_fit fit = batch->engine->ops->fit(batch->engine, best_lane(batch, attempt));
    double scale = surprise(batch, batch->run.slot[attempt], fit, INFINITY).scale;
    return fmin(fmax(scale, 0.01), 30); /* a perfect or a hopeless fit says nothing of the scale */
}
