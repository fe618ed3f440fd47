#include "city/graph.h"

#include "params/streets.h"
#include "streets/network.h"

allot_status alt_node_at(allot_city *city, alt_vec point, int64_t *id)
{
    *id = allot_city_nearest(city, ALLOT_LAYER_NODES, point, ALT_SAME_PLACE, NULL);
    if (*id) return ALLOT_OK;
    *id = alt_city_new_id(city, ALLOT_LAYER_NODES);
    return alt_city_put(city, ALLOT_LAYER_NODES, alt_node_make(&city->allocator, *id, point));
}

allot_status alt_node_streets(allot_city *city, const alt_node *node, alt_records *out)
{
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_STREETS, &node->record.box, out));
    int32_t kept = 0;
    for (int32_t i = 0; i < out->count; i++) {
        const alt_street *street = out->items[i];
        if (street->shown.from == node->shown.id || street->shown.to == node->shown.id)
            out->items[kept++] = out->items[i];
    }
    out->count = kept;
    return ALLOT_OK;
}

allot_status alt_node_prune(allot_city *city, int64_t id)
{
    if (allot_city_node_streets(city, id, NULL, 0) > 0) return ALLOT_OK;
    return alt_city_remove(city, ALLOT_LAYER_NODES, id);
}

static allot_status put_street(allot_city *city, alt_arena *scratch, allot_city_street street)
{
    allot_street drawn = *street.street;
    alt_vec *points = ALT_COPY(scratch, alt_vec, drawn.points, drawn.point_count);
    ALT_NEED(points);
    points[0] = allot_city_get_node(city, street.from)->at;
    points[drawn.point_count - 1] = allot_city_get_node(city, street.to)->at;
    drawn.size = sizeof drawn;
    drawn.points = points;
    ALT_TRY(alt_street_check(&city->context->error, &drawn));

    alt_points flat = {0};
    ALT_NEED(ALT_PUSH(scratch, flat, points[0]));
    bool curved = drawn.flags & ALLOT_STREET_BEZIER;
    for (int32_t i = 0; i + 1 < drawn.point_count; i += curved ? 3 : 1) {
        if (curved) ALT_TRY(alt_curve_flatten(scratch, points + i, &flat));
        else if (!alt_same(points[i], points[i + 1]))
            ALT_NEED(ALT_PUSH(scratch, flat, points[i + 1]));
    }
    allot_street line = {sizeof line, flat.items,
                         flat.count,  drawn.flags & ~(uint32_t)ALLOT_STREET_BEZIER,
                         drawn.width, drawn.id};
    ALT_TRY(alt_street_check(&city->context->error, &line));
    street.street = curved ? &drawn : &line;
    street.line = &line;
    const alt_street *old = alt_city_get(city, ALLOT_LAYER_STREETS, line.id);
    alt_street *made = alt_street_make(&city->allocator, street);
    if (made && old) made->part_of = old->part_of;
    return alt_city_put(city, ALLOT_LAYER_STREETS, made);
}

static double usual_width(const allot_city *city)
{
    const alt_settings *settings = alt_city_get(city, ALT_SETTINGS, ALLOT_SCOPE_STREETS);
    return alt_street_settings_of(settings ? settings->params : NULL).street_width;
}

allot_status alt_street_put(allot_city *city, allot_city_street street)
{
    allot_street drawn = *street.street;
    if (drawn.flags & ALLOT_STREET_USUAL_WIDTH) drawn.width = usual_width(city);
    street.street = &drawn;
    alt_mark mark = alt_arena_mark(&city->worker.scratch);
    allot_status status = put_street(city, &city->worker.scratch, street);
    alt_arena_rewind(&city->worker.scratch, mark);
    return status;
}

allot_status alt_streets_take_width(allot_city *city, bool follow)
{
    double width = usual_width(city);
    alt_records streets;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_STREETS, NULL, &streets));
    for (int32_t i = 0; i < streets.count; i++) {
        allot_city_street street = ((const alt_street *)streets.items[i])->shown;
        allot_street drawn = *street.street;
        if (!(drawn.flags & ALLOT_STREET_USUAL_WIDTH) || drawn.width == width) continue;
        if (!follow) drawn.flags &= ~(uint32_t)ALLOT_STREET_USUAL_WIDTH;
        street.street = &drawn;
        ALT_TRY(alt_street_put(city, street));
    }
    return ALLOT_OK;
}

allot_status alt_street_redraw(allot_city *city, allot_city_street street, const alt_vec *points,
                               int32_t count)
{
    allot_street drawn = *street.street;
    drawn.points = points;
    drawn.point_count = count;
    street.street = &drawn;
    return alt_street_put(city, street);
}

allot_status alt_street_lay(allot_city *city, const allot_street *street, uint32_t state)
{
    ALT_TRY(alt_street_check(&city->context->error, street));
    allot_city_street laid = {.street = street, .state = state};
    ALT_TRY(alt_node_at(city, street->points[0], &laid.from));
    ALT_TRY(alt_node_at(city, street->points[street->point_count - 1], &laid.to));
    allot_city_reserve_ids(city, ALLOT_LAYER_STREETS, street->id);
    return alt_street_put(city, laid);
}

allot_status alt_street_drop(allot_city *city, const alt_street *street)
{
    ALT_TRY(alt_city_remove(city, ALLOT_LAYER_STREETS, street->line.id));
    ALT_TRY(alt_city_remove(city, ALT_STREET_VALUES, street->line.id));
    ALT_TRY(alt_node_prune(city, street->shown.from));
    return alt_node_prune(city, street->shown.to);
}

// The ends' shifts fade along the street, so that a winding street gets no kink.
allot_status alt_street_stretch(allot_city *city, const alt_street *street)
{
    const alt_vec *old = street->drawn.points;
    int32_t count = street->drawn.point_count;
    alt_vec first = alt_sub(allot_city_get_node(city, street->shown.from)->at, old[0]);
    alt_vec last = alt_sub(allot_city_get_node(city, street->shown.to)->at, old[count - 1]);
    alt_vec *points = ALT_NEW(&city->worker.arena, alt_vec, count);
    ALT_NEED(points);
    double length = alt_line_length(old, count), along = 0;
    for (int32_t i = 0; i < count; i++) {
        if (i > 0) along += alt_distance(old[i - 1], old[i]);
        int32_t anchor = (i + 1) / 3 * 3; // The one whose handle a curve's control is.
        double share = alt_street_is_curved(street) ? (double)anchor / (count - 1) : along / length;
        points[i] = alt_add(old[i], alt_lerp(first, last, share));
    }
    return alt_street_redraw(city, alt_street_edited(street->shown), points, count);
}

const alt_street *alt_street_beside(const alt_records *streets, alt_vec p, double reach,
                                    alt_nearest *foot)
{
    const alt_street *best = NULL;
    for (int32_t i = 0; i < streets->count; i++) {
        const alt_street *street = streets->items[i];
        if (!alt_extent_holds(alt_extent_grown(street->record.box, reach), p)) continue;
        alt_nearest near = alt_nearest_on_line(street->line.points, street->line.point_count, p);
        double off = fabs(near.distance - street->line.width / 2);
        if (off > reach || (off == reach && best && best->line.id < street->line.id)) continue;
        reach = off;
        best = street;
        *foot = near;
    }
    return best;
}
