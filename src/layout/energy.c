// The terms of Equation 3, in Section 5 of Chen 2024:
//   ALT_REGULAR          Equation 4   alt_irregularity()
//   ALT_SMOOTH_SIDES     Equation 5   smoothness_term()
//   ALT_SMOOTH_STREETS   Equation 6   smoothness_term()
//   ALT_SQUARE           Equation 7   junction_term()
//   ALT_CLOSE            Equation 8   in alt_energy_at()
//   ALT_AREA_PENALTY     ours         area_term()
// Each function gives its term unweighted, and adds its weighted derivative to the gradient.
#include "layout/energy.h"

#include "base/assert.h"
#include "layout/order.h"
#include "layout/shape.h"

// Edges at one vertex beyond this many are not smoothed. A layout seldom has over five.
enum { MOST_SPOKES = 12 };
// Plots are pushed to stay this much above the least area. A penalty always gives a little, and the
// margin takes that up.
#define MARGIN 1.015
// The penalty's weight, in times that of the terms which shrink plots.
#define PENALTY_WEIGHT 30
// Few plots are at their least area, so only this share of that weight counts as stiffness.
#define PENALTY_STIFFNESS 0.1
// In spacings. A bend's weight falls with its length only up to this, so that long edges are still
// straightened.
#define LONGEST_BEND 4
// In units. A fixed street's heading is taken over this length, to overlook a tiny first edge.
#define ARM_REACH 0.15
// Keeps a divisor above 0.
#define TINY 1e-9

static allot_status add_plot(alt_arena *arena, const alt_layout *l, int32_t face, alt_energy *e,
                             bool *is_corner)
{
    const alt_mesh *m = &l->mesh;
    int32_t size = 0;
    ALT_EACH_EDGE (c, m, face) size++;
    ALT_NEED(ALT_RESERVE(arena, e->corners, size + 1) &&
             ALT_RESERVE(arena, e->edges, size + size) && ALT_RESERVE(arena, e->plots, 1));
    // The lists have their room already, so rewinding takes only the outline.
    alt_mark mark = alt_arena_mark(arena);
    alt_plot plot;
    ALT_TRY(alt_plot_read(arena, l, face, &plot));
    int32_t *corners = e->corners.items + e->corners.count;
    int32_t count = alt_plot_ring_corners(alt_plot_get_ring(&plot, 0), plot.area, corners);
    for (int32_t i = 0; i < count; i++) {
        is_corner[plot.halves[corners[i]]] = true;
        corners[i] = alt_origin(m, plot.halves[corners[i]]);
    }
    e->corners.count += count;
    for (int32_t i = 0; i < 2 * size; i++)
        e->edges.items[e->edges.count++] = alt_origin(m, plot.halves[i / 2] ^ (i % 2));
    // A plot that is too small already is only kept from shrinking.
    double least = plot.net < l->settings.area_min ? plot.net : MARGIN * l->settings.area_min;
    e->plots.items[e->plots.count++] = (alt_energy_plot){
        e->corners.count, e->edges.count, (plot.area - plot.net + least) / l->settings.area_min};
    ALT_ASSERT(alt_point_count(&plot.rings) == size);
    alt_arena_rewind(arena, mark);
    return ALLOT_OK;
}

// For two edges that leave one vertex. Their unit vectors add up to about the angle of the bend.
// Its square over the length is the bending energy of a rod, which does not depend on how finely
// the line is divided.
static allot_status add_bend(alt_arena *arena, const alt_layout *l, int32_t a, int32_t b,
                             alt_energy *e)
{
    const alt_mesh *m = &l->mesh;
    if (alt_edge_is(m, a, ALT_FIXED) && alt_edge_is(m, b, ALT_FIXED)) return ALLOT_OK;
    double back = alt_edge_length(m, a) / l->unit, forth = alt_edge_length(m, b) / l->unit;
    double scale =
        sqrt(2 * ALT_SPACING / alt_clamp(back + forth, ALT_SPACING, LONGEST_BEND * ALT_SPACING));
    bool is_street = alt_edge_is(m, a, ALT_ROAD) && alt_edge_is(m, b, ALT_ROAD);
    ALT_NEED(ALT_PUSH(arena, e->bends,
                      (alt_bend){alt_origin(m, a ^ 1), alt_origin(m, a), alt_origin(m, b ^ 1),
                                 is_street ? ALT_SMOOTH_STREETS : ALT_SMOOTH_SIDES, scale / back,
                                 scale / forth}));
    return ALLOT_OK;
}

// Pairs up the edges that go straight on through a vertex, straightest first. These are the
// paper's pairs of collinear sides. A curved side is smoothed however sharply it bends.
static allot_status add_bends(alt_arena *arena, const alt_layout *l, int32_t vertex,
                              const bool *is_corner, alt_energy *e)
{
    const alt_mesh *m = &l->mesh;
    int32_t spokes[MOST_SPOKES], count = 0;
    ALT_EACH_SPOKE (s, m, vertex)
        if (count < MOST_SPOKES) spokes[count++] = s;
    if (count == 2 && !is_corner[spokes[0]] && !is_corner[spokes[1]])
        return add_bend(arena, l, spokes[0], spokes[1], e);
    while (count >= 2) {
        int32_t first = ALT_NONE, second = ALT_NONE;
        double least = -ALT_STRAIGHT;
        for (int32_t i = 0; i < count; i++)
            for (int32_t j = i + 1; j < count; j++) {
                double cosine =
                    alt_dot(alt_edge_heading(m, spokes[i]), alt_edge_heading(m, spokes[j]));
                if (cosine >= least) continue;
                least = cosine;
                first = i;
                second = j;
            }
        if (first == ALT_NONE) break;
        ALT_TRY(add_bend(arena, l, spokes[first], spokes[second], e));
        spokes[second] = spokes[--count];
        spokes[first] = spokes[--count];
    }
    return ALLOT_OK;
}

// Each two streets that follow each other round the vertex, unless they are one street going
// straight on. So a street's sharp corner is squared too.
static allot_status add_junction_angles(alt_arena *arena, const alt_layout *l, int32_t vertex,
                                        alt_energy *e)
{
    const alt_mesh *m = &l->mesh;
    ALT_EACH_SPOKE (first, m, vertex) {
        if (!alt_edge_is(m, first, ALT_ROAD)) continue;
        int32_t pair[2] = {first, alt_around(m, first)};
        while (!alt_edge_is(m, pair[1], ALT_ROAD)) pair[1] = alt_around(m, pair[1]);
        alt_junction_angle c = {.at = vertex};
        for (int32_t i = 0; i < 2; i++) {
            bool fixed = alt_edge_is(m, pair[i], ALT_FIXED);
            c.arms[i] = fixed ? ALT_NONE : alt_origin(m, pair[i] ^ 1);
            c.headings[i] = fixed ? alt_spoke_heading(m, pair[i], ALT_ROAD, ARM_REACH * l->unit)
                                  : alt_edge_heading(m, pair[i]);
        }
        bool is_angle = alt_cross(c.headings[0], c.headings[1]) > 0 &&
                        alt_dot(c.headings[0], c.headings[1]) > -ALT_STRAIGHT;
        if (is_angle && (c.arms[0] != ALT_NONE || c.arms[1] != ALT_NONE))
            ALT_NEED(ALT_PUSH(arena, e->angles, c));
    }
    return ALLOT_OK;
}

// Gives the vertices their numbers as the plots' edges come to them.
static void number_vertices(const alt_layout *l, int32_t *numbers, alt_energy *e)
{
    for (int32_t v = 0; v < l->mesh.vertices.count; v++) numbers[v] = ALT_NONE;
    for (int32_t i = 0; i < e->edges.count; i++) {
        int32_t v = e->edges.items[i];
        if (numbers[v] != ALT_NONE) continue;
        numbers[v] = e->count++;
        e->vertices[numbers[v]] = v;
        e->start[numbers[v]] = alt_scale(l->mesh.vertices.items[v].at, 1 / l->unit);
    }
}

static void renumber(const int32_t *numbers, alt_energy *e)
{
    for (int32_t i = 0; i < e->edges.count; i++) e->edges.items[i] = numbers[e->edges.items[i]];
    for (int32_t i = 0; i < e->corners.count; i++)
        e->corners.items[i] = numbers[e->corners.items[i]];
    for (int32_t i = 0; i < e->bends.count; i++) {
        alt_bend *b = &e->bends.items[i];
        ALT_ASSERT(numbers[b->before] != ALT_NONE && numbers[b->after] != ALT_NONE);
        b->before = numbers[b->before];
        b->at = numbers[b->at];
        b->after = numbers[b->after];
    }
    for (int32_t i = 0; i < e->angles.count; i++) {
        alt_junction_angle *c = &e->angles.items[i];
        c->at = numbers[c->at];
        for (int32_t k = 0; k < 2; k++)
            if (c->arms[k] != ALT_NONE) c->arms[k] = numbers[c->arms[k]];
    }
}

allot_status alt_energy_make(alt_arena *arena, const alt_layout *layout, alt_energy *out)
{
    const alt_mesh *m = &layout->mesh;
    const alt_layout_settings *s = &layout->settings;
    *out = (alt_energy){.vertices = ALT_NEW(arena, int32_t, m->vertices.count),
                        .start = ALT_NEW(arena, alt_vec, m->vertices.count),
                        .shape_weights = {s->shape_weights[0], s->shape_weights[1]}};
    bool *is_corner = ALT_ZEROED(arena, bool, m->halves.count);
    int32_t *numbers = ALT_NEW(arena, int32_t, m->vertices.count);
    ALT_NEED(out->vertices && out->start && is_corner && numbers);
    for (int32_t i = 0; i < ALT_ENERGIES; i++) out->weights[i] = s->energy_weights[i];
    out->weights[ALT_AREA_PENALTY] = PENALTY_WEIGHT * alt_max(s->energy_weights[ALT_REGULAR],
                                                              s->energy_weights[ALT_SMOOTH_SIDES]);
    alt_ints faces = {0};
    ALT_TRY(alt_mesh_order_faces(arena, m, &faces));
    for (int32_t i = 0; i < faces.count; i++)
        ALT_TRY(add_plot(arena, layout, faces.items[i], out, is_corner));
    number_vertices(layout, numbers, out);
    for (int32_t i = 0; i < out->count; i++) {
        ALT_TRY(add_bends(arena, layout, out->vertices[i], is_corner, out));
        ALT_TRY(add_junction_angles(arena, layout, out->vertices[i], out));
    }
    renumber(numbers, out);
    return ALLOT_OK;
}

static void add_gradient(alt_vec *gradient, int32_t vertex, alt_vec by, double scale)
{
    gradient[vertex] = alt_step(gradient[vertex], by, scale);
}

// The square of what a plot lacks of its least area, by the shoelace formula. Moving either end of
// an edge inwards takes area in proportion to the edge's length.
static double area_term(const int32_t *edges, int32_t count, double least, const alt_vec *p,
                        alt_vec *gradient, double weight)
{
    alt_vec origin = p[edges[0]];
    double deficit = least;
    for (int32_t i = 0; i < count; i += 2)
        deficit -= alt_cross(alt_sub(p[edges[i]], origin), alt_sub(p[edges[i + 1]], origin)) / 2;
    if (deficit <= 0) return 0;
    for (int32_t i = 0; i < count; i += 2) {
        alt_vec inwards = alt_left(alt_sub(p[edges[i + 1]], p[edges[i]]));
        add_gradient(gradient, edges[i], inwards, weight * deficit);
        add_gradient(gradient, edges[i + 1], inwards, weight * deficit);
    }
    return deficit * deficit;
}

static double smoothness_term(const alt_bend *b, const alt_vec *p, alt_vec *gradient, double weight)
{
    alt_vec d = alt_step(alt_scale(alt_sub(p[b->before], p[b->at]), b->back),
                         alt_sub(p[b->after], p[b->at]), b->forth);
    add_gradient(gradient, b->before, d, 2 * weight * b->back);
    add_gradient(gradient, b->after, d, 2 * weight * b->forth);
    add_gradient(gradient, b->at, d, -2 * weight * (b->back + b->forth));
    return alt_dot(d, d);
}

// The squared cosine between the arms. Only a move across an arm changes it, and the less the
// longer the arm is.
static double junction_term(const alt_junction_angle *c, const alt_vec *p, alt_vec *gradient,
                            double weight)
{
    alt_vec arms[2];
    for (int32_t i = 0; i < 2; i++)
        arms[i] =
            c->arms[i] == ALT_NONE ? c->headings[i] : alt_unit(alt_sub(p[c->arms[i]], p[c->at]));
    double cosine = alt_dot(arms[0], arms[1]);
    for (int32_t i = 0; i < 2; i++) {
        if (c->arms[i] == ALT_NONE) continue;
        alt_vec across = alt_step(arms[!i], arms[i], -cosine);
        double scale = 2 * weight * cosine / alt_max(alt_distance(p[c->arms[i]], p[c->at]), TINY);
        add_gradient(gradient, c->arms[i], across, scale);
        add_gradient(gradient, c->at, across, -scale);
    }
    return cosine * cosine;
}

double alt_energy_at(const alt_energy *e, const alt_vec *points, alt_vec *gradient, double *terms)
{
    double sums[ALT_TERMS] = {0}, total = 0;
    const double *w = e->weights;
    for (int32_t v = 0; v < e->count; v++) {
        alt_vec moved = alt_sub(points[v], e->start[v]);
        sums[ALT_CLOSE] += alt_dot(moved, moved);
        gradient[v] = alt_scale(moved, 2 * w[ALT_CLOSE]);
    }
    alt_energy_plot before = {0};
    for (int32_t i = 0; i < e->plots.count; before = e->plots.items[i++]) {
        alt_energy_plot own = e->plots.items[i];
        sums[ALT_REGULAR] += alt_irregularity(points, e->corners.items + before.corners_end,
                                              own.corners_end - before.corners_end,
                                              e->shape_weights, gradient, w[ALT_REGULAR]);
        sums[ALT_AREA_PENALTY] +=
            area_term(e->edges.items + before.edges_end, own.edges_end - before.edges_end,
                      own.least_area, points, gradient, w[ALT_AREA_PENALTY]);
    }
    for (int32_t i = 0; i < e->bends.count; i++) {
        const alt_bend *b = &e->bends.items[i];
        sums[b->term] += smoothness_term(b, points, gradient, w[b->term]);
    }
    for (int32_t i = 0; i < e->angles.count; i++)
        sums[ALT_SQUARE] += junction_term(&e->angles.items[i], points, gradient, w[ALT_SQUARE]);
    for (int32_t i = 0; i < ALT_TERMS; i++) {
        total += w[i] * sums[i];
        if (terms) terms[i] = sums[i];
    }
    return total;
}

// The diagonal of the Hessian, roughly, and halved. The vertices of short edges are far stiffer
// than the rest, and without this scaling they would set the step for all.
void alt_energy_stiffness(const alt_energy *e, double *out)
{
    const double *w = e->weights;
    for (int32_t v = 0; v < e->count; v++)
        out[v] = w[ALT_CLOSE] + w[ALT_REGULAR] + PENALTY_STIFFNESS * w[ALT_AREA_PENALTY] + TINY;
    for (int32_t i = 0; i < e->bends.count; i++) {
        const alt_bend *b = &e->bends.items[i];
        out[b->before] += w[b->term] * b->back * b->back;
        out[b->after] += w[b->term] * b->forth * b->forth;
        out[b->at] += w[b->term] * (b->back + b->forth) * (b->back + b->forth);
    }
    for (int32_t i = 0; i < 2 * e->angles.count; i++) {
        const alt_junction_angle *c = &e->angles.items[i / 2];
        if (c->arms[i % 2] == ALT_NONE) continue;
        double own =
            w[ALT_SQUARE] / alt_distance_squared(e->start[c->at], e->start[c->arms[i % 2]]);
        out[c->at] += own;
        out[c->arms[i % 2]] += own;
    }
}
