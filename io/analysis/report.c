// The page that compares two surveys, after Figures 1 and 10 of Vanegas et al. 2012.
#include "analysis/report.h"

#include "base/values.h"

#include <errno.h>
#include <string.h>

static const char head[] =
    "<!doctype html>\n<html lang='en'>\n<meta charset='utf-8'>\n"
    "<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; "
    "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
    "<meta name='viewport' content='width=device-width,initial-scale=1'>\n"
    "<style>\n"
    "body{font:15px/1.45 system-ui,sans-serif;color:#2b2824;background:#fff;max-width:1500px;"
    "margin:0 auto;padding:8px 24px 32px;overflow-wrap:anywhere}\n"
    "h1{font-size:22px}h2{font-size:17px;margin:28px 0 10px}figure{margin:0;min-width:0}\n"
    "i{display:inline-block;width:13px;height:13px;margin-right:6px;vertical-align:-1px}\n"
    ".note{color:#6b655c;font-size:13px;max-width:62em}\n"
    "input{position:absolute;opacity:0}input:focus-visible+label{outline:2px solid #d1495b}\n"
    "label{display:inline-block;padding:4px 12px;margin:0 4px 4px 0;border-radius:4px;"
    "background:#efece5;cursor:pointer}\n"
    ".key{display:none;flex-wrap:wrap;gap:2px 18px;margin:8px 0;font-size:13px}\n"
    ".maps{display:grid;grid-template-columns:1fr 1fr;gap:12px}\n"
    ".maps svg{width:100%;aspect-ratio:5/4;max-height:80vh;border:1px solid #d8d3c8;"
    "box-sizing:border-box;cursor:grab;user-select:none;stroke:#2b2824;stroke-width:3;"
    "stroke-linejoin:round;fill-rule:evenodd}\n"
    ".charts{display:grid;grid-template-columns:repeat(auto-fill,minmax(290px,1fr));gap:18px}\n"
    ".chart path{stroke:#d8d3c8;fill-opacity:.28}.chart text{font-size:11px;fill:#6b655c}\n"
    ".set0,.chart .set0{background:#d1495b;fill:#d1495b;stroke:#d1495b}\n"
    ".set1,.chart .set1{background:#2667b5;fill:#2667b5;stroke:#2667b5}\n"
    ".table{overflow-x:auto}table{border-collapse:collapse;font-variant-numeric:tabular-nums}\n"
    "td,th{padding:3px 12px;text-align:right;border-bottom:1px solid #e6e2d9;white-space:nowrap}\n"
    "th:first-child{text-align:left;padding-left:0}\n";

// The page is whole without it; it only moves the two maps together.
static const char script[] =
    "<script>\n"
    "const maps = [...document.querySelectorAll('.maps svg')];\n"
    "const whole = maps[0].getAttribute('viewBox').split(' ').map(Number);\n"
    "let view = whole;\n"
    "function show(box) {\n"
    "  view = box;\n"
    "  for (const map of maps) map.setAttribute('viewBox', box.join(' '));\n"
    "}\n"
    "for (const map of maps) {\n"
    "  map.addEventListener('wheel', event => {\n"
    "    event.preventDefault();\n"
    "    const at = new DOMPoint(event.clientX, event.clientY)\n"
    "      .matrixTransform(map.getScreenCTM().inverse());\n"
    "    const [x, y, width, height] = view;\n"
    "    const wanted = width * 1.3 ** Math.sign(event.deltaY);\n"
    "    const k = Math.min(Math.max(wanted, 100), whole[2]) / width;\n"
    "    show([at.x + (x - at.x) * k, at.y + (y - at.y) * k, width * k, height * k]);\n"
    "  }, {passive: false});\n"
    "  map.addEventListener('pointermove', event => {\n"
    "    if (event.buttons !== 1) return;\n"
    "    const k = 1 / map.getScreenCTM().a;\n"
    "    show([view[0] - event.movementX * k, view[1] - event.movementY * k, view[2], view[3]]);\n"
    "  });\n"
    "  map.addEventListener('dblclick', () => show(whole));\n"
    "}\n"
    "</script>\n";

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
    alt_io_put(r, head);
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
    alt_io_put(r, script);
    alt_io_put(r, "</html>\n");
    return ALLOT_OK;
}

static allot_status write_page(allot_io *io, const char *path, alt_io_report *r)
{
    r->file = fopen(path, "w");
    allot_status status = r->file ? put_page(io->context, r) : ALLOT_OK;
    bool written = r->file && !ferror(r->file);
    if (r->file && fclose(r->file) != 0) written = false;
    if (status != ALLOT_OK || written) return status;
    return alt_io_fail(io, ALLOT_BAD_FILE, "the report cannot be written: %s", strerror(errno));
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
        status = write_page(io, allot_io_output_path(output), &report);
    }
    alt_arena_free(&arena);
    return alt_io_finish(io, status);
}
