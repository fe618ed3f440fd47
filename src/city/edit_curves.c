// A street's length and radius, and rounded corners.
#include "allot_curves.h"
#include "city/edit_streets.h"
#include "city/rebuild.h"
#include "geometry/arc.h"

// In metres. No street is made shorter than the first, and no figure may be over the second.
#define SHORTEST 0.02
#define LARGEST 1e5
// Messages round to a centimetre, so a limit is moved inwards by half of that.
#define ROUNDING 0.005
// The sine of a turn that counts as none, about a tenth of a degree.
#define STRAIGHT_ON 0.002
// An arc is not lengthened beyond this share of its circle, where it would run into itself.
#define MOST_OF_CIRCLE 0.98

static allot_status refuse(allot_city *city, const char *why)
{
    return alt_fail(&city->context->error, ALLOT_BAD_GEOMETRY, "%s", why);
}

static allot_status refuse_beyond(allot_city *city, const char *why, double limit)
{
    char room[ALLOT_UNITS_ROOM];
    return alt_fail(&city->context->error, ALLOT_BAD_GEOMETRY, "%s %s", why,
                    allot_units_text(city->context->units, limit, "m", room));
}

static allot_status need_figure(allot_city *city, const char *name, double value)
{
    if (value >= SHORTEST && value <= LARGEST) return ALLOT_OK;
    char least[ALLOT_UNITS_ROOM], most[ALLOT_UNITS_ROOM];
    return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT, "the %s must be from %s to %s", name,
                    allot_units_text(city->context->units, SHORTEST, "m", least),
                    allot_units_text(city->context->units, LARGEST, "m", most));
}

static void reverse(alt_points *line)
{
    for (int32_t i = 0, k = line->count - 1; i < k; i++, k--) {
        alt_vec kept = line->items[i];
        line->items[i] = line->items[k];
        line->items[k] = kept;
    }
}

// A copy of the street's line that ends at `node`.
static allot_status line_towards(allot_city *city, const alt_street *street, int64_t node,
                                 alt_points *out)
{
    *out = (alt_points){0};
    ALT_NEED(ALT_PUSH(&city->worker.arena, *out, street->line.points[0]));
    for (int32_t i = 1; i < street->line.point_count; i++)
        ALT_NEED(ALT_PUSH(&city->worker.arena, *out, street->line.points[i]));
    if (street->shown.to != node) reverse(out);
    return ALLOT_OK;
}

// The opposite: `line`, which ends at `node`, becomes the street's. Its nodes are in their places.
static allot_status put_line(allot_city *city, const alt_street *street, int64_t node,
                             alt_points line)
{
    if (street->shown.to != node) reverse(&line);
    return alt_bend_street(city, street->line.id, line.items + 1, line.count - 2, false);
}

static allot_status put_arc(allot_city *city, int64_t id, double radius, bool major)
{
    const allot_city_street *street = allot_city_get_street(city, id);
    alt_points arc = {0};
    ALT_TRY(alt_arc_between(&city->worker.arena, allot_city_get_node(city, street->from)->at,
                            allot_city_get_node(city, street->to)->at, radius, major, &arc));
    return alt_bend_street(city, id, arc.items + 1, arc.count - 2, false);
}

static bool is_arc(const allot_street *line, alt_circle *out)
{
    return alt_arc_of(line->points, line->point_count, out);
}

double allot_city_street_radius(const allot_city *city, int64_t street)
{
    const allot_city_street *found = allot_city_get_street(city, street);
    alt_circle circle;
    return found && is_arc(found->line, &circle) ? circle.radius : 0;
}

// ---- Corners

static alt_vec way_in(const alt_street *street, int64_t node)
{
    const alt_vec *first = street->line.points, *last = first + street->line.point_count - 1;
    return alt_unit(street->shown.to == node ? alt_sub(*last, last[-1])
                                             : alt_sub(*first, first[1]));
}

// The straight stretch with which a street arrives at a node.
typedef struct {
    const alt_street *street;
    int64_t node;
    alt_points line; // The street's, up to where that stretch starts.
    alt_vec start, end, way;
} approach;

static allot_status find_approach(allot_city *city, const alt_street *street, int64_t node,
                                  approach *out)
{
    alt_points line;
    ALT_TRY(line_towards(city, street, node, &line));
    alt_vec end = line.items[--line.count];
    alt_vec way = way_in(street, node);
    for (; line.count > 1; line.count--) {
        alt_vec back = alt_sub(end, line.items[line.count - 2]);
        if (fabs(alt_cross(way, back)) > ALT_SNAP || alt_dot(way, back) <= 0) break;
    }
    *out = (approach){street, node, line, line.items[line.count - 1], end, way};
    return ALLOT_OK;
}

// The one other street at the node, or NULL if there is none, more than one, or a ring.
static const alt_street *other_street(const allot_city *city, const alt_street *street,
                                      int64_t node)
{
    int64_t ids[2];
    if (allot_city_node_streets(city, node, ids, 2) != 2) return NULL;
    const alt_street *other =
        alt_city_get(city, ALLOT_LAYER_STREETS, ids[ids[0] == street->line.id]);
    bool has_ring = other->shown.from == other->shown.to || street->shown.from == street->shown.to;
    return has_ring ? NULL : other;
}

// How far from the corner an arc of the radius touches its sides, of which `spare` must be left.
static allot_status find_tangent(allot_city *city, const approach sides[2], alt_vec corner,
                                 double radius, double spare, double *out)
{
    double sine = fabs(alt_cross(sides[0].way, sides[1].way));
    if (sine <= STRAIGHT_ON) return refuse(city, "there is no corner here to round");
    double slope = sine / (1 - alt_dot(sides[0].way, sides[1].way)); // tan(turn / 2)
    double room =
        alt_min(alt_distance(sides[0].start, corner), alt_distance(sides[1].start, corner)) - spare;
    *out = radius * slope;
    if (*out > room)
        return refuse_beyond(city, "the straight sides of this corner have room for a radius of",
                             alt_max(0, room / slope - ROUNDING));
    if (radius > 0 && *out < SHORTEST)
        return refuse_beyond(city, "so slight a corner needs a radius of at least",
                             SHORTEST / slope + ROUNDING);
    return ALLOT_OK;
}

// The sides are split where the arc touches them, and the two parts at the corner become the arc.
// So the rest of each street stays as it is, and with it the kept parcels that lie along it.
static allot_status round_node(allot_city *city, const alt_street *street, int64_t node,
                               double radius, int64_t *arc)
{
    const alt_street *other = other_street(city, street, node);
    if (!other) return refuse(city, "only a corner between just two streets can be rounded");
    approach sides[2];
    ALT_TRY(find_approach(city, street, node, &sides[0]));
    ALT_TRY(find_approach(city, other, node, &sides[1]));
    alt_vec corner = sides[0].end;
    double tangent = 0;
    ALT_TRY(find_tangent(city, sides, corner, radius, -ALT_SNAP, &tangent));
    int64_t ends[2], parts[2];
    for (int32_t i = 0; i < 2; i++)
        ALT_TRY(alt_add_node(city, sides[i].street->line.id,
                             alt_step(corner, sides[i].way, -tangent), &ends[i]));
    if (allot_city_node_streets(city, node, parts, 2) != 2 || ends[0] == ends[1] ||
        ends[0] == node || ends[1] == node)
        return refuse(city, "the streets at this corner are too tangled to round it");
    ALT_TRY(alt_delete_node(city, node));
    *arc = parts[!allot_city_get_street(city, parts[0])];
    const allot_city_street *made = allot_city_get_street(city, *arc);
    if (!made) return refuse(city, "the streets at this corner are too tangled to round it");
    bool turns_left = (alt_cross(sides[0].way, sides[1].way) < 0) == (made->from == ends[0]);
    return put_arc(city, *arc, turns_left ? radius : -radius, false);
}

static allot_status round_corner(allot_city *city, int64_t id, alt_vec near, double radius,
                                 int64_t *arc)
{
    const alt_street *street;
    ALT_TRY(alt_city_need(city, ALLOT_LAYER_STREETS, id, &street));
    ALT_TRY(need_figure(city, "radius", radius));
    if (!alt_in_range(near)) return refuse(city, "a coordinate is out of range");
    alt_vec corner = street->line.points[0];
    for (int32_t i = 1; i < street->line.point_count; i++)
        if (alt_distance(street->line.points[i], near) < alt_distance(corner, near))
            corner = street->line.points[i];
    int64_t node;
    ALT_TRY(alt_add_node(city, id, corner, &node));
    alt_records streets;
    ALT_TRY(alt_node_streets(city, alt_city_get(city, ALLOT_LAYER_NODES, node), &streets));
    return round_node(city, streets.items[0], node, radius, arc);
}

allot_status allot_city_round_corner(allot_context *context, allot_city *city, int64_t street,
                                     allot_point near, double radius, int64_t *arc)
{
    int64_t made = 0;
    int32_t begun = alt_edit_begin(context, city);
    allot_status status =
        alt_edit_end(city, begun, round_corner(city, street, near, radius, &made));
    if (arc) *arc = status == ALLOT_OK ? made : 0;
    return status;
}

// ---- Radii

bool allot_city_is_rounded_corner(const allot_city *city, int64_t street)
{
    const alt_street *arc = alt_city_get(city, ALLOT_LAYER_STREETS, street), *others[2];
    alt_circle circle;
    alt_vec ways[2];
    if (!arc || !is_arc(&arc->line, &circle)) return false;
    for (int32_t i = 0; i < 2; i++) {
        int64_t node = i ? arc->shown.to : arc->shown.from;
        if (!(others[i] = other_street(city, arc, node))) return false;
        ways[i] = way_in(others[i], node);
        alt_vec inwards = alt_unit(alt_sub(circle.centre, allot_city_get_node(city, node)->at));
        if (fabs(alt_dot(ways[i], inwards)) > STRAIGHT_ON) return false;
        if (alt_dot(ways[i], way_in(arc, node)) >= 0) return false;
    }
    // The sides of half a circle or more never meet ahead.
    return others[0] != others[1] &&
           alt_cross(ways[0], ways[1]) * copysign(1, circle.radius) < -STRAIGHT_ON;
}

static allot_status round_again(allot_city *city, const alt_street *arc, double radius)
{
    approach sides[2];
    for (int32_t i = 0; i < 2; i++) {
        int64_t node = i ? arc->shown.to : arc->shown.from;
        ALT_TRY(find_approach(city, other_street(city, arc, node), node, &sides[i]));
    }
    double ahead = alt_cross(alt_sub(sides[1].end, sides[0].end), sides[1].way) /
                   alt_cross(sides[0].way, sides[1].way);
    alt_vec corner = alt_step(sides[0].end, sides[0].way, ahead);
    double tangent = 0;
    ALT_TRY(find_tangent(city, sides, corner, fabs(radius), SHORTEST, &tangent));
    if (radius == 0) ALT_TRY(alt_street_drop(city, arc));
    for (approach *side = sides; side < sides + 2; side++) {
        alt_vec end = alt_step(corner, side->way, -tangent);
        ALT_NEED(ALT_PUSH(&city->worker.arena, side->line, end));
        ALT_TRY(alt_move_node(city, side->node, end));
        ALT_TRY(put_line(city, side->street, side->node, side->line));
    }
    if (radius == 0) return alt_merge_nodes(city, sides[1].node, sides[0].node);
    return put_arc(city, arc->line.id, radius, false);
}

static allot_status set_radius(allot_city *city, int64_t id, double radius)
{
    const alt_street *street;
    ALT_TRY(alt_city_need(city, ALLOT_LAYER_STREETS, id, &street));
    if (radius != 0) ALT_TRY(need_figure(city, "radius", fabs(radius)));
    if (street->shown.from == street->shown.to)
        return refuse(city, "this street is a ring: add a node to it first");
    const allot_street *line = &street->line;
    alt_circle circle = {0};
    bool is_round = is_arc(line, &circle);
    if (allot_city_is_rounded_corner(city, id))
        return round_again(city, street, copysign(radius, circle.radius));
    if (radius == 0) return alt_bend_street(city, id, NULL, 0, false);

    alt_vec chord = alt_sub(line->points[line->point_count - 1], line->points[0]);
    if (fabs(radius) < alt_length(chord) / 2 - ALT_SNAP)
        return refuse_beyond(city, "to join this street's ends, the radius must be at least",
                             alt_length(chord) / 2 + ROUNDING);
    // How far the centre lies on the side to which the street turns. Under 0 it is the longer arc.
    double rise = alt_cross(alt_unit(chord), alt_sub(circle.centre, line->points[0]));
    return put_arc(city, id, radius, is_round && rise * copysign(1, circle.radius) < -ALT_SNAP);
}

allot_status allot_city_set_radius(allot_context *context, allot_city *city, int64_t street,
                                   double radius)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, set_radius(city, street, radius));
}

// ---- Lengths

// Cuts the line back, or draws out its last piece.
static void fit_length(alt_points *line, double length)
{
    alt_vec *p = line->items;
    int32_t i = 0;
    for (; i + 2 < line->count && length > alt_distance(p[i], p[i + 1]) + ALT_SNAP; i++)
        length -= alt_distance(p[i], p[i + 1]);
    p[i + 1] = alt_step(p[i], alt_unit(alt_sub(p[i + 1], p[i])), length);
    line->count = i + 2;
}

static allot_status set_length(allot_city *city, int64_t id, int64_t node, double length)
{
    const alt_street *street;
    ALT_TRY(alt_city_need(city, ALLOT_LAYER_STREETS, id, &street));
    ALT_TRY(need_figure(city, "length", length));
    if (node != street->shown.from && node != street->shown.to)
        return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT,
                        "that node is no end of the street");
    if (street->shown.from == street->shown.to)
        return refuse(city, "this street is a ring: add a node to it first");
    alt_points line;
    alt_circle circle;
    ALT_TRY(line_towards(city, street, node, &line));
    if (alt_arc_of(line.items, line.count, &circle)) {
        double most = MOST_OF_CIRCLE * 2 * ALT_PI * fabs(circle.radius);
        if (length > most)
            return refuse_beyond(city, "with this radius, the length can be at most",
                                 most - ROUNDING);
        line.count = 0;
        ALT_TRY(alt_arc_from(&city->worker.arena, line.items[0], circle, length, &line));
    } else fit_length(&line, length);
    ALT_TRY(alt_move_node(city, node, line.items[line.count - 1]));
    return put_line(city, street, node, line);
}

allot_status allot_city_set_length(allot_context *context, allot_city *city, int64_t street,
                                   int64_t node, double length)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, set_length(city, street, node, length));
}
