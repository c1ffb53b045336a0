/* From a Decode request to a job, and from the finished job to its reply. */
#include "daemon/base/clock.h"
#include "daemon/session/binding.h"
#include "daemon/session/handlers.h"
#include "proto/convert.h"
#include "proto/framing.h"

#include <inttypes.h>

/* What is known of the reply before there is a job. */
static proto_results outline_reply(const polar_code_info *info, size_t frames, size_t soft_length)
{
    return (proto_results){
        .frames = frames,
        .payloads_size = frames * info->payload_bytes,
        .with_rnti = info->family == POLAR_FAMILY_NR_DCI,
        .as_dcis = info->family == POLAR_FAMILY_NR_CORESET,
        .soft_size = frames * soft_length * sizeof(float),
    };
}

static void send_results(struct session *session, const struct job *job, struct binding *binding)
{
    struct dispatcher *dispatcher = session->dispatcher;
    /* A worker's reading of the clock may be older than the loop's. */
    uint64_t started = MAX(job->started, job->received);
    uint64_t finished = MAX(job->finished, started);
    proto_results reply = outline_reply(job->recipe->info, job->frames, job->soft_length);
    reply.id = job->id;
    reply.rows = job->results;
    reply.payloads = job->first.payload;
    reply.soft = job->first.soft;
    reply.with_evidence = job->first.flags & POLAR_FRAME_WANT_EVIDENCE;
    reply.queue_ns = started - job->received;
    reply.decode_ns = finished - started;
    session_send_results(session, &reply);

    size_t slot = binding_stats_slot(binding, &dispatcher->service->stats);
    pthread_mutex_lock(&dispatcher->shard->lock);
    struct frame_stats *stats = &dispatcher->shard->slots[slot];
    frame_stats_add(stats, job->results, job->frames,
                    reply.as_dcis ? 0 : job->recipe->info->payload_bits,
                    MAX(dispatcher->now, finished) - job->received);
    for (size_t i = 0; reply.as_dcis && i < job->frames; i++)
        frame_stats_add_dcis(stats, job->first.payload + i * job->recipe->info->payload_bytes);
    pthread_mutex_unlock(&dispatcher->shard->lock);
}

static void on_finished(struct letter *letter)
{
    struct job *job = CONTAINER_OF(letter, struct job, letter);
    struct session *session = CONTAINER_OF(job->flow, struct session, flow);
    struct binding *binding = CONTAINER_OF(job->recipe, struct binding, recipe);
    struct dispatcher *dispatcher = session->dispatcher;
    job_prefetch(job->ahead, JOB_HEAD_SIZE);
    if (session->state == SESSION_OVER)
        dispatcher->service->stats.frames_dropped += job->frames;
    else if (job->refusal == PROTO_REASON(OUT_OF_MEMORY))
        session_refuse_for_memory(session, job->id);
    else if (job->refusal)
        session_refuse(session, job->id, job->refusal, "the server's drain-timeout is over");
    else
        send_results(session, job, binding);

    if (--session->jobs == 0)
        session->largest_reply = 0;
    session->in_flight -= job->memory;
    dispatcher->unpublished.queue_depth -= job->frames;
    dispatcher->unpublished.in_flight_bytes -= job->memory;
    session_touch(session);
    binding_let_go(binding);
    job_destroy(&dispatcher->pool, job);
}

static const char *find_mistake(const Polard__Decode *request, const polar_code *code,
                                polar_error *error)
{
    if (request->positive_is > 1)
        return "positive_is must be 0 or 1";
    if (request->n_rntis && request->any_rnti)
        return "give either rntis or any_rnti";
    for (size_t i = 0; i < request->n_rntis; i++) {
        if (request->rntis[i] > UINT16_MAX)
            return "an RNTI has 16 bits";
    }
    polar_frame frame = {
        .rnti_count = (uint32_t)request->n_rntis,
        .format = (polar_format)request->format,
        .flags = proto_flags_from_message(request),
    };
    return polar_frame_check(code, &frame, error) ? NULL : error->message;
}

struct job_size {
    size_t frames;
    size_t memory;
    size_t reply; /* at most */
};

static bool count_frames(struct session *session, uint64_t id, const Polard__Decode *request,
                         const polar_code_info *info, size_t *frames)
{
    size_t frame_size = info->frame_length * polar_format_size((polar_format)request->format);
    *frames = request->llrs.len / frame_size;
    if (*frames == 0 || request->llrs.len % frame_size != 0)
        return session_refuse(session, id, PROTO_REASON(WRONG_FRAME_LENGTH),
                              "expected whole frames of %u LLRs (%zu bytes), found %zu bytes",
                              info->frame_length, frame_size, request->llrs.len);
    return *frames <= session->limits.max_frames ||
           session_refuse(session, id, PROTO_REASON(TOO_MANY_FRAMES),
                          "the request has %zu frames, and the server's max-frames is %" PRIu64,
                          *frames, session->limits.max_frames);
}

static bool validate(struct session *session, uint64_t id, const Polard__Decode *request,
                     const struct recipe *recipe, struct job_size *size)
{
    const struct limits *limits = &session->limits;
    polar_error error;
    const char *mistake = find_mistake(request, recipe->code, &error);
    if (mistake)
        return session_refuse(session, id, PROTO_REASON(BAD_REQUEST), "%s", mistake);
    if (request->n_rntis > limits->max_rntis)
        return session_refuse(session, id, PROTO_REASON(TOO_MANY_RNTIS),
                              "the request has %zu RNTIs, and the server's max-rntis is %" PRIu64,
                              request->n_rntis, limits->max_rntis);
    if (!count_frames(session, id, request, recipe->info, &size->frames))
        return false;
    size->memory = job_memory(request, recipe, (uint32_t)size->frames);
    if (size->memory > limits->max_in_flight)
        return session_refuse(
            session, id, PROTO_REASON(IN_FLIGHT),
            "the request needs %zu bytes, and the server's max-in-flight is %" PRIu64, size->memory,
            limits->max_in_flight);
    size_t soft_length = polar_soft_length(recipe->code, proto_flags_from_message(request));
    proto_results reply = outline_reply(recipe->info, size->frames, soft_length);
    size->reply = proto_results_max_size(&reply);
    return size->reply <= PROTO_MAX_REPLY_SIZE - 2 * PROTO_PADDING_BYTES ||
           session_refuse(session, id, PROTO_REASON(IN_FLIGHT),
                          "the reply could take %zu bytes, and none may exceed %zu MiB",
                          size->reply, PROTO_MAX_REPLY_SIZE >> 20);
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
    struct job_size size = {0};
    if (!binding || !validate(session, id, request, &binding->recipe, &size))
        return;
    if (!session_has_room_for(session, size.memory)) {
        session->wanted_room = size.memory;
        return;
    }
    struct job *job =
        job_create(&dispatcher->pool, request, &binding->recipe, (uint32_t)size.frames);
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
    session->largest_reply = MAX(session->largest_reply, size.reply);
    session->in_flight += job->memory;
    dispatcher->unpublished.requests++;
    dispatcher->unpublished.queue_depth += job->frames;
    dispatcher->unpublished.in_flight_bytes += job->memory;
    dispatcher_stage(dispatcher, job);
}
