// The maps and histograms of a comparison, as SVG.
#include "analysis/report.h"
#include "geometry/index.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#define TAIL 0.02       // The share of the values beyond each end of a histogram.
#define MAP_MARGIN 0.02 // Of its size.

enum { BINS = 36, LEFT = 44, TOP = 8, PLOT_WIDTH = 288, PLOT_HEIGHT = 130 };

// Light to dark, so that they keep their order in grey and for colour-blind readers.
static const char *const colors[ALT_IO_CLASSES] = {"#fbf6c8", "#d3e8ae", "#98d0b0", "#5bb3bd",
                                                   "#388bb8", "#35609f", "#2d3a72"};

static double value_of(const allot_survey *survey, int64_t index, allot_measure measure)
{
    return allot_survey_get(survey, index)->measures[measure];
}

static int ascending(const void *a, const void *b)
{
    double p = *(const double *)a, q = *(const double *)b;
    return (p > q) - (p < q);
}

static double two_digits(double value)
{
    if (value < 0.001) return 0;
    double unit = fmax(pow(10, floor(log10(value)) - 1), 0.001);
    return round(value / unit) * unit;
}

static void fill_scale(const double *sorted, int64_t count, alt_io_scale *s)
{
    // The end classes are small, since it is the few large lots that shape a map.
    static const double shares[ALT_IO_CLASSES - 1] = {0.08, 0.25, 0.45, 0.65, 0.85, 0.96};
    double last = sorted[0];
    for (int32_t i = 0; i < ALT_COUNT(shares); i++) {
        double at = two_digits(sorted[(int64_t)(shares[i] * (double)count)]);
        if (s->whole) at = fmax(at, last + 1);
        if (at > last + 1e-6 && at <= sorted[count - 1]) last = s->breaks[s->break_count++] = at;
    }
    int64_t tail = (int64_t)(TAIL * (double)count);
    s->low = s->logarithmic ? sorted[tail] : 0;
    s->high = fmax(sorted[count - 1 - tail], s->logarithmic ? 1.5 * s->low : s->whole ? 1 : 0.01);
    s->bins = BINS;
    if (!s->whole) return;
    s->bins = (int32_t)fmin(s->high + 1, BINS);
    s->low = -0.5;
    s->high = s->bins - 0.5;
}

allot_status alt_io_choose_scale(alt_io_report *report, allot_measure measure)
{
    int64_t first = allot_survey_count(report->surveys[0]);
    int64_t count = first + allot_survey_count(report->surveys[1]);
    double *values = calloc((size_t)count, sizeof *values);
    ALT_NEED(values);
    for (int64_t i = 0; i < count; i++)
        values[i] = value_of(report->surveys[i >= first], i < first ? i : i - first, measure);
    qsort(values, (size_t)count, sizeof *values, ascending);
    alt_io_scale *s = &report->scales[measure];
    *s = (alt_io_scale){.logarithmic = measure <= ALLOT_MEASURE_ASPECT,
                        .whole =
                            measure == ALLOT_MEASURE_NEIGHBORS || measure == ALLOT_MEASURE_ACCESS};
    fill_scale(values, count, s);
    if (measure == ALLOT_MEASURE_ASPECT) s->low = 1; // A square is no outlier.
    free(values);
    return ALLOT_OK;
}

// ---- Histograms

// From 0 at the histogram's left end to 1 at its right.
static double place_of(const alt_io_scale *s, double value)
{
    return s->logarithmic ? log(value / s->low) / log(s->high / s->low)
                          : (value - s->low) / (s->high - s->low);
}

// 1, 2 or 5 times a power of ten, and no less than `least`.
static double round_step(double least)
{
    double unit = pow(10, floor(log10(least)));
    return unit * (least <= unit ? 1 : least <= 2 * unit ? 2 : least <= 5 * unit ? 5 : 10);
}

static void put_tick(const alt_io_report *r, const alt_io_scale *s, double value)
{
    long x = lround(LEFT + PLOT_WIDTH * place_of(s, value));
    (void)fprintf(r->file, "<path d='M%ld %dv4'/><text x='%ld' y='%d' text-anchor='middle'>", x,
                  TOP + PLOT_HEIGHT, x, TOP + PLOT_HEIGHT + 17);
    alt_io_put_number(r, value);
    alt_io_put(r, "</text>");
}

static void put_axes(const alt_io_report *r, const alt_io_scale *s, int64_t step, int64_t top)
{
    for (int64_t count = 0; count <= top; count += step) {
        int64_t y = TOP + PLOT_HEIGHT - PLOT_HEIGHT * count / top;
        (void)fprintf(r->file,
                      "<path d='M%d %" PRId64 "h%d'/><text x='%d' y='%" PRId64
                      "' text-anchor='end'>%" PRId64 "</text>",
                      LEFT, y, PLOT_WIDTH, LEFT - 5, y + 4, count);
    }
    double last = -1, value;
    if (s->logarithmic && s->high > 5 * s->low) {
        value = round_step(s->low);
        while (value <= s->high) {
            if (place_of(s, value) > last + 0.14) {
                put_tick(r, s, value);
                last = place_of(s, value);
            }
            value = round_step(1.5 * value);
        }
        return;
    }
    double across = round_step(fmax((s->high - s->low) / 6, s->whole));
    for (int64_t i = (int64_t)ceil(s->low / across); (value = (double)i * across) <= s->high; i++)
        put_tick(r, s, value);
}

void alt_io_put_histogram(const alt_io_report *r, allot_measure measure)
{
    const alt_io_scale *s = &r->scales[measure];
    int64_t counts[2][BINS] = {{0}}, most = 1;
    for (int k = 0; k < 2; k++)
        for (int64_t i = 0; i < allot_survey_count(r->surveys[k]); i++) {
            double place = s->bins * place_of(s, value_of(r->surveys[k], i, measure));
            int64_t count = ++counts[k][(int)fmax(0, fmin(place, s->bins - 1))];
            if (count > most) most = count;
        }
    int64_t step = (int64_t)round_step(fmax((double)most / 4, 1));
    int64_t top = (most + step - 1) / step * step;
    (void)fprintf(r->file, "<svg class='chart' viewBox='0 0 %d %d' role='img'>",
                  LEFT + PLOT_WIDTH + 18, TOP + PLOT_HEIGHT + 22);
    put_axes(r, s, step, top);
    for (int k = 0; k < 2; k++) {
        (void)fprintf(r->file, "<path class='set%d' d='M%d %d", k, LEFT, TOP + PLOT_HEIGHT);
        for (int32_t b = 0; b < s->bins; b++)
            (void)fprintf(r->file, "V%" PRId64 "H%d",
                          TOP + PLOT_HEIGHT - (PLOT_HEIGHT * counts[k][b] + top - 1) / top,
                          LEFT + PLOT_WIDTH * (b + 1) / s->bins);
        (void)fprintf(r->file, "V%d'/>", TOP + PLOT_HEIGHT);
    }
    alt_io_put(r, "</svg>");
}

// ---- Maps. Each parcel is drawn once, with a class for each measure: a letter and a digit.

static const char *color_of(const alt_io_scale *s, int32_t rank)
{
    return colors[s->break_count ? rank * (ALT_IO_CLASSES - 1) / s->break_count : 2];
}

void alt_io_put_map_style(const alt_io_report *r)
{
    for (int m = 0; m < ALT_IO_MEASURES; m++) {
        (void)fprintf(r->file,
                      "#m%d:checked~#key%d{display:flex}"
                      "#m%d:checked+label{background:#2d3a72;color:#fff}\n",
                      m, m, m);
        for (int32_t c = 0; c <= r->scales[m].break_count; c++)
            (void)fprintf(r->file, "#m%d:checked~.maps .%c%d{fill:%s}\n", m, 'a' + m, c,
                          color_of(&r->scales[m], c));
    }
}

void alt_io_put_legend(const alt_io_report *r, allot_measure measure)
{
    const alt_io_scale *s = &r->scales[measure];
    (void)fprintf(r->file, "<p class='key' id='key%d'>", measure);
    for (int32_t c = 0; c <= s->break_count; c++) {
        (void)fprintf(r->file, "<span><i style='background:%s'></i>%s", color_of(s, c),
                      c > 0                ? "from "
                      : s->break_count > 0 ? "under "
                                           : "all");
        if (s->break_count > 0) alt_io_put_number(r, s->breaks[c > 0 ? c - 1 : 0]);
        alt_io_put(r, "</span>");
    }
    alt_io_put(r, "</p>\n");
}

static alt_extent extent_of(const allot_survey *survey)
{
    alt_extent e = ALT_NO_EXTENT;
    const allot_surveyed *parcel;
    for (int64_t i = 0; (parcel = allot_survey_get(survey, i)); i++)
        e = alt_extent_join(e, alt_polygon_extent(&parcel->outline));
    return e;
}

static void put_parcel(const alt_io_report *r, const allot_surveyed *parcel, allot_point centre)
{
    alt_io_put(r, "<path class='");
    for (int m = 0; m < ALT_IO_MEASURES; m++) {
        const alt_io_scale *s = &r->scales[m];
        int32_t c = 0;
        // Lots of one size differ in their last bits, and should have one colour.
        while (c < s->break_count && parcel->measures[m] >= s->breaks[c] * (1 - 1e-6)) c++;
        (void)fprintf(r->file, "%s%c%d", m ? " " : "", 'a' + m, c);
    }
    alt_io_put(r, "' d='");
    alt_io_put_outline(r, &parcel->outline, centre, true);
    (void)fprintf(r->file, "'><title>%" PRId64 ": ", parcel->id);
    alt_io_put_number(r, parcel->measures[ALLOT_MEASURE_AREA]);
    alt_io_put(r, " m², ");
    alt_io_put_number(r, parcel->measures[ALLOT_MEASURE_WIDTH]);
    alt_io_put(r, " m wide</title></path>\n");
}

// Both maps have one scale. They show the same ground if the surveys meet, and else each its own.
void alt_io_put_maps(const alt_io_report *r)
{
    alt_extent e[2] = {extent_of(r->surveys[0]), extent_of(r->surveys[1])};
    if (e[0].low.x < e[1].high.x && e[1].low.x < e[0].high.x && e[0].low.y < e[1].high.y &&
        e[1].low.y < e[0].high.y)
        e[0] = e[1] =
            (alt_extent){{fmin(e[0].low.x, e[1].low.x), fmin(e[0].low.y, e[1].low.y)},
                         {fmax(e[0].high.x, e[1].high.x), fmax(e[0].high.y, e[1].high.y)}};
    double half = ALT_IO_MAP_UNITS * (0.5 + MAP_MARGIN);
    long long x = llround(half * fmax(e[0].high.x - e[0].low.x, e[1].high.x - e[1].low.x));
    long long y = llround(half * fmax(e[0].high.y - e[0].low.y, e[1].high.y - e[1].low.y));
    alt_io_put(r, "<div class='maps'>\n");
    for (int k = 0; k < 2; k++) {
        (void)fprintf(r->file, "<figure><figcaption><i class='set%d'></i>%c: ", k, 'A' + k);
        alt_io_put_escaped(r, r->names[k]);
        (void)fprintf(r->file, "</figcaption><svg role='img' viewBox='%lld %lld %lld %lld'>\n", -x,
                      -y, 2 * x, 2 * y);
        allot_point centre = {(e[k].low.x + e[k].high.x) / 2, (e[k].low.y + e[k].high.y) / 2};
        for (int64_t i = 0; i < allot_survey_count(r->surveys[k]); i++)
            put_parcel(r, allot_survey_get(r->surveys[k], i), centre);
        alt_io_put(r, "</svg></figure>\n");
    }
    alt_io_put(r, "</div>\n");
}
