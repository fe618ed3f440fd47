// Moving the lines between rows on to the locked parcels.
//
// When the far street moves by a metre, the middle of the block moves by half a metre, and the rear
// line would pass just behind a locked lot or just through it. So the whole line is carried to the
// lot's corners, and both rows stay straight. It keeps its own shape: between two locks the
// displacement is interpolated, and beyond the last it is constant.
//
// Only vertices move. An arc that then crosses its neighbour does no harm, since the mesh is made
// anew from its edges straight afterwards. The edge of the land inside never moves: `depth` sets
// it.
#include "subdivide/rows.h"

// The cosine of the least turn that ends a side of a parcel, or a line between rows: 35 degrees.
// It is less than makes a corner of a strip, and more than the bends that a curved street gives.
#define SAME_LINE 0.82
// A line moves by at most this share of the depth of its rows, and of the locked parcel. Further
// than that, one row would be over twice as deep as the other, and a step in the line is better.
#define FURTHEST_SHIFT 0.4
// A vertex this near to where a corner meets the line is taken to it, so as to leave no short edge.
#define NEAR_VERTEX 0.5

// A run of a locked parcel's edges from one corner to the next.
typedef struct {
    alt_vec ends[2];
    double breadth; // Of the parcel, square to the side.
} lock_side;

// A vertex of the line, and the corner of a lock to which it goes.
typedef struct {
    int32_t vertex;
    alt_vec corner;
} anchor;

typedef struct {
    alt_rows *r;
    ALT_LIST(lock_side) sides;
    alt_ints line; // Half-edges in order.
    ALT_LIST(anchor) anchors;
} mover;

static bool turns_at(const alt_vec *ring, int32_t count, int32_t i)
{
    alt_vec in = alt_sub(ring[i], ring[(i + count - 1) % count]);
    return alt_dot(alt_unit(in), alt_unit(alt_sub(ring[(i + 1) % count], ring[i]))) < SAME_LINE;
}

static allot_status list_sides(mover *m, const allot_polygon *lock)
{
    const alt_vec *ring = lock->points;
    int32_t count = lock->ring_ends[0];
    for (int32_t from = 0; from < count; from++) {
        if (!turns_at(ring, count, from)) continue;
        int32_t to = (from + 1) % count;
        while (!turns_at(ring, count, to)) to = (to + 1) % count;
        lock_side side = {{ring[from], ring[to]}, 0};
        alt_vec along = alt_unit(alt_sub(ring[to], ring[from]));
        for (int32_t i = 0; i < count; i++)
            side.breadth = alt_max(side.breadth, alt_cross(along, alt_sub(ring[i], ring[from])));
        if (to != from) ALT_NEED(ALT_PUSH(m->r->arena, m->sides, side));
    }
    return ALLOT_OK;
}

static bool is_inner_wall(const alt_mesh *mesh, int32_t half)
{
    return alt_is_wall(mesh, half) && alt_side_of(mesh, half) == ALT_NONE;
}

// The wall that goes on from the end of `half` most nearly straight, or ALT_NONE.
static int32_t wall_ahead(const alt_mesh *mesh, int32_t half)
{
    int32_t best = ALT_NONE;
    double straightest = SAME_LINE;
    ALT_EACH_SPOKE (e, mesh, alt_origin(mesh, half ^ 1)) {
        double cosine = alt_dot(alt_unit(alt_along(mesh, half)), alt_unit(alt_along(mesh, e)));
        if (!is_inner_wall(mesh, e) || cosine <= straightest) continue;
        straightest = cosine;
        best = e;
    }
    return best;
}

// Lists the line of walls through `seed`. `*between_rows` is false if it borders the land inside.
static allot_status trace_line(mover *m, int32_t seed, bool *seen, bool *between_rows)
{
    const alt_rows *r = m->r;
    alt_ints *line = &m->line;
    line->count = 0;
    for (int32_t e = seed ^ 1; e != ALT_NONE && !seen[e / 2]; e = wall_ahead(r->mesh, e)) {
        seen[e / 2] = true;
        ALT_NEED(ALT_PUSH(r->arena, *line, e ^ 1));
    }
    alt_ints_reverse(line);
    for (int32_t e = seed; (e = wall_ahead(r->mesh, e)) != ALT_NONE && !seen[e / 2];) {
        seen[e / 2] = true;
        ALT_NEED(ALT_PUSH(r->arena, *line, e));
    }
    *between_rows = true;
    for (int32_t i = 0; i < 2 * line->count; i++)
        *between_rows &= !alt_is_behind(r, alt_cell_of(r, line->items[i / 2] ^ (i % 2)));
    return ALLOT_OK;
}

// The place in `line` of the half-edge that is nearest to `p`, and the nearest point on it.
static int32_t nearest_on_line(const mover *m, alt_vec p, alt_vec *at)
{
    const alt_mesh *mesh = m->r->mesh;
    int32_t best = 0;
    for (int32_t i = 0; i < m->line.count; i++) {
        alt_vec a = alt_start(mesh, m->line.items[i]), b = alt_end(mesh, m->line.items[i]);
        alt_vec foot = alt_lerp(a, b, alt_segment_share(a, b, p));
        if (i > 0 && alt_distance(foot, p) >= alt_distance(*at, p)) continue;
        *at = foot;
        best = i;
    }
    return best;
}

// How far the point `p` of a wall may move. It falls to nothing in the tip of a block.
static double freedom(const alt_rows *r, int32_t half, alt_vec p)
{
    return FURTHEST_SHIFT *
           alt_max(alt_nearest_kerb(r, alt_cell_of(r, half)->owner, p).distance,
                   alt_nearest_kerb(r, alt_cell_of(r, half ^ 1)->owner, p).distance);
}

// Whether the line runs along the side, and so near that it should lie on it.
static bool just_misses(const mover *m, const lock_side *side)
{
    const alt_rows *r = m->r;
    alt_vec middle = alt_lerp(side->ends[0], side->ends[1], 0.5), at = middle;
    int32_t half = m->line.items[nearest_on_line(m, middle, &at)];
    alt_vec along = alt_unit(alt_sub(side->ends[1], side->ends[0])), gap = alt_sub(at, middle);
    bool parallel = fabs(alt_dot(along, alt_unit(alt_along(r->mesh, half)))) > SAME_LINE;
    bool abreast = fabs(alt_dot(along, gap)) <= fabs(alt_cross(along, gap)) + ALT_SNAP;
    // No lot fits into a gap that is narrower than `width_min`.
    double reach = alt_max(FURTHEST_SHIFT * side->breadth,
                           alt_cross(along, gap) < 0 ? r->s->settings->standard.width_min : 0);
    return parallel && abreast && alt_length(gap) <= reach &&
           alt_length(gap) <= freedom(r, half, at);
}

// Gives the line a vertex abreast of `corner`, unless the line ends short of it.
static allot_status add_anchor(mover *m, alt_vec corner)
{
    alt_mesh *mesh = m->r->mesh;
    alt_vec at = corner;
    int32_t i = nearest_on_line(m, corner, &at), half = m->line.items[i];
    bool at_end = alt_distance(at, alt_end(mesh, half)) < alt_distance(at, alt_start(mesh, half));
    int32_t vertex = alt_origin(mesh, at_end ? half ^ 1 : half);
    alt_vec gap = alt_sub(corner, at), along = alt_unit(alt_along(mesh, half));
    if (fabs(alt_dot(along, gap)) > fabs(alt_cross(along, gap)) + NEAR_VERTEX) return ALLOT_OK;
    if (alt_distance(at, mesh->vertices.items[vertex].at) > NEAR_VERTEX) {
        int32_t rest;
        ALT_TRY(alt_mesh_split_edge(mesh, half, at, &rest));
        ALT_NEED(ALT_PUSH(m->r->arena, m->line, rest));
        for (int32_t k = m->line.count - 1; k > i + 1; k--) m->line.items[k] = m->line.items[k - 1];
        m->line.items[i + 1] = rest;
        vertex = alt_origin(mesh, rest);
    }
    ALT_NEED(ALT_PUSH(m->r->arena, m->anchors, (anchor){vertex, corner}));
    return ALLOT_OK;
}

// A vertex of the line, as it was before anything moved.
typedef struct {
    int32_t vertex;
    double station, freedom;
    const anchor *anchor; // May be NULL.
    alt_vec shift;        // Set for an anchor only.
} station;

static void measure_line(const mover *m, station *stations)
{
    const alt_mesh *mesh = m->r->mesh;
    double length = 0;
    for (int32_t i = 0; i <= m->line.count; i++) {
        int32_t half = i < m->line.count ? m->line.items[i] : m->line.items[i - 1] ^ 1;
        alt_vec at = alt_start(mesh, half);
        station *s = &stations[i];
        *s = (station){alt_origin(mesh, half), length, .freedom = freedom(m->r, half, at)};
        for (int32_t k = 0; k < m->anchors.count && !s->anchor; k++)
            if (m->anchors.items[k].vertex == s->vertex) s->anchor = &m->anchors.items[k];
        if (s->anchor) s->shift = alt_sub(s->anchor->corner, at);
        length += alt_length(alt_along(mesh, half));
    }
}

// The displacement at `s`, from the anchors before and after it, of which one may be NULL.
static alt_vec shift_between(const station *before, const station *s, const station *after)
{
    const station *first = before ? before : after;
    alt_vec shift = first ? first->shift : (alt_vec){0, 0};
    if (before && after)
        shift = alt_lerp(shift, after->shift,
                         (s->station - before->station) / (after->station - before->station));
    return alt_length(shift) > s->freedom ? alt_scale(alt_unit(shift), s->freedom) : shift;
}

// Takes a vertex to `to`; but one on the contour only slides along its edge, and not off its ends.
static void move_vertex(alt_mesh *mesh, int32_t vertex, alt_vec to)
{
    if (mesh->vertices.items[vertex].point != ALT_NONE) return;
    ALT_EACH_SPOKE (e, mesh, vertex) {
        if (alt_face_of(mesh, e) != ALT_OUTSIDE) continue;
        alt_vec a = alt_start(mesh, alt_previous(mesh, e)), b = alt_end(mesh, e);
        to = alt_lerp(a, b, alt_segment_share(a, b, to));
        if (alt_min(alt_distance(to, a), alt_distance(to, b)) < ALT_SNAP) return;
    }
    mesh->vertices.items[vertex].at = to;
    ALT_EACH_SPOKE (e, mesh, vertex) alt_face_forget_box(mesh, alt_face_of(mesh, e));
}

// Anchors the line to every side that it just misses, and carries its other vertices along.
static allot_status move_line(mover *m)
{
    alt_mesh *mesh = m->r->mesh;
    m->anchors.count = 0;
    for (const lock_side *side = m->sides.items; side < m->sides.items + m->sides.count; side++) {
        if (!just_misses(m, side)) continue;
        ALT_TRY(add_anchor(m, side->ends[0]));
        ALT_TRY(add_anchor(m, side->ends[1]));
    }
    if (m->anchors.count == 0) return ALLOT_OK;
    station *stations = ALT_NEW(m->r->arena, station, m->line.count + 1);
    ALT_NEED(stations);
    measure_line(m, stations);
    const station *end = stations + m->line.count + 1, *before = NULL, *after = stations;
    for (const station *s = stations; s < end; s++) {
        while (after < end && (after < s || !after->anchor)) after++;
        // A closed line ends on the vertex with which it starts.
        if (s > stations && s->vertex == stations->vertex) continue;
        alt_vec at = mesh->vertices.items[s->vertex].at;
        if (s->anchor) before = s;
        ALT_ASSERT(before || after < end);
        move_vertex(mesh, s->vertex,
                    s->anchor ? s->anchor->corner
                              : alt_add(at, shift_between(before, s, after < end ? after : NULL)));
    }
    return ALLOT_OK;
}

allot_status alt_move_rear_lines(alt_rows *r)
{
    mover m = {.r = r};
    for (int32_t i = 0; i < r->s->lock_count; i++) ALT_TRY(list_sides(&m, &r->s->locks[i]));
    // All lines are traced before any moves, and so turns at their junctions.
    int32_t count = r->mesh->halves.count;
    ALT_LIST(alt_ints) lines = {0};
    bool *seen = ALT_ZEROED(r->arena, bool, count / 2), between_rows;
    ALT_NEED(seen);
    for (int32_t half = 0; half < count; half += 2) {
        if (seen[half / 2] || !is_inner_wall(r->mesh, half)) continue;
        m.line = (alt_ints){0};
        ALT_TRY(trace_line(&m, half, seen, &between_rows));
        if (between_rows) ALT_NEED(ALT_PUSH(r->arena, lines, m.line));
    }
    for (int32_t i = 0; i < lines.count; i++) {
        m.line = lines.items[i];
        ALT_TRY(move_line(&m));
    }
    return ALLOT_OK;
}
