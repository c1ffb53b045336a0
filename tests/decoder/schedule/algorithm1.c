/* search() is the algorithm. It shares with the schedule only what judges one attempt (belief.h,
 * squelch.h) and what prices one flip (critical_set.h, offline_set.h). */
#include "tests/decoder/schedule/algorithm1.h"

#include "decoder/code/waterfall.h"
#include "decoder/schedule/belief.h"
#include "decoder/schedule/critical_set.h"
#include "decoder/schedule/evidence.h"
#include "decoder/schedule/offline_set.h"
#include "decoder/schedule/squelch.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

enum {
    MAX_BITS = 4096 /* in a segment, or a payload */
};

typedef struct state {
    const polar_settings *settings;
    const polar_algorithm_traits *traits;
    polar_judge judge;
    polar_findings findings;
    uint32_t budget; /* the c_s left */
    double scale;
    polar_candidates critical_set;
    polar_flip_set flips; /* of the latest run, which points to them */
    uint8_t payload[MAX_BITS / 8];
    polar_result result;
} state;

static bool attempt(state *self, uint32_t list, const polar_flip_set *flips, uint32_t further_cs);
static void run(polar_judge *judge, polar_run what);
static bool may_retry(state *self, uint32_t list, uint32_t next_list);
static void rank(state *self, polar_candidate parent);

/* Returns whether a pass ended the search. */
static bool search(state *self)
{
    const uint32_t max_list = self->settings->list;
    const uint32_t max_flips = (uint32_t)self->settings->flips;
    uint32_t list = self->traits->adaptive ? 1 : max_list;
    for (; list > self->budget; list /= 2)
        self->result.budget_hit = true;
    if (!list)
        abort(); /* every budget pays for SC */

    /* For each list, try. */
    for (;; list *= 2) {
        const bool grows = list < max_list;
        const uint32_t next_list = grows ? 2 * list : list;
        const uint32_t further_cs = grows ? next_list : list * max_flips;
        if (attempt(self, list, NULL, list + next_list <= self->budget ? further_cs : 0))
            return true;
        if (!further_cs || !may_retry(self, list, next_list))
            return false;
        if (!grows)
            break;
    }

    /* Rank the cuts of that last attempt. */
    polar_candidates *set = &self->critical_set;
    set->capacity = MIN(max_flips, self->budget / list);
    run(&self->judge, (polar_run){.list = list, .count = 1, .recorded = true});
    polar_note_strangers(&self->judge, &self->findings, 0, polar_passing_lane(&self->judge, 0));
    self->scale = polar_ranking_scale(&self->judge, &self->findings, self->traits->flip_order);
    rank(self, (polar_candidate){0});

    /* For each flip, try. Under ad-dsclf a failed attempt ranks its own further flips. */
    for (size_t t = 0; t < set->count; t++) {
        const polar_candidate candidate = set->candidates[t];
        self->result.flips++;
        if (attempt(self, list, &candidate.flips, 0))
            return true;
        if (candidate.flips.count < self->traits->flip_order)
            rank(self, candidate);
    }
    self->result.budget_hit |= set->count == set->capacity && set->capacity < max_flips;
    return false;
}

static void run(polar_judge *judge, polar_run what)
{
    const polar_engine_ops *ops = judge->engine->ops;
    judge->run = what;
    for (bool done = ops->run(judge->engine, &judge->run, &judge->paths); !done;)
        done = ops->proceed(judge->engine, &judge->paths);
}

static bool attempt(state *self, uint32_t list, const polar_flip_set *flips, uint32_t further_cs)
{
    polar_judge *judge = &self->judge;
    if (flips)
        self->flips = *flips;
    run(judge, (polar_run){
                   .list = list,
                   .count = 1,
                   .flips = flips ? &self->flips : NULL,
                   .flips_bits = self->settings->flip_rule == POLAR_FLIP_RULE_BIT,
                   .recorded = flips != NULL,
                   .frozen_cost = further_cs ? polar_judge_frozen_cost(judge) : 0,
               });
    self->budget -= list;
    self->result.cs += list;
    self->result.list = MAX(self->result.list, list);

    const polar_ruling ruling = polar_judge_attempt(judge, &self->findings, 0, further_cs);
    if (ruling.lane >= 0) {
        judge->engine->ops->payload(judge->engine, (unsigned)ruling.lane, self->payload);
        self->result.rnti = (uint16_t)judge->paths.syndrome[ruling.lane];
    }
    return ruling.settled;
}

static bool may_retry(state *self, uint32_t list, uint32_t next_list)
{
    const bool too_dear = next_list > self->budget;
    const bool noise = !too_dear && self->settings->squelch == POLAR_SQUELCH_ON &&
                       polar_squelch_applies(list, next_list) &&
                       polar_looks_like_noise(self->judge.frames, self->judge.segment);
    self->result.budget_hit |= too_dear;
    self->result.squelched |= noise;
    return !too_dear && !noise;
}

static void rank(state *self, polar_candidate parent)
{
    static polar_cut cuts[MAX_BITS];
    static polar_offline_set offline;
    polar_engine *engine = self->judge.engine;
    const polar_critical_set kind = self->settings->critical_set;
    const size_t count = engine->ops->cuts(engine, 0, self->scale, cuts);
    if (kind != POLAR_CRITICAL_SET_ONLINE) {
        if (!polar_offline_set_bind(&offline, self->judge.segment))
            abort();
        while (!polar_offline_set_prepare(&offline, self->judge.segment, kind))
            continue;
        polar_critical_set_offer_listed(&self->critical_set, cuts, count, offline.cost);
    } else if (self->traits->flip_order == 1) {
        polar_critical_set_offer_single(&self->critical_set, cuts, count);
    } else {
        polar_critical_set_offer_extensions(&self->critical_set, parent, cuts, count);
    }
}

static polar_status decode_segment(state *self)
{
    polar_judge *judge = &self->judge;
    const polar_engine_ops *ops = judge->engine->ops;
    polar_findings *findings = &self->findings;
    if (!ops->bind(judge->engine, judge->segment, 1, self->settings))
        abort();
    polar_signal signal;
    ops->load(judge->engine, 0, 1, judge->frames, &signal);
    polar_findings_begin(findings, judge->code, judge->frames, &signal);
    self->result.nans += findings->signal.nans;
    self->critical_set.count = 0;
    findings->fit = (polar_fit){0};
    memset(self->payload, 0, sizeof self->payload);

    if (findings->signal.typical == 0)
        return POLAR_STATUS_NO_SIGNAL;
    if (search(self))
        return judge->segment->crc_bits ? POLAR_STATUS_OK : POLAR_STATUS_UNCHECKED;
    if (findings->has_pass)
        return polar_is_believable(judge, findings, 0) ? POLAR_STATUS_OK : POLAR_STATUS_IMPLAUSIBLE;
    const unsigned best = polar_best_lane(judge, 0);
    findings->fit = ops->fit(judge->engine, best);
    ops->payload(judge->engine, best, self->payload);
    return POLAR_STATUS_CRC_FAIL;
}

static polar_status both(polar_status first, polar_status second)
{
    const unsigned seen = 1U << first | 1U << second;
    if (seen == (1U << POLAR_STATUS_OK | 1U << POLAR_STATUS_IMPLAUSIBLE))
        return POLAR_STATUS_IMPLAUSIBLE;
    return first == second ? first : POLAR_STATUS_CRC_FAIL;
}

polar_result algorithm1(polar_engine *engine, const polar_code *code,
                        const polar_settings *settings, const polar_frame *frame)
{
    static polar_candidate candidates[POLAR_MAX_FLIPS];
    static double unflipped[MAX_BITS];
    static float magnitudes[MAX_BITS + POLAR_EVIDENCE_BLOCK];
    state self = {
        .settings = settings,
        .traits = polar_algorithm_traits_of(settings->algorithm),
        .judge = {engine, code, NULL, frame, settings->min_evidence, .magnitudes = magnitudes},
        .critical_set = {.candidates = candidates, .unflipped = unflipped},
        .result = {.evidence = NAN},
    };
    polar_result *result = &self.result;
    memset(frame->payload, 0, code->info.payload_bytes);
    for (uint32_t index = 0; index < code->info.segments; index++) {
        const polar_segment *segment = self.judge.segment = &code->segment[index];
        self.judge.nats = polar_waterfall_nats(segment);
        const uint32_t share = index + 1 < code->info.segments ? frame->max_cs / 2 : frame->max_cs;
        self.budget = frame->max_cs ? MAX(share, result->cs + 1) - result->cs : UINT32_MAX;

        const polar_status status = decode_segment(&self);
        result->status = index ? both(result->status, status) : status;
        result->corrected += self.findings.fit.corrected;
        if (frame->flags & POLAR_FRAME_WANT_EVIDENCE)
            result->evidence =
                fminf(result->evidence, (float)polar_evidence(&self.judge, &self.findings, 0,
                                                              self.findings.fit, INFINITY));
        for (size_t byte = 0; byte < polar_segment_payload_bytes(segment); byte++)
            frame->payload[segment->payload_offset / 8 + byte] |= self.payload[byte];
    }
    return *result;
}
