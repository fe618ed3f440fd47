// Finds the ridges in a block's skeleton, straightens them, and sets their tails apart.
#include "subdivide/yield/ridges.h"

#include "geometry/thin.h"
#include "skeleton/skeleton.h"

// Cosines of the turn from one kerb to the other, all off the round angles. An arc is a ridge from
// 50 degrees. A row can go round a corner of up to 76; from 104 the corner is sharp, and from 130
// the two streets face each other.
#define PARTED 0.64
#define BLUNT 0.24
#define SHARP (-0.24)
#define FACING (-0.64)
// A street runs on through bends of less than 14 degrees.
#define RUNS_ON 0.97
// In least widths: a shorter spur is only the skeleton of a rounded corner.
#define SPUR 0.35
// A rear line may stray from its ridge by this share of the depth of its rows.
#define STRAY 0.13
// In least depths. A piece of ridge this long stays as it is, exactly between its streets. A tail
// this high leaves room for a row across the block's end, and one this low is only a kink.
#define LONG_PIECE 1.5
#define DEEP 1.15
#define KINK 0.3

enum { RIDGE = 1, TAKEN = 2 }; // Marks of half-edges.

typedef struct {
    alt_ridges *out;
    alt_arena *arena;
    alt_mesh mesh;
    const double *heights;
    alt_vec *directions; // Of the contour's edges.
    bool *kerbs;         // For each of those, whether it has a street.
    int32_t *degrees;    // For each node, the ridges that meet there.
} finder;

static void set_mark(finder *f, int32_t half, int32_t mark)
{
    f->mesh.halves.items[half].mark = f->mesh.halves.items[half ^ 1].mark = mark;
}

// A step between two edges that run the same way is taken to be like them.
static void read_edge(finder *f, int32_t edge)
{
    const alt_splitter *s = f->out->s;
    const allot_polygon *walks = &s->contour->walks;
    alt_vec own = alt_edge_vector(walks, edge);
    f->directions[edge] = alt_unit(own);
    f->kerbs[edge] = alt_is_kerb(s, edge);
    if (alt_length(own) > ALT_JOG * f->out->size.width) return;
    int32_t before = alt_edge_beside(walks, edge, -1), after = alt_edge_beside(walks, edge, 1);
    alt_vec in = alt_unit(alt_edge_vector(walks, before)),
            on = alt_unit(alt_edge_vector(walks, after));
    f->kerbs[edge] |= alt_is_kerb(s, before) && alt_is_kerb(s, after);
    if (alt_dot(in, on) > PARTED) f->directions[edge] = alt_unit(alt_add(in, on));
}

static void mark_ridges(finder *f, int32_t edges)
{
    const alt_mesh *m = &f->mesh;
    for (int32_t e = 2 * edges; e < m->halves.count; e += 2) {
        int32_t a = alt_face_of(m, e), b = alt_face_of(m, e ^ 1);
        if (a >= edges || b >= edges || !f->kerbs[a] || !f->kerbs[b] ||
            alt_dot(f->directions[a], f->directions[b]) > PARTED)
            continue;
        set_mark(f, e, RIDGE);
        f->degrees[alt_origin(m, e)]++;
        f->degrees[alt_origin(m, e ^ 1)]++;
    }
}

// The ridge that goes on from `half`, or ALT_NONE at a fork or a loose end.
static int32_t onwards(const finder *f, int32_t half)
{
    int32_t node = alt_origin(&f->mesh, half ^ 1);
    if (f->degrees[node] != 2) return ALT_NONE;
    ALT_EACH_SPOKE (e, &f->mesh, node)
        if (e != (half ^ 1) && f->mesh.halves.items[e].mark == RIDGE) return e;
    return ALT_NONE;
}

static void prune_spurs(finder *f)
{
    const alt_mesh *m = &f->mesh;
    for (int32_t first = 0; first < m->halves.count; first++) {
        if (m->halves.items[first].mark != RIDGE || f->degrees[alt_origin(m, first)] != 1) continue;
        double length = 0;
        for (int32_t e = first; e != ALT_NONE; e = onwards(f, e))
            length += alt_length(alt_along(m, e));
        if (length > SPUR * f->out->size.width) continue;
        int32_t last = first;
        for (int32_t e = first; e != ALT_NONE; e = onwards(f, e)) {
            set_mark(f, last = e, 0);
            f->degrees[alt_origin(m, e)] = 0;
        }
        f->degrees[alt_origin(m, last ^ 1)]--;
    }
}

static allot_status follow(finder *f, int32_t first, alt_ridge *way)
{
    const alt_mesh *m = &f->mesh;
    alt_ridge_point p = {0};
    for (int32_t e = first; e != ALT_NONE; e = onwards(f, e)) {
        p = (alt_ridge_point){alt_start(m, e), f->heights[alt_origin(m, e)], alt_origin(m, e),
                              alt_face_of(m, e), alt_face_of(m, e ^ 1)};
        ALT_NEED(ALT_PUSH(f->arena, *way, p));
        set_mark(f, e, TAKEN);
        p.node = alt_origin(m, e ^ 1);
        p.at = alt_end(m, e);
        p.height = f->heights[p.node];
        f->out->highest = alt_max(f->out->highest, p.height);
    }
    ALT_NEED(ALT_PUSH(f->arena, *way, p));
    return ALLOT_OK;
}

static void reverse(alt_ridge *way)
{
    alt_ridge_point *p = way->items;
    for (int32_t i = 0, k = way->count - 1; i < k; i++, k--) {
        alt_ridge_point kept = p[i];
        p[i] = p[k];
        p[k] = kept;
    }
    for (int32_t i = 0; i < way->count; i++) {
        bool last = i + 1 == way->count;
        int32_t left = last ? p[i - 1].left : p[i + 1].right;
        p[i].right = last ? p[i - 1].right : p[i + 1].left;
        p[i].left = left;
    }
}

static double turn_at(const finder *f, const alt_ridge_point *p)
{
    return alt_dot(f->directions[p->left], f->directions[p->right]);
}

static double street_length(const finder *f, int32_t edge)
{
    const allot_polygon *walks = &f->out->s->contour->walks;
    double length = alt_length(alt_edge_vector(walks, edge));
    for (int32_t step = -1; step <= 1; step += 2)
        for (int32_t e = edge, next; (next = alt_edge_beside(walks, e, step)) != edge; e = next) {
            if (!alt_is_kerb(f->out->s, next) ||
                alt_dot(f->directions[e], f->directions[next]) < RUNS_ON)
                break;
            length += alt_length(alt_edge_vector(walks, next));
        }
    return length;
}

static uint32_t endings_of(const finder *f, const alt_tail *tail)
{
    enum {
        DROPS = 1 << ALT_END_DROP_LEFT | 1 << ALT_END_DROP_RIGHT,
        BANDS = 1 << ALT_END_BAND_LEFT | 1 << ALT_END_BAND_RIGHT,
        POINTED = 1 << ALT_END_DIAGONAL | 1 << ALT_END_CAP
    };
    const alt_ridge_point *top = &tail->way.items[tail->way.count - 1];
    double turn = turn_at(f, top), depth = f->out->size.depth;
    if (turn < FACING) return POINTED;
    uint32_t endings = turn < SHARP ? POINTED : 0;
    if (!tail->attached)
        return endings | 1 << ALT_END_NONE | (top->height > KINK * depth ? BANDS : 0);
    if (top->height > DEEP * depth) endings |= BANDS;
    return endings | DROPS | (turn > BLUNT ? 1U << ALT_END_NONE : 0);
}

// Takes the tail off the start of a ridge, if that runs out towards a corner.
static allot_status take_tail(finder *f, alt_ridge *way)
{
    alt_ridge_point *p = way->items;
    if (way->count < 2 || f->degrees[p[0].node] != 1) return ALLOT_OK;
    const alt_model_lot *size = &f->out->size;
    bool pointed = turn_at(f, p) < FACING;
    int32_t top = 0;
    // Between streets that face each other, only the part that is too low for two rows is a tail.
    while (top + 1 < way->count && p[top + 1].height > p[top].height &&
           (turn_at(f, &p[top]) < FACING) == pointed && !(pointed && p[top].height > size->width))
        top++;
    if (top == 0 || (pointed && p[0].height > size->width / 2)) return ALLOT_OK;
    alt_tail tail = {.way = {ALT_COPY(f->arena, alt_ridge_point, p, top + 1), top + 1, top + 1},
                     .attached = f->degrees[p[top].node] > 1};
    ALT_NEED(tail.way.items);
    tail.way.items[top].left = p[top - 1].left;
    tail.way.items[top].right = p[top - 1].right;
    tail.left_longer =
        street_length(f, p[top - 1].left) > street_length(f, p[top - 1].right) * (1 + ALT_CLEARLY);
    tail.endings = endings_of(f, &tail);
    ALT_NEED(ALT_PUSH(f->arena, f->out->tails, tail));
    *way = (alt_ridge){p + top, way->count - top, way->count - top};
    return ALLOT_OK;
}

static allot_status straighten(const finder *f, alt_ridge *way)
{
    alt_ridge_point *p = way->items;
    alt_vec *points = ALT_NEW(f->arena, alt_vec, way->count);
    bool *kept = ALT_ZEROED(f->arena, bool, way->count);
    ALT_NEED(points && kept);
    double depth = 0;
    for (int32_t i = 0; i < way->count; i++) {
        points[i] = p[i].at;
        depth += p[i].height / way->count;
        if (i > 0 && alt_distance(p[i - 1].at, p[i].at) > LONG_PIECE * f->out->size.depth)
            kept[i - 1] = kept[i] = true;
    }
    alt_line_thin(points, 0, way->count - 1, STRAY * depth, kept);
    int32_t count = 0;
    for (int32_t i = 0; i < way->count; i++)
        if (kept[i]) p[count++] = p[i];
    way->count = count;
    return ALLOT_OK;
}

static allot_status take_ridge(finder *f, int32_t first)
{
    alt_ridge way = {0};
    ALT_TRY(follow(f, first, &way));
    ALT_TRY(take_tail(f, &way));
    if (way.count < 2) return ALLOT_OK;
    reverse(&way);
    ALT_TRY(take_tail(f, &way));
    if (way.count < 2) return ALLOT_OK;
    ALT_TRY(straighten(f, &way));
    ALT_NEED(ALT_PUSH(f->arena, f->out->ridges, way));
    return ALLOT_OK;
}

// A round block has its one ridge shrunk to a point. It gets a short one there.
static allot_status add_hub(finder *f)
{
    const alt_splitter *s = f->out->s;
    int32_t hub = 0;
    for (int32_t e = 0; e < alt_point_count(&s->contour->walks); e++)
        if (!alt_is_kerb(s, e)) return ALLOT_OK;
    for (int32_t n = 0; n < f->out->node_count; n++)
        if (f->heights[n] > f->heights[hub]) hub = n;
    alt_ridge_point p = {.at = f->mesh.vertices.items[hub].at, .height = f->heights[hub]};
    alt_ridge way = {0};
    for (int32_t end = 0; end < 2; end++) {
        p.node = end;
        p.at = alt_step(p.at, f->directions[0], end * p.height / 2);
        ALT_NEED(ALT_PUSH(f->arena, way, p));
    }
    f->out->highest = p.height;
    ALT_NEED(ALT_PUSH(f->arena, f->out->ridges, way));
    return ALLOT_OK;
}

allot_status alt_ridges_find(const alt_splitter *s, alt_model_lot size, alt_ridges *out)
{
    *out = (alt_ridges){.s = s, .size = size};
    const allot_polygon *walks = &s->contour->walks;
    int32_t edges = alt_point_count(walks), kerbs = 0;
    for (int32_t e = 0; e < edges; e++) kerbs += alt_is_kerb(s, e);
    if (kerbs < 2) return ALLOT_OK;
    alt_skeleton skeleton;
    ALT_TRY(alt_skeleton_make(s->worker, walks, INFINITY, &skeleton));
    out->node_count = skeleton.tiling.node_count;
    finder f = {.out = out, .arena = &s->worker->arena, .heights = skeleton.heights};
    ALT_TRY(alt_mesh_from_tiling(s->worker, walks, &skeleton.tiling, &f.mesh));
    f.directions = ALT_NEW(f.arena, alt_vec, edges);
    f.degrees = ALT_ZEROED(f.arena, int32_t, out->node_count);
    ALT_NEED(f.directions && f.degrees);
    ALT_NEED(f.kerbs = ALT_NEW(f.arena, bool, edges));
    for (int32_t e = 0; e < edges; e++) read_edge(&f, e);
    mark_ridges(&f, edges);
    prune_spurs(&f);
    // First from the forks and loose ends. What is left are rings round holes.
    for (int32_t pass = 0; pass < 2; pass++)
        for (int32_t e = 0; e < f.mesh.halves.count; e++)
            if (f.mesh.halves.items[e].mark == RIDGE &&
                (pass || f.degrees[alt_origin(&f.mesh, e)] != 2))
                ALT_TRY(take_ridge(&f, e));
    return out->ridges.count + out->tails.count == 0 ? add_hub(&f) : ALLOT_OK;
}
