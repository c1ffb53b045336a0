#include "decoder/engines.h"
#include "decoder/error.h"
#include "decoder/nr/composite.h"
#include "decoder/schedule/schedule.h"

#include <polar/nr.h>
#include <stdlib.h>

enum {
    BATCH_LLRS = 256 * 1024, /* quantised, a batch then fits a level-2 cache */
    KNOWN_FLAGS = POLAR_FRAME_POSITIVE_IS_1 | POLAR_FRAME_WANT_EVIDENCE | POLAR_FRAME_ANY_RNTI |
                  POLAR_FRAME_SOFT,
};

static_assert(sizeof(polar_result) == 40, "the size is part of the ABI");
static_assert(sizeof(polar_frame) == 3 * sizeof(void *) + 24, "the size is part of the ABI");

struct polar_decoder {
    polar_batch batch;
    polar_receiver *receiver; /* NULL until a composite code needs it */
    bool receiving;           /* the receiver has the batch, not the schedule */
};

const char *polar_status_name(polar_status status)
{
    static const char *const names[] = {
        [POLAR_STATUS_PENDING] = "pending",     [POLAR_STATUS_OK] = "ok",
        [POLAR_STATUS_CRC_FAIL] = "crc_fail",   [POLAR_STATUS_UNCHECKED] = "unchecked",
        [POLAR_STATUS_NO_SIGNAL] = "no_signal", [POLAR_STATUS_IMPLAUSIBLE] = "implausible",
        [POLAR_STATUS_CANCELLED] = "cancelled",
    };
    return (size_t)status < sizeof names / sizeof *names ? names[status] : NULL;
}

size_t polar_format_size(polar_format format)
{
    static const size_t sizes[] = {
        [POLAR_FORMAT_F32] = sizeof(float),
        [POLAR_FORMAT_I16] = sizeof(int16_t),
        [POLAR_FORMAT_I8] = sizeof(int8_t),
    };
    return (size_t)format < sizeof sizes / sizeof *sizes ? sizes[format] : 0;
}

size_t polar_soft_length(const polar_code *code, uint32_t flags)
{
    return (flags & POLAR_FRAME_SOFT_SENT ? code->info.frame_length : 0) +
           (flags & POLAR_FRAME_SOFT_PAYLOAD ? code->info.payload_bits : 0);
}

polar_decoder *polar_decoder_create(const char *kernel, polar_error *error)
{
    polar_engine *engine = polar_engine_create(kernel, error);
    if (!engine)
        return NULL;
    polar_decoder *decoder = calloc(1, sizeof *decoder);
    if (!decoder) {
        polar_engine_destroy(engine);
        polar_fail(error, POLAR_CAUSE_NO_MEMORY, "out of memory");
        return NULL;
    }
    decoder->batch.judge.engine = engine;
    return decoder;
}

void polar_decoder_destroy(polar_decoder *decoder)
{
    if (!decoder)
        return;
    polar_engine_destroy(decoder->batch.judge.engine);
    polar_receiver_destroy(decoder->receiver);
    polar_schedule_release(&decoder->batch);
    free(decoder);
}

const char *polar_decoder_kernel(const polar_decoder *decoder)
{
    return decoder->batch.judge.engine->name;
}

size_t polar_decoder_memory(const polar_decoder *decoder)
{
    const polar_engine *engine = decoder->batch.judge.engine;
    return sizeof *decoder + polar_schedule_memory(&decoder->batch) + engine->size +
           engine->scratch.size + polar_receiver_memory(decoder->receiver);
}

size_t polar_batch_size(const polar_code *code)
{
    if (code->composite)
        return polar_composite_batch_size(code);
    size_t frames = BATCH_LLRS / code->segment[0].sent_bits / POLAR_LANES * POLAR_LANES;
    if (frames < POLAR_LANES)
        return POLAR_LANES;
    return frames < POLAR_MAX_BATCH ? frames : POLAR_MAX_BATCH;
}

bool polar_frame_check(const polar_code *code, const polar_frame *frame, polar_error *error)
{
    const polar_cause cause = POLAR_CAUSE_BAD_FRAME;
    const bool any_rnti = frame->flags & POLAR_FRAME_ANY_RNTI;
    if ((unsigned)frame->format > POLAR_FORMAT_I8)
        return polar_fail(error, cause, "the format is unknown");
    if (frame->flags & ~(uint32_t)KNOWN_FLAGS)
        return polar_fail(error, cause, "a flag is unknown");
    if (frame->rnti_count && any_rnti)
        return polar_fail(error, cause, "it asks both for any RNTI and for certain ones");
    if (frame->flags & POLAR_FRAME_SOFT && code->composite)
        return polar_fail(error, cause,
                          "this code has no soft output, because its frame is not simply one "
                          "polar codeword");
    return !(any_rnti || frame->rnti_count || code->composite) ||
           polar_nr_check_rntis(code, frame->rnti_count, any_rnti, error);
}

/* Most frames need no closer look than this. */
static bool is_ordinary(const polar_frame *frame)
{
    return frame->llrs && frame->payload && (unsigned)frame->format <= POLAR_FORMAT_I8 &&
           !((frame->flags & ~(uint32_t)POLAR_FRAME_POSITIVE_IS_1) | frame->rnti_count);
}

static bool check_frame(const polar_code *code, const polar_frame *frames, size_t index,
                        polar_error *error)
{
    const polar_frame *frame = &frames[index];
    polar_error cause;
    const char *fault = NULL;
    if (!frame->llrs || !frame->payload)
        fault = "llrs or payload is NULL";
    else if (frame->rnti_count && !frame->rntis)
        fault = "rntis is NULL, but rnti_count is not 0";
    else if (frame->flags & POLAR_FRAME_SOFT && !frame->soft)
        fault = "soft is NULL, but a flag asks for soft output";
    else if (!polar_frame_check(code, frame, &cause))
        fault = cause.message;
    return !fault || polar_fail(error, POLAR_CAUSE_BAD_FRAME, "frame %zu: %s", index, fault);
}

static bool prepare(polar_decoder *decoder, const polar_code *code, const polar_settings *settings,
                    const polar_frame *frames, size_t count, polar_error *error)
{
    polar_batch *batch = &decoder->batch;
    decoder->receiving = false;
    batch->pending = 0;
    batch->judge.code = code;
    batch->settings = settings ? *settings : polar_settings_default();
    if (!polar_settings_resolve(&batch->settings, code, error))
        return false;
    batch->traits = polar_algorithm_traits_of(batch->settings.algorithm);
    batch->ordinary = code->info.segments == 1 && !code->any_rnti;
    batch->wants_soft = false;
    const bool composite = code->composite;
    for (size_t i = 0; i < count; i++) {
        if (!composite && is_ordinary(&frames[i]))
            continue;
        if (!check_frame(code, frames, i, error))
            return false;
        batch->ordinary = false;
        batch->wants_soft |= (frames[i].flags & POLAR_FRAME_SOFT) != 0;
    }
    return true;
}

static bool start(polar_decoder *decoder, const polar_frame *frames, size_t count,
                  polar_result *results, polar_error *error)
{
    polar_batch *batch = &decoder->batch;
    if (batch->judge.code->composite) {
        decoder->receiving =
            polar_receiver_start(&decoder->receiver, batch->judge.engine->name, batch->judge.code,
                                 &batch->settings, frames, count, results, error);
        return decoder->receiving;
    }
    batch->judge.frames = frames;
    batch->results = results;
    batch->count = count;
    return polar_schedule_start(batch) ||
           polar_fail(error, POLAR_CAUSE_NO_MEMORY, "out of memory for a decoder of length %u",
                      batch->judge.code->info.n);
}

bool polar_decoder_start(polar_decoder *decoder, const polar_code *code,
                         const polar_settings *settings, const polar_frame *frames, size_t count,
                         polar_result *results, polar_error *error)
{
    if (!prepare(decoder, code, settings, frames, count, error))
        return false;
    if (count > polar_batch_size(code))
        return polar_fail(error, POLAR_CAUSE_BAD_FRAME,
                          "a batch of this code holds at most %zu frames, not %zu",
                          polar_batch_size(code), count);
    return start(decoder, frames, count, results, error);
}

size_t polar_decoder_step(polar_decoder *decoder)
{
    if (decoder->receiving)
        return polar_receiver_step(decoder->receiver);
    if (decoder->batch.pending)
        polar_schedule_step(&decoder->batch);
    return decoder->batch.pending;
}

void polar_decoder_cancel(polar_decoder *decoder, size_t index)
{
    polar_batch *batch = &decoder->batch;
    if (decoder->receiving)
        polar_receiver_cancel(decoder->receiver, index);
    else if (batch->pending && index < batch->count && polar_batch_is_pending(batch, index))
        polar_schedule_cancel(batch, index);
}

bool polar_decode(polar_decoder *decoder, const polar_code *code, const polar_settings *settings,
                  const polar_frame *frames, size_t count, polar_result *results,
                  polar_error *error)
{
    if (!prepare(decoder, code, settings, frames, count, error))
        return false;
    const size_t most = count == 1 ? 1 : polar_batch_size(code); /* spares a division */
    for (size_t done = 0; done < count; done += most) {
        size_t size = count - done < most ? count - done : most;
        if (!start(decoder, frames + done, size, results + done, error))
            return false;
        while (polar_decoder_step(decoder))
            continue;
    }
    return true;
}
