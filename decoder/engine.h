/* What the schedule asks of a list decoder, be it the plain reference or a tuned kernel.
 *
 * An engine holds the LLRs of one segment of several frames, each in a slot. Magnitudes cross this
 * interface as multiples of their frame's typical magnitude, so that no scale is assumed. */
#ifndef DECODER_ENGINE_H
#define DECODER_ENGINE_H

#include "decoder/code/code.h"
#include "decoder/scratch.h"
#include "decoder/settings.h"

#include <polar/decoder.h>

#define POLAR_LANES 32

typedef struct polar_signal {
    double typical; /* in the sender's units; 0 when every LLR is an erasure */
    uint32_t nans;
    /* sum of log2(1 + e^(-quick_scale |LLR|)) - 1 is at most -quick_bits: see evidence.h.
     * Both mean nothing while the evidence test is off. */
    float quick_scale;
    float quick_bits;
} polar_signal;

/* Positions, ascending, at which an attempt keeps the candidates that it would have dropped. */
typedef struct polar_flip_set {
    uint16_t count;
    uint16_t position[POLAR_MAX_FLIP_ORDER];
} polar_flip_set;

/* Attempts that run side by side. Attempt a leaves its paths in lanes a * list and up. */
typedef struct polar_run {
    uint32_t list;
    uint32_t count; /* at most the engine's width for this list */
    uint16_t slot[POLAR_LANES];
    /* [count] or NULL. Flips must follow a recorded run of the same one slot that had none. */
    const polar_flip_set *flips;
    bool recorded; /* cuts() will be called */
} polar_run;

typedef struct polar_paths {
    uint32_t syndrome[POLAR_LANES];
    float metric[POLAR_LANES]; /* comparable within one attempt */
} polar_paths;

/* How far a path's codeword lies from the input. */
typedef struct polar_fit {
    uint32_t corrected; /* LLRs of the other sign */
    float distance;     /* the sum of their magnitudes */
} polar_fit;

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
    /* `next` is the frame of the following slot, if that is to be loaded too, or NULL. */
    void (*load)(polar_engine *engine, size_t slot, const polar_frame *frame,
                 const polar_frame *next, polar_signal *signal);
    void (*magnitudes)(polar_engine *engine, size_t slot, float *magnitudes /* [sent_bits] */);
    void (*run)(polar_engine *engine, const polar_run *run, polar_paths *paths);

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
    return engine->ops->fills_lanes ? POLAR_LANES >> __builtin_ctz(list) : 1;
}

static inline size_t polar_segment_payload_bytes(const polar_segment *segment)
{
    return (segment->payload_offset % 8 + segment->payload_bits + 7) / 8;
}

#endif
