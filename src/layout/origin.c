// The site that a layout started from, read off the layout: its outline is the land, and what no
// level made was prescribed.
#include "layout/lineage.h"

typedef struct {
    allot_context *context;
    const alt_layout *layout;
    allot_site *site;
    alt_arena arena;
    ALT_LIST(allot_polygon) outers, holes;
} tracer;

// Whether the outline goes straight on, and stays as it is, at the start of `e`.
static bool is_mere_junction(const alt_mesh *m, int32_t e)
{
    int32_t before = alt_previous(m, e);
    return alt_edge_is(m, e, ALT_ROAD) == alt_edge_is(m, before, ALT_ROAD) &&
           alt_segment_distance_squared(alt_start(m, before), alt_end(m, e), alt_start(m, e)) <
               ALT_TOUCH * ALT_TOUCH;
}

static allot_status trace_ring(tracer *t, int32_t first, bool *seen)
{
    const alt_mesh *m = &t->layout->mesh;
    alt_points points = {0};
    alt_ints sides = {0};
    for (int32_t e = first; !seen[e]; e = alt_next(m, e)) {
        seen[e] = true;
        if (is_mere_junction(m, e)) continue;
        ALT_NEED(ALT_PUSH(&t->arena, points, alt_layout_world(t->layout, alt_origin(m, e))) &&
                 ALT_PUSH(&t->arena, sides, e));
    }
    if (points.count < 3) return ALLOT_OK;
    for (int32_t i = 0; t->layout->settings.boundary_street && i < sides.count; i++) {
        alt_vec side[] = {points.items[i], points.items[(i + 1) % points.count]};
        if (alt_edge_is(m, sides.items[i], ALT_BANNED))
            ALT_TRY(allot_site_add_no_street(t->context, t->site, side, 2));
    }
    allot_polygon ring = {points.items, ALT_COPY(&t->arena, int32_t, &points.count, 1), 1};
    ALT_NEED(ring.ring_ends);
    // The outside is on the left, so the outline runs clockwise.
    ALT_NEED(alt_loop_area(m, first) < 0 ? ALT_PUSH(&t->arena, t->outers, ring)
                                         : ALT_PUSH(&t->arena, t->holes, ring));
    return ALLOT_OK;
}

// The smallest outer ring round a hole, as there may be an island in a lake.
static int32_t outer_of(const tracer *t, const allot_polygon *hole)
{
    const allot_polygon *outers = t->outers.items;
    int32_t best = ALT_NONE;
    for (int32_t i = 0; i < t->outers.count; i++)
        if (alt_polygon_contains(&outers[i], alt_lerp(hole->points[0], hole->points[1], 0.5)) &&
            (best == ALT_NONE || alt_polygon_area(&outers[i]) < alt_polygon_area(&outers[best])))
            best = i;
    return best;
}

static allot_status add_land(tracer *t, int32_t outer)
{
    alt_points points = {0};
    alt_ints ends = {0};
    for (int32_t h = -1; h < t->holes.count; h++) {
        const allot_polygon *ring = h < 0 ? &t->outers.items[outer] : &t->holes.items[h];
        if (h >= 0 && outer_of(t, ring) != outer) continue;
        for (int32_t i = ring->ring_ends[0] - 1; i >= 0; i--)
            ALT_NEED(ALT_PUSH(&t->arena, points, ring->points[i]));
        ALT_NEED(ALT_PUSH(&t->arena, ends, points.count));
    }
    return allot_site_add_land(t->context, t->site,
                               &(allot_polygon){points.items, ends.items, ends.count});
}

static allot_status trace(tracer *t, const allot_plan *plan)
{
    const alt_mesh *m = &t->layout->mesh;
    const alt_layout_settings *settings = &t->layout->settings;
    bool *seen = ALT_ZEROED(&t->arena, bool, m->halves.count);
    ALT_NEED(seen);
    for (int32_t e = 0; e < m->halves.count; e++)
        if (alt_face_of(m, e) == ALT_OUTSIDE && !seen[e]) ALT_TRY(trace_ring(t, e, seen));
    for (int32_t i = 0; i < t->outers.count; i++) ALT_TRY(add_land(t, i));
    for (int32_t i = 0; i < plan->streets.count; i++) {
        const alt_plan_street *s = &plan->streets.items[i];
        bool is_boundary = s->on_rim && settings->boundary_street &&
                           !(s->street.flags & ALLOT_STREET_NO_ACCESS) &&
                           s->street.width == settings->street_width;
        if (s->level == 0 && !is_boundary)
            ALT_TRY(allot_site_add_street(t->context, t->site, &s->street, 0));
    }
    for (int32_t i = 0; i < plan->plots.count; i++) {
        const allot_plot *plot = &plan->plots.items[i];
        if (plot->park && !alt_lineage_has_splits(plot->lineage))
            ALT_TRY(allot_site_add_park(t->context, t->site, &plot->outline));
    }
    return ALLOT_OK;
}

allot_status alt_layout_origin(allot_context *context, const alt_layout *layout,
                               const allot_plan *plan, allot_site *site)
{
    tracer t = {context, layout, site, .arena = alt_arena_make(&context->allocator)};
    allot_status status = trace(&t, plan);
    alt_arena_free(&t.arena);
    return status;
}
