#include "tiles.h"

#include "base/job.h"
#include "reply.h"
#include "request.h"
#include "session.h"

#include <string.h>

// Metres in a pixel of the one tile of zoom 0, at the equator.
#define PIXEL_AT_ZOOM_0 156543.034
#define LAST_LATITUDE 85.0511
#define DEGREE (ALT_PI / 180)
// A large screen takes about 150.
enum { MOST_TILES = 300, DEEPEST = 24 };
enum { CELLS = 4, CORNERS = (CELLS + 1) * (CELLS + 1), LONGEST_ORIGIN = 280 };

bool editor_tile_policy(const char *origin, char policy[EDITOR_POLICY_ROOM])
{
    if (!origin || strlen(origin) > LONGEST_ORIGIN) return false;
    bool secure = strncmp(origin, "https://", 8) == 0;
    if (!secure && strncmp(origin, "http://", 7) != 0) return false;
    const char *host = origin + 7 + secure;
    const char *end = host + strspn(host, "abcdefghijklmnopqrstuvwxyz0123456789.-");
    size_t digits = *end == ':' ? strspn(end + 1, "0123456789") : 0;
    if (end == host || end[digits ? 1 + digits : 0] != '\0') return false;
    (void)snprintf(policy, EDITOR_POLICY_ROOM,
                   "default-src 'none'; img-src %s; frame-ancestors 'self'; base-uri 'none'; "
                   "form-action 'none'",
                   origin);
    return true;
}

// On the square of zoom 0, which runs from 0 to 1 to the east and to the south.
static allot_point to_square(allot_point degrees)
{
    double latitude = fmin(fmax(degrees.y, -LAST_LATITUDE), LAST_LATITUDE) * DEGREE;
    return (allot_point){degrees.x / 360 + 0.5, 0.5 - asinh(tan(latitude)) / (2 * ALT_PI)};
}

static allot_point to_degrees(allot_point square)
{
    return (allot_point){(square.x - 0.5) * 360,
                         atan(sinh((0.5 - square.y) * 2 * ALT_PI)) / DEGREE};
}

static void add_tile(editor_call *c, json_t *list, const alt_io_transform *in, int zoom, int64_t x,
                     int64_t y)
{
    int64_t across = INT64_C(1) << zoom;
    allot_point grid[CORNERS];
    for (int32_t row = 0, i = 0; row <= CELLS; row++)
        for (int32_t column = 0; column <= CELLS; column++)
            grid[i++] =
                to_degrees((allot_point){((double)x + (double)column / CELLS) / (double)across,
                                         ((double)y + (double)row / CELLS) / (double)across});
    alt_io_transform_apply(in, grid, CORNERS);
    for (int32_t i = 0; i < CORNERS; i++)
        if (!alt_in_range(grid[i])) return;
    json_t *tile = json_pack("{si sI sI}", "z", zoom, "x",
                             (json_int_t)((x % across + across) % across), "y", (json_int_t)y);
    editor_put(c, tile, "grid", editor_points(grid, CORNERS));
    editor_append(c, list, tile);
}

static void list_tiles(editor_call *c, json_t *list, const alt_io_transform *out,
                       const alt_io_transform *in, allot_window window, double pixel, int deepest)
{
    enum { ALONG = 3 };
    alt_extent box = ALT_NO_EXTENT;
    alt_vec size = alt_sub(window.high, window.low);
    for (int32_t row = 0; row < ALONG; row++)
        for (int32_t column = 0; column < ALONG; column++) {
            allot_point p = {window.low.x + size.x * column / (ALONG - 1),
                             window.low.y + size.y * row / (ALONG - 1)};
            alt_io_transform_apply(out, &p, 1);
            if (alt_in_range(p))
                box = alt_extent_join(box, (alt_extent){to_square(p), to_square(p)});
        }
    if (box.low.x > box.high.x) return;
    double latitude = to_degrees(alt_scale(alt_add(box.low, box.high), 0.5)).y * DEGREE;
    int zoom = (int)fmin(fmax(round(log2(PIXEL_AT_ZOOM_0 * cos(latitude) / pixel)), 0), deepest);
    alt_vec span = alt_sub(box.high, box.low);
    while (zoom > 0 && (ldexp(span.x, zoom) + 2) * (ldexp(span.y, zoom) + 2) > MOST_TILES) zoom--;
    for (int64_t y = (int64_t)ldexp(box.low.y, zoom); y <= (int64_t)ldexp(box.high.y, zoom); y++)
        for (int64_t x = (int64_t)floor(ldexp(box.low.x, zoom));
             x <= (int64_t)floor(ldexp(box.high.x, zoom)); x++)
            add_tile(c, list, in, zoom, x, y);
}

allot_status editor_tiles(editor_call *c)
{
    allot_io *io = c->editor->town->io;
    allot_window window;
    double pixel, deepest;
    ALT_TRY(editor_read_window(c, &window));
    ALT_TRY(editor_read_number(c, c->request, "pixel", 1e-6, 1e6, &pixel));
    ALT_TRY(editor_read_number(c, c->request, "deepest", 0, DEEPEST, &deepest));
    if (!io->plane.working)
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT,
                           "this town is in plain metres, so map tiles have no place under it");
    alt_io_enter();
    OGRSpatialReferenceH degrees = alt_io_system_degrees();
    alt_io_transform out, in = {.scale = 1};
    allot_status status = alt_io_transform_out(io, degrees, &out);
    if (status == ALLOT_OK && !alt_io_transform_between(degrees, io->plane.working, &in))
        status = alt_io_fail_gdal(io, "the town's coordinate system", "reached from the tiles'");
    json_t *list = json_array();
    if (status == ALLOT_OK) list_tiles(c, list, &out, &in, window, pixel, (int)deepest);
    editor_put(c, c->reply, "tiles", list);
    alt_io_transform_free(&out);
    alt_io_transform_free(&in);
    alt_io_system_free(degrees);
    return alt_io_leave(io, status);
}
