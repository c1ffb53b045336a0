/* A flow is one connection as the scheduler sees it: its queue and the work done for it. */
#ifndef DAEMON_WORK_FLOW_H
#define DAEMON_WORK_FLOW_H

#include "daemon/work/job.h"

#include <stdatomic.h>

/* All but `abandoned` is under the scheduler's lock. */
struct flow {
    TAILQ_ENTRY(flow) link;
    struct job_list queue; /* jobs with frames that wait */
    uint64_t served;       /* worker time received, on the scheduler's virtual clock */
    uint64_t recent_cs;
    uint64_t recent_frames;
    bool slow;              /* its last batch took so long that it had to give up its decoder */
    atomic_bool abandoned;  /* nobody wants its results */
    char apart[CACHE_LINE]; /* workers write to a flow, and the event loop to what follows it */
};

void flow_init(struct flow *flow);

/* The c_s to expect of its next frame. */
uint64_t flow_expected_cs(const struct flow *flow);
void flow_note_results(struct flow *flow, uint64_t frames, uint64_t cs);

#endif
