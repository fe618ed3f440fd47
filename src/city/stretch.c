#include "city/stretch.h"

#include "city/warp.h"
#include "streets/frontage.h"

// A kerb is followed at points this many metres apart, since its street may have been bent.
#define SPACING 4.0
// Smaller shifts, in metres, are dropped, so that an edit leaves distant parcels exactly alone.
#define LEAST_SHIFT 0.005
// An edge that names no street follows one only if it lies on its kerb, to within this.
#define ON_KERB 0.01

// ---- The courses of streets

static bool lies_on(const alt_vec *line, int32_t count, alt_vec p)
{
    return alt_nearest_on_line(line, count, p).distance <= ALT_SAME_PLACE;
}

// The part of a street that was split in this step, and goes on from `node`; or NULL.
static allot_status next_part(const alt_rebuild *s, const alt_id_map *parts, int64_t node,
                              const alt_street **out)
{
    alt_records streets;
    ALT_TRY(alt_node_streets(s->city, alt_city_get(s->city, ALLOT_LAYER_NODES, node), &streets));
    *out = NULL;
    for (int32_t i = 0; i < streets.count; i++) {
        const alt_street *street = streets.items[i];
        if (street->shown.from == node && alt_id_map_has(parts, street->part_of) &&
            !alt_id_map_has(parts, street->line.id) &&
            alt_id_map_has(&s->streets_before, street->line.id) &&
            !alt_id_map_get(&s->streets_before, street->line.id))
            *out = street;
    }
    return ALLOT_OK;
}

// Strings together the parts that `was` has become. `*last` is the node at which they end.
static allot_status string_parts(const alt_rebuild *s, const alt_street *was,
                                 const alt_street *part, alt_points *course, int64_t *last)
{
    alt_id_map parts = {0};
    while (part) {
        ALT_NEED(alt_id_map_add(s->arena, &parts, part->line.id, part));
        for (int32_t i = course->count > 0; i < part->line.point_count; i++)
            ALT_NEED(ALT_PUSH(s->arena, *course, part->line.points[i]));
        *last = part->shown.to;
        if (*last == was->shown.to) break;
        ALT_TRY(next_part(s, &parts, *last, &part));
    }
    return ALLOT_OK;
}

static bool runs_along(const alt_vec *part, int32_t part_count, const alt_vec *line, int32_t count,
                       double tolerance)
{
    for (int32_t i = 0; i < part_count; i++)
        if (alt_nearest_on_line(line, count, part[i]).distance > tolerance) return false;
    return true;
}

static void reverse(alt_points *points)
{
    for (int32_t i = 0, k = points->count - 1; i < k; i++, k--) {
        alt_vec first = points->items[i];
        points->items[i] = points->items[k];
        points->items[k] = first;
    }
}

static allot_status trace_course(alt_rebuild *s, const alt_street *was, const alt_street *now)
{
    alt_points *course = ALT_ZEROED(s->arena, alt_points, 1);
    ALT_NEED(course);
    int64_t last = 0;
    ALT_TRY(string_parts(s, was, now, course, &last));
    const alt_vec *old = was->line.points;
    int32_t count = was->line.point_count;
    alt_vec first = course->items[0], end = course->items[course->count - 1];
    // The parts of a curve are flattened anew, which moves them a little.
    double tolerance = alt_street_is_curved(was) ? ALT_CURVE_CLEARANCE : ALT_SAME_PLACE;
    bool within = runs_along(course->items, course->count, old, count, tolerance);
    bool same_ends = alt_distance(first, old[0]) <= ALT_SAME_PLACE &&
                     alt_distance(end, old[count - 1]) <= ALT_SAME_PLACE;
    if (within && same_ends && runs_along(old, count, course->items, course->count, tolerance))
        return ALLOT_OK;
    if (now->shown.from != was->shown.from || last != was->shown.to) {
        // With other nodes it may be a part of what it was, or have taken in another street.
        if (within || (lies_on(course->items, course->count, old[0]) &&
                       lies_on(course->items, course->count, old[count - 1])))
            return ALLOT_OK;
        if (now->shown.from != was->shown.from && last != was->shown.to &&
            alt_dot(alt_sub(end, first), alt_sub(old[count - 1], old[0])) < 0)
            reverse(course);
    }
    ALT_NEED(alt_id_map_add(s->arena, &s->courses, was->line.id, course));
    return ALLOT_OK;
}

allot_status alt_courses_trace(alt_rebuild *s)
{
    if (s->traced) return ALLOT_OK;
    s->traced = true;
    const alt_id_map *before = &s->streets_before;
    alt_extent *boxes = ALT_NEW(s->arena, alt_extent, before->keys.count);
    ALT_NEED(boxes);
    for (int32_t i = 0; i < before->keys.count; i++) {
        const alt_street *was = before->values.items[i];
        if (!was) continue;
        const alt_street *now = alt_city_get(s->city, ALLOT_LAYER_STREETS, was->line.id);
        if (now && !now->united && !s->ids_mislead) ALT_TRY(trace_course(s, was, now));
        boxes[s->former.count] = was->record.box;
        ALT_NEED(ALT_PUSH(s->arena, s->former, (void *)was));
    }
    return alt_index_make(s->arena, s->arena, boxes, s->former.count, &s->former_index);
}

allot_status alt_former_streets(const alt_rebuild *s, alt_arena *arena, alt_extent box,
                                alt_records *out)
{
    ALT_TRY(alt_store_list(&s->city->tables[ALLOT_LAYER_STREETS], &box, arena, out));
    int32_t untouched = 0;
    for (int32_t i = 0; i < out->count; i++)
        if (!alt_id_map_has(&s->streets_before, alt_id_of(out->items[i])))
            out->items[untouched++] = out->items[i];
    out->count = untouched;
    alt_ints near = {0};
    ALT_TRY(alt_index_find(&s->former_index, box, arena, &near));
    for (int32_t i = 0; i < near.count; i++)
        ALT_NEED(ALT_PUSH(arena, *out, s->former.items[near.items[i]]));
    return ALLOT_OK;
}

// ---- The outline

static allot_status add_point(alt_arena *arena, alt_stretch *out, alt_vec p, allot_edge edge,
                              alt_vec shift)
{
    ALT_NEED(ALT_PUSH(arena, out->rings.points, p) && ALT_PUSH(arena, out->rings.edges, edge) &&
             ALT_PUSH(arena, out->shifts, shift));
    out->moves |= shift.x != 0 || shift.y != 0;
    return ALLOT_OK;
}

static allot_status close_ring(alt_arena *arena, alt_stretch *out)
{
    ALT_NEED(ALT_PUSH(arena, out->rings.ends, out->rings.points.count));
    return ALLOT_OK;
}

// Takes `p`, which lies beside `foot` on the street, to the same share of the way along `course`.
static alt_vec beside_course(const allot_street *line, alt_nearest foot, const alt_points *course,
                             alt_vec p)
{
    const alt_vec *edge = line->points + foot.edge, *now = course->items;
    double share = (alt_line_length(line->points, foot.edge + 1) + alt_distance(edge[0], foot.at)) /
                   alt_line_length(line->points, line->point_count);
    double left = share * alt_line_length(now, course->count);
    for (; now + 2 < course->items + course->count && left > alt_distance(now[0], now[1]); now++)
        left -= alt_distance(now[0], now[1]);
    alt_vec heading = alt_unit(alt_sub(now[1], now[0]));
    alt_vec aside = alt_to_frame((alt_frame){foot.at, alt_unit(alt_sub(edge[1], edge[0]))}, p);
    return alt_from_frame((alt_frame){alt_step(now[0], heading, left), heading}, aside);
}

// Streets are told by where they are, as the ids on an edge outlast the splitting of its street.
static alt_vec kerb_shift(const alt_rebuild *s, const alt_records *streets, alt_vec p, double reach,
                          alt_motion otherwise)
{
    alt_nearest foot;
    const alt_street *street = alt_street_beside(streets, p, reach, &foot);
    if (!street)
        return alt_is_still(otherwise) ? (alt_vec){0, 0} : alt_sub(alt_move(otherwise, p), p);
    const alt_points *course = alt_id_map_get(&s->courses, street->line.id);
    return course ? alt_sub(beside_course(&street->line, foot, course, p), p) : (alt_vec){0, 0};
}

static bool passes_moved_street(const alt_rebuild *s, const alt_records *streets, alt_extent box)
{
    for (int32_t i = 0; i < streets->count; i++)
        if (alt_extent_meet(box, ((const alt_record *)streets->items[i])->box) &&
            alt_id_map_has(&s->courses, alt_id_of(streets->items[i])))
            return true;
    return false;
}

allot_status alt_stretch_with_streets(const alt_rebuild *s, alt_arena *arena,
                                      const allot_block *block, alt_motion otherwise,
                                      alt_stretch *out)
{
    const allot_polygon *outline = &block->outline;
    alt_records streets;
    ALT_TRY(alt_former_streets(
        s, arena, alt_extent_grown(alt_polygon_extent(outline), ALT_FRONTAGE_REACH), &streets));
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++) {
        for (int32_t before = outline->ring_ends[r] - 1; i < outline->ring_ends[r]; before = i++) {
            alt_vec a = outline->points[i], b = outline->points[alt_ring_next(outline, r, i)];
            bool near = passes_moved_street(s, &streets, alt_extent_of(a, b, ALT_FRONTAGE_REACH));
            int32_t steps = near ? (int32_t)alt_min(1 + alt_distance(a, b) / SPACING, 1000) : 1;
            for (int32_t k = 0; k < steps; k++) {
                bool named =
                    block->edges[i].street_id || (k == 0 && block->edges[before].street_id);
                alt_vec p = k ? alt_lerp(a, b, (double)k / steps) : a, shift = {0, 0};
                if (near || !alt_is_still(otherwise))
                    shift =
                        kerb_shift(s, &streets, p, named ? ALT_FRONTAGE_REACH : ON_KERB, otherwise);
                ALT_TRY(add_point(arena, out, p, block->edges[i], shift));
            }
        }
        ALT_TRY(close_ring(arena, out));
    }
    return ALLOT_OK;
}

allot_status alt_stretch_onto(alt_arena *arena, const allot_block *from, const allot_block *to,
                              alt_motion carry, alt_stretch *out)
{
    alt_warp warp;
    ALT_TRY(alt_warp_make(arena, from, to, carry, &warp));
    for (int32_t r = 0, i = 0; r < from->outline.ring_count; r++) {
        for (; i < from->outline.ring_ends[r]; i++) {
            alt_vec p = from->outline.points[i],
                    moved = alt_is_still(carry) ? p : alt_move(carry, p);
            bool stays = false;
            for (int32_t k = 0; k < alt_point_count(&to->outline) && !stays; k++)
                stays = alt_distance(moved, to->outline.points[k]) <= ALT_SAME_PLACE;
            if (!stays) moved = alt_nearest_on_outline(&to->outline, alt_warp_apply(&warp, p)).at;
            ALT_TRY(add_point(arena, out, p, from->edges[i], alt_sub(moved, p)));
        }
        ALT_TRY(close_ring(arena, out));
    }
    return ALLOT_OK;
}

// As a hole that does not move.
allot_status alt_stretch_pin(alt_arena *arena, alt_stretch *stretch, const allot_block *block,
                             const allot_polygon *parcel)
{
    int32_t count = parcel->ring_ends[0];
    for (int32_t i = 0; i < count; i++) {
        alt_vec p = parcel->points[i];
        if (alt_nearest_on_outline(&block->outline, p).distance <= ALT_SAME_PLACE &&
            !alt_same(alt_stretch_apply(stretch, p), p))
            return ALLOT_OK;
    }
    for (int32_t i = count - 1; i >= 0; i--)
        ALT_TRY(add_point(arena, stretch, parcel->points[i], (allot_edge){0}, (alt_vec){0, 0}));
    return close_ring(arena, stretch);
}

// ---- The land within

// A point's weight is (tan(a / 2) + tan(b / 2)) / r, where r is its distance from `p`, and a and b
// are the signed angles under which its two edges are seen from there.
static alt_vec mean_value(const alt_stretch *stretch, alt_vec p)
{
    allot_polygon rings = alt_border_polygon(&stretch->rings);
    const alt_vec *shifts = stretch->shifts.items;
    alt_vec sum = {0, 0};
    double total = 0;
    for (int32_t r = 0, i = 0; r < rings.ring_count; r++) {
        int32_t before = rings.ring_ends[r] - 1;
        alt_vec a = alt_sub(rings.points[before], p);
        for (double to_a = alt_length(a); i < rings.ring_ends[r]; before = i++) {
            alt_vec b = alt_sub(rings.points[i], p);
            double to_b = alt_length(b), cross = alt_cross(a, b), dot = alt_dot(a, b);
            if (to_a <= ALT_SAME_PLACE) return shifts[before];
            if (to_b <= ALT_SAME_PLACE) return shifts[i];
            if (dot < 0 && fabs(cross) <= ALT_SAME_PLACE * (to_a + to_b))
                return alt_lerp(shifts[before], shifts[i], to_a / (to_a + to_b));
            // Two forms of the same, each free of cancellation on its side.
            double tangent = dot > 0 ? cross / (to_a * to_b + dot) : (to_a * to_b - dot) / cross;
            sum =
                alt_step(alt_step(sum, shifts[before], tangent / to_a), shifts[i], tangent / to_b);
            total += tangent / to_a + tangent / to_b;
            a = b;
            to_a = to_b;
        }
    }
    return total > 0 ? alt_scale(sum, 1 / total) : (alt_vec){0, 0};
}

alt_vec alt_stretch_apply(const alt_stretch *stretch, alt_vec p)
{
    if (!stretch->moves) return p;
    alt_vec shift = mean_value(stretch, p), moved = alt_add(p, shift);
    return alt_length(shift) >= LEAST_SHIFT && alt_in_range(moved) ? moved : p;
}
