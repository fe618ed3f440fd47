// Where two rows draw together, the land behind them tapers to a needle that is of no use to
// anyone.
//
// The lots of one row take it: each in turn carries its sides on to the far border, starting where
// the land is thinnest. So the land behind ends squarely, at the side of a lot. A lot takes no land
// that would put it out of its bounds.
#include "base/sort.h"
#include "geometry/index.h"
#include "subdivide/rows.h"

// A lot may take this many times the land that a needle of the greatest width has behind it, which
// allows for lots that fan out, and for the tip.
#define ALLOWANCE 1.5
// The cosine of the turn, 45 degrees, from which a lot has a corner.
#define CORNER 0.7071
// A side that meets the rear at less than this sine, 15 degrees, only carries the rear on.
#define LEAST_SINE 0.26
// A border with more edges than this is searched through an index.
enum { FEW_EDGES = 48 };

typedef struct {
    alt_rows *r;
    alt_mesh *mesh;
    ALT_LIST(alt_keyed) starts; // Lots, by the width of the land behind one of their sides.
    alt_ints waiting;
} blunter;

static bool is_of_kind(const alt_mesh *mesh, int32_t half, allot_kind kind)
{
    int32_t face = alt_face_of(mesh, half);
    return face >= 0 && mesh->faces.items[face].tag == (int32_t)kind;
}

// How far along the ray, which is the frame's x axis, it leaves the land through this edge.
static double crossing(alt_frame ray, alt_vec from, alt_vec to, double *share)
{
    alt_vec a = alt_to_frame(ray, from), b = alt_to_frame(ray, to);
    if ((a.y > 0) | (b.y <= 0)) return INFINITY;
    *share = a.y / (a.y - b.y);
    double distance = a.x + *share * (b.x - a.x);
    return distance > ALT_SNAP ? distance : INFINITY;
}

static allot_status index_border(alt_arena *arena, const alt_mesh *mesh, const alt_outline *land,
                                 alt_index *index)
{
    int32_t count = alt_point_count(&land->walks);
    alt_extent *boxes = ALT_NEW(arena, alt_extent, count);
    ALT_NEED(boxes);
    for (int32_t i = 0; i < count; i++)
        boxes[i] = alt_extent_of(land->walks.points[i], alt_end(mesh, land->halves[i]), 0);
    return alt_index_make(arena, arena, boxes, count, index);
}

// Lists the lots round one piece of land behind, at whose sides that land is thin.
static allot_status find_starts(blunter *x, int32_t face)
{
    const alt_mesh *mesh = x->mesh;
    alt_arena *scratch = &x->r->s->worker->scratch;
    alt_outline land;
    ALT_TRY(alt_face_outline(scratch, mesh, face, &land));
    int32_t count = alt_point_count(&land.walks);
    alt_index index;
    alt_ints near = {0};
    if (count > FEW_EDGES) ALT_TRY(index_border(scratch, mesh, &land, &index));
    for (int32_t i = 0; i < count && count <= FEW_EDGES; i++) ALT_NEED(ALT_PUSH(scratch, near, i));
    for (int32_t i = 0; i < count; i++) {
        int32_t half = land.halves[i], side = alt_next(mesh, half ^ 1);
        if (!is_of_kind(mesh, side, ALLOT_KIND_LOT) || alt_face_of(mesh, side ^ 1) == face)
            continue;
        alt_frame ray = {land.walks.points[i], alt_unit(alt_along(mesh, side ^ 1))};
        alt_extent reach =
            alt_extent_of(ray.origin, alt_step(ray.origin, ray.axis, x->r->bluntness), 0);
        if (count > FEW_EDGES) ALT_TRY(alt_index_find(&index, reach, scratch, &near));
        double width = INFINITY, share;
        for (const int32_t *k = near.items; k && k < near.items + near.count; k++)
            width = alt_min(width, crossing(ray, land.walks.points[*k],
                                            alt_end(mesh, land.halves[*k]), &share));
        if (width >= x->r->bluntness) continue;
        // In whole centimetres, so that rounding cannot change the order.
        double key = floor(100 * width + ALT_OFF_ROUND);
        ALT_NEED(ALT_PUSH(x->r->arena, x->starts, (alt_keyed){key, alt_face_of(mesh, side)}));
        if (is_of_kind(mesh, side ^ 1, ALLOT_KIND_LOT))
            ALT_NEED(
                ALT_PUSH(x->r->arena, x->starts, (alt_keyed){key, alt_face_of(mesh, side ^ 1)}));
    }
    return ALLOT_OK;
}

// How the piece behind a lot is closed at one end of the lot's rear.
typedef struct {
    int32_t from; // The half-edge of the land that leaves that end.
    int32_t to;   // The one that the lot's side meets, or ALT_NONE if the land ends there anyway.
    alt_vec at;
} closure;

// `direction` carries the lot's side on. False if the land is too wide there, or if the lot would
// get a step.
static bool close_end(const blunter *x, int32_t from, alt_vec direction, bool at_start,
                      closure *out)
{
    const alt_mesh *mesh = x->mesh;
    *out = (closure){.from = from, .to = ALT_NONE};
    alt_vec rear = alt_unit(alt_along(mesh, at_start ? from : alt_previous(mesh, from)));
    if (alt_cross(rear, direction) < LEAST_SINE) return false;
    alt_vec onward = alt_unit(alt_along(mesh, at_start ? alt_previous(mesh, from) ^ 1 : from));
    // The land's own border goes on from the side, or turns in front of it.
    double turn = at_start ? alt_cross(direction, onward) : alt_cross(onward, direction);
    if (turn < ALT_SNAP && alt_dot(direction, onward) > -CORNER) return true;
    alt_frame ray = {alt_start(mesh, from), direction};
    double nearest = x->r->bluntness, share = 0;
    ALT_EACH_EDGE (c, mesh, alt_face_of(mesh, from)) {
        double distance = crossing(ray, alt_start(mesh, c.edge), alt_end(mesh, c.edge), &share);
        if (distance >= nearest) continue;
        nearest = distance;
        out->to = c.edge;
        out->at = alt_lerp(alt_start(mesh, c.edge), alt_end(mesh, c.edge), share);
    }
    if (out->to != ALT_NONE && alt_distance(out->at, alt_end(mesh, out->to)) <= ALT_SNAP)
        out->to = alt_next(mesh, out->to);
    if (out->to != ALT_NONE && alt_distance(out->at, alt_start(mesh, out->to)) <= ALT_SNAP)
        out->at = alt_start(mesh, out->to);
    return out->to != ALT_NONE;
}

// A lot with the land behind it, as it would be.
typedef struct {
    int32_t first, last; // The land's half-edges along the lot's rear.
    closure start, end;
    alt_points ring;
    alt_ints halves;
} claim;

static allot_status add_point(alt_arena *arena, claim *c, alt_vec at, int32_t half)
{
    if (c->ring.count > 0 && alt_same(c->ring.items[c->ring.count - 1], at))
        c->halves.count = --c->ring.count;
    ALT_NEED(ALT_PUSH(arena, c->ring, at) && ALT_PUSH(arena, c->halves, half));
    return ALLOT_OK;
}

// The ring is left empty if the far border does not lead from one closure to the other.
static allot_status trace_claim(const blunter *x, claim *c)
{
    const alt_mesh *mesh = x->mesh;
    alt_arena *scratch = &x->r->s->worker->scratch;
    for (int32_t e = alt_next(mesh, c->first ^ 1); e != (c->last ^ 1); e = alt_next(mesh, e))
        ALT_TRY(add_point(scratch, c, alt_start(mesh, e), e));
    ALT_TRY(add_point(scratch, c, alt_end(mesh, c->last), ALT_NONE));
    bool cuts_start = c->start.to != ALT_NONE, cuts_end = c->end.to != ALT_NONE;
    int32_t first = cuts_end ? c->end.to : c->end.from, last = cuts_start ? c->start.to : c->first;
    if (first == c->first) {
        c->ring.count = 0;
        return ALLOT_OK;
    }
    ALT_TRY(add_point(scratch, c, cuts_end ? c->end.at : alt_start(mesh, first), first));
    for (int32_t e = first; e != last;) {
        e = alt_next(mesh, e);
        if (e == first || (e == c->first && cuts_start)) {
            c->ring.count = 0;
            return ALLOT_OK;
        }
        ALT_TRY(add_point(scratch, c, alt_start(mesh, e), e));
    }
    if (cuts_start) return add_point(scratch, c, c->start.at, ALT_NONE);
    c->halves.count = --c->ring.count; // The ring's first point, again.
    return ALLOT_OK;
}

static bool has_step(const alt_points *ring)
{
    alt_vec in = alt_unit(alt_sub(ring->items[0], ring->items[ring->count - 1]));
    for (int32_t i = 0; i < ring->count; i++) {
        alt_vec out = alt_unit(alt_sub(ring->items[(i + 1) % ring->count], ring->items[i]));
        if (alt_cross(in, out) < 0 && alt_dot(in, out) < CORNER) return true;
        in = out;
    }
    return false;
}

static allot_status may_take(const blunter *x, int32_t lot, const claim *c, bool *may)
{
    const alt_splitter *s = x->r->s;
    *may = false;
    if (c->ring.count < 3 || has_step(&c->ring)) return ALLOT_OK;
    alt_outline after = {{c->ring.items, &c->ring.count, 1}, c->halves.items}, before;
    double gain = alt_ring_area(c->ring.items, c->ring.count) - alt_face_area(x->mesh, lot);
    double rear = alt_distance(alt_start(x->mesh, c->first), alt_end(x->mesh, c->last));
    if (gain <= 0 || gain > ALLOWANCE * x->r->bluntness * alt_max(rear, x->r->bluntness))
        return ALLOT_OK;
    uint32_t had, has;
    ALT_TRY(alt_face_outline(&s->worker->scratch, x->mesh, lot, &before));
    ALT_TRY(alt_outline_flags(s, &before, &had));
    ALT_TRY(alt_outline_flags(s, &after, &has));
    return has & ~had ? ALLOT_OK : alt_face_is_sound(&s->worker->scratch, &after.walks, may);
}

// The start is cut first. If both meet one edge, the end meets it further back, where it stays
// whole.
static allot_status cut_closure(blunter *x, const closure *c)
{
    alt_mesh *mesh = x->mesh;
    if (c->to == ALT_NONE) return ALLOT_OK;
    int32_t to = c->to, made;
    if (!alt_same(c->at, alt_start(mesh, to))) ALT_TRY(alt_mesh_split_edge(mesh, to, c->at, &to));
    alt_cell cell = *alt_cell_of(x->r, to);
    ALT_TRY(alt_mesh_connect(mesh, c->from, to, NULL, 0, &made));
    if (x->r->cells.count < mesh->faces.count) ALT_NEED(ALT_PUSH(x->r->arena, x->r->cells, cell));
    return ALLOT_OK;
}

static allot_status take(blunter *x, int32_t lot, const claim *c)
{
    alt_mesh *mesh = x->mesh;
    int32_t sides[] = {alt_next(mesh, c->first ^ 1) ^ 1, alt_previous(mesh, c->last ^ 1) ^ 1};
    int32_t corners[] = {alt_origin(mesh, c->first), alt_origin(mesh, c->last ^ 1)};
    ALT_TRY(cut_closure(x, &c->start));
    ALT_TRY(cut_closure(x, &c->end));
    int32_t pair[] = {lot, alt_face_of(mesh, c->last)};
    ALT_TRY(alt_mesh_merge(mesh, &x->r->s->worker->scratch, pair, 2));
    for (int i = 0; i < 2; i++) {
        if (is_of_kind(mesh, sides[i], ALLOT_KIND_LOT))
            ALT_NEED(ALT_PUSH(x->r->arena, x->waiting, alt_face_of(mesh, sides[i])));
        alt_drop_if_straight(mesh, corners[i]);
    }
    return ALLOT_OK;
}

// False unless the lot meets the land behind along one run of edges.
static bool find_rear(const alt_mesh *mesh, int32_t lot, claim *c)
{
    int32_t runs = 0;
    ALT_EACH_EDGE (e, mesh, lot) {
        if (!is_of_kind(mesh, e.edge ^ 1, ALLOT_KIND_INNER)) continue;
        int32_t land = alt_face_of(mesh, e.edge ^ 1);
        if (alt_face_of(mesh, alt_previous(mesh, e.edge) ^ 1) != land) c->last = e.edge ^ 1;
        if (alt_face_of(mesh, alt_next(mesh, e.edge) ^ 1) == land) continue;
        c->first = e.edge ^ 1;
        runs++;
    }
    return runs == 1 && mesh->faces.items[lot].holes == ALT_NONE;
}

static allot_status try_lot(blunter *x, int32_t lot)
{
    const alt_mesh *mesh = x->mesh;
    claim c = {0};
    if (!find_rear(mesh, lot, &c)) return ALLOT_OK;
    alt_vec at_start = alt_unit(alt_along(mesh, alt_next(mesh, c.first ^ 1) ^ 1));
    alt_vec at_end = alt_unit(alt_along(mesh, alt_previous(mesh, c.last ^ 1)));
    if (!close_end(x, c.first, at_start, true, &c.start) ||
        !close_end(x, alt_next(mesh, c.last), at_end, false, &c.end))
        return ALLOT_OK;
    bool may;
    ALT_TRY(trace_claim(x, &c));
    ALT_TRY(may_take(x, lot, &c, &may));
    return may ? take(x, lot, &c) : ALLOT_OK;
}

allot_status alt_blunt_needles(alt_rows *r)
{
    alt_arena *scratch = &r->s->worker->scratch;
    alt_mark mark = alt_arena_mark(scratch);
    blunter x = {.r = r, .mesh = r->mesh};
    for (int32_t f = 0; f < r->mesh->faces.count; f++) {
        if (alt_face_exists(r->mesh, f) && r->mesh->faces.items[f].tag == ALLOT_KIND_INNER)
            ALT_TRY(find_starts(&x, f));
        alt_arena_rewind(scratch, mark);
    }
    alt_sort(x.starts.items, x.starts.count);
    for (int32_t i = 0; i < x.starts.count; i++) {
        ALT_NEED(ALT_PUSH(r->arena, x.waiting, x.starts.items[i].index));
        while (x.waiting.count > 0) {
            ALT_TRY(try_lot(&x, x.waiting.items[--x.waiting.count]));
            alt_arena_rewind(scratch, mark);
        }
    }
    // A lot that could take nothing may have left the tip of a needle as a scrap.
    bool merged;
    return x.starts.count > 0 ? alt_merge_misfits(r, &merged) : ALLOT_OK;
}
