/* What the tuned engine asks of a tier: the sources in kernel/, compiled for one instruction set.
 * All tiers give the same bits. */
#ifndef DECODER_TUNED_TIER_H
#define DECODER_TUNED_TIER_H

#include "decoder/tuned/tuned.h"
#include "decoder/tuned/workspace.h"

/* One way of making space->run. Runners that serve the same run give the same bits. */
typedef struct polar_runner {
    bool (*serves)(const polar_run *run);
    /* Both return true once the syndromes, metrics and rivals are in the workspace. */
    bool (*run)(polar_workspace *space);
    bool (*proceed)(polar_workspace *space); /* NULL if run() always finishes */
    polar_fit (*fit)(polar_workspace *space, unsigned lane);
    const void *(*payload)(polar_workspace *space, unsigned lane);
    bool reads_out; /* run() also leaves every fit and payload in the workspace */
} polar_runner;

struct polar_tier {
    /* As the engine's load(), for frames of one format. */
    void (*load)(const polar_workspace *space, size_t first, size_t count,
                 const polar_frame *frames, polar_signal *signals);
    /* Returns the slot's row, having turned it into levels if it held bytes. */
    int16_t *(*levels)(const polar_workspace *space, size_t slot);
    const polar_runner *const *runners; /* the first that serves a run makes it, and one does */
};

#endif
