#include "tests/bench/socket/modes.h"

#include <stdlib.h>

typedef struct ticket {
    struct stream *stream;
    struct ticket *next_free;
    size_t first; /* in the pool */
    bool open;
} ticket;

typedef struct stream {
    load_run *run;
    const frame_pool *pool;
    polard_client *client;
    polard_code *code;
    ticket *tickets;
    ticket *free;
    uint64_t submitted; /* frames */
} stream;

static void take_reply(void *context, const polard_reply *reply)
{
    ticket *answered = context;
    stream *self = answered->stream;
    if (reply->error)
        fail(reply->error->message);
    if (!answered->open)
        fail("a request was answered twice");
    if (reply->frames != self->run->options->batch ||
        !pool_matches(self->pool, answered->first, reply))
        fail("a reply differs from libpolar's results");
    answered->open = false;
    answered->next_free = self->free;
    self->free = answered;
    self->run->frames += reply->frames;
}

static void stream_open(stream *self, load_run *run, const frame_pool *pool)
{
    *self = (stream){.run = run, .pool = pool};
    polard_error error;
    self->client = polard_client_create(&run->options->client, &error);
    if (self->client)
        self->code = polard_code_open(self->client, POOL_CODE, NULL, 0, NULL, &error);
    if (!self->code)
        fail(error.message);
    size_t count = run->options->client.max_pending + 1; /* one more waits for room */
    self->tickets = allocate(count, sizeof *self->tickets);
    for (size_t i = 0; i < count; i++) {
        self->tickets[i] = (ticket){.stream = self, .next_free = self->free};
        self->free = &self->tickets[i];
    }
    run_begin(run);
}

static void stream_submit(stream *self)
{
    ticket *next = self->free;
    if (!next)
        fail("more requests are unanswered than the window allows");
    self->free = next->next_free;
    next->first = self->submitted % self->pool->size;
    next->open = true;
    polard_request request = {
        .llrs = self->pool->frames[next->first].llrs,
        .frames = self->run->options->batch,
        .format = self->run->options->format,
    };
    polard_error error;
    if (!polard_submit(self->code, &request, take_reply, next, &error))
        fail(error.message);
    self->submitted += request.frames;
}

static void stream_close(stream *self)
{
    polard_client_drain(self->client);
    if (self->run->frames != self->submitted)
        fail("a request was never answered");
    self->run->counters = *polard_client_counters(self->client);
    polard_client_destroy(self->client);
    free(self->tickets);
}

void run_stream(load_run *run, frame_pool *pool)
{
    stream self;
    stream_open(&self, run, pool);
    while (run_goes_on(run, self.submitted))
        stream_submit(&self);
    stream_close(&self);
}

void run_lone(load_run *run, frame_pool *pool)
{
    stream self;
    stream_open(&self, run, pool);
    while (run_goes_on(run, self.submitted)) {
        double start = seconds_now();
        stream_submit(&self);
        polard_client_drain(self.client);
        run_add_trip(run, start);
    }
    stream_close(&self);
}
