// Section 5 of Chen 2024. Its constraints are met by the choice of variables: a free vertex has
// two, one on a fixed line has one (Equation 9), and a vertex that the user gave has none (Equation
// 10). So an unconstrained solver will do, where the paper uses ShapeOp.
//
// The paper finds that plots rarely fold. Here none may: whatever the solver returns is checked,
// and taken back as far as need be.
#include "base/assert.h"
#include "layout/energy.h"
#include "layout/grow.h"
#include "layout/lbfgs.h"

// Bounds the time. The solver stops sooner once the energy all but stops falling.
enum { MOST_STEPS = 160 };
// The share of an edge that a vertex may slide along: under half if the other end slides too, so
// that they never meet.
#define SHARED_ROOM 0.45
#define OWN_ROOM 0.9
// An edge is crushed if it keeps less than this share of its length, along its old direction.
#define CRUSHED 0.05
// The vertices of a faulty plot keep this share of their move in each round. After this many rounds
// about 1% is left, and they go back all the way.
#define KEPT_PER_ROUND 0.7
enum { GENTLE_ROUNDS = 12 };
// The share by which a plot stays above the least area, so that rounding never takes it below.
#define AREA_MARGIN 1e-5

// A vertex on a fixed line.
typedef struct {
    int32_t vertex;    // By the energy's number.
    alt_vec direction; // In which it slides.
    double room[2];    // How far it may slide forwards and backwards.
} slider;

// Each vertex has a pair of variables, of which a slider uses the first.
typedef struct {
    alt_energy energy;
    double *scales; // Of its variables, which evens out their stiffness; 0 if it cannot move.
    ALT_LIST(slider) sliders;
    alt_vec *points;
} problem;

// The solver's objective. The variables are scaled moves from the start, so all zeros is the layout
// as it stands.
static double value_at(void *user, const double *variables, double *slopes)
{
    problem *p = user;
    const alt_vec *x = (const alt_vec *)variables, *start = p->energy.start;
    alt_vec *gradient = (alt_vec *)slopes;
    for (int32_t v = 0; v < p->energy.count; v++)
        p->points[v] = alt_step(start[v], x[v], p->scales[v]);
    for (int32_t i = 0; i < p->sliders.count; i++) {
        const slider *s = &p->sliders.items[i];
        double move = p->scales[s->vertex] * x[s->vertex].x;
        // However large the variable, the vertex stays short of the end of its room.
        p->points[s->vertex] =
            alt_step(start[s->vertex], s->direction, move / (1 + fabs(move) / s->room[move < 0]));
    }
    double value = alt_energy_at(&p->energy, p->points, gradient, NULL);
    // The chain rule, from the points back to the variables.
    for (int32_t v = p->energy.count - 1; v >= 0; v--)
        gradient[v] = alt_scale(gradient[v], p->scales[v]);
    for (int32_t i = 0; i < p->sliders.count; i++) {
        const slider *s = &p->sliders.items[i];
        double move = p->scales[s->vertex] * x[s->vertex].x,
               drag = 1 + fabs(move) / s->room[move < 0];
        gradient[s->vertex] =
            (alt_vec){alt_dot(gradient[s->vertex], s->direction) / (drag * drag), 0};
    }
    return value;
}

// False if the vertex cannot move. A free one is given no `room`.
static bool find_freedom(const alt_layout *l, int32_t vertex, slider *out)
{
    const alt_mesh *m = &l->mesh;
    if (m->vertices.items[vertex].point != ALT_NONE) return false;
    int32_t fixed = 0;
    ALT_EACH_SPOKE (e, m, vertex) {
        if (!alt_edge_is(m, e, ALT_FIXED)) continue;
        if (fixed == 2) return false;
        if (fixed == 0) out->direction = alt_edge_heading(m, e);
        bool is_shared = m->vertices.items[alt_origin(m, e ^ 1)].point == ALT_NONE;
        out->room[fixed++] = alt_edge_length(m, e) / l->unit * (is_shared ? SHARED_ROOM : OWN_ROOM);
    }
    // Where a fixed line ends, or three meet, there is no line to slide along.
    return fixed != 1;
}

static allot_status make_problem(alt_arena *arena, const alt_layout *l, problem *p)
{
    *p = (problem){0};
    ALT_TRY(alt_energy_make(arena, l, &p->energy));
    int32_t count = p->energy.count;
    p->scales = ALT_NEW(arena, double, count);
    p->points = ALT_NEW(arena, alt_vec, count);
    ALT_NEED(p->scales && p->points);
    alt_energy_stiffness(&p->energy, p->scales);
    for (int32_t v = 0; v < count; v++) {
        slider s = {.vertex = v};
        bool moves = find_freedom(l, p->energy.vertices[v], &s);
        p->scales[v] = moves ? 1 / sqrt(p->scales[v]) : 0;
        if (moves && s.room[0] > 0) ALT_NEED(ALT_PUSH(arena, p->sliders, s));
    }
    return ALLOT_OK;
}

typedef struct {
    alt_layout *layout;
    alt_vec *was;   // For each vertex.
    double *floors; // For each face, the net area that it must keep.
    bool *suspect;  // For each face, whether it has changed since it was checked.
} guard;

// Leaves a plot's vertices the share `kept` of their move. That changes its neighbours too.
static void move_back(guard *g, int32_t face, double kept)
{
    alt_mesh *m = &g->layout->mesh;
    ALT_EACH_EDGE (c, m, face) {
        int32_t v = alt_origin(m, c.edge);
        if (alt_same(m->vertices.items[v].at, g->was[v])) continue;
        m->vertices.items[v].at = alt_lerp(g->was[v], m->vertices.items[v].at, kept);
        ALT_EACH_SPOKE (e, m, v)
            if (alt_face_of(m, e) >= 0) g->suspect[alt_face_of(m, e)] = true;
    }
}

static bool is_crushed(const guard *g, int32_t face)
{
    const alt_mesh *m = &g->layout->mesh;
    ALT_EACH_EDGE (c, m, face) {
        alt_vec was = alt_sub(g->was[alt_origin(m, c.edge ^ 1)], g->was[alt_origin(m, c.edge)]);
        if (alt_dot(was, alt_along(m, c.edge)) < CRUSHED * alt_dot(was, was)) return true;
    }
    return false;
}

// The energy only discourages small and folded plots. This rules them out, by taking their vertices
// back towards where they were: a little at first, and in the end all the way. A plot whose
// vertices are all back counts as no fault, so the loop ends.
static allot_status keep_sound(guard *g, alt_arena *scratch)
{
    const alt_mesh *m = &g->layout->mesh;
    for (int32_t round = 0, faults = 1; faults > 0; round++) {
        faults = 0;
        for (int32_t n = 0; n < m->faces.count; n++) {
            int32_t f = alt_nth_face(g->layout, n);
            if (!g->suspect[f]) continue;
            g->suspect[f] = false;
            double net;
            ALT_TRY(alt_plot_net(scratch, g->layout, f, true, &net));
            if (net >= g->floors[f] && !is_crushed(g, f)) continue;
            move_back(g, f, round < GENTLE_ROUNDS ? KEPT_PER_ROUND : 0);
            faults += g->suspect[f];
        }
    }
    return ALLOT_OK;
}

static allot_status make_guard(alt_layout *l, alt_worker *worker, guard *g)
{
    const alt_mesh *m = &l->mesh;
    *g = (guard){l, ALT_NEW(&worker->arena, alt_vec, m->vertices.count),
                 ALT_ZEROED(&worker->arena, double, m->faces.count),
                 ALT_ZEROED(&worker->arena, bool, m->faces.count)};
    ALT_NEED(g->was && g->floors && g->suspect);
    for (int32_t n = 0; n < m->faces.count; n++) {
        int32_t f = alt_nth_face(l, n);
        if (alt_face_exists(m, f))
            ALT_TRY(alt_plot_net(&worker->scratch, l, f, false, &g->floors[f]));
        g->floors[f] = alt_min(g->floors[f], l->settings.area_min * (1 + AREA_MARGIN));
    }
    for (int32_t v = 0; v < m->vertices.count; v++) g->was[v] = m->vertices.items[v].at;
    return ALLOT_OK;
}

// Takes the vertices `share` of the way to the solver's, as far as that is sound.
static allot_status move_vertices(guard *g, alt_arena *scratch, const problem *p, double share)
{
    alt_mesh *m = &g->layout->mesh;
    for (int32_t f = 0; f < m->faces.count; f++) g->suspect[f] = alt_face_exists(m, f);
    for (int32_t own = 0; own < p->energy.count; own++) {
        int32_t v = p->energy.vertices[own];
        ALT_ASSERT(p->scales[own] > 0 || alt_same(p->points[own], p->energy.start[own]));
        m->vertices.items[v].at = alt_step(g->was[v], alt_sub(p->points[own], p->energy.start[own]),
                                           share * g->layout->unit);
    }
    return keep_sound(g, scratch);
}

// Equation 3 alone, for the mesh as it stands. `room` is for two vectors a vertex.
static double papers_energy(const problem *p, const alt_layout *l, alt_vec *room)
{
    for (int32_t v = 0; v < p->energy.count; v++)
        room[v] = alt_scale(l->mesh.vertices.items[p->energy.vertices[v]].at, 1 / l->unit);
    double terms[ALT_TERMS], sum = 0;
    alt_energy_at(&p->energy, room, room + p->energy.count, terms);
    for (int32_t i = 0; i < ALT_ENERGIES; i++) sum += p->energy.weights[i] * terms[i];
    return sum;
}

// Vertices that are taken back leave kinks. If those undo the gain, all go a shorter way.
static allot_status apply_solution(alt_layout *l, alt_worker *worker, const problem *p)
{
    static const double shares[] = {1, 0.5, 0.25, 0.1, 0};
    guard g;
    ALT_TRY(make_guard(l, worker, &g));
    alt_vec *room = ALT_NEW(&worker->arena, alt_vec, 2 * p->energy.count);
    ALT_NEED(room);
    l->energy_before = papers_energy(p, l, room);
    l->energy_after = INFINITY;
    for (int32_t i = 0; i < ALT_COUNT(shares) && !(l->energy_after <= l->energy_before); i++) {
        ALT_TRY(move_vertices(&g, &worker->scratch, p, shares[i]));
        l->energy_after = papers_energy(p, l, room);
    }
    ALT_ASSERT(l->energy_after <= l->energy_before); // The last share moves nothing.
    return ALLOT_OK;
}

allot_status alt_layout_optimize(allot_context *context, alt_layout *layout, alt_worker *worker)
{
    problem p;
    ALT_TRY(make_problem(&worker->arena, layout, &p));
    alt_objective objective = {2 * p.energy.count, MOST_STEPS, &p, value_at};
    double *x = ALT_ZEROED(&worker->arena, double, objective.count);
    double *gradient = ALT_NEW(&worker->arena, double, objective.count);
    ALT_NEED(x && gradient);
    ALT_TRY(alt_minimize(context, &worker->arena, &objective, x));
    value_at(&p, x, gradient); // For its points: the solver's last trial may have been refused.
    return apply_solution(layout, worker, &p);
}
