/* From a Decode request to a job, and from the finished job to its reply. */
#include "daemon/base/clock.h"
#include "daemon/session/binding.h"
#include "daemon/session/handlers.h"

#include <inttypes.h>

static void send_results(struct session *session, const struct job *job, struct binding *binding)
{
    struct dispatcher *dispatcher = session->dispatcher;
    const polar_code_info *info = job->recipe->info;
    /* A worker's reading of the clock may be older than the loop's. */
    uint64_t started = MAX(job->started, job->received);
    uint64_t finished = MAX(job->finished, started);
    session_send_results(session, &(proto_results){
                                      .id = job->id,
                                      .rows = job->results,
                                      .frames = job->frames,
                                      .payloads = job->first.payload,
                                      .payloads_size = (size_t)job->frames * info->payload_bytes,
                                      .with_evidence = job->first.flags & POLAR_FRAME_WANT_EVIDENCE,
                                      .with_rnti = info->family == POLAR_FAMILY_NR_DCI,
                                      .queue_ns = started - job->received,
                                      .decode_ns = finished - started,
                                  });

    size_t slot = binding_stats_slot(binding, &dispatcher->service->stats);
    pthread_mutex_lock(&dispatcher->shard->lock);
    frame_stats_add(&dispatcher->shard->slots[slot], job->results, job->frames, info->payload_bits,
                    MAX(dispatcher->now, finished) - job->received);
    pthread_mutex_unlock(&dispatcher->shard->lock);
}

static void on_finished(struct letter *letter)
{
    struct job *job = CONTAINER_OF(letter, struct job, letter);
    struct session *session = CONTAINER_OF(job->flow, struct session, flow);
    struct binding *binding = CONTAINER_OF(job->recipe, struct binding, recipe);
    struct dispatcher *dispatcher = session->dispatcher;
    if (session->state == SESSION_OVER)
        dispatcher->service->stats.frames_dropped += job->frames;
    else if (job->refusal == PROTO_REASON(OUT_OF_MEMORY))
        session_refuse_for_memory(session, job->id);
    else if (job->refusal)
        session_refuse(session, job->id, job->refusal, "the server's drain-timeout is over");
    else
        send_results(session, job, binding);

    session->jobs--;
    session->in_flight -= job->memory;
    dispatcher->unpublished.queue_depth -= job->frames;
    dispatcher->unpublished.in_flight_bytes -= job->memory;
    session_touch(session);
    binding_let_go(binding);
    job_destroy(&dispatcher->pool, job);
}

static const char *find_mistake(const Polard__Decode *request, const polar_code_info *info)
{
    if ((unsigned)request->format > POLARD__FORMAT__FORMAT_I8)
        return "the format is unknown";
    if (request->positive_is > 1)
        return "positive_is must be 0 or 1";
    if ((request->n_rntis || request->any_rnti) && info->family != POLAR_FAMILY_NR_DCI)
        return "only nr-dci has an RNTI";
    if (request->n_rntis && request->any_rnti)
        return "give either rntis or any_rnti";
    for (size_t i = 0; i < request->n_rntis; i++) {
        if (request->rntis[i] > UINT16_MAX)
            return "an RNTI has 16 bits";
    }
    return NULL;
}

static bool validate(struct session *session, uint64_t id, const Polard__Decode *request,
                     const polar_code_info *info, size_t *frames)
{
    const struct limits *limits = &session->limits;
    const char *mistake = find_mistake(request, info);
    if (mistake)
        return session_refuse(session, id, PROTO_REASON(BAD_REQUEST), "%s", mistake);
    if (request->n_rntis > limits->max_rntis)
        return session_refuse(session, id, PROTO_REASON(TOO_MANY_RNTIS),
                              "the request has %zu RNTIs, and the server's max-rntis is %" PRIu64,
                              request->n_rntis, limits->max_rntis);
    size_t frame_size = info->frame_length * polar_format_size((polar_format)request->format);
    *frames = request->llrs.len / frame_size;
    if (*frames == 0 || request->llrs.len % frame_size != 0)
        return session_refuse(session, id, PROTO_REASON(WRONG_FRAME_LENGTH),
                              "expected whole frames of %u LLRs (%zu bytes), found %zu bytes",
                              info->frame_length, frame_size, request->llrs.len);
    if (*frames > limits->max_frames)
        return session_refuse(session, id, PROTO_REASON(TOO_MANY_FRAMES),
                              "the request has %zu frames, and the server's max-frames is %" PRIu64,
                              *frames, limits->max_frames);
    size_t memory = job_memory(request, info, (uint32_t)*frames);
    return memory <= limits->max_in_flight ||
           session_refuse(session, id, PROTO_REASON(IN_FLIGHT),
                          "the request needs %zu bytes, and the server's max-in-flight is %" PRIu64,
                          memory, limits->max_in_flight);
}

/* Zero is no budget. */
static uint32_t tighter_budget(uint32_t one, uint32_t other)
{
    return one && other ? MIN(one, other) : MAX(one, other);
}

static uint64_t deadline_of(uint64_t now, uint64_t microseconds)
{
    bool none = microseconds == 0 || microseconds > (NEVER - now) / MICROSECOND;
    return none ? NEVER : now + microseconds * MICROSECOND;
}

void handle_decode(struct session *session, uint64_t id, const Polard__Decode *request)
{
    struct dispatcher *dispatcher = session->dispatcher;
    struct binding *binding = binding_require(session, id, request->handle);
    size_t frames = 0;
    if (!binding || !validate(session, id, request, binding->recipe.info, &frames))
        return;
    struct job *job = job_create(&dispatcher->pool, request, &binding->recipe, (uint32_t)frames);
    if (!job) {
        session_refuse_for_memory(session, id);
        return;
    }
    job->letter = (struct letter){.to = &dispatcher->mailbox, .open = on_finished};
    job->flow = &session->flow;
    job->id = id;
    job->first.max_cs = tighter_budget(request->max_cs, (uint32_t)session->limits.max_cs);
    job->received = dispatcher->now;
    job->deadline = deadline_of(dispatcher->now, request->deadline_us);

    binding->users++;
    session->jobs++;
    session->in_flight += job->memory;
    dispatcher->unpublished.requests++;
    dispatcher->unpublished.queue_depth += frames;
    dispatcher->unpublished.in_flight_bytes += job->memory;
    dispatcher_stage(dispatcher, job);
}
