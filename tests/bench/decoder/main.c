/* The tuned kernels against the plain reference, on one core and the same frames. */
#include "tests/decoder/trial.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    ROUNDS = 7,
    MAX_KERNELS = 4, /* the tuned ones and the reference */
    WARM_UP_SHARE = 32,
    REFERENCE_SHARE = 8, /* it decodes this fraction of the frames, once */
};

#define HIGH_RATE "n=2048,payload=1723,crc=0x04C11DB7/32,construction=ga:4,systematic=yes"

typedef struct workload {
    const char *title;
    const char *spec;
    const char *settings;
    double ebn0;
    size_t frames;
    size_t batch;
    bool int8;
} workload;

static const workload workloads[] = {
    {"scl 32, 2 dB, one at a time", "pc512", "scl 32", 2, 4096, 1, false},
    {"scl 8, 2 dB", "pc512", "scl 8", 2, 8192, 512, false},
    {"ad-scl 32, 2 dB", "pc512", "ad-scl 32", 2, 32768, 512, false},
    {"ad-sclf 32 78, 2 dB", "pc512", "ad-sclf", 2, 65536, 512, false},
    {"  without the evidence test", "pc512", "ad-sclf 32 78 off", 2, 65536, 512, false},
    {"ad-dsclf 32 78, 2 dB", "pc512", "ad-dsclf", 2, 65536, 512, false},
    {"ad-sclf 32 78, 4 dB", "pc512", "ad-sclf", 4, 32768, 512, false},
    {"sc, int8, 2 dB", "pc512", "sc", 2, 32768, 512, true},
    {"scl 32, noise, one at a time", "pc512", "scl 32", TRIAL_NOISE, 2048, 1, false},
    {"ad-sclf 32 78, noise", "pc512", "ad-sclf", TRIAL_NOISE, 64, 1, false},
    {"(2048, 1723) ad-scl 32, 3.5 dB", HIGH_RATE, "ad-scl 32", 3.5, 8192, 512, false},
    {"(2048, 1723) ad-scl 32, 4.5 dB", HIGH_RATE, "ad-scl 32", 4.5, 8192, 512, false},
    {"nr-dci 39 in 432, 3 dB", "nr-dci,payload=39,e=432", "", 3, 32768, 512, false},
};
enum {
    ONE_ATTEMPT_ON_NOISE = 8,
    ALL_FLIPS_ON_NOISE = 9,
    WORKLOADS = sizeof workloads / sizeof *workloads,
};

static double cpu_microseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

/* A receiver has just written its LLRs, so they are not fetched from main memory on the clock. */
static void warm(const trial *frames, size_t first, size_t count)
{
    const volatile char *bytes = frames->frames[first].llrs;
    const size_t size = count * frames->length * polar_format_size(frames->frames[first].format);
    for (size_t i = 0; i < size; i += 64)
        (void)bytes[i];
}

static double time_once(polar_decoder *decoder, const workload *work, trial *frames, size_t count)
{
    const polar_settings settings = trial_settings(work->settings);
    double total = 0;
    for (size_t first = 0; first < count; first += POLAR_MAX_BATCH) {
        const size_t end = first + POLAR_MAX_BATCH < count ? first + POLAR_MAX_BATCH : count;
        warm(frames, first, end - first);
        total -= cpu_microseconds();
        for (size_t i = first; i < end; i += work->batch)
            if (!polar_decode(decoder, frames->code, &settings, &frames->frames[i],
                              end - i < work->batch ? end - i : work->batch, &frames->results[i],
                              NULL))
                abort();
        total += cpu_microseconds();
    }
    return total / (double)count;
}

/* Microseconds per frame, the better of `best` and one more round. */
static double measure(const char *kernel, const workload *work, trial *frames, double best,
                      size_t *memory)
{
    const size_t share = strcmp(kernel, "reference") == 0 ? REFERENCE_SHARE : 1;
    polar_decoder *decoder = polar_decoder_create(kernel, NULL);
    time_once(decoder, work, frames, frames->count / WARM_UP_SHARE);
    const double time = time_once(decoder, work, frames, frames->count / share);
    *memory = polar_decoder_memory(decoder);
    polar_decoder_destroy(decoder);
    return best > 0 ? fmin(best, time) : time;
}

static size_t tuned_kernels(void)
{
    size_t count = 0;
    while (strcmp(polar_kernel_name(count), "reference") != 0)
        count++;
    return count;
}

/* Rounds take turns, so that a slow spell of the machine does not fall on one row. Returns the
 * most memory that a decoder held for pc512. */
static size_t measure_all(size_t kernels, double time[WORKLOADS][MAX_KERNELS])
{
    trial frames[WORKLOADS];
    for (size_t w = 0; w < WORKLOADS; w++) {
        frames[w] = trial_create(workloads[w].spec, workloads[w].ebn0, workloads[w].frames);
        if (workloads[w].int8)
            trial_use_int8(&frames[w], 4);
    }
    size_t most_memory = 0;
    for (int round = 0; round < ROUNDS; round++) {
        for (size_t k = 0; k < kernels + (round == 0); k++) {
            for (size_t w = 0; w < WORKLOADS; w++) {
                size_t memory;
                time[w][k] =
                    measure(polar_kernel_name(k), &workloads[w], &frames[w], time[w][k], &memory);
                if (k < kernels && strcmp(workloads[w].spec, "pc512") == 0 && memory > most_memory)
                    most_memory = memory;
            }
        }
    }
    for (size_t w = 0; w < WORKLOADS; w++)
        trial_destroy(&frames[w]);
    return most_memory;
}

static void show_speed(void)
{
    const size_t kernels = tuned_kernels();
    double time[WORKLOADS][MAX_KERNELS] = {0};
    printf("Microseconds per frame, and speed relative to the reference\n%-31s %9s", "",
           "reference");
    for (size_t k = 0; k < kernels; k++)
        printf(" %16s", polar_kernel_name(k));
    fflush(stdout);
    const size_t most_memory = measure_all(kernels, time);
    for (size_t w = 0; w < WORKLOADS; w++) {
        const double reference = time[w][kernels];
        printf("\n%-31s %9.1f", workloads[w].title, reference);
        for (size_t k = 0; k < kernels; k++)
            printf(" %9.3f %5.1fx", time[w][k], reference / time[w][k]);
    }
    printf("\n%-41s", "all flips against 79 attempts, on noise");
    for (size_t k = 0; k < kernels; k++)
        printf(" %15.2fx", 79 * time[ONE_ATTEMPT_ON_NOISE][k] / time[ALL_FLIPS_ON_NOISE][k]);
    printf("\nA decoder held at most %zu KiB for pc512.\n\n", most_memory / 1024);
}

static void show_scaling(void)
{
    printf("One scl 32 attempt on %s, rate 1/2, 2 dB\n%6s %12s %18s %8s\n", polar_kernel_name(0),
           "N", "microseconds", "ns / (N log2 N)", "KiB");
    for (unsigned n = 128; n <= POLAR_MAX_N; n *= 2) {
        char spec[96];
        snprintf(spec, sizeof spec, "n=%u,payload=%u,crc=0x1021/16,construction=ga:2", n, n / 2);
        const workload work = {.settings = "scl 32", .batch = 1};
        trial frames = trial_create(spec, 2, (1U << 21) / n);
        size_t memory;
        double time = 0;
        for (int round = 0; round < ROUNDS; round++)
            time = measure(polar_kernel_name(0), &work, &frames, time, &memory);
        printf("%6u %12.1f %18.2f %8zu\n", n, time, time * 1e3 / (n * log2(n)), memory / 1024);
        trial_destroy(&frames);
    }
    printf("\n");
}

static void show_agreement(const char *settings, size_t count)
{
    trial reference = trial_create("pc512", 2, count);
    trial tuned = trial_create("pc512", 2, count);
    const size_t reference_errors = trial_decode(&reference, "reference", settings);
    const size_t tuned_errors = trial_decode(&tuned, NULL, settings);
    size_t same_cs = 0;
    for (size_t i = 0; i < count; i++)
        same_cs += reference.results[i].cs == tuned.results[i].cs;
    printf("%s, 2 dB, %zu frames: %zu errors against the reference's %zu; equal c_s on %.2f %%\n",
           settings, count, tuned_errors, reference_errors,
           100.0 * (double)same_cs / (double)count);
    trial_destroy(&reference);
    trial_destroy(&tuned);
}

int main(int argc, char **argv)
{
    if (argc == 1) {
        show_speed();
        show_scaling();
    } else if (argc == 2 && strcmp(argv[1], "agreement") == 0) {
        show_agreement("ad-sclf 4 78", 100000);
        show_agreement("ad-sclf 32 78", 300000);
    } else {
        fprintf(stderr, "Usage: bench_decoder [agreement]\n");
        return 2;
    }
    return 0;
}
