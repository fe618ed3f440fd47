// A sweep along x, in which an edge is tested against those whose boxes overlap its own.
#include "geometry/contacts.h"

#include "base/sort.h"

#define CLEAR 4 // Twice the tolerance, squared, which leaves room for rounding.

typedef struct {
    alt_arena *arena;
    const alt_vec *points;
    const int32_t *nexts;
    double squared_tolerance;
    alt_contacts *found;
} search;

static bool near(const search *s, int32_t point, int32_t edge)
{
    alt_vec a = s->points[edge], b = s->points[s->nexts[edge]], p = s->points[point];
    // Most points are well clear of the edge's line, which takes no division to see.
    double aside = alt_cross(alt_sub(b, a), alt_sub(p, a));
    return aside * aside <= CLEAR * alt_distance_squared(a, b) *
                                alt_max(s->squared_tolerance, ALT_TOUCH * ALT_TOUCH) &&
           alt_segment_distance_squared(a, b, p) <= s->squared_tolerance;
}

// Each point starts one edge, so testing the starts tests every point.
static allot_status test_pair(const search *s, int32_t e, int32_t f)
{
    int32_t e_end = s->nexts[e], f_end = s->nexts[f];
    bool e_touches = e == f_end || near(s, e, f), f_touches = f == e_end || near(s, f, e);
    if (e_touches && e != f_end) ALT_NEED(ALT_PUSH(s->arena, s->found->touches, (alt_touch){e, f}));
    if (f_touches && f != e_end) ALT_NEED(ALT_PUSH(s->arena, s->found->touches, (alt_touch){f, e}));
    if (e_touches || f_touches) return ALLOT_OK;

    alt_vec a = s->points[e], b = s->points[e_end], c = s->points[f], d = s->points[f_end];
    if (!alt_segments_cross(a, b, c, d) || near(s, e_end, f) || near(s, f_end, e)) return ALLOT_OK;
    double from = fabs(alt_cross(alt_sub(d, c), alt_sub(a, c)));
    double to = fabs(alt_cross(alt_sub(d, c), alt_sub(b, c)));
    s->found->crossed = true;
    s->found->crossing = alt_lerp(a, b, from / (from + to));
    return ALLOT_OK;
}

allot_status alt_contacts_find(alt_arena *arena, const allot_polygon *rings, double tolerance,
                               alt_contacts *out)
{
    *out = (alt_contacts){0};
    int32_t count = alt_point_count(rings);
    int32_t *nexts = ALT_NEW(arena, int32_t, count);
    alt_keyed *order = ALT_NEW(arena, alt_keyed, count);
    ALT_NEED(nexts && order);
    alt_polygon_nexts(rings, nexts);
    const alt_vec *p = rings->points;
    for (int32_t i = 0; i < count; i++) order[i] = (alt_keyed){alt_min(p[i].x, p[nexts[i]].x), i};
    alt_sort(order, count);

    search s = {arena, p, nexts, tolerance * tolerance, out};
    for (int32_t i = 0; i < count && !out->crossed; i++) {
        int32_t e = order[i].index;
        double right = alt_max(p[e].x, p[nexts[e]].x) + tolerance;
        double low = alt_min(p[e].y, p[nexts[e]].y) - tolerance;
        double high = alt_max(p[e].y, p[nexts[e]].y) + tolerance;
        for (int32_t j = i + 1; j < count && order[j].key <= right; j++) {
            int32_t f = order[j].index;
            if (alt_min(p[f].y, p[nexts[f]].y) <= high && alt_max(p[f].y, p[nexts[f]].y) >= low)
                ALT_TRY(test_pair(&s, e, f));
        }
    }
    return ALLOT_OK;
}

allot_status alt_rings_are_clear(alt_arena *scratch, const allot_polygon *rings, double tolerance,
                                 bool *clear)
{
    alt_mark mark = alt_arena_mark(scratch);
    alt_contacts found;
    ALT_TRY(alt_contacts_find(scratch, rings, tolerance, &found));
    *clear = !found.crossed;
    if (found.touches.count > 0) {
        int32_t *nexts = ALT_NEW(scratch, int32_t, alt_point_count(rings));
        ALT_NEED(nexts);
        alt_polygon_nexts(rings, nexts);
        const alt_vec *p = rings->points;
        for (int32_t i = 0; i < found.touches.count; i++) {
            alt_touch t = found.touches.items[i];
            bool at_start = alt_same(p[t.point], p[t.edge]);
            bool at_end = alt_same(p[t.point], p[nexts[t.edge]]);
            bool doubled = at_end && alt_same(p[nexts[t.point]], p[t.edge]);
            if (at_start == at_end || doubled) *clear = false;
        }
    }
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}
