/* The scheduler on a simulated clock, with a worker that only pretends to decode. */
#include "daemon/work/scheduler.h"
#include "daemon/base/clock.h"
#include "tests/support/suite.h"

enum {
    CLIENTS = 8,
    MOST_FRAMES = 20000,
};

static const uint64_t SLICE = 250 * MICROSECOND;
static const uint64_t CLEAN = MICROSECOND;
static const uint64_t NOISE = 700 * MICROSECOND;

static struct client {
    struct flow flow;
    uint64_t cost; /* of one frame */
    uint64_t served;
    uint64_t frames;
    uint64_t answered_at;
    uint64_t cancelled;
} clients[CLIENTS];

static struct scheduler scheduler;
static struct rack rack;
static struct mailbox box;
static struct job_pool pool;
static struct recipe recipes[2];
static polar_code *code;
static uint64_t now;
static size_t jobs;

static void set_up(void)
{
    now = SECOND;
    scheduler_init(&scheduler);
    ck_assert(mailbox_init(&box));
    code = polar_code_create("pc512", NULL, 0, NULL);
    for (size_t i = 0; i < COUNT_OF(recipes); i++)
        recipes[i] = (struct recipe){code, polar_code_get_info(code), {.list = 1 << i}};
    for (size_t i = 0; i < RACK_SIZE; i++)
        rack.batches[i] = batch_create(NULL);
    for (size_t i = 0; i < CLIENTS; i++) {
        clients[i] = (struct client){0};
        flow_init(&clients[i].flow);
    }
}

static struct client *client_of(const struct job *job)
{
    return CONTAINER_OF(job->flow, struct client, flow);
}

static void on_finished(struct letter *letter)
{
    struct job *job = CONTAINER_OF(letter, struct job, letter);
    struct client *client = client_of(job);
    client->frames += job->frames;
    client->cancelled += job->results[0].status == POLAR_STATUS_CANCELLED;
    client->answered_at = now;
    job_destroy(&pool, job);
    jobs--;
}

static void submit_as(struct client *client, uint32_t frames, struct recipe *recipe,
                      uint64_t deadline)
{
    uint8_t unused;
    Polard__Decode request = {.llrs = {0, &unused}};
    struct job *job = job_create(&pool, &request, recipe, frames);
    job->letter = (struct letter){.to = &box, .open = on_finished};
    job->flow = &client->flow;
    job->deadline = deadline;
    job->results[0].status = POLAR_STATUS_OK;
    struct job_list list = TAILQ_HEAD_INITIALIZER(list);
    TAILQ_INSERT_TAIL(&list, job, link);
    scheduler_submit(&scheduler, &list, now);
    jobs++;
}

static void submit(struct client *client, uint32_t frames, uint64_t cost)
{
    client->cost = cost;
    submit_as(client, frames, &recipes[0], NEVER);
}

/* Works on the cheapest part, as the decoder does. The batch's results keep the time spent. */
static void pretend_to_run(struct batch *batch)
{
    struct batch_part *cheapest = batch->parts;
    for (struct batch_part *part = batch->parts; part < batch->parts + batch->part_count; part++) {
        part->time = 0;
        if (!batch->started)
            batch->results[part->offset].cs = 0;
        if (part->job->flow->abandoned)
            part->pending = 0;
        if (client_of(part->job)->cost < client_of(cheapest->job)->cost)
            cheapest = part;
    }
    batch->started = true;
    struct client *client = client_of(cheapest->job);
    uint32_t *microseconds = &batch->results[cheapest->offset].cs;
    uint64_t left = cheapest->count * client->cost - *microseconds * MICROSECOND;
    cheapest->time = MIN(left, SLICE);
    *microseconds += (uint32_t)(cheapest->time / MICROSECOND);
    cheapest->cs = *microseconds * UINT64_C(3);
    if (left <= SLICE)
        cheapest->pending = 0;
    client->served += cheapest->time;
    batch->time += cheapest->time;
    now += cheapest->time;
}

static void run_for(uint64_t duration)
{
    struct batch *batch;
    for (uint64_t end = now + duration; now < end;) {
        batch = scheduler_next(&scheduler, &rack, now);
        mailbox_open_all(&box);
        if (!batch)
            break;
        pretend_to_run(batch);
    }
}

static void tear_down(void)
{
    for (size_t i = 0; i < CLIENTS; i++)
        scheduler_abandon(&scheduler, &clients[i].flow);
    run_for(10 * MILLISECOND);
    ck_assert_uint_eq(jobs, 0);
    ck_assert_uint_eq(scheduler.queue.frames, 0);
    for (size_t i = 0; i < RACK_SIZE; i++)
        batch_destroy(rack.batches[i]);
    job_pool_empty(&pool);
    polar_code_destroy(code);
    mailbox_release(&box);
    scheduler_release(&scheduler);
}

START_TEST(busy_clients_get_equal_time_whatever_their_frames_cost)
{
    submit(&clients[0], MOST_FRAMES, NOISE);
    run_for(SECOND);
    clients[0].served = 0;
    submit(&clients[1], MOST_FRAMES, 20 * CLEAN);
    submit(&clients[2], 1, 10 * SECOND);
    run_for(600 * MILLISECOND);
    for (size_t i = 0; i < 3; i++)
        ck_assert_double_eq_tol((double)clients[i].served / (double)MILLISECOND, 200, 10);
}
END_TEST

/* With one long search, with every decoder taken by one, and with more of them waiting. */
START_TEST(a_light_client_does_not_wait_for_long_searches)
{
    struct client *light = &clients[0];
    for (int i = 1; i <= _i; i++)
        submit(&clients[i], 100, 10 * SECOND);
    run_for(100 * MILLISECOND);
    for (uint64_t i = 1; i <= 20; i++) {
        uint64_t sent = now;
        submit(light, 1, CLEAN);
        run_for(10 * MILLISECOND);
        ck_assert_uint_eq(light->frames, i);
        ck_assert_uint_le(light->answered_at - sent, 3 * MILLISECOND);
    }
}
END_TEST

START_TEST(more_long_searches_than_decoders_finish_with_little_waste)
{
    uint64_t began = now;
    for (size_t i = 0; i < CLIENTS; i++) {
        clients[i].cost = 100 * MILLISECOND;
        for (size_t k = 0; k < 2; k++)
            submit_as(&clients[i], 1, &recipes[k], NEVER);
    }
    run_for(10 * SECOND);
    ck_assert_uint_eq(jobs, 0);
    ck_assert_uint_le(now - began, 105 * MILLISECOND * 2 * CLIENTS);
}
END_TEST

START_TEST(waiting_frames_of_one_kind_share_a_batch)
{
    for (size_t i = 0; i < 40; i++) {
        clients[i % 4].cost = CLEAN;
        submit_as(&clients[i % 4], 1, &recipes[i / 4 % 2], NEVER);
    }
    run_for(SECOND);
    ck_assert_uint_eq(jobs, 0);
    ck_assert_uint_eq(scheduler.batches, 2);
}
END_TEST

START_TEST(a_deadline_is_kept_behind_a_long_search)
{
    uint64_t deadline = now + 20 * MILLISECOND;
    submit(&clients[0], 1, 10 * SECOND);
    submit_as(&clients[0], 1, &recipes[1], deadline);
    run_for(50 * MILLISECOND);
    ck_assert_uint_eq(clients[0].cancelled, 1);
    ck_assert(clients[0].answered_at >= deadline && clients[0].answered_at <= deadline + SLICE);
}
END_TEST

START_TEST(a_full_rack_for_pc512_fits_in_2_mib)
{
    static const float llrs[512];
    static uint8_t payload[512 / 8];
    struct batch *batch = rack.batches[0];
    for (size_t i = 0; i < COUNT_OF(batch->frames); i++)
        batch->frames[i] = (polar_frame){.llrs = llrs, .payload = payload};
    batch->decoder = polar_decoder_create(NULL, NULL);
    polar_settings settings = polar_settings_default();
    ck_assert(polar_settings_parse(&settings, "algorithm", "ad-dsclf", NULL));
    ck_assert(polar_decoder_start(batch->decoder, code, &settings, batch->frames,
                                  COUNT_OF(batch->frames), batch->results, NULL));
    ck_assert_uint_lt(RACK_SIZE * (sizeof *batch + polar_decoder_memory(batch->decoder)), 2 << 20);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("scheduler");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, busy_clients_get_equal_time_whatever_their_frames_cost);
    tcase_add_loop_test(tests, a_light_client_does_not_wait_for_long_searches, 1, CLIENTS);
    tcase_add_test(tests, more_long_searches_than_decoders_finish_with_little_waste);
    tcase_add_test(tests, waiting_frames_of_one_kind_share_a_batch);
    tcase_add_test(tests, a_deadline_is_kept_behind_a_long_search);
    tcase_add_test(tests, a_full_rack_for_pc512_fits_in_2_mib);
    Suite *suite = suite_create("daemon");
    suite_add_tcase(suite, tests);
    return suite;
}
