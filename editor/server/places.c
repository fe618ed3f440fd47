#include "places.h"

#include "base/job.h"
#include "geometry/vector.h"
#include "reply.h"
#include "request.h"
#include "session.h"

#include <string.h>

#define METRES_IN_A_DEGREE 111320.0
// A typed coordinate that would move a node further than this, in metres, has a digit too many.
#define FURTHEST_MOVE 50000.0

// Each round of Newton's method gains several digits, since a projection is all but linear here.
enum { MOST_POINTS = 64, ROUNDS = 6 };

typedef struct {
    alt_io_transform transform; // From the working plane.
    OGRSpatialReferenceH system;
    double unit; // In metres; 0 for degrees.
} frame;

// Between alt_io_enter() and alt_io_leave(). Free the transform even if it fails.
static allot_status find_frame(editor_call *c, frame *out)
{
    allot_io *io = c->editor->town->io;
    *out = (frame){.system = alt_io_output_system(io)};
    out->unit = alt_io_drawing_unit(io, out->system);
    ALT_TRY(alt_io_transform_to_drawing(io, out->system, &out->transform));
    if (!out->system && out->unit == 1)
        out->unit = out->transform.unit =
            1 / allot_units_value(allot_context_units(c->context), 1, "m");
    return ALLOT_OK;
}

static const char *unit_word(double metres)
{
    static const struct {
        double metres;
        const char *word;
    } words[] = {{1, "m"},     {0.3048, "ft"}, {1200.0 / 3937, "US ft"}, {0.001, "mm"},
                 {0.01, "cm"}, {0.0254, "in"}, {0.9144, "yd"},           {1000, "km"}};
    for (int32_t i = 0; i < ALT_COUNT(words); i++)
        if (fabs(metres / words[i].metres - 1) < 1e-7) return words[i].word;
    return metres == 0 ? "\xC2\xB0" : "";
}

static json_t *describe(const frame *f, const allot_point *points, int32_t count)
{
    allot_point given[MOST_POINTS];
    memcpy(given, points, (size_t)count * sizeof *given);
    alt_io_transform_apply(&f->transform, given, count);
    for (int32_t i = 0; i < count; i++)
        if (!isfinite(given[i].x) || !isfinite(given[i].y)) return json_null();
    bool degrees = f->unit == 0;
    return json_pack("{so s[ss] ss sf so}", "points", editor_points(given, count), "axes",
                     degrees ? "Longitude" : "X", degrees ? "Latitude" : "Y", "unit",
                     unit_word(f->unit), "metres", degrees ? METRES_IN_A_DEGREE : f->unit, "system",
                     editor_text(f->system ? OSRGetName(f->system) : NULL));
}

json_t *editor_describe_places(editor_call *c, const allot_point *points, int32_t count)
{
    frame f;
    alt_io_enter();
    bool known = find_frame(c, &f) == ALLOT_OK && count <= MOST_POINTS;
    json_t *places = known ? describe(&f, points, count) : json_null();
    alt_io_transform_free(&f.transform);
    (void)alt_io_leave(c->editor->town->io, ALLOT_OK);
    return places;
}

allot_status editor_places(editor_call *c)
{
    const allot_point *points;
    int32_t count;
    ALT_TRY(editor_read_points(c, json_object_get(c->request, "points"), &points, &count));
    if (count < 1 || count > MOST_POINTS)
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "give 1 to %d points", MOST_POINTS);
    editor_put(c, c->reply, "places", editor_describe_places(c, points, count));
    return ALLOT_OK;
}

// A bare number is in the frame's own unit, whatever the switch says.
static bool read_coordinate(const frame *f, const char *text, double *out)
{
    if (allot_units_read(ALLOT_UNITS_METRES, text, f->unit == 0 ? "degrees" : "", out)) return true;
    if (f->unit == 0 || !allot_units_read(ALLOT_UNITS_METRES, text, "m", out)) return false;
    *out /= f->unit;
    return true;
}

// Finds the point of the plane that the frame shows as `goal`, starting from `*at`. It uses the way
// out alone, so that what is then shown is just what was typed.
static bool find_point(const frame *f, allot_point goal, allot_point *at)
{
    allot_point start = *at;
    double step = INFINITY;
    for (int32_t round = 0; round < ROUNDS; round++) {
        allot_point p[] = {*at, {at->x + 1, at->y}, {at->x, at->y + 1}};
        alt_io_transform_apply(&f->transform, p, 3);
        alt_vec east = alt_sub(p[1], p[0]), north = alt_sub(p[2], p[0]), miss = alt_sub(goal, p[0]);
        alt_vec by = alt_scale((alt_vec){alt_cross(miss, north), alt_cross(east, miss)},
                               1 / alt_cross(east, north));
        *at = alt_add(*at, by);
        step = alt_length(by);
        if (!(alt_distance(*at, start) <= FURTHEST_MOVE)) return false;
    }
    return step < ALT_SNAP;
}

static allot_status find_place(editor_call *c, const frame *f, allot_point *at)
{
    const char *text;
    double axis, value;
    ALT_TRY(editor_read_text(c, c->request, "text", &text));
    ALT_TRY(editor_read_number(c, c->request, "axis", 0, 1, &axis));
    if (!read_coordinate(f, text, &value))
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "type the coordinate as a number%s",
                           f->unit == 0 ? " of degrees, such as -1.2577" : "");
    allot_point goal = *at;
    alt_io_transform_apply(&f->transform, &goal, 1);
    *(axis == 0 ? &goal.x : &goal.y) = value;
    if (find_point(f, goal, at)) return ALLOT_OK;
    return EDITOR_FAIL(c, ALLOT_BAD_GEOMETRY, "that is too far from where the node is now");
}

allot_status editor_place_node(editor_call *c, allot_city *city)
{
    int64_t id;
    ALT_TRY(editor_read_id(c, c->request, "node", &id));
    const allot_city_node *node = allot_city_get_node(city, id);
    if (!node) return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "there is no such node");
    allot_point at = node->at;
    frame f;
    alt_io_enter();
    allot_status status = find_frame(c, &f);
    if (status == ALLOT_OK) status = find_place(c, &f, &at);
    alt_io_transform_free(&f.transform);
    ALT_TRY(alt_io_leave(c->editor->town->io, status));
    // A node that is put on another joins it, as when it is dragged there.
    int64_t other = allot_city_nearest(city, ALLOT_LAYER_NODES, at, ALT_SNAP, NULL);
    if (other && other != id) return allot_city_merge_nodes(c->context, city, id, other);
    return allot_city_move_node(c->context, city, id, at);
}
