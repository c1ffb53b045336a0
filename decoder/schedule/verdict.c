#include "decoder/schedule/verdict.h"

#include <string.h>

static bool has_passed(polar_status status)
{
    return status == POLAR_STATUS_OK || status == POLAR_STATUS_IMPLAUSIBLE;
}

static polar_status combine(polar_status first, polar_status second)
{
    if (first == second)
        return first;
    return has_passed(first) && has_passed(second) ? POLAR_STATUS_IMPLAUSIBLE
                                                   : POLAR_STATUS_CRC_FAIL;
}

void polar_verdict_close(polar_batch *batch, size_t slot)
{
    polar_progress *progress = &batch->progress[slot];
    const bool first_segment = batch->judge.segment == batch->judge.code->segment;
    progress->so_far =
        first_segment ? progress->status : combine(progress->so_far, progress->status);
    if (batch->last_segment) {
        batch->results[slot].status = progress->so_far;
        batch->pending--;
    }
}

/* The segment's payload is written, and its fit is in the findings. */
static void finish(polar_batch *batch, size_t slot, polar_status status)
{
    polar_progress *progress = &batch->progress[slot];
    const polar_findings *findings = &progress->findings;
    const uint32_t flags = batch->judge.frames[slot].flags;
    progress->status = status;
    batch->results[slot].corrected += findings->fit.corrected;
    if (flags & POLAR_FRAME_WANT_EVIDENCE) {
        const double bits = polar_evidence(&batch->judge, findings, slot, findings->fit, INFINITY);
        batch->results[slot].evidence = fminf(batch->results[slot].evidence, (float)bits);
    }
    if (flags & POLAR_FRAME_SOFT && status != POLAR_STATUS_NO_SIGNAL)
        polar_batch_enqueue(batch, POLAR_SOFT_STAGE, slot);
    else
        polar_verdict_close(batch, slot);
}

/* The segment's first byte may hold the end of the segment before. */
static uint8_t *payload_start(const polar_batch *batch, size_t slot, uint8_t *earlier_bits)
{
    const uint32_t offset = batch->judge.segment->payload_offset;
    uint8_t *bytes = batch->judge.frames[slot].payload + offset / 8;
    *earlier_bits = offset % 8 ? *bytes & (uint8_t)(0xff00U >> offset % 8) : 0;
    return bytes;
}

static void write_payload(polar_batch *batch, size_t slot, unsigned lane)
{
    uint8_t earlier_bits;
    uint8_t *bytes = payload_start(batch, slot, &earlier_bits);
    batch->judge.engine->ops->payload(batch->judge.engine, lane, bytes);
    if (earlier_bits)
        *bytes |= earlier_bits;
}

static polar_status status_of_success(const polar_segment *segment)
{
    return segment->crc_bits ? POLAR_STATUS_OK : POLAR_STATUS_UNCHECKED;
}

bool polar_verdict_accept(polar_batch *batch, unsigned attempt, uint32_t further_cs)
{
    const polar_judge *judge = &batch->judge;
    const size_t slot = judge->run.slot[attempt];
    const polar_ruling ruling =
        polar_judge_attempt(judge, &batch->progress[slot].findings, attempt, further_cs);
    if (ruling.lane >= 0) {
        write_payload(batch, slot, (unsigned)ruling.lane);
        batch->results[slot].rnti = (uint16_t)judge->paths.syndrome[ruling.lane];
    }
    if (ruling.settled)
        finish(batch, slot, status_of_success(judge->segment));
    return ruling.settled;
}

uint32_t polar_verdict_accept_clean(polar_batch *batch, uint32_t further_cs)
{
    static_assert(POLAR_LANES <= 32, "a bit for each attempt");
    const polar_judge *judge = &batch->judge;
    assert(batch->ordinary && judge->run.list == 1 && judge->paths.fits);
    const polar_paths paths = judge->paths;
    const bool checks = polar_judge_checks(judge);
    const float enough = judge->min_evidence + (float)judge->segment->payload_bits;
    const float allowance = polar_rival_allowance(judge, checks ? further_cs : 0);
    const polar_status status = status_of_success(judge->segment);
    const uint16_t rnti = judge->code->rnti;
    const uint32_t count = judge->run.count;
    uint32_t others = 0;
    for (unsigned lane = 0; lane < count; lane++) {
        const size_t slot = judge->run.slot[lane];
        const bool passes = paths.syndrome[lane] == rnti;
        const polar_fit fit = paths.fits[lane];
        const polar_signal *signal = &batch->progress[slot].findings.signal;
        const bool clean = !checks || (polar_quick_surprise(signal, fit.distance) >= enough &&
                                       !polar_is_doubtful(&paths, lane, lane, fit, allowance));
        if (passes ? !clean : further_cs) {
            others |= 1U << lane;
            continue;
        }
        polar_result *result = &batch->results[slot];
        result->status = passes ? status : POLAR_STATUS_CRC_FAIL;
        result->cs = result->list = 1;
        result->corrected = fit.corrected;
        result->rnti = passes ? rnti : 0;
    }
    const size_t bytes = polar_segment_payload_bytes(judge->segment);
    const polar_frame *frames = judge->frames;
    for (unsigned lane = 0; lane < count; lane++)
        if (!(others >> lane & 1))
            memcpy(frames[judge->run.slot[lane]].payload,
                   paths.payloads + lane * paths.payload_stride, bytes);
    batch->pending -= count - (uint32_t)__builtin_popcount(others);
    return others;
}

void polar_verdict_give_up(polar_batch *batch, unsigned attempt)
{
    const polar_judge *judge = &batch->judge;
    const size_t slot = judge->run.slot[attempt];
    polar_findings *findings = &batch->progress[slot].findings;
    if (findings->has_pass) {
        const bool believed = polar_is_believable(judge, findings, slot);
        finish(batch, slot, believed ? POLAR_STATUS_OK : POLAR_STATUS_IMPLAUSIBLE);
        return;
    }
    const unsigned lane = polar_best_lane(judge, attempt);
    findings->fit = judge->engine->ops->fit(judge->engine, lane);
    write_payload(batch, slot, lane);
    finish(batch, slot, POLAR_STATUS_CRC_FAIL);
}

void polar_verdict_silent(polar_batch *batch, size_t slot)
{
    uint8_t earlier_bits;
    uint8_t *bytes = payload_start(batch, slot, &earlier_bits);
    memset(bytes, 0, polar_segment_payload_bytes(batch->judge.segment));
    *bytes = earlier_bits;
    batch->progress[slot].findings.fit = (polar_fit){0};
    finish(batch, slot, POLAR_STATUS_NO_SIGNAL);
}
