#include "daemon/work/flow.h"

enum {
    FIRST_GUESS_CS = 64,
    REMEMBERED_FRAMES = 2048,
    REMEMBERED_CS = 32768,
};

void flow_init(struct flow *flow)
{
    *flow = (struct flow){.recent_cs = FIRST_GUESS_CS, .recent_frames = 1};
    TAILQ_INIT(&flow->queue);
}

uint64_t flow_expected_cs(const struct flow *flow)
{
    return MAX(flow->recent_cs / flow->recent_frames, 1);
}

void flow_note_results(struct flow *flow, uint64_t frames, uint64_t cs)
{
    if (flow->recent_frames > REMEMBERED_FRAMES || flow->recent_cs > REMEMBERED_CS) {
        flow->recent_frames /= 2;
        flow->recent_cs /= 2;
    }
    flow->recent_frames += frames;
    flow->recent_cs += cs;
}
