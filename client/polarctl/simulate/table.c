#include "client/polarctl/cli/json.h"
#include "client/polarctl/cli/report.h"
#include "client/polarctl/cli/text.h"
#include "client/polarctl/simulate/curve.h"

#include <inttypes.h>
#include <math.h>

static void put_estimate(json_t *object, const char *key, estimate figure)
{
    char name[32];
    put_real(object, key, figure.value);
    snprintf(name, sizeof name, "%s_low", key);
    put_real(object, name, figure.low);
    snprintf(name, sizeof name, "%s_high", key);
    put_real(object, name, figure.high);
}

/* The share of the baseline's mean c_s that a point does without; NaN if there is no baseline. */
static double cs_saving(const curve *drawn, const point *measured)
{
    if (!drawn->baseline)
        return NAN;
    const point *base = &drawn->baseline->points[measured - drawn->points];
    return 1 - tally_cs_mean(&measured->sum).value / tally_cs_mean(&base->sum).value;
}

static json_t *point_to_json(const options *given, const chosen_code *code, const curve *drawn,
                             const point *measured)
{
    const tally *sum = &measured->sum;
    json_t *object = json_object();
    put_real(object, "ebn0", measured->ebn0);
    put_count(object, "frames", sum->frames);
    put_count(object, "errors", sum->errors);
    put_count(object, "undetected", sum->undetected);
    put_estimate(object, "fer", tally_fer(sum));
    put_estimate(object, "ber",
                 given->noise ? (estimate){NAN, NAN, NAN}
                              : tally_ber(sum, code->info->payload_bits));
    put_estimate(object, "cs_mean", tally_cs_mean(sum));
    put_real(object, "cs_saving", cs_saving(drawn, measured));
    put_count(object, "cs_max", sum->cs_max);
    put_count(object, "bit_errors", sum->bit_errors);
    put_count(object, "budget_hit", sum->budget_hit);
    json_t *by_status = put_object(object, "by_status");
    for (int status = POLAR_STATUS_OK; status <= POLAR_STATUS_IMPLAUSIBLE; status++)
        put_count(by_status, polar_status_name((polar_status)status), sum->by_status[status]);
    put_text(object, "code", code->spec);
    put_settings(object, &drawn->settings);
    json_object_set_new(object, "noise", json_boolean(given->noise));
    put_text(object, "kernel", drawn->kernel);
    return object;
}

static void print_heading(const options *given, const chosen_code *code, const curve *drawn)
{
    print_escaped(stdout, code->spec);
    printf(": %s", settings_phrase(&drawn->settings).text);
    if (given->max_cs)
        printf(", max-cs %" PRIu64, given->max_cs);
    if (given->llr_scale != 1)
        printf(", LLRs times %g", given->llr_scale);
    printf("; %sseed %" PRIu64 ", kernel ", given->noise ? "noise alone, " : "", given->seed);
    print_escaped(stdout, drawn->kernel);
    printf("\n%5s %9s %6s ", "Eb/N0", "frames", given->noise ? "passed" : "errors");
    if (given->noise)
        printf("%11s  %-8s %-16s  ", "implausible", "rate", "95 % interval");
    else
        printf("%6s  %-8s %-16s  %-7s  ", "undet.", "FER", "95 % interval", "BER");
    fputs(drawn->baseline ? "mean c_s        saving\n" : "mean c_s\n", stdout);
}

static void print_row(const options *given, const chosen_code *code, const curve *drawn,
                      const point *measured)
{
    const tally *sum = &measured->sum;
    estimate fer = tally_fer(sum), cs = tally_cs_mean(sum);
    printf("%5g %9" PRIu64 " %6" PRIu64 " ", measured->ebn0, sum->frames, sum->errors);
    printf("%*" PRIu64, given->noise ? 11 : 6,
           given->noise ? sum->by_status[POLAR_STATUS_IMPLAUSIBLE] : sum->undetected);
    printf("  %.2e %.1e..%.1e  ", fer.value, fer.low, fer.high);
    if (!given->noise)
        printf("%.1e  ", tally_ber(sum, code->info->payload_bits).value);
    int decimals = cs.value < 10 ? 3 : cs.value < 100 ? 2 : cs.value < 1000 ? 1 : 0;
    int width = printf("%5.*f +-%.*f", decimals, cs.value, decimals, cs.high - cs.value);
    if (drawn->baseline)
        printf("%*s%6.2f %%", width < 14 ? 14 - width : 1, "", 100 * cs_saving(drawn, measured));
    putchar('\n');
}

void print_newest_point(const options *given, const chosen_code *code, const curve *drawn,
                        bool first_curve)
{
    const point *newest = &drawn->points[drawn->point_count - 1];
    bool first_point = drawn->point_count == 1;
    if (output_is(given, "json")) {
        print_json(point_to_json(given, code, drawn, newest));
    } else if (output_is(given, "csv")) {
        print_csv(point_to_json(given, code, drawn, newest), first_curve && first_point);
    } else {
        if (first_point && !first_curve)
            putchar('\n');
        if (first_point)
            print_heading(given, code, drawn);
        print_row(given, code, drawn, newest);
    }
}
