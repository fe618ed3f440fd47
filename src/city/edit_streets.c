#include "city/edit_streets.h"

#include "city/limit_lines.h"
#include "city/rebuild.h"
#include "params/streets.h"
#include "streets/network.h"

#include <string.h>

// A split nearer than this to a street's end is that end.
#define SHORTEST_PART 0.01

static allot_status need_in_range(allot_city *city, alt_vec p)
{
    if (alt_in_range(p)) return ALLOT_OK;
    return alt_fail(&city->context->error, ALLOT_BAD_GEOMETRY,
                    "a coordinate is out of range at (%.10g, %.10g)", p.x, p.y);
}

allot_status alt_move_node(allot_city *city, int64_t id, alt_vec to)
{
    const alt_node *node;
    ALT_TRY(alt_city_need(city, ALLOT_LAYER_NODES, id, &node));
    ALT_TRY(need_in_range(city, to));
    if (alt_same(node->shown.at, to)) return ALLOT_OK;
    alt_records streets;
    ALT_TRY(alt_node_streets(city, node, &streets));
    ALT_TRY(alt_city_put(city, ALLOT_LAYER_NODES, alt_node_make(&city->allocator, id, to)));
    for (int32_t i = 0; i < streets.count; i++) ALT_TRY(alt_street_stretch(city, streets.items[i]));
    return ALLOT_OK;
}

allot_status allot_city_move_node(allot_context *context, allot_city *city, int64_t node,
                                  allot_point to)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, alt_move_node(city, node, to));
}

allot_status alt_add_node(allot_city *city, int64_t id, alt_vec near, int64_t *node)
{
    const alt_street *street;
    ALT_TRY(alt_city_need(city, ALLOT_LAYER_STREETS, id, &street));
    ALT_TRY(need_in_range(city, near));
    const allot_street *line = &street->line;
    alt_nearest place = alt_nearest_on_line(line->points, line->point_count, near);
    bool at_start = alt_distance(place.at, line->points[0]) < SHORTEST_PART;
    *node = at_start ? street->shown.from : street->shown.to;
    if (at_start || alt_distance(place.at, line->points[line->point_count - 1]) < SHORTEST_PART)
        return ALLOT_OK;
    int64_t rest;
    ALT_TRY(alt_street_split(city, street, place, &rest));
    *node = allot_city_get_street(city, rest)->from;
    alt_extent box = alt_extent_of(place.at, place.at, ALT_SAME_PLACE);
    return alt_streets_join(city, &box, false);
}

allot_status allot_city_add_node(allot_context *context, allot_city *city, int64_t street,
                                 allot_point near, int64_t *node)
{
    int64_t made = 0;
    int32_t begun = alt_edit_begin(context, city);
    allot_status status = alt_edit_end(city, begun, alt_add_node(city, street, near, &made));
    if (node) *node = status == ALLOT_OK ? made : 0;
    return status;
}

// Appends the street's points without the one at `node`, running towards it or away from it.
static allot_status add_all_but_end(alt_arena *arena, const alt_street *street, int64_t node,
                                    bool towards, alt_points *out)
{
    int32_t count = street->line.point_count;
    bool reversed = (street->shown.to == node) != towards;
    for (int32_t i = towards ? 0 : 1; i < (towards ? count - 1 : count); i++)
        ALT_NEED(ALT_PUSH(arena, *out, street->line.points[reversed ? count - 1 - i : i]));
    return ALLOT_OK;
}

static int64_t far_end(const alt_street *street, int64_t node)
{
    return street->shown.from == node ? street->shown.to : street->shown.from;
}

static allot_status unite_streets(allot_city *city, int64_t node, const alt_street *kept,
                                  const alt_street *other)
{
    alt_points points = {0};
    ALT_TRY(add_all_but_end(&city->worker.arena, kept, node, true, &points));
    ALT_TRY(add_all_but_end(&city->worker.arena, other, node, false, &points));
    allot_street line = kept->line;
    // Turned round, it has on its left what was on its right.
    uint32_t sides = ALLOT_STREET_MEDIAN_LEFT | ALLOT_STREET_MEDIAN_RIGHT, has = line.flags & sides;
    if (kept->shown.to != node && has && has != sides) line.flags ^= sides;
    allot_city_street both = {&line, NULL, far_end(kept, node), far_end(other, node),
                              kept->shown.state};
    ALT_TRY(alt_street_redraw(city, alt_street_edited(both), points.items, points.count));
    ((alt_street *)alt_city_get(city, ALLOT_LAYER_STREETS, kept->line.id))->united = true;
    return alt_street_drop(city, other);
}

allot_status alt_delete_node(allot_city *city, int64_t id)
{
    const alt_node *node;
    ALT_TRY(alt_city_need(city, ALLOT_LAYER_NODES, id, &node));
    alt_records streets;
    ALT_TRY(alt_node_streets(city, node, &streets));
    if (streets.count == 2) {
        const alt_street *a = streets.items[0], *b = streets.items[1];
        bool nothing_left =
            far_end(a, id) == far_end(b, id) && a->line.point_count + b->line.point_count == 4;
        if (far_end(a, id) != id && far_end(b, id) != id && !nothing_left)
            return unite_streets(city, id, a, b);
    }
    for (int32_t i = 0; i < streets.count; i++) ALT_TRY(alt_street_delete(city, streets.items[i]));
    return ALLOT_OK;
}

allot_status allot_city_delete_node(allot_context *context, allot_city *city, int64_t node)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, alt_delete_node(city, node));
}

allot_status alt_merge_nodes(allot_city *city, int64_t id, int64_t into)
{
    const alt_node *node, *goal;
    ALT_TRY(alt_city_need(city, ALLOT_LAYER_NODES, id, &node));
    ALT_TRY(alt_city_need(city, ALLOT_LAYER_NODES, into, &goal));
    if (node == goal) return ALLOT_OK;
    alt_records streets;
    ALT_TRY(alt_node_streets(city, node, &streets));
    for (int32_t i = 0; i < streets.count; i++) {
        alt_street street = *(const alt_street *)streets.items[i];
        if (far_end(&street, id) == into) continue;
        if (street.shown.from == id) street.shown.from = into;
        if (street.shown.to == id) street.shown.to = into;
        ALT_TRY(alt_street_stretch(city, &street));
    }
    for (int32_t i = 0; i < streets.count; i++)
        if (far_end(streets.items[i], id) == into) ALT_TRY(alt_street_drop(city, streets.items[i]));
    return alt_node_prune(city, id);
}

allot_status allot_city_merge_nodes(allot_context *context, allot_city *city, int64_t node,
                                    int64_t into)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, alt_merge_nodes(city, node, into));
}

static void snap_end(const allot_city *city, alt_vec *end)
{
    double join = alt_street_settings_of(allot_city_params(city, ALLOT_SCOPE_STREETS)).join;
    if (!allot_city_nearest(city, ALLOT_LAYER_NODES, *end, join, end))
        (void)allot_city_nearest(city, ALLOT_LAYER_STREETS, *end, join, end);
}

allot_status alt_street_read(allot_city *city, const allot_street *given, allot_street *out)
{
    if (!alt_read_sized(given, ALT_SIZE_THROUGH(allot_street, id), out, sizeof *out))
        return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT, "the street's size is not set");
    return alt_street_check(&city->context->error, out);
}

static allot_status add_street(allot_city *city, const allot_street *given, int64_t *id)
{
    allot_street street;
    ALT_TRY(alt_street_read(city, given, &street));
    alt_vec *points = ALT_COPY(&city->worker.arena, alt_vec, street.points, street.point_count);
    ALT_NEED(points);
    snap_end(city, &points[0]);
    snap_end(city, &points[street.point_count - 1]);
    street.points = points;
    *id = street.id = alt_city_new_id(city, ALLOT_LAYER_STREETS);
    ALT_TRY(alt_street_lay(city, &street, 0));
    alt_extent box = alt_extent_around(points, street.point_count, ALT_SAME_PLACE);
    return alt_streets_join(city, &box, false);
}

allot_status allot_city_add_street(allot_context *context, allot_city *city,
                                   const allot_street *street, int64_t *id)
{
    int64_t made = 0;
    int32_t begun = alt_edit_begin(context, city);
    allot_status status = alt_edit_end(city, begun, add_street(city, street, &made));
    if (id) *id = status == ALLOT_OK ? made : 0;
    return status;
}

allot_status allot_city_delete_street(allot_context *context, allot_city *city, int64_t street)
{
    int32_t begun = alt_edit_begin(context, city);
    const alt_street *record;
    allot_status status = alt_city_need(city, ALLOT_LAYER_STREETS, street, &record);
    return alt_edit_end(city, begun, status == ALLOT_OK ? alt_street_delete(city, record) : status);
}

allot_status alt_bend_street(allot_city *city, int64_t id, const alt_vec *between, int32_t count,
                             bool curved)
{
    const alt_street *street;
    ALT_TRY(alt_city_need(city, ALLOT_LAYER_STREETS, id, &street));
    if (count < 0 || count > INT32_MAX - 2 || (count > 0 && !between))
        return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT, "the points are missing");
    alt_vec *points = ALT_ZEROED(&city->worker.arena, alt_vec, count + 2);
    ALT_NEED(points);
    if (count > 0) memcpy(points + 1, between, (size_t)count * sizeof *points);
    allot_street drawn = street->line;
    if (curved && count > 0) drawn.flags |= ALLOT_STREET_BEZIER;
    allot_city_street bent = alt_street_edited(street->shown);
    bent.street = &drawn;
    return alt_street_redraw(city, bent, points, count + 2);
}

allot_status allot_city_bend_street(allot_context *context, allot_city *city, int64_t street,
                                    const allot_point *between, int32_t count, bool curved)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, alt_bend_street(city, street, between, count, curved));
}

// Either may be NULL, to leave it as it is.
static allot_status set_profile(allot_city *city, int64_t id, const double *width,
                                const bool *access)
{
    const alt_street *street;
    ALT_TRY(alt_city_need(city, ALLOT_LAYER_STREETS, id, &street));
    allot_street drawn = street->drawn;
    if (width) {
        drawn.width = *width;
        drawn.flags &= ~(uint32_t)ALLOT_STREET_USUAL_WIDTH;
    }
    if (access)
        drawn.flags = (drawn.flags & ~(uint32_t)ALLOT_STREET_NO_ACCESS) |
                      (*access ? 0 : ALLOT_STREET_NO_ACCESS);
    if (drawn.width == street->drawn.width && drawn.flags == street->drawn.flags) return ALLOT_OK;
    allot_city_street changed = alt_street_edited(street->shown);
    changed.street = &drawn;
    return alt_street_put(city, changed);
}

allot_status allot_city_set_width(allot_context *context, allot_city *city, int64_t street,
                                  double width)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, set_profile(city, street, &width, NULL));
}

static allot_status reset_width(allot_city *city, int64_t id)
{
    const alt_street *street;
    ALT_TRY(alt_city_need(city, ALLOT_LAYER_STREETS, id, &street));
    if (street->drawn.flags & ALLOT_STREET_USUAL_WIDTH) return ALLOT_OK;
    allot_street drawn = street->drawn;
    drawn.flags |= ALLOT_STREET_USUAL_WIDTH;
    allot_city_street changed = alt_street_edited(street->shown);
    changed.street = &drawn;
    return alt_street_put(city, changed);
}

allot_status allot_city_reset_width(allot_context *context, allot_city *city, int64_t street)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, reset_width(city, street));
}

allot_status allot_city_set_access(allot_context *context, allot_city *city, int64_t street,
                                   bool access)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, set_profile(city, street, NULL, &access));
}

allot_status allot_city_join_streets(allot_context *context, allot_city *city)
{
    int32_t begun = alt_edit_begin(context, city);
    allot_status status = alt_streets_join(city, NULL, false);
    if (city->in_batch || status != ALLOT_OK) return alt_edit_end(city, begun, status);
    return alt_edit_end_rebuilt(city, alt_city_rebuild(city, ALT_REBUILD_RENAMED));
}
