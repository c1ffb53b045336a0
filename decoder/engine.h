/* What the schedule asks of a list decoder, be it the plain reference or a tuned kernel.
 *
 * An engine holds the LLRs of one segment of several frames, each in a slot. An attempt decodes one
 * slot once, with one list size. A run is the attempts that an engine makes side by side, and a
 * lane is one path of a run. Magnitudes and path metrics cross this interface as multiples of their
 * frame's typical magnitude, so that no scale is assumed. */
#ifndef DECODER_ENGINE_H
#define DECODER_ENGINE_H

#include "decoder/code/code.h"
#include "decoder/scratch.h"
#include "decoder/settings.h"

#include <polar/decoder.h>

/* Attempts share a run while their lists add up to no more than this. */
#define POLAR_LANE_BITS 5
#define POLAR_LANES (1 << POLAR_LANE_BITS)

typedef struct polar_signal {
    float typical; /* in the sender's units; 0 when every LLR is an erasure */
    uint32_t nans;
    /* sum of log2(1 + e^(-quick_scale |LLR|)) - 1 is at most -quick_bits: see evidence.h. */
    float quick_scale;
    float quick_bits;
} polar_signal;

/* Positions, ascending, at which an attempt goes on with other candidates than the best. */
typedef struct polar_flip_set {
    uint16_t count;
    uint16_t position[POLAR_MAX_FLIP_ORDER];
} polar_flip_set;

/* Attempts that run side by side. Attempt a leaves its paths in lanes a * list and up. */
typedef struct polar_run {
    uint32_t list;  /* a power of two, at most that of the settings */
    uint32_t count; /* at most the engine's width for this list */
    uint16_t slot[POLAR_LANES];
    /* [count] or NULL. Flips must follow a recorded run of the same one slot that had none. At a
     * flip the dropped candidates go on in place of the kept ones. With `flips_bits`, only a path
     * of which just one child was kept takes the other. Where nothing is dropped, nothing flips. */
    const polar_flip_set *flips;
    bool flips_bits;
    bool recorded; /* cuts() will be called */
    /* What a dropped candidate is taken to pay for each frozen position that it never met,
     * shortened ones apart. With 0, no rivals are asked for. */
    float frozen_cost;
} polar_run;

/* How far a path's codeword lies from the input. */
typedef struct polar_fit {
    uint32_t corrected; /* LLRs of the other sign */
    float distance;     /* the sum of their magnitudes */
} polar_fit;

/* The arrays are the engine's, and last until its next run. */
typedef struct polar_paths {
    const uint32_t *syndrome; /* [count * list] */
    /* [count * list] The distance from the frame, less one constant for each frame. With a list of
     * 1, only its difference from the rival means anything. */
    const float *metric;
    /* [count] The least metric that a dropped candidate would have had in the end, at frozen_cost.
     * Only those dropped after the attempt's last flip count. Large if there were none. */
    const float *rival;
    /* What fit() and payload() would give for each lane, or NULL if the run did not find it. */
    const polar_fit *fits;
    const uint8_t *payloads;
    size_t payload_stride;
} polar_paths;

/* A position where 2L candidates were cut to L: ln of the sum of e^-PM over each half. */
typedef struct polar_cut {
    double kept;
    double dropped;
    uint32_t position;
} polar_cut;

typedef struct polar_engine polar_engine;

typedef struct polar_engine_ops {
    /* Forgets all slots. Returns false when out of memory. */
    bool (*bind)(polar_engine *engine, const polar_segment *segment, size_t slots,
                 const polar_settings *settings);
    /* Puts up to POLAR_LANES frames into the slots from `first` on. The engine may read a frame's
     * LLRs again whenever its slot is used. */
    void (*load)(polar_engine *engine, size_t first, size_t count, const polar_frame *frames,
                 polar_signal *signals /* [count] */);
    void (*magnitudes)(polar_engine *engine, size_t slot, float *magnitudes /* [sent_bits] */);

    /* Each does about the work of one attempt with a list of POLAR_LANES, and returns true once
     * `paths` is filled. Only a longer list can need proceed(), until then. `run` must last as long
     * as its results are read. An unfinished run may be abandoned. */
    bool (*run)(polar_engine *engine, const polar_run *run, polar_paths *paths);
    bool (*proceed)(polar_engine *engine, polar_paths *paths);

    /* These three describe the latest run. */
    polar_fit (*fit)(polar_engine *engine, unsigned lane);
    /* Writes whole bytes, from the one that holds the segment's first payload bit. */
    void (*payload)(polar_engine *engine, unsigned lane, uint8_t *bytes);
    /* The cuts after the attempt's last flip, with a typical magnitude worth `scale` nats. */
    size_t (*cuts)(polar_engine *engine, unsigned attempt, double scale, polar_cut *cuts /* [n] */);

    bool fills_lanes;  /* runs POLAR_LANES / list attempts at once, not one */
    bool trusts_scale; /* E_i takes the LLRs as they were sent, as in the paper */
} polar_engine_ops;

/* The head of each engine's own structure. It and its scratch memory go to free(). */
struct polar_engine {
    const polar_engine_ops *ops;
    const char *name;
    size_t size;
    polar_scratch scratch;
};

static inline uint32_t polar_engine_width(const polar_engine *engine, uint32_t list)
{
    return engine->ops->fills_lanes && list < POLAR_LANES ? POLAR_LANES >> __builtin_ctz(list) : 1;
}

static inline size_t polar_segment_payload_bytes(const polar_segment *segment)
{
    return (segment->payload_offset % 8 + segment->payload_bits + 7) / 8;
}

#endif
