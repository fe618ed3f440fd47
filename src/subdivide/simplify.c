// CityEngine's `simplify`, which the paper does not have.
//
// Straightens the lines between lots. Douglas and Peucker's rule picks the vertices that may go
// from each line between two junctions; one goes only if the triangle that changes hands is empty
// and neither lot is taken out of its bounds, so the tiling holds.
#include "geometry/index.h"
#include "subdivide/rows.h"

// At simplify 1, a line may move by this share of the usual width of a lot.
#define FURTHEST_MOVE 0.5
// A lot may grow into the land inside by this share of that, as `depth` is a limit.
#define INTO_INNER 0.1
// A vertex within a nanometre of a line is on it, and goes unchecked. This is the square of that.
#define STRAIGHT 1e-18

// In a face with more edges than this, vertices are looked up in an index.
enum { FEW_EDGES = 64 };

typedef struct {
    alt_splitter *s;
    alt_cell *cells;
    alt_mesh *mesh;
    double tolerance;
    double *areas;      // Of each face; NAN until it is needed.
    bool *done;         // For each edge.
    alt_ints line;      // Half-edges in order.
    alt_index vertices; // Made when it is first needed. Vertices go, but never move.
    alt_ints found;
} simplifier;

// Whether just two edges meet at the end of `half`, at a vertex that is not the block's own.
static bool ends_in_bend(const alt_mesh *mesh, int32_t half)
{
    return alt_next(mesh, alt_next(mesh, half) ^ 1) == (half ^ 1) &&
           mesh->vertices.items[alt_origin(mesh, half ^ 1)].point == ALT_NONE;
}

typedef struct {
    alt_vec a, b, c;
} triangle;

static bool is_corner_of(triangle t, alt_vec p)
{
    return alt_same(p, t.a) || alt_same(p, t.b) || alt_same(p, t.c);
}

// Whether the edge is the triangle's long side, or starts inside it or hard by that side.
static bool intrudes(const alt_mesh *mesh, int32_t edge, triangle t)
{
    alt_vec p = alt_start(mesh, edge);
    if (alt_same(p, t.c) && alt_same(alt_end(mesh, edge), t.a)) return true;
    if (alt_same(p, t.a) && alt_same(alt_end(mesh, edge), t.c)) return true;
    if (is_corner_of(t, p)) return false;
    double way = alt_cross(alt_sub(t.b, t.a), alt_sub(t.c, t.b)) > 0 ? 1 : -1;
    alt_vec chord = alt_sub(t.a, t.c);
    double aside = way * alt_cross(chord, alt_sub(p, t.c));
    double inside = alt_min(way * alt_cross(alt_sub(t.b, t.a), alt_sub(p, t.a)),
                            alt_min(way * alt_cross(alt_sub(t.c, t.b), alt_sub(p, t.b)), aside));
    if (inside > 0) return true;
    return aside * aside <= 2 * ALT_SNAP * ALT_SNAP * alt_dot(chord, chord) &&
           alt_segment_distance_squared(t.a, t.c, p) < ALT_SNAP * ALT_SNAP;
}

static allot_status index_vertices(simplifier *x)
{
    alt_worker *worker = x->s->worker;
    alt_mark mark = alt_arena_mark(&worker->scratch);
    int32_t count = x->mesh->vertices.count;
    alt_extent *boxes = ALT_NEW(&worker->scratch, alt_extent, count);
    ALT_NEED(boxes);
    for (int32_t v = 0; v < count; v++)
        boxes[v] = (alt_extent){x->mesh->vertices.items[v].at, x->mesh->vertices.items[v].at};
    ALT_TRY(alt_index_make(&worker->arena, &worker->scratch, boxes, count, &x->vertices));
    alt_arena_rewind(&worker->scratch, mark);
    return ALLOT_OK;
}

static allot_status look_up_intruder(simplifier *x, int32_t face, triangle t, bool *occupied)
{
    if (x->vertices.levels == 0) ALT_TRY(index_vertices(x));
    double reach = sqrt(alt_segment_distance_squared(t.a, t.c, t.b)) + 2 * ALT_SNAP;
    ALT_TRY(alt_index_find_along(&x->vertices, t.a, t.c, reach, &x->s->worker->arena, &x->found));
    *occupied = false;
    for (int32_t i = 0; i < x->found.count && !*occupied; i++)
        ALT_EACH_SPOKE (e, x->mesh, x->found.items[i])
            *occupied |= alt_face_of(x->mesh, e) == face && intrudes(x->mesh, e, t);
    return ALLOT_OK;
}

// The face needs the triangle if any of its edges intrudes, or if that is all there is of it.
static allot_status find_intruder(simplifier *x, int32_t face, triangle t, bool *occupied)
{
    int32_t others = 0;
    *occupied = true;
    ALT_EACH_EDGE (e, x->mesh, face) {
        if (intrudes(x->mesh, e.edge, t)) return ALLOT_OK;
        others += !is_corner_of(t, alt_start(x->mesh, e.edge));
        if (others > FEW_EDGES) return look_up_intruder(x, face, t, occupied);
    }
    *occupied = others == 0;
    return ALLOT_OK;
}

// Whether the lot keeps its bounds on area. One that is too large already may grow.
static bool may_gain(const simplifier *x, int32_t face, double gain)
{
    const alt_lot_settings *o = x->s->settings;
    if (isnan(x->areas[face])) x->areas[face] = alt_face_area(x->mesh, face);
    double area = x->areas[face];
    if (fabs(gain) <= ALT_ROUNDING * area || x->mesh->faces.items[face].tag != ALLOT_KIND_LOT)
        return true;
    return gain > 0 ? area + gain <= o->standard.area_max || area > o->standard.area_max
                    : area + gain >= o->standard.area_min;
}

// Whether the lot on the left of `half` would become too shallow without the vertex at its end. No
// new spacing of its row could mend that.
static allot_status needs_vertex(const simplifier *x, int32_t half, bool *needs)
{
    const alt_splitter *s = x->s;
    alt_arena *scratch = &s->worker->scratch;
    int32_t face = alt_face_of(x->mesh, half), gone = alt_next(x->mesh, half);
    const alt_face *f = &x->mesh->faces.items[face];
    if (s->settings->standard.depth_min == 0 || f->tag != ALLOT_KIND_LOT || f->holes != ALT_NONE)
        return ALLOT_OK;
    alt_mark mark = alt_arena_mark(scratch);
    alt_points ring = {0};
    alt_ints halves = {0};
    for (int32_t e = alt_next(x->mesh, gone); e != gone; e = alt_next(x->mesh, e))
        ALT_NEED(ALT_PUSH(scratch, ring, alt_start(x->mesh, e)) && ALT_PUSH(scratch, halves, e));
    uint32_t flags;
    ALT_TRY(
        alt_outline_flags(s, &(alt_outline){{ring.items, &ring.count, 1}, halves.items}, &flags));
    *needs = flags & ALLOT_FLAG_SHALLOW;
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}

void alt_drop_if_straight(alt_mesh *mesh, int32_t vertex)
{
    int32_t leaving = mesh->vertices.items[vertex].edge;
    if (leaving == ALT_NONE) return;
    // On the contour the even half-edge must stay, since 2 * i is to leave point i.
    int32_t arriving = leaving % 2 ? leaving ^ 1 : alt_previous(mesh, leaving);
    if (ends_in_bend(mesh, arriving) &&
        alt_segment_distance_squared(alt_start(mesh, arriving),
                                     alt_end(mesh, alt_next(mesh, arriving)),
                                     alt_end(mesh, arriving)) < STRAIGHT)
        alt_mesh_join_edges(mesh, arriving);
}

// Removes the vertex at the end of `half`, if it can.
static allot_status remove_bend(simplifier *x, int32_t half, bool *stays)
{
    alt_mesh *mesh = x->mesh;
    alt_vec a = alt_start(mesh, half), b = alt_end(mesh, half),
            c = alt_end(mesh, alt_next(mesh, half));
    int32_t left = alt_face_of(mesh, half), right = alt_face_of(mesh, half ^ 1);
    double lost = alt_cross(alt_sub(b, a), alt_sub(c, b)) / 2; // By the face on the left.
    bool straight = alt_segment_distance_squared(a, c, b) < STRAIGHT;
    *stays = !straight && (!may_gain(x, left, -lost) || !may_gain(x, right, lost));
    if (!straight && !*stays)
        ALT_TRY(find_intruder(x, lost > 0 ? left : right, (triangle){a, b, c}, stays));
    if (!straight && !*stays)
        ALT_TRY(needs_vertex(x, lost > 0 ? half : alt_next(mesh, half) ^ 1, stays));
    if (*stays) return ALLOT_OK;
    if (!straight) x->cells[left].conformity = x->cells[right].conformity = ALT_UNJUDGED;
    ALT_ASSERT(ends_in_bend(mesh, half));
    alt_mesh_join_edges(mesh, half);
    x->areas[left] -= lost;
    x->areas[right] += lost;
    return ALLOT_OK;
}

// Douglas and Peucker's recursion: keep the vertex furthest from the chord, if it is beyond the
// tolerance, and otherwise drop them all.
static allot_status straighten(simplifier *x, const int32_t *halves, int32_t count)
{
    if (count < 2) return ALLOT_OK;
    const alt_mesh *mesh = x->mesh;
    alt_vec from = alt_start(mesh, halves[0]), to = alt_end(mesh, halves[count - 1]);
    bool inner_on[] = {mesh->faces.items[alt_face_of(mesh, halves[0])].tag == ALLOT_KIND_INNER,
                       mesh->faces.items[alt_face_of(mesh, halves[0] ^ 1)].tag == ALLOT_KIND_INNER};
    // The side of a locked parcel only loses the vertices at which it does not bend.
    bool locked = alt_is_locked(mesh, alt_face_of(mesh, halves[0])) ||
                  alt_is_locked(mesh, alt_face_of(mesh, halves[0] ^ 1));
    double furthest = locked ? 0 : x->tolerance;
    int32_t kept = 0;
    for (int32_t i = 1; i < count; i++) {
        alt_vec p = alt_start(mesh, halves[i]);
        double move = sqrt(alt_segment_distance_squared(from, to, p));
        if (inner_on[alt_cross(alt_sub(to, from), alt_sub(p, from)) > 0]) move /= INTO_INNER;
        if (move > furthest + ALT_TOUCH) {
            furthest = move;
            kept = i;
        }
    }
    if (kept > 0) {
        ALT_TRY(straighten(x, halves, kept));
        return straighten(x, halves + kept, count - kept);
    }
    for (int32_t i = 1, half = halves[0]; i < count; i++) {
        bool stays;
        ALT_TRY(remove_bend(x, half, &stays));
        if (stays) half = halves[i];
    }
    return ALLOT_OK;
}

allot_status alt_simplify(alt_rows *r)
{
    alt_splitter *s = r->s;
    alt_mesh *mesh = &s->mesh;
    alt_arena *arena = &s->worker->arena;
    const alt_lot_settings *o = s->settings;
    simplifier x = {.s = s,
                    .cells = r->cells.items,
                    .mesh = mesh,
                    .tolerance =
                        alt_max(ALT_SNAP, o->simplify * FURTHEST_MOVE * alt_usual_width(o)),
                    .areas = ALT_NEW(arena, double, mesh->faces.count),
                    .done = ALT_ZEROED(arena, bool, mesh->halves.count / 2)};
    ALT_NEED(x.areas && x.done);
    for (int32_t f = 0; f < mesh->faces.count; f++) x.areas[f] = NAN;
    for (int32_t first = 0; first < mesh->halves.count; first++) {
        if (alt_face_of(mesh, first) < 0 || x.done[first / 2]) continue;
        if (alt_side_of(mesh, first) != ALT_NONE) {
            // What is left on the street of a line that has since gone.
            while (ends_in_bend(mesh, first)) alt_mesh_join_edges(mesh, first);
            continue;
        }
        if (ends_in_bend(mesh, first ^ 1)) continue;
        x.line.count = 0;
        for (int32_t half = first;; half = alt_next(mesh, half)) {
            ALT_NEED(ALT_PUSH(arena, x.line, half));
            x.done[half / 2] = true;
            if (!ends_in_bend(mesh, half)) break;
        }
        ALT_TRY(straighten(&x, x.line.items, x.line.count));
    }
    return ALLOT_OK;
}
