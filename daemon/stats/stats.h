/* What the daemon counts. Each event loop counts frames in a shard of its own. */
#ifndef DAEMON_STATS_STATS_H
#define DAEMON_STATS_STATS_H

#include "daemon/stats/frame_stats.h"

#include <pthread.h>
#include <stdatomic.h>

enum {
    STATS_MAX_CODES = 64,
    STATS_OTHER_CODES = STATS_MAX_CODES, /* the slot for all further ones */
    STATS_SLOTS,
    STATS_LABEL_SIZE = 200,
};

typedef enum pause_cause {
    PAUSE_IN_FLIGHT,
    PAUSE_UNREAD_REPLIES,
    PAUSE_CAUSE_COUNT,
} pause_cause;

struct stats_shard {
    pthread_mutex_t lock;
    struct frame_stats slots[STATS_SLOTS];
};

struct stats {
    uint64_t started;
    _Atomic uint64_t requests;
    _Atomic uint64_t queue_depth;
    _Atomic uint64_t in_flight_bytes;
    _Atomic uint64_t frames_dropped;
    _Atomic uint64_t connections;
    _Atomic uint64_t connections_accepted;
    _Atomic uint64_t refusals[PROTO_REASON_COUNT];
    _Atomic uint64_t pauses[PAUSE_CAUSE_COUNT];
    _Atomic uint64_t socket_calls;
    _Atomic uint64_t buffer_allocations;
    _Atomic double frames_per_second;
    _Atomic double payload_bits_per_second;

    struct {
        uint64_t time;
        uint64_t frames;
        uint64_t payload_bits;
    } last_tick;

    pthread_mutex_t label_lock;
    atomic_size_t label_count; /* a label never changes once it is counted here */
    char labels[STATS_SLOTS][STATS_LABEL_SIZE];
    struct stats_shard *shards;
    size_t shard_count;
};

/* `stats` comes zeroed. Release it even if this fails. */
bool stats_init(struct stats *stats, size_t shard_count);
void stats_release(struct stats *stats);

/* The slot in which frames of the code with this name or SPEC are counted. */
size_t stats_slot(struct stats *stats, const char *code);

/* Adds all shards' totals for the slot to `total`. */
void stats_collect(struct stats *stats, size_t slot, struct frame_stats *total);

/* Updates the rates. For one thread, about once a second. */
void stats_tick(struct stats *stats);

#endif
