#include "city/lot_lines.h"

#include "parcel/sides.h"

// The sine of about 20 degrees. The end of a line does not slide along an edge that leaves it at a
// flatter angle, since a small move would take it a long way.
#define STEEP_ENOUGH 0.34

allot_status alt_lot_lines_of(alt_lot_mesh *m, int32_t tile, alt_lot_lines *out)
{
    alt_arena *arena = &m->worker.arena;
    alt_outline outline;
    ALT_TRY(alt_face_outline(arena, &m->mesh, alt_face_tagged(&m->mesh, tile), &outline));
    // To sides.h the edges that cannot move are streets, so no side has both kinds.
    double *fixed = ALT_NEW(arena, double, alt_point_count(&outline.walks));
    ALT_NEED(fixed);
    for (int32_t i = 0; i < alt_point_count(&outline.walks); i++)
        fixed[i] = !alt_edge_can_move(m, outline.halves[i]);
    alt_parcel_sides sides;
    ALT_TRY(alt_parcel_sides_find(arena, &outline.walks, fixed, &sides));
    *out = (alt_lot_lines){0};
    for (int32_t s = 0; s < sides.count; s++) {
        alt_lot_line line = {.can_move = sides.items[s].width == 0};
        for (int32_t i = sides.items[s].first;; i = sides.nexts[i]) {
            ALT_NEED(ALT_PUSH(arena, line.halves, outline.halves[i]));
            if (i == sides.items[s].last) break;
        }
        ALT_NEED(ALT_PUSH(arena, *out, line));
    }
    return ALLOT_OK;
}

alt_vec alt_lot_line_normal(const alt_mesh *mesh, const alt_lot_line *line)
{
    return alt_left(alt_unit(alt_sub(alt_start(mesh, line->halves.items[0]),
                                     alt_end(mesh, line->halves.items[line->halves.count - 1]))));
}

bool alt_runs_straight(const alt_mesh *mesh, int32_t half, int32_t next)
{
    return alt_segment_distance_squared(alt_start(mesh, half), alt_end(mesh, next),
                                        alt_end(mesh, half)) <= ALT_NODING * ALT_NODING * 4;
}

static alt_vec heading_of(const alt_mesh *mesh, int32_t half)
{
    return alt_unit(alt_along(mesh, half));
}

// The half-edge that follows `half` round the face on its left, or else round that on its right.
static int32_t onward(const alt_mesh *mesh, int32_t half, bool left)
{
    return left ? alt_next(mesh, half) : alt_previous(mesh, half ^ 1) ^ 1;
}

static allot_status draw(alt_lot_mesh *m, alt_redrawing *r, alt_vec from, alt_vec to)
{
    ALT_NEED(alt_same(from, to) ||
             ALT_PUSH(&m->worker.arena, r->drawn, (alt_segment){from, .to = to}));
    return ALLOT_OK;
}

// Lines that ended on the erased `path` are carried on to the first `count` of those drawn in its
// place. One that now crosses them is left with a loose end, which the kernel drops.
static allot_status extend_stems(alt_lot_mesh *m, alt_redrawing *r, alt_ints path, int32_t count)
{
    const alt_mesh *mesh = &m->mesh;
    for (int32_t i = 1; i < path.count; i++)
        ALT_EACH_SPOKE (stem, mesh, alt_origin(mesh, path.items[i])) {
            if (r->fates[stem / 2] != ALT_EDGE_STAYS) continue;
            alt_vec from = alt_start(mesh, stem), heading = heading_of(mesh, stem ^ 1);
            double way = INFINITY;
            bool crosses = false;
            for (int32_t k = 0; k < count; k++) {
                alt_segment s = r->drawn.items[k];
                way = alt_min(way, alt_ray_reach(from, heading, s.from, s.to));
                crosses |= alt_segments_cross(from, alt_end(mesh, stem), s.from, s.to);
            }
            if (isfinite(way) && !crosses) ALT_TRY(draw(m, r, from, alt_step(from, heading, way)));
        }
    return ALLOT_OK;
}

// ---- Lines

// A line on its way to its right, where the land that it takes lies.
typedef struct {
    alt_lot_mesh *m;
    alt_redrawing redrawing;
    alt_ints path;
    alt_vec normal;
    alt_vec *moved; // The path's points where they go. The first and last edges run on for ever.
} shift;

// A point of the moved line. `station` counts its edges, and is below 0 before its first point.
typedef struct {
    alt_vec at;
    double station;
} landing;

// Where the way from `from` along the unit `heading` first meets the moved line, within `reach`.
static bool meet(const shift *s, alt_vec from, alt_vec heading, double reach, landing *out)
{
    bool found = false;
    for (int32_t i = 0; i < s->path.count; i++) {
        alt_vec edge = alt_along(&s->m->mesh, s->path.items[i]), gap = alt_sub(s->moved[i], from);
        double across = alt_cross(heading, edge);
        if (across == 0) continue;
        double way = alt_cross(gap, edge) / across, share = alt_cross(gap, heading) / across;
        double slack = ALT_TOUCH / alt_length(edge);
        if (way < 0 || way > reach || (i > 0 && share < -slack) ||
            (i < s->path.count - 1 && share > 1 + slack))
            continue;
        *out = (landing){alt_step(from, heading, way), i + share};
        reach = way;
        found = true;
    }
    return found;
}

// An end follows the outline of the parcel that loses land. Where that turns away, as a rear line
// does that goes on behind the next lot, the end goes straight on and leaves a step.
static allot_status land_end(shift *s, bool at_start, landing *out)
{
    const alt_mesh *mesh = &s->m->mesh;
    // It points out of the path. The loser is on its left at the start, and on its right at the
    // end.
    int32_t half = at_start ? s->path.items[0] ^ 1 : s->path.items[s->path.count - 1];
    alt_vec outward = heading_of(mesh, half);
    alt_vec heading = heading_of(mesh, onward(mesh, half, !at_start) ^ 1);
    if (alt_dot(heading, s->normal) < STEEP_ENOUGH) heading = s->normal;
    for (bool first = true;; first = false) {
        half = onward(mesh, half, at_start);
        if (s->redrawing.fates[half / 2] == ALT_EDGE_ERASED) return ALLOT_BAD_GEOMETRY;
        alt_vec from = alt_start(mesh, half), own = heading_of(mesh, half);
        double rise = alt_dot(own, s->normal);
        if (rise < STEEP_ENOUGH && (alt_dot(own, outward) >= 0 || (first && rise <= 0))) {
            if (!meet(s, from, heading, INFINITY, out)) return ALLOT_BAD_GEOMETRY;
            return draw(s->m, &s->redrawing, from, out->at);
        }
        s->redrawing.fates[half / 2] = ALT_EDGE_RAIL;
        if (meet(s, from, own, alt_length(alt_along(mesh, half)) + ALT_TOUCH, out)) return ALLOT_OK;
        if (rise >= STEEP_ENOUGH) heading = own;
    }
}

allot_status alt_lot_line_shift(alt_lot_mesh *m, const alt_lot_line *line, double distance,
                                alt_mesh *out)
{
    const alt_mesh *mesh = &m->mesh;
    int32_t count = line->halves.count;
    shift s = {m, .path = {ALT_NEW(&m->worker.arena, int32_t, count), count, count},
               .normal = alt_scale(alt_lot_line_normal(mesh, line), distance < 0 ? -1 : 1),
               .moved = ALT_NEW(&m->worker.arena, alt_vec, count)};
    ALT_NEED(s.path.items && s.moved);
    if (alt_length(s.normal) == 0) return ALLOT_BAD_GEOMETRY;
    ALT_TRY(alt_redrawing_start(m, &s.redrawing));
    for (int32_t i = 0; i < count; i++) {
        int32_t half = distance < 0 ? line->halves.items[count - 1 - i] ^ 1 : line->halves.items[i];
        s.path.items[i] = half;
        s.redrawing.fates[half / 2] = ALT_EDGE_ERASED;
        s.moved[i] = alt_step(alt_start(mesh, half), s.normal, fabs(distance));
    }
    landing start, end;
    ALT_TRY(land_end(&s, true, &start));
    ALT_TRY(land_end(&s, false, &end));
    if (start.station >= end.station) return ALLOT_BAD_GEOMETRY;
    alt_vec from = start.at;
    for (int32_t i = 1; i < count; i++) {
        if (i <= start.station || i >= end.station) continue;
        ALT_TRY(draw(m, &s.redrawing, from, s.moved[i]));
        from = s.moved[i];
    }
    ALT_TRY(draw(m, &s.redrawing, from, end.at));
    ALT_TRY(extend_stems(m, &s.redrawing, s.path, s.redrawing.drawn.count));
    return alt_lot_mesh_move(m, &s.redrawing, out);
}

// ---- Corners

// The half-edge along which a corner that has slid to the end of `half` would go on, or ALT_NONE.
// On the block's outline it stops at the next parcel's corner.
static int32_t rail_after(const alt_lot_mesh *m, int32_t half)
{
    const alt_mesh *mesh = &m->mesh;
    if (!alt_edge_can_move(m, half)) {
        int32_t next = alt_next(mesh, half);
        return next == onward(mesh, half, false) ? next : ALT_NONE;
    }
    int32_t best = ALT_NONE;
    double straightest = ALT_CORNER;
    ALT_EACH_SPOKE (e, mesh, alt_origin(mesh, half ^ 1)) {
        double straight = alt_dot(heading_of(mesh, half), heading_of(mesh, e));
        if (straight <= straightest || !alt_edge_can_move(m, e)) continue;
        straightest = straight;
        best = e;
    }
    return best;
}

// A way along which a corner can slide.
typedef struct {
    int32_t first, last; // Half-edges; `first` is ALT_NONE if there is no such way.
    alt_vec at;          // On `last`.
    double distance;     // From where the corner was asked to go.
} rail;

static void follow_rail(const alt_lot_mesh *m, int32_t first, alt_vec to, rail *best)
{
    const alt_mesh *mesh = &m->mesh;
    int32_t e = first;
    for (int32_t n = 0; e != ALT_NONE && n < mesh->halves.count; n++, e = rail_after(m, e)) {
        if (n > 0 && alt_origin(mesh, e) == alt_origin(mesh, first)) break;
        alt_nearest near =
            alt_nearest_on_line((alt_vec[]){alt_start(mesh, e), alt_end(mesh, e)}, 2, to);
        if (near.distance < best->distance) *best = (rail){first, e, near.at, near.distance};
    }
}

static rail find_rail(const alt_lot_mesh *m, int32_t vertex, alt_vec to)
{
    rail best = {ALT_NONE, .distance = INFINITY};
    ALT_EACH_SPOKE (e, &m->mesh, vertex)
        if (!alt_edge_can_move(m, e)) follow_rail(m, e, to, &best);
    if (best.first != ALT_NONE) return best;
    best.distance = ALT_SNAP;
    ALT_EACH_SPOKE (e, &m->mesh, vertex) {
        int32_t behind = rail_after(m, e ^ 1);
        // A mere bend has no third line to slide.
        if (behind != ALT_NONE && alt_around(&m->mesh, alt_around(&m->mesh, e)) != e)
            follow_rail(m, e, to, &best);
    }
    return best;
}

// The edges from `first` to the next corner of the parcel on that side. None, unless that parcel
// has a corner where they start.
static allot_status list_arm(alt_lot_mesh *m, int32_t first, bool left, alt_ints *out)
{
    const alt_mesh *mesh = &m->mesh;
    *out = (alt_ints){0};
    if (alt_runs_straight(mesh, first ^ 1, onward(mesh, first ^ 1, !left))) return ALLOT_OK;
    for (int32_t e = first;;) {
        ALT_NEED(ALT_PUSH(&m->worker.arena, *out, e));
        int32_t next = onward(mesh, e, left);
        if (next == first || !alt_edge_can_move(m, next) || !alt_runs_straight(mesh, e, next))
            return ALLOT_OK;
        e = next;
    }
}

allot_status alt_lot_corner_move(alt_lot_mesh *m, int32_t vertex, alt_vec to, alt_mesh *out)
{
    const alt_mesh *mesh = &m->mesh;
    alt_redrawing r;
    ALT_TRY(alt_redrawing_start(m, &r));
    rail way = find_rail(m, vertex, to);
    int32_t behind = ALT_NONE;
    if (way.first != ALT_NONE) {
        to = way.at;
        behind = rail_after(m, way.first ^ 1);
        for (int32_t e = way.first; e != way.last; e = rail_after(m, e))
            r.fates[e / 2] = ALT_EDGE_RAIL;
        r.fates[way.last / 2] = ALT_EDGE_RAIL;
    }
    ALT_LIST(alt_ints) arms = {0};
    ALT_EACH_SPOKE (e, mesh, vertex) {
        if (e == way.first || e == behind || !alt_edge_can_move(m, e)) continue;
        alt_ints arm, other;
        ALT_TRY(list_arm(m, e, true, &arm));
        ALT_TRY(list_arm(m, e, false, &other));
        if (other.count > arm.count) arm = other;
        if (arm.count == 0) ALT_NEED(ALT_PUSH(&m->worker.arena, arm, e));
        for (int32_t i = 0; i < arm.count; i++) r.fates[arm.items[i] / 2] = ALT_EDGE_ERASED;
        ALT_TRY(draw(m, &r, to, alt_end(mesh, arm.items[arm.count - 1])));
        ALT_NEED(ALT_PUSH(&m->worker.arena, arms, arm));
    }
    for (int32_t i = 0, drawn = r.drawn.count; i < arms.count; i++)
        ALT_TRY(extend_stems(m, &r, arms.items[i], drawn));
    return alt_lot_mesh_move(m, &r, out);
}
