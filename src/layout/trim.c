// Each kerb is moved inwards by half its street's width, and the moved kerbs are joined into a
// closed curve that may cross itself. The land that is left is what that curve winds round (Chen
// and McMains 2005). The plots' other sides are laid over it.
#include "layout/plan.h"
#include "planar/arrangement.h"

#define TOLERANCE (10 * ALT_TOUCH)

typedef struct {
    alt_vec at;
    int32_t pin;
} spot;

typedef struct {
    int32_t edge;    // Of the layout, running the same way.
    int32_t pins[2]; // Of its ends.
} source;

typedef struct {
    const alt_layout *layout;
    alt_arena *arena;
    ALT_LIST(alt_segment) segments;
    ALT_LIST(source) sources;
    ALT_LIST(int8_t) weights; // 1 for a kerb, 0 for a side between plots.
} trimmer;

static bool is_kerb(const alt_mesh *m, int32_t e)
{
    return alt_edge_is(m, e, ALT_ROAD) || alt_face_of(m, e ^ 1) < 0;
}

static spot start_spot(const alt_mesh *m, int32_t e)
{
    return (spot){alt_start(m, e), m->vertices.items[alt_origin(m, e)].point};
}

static allot_status add_segment(trimmer *t, spot from, spot to, int32_t edge, int8_t weight)
{
    ALT_NEED(ALT_PUSH(t->arena, t->segments, (alt_segment){from.at, .to = to.at}) &&
             ALT_PUSH(t->arena, t->sources, (source){edge, {from.pin, to.pin}}) &&
             ALT_PUSH(t->arena, t->weights, weight));
    return ALLOT_OK;
}

typedef struct {
    spot spots[3];
    int32_t count;
} joint;

static spot loose(alt_vec at)
{
    return (spot){at, ALT_NONE};
}

// The way from the moved kerb `a` to the moved kerb `b`, which follows it.
static joint join(const alt_layout *l, int32_t a, int32_t b)
{
    const alt_mesh *m = &l->mesh;
    spot v = start_spot(m, b);
    double ra = alt_way_of(l, a).width / 2, rb = alt_way_of(l, b).width / 2,
           wider = alt_max(ra, rb);
    if (wider == 0) return (joint){{v}, 1};
    alt_vec da = alt_edge_heading(m, a), db = alt_edge_heading(m, b);
    spot pa = ra > 0 ? loose(alt_step(v.at, alt_left(da), ra)) : v,
         pb = rb > 0 ? loose(alt_step(v.at, alt_left(db), rb)) : v;
    double sine = alt_cross(da, db), cosine = alt_dot(da, db);
    double room_a = alt_edge_length(m, a) / 2, room_b = alt_edge_length(m, b) / 2;
    if (b == (a ^ 1)) return (joint){{pa, pb}, 2};
    // How far the two kerbs must go on to meet; negative if they have crossed.
    double on = INFINITY, back = INFINITY;
    if (ra == rb && cosine > -0.99) on = back = -ra * sine / (1 + cosine);
    else if (fabs(sine) > 0.1) {
        on = (ra * cosine - rb) / sine;
        back = (rb * cosine - ra) / sine;
    }
    if (on >= -room_a && back >= -room_b && alt_max(on, back) <= 2 * wider)
        return (joint){{loose(alt_step(pa.at, da, on))}, 1};
    if (ra != rb && cosine > 0.9) { // The street narrows: taper it.
        if (ra > rb) return (joint){{pa, loose(alt_step(pb.at, db, alt_min(ra - rb, room_b)))}, 2};
        return (joint){{loose(alt_step(pa.at, da, -alt_min(rb - ra, room_a))), pb}, 2};
    }
    // A street that ends on the land's edge goes on past it, or it would leave a needle of land.
    double past = wider * (0.5 + alt_clamp(cosine / alt_max(sine, 0.1), 0, 1.5));
    if (sine > 0 && ra == 0)
        return (joint){{v, loose(alt_step(v.at, db, -past)), loose(alt_step(pb.at, db, -past))}, 3};
    if (sine > 0 && rb == 0)
        return (joint){{loose(alt_step(pa.at, da, past)), loose(alt_step(v.at, da, past)), v}, 3};
    if (sine > 0 || ra == 0 || rb == 0) return (joint){{pa, v, pb}, 3};
    double beyond = alt_min(ra, rb) * (cosine < 0);
    return (joint){{loose(alt_step(pa.at, da, beyond)), loose(alt_step(pb.at, db, -beyond))}, 2};
}

static allot_status add_kerb(trimmer *t, int32_t e)
{
    const alt_mesh *m = &t->layout->mesh;
    int32_t before = alt_previous(m, e), after = alt_next(m, e);
    while (!is_kerb(m, before)) before = alt_previous(m, before ^ 1);
    while (!is_kerb(m, after)) after = alt_next(m, after ^ 1);
    joint in = join(t->layout, before, e), out = join(t->layout, e, after);
    ALT_TRY(add_segment(t, in.spots[in.count - 1], out.spots[0], e, 1));
    int32_t wider = alt_way_of(t->layout, after).width > alt_way_of(t->layout, e).width ? after : e;
    for (int32_t i = 1; i < out.count; i++)
        ALT_TRY(add_segment(t, out.spots[i - 1], out.spots[i], wider, 1));
    return ALLOT_OK;
}

// Each face takes the plot that its edges came from. A side between plots is the surer sign.
static allot_status label(const trimmer *t, alt_arrangement *all)
{
    const alt_mesh *from = &t->layout->mesh;
    alt_mesh *m = &all->mesh;
    double *surest = ALT_ZEROED(t->arena, double, m->faces.count);
    ALT_NEED(surest);
    for (int32_t e = 0; e < m->halves.count; e++) m->halves.items[e].side = 0;
    for (int32_t i = 0; i < all->traces.count; i++) {
        alt_trace trace = all->traces.items[i];
        int32_t edge = t->sources.items[trace.segment].edge;
        bool kerb = t->weights.items[trace.segment];
        if (alt_side_of(from, edge)) m->halves.items[trace.half].side = alt_side_of(from, edge);
        for (int32_t k = 0; k < (kerb ? 1 : 2); k++) {
            int32_t face = alt_face_of(m, trace.half ^ k);
            double sure = alt_edge_length(m, trace.half) * (kerb ? 1 : 1e4);
            if (face < 0 || sure <= surest[face]) continue;
            surest[face] = sure;
            m->faces.items[face].tag = alt_face_of(from, edge ^ k);
        }
    }
    for (int32_t f = 0; f < m->faces.count; f++)
        if (alt_face_exists(m, f) && surest[f] == 0) alt_mesh_drop_face(m, f);
    for (int32_t v = 0; v < m->vertices.count; v++) {
        int32_t *point = &m->vertices.items[v].point;
        if (*point != ALT_NONE) *point = t->sources.items[*point / 2].pins[*point % 2];
    }
    return ALLOT_OK;
}

static bool is_park(const alt_layout *l, const alt_mesh *m, int32_t face)
{
    return alt_split_node_of(l, m->faces.items[face].tag)->park;
}

// The neighbour that shares the most with a face.
static int32_t host_of(const alt_layout *l, const alt_mesh *m, int32_t face)
{
    int32_t best = ALT_NONE, last = ALT_NONE;
    double most = 0, shared = 0;
    ALT_EACH_EDGE (c, m, face) {
        int32_t other = alt_face_of(m, c.edge ^ 1);
        shared = (other == last ? shared : 0) + alt_edge_length(m, c.edge);
        last = other;
        if (other < 0 || other == face || alt_side_of(m, c.edge) || shared <= most ||
            is_park(l, m, other) != is_park(l, m, face))
            continue;
        most = shared;
        best = other;
    }
    return best;
}

// A street can cut a scrap off a plot. It joins a neighbour, or else is left to the street.
static allot_status clear_scraps(const alt_layout *l, alt_worker *worker, alt_mesh *m)
{
    for (int32_t f = 0; f < m->faces.count; f++)
        for (int32_t face = f; alt_face_exists(m, face);) {
            double area = alt_face_area(m, face),
                   whole = alt_face_area(&l->mesh, m->faces.items[face].tag);
            if (area >= l->settings.area_min * (1 - 1e-9) ||
                (area > 0.4 * whole && is_park(l, m, face)))
                break;
            int32_t host = host_of(l, m, face);
            if (host == ALT_NONE) {
                if (area < 0.4 * alt_min(whole, l->settings.area_min)) alt_mesh_drop_face(m, face);
                break;
            }
            if (area > alt_face_area(m, host)) m->faces.items[host].tag = m->faces.items[face].tag;
            ALT_TRY(alt_mesh_merge(m, &worker->scratch, (int32_t[]){host, face}, 2));
            face = host;
        }
    alt_mesh_drop_strays(m);
    return ALLOT_OK;
}

allot_status alt_trim_plots(alt_worker *worker, const alt_layout *layout, const int32_t *faces,
                            int32_t count, alt_mesh *out)
{
    const alt_mesh *m = &layout->mesh;
    trimmer t = {.layout = layout, .arena = &worker->arena};
    for (int32_t i = 0; i < count; i++)
        ALT_EACH_EDGE (c, m, faces[i]) {
            if (is_kerb(m, c.edge)) ALT_TRY(add_kerb(&t, c.edge));
            else if (c.edge % 2)
                ALT_TRY(
                    add_segment(&t, start_spot(m, c.edge), start_spot(m, c.edge ^ 1), c.edge, 0));
        }
    if (t.sources.count == 0) return ALLOT_FAILED;
    alt_arrangement all;
    int32_t *windings;
    ALT_TRY(alt_arrange(worker, t.segments.items, t.segments.count, TOLERANCE, &all));
    ALT_TRY(alt_arrangement_windings(t.arena, &all, t.weights.items, &windings));
    for (int32_t f = 0; f < all.mesh.faces.count; f++)
        if (windings[f] <= 0) alt_mesh_drop_face(&all.mesh, f);
    ALT_TRY(label(&t, &all));
    *out = all.mesh;
    ALT_TRY(clear_scraps(layout, worker, out));
    return alt_mesh_drop_dangles(out, &worker->scratch);
}
