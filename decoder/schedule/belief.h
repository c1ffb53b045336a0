/* When to believe a CRC. One rule: a pass ends the search only when nothing else explains the frame
 * much better. There are three other explanations:
 *
 *   noise      It could lie this near a codeword by chance.                    (evidence.h)
 *   stranger   A path that fails the CRC lies far nearer: that word was sent, under another
 *              convention or for another RNTI, and the pass is only its neighbour.
 *   rival      A candidate that the list dropped promised to end far nearer.
 *
 * The first two make a pass implausible. The third only asks for another attempt. */
#ifndef DECODER_SCHEDULE_BELIEF_H
#define DECODER_SCHEDULE_BELIEF_H

#include "decoder/crc_rule.h"
#include "decoder/engine.h"

#include <math.h>

/* What holds for all frames of one segment. */
typedef struct polar_judge {
    polar_engine *engine;
    const polar_code *code;
    const polar_segment *segment;
    const polar_frame *frames; /* by slot */
    float min_evidence;
    float nats;        /* that a typical magnitude is worth, where this code is usually worked */
    float *magnitudes; /* [sent_bits + POLAR_EVIDENCE_BLOCK] */
    polar_run run;     /* the latest, and its paths */
    polar_paths paths;
} polar_judge;

/* What the attempts so far have shown of one frame. Distances are in typical magnitudes. */
typedef struct polar_findings {
    polar_signal signal;
    polar_fit fit;   /* of the nearest pass */
    float stranger;  /* the distance of the nearest failing path */
    float addressee; /* and of the nearest DCI for another RNTI */
    float rnti_bits; /* log2 of the number of RNTIs that pass */
    bool has_pass;
    bool by_flip;
} polar_findings;

typedef struct polar_ruling {
    int lane;     /* that holds a pass nearer than any before, or -1 */
    bool settled; /* the nearest pass is believed, and the search is over */
} polar_ruling;

/* `value` must not be 0. */
static inline unsigned polar_floor_log2(uint32_t value)
{
    return 31U - (unsigned)__builtin_clz(value);
}

static inline bool polar_judge_checks(const polar_judge *judge)
{
    return judge->min_evidence != POLAR_EVIDENCE_OFF;
}

/* For polar_run: half a nat, which is more than the right path pays on average at any position. */
static inline float polar_judge_frozen_cost(const polar_judge *judge)
{
    return polar_judge_checks(judge) ? 0.5F / judge->nats : 0;
}

static inline void polar_findings_begin(polar_findings *findings, const polar_code *code,
                                        const polar_frame *frame, const polar_signal *signal)
{
    const uint32_t rntis = polar_passing_syndromes(code, frame);
    findings->signal = *signal;
    findings->stranger = findings->addressee = INFINITY;
    findings->rnti_bits = rntis > 1 ? log2f((float)rntis) : 0;
    findings->has_pass = false;
}

/* The lane of the attempt's best path that passes the CRC, or -1. */
int polar_passing_lane(const polar_judge *judge, unsigned attempt);

/* The lane of the attempt's best path. */
unsigned polar_best_lane(const polar_judge *judge, unsigned attempt);

/* Records the attempt's failing paths that beat `lane`, or the best of them if that is -1. */
void polar_note_strangers(const polar_judge *judge, polar_findings *findings, unsigned attempt,
                          int lane);

/* The evidence for a word of this fit, in bits. It stops counting at `enough`. */
double polar_evidence(const polar_judge *judge, const polar_findings *findings, size_t slot,
                      polar_fit fit, double enough);

/* Nats per typical magnitude with which to rank flips, after a recorded run of one attempt. */
double polar_ranking_scale(const polar_judge *judge, const polar_findings *findings,
                           unsigned flip_order);

/* Whether neither noise nor a stranger explains the frame better than its nearest pass. */
bool polar_is_believable(const polar_judge *judge, const polar_findings *findings, size_t slot);

/* A lower bound on the surprise (evidence.h) of a word at this distance, at almost no cost. */
static inline float polar_quick_surprise(const polar_signal *signal, float distance)
{
    return signal->quick_bits - signal->quick_scale * distance * (float)M_LOG2E;
}

/* The most that a rival may lead a pass by, in typical magnitudes, if meeting it would cost
 * `further_cs`: its odds must exceed further_cs / 32. So short lists are strict, and long ones lax.
 */
static inline float polar_rival_allowance(const polar_judge *judge, uint32_t further_cs)
{
    if (!further_cs)
        return INFINITY;
    return ((float)polar_floor_log2(further_cs) - 5) * (float)M_LN2 / judge->nats;
}

/* Nothing can lie nearer than a perfect fit. */
static inline bool polar_is_doubtful(const polar_paths *paths, unsigned attempt, unsigned lane,
                                     polar_fit fit, float allowance)
{
    return allowance < INFINITY && paths->metric[lane] - paths->rival[attempt] > allowance &&
           fit.distance > 0;
}

/* Adds an attempt of the latest run to its frame's findings. `further_cs` is the most that going on
 * would cost before the rival is met, or 0 if the search will not go on for a rival's sake. An
 * attempt with flips and no pass changes nothing, so those may be judged in any order. */
polar_ruling polar_judge_attempt(const polar_judge *judge, polar_findings *findings,
                                 unsigned attempt, uint32_t further_cs);

#endif
