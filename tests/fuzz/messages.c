/* A whole session, from bytes to decoded frames. Each message gets exactly one reply, unless a
 * GoAway says why not, and nothing stays in flight. The first byte says how the rest is sent. */
#include "tests/daemon/rig.h"
#include "tests/fuzz/fuzzer.h"

#include <stdlib.h>

enum {
    WITH_PRELUDE = 1,
    DRAIN_HALFWAY = 2,
    VANISH = 4,
    PIECE_SHIFT = 3,
};

static const char CONFIG[] = "[limits]\n"
                             "max-message-size = 2K\nmax-frames = 40\nmax-n = 1024\nmax-cs = 200\n"
                             "max-rntis = 4\nmax-codes = 6\nmax-code-memory = 100K\n"
                             "max-in-flight = 3K\nmax-unread = 1K\ncode-cache = 200K\n"
                             "[code tiny]\nspec = n=16,payload=4,crc=0x3/4\nlist = 4\nflips = 3\n";

typedef struct counts {
    uint64_t replies;
    bool cut_short;
} counts;

static void require(bool holds)
{
    if (!holds)
        abort();
}

static void require_printable(const char *text)
{
    require(*text);
    for (; *text; text++)
        require(*text >= ' ' && *text <= '~');
}

static void read_replies(struct rig *rig, struct session *session, counts *tally)
{
    for (rig_settle(rig); proto_buffer_size(&session->output) > 0; rig_settle(rig)) {
        const Polard__ServerMessage *reply = rig_reply(rig, session);
        require(!tally->cut_short);
        if (reply->body_case == POLARD__SERVER_MESSAGE__BODY_GO_AWAY) {
            require_printable(reply->go_away->message);
            tally->cut_short = reply->go_away->reason != PROTO_REASON(DRAINING);
            continue;
        }
        tally->replies++;
        if (reply->body_case == POLARD__SERVER_MESSAGE__BODY_REFUSAL) {
            require_printable(reply->refusal->message);
            require(reply->refusal->reason != PROTO_REASON(OUT_OF_MEMORY));
        }
        if (reply->body_case == POLARD__SERVER_MESSAGE__BODY_RESULTS) {
            for (size_t i = 0; i < reply->results->n_status; i++)
                require(reply->results->status[i] != PROTO_STATUS(UNSPECIFIED));
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct rig rig;
    if (!rig.service)
        rig_init(&rig, CONFIG);
    if (size == 0)
        return 0;
    struct session session;
    rig_connect(&rig, &session);
    if (data[0] & WITH_PRELUDE) {
        rig_send_hello(&session, 0);
        rig_send_open(&session, 0, "tiny", NULL);
        rig_send_open(&session, 1, "nr-dci,payload=12,e=40", NULL);
    }
    counts tally = {0};
    size_t piece = 1 + (size_t)(data[0] >> PIECE_SHIFT) * (data[0] >> PIECE_SHIFT);
    for (size_t at = 1; at < size; at += piece) {
        rig_feed(&session, data + at, MIN(piece, size - at));
        rig_run_loop(&rig);
        if (data[0] & DRAIN_HALFWAY && at >= size / 2)
            session_drain(&session, "draining");
    }
    if (!(data[0] & VANISH)) {
        session.input_ended = true;
        session_touch(&session);
        read_replies(&rig, &session, &tally);
        require(session.state == SESSION_OVER);
        require(tally.cut_short ? tally.replies <= session.messages
                                : tally.replies == session.messages);
    }
    rig_disconnect(&rig, &session);
    const struct stats *stats = &rig.service->stats;
    require(stats->queue_depth == 0 && stats->in_flight_bytes == 0);
    return 0;
}
