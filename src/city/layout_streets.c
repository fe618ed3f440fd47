// Streets between a city and its layout. Those of a plan go into the city with as little change as
// can be, and the city's come out as parts of a site.
#include "city/graph.h"
#include "city/layout.h"

#include <stdio.h>

// In units: a street that has moved further is another street.
#define FURTHEST_MOVE 0.5

enum { NO_LEVEL = -1 };

// One straight piece of a plan's street.
typedef struct {
    const alt_plan_street *street;
    const alt_vec *ends;
} stretch;

typedef struct {
    const alt_street *street;
    const alt_values *values; // May be NULL.
    int64_t level;
    bool has_heir;
} dropped_street;

typedef struct {
    allot_city *city;
    alt_arena *arena;
    int32_t field;
    const alt_layout_land *now;
    ALT_LIST(alt_plan_street) wanted; // Its streets and limit lines.
    ALT_LIST(stretch) stretches;
    alt_index index; // Of those.
    alt_ints found;
    ALT_LIST(dropped_street) dropped;
} swapping;

// The open side that goes on straight from the end of `line`, where no other meets it; or -1.
static allot_status next_open_side(swapping *s, const alt_index *index, const bool *used,
                                   alt_points line, int32_t *out, alt_vec *end)
{
    alt_vec at = line.items[line.count - 1];
    alt_vec heading = alt_unit(alt_sub(at, line.items[line.count - 2]));
    ALT_TRY(alt_index_find(index, alt_extent_of(at, at, 0), s->arena, &s->found));
    int32_t meeting = 0;
    *out = -1;
    for (int32_t i = 0; i < s->found.count; i++) {
        alt_segment side = s->now->plan->open_sides.items[s->found.items[i]];
        if (!alt_same(side.from, at) && !alt_same(side.to, at)) continue;
        meeting++;
        if (used[s->found.items[i]]) continue;
        *end = alt_same(side.from, at) ? side.to : side.from;
        if (alt_dot(alt_unit(alt_sub(*end, at)), heading) > ALT_STRAIGHT) *out = s->found.items[i];
    }
    if (meeting != 2) *out = -1;
    return ALLOT_OK;
}

// Strings the sides that have no street into limit lines (see limits.h), from corner to corner.
static allot_status add_limit_lines(swapping *s)
{
    const alt_segment *sides = s->now->plan->open_sides.items;
    int32_t count = s->now->plan->open_sides.count;
    alt_extent *boxes = ALT_NEW(s->arena, alt_extent, count);
    bool *used = ALT_ZEROED(s->arena, bool, count);
    ALT_NEED(boxes && used);
    for (int32_t i = 0; i < count; i++) boxes[i] = alt_extent_of(sides[i].from, sides[i].to, 0);
    alt_index index;
    ALT_TRY(alt_index_make(s->arena, s->arena, boxes, count, &index));
    for (int32_t first = 0; first < count; first++) {
        if (used[first]) continue;
        used[first] = true;
        alt_points line = {0};
        ALT_NEED(ALT_PUSH(s->arena, line, sides[first].to) &&
                 ALT_PUSH(s->arena, line, sides[first].from));
        for (int32_t turned = 0; turned < 2; turned++) {
            for (int32_t i = 0, k = line.count - 1; i < k; i++, k--) {
                alt_vec p = line.items[i];
                line.items[i] = line.items[k];
                line.items[k] = p;
            }
            for (;;) {
                int32_t next;
                alt_vec end = {0, 0};
                ALT_TRY(next_open_side(s, &index, used, line, &next, &end));
                if (next < 0) break;
                used[next] = true;
                ALT_NEED(ALT_PUSH(s->arena, line, end));
            }
        }
        alt_plan_street limit = {
            {sizeof limit.street, line.items, line.count, .flags = ALLOT_STREET_NO_ACCESS},
            .level = NO_LEVEL};
        ALT_NEED(ALT_PUSH(s->arena, s->wanted, limit));
    }
    return ALLOT_OK;
}

static allot_status list_wanted(swapping *s)
{
    for (int32_t i = 0; s->now && i < s->now->plan->streets.count; i++)
        ALT_NEED(ALT_PUSH(s->arena, s->wanted, s->now->plan->streets.items[i]));
    if (s->now) ALT_TRY(add_limit_lines(s));
    ALT_LIST(alt_extent) boxes = {0};
    for (int32_t i = 0; i < s->wanted.count; i++) {
        const alt_plan_street *street = &s->wanted.items[i];
        const alt_vec *p = street->street.points;
        for (int32_t k = 0; k + 1 < street->street.point_count; k++)
            ALT_NEED(ALT_PUSH(s->arena, s->stretches, (stretch){street, p + k}) &&
                     ALT_PUSH(s->arena, boxes, alt_extent_of(p[k], p[k + 1], ALT_SAME_LINE)));
    }
    return alt_index_make(s->arena, s->arena, boxes.items, boxes.count, &s->index);
}

// Leaves in `found` the stretches that pass through `p`.
static allot_status find_stretches(swapping *s, alt_vec p)
{
    ALT_TRY(alt_index_find(&s->index, alt_extent_of(p, p, 0), s->arena, &s->found));
    int32_t count = 0;
    for (int32_t i = 0; i < s->found.count; i++) {
        const alt_vec *ends = s->stretches.items[s->found.items[i]].ends;
        if (alt_segment_distance_squared(ends[0], ends[1], p) <= ALT_SAME_LINE * ALT_SAME_LINE)
            s->found.items[count++] = s->found.items[i];
    }
    s->found.count = count;
    return ALLOT_OK;
}

// Even indices give a line's points, and odd ones the middles between them.
static alt_vec sample_of(const allot_street *line, int32_t index)
{
    return alt_lerp(line->points[index / 2], line->points[(index + 1) / 2], 0.5);
}

static int64_t level_of(const swapping *s, const alt_street *street)
{
    allot_value level = allot_city_value(s->city, ALLOT_LAYER_STREETS, street->line.id, s->field);
    return level.type == ALLOT_TYPE_INTEGER && level.integer >= 0 ? level.integer : NO_LEVEL;
}

// Whether the plan has this street of the layout just as it is, from vertex to vertex.
static allot_status is_planned(swapping *s, const alt_street *street, bool *out)
{
    const allot_street *line = &street->line;
    int32_t last = 2 * line->point_count - 2;
    *out = true;
    for (int32_t i = 0; *out && i <= last; i++) {
        alt_vec p = sample_of(line, i);
        ALT_TRY(find_stretches(s, p));
        *out = false;
        for (int32_t k = 0; k < s->found.count; k++) {
            stretch at = s->stretches.items[s->found.items[k]];
            double to_vertex = alt_min(alt_distance(at.ends[0], p), alt_distance(at.ends[1], p));
            *out |= at.street->street.width == line->width &&
                    at.street->street.flags == line->flags &&
                    at.street->level == level_of(s, street) &&
                    (to_vertex <= ALT_SAME_LINE || (i > 0 && i < last));
        }
    }
    return ALLOT_OK;
}

// Whether the plan has only plots' sides where this street of the town runs: so the layout knew of
// the street, and the user has removed it there.
static allot_status was_removed(swapping *s, const alt_street *street, bool *out)
{
    *out = s->now != NULL;
    for (int32_t i = 0; *out && i <= 2 * street->line.point_count - 2; i++) {
        const allot_plot *beside;
        alt_vec p = sample_of(&street->line, i);
        ALT_TRY(alt_layout_land_plot(s->now, &s->city->worker.scratch, p, true, &beside));
        ALT_TRY(find_stretches(s, p));
        *out = beside != NULL;
        for (int32_t k = 0; i % 2 == 1 && k < s->found.count; k++)
            *out &= s->stretches.items[s->found.items[k]].street->level == NO_LEVEL;
    }
    return ALLOT_OK;
}

static allot_status must_go(swapping *s, const alt_layout_land *before, const alt_street *street,
                            bool *out)
{
    alt_arena *scratch = &s->city->worker.scratch;
    *out = false;
    if (alt_street_is_passive(street)) return ALLOT_OK;
    if (level_of(s, street) == NO_LEVEL && !alt_street_only_closes(street))
        return was_removed(s, street, out);
    if (s->now) ALT_TRY(alt_layout_land_holds(s->now, scratch, street, out));
    if (before && !*out) ALT_TRY(alt_layout_land_holds(before, scratch, street, out));
    bool planned = false;
    if (*out) ALT_TRY(is_planned(s, street, &planned));
    *out = *out && !planned;
    return ALLOT_OK;
}

static allot_status drop_streets(swapping *s, const alt_layout_land *before, alt_extent box)
{
    alt_records streets;
    ALT_TRY(alt_city_list(s->city, ALLOT_LAYER_STREETS, &box, &streets));
    for (int32_t i = 0; i < streets.count; i++) {
        const alt_street *street = streets.items[i];
        bool goes;
        ALT_TRY(must_go(s, before, street, &goes));
        if (!goes) continue;
        dropped_street old = {street, alt_city_get(s->city, ALT_STREET_VALUES, street->line.id),
                              level_of(s, street), false};
        ALT_NEED(ALT_PUSH(s->arena, s->dropped, old));
        ALT_TRY(alt_street_drop(s->city, street));
    }
    return ALLOT_OK;
}

// The street of that level which was dropped nearest to `middle`, or NULL.
static dropped_street *forerunner(const swapping *s, alt_vec middle, int32_t level)
{
    double least = FURTHEST_MOVE * sqrt(s->now->plan->figures.area_min);
    dropped_street *best = NULL;
    for (int32_t i = 0; i < s->dropped.count; i++) {
        dropped_street *old = &s->dropped.items[i];
        const allot_street *line = &old->street->line;
        if (old->level != level ||
            !alt_extent_holds(alt_extent_grown(old->street->record.box, least), middle))
            continue;
        double away = alt_nearest_on_line(line->points, line->point_count, middle).distance;
        if (away >= least) continue;
        least = away;
        best = old;
    }
    return best;
}

static allot_status put_values(swapping *s, int64_t id, const alt_values *old, int32_t level)
{
    int32_t count = old && old->count > s->field ? old->count : s->field + 1;
    allot_value *items = ALT_ZEROED(s->arena, allot_value, count);
    ALT_NEED(items);
    for (int32_t i = 0; old && i < old->count; i++) items[i] = old->items[i];
    items[s->field] = (allot_value){.type = ALLOT_TYPE_INTEGER, .integer = level};
    return alt_city_put(s->city, ALT_STREET_VALUES,
                        alt_values_make(&s->city->allocator, id, items, count));
}

// Lays the part of a plan's street between two of its points.
static allot_status lay_part(swapping *s, const alt_plan_street *from, int32_t first, int32_t last)
{
    allot_street part = from->street;
    part.point_count = last - first + 1;
    alt_vec *points = ALT_COPY(s->arena, alt_vec, part.points + first, part.point_count);
    ALT_NEED(part.points = points);
    for (int32_t end = 0; end < part.point_count; end += part.point_count - 1) {
        alt_vec at;
        if (allot_city_nearest(s->city, ALLOT_LAYER_NODES, points[end], ALT_SAME_LINE, &at))
            points[end] = at;
    }
    if (alt_line_length(points, part.point_count) <= ALT_SAME_PLACE) return ALLOT_OK;
    dropped_street *old = forerunner(s, alt_line_point(points, part.point_count, 0.5), from->level);
    part.id = old && !old->has_heir ? old->street->line.id
                                    : alt_city_new_id(s->city, ALLOT_LAYER_STREETS);
    if (old) old->has_heir = true;
    ALT_TRY(alt_street_lay(s->city, &part, 0));
    if (from->level == NO_LEVEL) return ALLOT_OK;
    return put_values(s, part.id, old ? old->values : NULL, from->level);
}

static bool city_has_stretch(const allot_city *city, const alt_vec *ends)
{
    alt_vec middle = alt_lerp(ends[0], ends[1], 0.5);
    const alt_street *there =
        alt_city_get(city, ALLOT_LAYER_STREETS,
                     allot_city_nearest(city, ALLOT_LAYER_STREETS, middle, ALT_SAME_LINE, NULL));
    // One that only crosses the middle is far from both ends.
    for (int32_t i = 0; there && !alt_street_is_passive(there) && i < 2; i++)
        if (alt_nearest_on_line(there->line.points, there->line.point_count, ends[i]).distance <=
            ALT_SAME_LINE)
            return true;
    return false;
}

// Lays what the city lacks of it, from junction to junction.
static allot_status lay_street(swapping *s, const alt_plan_street *street)
{
    const alt_vec *p = street->street.points;
    int32_t last = street->street.point_count - 1;
    for (int32_t first = 0, k = 0; k < last; k++) {
        if (city_has_stretch(s->city, p + k)) {
            if (first < k) ALT_TRY(lay_part(s, street, first, k));
            first = k + 1;
            continue;
        }
        ALT_TRY(find_stretches(s, p[k + 1]));
        if (k + 1 < last && s->found.count <= 2) continue;
        ALT_TRY(lay_part(s, street, first, k + 1));
        first = k + 1;
    }
    return ALLOT_OK;
}

allot_status alt_layout_swap_streets(allot_city *city, int32_t level_field,
                                     const alt_layout_land *before, const alt_layout_land *now)
{
    if (!before && !now) return ALLOT_OK;
    swapping s = {city, &city->worker.arena, level_field, .now = now};
    alt_extent box = alt_extent_join((before ? before : now)->box, (now ? now : before)->box);
    ALT_TRY(list_wanted(&s));
    ALT_TRY(drop_streets(&s, before, box));
    if (!now) return ALLOT_OK;
    for (int32_t i = 0; i < s.wanted.count; i++) ALT_TRY(lay_street(&s, &s.wanted.items[i]));
    return alt_streets_join(city, &box, false);
}

allot_status alt_layout_choose_field(allot_city *city, const alt_layout_land *land, int32_t *field)
{
    alt_records streets;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_STREETS, &land->box, &streets));
    for (int32_t tries = 1;; tries++) {
        char name[32] = "level";
        if (tries > 1) (void)snprintf(name, sizeof name, "level_%d", tries);
        allot_status status =
            allot_city_add_field(city->context, city, ALLOT_LAYER_STREETS,
                                 (allot_field){name, ALLOT_TYPE_INTEGER32}, field);
        if (status == ALLOT_BAD_ARGUMENT) continue; // It has another type.
        ALT_TRY(status);
        bool is_free = true;
        for (int32_t i = 0; is_free && i < streets.count; i++)
            is_free =
                allot_city_value(city, ALLOT_LAYER_STREETS, alt_id_of(streets.items[i]), *field)
                    .type == ALLOT_TYPE_NULL;
        if (is_free) return ALLOT_OK;
    }
}

allot_status alt_site_add_city_streets(allot_city *city, int32_t level_field, allot_site *site)
{
    if (!site->has_land) return ALLOT_OK;
    alt_extent box = alt_extent_grown(alt_site_extent(site), ALT_SAME_LINE);
    alt_records streets;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_STREETS, &box, &streets));
    for (int32_t i = 0; i < streets.count; i++) {
        const alt_street *street = streets.items[i];
        if (alt_street_is_passive(street) || alt_street_only_closes(street)) continue;
        allot_value level =
            allot_city_value(city, ALLOT_LAYER_STREETS, street->line.id, level_field);
        bool has_level =
            level.type == ALLOT_TYPE_INTEGER && level.integer > 0 && level.integer <= INT32_MAX;
        // With no ids, the pieces between junctions are strung into one street again.
        const allot_street *line = &street->line;
        allot_site_part part = {
            sizeof part,   ALLOT_SITE_STREET, {line->points, &line->point_count, 1},
            line->width,   line->flags,       has_level ? (int32_t)level.integer : 0,
            .nearby = true};
        ALT_TRY(allot_site_add(city->context, site, &part));
    }
    return ALLOT_OK;
}
