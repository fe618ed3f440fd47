// What the styles share: a piece's measures, and the rules of Evans's "Lot Subdivision".
//
// Evans stops the recursion at the first cut that breaks a rule. Here such a cut is only refused,
// and others are tried. As in his, each rule has a chance of being let off, drawn anew at every
// cut, so a lot that breaks it several times over is rare.
#include "subdivide/splitter.h"

#include "base/random.h"

// The sine of the least turn that counts, about one degree. Less is a junction on a straight
// street.
#define LEAST_BEND 0.02

enum { FIRST_RULE_DRAW = 100 }; // Clear of the draws that the styles make from the same seed.

allot_status alt_splitter_start(alt_splitter *s, allot_kind kind)
{
    ALT_TRY(alt_mesh_from_walks(&s->worker->arena, &s->contour->walks, &s->mesh));
    s->mesh.faces.items[0].tag = (int32_t)kind;
    s->mesh.faces.items[0].seed = s->seed;
    return ALLOT_OK;
}

bool alt_edge_offends(const alt_splitter *s, int32_t half)
{
    const alt_mesh *mesh = &s->mesh;
    int32_t left = alt_face_of(mesh, half), right = alt_face_of(mesh, half ^ 1);
    return left >= 0 && right >= 0 && !alt_is_locked(mesh, left) && !alt_is_locked(mesh, right) &&
           !alt_clears_buildings(&s->buildings, alt_start(mesh, half), alt_end(mesh, half));
}

static bool cut_clears_buildings(const alt_splitter *s, const alt_outline *piece)
{
    const allot_polygon *walks = &piece->walks;
    for (int32_t r = 0, i = 0; r < walks->ring_count; r++)
        for (; i < walks->ring_ends[r]; i++)
            if (piece->halves[i] == ALT_NONE &&
                !alt_clears_buildings(&s->buildings, walks->points[i],
                                      walks->points[alt_ring_next(walks, r, i)]))
                return false;
    return true;
}

allot_status alt_may_make(const alt_splitter *s, const alt_outline *piece, bool *may)
{
    *may = s->buildings.count == 0 || cut_clears_buildings(s, piece);
    return s->wary && *may ? alt_face_is_sound(&s->worker->scratch, &piece->walks, may) : ALLOT_OK;
}

bool alt_is_bend(const alt_mesh *mesh, int32_t vertex)
{
    int32_t point = mesh->vertices.items[vertex].point;
    if (point == ALT_NONE) return false;
    alt_vec out = alt_unit(alt_along(mesh, 2 * point));
    // The half-edge after the outside one runs back along the contour's previous edge.
    alt_vec back = alt_unit(alt_along(mesh, alt_next(mesh, 2 * point + 1)));
    return fabs(alt_cross(back, out)) > LEAST_BEND || alt_dot(back, out) > 0;
}

static inline bool touches(const alt_splitter *s, int32_t half, alt_span resource)
{
    if (resource.length == 0) return alt_gives_access(s, half);
    int32_t side = half == ALT_NONE ? ALT_NONE : alt_side_of(&s->mesh, half);
    return side != ALT_NONE && s->sides[side].resource &&
           alt_same_word(resource, s->sides[side].resource);
}

static inline double length_on(const alt_splitter *s, const alt_outline *outline, alt_span resource)
{
    const allot_polygon *walks = &outline->walks;
    double length = 0;
    for (int32_t r = 0, start = 0; r < walks->ring_count; start = walks->ring_ends[r++])
        for (int32_t i = walks->ring_ends[r] - 1, next = start; next < walks->ring_ends[r];
             i = next++)
            if (touches(s, outline->halves[i], resource))
                length += alt_distance(walks->points[i], walks->points[next]);
    return length;
}

double alt_frontage_length(const alt_splitter *s, const alt_outline *outline, alt_span resource)
{
    return length_on(s, outline, resource);
}

allot_status alt_measure(const alt_splitter *s, const alt_outline *outline, alt_measures *out)
{
    out->area = alt_polygon_area(&outline->walks);
    out->frontage = length_on(s, outline, (alt_span){0});
    return alt_box_around(&s->worker->scratch, outline->walks.points, outline->walks.ring_ends[0],
                          &out->box);
}

allot_status alt_measure_from_front(const alt_splitter *s, const alt_outline *outline,
                                    alt_lot_measures *out)
{
    alt_arena *scratch = &s->worker->scratch;
    alt_mark mark = alt_arena_mark(scratch);
    int32_t count = alt_point_count(&outline->walks);
    double *widths = ALT_NEW(scratch, double, count);
    ALT_NEED(widths);
    for (int32_t i = 0; i < count; i++) widths[i] = alt_street_width(s, outline->halves[i]);
    ALT_TRY(alt_lot_measure_front(scratch, &s->settings->standard, &outline->walks, widths, out));
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}

allot_status alt_outline_flags(const alt_splitter *s, const alt_outline *outline, uint32_t *flags)
{
    alt_measures m;
    alt_lot_measures lot;
    ALT_TRY(alt_measure(s, outline, &m));
    ALT_TRY(alt_measure_lot(s, outline, &m, &lot));
    *flags = alt_standard_flags(&s->settings->standard, &lot);
    return ALLOT_OK;
}

uint32_t alt_rules_in_force(const alt_rules *rules, uint64_t seed, bool needs_street)
{
    ALT_ASSERT(rules->count <= 32);
    uint32_t in_force = 0;
    for (int32_t i = 0; i < rules->count; i++) {
        const alt_rule *rule = &rules->items[i];
        bool applies = needs_street || rule->kind == ALT_RULE_AREA || rule->kind == ALT_RULE_ASPECT;
        if (applies && alt_random_unit(seed, FIRST_RULE_DRAW + (uint64_t)i) >= rule->chance)
            in_force |= 1U << i;
    }
    return in_force;
}

uint32_t alt_certain_rules(const alt_rules *rules)
{
    uint32_t certain = 0;
    for (int32_t i = 0; i < rules->count; i++)
        if (rules->items[i].chance == 0) certain |= 1U << i;
    return certain;
}

alt_standard alt_standard_in_force(const alt_lot_settings *settings, uint32_t in_force)
{
    alt_standard standard = settings->standard;
    for (int32_t i = 0; in_force >> i; i++) {
        const alt_rule *rule = &settings->rules.items[i];
        if (!(in_force >> i & 1) || rule->resource.length > 0) continue;
        if (rule->kind == ALT_RULE_AREA)
            standard.area_min = alt_max(standard.area_min, rule->limit);
        if (rule->kind == ALT_RULE_ASPECT)
            standard.aspect_max = alt_min(standard.aspect_max, rule->limit);
        if (rule->kind == ALT_RULE_FRONTAGE)
            standard.frontage_min = alt_max(standard.frontage_min, rule->limit);
    }
    return standard;
}

bool alt_keeps_resources(const alt_splitter *s, uint32_t in_force, const alt_outline *outline)
{
    for (int32_t i = 0; in_force >> i; i++) {
        const alt_rule *rule = &s->settings->rules.items[i];
        if (!(in_force >> i & 1) || rule->kind == ALT_RULE_AREA || rule->kind == ALT_RULE_ASPECT)
            continue;
        double has = alt_frontage_length(s, outline, rule->resource);
        if (has <= 0 || alt_falls_short(has, rule->limit)) return false;
    }
    return true;
}
