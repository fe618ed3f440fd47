// The page that compares two surveys, after Figures 1 and 10 of Vanegas et al. 2012.
#include "analysis/report.h"

#include "base/values.h"

static void put_title(const alt_io_report *r)
{
    alt_io_put_escaped(r, r->names[0]);
    alt_io_put(r, " beside ");
    alt_io_put_escaped(r, r->names[1]);
}

static allot_status put_summary(allot_context *context, const alt_io_report *r)
{
    double overlap;
    ALT_TRY(allot_survey_overlap(context, r->surveys[0], r->surveys[1], &overlap));
    alt_io_put(r, "<p>");
    for (int k = 0; k < 2; k++)
        (void)fprintf(r->file, "%c has %lld parcels in %lld blocks. ", 'A' + k,
                      (long long)allot_survey_count(r->surveys[k]),
                      (long long)allot_blocks_count(allot_survey_blocks(r->surveys[k])));
    alt_io_put(r, "The overlap of a parcel of A with its best match in B is ");
    alt_io_put_number(r, overlap);
    alt_io_put(r, " on average (intersection over union; 1 if they are the same).</p>\n");
    return ALLOT_OK;
}

static void put_map_section(const alt_io_report *r)
{
    alt_io_put(r, "<section><h2>Maps</h2>\n");
    for (int m = 0; m < ALT_IO_MEASURES; m++) {
        (void)fprintf(r->file, "<input type='radio' name='measure' id='m%d'%s><label for='m%d'>", m,
                      m ? "" : " checked", m);
        alt_io_put_measure(r, (allot_measure)m);
        alt_io_put(r, "</label>\n");
    }
    for (int m = 0; m < ALT_IO_MEASURES; m++) alt_io_put_legend(r, (allot_measure)m);
    alt_io_put_maps(r);
    alt_io_put(r, "<p class='note'>Both maps have one scale. Scroll to zoom, drag to move, and "
                  "double-click to see all.</p></section>\n");
}

static void put_histograms(const alt_io_report *r)
{
    alt_io_put(r, "<h2>Histograms</h2>\n<p class='note'><i class='set0'></i>A &nbsp; "
                  "<i class='set1'></i>B &nbsp; Numbers of parcels. The end bars also hold the "
                  "values beyond them.</p>\n<div class='charts'>\n");
    for (int m = 0; m < ALT_IO_MEASURES; m++) {
        alt_io_put(r, "<figure><figcaption>");
        alt_io_put_measure(r, (allot_measure)m);
        alt_io_put(r, "</figcaption>");
        alt_io_put_histogram(r, (allot_measure)m);
        alt_io_put(r, "</figure>\n");
    }
    alt_io_put(r, "</div>\n");
}

static allot_status put_row(allot_context *context, const alt_io_report *r, allot_measure measure)
{
    allot_distribution a, b;
    allot_distance d;
    ALT_TRY(allot_survey_describe(context, r->surveys[0], -1, measure, &a));
    ALT_TRY(allot_survey_describe(context, r->surveys[1], -1, measure, &b));
    ALT_TRY(allot_survey_distance(context, r->surveys[0], r->surveys[1], measure, &d));
    double cells[] = {a.median,    b.median, a.mean, b.mean,       a.deviation,
                      b.deviation, d.gap,    d.ks,   d.wasserstein};
    alt_io_put(r, "<tr><th>");
    alt_io_put_measure(r, measure);
    for (int32_t i = 0; i < ALT_COUNT(cells); i++) {
        alt_io_put(r, "<td>");
        alt_io_put_number(r, cells[i]);
    }
    alt_io_put(r, "\n");
    return ALLOT_OK;
}

static allot_status put_distances(allot_context *context, const alt_io_report *r)
{
    alt_io_put(r, "<h2>Distances</h2>\n<div class='table'><table>\n<tr><th><th>median A"
                  "<th>median B<th>mean A<th>mean B<th>sd A<th>sd B<th>gap<th>KS<th>Wasserstein\n");
    for (int m = 0; m < ALT_IO_MEASURES; m++) ALT_TRY(put_row(context, r, (allot_measure)m));
    alt_io_put(r, "</table></div>\n<p class='note'>KS (Kolmogorov and Smirnov) is the largest "
                  "difference between the two cumulative shares, from 0 to 1. The gap is the same, "
                  "but takes values within 3% as equal. Wasserstein's distance is the mean "
                  "difference between values of equal rank, in the measure's unit.</p>\n");
    return ALLOT_OK;
}

static allot_status put_page(allot_context *context, alt_io_report *r)
{
    for (int m = 0; m < ALT_IO_MEASURES; m++) ALT_TRY(alt_io_choose_scale(r, (allot_measure)m));
    alt_io_put_map_style(r);
    alt_io_put(r, "</style>\n<title>");
    put_title(r);
    alt_io_put(r, "</title>\n<h1>");
    put_title(r);
    alt_io_put(r, "</h1>\n");
    ALT_TRY(put_summary(context, r));
    put_map_section(r);
    put_histograms(r);
    ALT_TRY(put_distances(context, r));
    return ALLOT_OK;
}

allot_status allot_io_write_comparison(allot_io *io, const allot_io_output *output,
                                       const allot_survey *a, const char *a_name,
                                       const allot_survey *b, const char *b_name)
{
    alt_arena arena = {0};
    char *names[] = {alt_arena_text(&arena, a_name ? a_name : "A"),
                     alt_arena_text(&arena, b_name ? b_name : "B")};
    allot_status status = ALLOT_NO_MEMORY;
    if (names[0] && names[1]) {
        for (int k = 0; k < 2; k++) alt_io_make_printable(names[k]);
        alt_io_report report = {.surveys = {a, b}, .names = {names[0], names[1]}};
        status = alt_io_write_page(io, output, &report, put_page);
    }
    alt_arena_free(&arena);
    return alt_io_finish(io, status);
}
