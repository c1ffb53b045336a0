#include "client/polarctl/cli/report.h"
#include "client/polarctl/cli/text.h"
#include "client/polarctl/simulate/curve.h"
#include "client/polarctl/simulate/gnuplot.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>

/* Okabe and Ito's colours, which stay apart for colour-blind readers. */
static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                      "#e69f00", "#56b4e9", "#000000"};
/* Curves of equal error rate lie on each other: open marks and dashes keep both in sight. */
static const int marks[] = {4, 6, 8, 10, 12, 14};
static const int dashes[] = {1, 2};

typedef estimate figure_of(const tally *sum);

static const char *terminal_for(const char *path)
{
    const char *extension = strrchr(path, '.');
    if (extension && strcasecmp(extension, ".svg") == 0)
        return "svg size 1100,520 dynamic font 'sans,14' background 'white'\n"
               "set pointsize 0.7";
    if (extension && strcasecmp(extension, ".png") == 0)
        return "pngcairo size 1650,780 font 'sans,16' linewidth 1.5 pointscale 1.5";
    return NULL;
}

static FILE *open_script(void)
{
    FILE *script = tmpfile();
    if (!script)
        report("cannot make a temporary file for gnuplot: %s", strerror(errno));
    return script;
}

static bool run_script(FILE *script, const char *path, const char *mode)
{
    FILE *output = fopen(path, mode);
    bool drawn =
        output ? gnuplot_run(script, output) : fail("cannot write %s: %s", path, strerror(errno));
    if (output)
        fclose(output);
    fclose(script);
    return drawn;
}

bool plot_is_possible(const char *path)
{
    if (!terminal_for(path))
        return fail_usage("--plot takes a file ending in .svg or .png, not '%s'", path);
    struct stat before;
    bool is_new = lstat(path, &before) != 0 && errno == ENOENT;
    FILE *empty = open_script();
    bool possible = empty && run_script(empty, path, "ae");
    if (is_new)
        remove(path);
    return possible;
}

/* A point without errors has no place on a logarithmic axis; its upper bound is drawn instead. */
static void write_data(FILE *script, const curve *curves, size_t count, figure_of *figure)
{
    for (size_t index = 0; index < count; index++) {
        fprintf(script, "$curve%zu << END\n", index);
        for (size_t at = 0; at < curves[index].point_count; at++) {
            const point *measured = &curves[index].points[at];
            estimate y = figure(&measured->sum);
            if (y.value > 0)
                fprintf(script, "%.9g %g %g %g NaN\n", measured->ebn0, y.value, y.low, y.high);
            else
                fprintf(script, "%.9g NaN NaN NaN %g\n", measured->ebn0, y.high);
        }
        fputs("END\n", script);
    }
}

/* The next of 1, 2, 5, 10, 20, ... that is at least `value`. */
static double round_up(double value)
{
    double decade = pow(10, floor(log10(value)));
    return decade * (value <= decade ? 1 : value <= 2 * decade ? 2 : value <= 5 * decade ? 5 : 10);
}

/* From a power of ten, and over at least one more. */
static void write_y_range(FILE *script, const curve *curves, size_t count, figure_of *figure)
{
    double low = INFINITY, high = 1e-300;
    for (size_t index = 0; index < count; index++)
        for (size_t at = 0; at < curves[index].point_count; at++) {
            estimate y = figure(&curves[index].points[at].sum);
            if (y.high > 0)
                low = fmin(low, y.value > 0 ? y.low : y.high / 2);
            high = fmax(high, y.high);
        }
    if (isinf(low))
        low = high = 1;
    double bottom = pow(10, floor(log10(low)));
    fprintf(script, "set yrange [%g:%g]\n", bottom, fmax(round_up(high), 10 * bottom));
}

static void write_panel(FILE *script, const curve *curves, size_t count, figure_of *figure,
                        bool with_key)
{
    write_data(script, curves, count, figure);
    write_y_range(script, curves, count, figure);
    fputs("plot ", script);
    for (size_t index = 0; index < count; index++) {
        const char *colour = colours[index % COUNT_OF(colours)];
        fprintf(script,
                "$curve%zu using 1:2:3:4 with yerrorbars lc '%s' pt 0 notitle, "
                "$curve%zu using 1:5:(0):(-$5/2) with vectors lc '%s' notitle, "
                "$curve%zu using 1:2 with linespoints lc '%s' lw 1.5 dt %d pt %d title ",
                index, colour, index, colour, index, colour, dashes[index % COUNT_OF(dashes)],
                marks[index % COUNT_OF(marks)]);
        gnuplot_quote(script, with_key ? schedule_phrase(&curves[index].settings).text : "");
        fputs(index + 1 < count ? ", " : "\n", script);
    }
}

static void write_axes(FILE *script, const options *given)
{
    double low = INFINITY, high = -INFINITY;
    for (size_t index = 0; index < given->ebn0_count; index++) {
        low = fmin(low, given->ebn0[index]);
        high = fmax(high, given->ebn0[index]);
    }
    double margin = high > low ? (high - low) / 25 : 0.5;
    fprintf(script, "set xrange [%.9g:%.9g]\n", low - margin, high + margin);
    fputs(
        "set xlabel 'E_b/N_0, in dB'\n"
        "set logscale y\n"
        /* More blanks error bars around each mark; less is a scale of 0, which librsvg refuses. */
        "set pointintervalbox 0.01\n"
        "set mytics 10\n"
        "set grid xtics ytics mytics lt 1 lc '#cccccc', lt 1 lc '#eeeeee'\n",
        script);
}

bool plot_curves(const options *given, const chosen_code *code, const curve *curves, size_t count)
{
    FILE *script = open_script();
    if (!script)
        return false;
    char title[160];
    snprintf(title, sizeof title, "%.100s: %s, 95 %% confidence intervals", code->spec,
             given->noise ? "noise alone" : "BPSK over AWGN");
    size_t key_columns = count < 2 ? 1 : count == 2 || count == 4 ? 2 : 3;
    size_t key_rows = (count + key_columns - 1) / key_columns;

    fprintf(script, "set terminal %s\nset multiplot layout 1,2 title ", terminal_for(given->plot));
    gnuplot_quote(script, title);
    fprintf(script, " noenhanced margins 0.08,0.98,%g,0.91 spacing 0.09\n",
            fmin(0.15 + 0.045 * (double)key_rows, 0.7));
    fprintf(script, "set key at screen 0.5,0.01 center bottom Left reverse maxrows %zu\n",
            key_rows);
    write_axes(script, given);
    fprintf(script, "set ylabel '%s'\nset format y '10^{%%T}'\n",
            given->noise ? "False-alarm rate" : "Frame error rate");
    write_panel(script, curves, count, tally_fer, true);
    fputs("set ylabel 'Mean c_s'\nset format y '%g'\n"
          "set for [decade = 0:5] ytics add (2 * 10**decade, 5 * 10**decade)\n",
          script);
    write_panel(script, curves, count, tally_cs_mean, false);
    fputs("unset multiplot\n", script);
    return run_script(script, given->plot, "we");
}
