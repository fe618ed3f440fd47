// What the pages have in common: their style, the moving of their maps, and their file.
#include "analysis/report.h"
#include "base/os.h"

#include <errno.h>
#include <math.h>
#include <string.h>

// It leaves the style sheet open, for a page to add to.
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

// The page is whole without it; it only moves the maps, all together.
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

void alt_io_put_outline(const alt_io_report *r, const allot_polygon *outline, allot_point centre,
                        bool closed)
{
    for (int32_t ring = 0, i = 0; ring < outline->ring_count; ring++) {
        long long x = 0, y = 0;
        for (int32_t n = 0; i < outline->ring_ends[ring]; i++, n++) {
            long long to_x = llround(ALT_IO_MAP_UNITS * (outline->points[i].x - centre.x));
            long long to_y = llround(ALT_IO_MAP_UNITS * (centre.y - outline->points[i].y));
            (void)fprintf(r->file, "%c%lld %lld",
                          n == 0   ? 'M'
                          : n == 1 ? 'l'
                                   : ' ',
                          to_x - x, to_y - y);
            x = to_x;
            y = to_y;
        }
        if (closed) alt_io_put(r, "z");
    }
}

allot_status alt_io_write_page(allot_io *io, const allot_io_output *output, alt_io_report *r,
                               allot_status (*put)(allot_context *context, alt_io_report *r))
{
    r->file = alt_os_open(allot_io_output_path(output), "w");
    allot_status status = ALLOT_OK;
    if (r->file) {
        alt_io_put(r, head);
        status = put(io->context, r);
        alt_io_put(r, script);
        alt_io_put(r, "</html>\n");
    }
    bool written = r->file && !ferror(r->file);
    if (r->file && fclose(r->file) != 0) written = false;
    if (status != ALLOT_OK || written) return status;
    return alt_io_fail(io, ALLOT_BAD_FILE, "the report cannot be written: %s", strerror(errno));
}
