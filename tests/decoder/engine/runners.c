/* The tuned engine's runners, below the schedule: against the mathematics, against each other, and
 * against the reference given the very same levels. */
#include "decoder/engines.h"
#include "decoder/tuned/plan.h"
#include "tests/decoder/code/fixtures.h"
#include "tests/decoder/trial.h"

#include <stdlib.h>
#include <string.h>

enum {
    FRAMES = POLAR_LANES,
    LONGEST = 256,
    COST_IN_LEVELS = 9,
};

static const struct {
    const char *spec;
    double ebn0;
} codes[] = {
    {"pc512", 1.5},
    {"n=8,payload=2,crc=0x3/3", 0},
    {"n=32,payload=13,crc=0x07/8,systematic=yes", 2},
    {"n=64,payload=39,crc=0x1021/16", 4},
    {"n=128,payload=56,crc=0x07/8,construction=rm,pac=1101101", 2},
    {"n=64,payload=20,crc=0x07/8,construction=rm,pac=1011001010011100011", 3},
    {"nr-dci,payload=39,e=108", 3},
    {"nr-dci,payload=30,e=600", 2},
    {"nr-uci,payload=15,e=68", 2},
    {"nr-uci,payload=100,e=180", 2.5},
};

typedef struct rig {
    polar_engine *engine;
    const polar_segment *segment;
    polar_run run;
    polar_paths paths;
} rig;

static rig rig_load(const char *kernel, const trial *frames, uint32_t longest)
{
    polar_engine *engine = polar_engine_create(kernel, NULL);
    const polar_settings settings = {.list = longest, .flips = 1};
    ck_assert(engine && engine->ops->bind(engine, frames->code->segment, frames->count, &settings));
    for (size_t slot = 0; slot < frames->count; slot++)
        engine->ops->load(engine, slot, 1, &frames->frames[slot], &(polar_signal){0});
    return (rig){.engine = engine, .segment = frames->code->segment};
}

/* Makes the run that `self` holds, on the slots from `first` on. */
static void rig_run(rig *self, size_t first)
{
    for (uint32_t attempt = 0; attempt < self->run.count; attempt++)
        self->run.slot[attempt] = (uint16_t)(first + (self->run.flips ? 0 : attempt));
    const polar_engine_ops *ops = self->engine->ops;
    for (bool done = ops->run(self->engine, &self->run, &self->paths); !done;)
        done = ops->proceed(self->engine, &self->paths);
}

static float distance_of(const rig *self, unsigned lane)
{
    return self->engine->ops->fit(self->engine, lane).distance;
}

static unsigned best_lane(const rig *self)
{
    unsigned best = 0;
    for (unsigned lane = 1; lane < self->run.list; lane++)
        best = self->paths.metric[lane] < self->paths.metric[best] ? lane : best;
    return best;
}

static float level_of(const rig *self)
{
    return 1 / self->segment->plan->mean_level;
}

/* In min-sum, a whole path's metric is its codeword's distance from the channel LLRs. */
START_TEST(metrics_differ_as_distances_do)
{
    trial frames = trial_create(codes[_i].spec, codes[_i].ebn0, 4);
    rig tuned = rig_load(NULL, &frames, LONGEST);
    const float level = level_of(&tuned);
    for (size_t slot = 0; slot < frames.count; slot++) {
        float constant = NAN;
        for (uint32_t list = 2; list <= LONGEST; list *= 2) {
            tuned.run = (polar_run){.list = list, .count = 1};
            rig_run(&tuned, slot);
            const unsigned best = best_lane(&tuned);
            if (isnan(constant))
                constant = distance_of(&tuned, best) - tuned.paths.metric[best];
            for (unsigned lane = 0; lane < list; lane++) {
                const float metric = tuned.paths.metric[lane];
                const bool clamped = metric - tuned.paths.metric[best] > 1000 * level;
                if (!clamped && fabsf(distance_of(&tuned, lane) - metric - constant) > level / 2)
                    ck_abort_msg("frame %zu, list %u, lane %u", slot, list, lane);
            }
        }
    }
    polar_engine_destroy(tuned.engine);
    trial_destroy(&frames);
}
END_TEST

START_TEST(a_list_as_long_as_the_code_holds_every_codeword)
{
    static const char *const specs[] = {"n=8,payload=6", "n=64,payload=8,order=reversed",
                                        "n=32,payload=7,pac=1101101", "n=256,payload=3"};
    trial frames = trial_create(specs[_i], 0, 1);
    rig tuned = rig_load(NULL, &frames, LONGEST);
    tuned.run = (polar_run){.list = LONGEST, .count = 1};
    rig_run(&tuned, 0);
    const uint32_t bits = tuned.segment->payload_bits;
    unsigned seen[256] = {0};
    for (unsigned lane = 0; lane < LONGEST; lane++) {
        uint8_t payload;
        uint8_t codeword[32];
        tuned.engine->ops->payload(tuned.engine, lane, &payload);
        seen[payload >> (8 - bits)]++;
        polar_encode(frames.code, &payload, codeword);
        uint32_t turned = 0;
        for (size_t j = 0; j < frames.length; j++)
            turned += (codeword[j / 8] >> (7 - j % 8) & 1) != (frames.llrs[j] < 0);
        ck_assert_uint_eq(tuned.engine->ops->fit(tuned.engine, lane).corrected, turned);
    }
    for (unsigned payload = 0; payload < 1U << bits; payload++)
        ck_assert_uint_eq(seen[payload], LONGEST >> bits);
    polar_engine_destroy(tuned.engine);
    trial_destroy(&frames);
}
END_TEST

/* Erasures and hard bits make ties, and certainties saturate every sum. */
static void roughen(trial *frames)
{
    for (size_t j = 0; j < frames->count * frames->length; j++) {
        const size_t kind = j / frames->length % 4;
        if (kind == 1)
            frames->llrs[j] = j % 7 ? copysignf(1, frames->llrs[j]) : 0;
        else if (kind == 2 && j % 3 == 0)
            frames->llrs[j] *= INFINITY;
    }
}

static bool same_attempt(const rig *alone, const rig *company, unsigned attempt)
{
    bool same = alone->paths.rival[0] == company->paths.rival[attempt];
    for (unsigned lane = 0; lane < alone->run.list; lane++) {
        const unsigned other = attempt * alone->run.list + lane;
        uint8_t payloads[2][64] = {0};
        alone->engine->ops->payload(alone->engine, lane, payloads[0]);
        company->engine->ops->payload(company->engine, other, payloads[1]);
        same &= alone->paths.metric[lane] == company->paths.metric[other] &&
                alone->paths.syndrome[lane] == company->paths.syndrome[other] &&
                distance_of(alone, lane) == distance_of(company, other) &&
                !memcmp(payloads[0], payloads[1], sizeof payloads[0]);
    }
    return same;
}

START_TEST(an_attempt_is_the_same_on_every_runner_and_tier)
{
    trial frames = trial_create(codes[_i].spec, codes[_i].ebn0, FRAMES);
    roughen(&frames);
    rig alone = rig_load(NULL, &frames, LONGEST);
    for (size_t k = 0; strcmp(polar_kernel_name(k), "reference") != 0; k++) {
        rig company = rig_load(polar_kernel_name(k), &frames, LONGEST);
        for (uint32_t list = 1; list <= LONGEST; list *= 2) {
            const uint32_t width = polar_engine_width(company.engine, list);
            for (uint32_t round = 0; round < width || round < 4; round++) {
                alone.run = (polar_run){.list = list, .count = 1, .frozen_cost = 0.2F};
                company.run = alone.run;
                company.run.count = round < width ? round + 1 : width;
                const size_t first = random_between(0, FRAMES - company.run.count);
                rig_run(&company, first);
                for (unsigned attempt = 0; attempt < company.run.count; attempt++) {
                    rig_run(&alone, first + attempt);
                    if (!same_attempt(&alone, &company, attempt))
                        ck_abort_msg("%s, list %u, attempt %u of %u", polar_kernel_name(k), list,
                                     attempt, company.run.count);
                }
            }
        }
        polar_engine_destroy(company.engine);
    }
    polar_engine_destroy(alone.engine);
    trial_destroy(&frames);
}
END_TEST

/* Replaces the LLRs by the levels that the tuned engine has made of them. */
static void take_levels(trial *frames, const rig *tuned)
{
    float *magnitudes = calloc(frames->length, sizeof *magnitudes);
    for (size_t slot = 0; slot < frames->count; slot++) {
        tuned->engine->ops->magnitudes(tuned->engine, slot, magnitudes);
        float *llrs = trial_llrs(frames, slot);
        for (size_t j = 0; j < frames->length; j++)
            llrs[j] = copysignf(roundf(magnitudes[j] / level_of(tuned)), llrs[j]);
    }
    free(magnitudes);
}

/* Of the best path, in levels: its distance, and its rival's lead up to where metrics clamp. */
static void measure(rig *self, polar_run run, size_t slot, float level, float found[2])
{
    const polar_flip_set *flips = run.flips;
    run.frozen_cost = COST_IN_LEVELS * level;
    if (flips) {
        self->run = (polar_run){.list = run.list, .count = 1, .recorded = true};
        rig_run(self, slot);
    }
    self->run = run;
    rig_run(self, slot);
    const unsigned best = best_lane(self);
    found[0] = distance_of(self, best) / level;
    found[1] = fminf((self->paths.rival[0] - self->paths.metric[best]) / level, 500);
}

/* Where a flip search would begin. Elsewhere the dropped half may lie beyond the metrics' range. */
static polar_flip_set closest_cut(rig *self, uint32_t list, size_t slot)
{
    polar_cut cuts[512];
    self->run = (polar_run){.list = list, .count = 1, .recorded = true};
    rig_run(self, slot);
    const size_t count = self->engine->ops->cuts(self->engine, 0, 2, cuts);
    if (!count)
        return (polar_flip_set){1, {(uint16_t)self->segment->payload_position[0]}};
    const polar_cut *closest = cuts;
    for (const polar_cut *cut = cuts; cut < cuts + count; cut++)
        closest = cut->kept - cut->dropped < closest->kept - closest->dropped ? cut : closest;
    return (polar_flip_set){1, {(uint16_t)closest->position}};
}

/* Only ties are broken differently, and few of those reach the best path or its rival. */
START_TEST(the_best_path_and_its_rival_are_the_references)
{
    trial frames = trial_create(codes[_i].spec, codes[_i].ebn0, 12);
    rig tuned = rig_load(NULL, &frames, LONGEST);
    take_levels(&frames, &tuned);
    rig reference = rig_load("reference", &frames, LONGEST);
    static const uint32_t lists[] = {1, 4, 32, 64};
    for (int kind = 0; kind < 3 * COUNT(lists); kind++) {
        size_t same[2] = {0};
        for (size_t slot = 0; slot < frames.count; slot++) {
            double sum = 0;
            for (size_t j = 0; j < frames.length; j++)
                sum += fabsf(trial_llrs(&frames, slot)[j]);
            const polar_flip_set flip = closest_cut(&tuned, lists[kind / 3], slot);
            const polar_run run = {.list = lists[kind / 3],
                                   .count = 1,
                                   .flips = kind % 3 ? &flip : NULL,
                                   .flips_bits = kind % 3 == 2};
            float found[2];
            float expected[2];
            measure(&tuned, run, slot, level_of(&tuned), found);
            measure(&reference, run, slot, (float)((double)frames.length / sum), expected);
            for (int k = 0; k < 2; k++)
                same[k] += fabsf(found[k] - expected[k]) < 0.5F;
        }
        /* A shift makes the best of the very candidates that tied at the cut. */
        const size_t rivals = kind % 3 == 1 ? frames.count / 2 : frames.count - 3;
        ck_assert_msg(same[0] >= frames.count - 2 && same[1] >= rivals,
                      "list %u, flip rule %d: %zu distances and %zu rivals agree", lists[kind / 3],
                      kind % 3, same[0], same[1]);
    }
    polar_engine_destroy(reference.engine);
    polar_engine_destroy(tuned.engine);
    trial_destroy(&frames);
}
END_TEST

START_TEST(a_long_list_records_the_references_cuts)
{
    trial frames = trial_create("n=128,payload=56,crc=0x07/8", 1, 1);
    rig rigs[2];
    rigs[0] = rig_load(NULL, &frames, 128);
    take_levels(&frames, &rigs[0]);
    rigs[1] = rig_load("reference", &frames, 128);
    polar_cut cuts[2][128];
    for (int k = 0; k < 2; k++) {
        rigs[k].run = (polar_run){.list = 128, .count = 1, .recorded = true};
        rig_run(&rigs[k], 0);
        ck_assert_uint_eq(rigs[k].engine->ops->cuts(rigs[k].engine, 0, 2, cuts[k]), 64 - 7);
        polar_engine_destroy(rigs[k].engine);
    }
    for (int i = 0; i < 64 - 7; i++) {
        ck_assert_uint_eq(cuts[0][i].position, cuts[1][i].position);
        const double found = fmin(cuts[0][i].kept - cuts[0][i].dropped, 30);
        const double expected = fmin(cuts[1][i].kept - cuts[1][i].dropped, 30);
        ck_assert_double_eq_tol(found, expected, 0.05 + 0.02 * expected);
    }
    trial_destroy(&frames);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("decoder_runners");
    TCase *tests = tcase_create("runners");
    tcase_add_loop_test(tests, metrics_differ_as_distances_do, 0, COUNT(codes));
    tcase_add_loop_test(tests, a_list_as_long_as_the_code_holds_every_codeword, 0, 4);
    tcase_add_loop_test(tests, an_attempt_is_the_same_on_every_runner_and_tier, 0, COUNT(codes));
    tcase_add_loop_test(tests, the_best_path_and_its_rival_are_the_references, 0, COUNT(codes));
    tcase_add_test(tests, a_long_list_records_the_references_cuts);
    suite_add_tcase(suite, tests);
    return suite;
}
