#include "decoder/nr/screen.h"

#include "decoder/crc_rule.h"
#include "decoder/quick_math.h"
#include "decoder/schedule/evidence.h"

#include <assert.h>

enum {

    BLOCK = POLAR_EVIDENCE_BLOCK,
    VALUES_PER_LOG = 64 * BLOCK, /* a product of 64 factors up to 2 fits a float */
};

static const double SCALE_STEP = 1.25;
/* How far the bound at a fixed scale may lie below the evidence, in bits. */
static const float BOUND_SLACK = 3;

static bool bind_code(polar_screen *screen, const polar_code *code, uint32_t list)
{
    const polar_settings settings = {
        .algorithm = POLAR_ALGORITHM_SCL, .list = list, .min_evidence = POLAR_EVIDENCE_OFF};
    return screen->engine->ops->bind(screen->engine, code->segment, POLAR_CHUNK, &settings);
}

bool polar_screen_reserve(polar_screen *screen, const polar_code *code)
{
    return bind_code(screen, code, POLAR_SECOND_LOOK_LIST);
}

/* The mean |LLR| of a Gaussian channel whose capacity is the code's rate, rounded to a step. This
 * scale bounds the evidence best just where that is near zero, and so where it decides something.
 */
static float scale_at_capacity(const polar_code_info *info)
{
    double rate = fmin((double)info->unfrozen / info->frame_length, 0.9);
    double mean = -4 * M_LN2 * log(1 - rate);
    double scale = sqrt(mean * mean + 4 * mean / M_PI);
    return (float)pow(SCALE_STEP, round(log(scale) / log(SCALE_STEP)));
}

/* The surprise of a word at distance 0: the sum of 1 - log2(1 + e^(-scale m)). */
static float most_bits(float *magnitudes, size_t count, float scale)
{
    for (; count % BLOCK; count++)
        magnitudes[count] = 0;
    const float scale2 = scale * (float)M_LOG2E;
    double nats = 0;
    for (size_t first = 0; first < count; first += VALUES_PER_LOG) {
        float product[BLOCK] = {1, 1, 1, 1, 1, 1, 1, 1};
        for (size_t j = first; j < count && j < first + VALUES_PER_LOG; j += BLOCK) {
#pragma GCC unroll 1
            for (size_t k = 0; k < BLOCK; k++)
                product[k] *= 1 + polar_exp2_negative(scale2 * magnitudes[j + k]);
        }
        double whole = 1;
        for (size_t k = 0; k < BLOCK; k++)
            whole *= product[k];
        nats += polar_log(whole);
    }
    return (float)((double)count - nats * M_LOG2E);
}

/* Leaves the slots that hold a signal in `slots`, and returns how many they are. */
static size_t load(polar_screen *screen, const polar_look *look, uint16_t *slots)
{
    polar_engine *engine = screen->engine;
    const polar_code_info *info = &look->code->info;
    const float scale = scale_at_capacity(info);
    const bool needs_sums = look->is_first && scale != screen->scale;
    screen->scale = scale;
    polar_signal signals[POLAR_CHUNK];
    engine->ops->load(engine, 0, look->count, look->frames, signals);
    size_t loaded = 0;
    for (size_t slot = 0; slot < look->count; slot++) {
        if (signals[slot].typical == 0)
            continue;
        slots[loaded++] = (uint16_t)slot;
        if (needs_sums) {
            engine->ops->magnitudes(engine, slot, screen->magnitudes);
            screen->most_bits[slot] = most_bits(screen->magnitudes, info->frame_length, scale);
        }
    }
    return loaded;
}

static void note_attempt(polar_screen *screen, const polar_look *look, const polar_paths *paths,
                         size_t slot, unsigned first_lane, polar_screening *seen)
{
    const polar_code *code = look->code;
    const polar_frame *frame = &look->frames[slot];
    const float bits_per_distance = screen->scale * (float)M_LOG2E;
    const float unfrozen = (float)code->info.unfrozen;
    const float at_zero = look->is_first ? screen->most_bits[slot] - unfrozen
                                         : seen->evidence + bits_per_distance * seen->distance;
    unsigned best = first_lane;
    for (unsigned lane = first_lane; lane < first_lane + look->list; lane++) {
        best = paths->metric[lane] < paths->metric[best] ? lane : best;
        if (!polar_passes(code, frame, paths->syndrome[lane]))
            continue;
        float distance = screen->engine->ops->fit(screen->engine, lane).distance;
        float checked = unfrozen - (float)code->info.payload_bits -
                        log2f((float)polar_passing_syndromes(code, frame));
        seen->passed |=
            at_zero - bits_per_distance * distance + checked + BOUND_SLACK >= look->min_evidence;
    }
    seen->distance = screen->engine->ops->fit(screen->engine, best).distance;
    seen->evidence = at_zero - bits_per_distance * seen->distance;
}

void polar_screen_look(polar_screen *screen, const polar_look *look, polar_screening *screenings)
{
    assert(look->count <= POLAR_CHUNK && look->code->info.segments == 1);
    polar_engine *engine = screen->engine;
    bind_code(screen, look->code, look->list);
    uint16_t slots[POLAR_CHUNK];
    const size_t loaded = load(screen, look, slots);
    const uint32_t width = polar_engine_width(engine, look->list);
    polar_run run = {.list = look->list};
    for (size_t done = 0; done < loaded; done += run.count) {
        run.count = loaded - done < width ? (uint32_t)(loaded - done) : width;
        memcpy(run.slot, slots + done, run.count * sizeof *slots);
        polar_paths paths;
        engine->ops->run(engine, &run, &paths);
        for (unsigned attempt = 0; attempt < run.count; attempt++) {
            size_t slot = run.slot[attempt];
            note_attempt(screen, look, &paths, slot, attempt * run.list, &screenings[slot]);
        }
    }
}
