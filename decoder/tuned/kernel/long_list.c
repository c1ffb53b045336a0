/* The runner for lists longer than the lanes. It goes through the positions in a loop, so that it
 * can stop between any two nodes.
 *
 * Above the word, each path has a row of its own at every level of the tree, with the lanes along
 * it. A path finds its parent's row through `left_origins`, so no row is ever copied. Each word's
 * LLRs are then turned into one column for each path, which long_word.h decodes. */
#include "decoder/tuned/kernel/long_word.h"

#include "decoder/tuned/kernel/lanes_readout.h"

/* Of a path, in the node of that many words. All share the root's. */
INLINE vec *path_llrs(const polar_workspace *space, size_t words, size_t path)
{
    if (words == space->plan->words)
        return vec_array(space->channel);
    return vec_array(space->tree) + words * space->run->list + path * words;
}

/* For each path, the column that it had when the latest left child of 2^level words began. */
INLINE uint16_t *left_origins(const polar_workspace *space, size_t level)
{
    return space->long_list.left_origins + level * space->run->list;
}

/* The words of all paths at one place in the codeword. */
INLINE int16_t *word_bits(const polar_workspace *space, size_t word)
{
    return space->codeword + word * space->run->list;
}

/* One g step into the largest node that begins with this word, and f steps from there down. */
INLINE const vec *descend(const polar_workspace *space, size_t word, size_t path)
{
    size_t words = word ? word & -word : space->plan->words;
    vec *llr = path_llrs(space, words, path);
    if (word) {
        const size_t origin = left_origins(space, (size_t)__builtin_ctzl(word))[path];
        const vec *parent = path_llrs(space, 2 * words, origin);
        for (size_t w = 0; w < words; w++) {
            const vec left_bits = word_to_lanes(word_bits(space, word - words + w)[path]);
            llr[w] = frame_g(parent[w], parent[words + w], left_bits);
        }
    }
    for (words /= 2; words; words /= 2) {
        vec *child = path_llrs(space, words, path);
        for (size_t w = 0; w < words; w++)
            child[w] = node_f(llr[w], llr[words + w]);
        llr = child;
    }
    return llr;
}

static void begin_word(const polar_workspace *space)
{
    const polar_long_list list = space->long_list;
    for (size_t v = 0; v < list.paths / LANES; v++) {
        const void *rows[LANES];
        for (size_t lane = 0; lane < LANES; lane++)
            rows[lane] = (const int16_t *)descend(space, list.position / WORD, v * LANES + lane);
        for (size_t j = 0; j < WORD; j += ROW_BLOCK) {
            vec block[ROW_BLOCK];
            rows_transpose(rows, j * sizeof(int16_t), block);
            UNROLLED
            for (size_t i = 0; i < ROW_BLOCK; i++)
                long_vecs(&list, WORD + j + i)[v] = block[i];
        }
        long_vecs(&list, ROW_DECIDED)[v] = vec_all(0);
        long_vecs(&list, ROW_ORIGIN)[v] = vec_or(vec_lane_numbers(), vec_all((int)v * LANES));
    }
}

/* Stores the word's bits, and joins every node that ends with it. */
static void end_word(const polar_workspace *space, size_t word)
{
    const polar_long_list *list = &space->long_list;
    const size_t paths = list->paths;
    uint16_t *origin = (uint16_t *)long_row(list, ROW_ORIGIN);
    int16_t *moved = long_row(list, ROW_SPARE);
    for (size_t v = 0; v < paths / LANES; v++)
        vec_array(word_bits(space, word))[v] = word_transform(long_vecs(list, ROW_DECIDED)[v]);
    size_t level = 0;
    for (; word >> level & 1; level++) {
        const size_t half = (size_t)1 << level;
        for (size_t w = word + 1 - 2 * half; w <= word - half; w++) {
            int16_t *left = word_bits(space, w);
            for (size_t path = 0; path < paths; path++)
                moved[path] = left[origin[path]];
            for (size_t v = 0; v < paths / LANES; v++)
                vec_array(left)[v] =
                    vec_xor(vec_array(moved)[v], vec_array(word_bits(space, w + half))[v]);
        }
        const uint16_t *earlier = left_origins(space, level);
        for (size_t path = 0; path < paths; path++)
            origin[path] = earlier[origin[path]];
    }
    memcpy(left_origins(space, level), origin, paths * sizeof *origin);
}

/* A tiny code may not fill the list. The lanes left over repeat the paths, and lose their ties. */
static void finish(polar_workspace *space)
{
    const polar_long_list *list = &space->long_list;
    const size_t lanes = space->run->list;
    for (size_t v = 0; v < list->paths / LANES; v++)
        lanes_syndromes(space->plan, vec_array(space->codeword) + v, lanes / LANES,
                        space->syndrome + v * LANES);
    for (size_t lane = 0; lane < lanes; lane++) {
        const size_t path = lane & (list->paths - 1);
        space->syndrome[lane] = space->syndrome[path];
        space->metric[lane] =
            (float)(list->offset + long_row(list, ROW_METRIC)[path]) * space->step;
    }
    space->rival[0] = (float)(list->offset + list->rival) * space->step;
}

static bool proceed(polar_workspace *space)
{
    polar_long_list *list = &space->long_list;
    const size_t length = space->plan->length;
    /* A position of a path costs about twice as much here as in the lanes. */
    for (size_t work = 0; work < length * POLAR_LANES / 2 && list->position < length;) {
        if (list->position % WORD == 0)
            begin_word(space);
        const uint32_t size = (uint32_t)long_decide_node(space);
        work += (size_t)size * list->paths;
        list->position += size;
        if (list->position % WORD == 0)
            end_word(space, list->position / WORD - 1);
    }
    if (list->position < length)
        return false;
    finish(space);
    return true;
}

static bool serves(const polar_run *run)
{
    return run->list > POLAR_LANES;
}

static bool run(polar_workspace *space)
{
    polar_long_list *list = &space->long_list;
    TIERED(arrange)(space, space->run->slot[0]);
    list->position = list->forks = 0;
    list->paths = LANES;
    list->offset = 0;
    list->rival = NO_RIVAL;
    *long_vecs(list, ROW_METRIC) = vec_all(0);
    for (size_t w = 0; w < space->plan->cell_words; w++)
        *long_vecs(list, ROW_CELLS + w) = vec_all(0);
    space->cuts.count = 0;
    return proceed(space);
}

static polar_fit fit(polar_workspace *space, unsigned lane)
{
    const size_t path = lane % space->long_list.paths;
    return TIERED(fit_of)(space, space->run->slot[0], space->codeword + path, space->run->list);
}

static const void *payload(polar_workspace *space, unsigned lane)
{
    const size_t path = lane % space->long_list.paths;
    TIERED(payload_of)(space, space->codeword + path, space->run->list, space->payloads);
    return space->payloads;
}

const polar_runner TIERED(long_list_runner) = {serves, run,     proceed,
                                               fit,    payload, .reads_out = false};
