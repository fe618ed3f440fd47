// Makes the bounds hold for every lot, as section 4.2.3 of Vanegas et al. 2012 has it.
//
// The slicer only estimates a lot's measures. Where a finished lot breaks the standard, it is
// joined with its neighbours in the row and that land is divided anew, by its true measures
// (spacing.h). The run of lots grows until it has slack enough, so the rest of the row stays as it
// was.
#include "base/random.h"
#include "subdivide/spacing.h"

// A lot that is over a maximum by this many times what it has over the minima keeps the standard
// at no width. On a rectangle the figure would be 1; this allows for lots that taper.
#define HOPELESS 1.1
// A run reaches 1, 4, 16 and at last this many lots to each side.
enum { GROWTH = 4, FURTHEST = 256 };
enum { RECUT_SEEDS = 3000 }; // Clear of the other children of a lot's seed.

// A lot, by the half-edges at the two ends of its front.
typedef struct {
    int32_t first, last;
} lot_front;

typedef struct {
    alt_rows *r;
    alt_standard standard;
    lot_front front; // Of the whole run.
    alt_ints faces;  // Those of the run, whose cells have the last visit.
} run;

static bool is_own_front(const alt_rows *r, int32_t half, int32_t strip)
{
    int32_t side = alt_side_of(r->mesh, half);
    return side != ALT_NONE && r->kerbs[side].strip == strip;
}

// The far end of the lot's front that has this half-edge.
static int32_t end_of_front(const alt_rows *r, int32_t half, bool forwards)
{
    int32_t strip = alt_cell_of(r, half)->owner;
    for (int32_t e = half;;) {
        int32_t next = forwards ? alt_next(r->mesh, e) : alt_previous(r->mesh, e);
        if (next == half || !is_own_front(r, next, strip)) return e;
        e = next;
    }
}

// Adds the next lot of the row at one end of the run, if there is one.
static allot_status extend(run *x, bool forwards, bool *grew)
{
    alt_rows *r = x->r;
    const alt_mesh *mesh = r->mesh;
    int32_t *end = forwards ? &x->front.last : &x->front.first;
    int32_t side = (forwards ? alt_next(mesh, *end) : alt_previous(mesh, *end)) ^ 1;
    int32_t face = alt_face_of(mesh, side), strip = alt_cell_of(r, *end)->owner;
    if (face < 0 || mesh->faces.items[face].tag != ALLOT_KIND_LOT) return ALLOT_OK;
    alt_cell *cell = &r->cells.items[face];
    int32_t half = forwards ? alt_next(mesh, side) : alt_previous(mesh, side);
    if (cell->visit == r->visits || cell->owner != strip || !is_own_front(r, half, strip))
        return ALLOT_OK;
    int32_t far = end_of_front(r, half, forwards);
    // A row that goes all the way round must keep one lot out of the run.
    int32_t beyond = (forwards ? alt_next(mesh, far) : alt_previous(mesh, far)) ^ 1;
    if (alt_face_of(mesh, beyond) >= 0 && alt_cell_of(r, beyond)->visit == r->visits)
        return ALLOT_OK;
    *end = far;
    *grew = true;
    cell->visit = r->visits;
    ALT_NEED(ALT_PUSH(r->arena, x->faces, face));
    return ALLOT_OK;
}

static bool is_in_run(const alt_rows *r, int32_t half)
{
    return alt_face_of(r->mesh, half) >= 0 && alt_cell_of(r, half)->visit == r->visits;
}

// The outline of the run. It has no fronts if the land has a hole.
static allot_status land_of(const run *x, alt_row_land *land)
{
    const alt_mesh *mesh = x->r->mesh;
    alt_arena *scratch = &x->r->s->worker->scratch;
    alt_points ring = {0};
    alt_ints halves = {0};
    int32_t fronts = 0, e = x->front.first;
    do {
        ALT_NEED(ALT_PUSH(scratch, ring, alt_start(mesh, e)) && ALT_PUSH(scratch, halves, e));
        if (e == x->front.last) fronts = ring.count;
        for (e = alt_next(mesh, e); is_in_run(x->r, e ^ 1);) e = alt_next(mesh, e ^ 1);
    } while (e != x->front.first);
    double area = 0;
    for (int32_t i = 0; i < x->faces.count; i++) area += alt_face_area(mesh, x->faces.items[i]);
    if (fronts == ring.count || alt_ring_area(ring.items, ring.count) > area * (1 + ALT_CLEARLY))
        fronts = 0;
    *land = (alt_row_land){x->r, x->standard, ring.items, halves.items, ring.count, fronts};
    return ALLOT_OK;
}

// Gives the half-edge that leaves a place. Places on one edge must come from its end to its start,
// so that the ring's own half-edge still holds the next.
static allot_status half_at(alt_mesh *mesh, const alt_row_land *land, alt_ring_place place,
                            int32_t *half)
{
    *half = land->halves[place.edge % land->count];
    if (place.share == 0) return ALLOT_OK;
    if (!alt_same(place.at, alt_end(mesh, *half)))
        return alt_mesh_split_edge(mesh, *half, place.at, half);
    *half = alt_next(mesh, *half);
    return ALLOT_OK;
}

static alt_conformity conformity_of(const alt_spacing *spacing, int32_t lot)
{
    return spacing->too_large[lot] ? ALT_GIVES_WAY : ALT_CONFORMS;
}

static allot_status cut_run(run *x, const alt_row_land *land, const alt_spacing *spacing,
                            uint64_t seed)
{
    alt_rows *r = x->r;
    alt_mesh *mesh = r->mesh;
    alt_arena *scratch = &r->s->worker->scratch;
    int32_t sides = spacing->lots - 1, *heads = ALT_NEW(scratch, int32_t, sides);
    int32_t *vertices = ALT_NEW(scratch, int32_t, land->count);
    ALT_NEED(heads && vertices);
    for (int32_t i = 0; i < land->count; i++) vertices[i] = alt_origin(mesh, land->halves[i]);
    ALT_TRY(alt_mesh_merge(mesh, scratch, x->faces.items, x->faces.count));
    r->cells.items[x->faces.items[0]].awkward = false;
    alt_cell cell = r->cells.items[x->faces.items[0]];
    for (int32_t i = 0; i < sides; i++)
        ALT_TRY(half_at(mesh, land, spacing->sides[i].head, &heads[i]));
    for (int32_t i = sides - 1; i >= 0; i--) {
        int32_t foot, side;
        ALT_TRY(half_at(mesh, land, spacing->sides[i].foot, &foot));
        ALT_TRY(alt_mesh_connect(mesh, foot, heads[i], NULL, 0, &side));
        ALT_NEED(ALT_PUSH(r->arena, r->cells, cell));
        mesh->faces.items[alt_face_of(mesh, side ^ 1)].seed = alt_seed_child(seed, (uint64_t)i);
        alt_cell_of(r, side ^ 1)->conformity = conformity_of(spacing, i + 1);
    }
    alt_cell_of(r, land->halves[0])->conformity = conformity_of(spacing, 0);
    for (int32_t i = 0; i < land->count; i++) alt_drop_if_straight(mesh, vertices[i]);
    return ALLOT_OK;
}

static bool is_breaching(const alt_cell *cell)
{
    return cell->conformity >= ALT_BREACHES;
}

// Takes a new division of the run if fewer of its lots break the standard, and no more are
// triangles. `*uneven` is set if a longer run might help.
static allot_status try_run(run *x, bool *uneven)
{
    alt_rows *r = x->r;
    alt_arena *scratch = &r->s->worker->scratch;
    alt_mark mark = alt_arena_mark(scratch);
    alt_row_land land;
    alt_spacing spacing = {0};
    uint64_t seed = alt_seed_child(r->mesh->faces.items[x->faces.items[0]].seed, RECUT_SEEDS);
    ALT_TRY(land_of(x, &land));
    if (land.fronts > 0) ALT_TRY(alt_space_lots(&land, x->faces.count, seed, &spacing));
    int32_t breaching = 0, awkward = 0;
    for (int32_t i = 0; i < x->faces.count; i++) {
        breaching += is_breaching(&r->cells.items[x->faces.items[i]]);
        awkward += r->cells.items[x->faces.items[i]].awkward;
    }
    *uneven = spacing.uneven;
    if (spacing.lots > 0 && spacing.breaching < breaching && spacing.awkward <= awkward)
        ALT_TRY(cut_run(x, &land, &spacing, seed));
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}

static allot_status is_hopeless(const run *x, int32_t face, bool *hopeless)
{
    const alt_splitter *s = x->r->s;
    alt_mark mark = alt_arena_mark(&s->worker->scratch);
    alt_outline outline;
    alt_measures m;
    alt_lot_measures lot;
    ALT_TRY(alt_face_outline(&s->worker->scratch, &s->mesh, face, &outline));
    ALT_TRY(alt_measure(s, &outline, &m));
    ALT_TRY(alt_measure_lot(s, &outline, &m, &lot));
    alt_lot_size size = alt_lot_size_of(&x->standard, &lot, m.frontage < m.box.length);
    *hopeless = size.of_most > HOPELESS * size.over_least && size.over_least >= 1;
    alt_arena_rewind(&s->worker->scratch, mark);
    return ALLOT_OK;
}

// Starts a run with one lot, at the longest edge on its own street. False if it has none.
static bool start_run(run *x, int32_t face)
{
    alt_rows *r = x->r;
    int32_t half = ALT_NONE, strip = r->cells.items[face].owner;
    double longest = 0;
    ALT_EACH_EDGE (c, r->mesh, face) {
        if (!is_own_front(r, c.edge, strip)) continue;
        double length = alt_length(alt_along(r->mesh, c.edge));
        if (length <= longest + ALT_SNAP) continue;
        longest = length;
        half = c.edge;
    }
    if (half == ALT_NONE || r->mesh->faces.items[face].holes != ALT_NONE) return false;
    x->front = (lot_front){end_of_front(r, half, false), end_of_front(r, half, true)};
    r->cells.items[face].visit = ++r->visits;
    x->faces.count = 0;
    return true;
}

static allot_status mend_lot(run *x, int32_t face)
{
    bool hopeless, uneven;
    ALT_TRY(is_hopeless(x, face, &hopeless));
    if (hopeless || !start_run(x, face)) return ALLOT_OK;
    ALT_NEED(ALT_PUSH(x->r->arena, x->faces, face));
    for (int32_t reach = 1, reached = 0; reach <= FURTHEST; reach *= GROWTH) {
        bool grew = false;
        for (; reached < reach; reached++) {
            ALT_TRY(extend(x, true, &grew));
            ALT_TRY(extend(x, false, &grew));
        }
        if (!grew && reach > 1) break;
        ALT_TRY(try_run(x, &uneven));
        if (!uneven) return ALLOT_OK;
    }
    // No other lot of this run would fare better.
    for (int32_t i = 0; i < x->faces.count; i++) {
        alt_cell *cell = &x->r->cells.items[x->faces.items[i]];
        if (is_breaching(cell)) cell->conformity = ALT_UNEVEN;
    }
    return ALLOT_OK;
}

allot_status alt_recut_rows(alt_rows *r)
{
    const alt_lot_settings *o = r->s->settings;
    run x = {.r = r, .standard = alt_standard_in_force(o, alt_certain_rules(&o->rules))};
    x.standard.frontage_min = alt_max(x.standard.frontage_min, alt_least_frontage(o));
    for (int32_t f = 0, count = r->mesh->faces.count; f < count; f++) {
        if (alt_face_exists(r->mesh, f) && r->cells.items[f].conformity == ALT_BREACHES)
            ALT_TRY(mend_lot(&x, f));
    }
    return ALLOT_OK;
}
