#include "figures.h"

#include "allot_curves.h"
#include "geometry/spots.h"
#include "places.h"
#include "query.h"
#include "reply.h"
#include "request.h"
#include "session.h"

#include <string.h>

// Cosines of the turn at which a side ends. On a street it is 40 degrees, more than any step of a
// kerb's curve; elsewhere 11, as on a sheet.
#define CORNER_ON_STREET 0.76
#define CORNER_OFF_STREET 0.98
// A straight side is more than this many times as long as the steps of the curve that follows it.
#define STRAIGHT_IN_STEPS 2.0
// A centre that is this share of the parcel's width from its edges is as good a spot as any.
#define ROOMY 0.35
// The sine of a turn that is too slight to end a side, or to offer for rounding.
#define NO_TURN 0.002

// ---- Parcels

allot_point editor_parcel_spot(editor_call *c, const allot_city_parcel *parcel)
{
    const allot_polygon *outline = &parcel->parcel->outline;
    allot_point spot = parcel->centre;
    if (alt_polygon_contains(outline, spot) &&
        alt_polygon_clearance(outline, spot) >= ROOMY * parcel->parcel->width)
        return spot;
    int32_t count;
    alt_mark mark = alt_arena_mark(&c->arena);
    c->out_of_memory |= alt_polygon_spots(&c->arena, outline, spot, &spot, 1, &count) != ALLOT_OK;
    alt_arena_rewind(&c->arena, mark);
    return spot;
}

static double edge_length(const allot_polygon *o, int32_t ring, int32_t edge)
{
    return alt_distance(o->points[edge], o->points[alt_ring_next(o, ring, edge)]);
}

// Whether a straight side meets a curve between an edge and the next. A curve has two steps or
// more, as a lot line may cut a single one short.
static bool meets_curve(const allot_polygon *o, int32_t ring, int32_t edge)
{
    int32_t next = alt_ring_next(o, ring, edge);
    int32_t previous = (edge == alt_ring_start(o, ring) ? o->ring_ends[ring] : edge) - 1;
    double before = edge_length(o, ring, previous);
    double own = edge_length(o, ring, edge), other = edge_length(o, ring, next);
    double after = edge_length(o, ring, alt_ring_next(o, ring, next));
    return own > STRAIGHT_IN_STEPS * alt_max(other, after) ||
           other > STRAIGHT_IN_STEPS * alt_max(own, before);
}

// Whether a side ends between an edge and the next.
static bool ends_side(const allot_parcel *p, int32_t ring, int32_t edge)
{
    const allot_polygon *o = &p->outline;
    int32_t next = alt_ring_next(o, ring, edge);
    bool on_street = p->street_widths[edge] > 0;
    if (on_street != (p->street_widths[next] > 0) || p->edge_roles[edge] != p->edge_roles[next])
        return true;
    alt_vec a = alt_sub(o->points[next], o->points[edge]);
    alt_vec b = alt_sub(o->points[alt_ring_next(o, ring, next)], o->points[next]);
    double lengths = alt_length(a) * alt_length(b);
    return alt_dot(a, b) < (on_street ? CORNER_ON_STREET : CORNER_OFF_STREET) * lengths ||
           (fabs(alt_cross(a, b)) > NO_TURN * lengths && meets_curve(o, ring, edge));
}

static void add_sides(editor_call *c, const allot_parcel *p, int32_t ring, json_t *sides)
{
    const allot_polygon *o = &p->outline;
    int32_t size = alt_ring_size(o, ring), edge = alt_ring_start(o, ring), count = 0;
    allot_point *line = ALT_NEW(&c->arena, allot_point, size + 1);
    c->out_of_memory |= !line;
    // A ring may start in the middle of a side.
    while (edge + 1 < o->ring_ends[ring] && !ends_side(p, ring, edge)) edge++;
    for (int32_t i = 0; line && i < size; i++) {
        edge = alt_ring_next(o, ring, edge);
        line[count++] = o->points[edge];
        if (i + 1 < size && !ends_side(p, ring, edge)) continue;
        line[count++] = o->points[alt_ring_next(o, ring, edge)];
        editor_append(c, sides, editor_points(line, count));
        count = 0;
    }
}

// Each side is a line with the parcel on its left.
static json_t *measure_parcel(editor_call *c, const allot_city_parcel *parcel)
{
    if (!parcel) return json_null();
    const allot_parcel *p = parcel->parcel;
    json_t *sides = json_array();
    for (int32_t ring = 0; ring < p->outline.ring_count; ring++) add_sides(c, p, ring, sides);
    allot_point spot = editor_parcel_spot(c, parcel);
    return json_pack("{so so sf}", "sides", sides, "spot", editor_points(&spot, 1), "area",
                     p->area);
}

// ---- Streets and nodes

static json_t *describe_end(const allot_city *city, int64_t node)
{
    return json_pack("{sI so sI}", "node", (json_int_t)node, "at",
                     editor_points(&allot_city_get_node(city, node)->at, 1), "streets",
                     (json_int_t)allot_city_node_streets(city, node, NULL, 0));
}

// The name is null if they differ. The radius and the ends are those of the last.
static json_t *measure_streets(const allot_city *city, const int64_t *ids, int64_t count)
{
    int32_t field = editor_find_field(city, ALLOT_LAYER_STREETS, "name");
    const allot_city_street *last = NULL;
    const char *shared = NULL;
    double length = 0;
    for (int64_t i = 0; i < count; i++) {
        const allot_city_street *street = allot_city_get_street(city, ids[i]);
        if (!street) continue;
        const char *name = editor_text_value(city, ALLOT_LAYER_STREETS, ids[i], field);
        if (!name) name = "";
        shared = !last || (shared && strcmp(shared, name) == 0) ? name : NULL;
        length += alt_line_length(street->line->points, street->line->point_count);
        last = street;
    }
    if (!last) return json_null();
    return json_pack("{sf so sf sb s[oo]}", "length", length, "name", editor_text(shared), "radius",
                     allot_city_street_radius(city, last->line->id), "isCorner",
                     allot_city_is_rounded_corner(city, last->line->id), "ends",
                     describe_end(city, last->from), describe_end(city, last->to));
}

// One of the two streets that make a corner at the node, or 0.
static int64_t find_corner(const allot_city *city, int64_t node)
{
    int64_t ids[2];
    alt_vec ways[2];
    if (allot_city_node_streets(city, node, ids, 2) != 2) return 0;
    for (int32_t i = 0; i < 2; i++) {
        // The end of an arc is as round as it gets.
        if (allot_city_street_radius(city, ids[i]) != 0) return 0;
        ways[i] = editor_way_out(allot_city_get_street(city, ids[i]), node);
    }
    return fabs(alt_cross(ways[0], ways[1])) > NO_TURN ? ids[0] : 0;
}

static json_t *measure_node(editor_call *c, const allot_city *city, const allot_city_node *node)
{
    if (!node) return json_null();
    return json_pack("{so so sI}", "at", editor_points(&node->at, 1), "place",
                     editor_describe_places(c, &node->at, 1), "corner",
                     (json_int_t)find_corner(city, node->id));
}

allot_status editor_put_figures(editor_call *c)
{
    const allot_city *city = c->editor->town->city;
    const int64_t *streets;
    int64_t count, parcel = json_integer_value(json_object_get(c->request, "parcel"));
    int64_t node = json_integer_value(json_object_get(c->request, "node"));
    ALT_TRY(editor_read_ids(c, c->request, "streets", &streets, &count));
    editor_put(c, c->reply, "figures",
               json_pack("{so so so}", "parcel",
                         measure_parcel(c, allot_city_get_parcel(city, parcel)), "streets",
                         measure_streets(city, streets, count), "node",
                         measure_node(c, city, allot_city_get_node(city, node))));
    return ALLOT_OK;
}
