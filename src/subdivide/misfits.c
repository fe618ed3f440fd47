// Lots that are small, narrow, triangular or off the street join the neighbour with which they
// share the longest edge, as in section 4.2.3 of Vanegas et al. 2012.
//
// It departs from the paper in two ways. A neighbour that the merge would make too large counts for
// less. And a triangle joins another lot only if that mends it or keeps the bounds, since the tip
// of a block would otherwise swallow its whole row.
#include "subdivide/rows.h"

// The cosine of the least turn that is a corner of a lot: 45 degrees.
#define CORNER 0.7072
// The cosine of the sharpest corner that is no spike: 37 degrees.
#define SPIKE 0.8
// A lot that fills this much of its box is no triangle, though one of its corners be round.
#define BOX_LIKE 0.8
// An edge is passed over if it is shorter than a fiftieth of the side of a square of the lot's
// area. This is the square of that.
#define DETAIL 2500
// A lot may fall this far short of the least frontage, since the slicer aims at that very value.
#define ENOUGH_FRONTAGE 0.8
// What a metre of shared edge counts for, where an ordinary lot has 1: the land inside is by far
// the best home for a lot with no street, and a lot that would grow too large is a worse one.
#define INNER_APPEAL 10
#define OVERSIZE_APPEAL 0.6

typedef enum {
    FITS,
    AWKWARD,    // Triangular or spiked. Joins another lot if that mends it.
    UNFIT,      // Joins another lot in any case.
    OFF_STREET, // Joins the land inside, or another lot.
    SCRAP       // Of the land inside; joins a lot.
} verdict;

// Whether a ring has three corners at most, or a spike. Edges much shorter than the lot are passed
// over. The sharp tip of a block counts too, though no merge will mend it.
static bool has_bad_corners(const alt_vec *ring, int32_t count, double area)
{
    int32_t corners = 0, spikes = 0, first = ALT_NONE;
    alt_vec last = {0, 0};
    for (int32_t n = 0; n < count || n <= count + first; n++) {
        int32_t i = n < count ? n : n - count;
        alt_vec along = alt_sub(ring[i + 1 < count ? i + 1 : 0], ring[i]);
        if (alt_dot(along, along) < area / DETAIL) continue;
        along = alt_unit(along);
        if (first == ALT_NONE) {
            first = n;
        } else {
            corners += alt_dot(last, along) < CORNER;
            spikes += alt_dot(last, along) < -SPIKE && alt_cross(last, along) > 0;
        }
        last = along;
    }
    return spikes > 0 || corners <= 3;
}

bool alt_is_awkward(const alt_outline *outline, const alt_measures *m)
{
    return m->area < BOX_LIKE * m->box.length * m->box.width &&
           has_bad_corners(outline->walks.points, outline->walks.ring_ends[0], m->area);
}

// The gravest fault comes first.
static verdict judge_lot(const alt_splitter *s, const alt_outline *outline, const alt_measures *m,
                         const alt_lot_measures *lot, uint64_t seed)
{
    const alt_lot_settings *o = s->settings;
    if (m->frontage == 0) return OFF_STREET;
    uint32_t rules = alt_rules_in_force(&o->rules, seed, true);
    alt_standard standard = alt_standard_in_force(o, rules);
    uint32_t flags = alt_standard_flags(&standard, lot);
    if (m->frontage < ENOUGH_FRONTAGE * alt_least_frontage(o) ||
        flags & (ALLOT_FLAG_SMALL | ALLOT_FLAG_SHORT_FRONT) ||
        !alt_keeps_resources(s, rules, outline))
        return UNFIT;
    // A lot that lies along a thin block only gets longer by joining another.
    bool end_on = m->frontage < m->box.length - ALT_SNAP;
    if (end_on && flags & (ALLOT_FLAG_NARROW | ALLOT_FLAG_ELONGATED)) return UNFIT;
    return alt_is_awkward(outline, m) ? AWKWARD : FITS;
}

static allot_status judge(alt_rows *r, int32_t face, verdict *out)
{
    const alt_splitter *s = r->s;
    const alt_face *f = &s->mesh.faces.items[face];
    alt_cell *cell = &r->cells.items[face];
    *out = FITS;
    if (f->tag == ALT_KIND_LOCKED || cell->conformity != ALT_UNJUDGED) return ALLOT_OK;
    if (f->tag == ALLOT_KIND_INNER) {
        if (alt_face_area(&s->mesh, face) < s->settings->standard.area_min / 2) *out = SCRAP;
        return ALLOT_OK;
    }
    cell->conformity = ALT_CONFORMS;
    cell->awkward = false;
    alt_mark mark = alt_arena_mark(&s->worker->scratch);
    alt_outline outline;
    alt_measures measures;
    alt_lot_measures lot;
    ALT_TRY(alt_face_outline(&s->worker->scratch, &s->mesh, face, &outline));
    ALT_TRY(alt_measure(s, &outline, &measures));
    alt_note_box(r->mesh, face, measures.box);
    ALT_TRY(alt_measure_lot(s, &outline, &measures, &lot));
    *out = judge_lot(s, &outline, &measures, &lot, f->seed);
    cell->awkward = *out == AWKWARD;
    if (f->tag == ALLOT_KIND_LOT && alt_standard_flags(&s->settings->standard, &lot))
        cell->conformity = ALT_BREACHES;
    alt_arena_rewind(&s->worker->scratch, mark);
    return ALLOT_OK;
}

// What a metre of edge shared with this neighbour counts for.
static double appeal(const alt_splitter *s, int32_t neighbour, verdict v, double area)
{
    if (alt_is_locked(&s->mesh, neighbour)) return 0;
    if (s->mesh.faces.items[neighbour].tag == ALLOT_KIND_INNER)
        return v == OFF_STREET ? INNER_APPEAL : 0;
    if (area + alt_face_area(&s->mesh, neighbour) <=
        s->settings->standard.area_max * (1 + ALT_ROUNDING))
        return 1;
    return v == AWKWARD ? 0 : OVERSIZE_APPEAL;
}

static void add_shared_lengths(const alt_mesh *mesh, int32_t face, double *shared)
{
    ALT_EACH_EDGE (c, mesh, face) {
        int32_t beyond = alt_face_of(mesh, c.edge ^ 1);
        if (beyond >= 0) shared[beyond] += alt_length(alt_along(mesh, c.edge));
    }
}

// Here and below, `shared` has a zero for each face, and is left so.
static int32_t best_neighbour(const alt_splitter *s, int32_t face, verdict v, double *shared)
{
    const alt_mesh *mesh = &s->mesh;
    add_shared_lengths(mesh, face, shared);
    int32_t best = ALT_NONE;
    // An awkward lot joins only along a whole side: half that of a square of its area, at least.
    double area = alt_face_area(mesh, face), most = v == AWKWARD ? sqrt(area) / 2 : 0;
    ALT_EACH_EDGE (c, mesh, face) {
        int32_t beyond = alt_face_of(mesh, c.edge ^ 1);
        if (beyond < 0 || shared[beyond] == 0) continue;
        double worth = shared[beyond] * appeal(s, beyond, v, area);
        shared[beyond] = 0;
        if (worth > most * (1 + ALT_CLEARLY)) {
            most = worth;
            best = beyond;
        }
    }
    return best;
}

// The outer ring that two faces would have together, if that is one simple loop through `half`.
static allot_status joint_ring(alt_arena *arena, const alt_mesh *mesh, int32_t half, int32_t other,
                               alt_points *ring)
{
    int32_t own = alt_face_of(mesh, half), e = half;
    do {
        ALT_NEED(ALT_PUSH(arena, *ring, alt_start(mesh, e)));
        e = alt_next(mesh, e);
        while (alt_face_of(mesh, e ^ 1) == own || alt_face_of(mesh, e ^ 1) == other)
            e = alt_next(mesh, e ^ 1);
    } while (e != half);
    return ALLOT_OK;
}

static int32_t edge_not_beside(const alt_mesh *mesh, int32_t face, int32_t other)
{
    ALT_EACH_EDGE (c, mesh, face)
        if (alt_face_of(mesh, c.edge ^ 1) != other) return c.edge;
    return ALT_NONE;
}

// Of the lots beside an awkward one, the one with the longest shared edge with which it is not.
static allot_status find_mender(const alt_splitter *s, int32_t face, double *shared,
                                int32_t *mender)
{
    const alt_mesh *mesh = &s->mesh;
    alt_arena *scratch = &s->worker->scratch;
    alt_mark mark = alt_arena_mark(scratch);
    double longest = 0, own_area = alt_face_area(mesh, face);
    *mender = ALT_NONE;
    add_shared_lengths(mesh, face, shared);
    ALT_EACH_EDGE (c, mesh, face) {
        int32_t beyond = alt_face_of(mesh, c.edge ^ 1);
        if (beyond < 0) continue;
        double length = shared[beyond];
        shared[beyond] = 0;
        bool is_side = length > sqrt(own_area) / 2;
        if (!is_side || length <= longest + ALT_SNAP ||
            mesh->faces.items[beyond].tag != ALLOT_KIND_LOT)
            continue;
        double area = own_area + alt_face_area(mesh, beyond);
        int32_t unshared = edge_not_beside(mesh, face, beyond);
        if (unshared == ALT_NONE || area > ALT_MOST_EXCESS * s->settings->standard.area_max)
            continue;
        alt_points ring = {0};
        ALT_TRY(joint_ring(scratch, mesh, unshared, beyond, &ring));
        if (has_bad_corners(ring.items, ring.count, area)) continue;
        longest = length;
        *mender = beyond;
    }
    alt_arena_rewind(scratch, mark);
    return ALLOT_OK;
}

static bool is_alone(const alt_mesh *mesh, int32_t face)
{
    ALT_EACH_EDGE (c, mesh, face)
        if (alt_face_of(mesh, c.edge ^ 1) != ALT_OUTSIDE) return false;
    return true;
}

allot_status alt_merge_misfits(alt_rows *r, bool *merged)
{
    alt_splitter *s = r->s;
    *merged = false;
    alt_mesh *mesh = &s->mesh;
    double *shared = ALT_ZEROED(&s->worker->arena, double, mesh->faces.count);
    ALT_NEED(shared);
    for (int32_t first = 0; first < mesh->faces.count; first++) {
        // Each round removes a face, and the one that took it in is judged again.
        for (int32_t face = first; alt_face_exists(mesh, face);) {
            verdict v;
            ALT_TRY(judge(r, face, &v));
            if (v == FITS) break;
            int32_t pair[] = {ALT_NONE, face};
            if (v == AWKWARD) ALT_TRY(find_mender(s, face, shared, &pair[0]));
            if (pair[0] == ALT_NONE) pair[0] = best_neighbour(s, face, v, shared);
            if (pair[0] == ALT_NONE) {
                // A triangle that is a whole block is a traffic island.
                if (v == AWKWARD && is_alone(mesh, face)) {
                    mesh->faces.items[face].tag = ALLOT_KIND_WHOLE;
                    r->cells.items[face].conformity = ALT_CONFORMS;
                }
                break;
            }
            ALT_ASSERT(!alt_is_locked(mesh, pair[0]) && !alt_is_locked(mesh, pair[1]));
            ALT_TRY(alt_mesh_merge(mesh, &s->worker->scratch, pair, 2));
            face = pair[0];
            r->cells.items[face].conformity = ALT_UNJUDGED;
            *merged = true;
        }
    }
    return ALLOT_OK;
}
