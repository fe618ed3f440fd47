// The ground that a street covers is made of convex patches: a strip along each edge, and a wedge
// or a turning circle at its ends. Nearly always none reaches over a kerb, so they are first tested
// against the land's outline, and only those that do are made into rings for the overlay.
#include "streets/paving.h"

#include "base/sort.h"
#include "planar/offset.h"
#include "streets/mouths.h"

// Paving that reaches no further than this into the land only touches it.
#define GRAZE 1e-3

enum { RUN = 24 }; // Edges of the land that share one search of the index.

// Convex and clockwise.
typedef struct {
    alt_vec
        corners[ALT_CIRCLE_POINTS]; // Room for a strip or a wedge that two mouths have cut, too.
    int32_t count;
    bool is_wedge; // Its first corner is a node, and the sides from there are the ends of strips.
    allot_edge street;
} patch;

static void make_strip(const alt_graph *graph, int32_t edge, patch *out)
{
    alt_vec a = alt_plane_from(&graph->plane, 2 * edge), b = alt_plane_to(&graph->plane, 2 * edge);
    out->street = graph->edges[edge];
    alt_vec side =
        alt_scale(alt_left(alt_plane_heading(&graph->plane, 2 * edge)), out->street.width / 2);
    out->corners[0] = alt_add(a, side);
    out->corners[1] = alt_add(b, side);
    out->corners[2] = alt_sub(b, side);
    out->corners[3] = alt_sub(a, side);
    out->count = 4;
    out->is_wedge = false;
}

// The next way out, clockwise from where `half` arrives, that is at least `width` wide.
static int32_t next_as_wide(const alt_graph *graph, int32_t half, double width)
{
    int32_t next = graph->plane.nexts[half];
    while (graph->edges[next / 2].width < width) next = graph->plane.nexts[next ^ 1];
    return next;
}

// Finds the right turn, if there is one, among the streets at the end of `half` that are at least
// as wide as it. A narrower street on the outside of a bend does not stand in for the bend's
// paving. A street that ends on narrower ones has no turn, and so does not bite into the land
// across them.
static bool find_right_turn(const alt_graph *graph, int32_t half, int32_t *in, int32_t *on)
{
    const alt_plane *plane = &graph->plane;
    *in = half;
    do {
        *on = next_as_wide(graph, *in, graph->edges[half / 2].width);
        if (*on == (*in ^ 1)) return plane->nexts[half] == *on;
        if (alt_orient(alt_plane_from(plane, *in), alt_plane_to(plane, *in),
                       alt_plane_to(plane, *on)) < 0)
            return true;
        *in = *on ^ 1;
    } while (*in != half);
    return false;
}

static void make_circle(const alt_graph *graph, int32_t half, patch *out)
{
    out->count = alt_turning_circle(
        alt_plane_to(&graph->plane, half), graph->settings.turning_radius,
        alt_plane_heading(&graph->plane, half), graph->settings.corner_radius > 0, out->corners);
}

// What is paved at the end of `half` besides the strips: a turning circle, the wedge outside a
// bend, or a splay. The count is 0 if there is nothing.
static void make_join(const alt_graph *graph, int32_t half, patch *out)
{
    const alt_plane *plane = &graph->plane;
    alt_vec node = alt_plane_to(plane, half);
    out->street = graph->edges[half / 2];
    out->count = 0;
    out->is_wedge = false;
    double circle = alt_graph_turning_radius(graph, plane->origins[half ^ 1]),
           radius = out->street.width / 2;
    int32_t in, on;
    if (circle > 0) {
        make_circle(graph, half, out);
    } else if (radius > 0 && find_right_turn(graph, half, &in, &on)) {
        alt_vec from = alt_plane_heading(plane, in), to = alt_plane_heading(plane, on);
        out->is_wedge = true;
        out->corners[0] = node;
        out->corners[1] = alt_step(node, alt_left(from), radius);
        out->count = 2 + alt_arc(node, radius, from, to, out->corners + 2);
        out->corners[out->count++] = alt_step(node, alt_left(to), radius);
    } else if (alt_mouth_splay(graph, half, out->corners)) {
        out->is_wedge = true;
        out->count = 3;
    }
}

// Narrows the shares of a segment to where a depth, given at its two ends, is above GRAZE.
static bool narrow_to(double from, double to, double shares[2])
{
    from -= GRAZE;
    to -= GRAZE;
    if (from <= 0 && to <= 0) return false;
    if (from < 0) shares[0] = alt_max(shares[0], from / (from - to));
    if (to < 0) shares[1] = alt_min(shares[1], from / (from - to));
    return shares[0] < shares[1];
}

static bool patch_covers_some(const patch *p, alt_vec a, alt_vec b)
{
    double shares[2] = {0, 1};
    for (int32_t i = 0, before = p->count - 1; i < p->count; before = i++) {
        alt_vec corner = p->corners[before], side = alt_unit(alt_sub(p->corners[i], corner));
        // Land that runs along the end of a strip fills the wedge there, without crossing its arc.
        double slack = p->is_wedge && i <= 1 ? 2 * GRAZE : 0;
        if (!narrow_to(alt_cross(alt_sub(a, corner), side) + slack,
                       alt_cross(alt_sub(b, corner), side) + slack, shares))
            return false;
    }
    return p->count > 0;
}

typedef struct {
    const alt_graph *graph;
    alt_arena *arena;
    alt_ints near;
    // Three for each edge: the joins at the ends of its two half-edges, then its strip.
    ALT_LIST(alt_keyed) found;
} search;

enum { STRIP = 2, PATCHES = 3 };

static void stop_at_mouth(patch *p, alt_mouth mouth)
{
    patch whole = *p;
    p->count = 0;
    for (int32_t i = 0, before = whole.count - 1; i < whole.count; before = i++) {
        alt_vec a = whole.corners[before], b = whole.corners[i];
        double from = alt_cross(mouth.heading, alt_sub(a, mouth.node));
        double to = alt_cross(mouth.heading, alt_sub(b, mouth.node));
        if (from * to < 0) p->corners[p->count++] = alt_lerp(a, b, from / (from - to));
        if (to <= 0) p->corners[p->count++] = b;
    }
}

static void make_patch(const alt_graph *graph, int32_t which, patch *out)
{
    int32_t edge = which / PATCHES;
    bool is_strip = which % PATCHES == STRIP;
    if (is_strip) make_strip(graph, edge, out);
    else make_join(graph, 2 * edge + which % PATCHES, out);
    alt_mouth mouth;
    for (int32_t half = 2 * edge; (is_strip || out->is_wedge) && half <= 2 * edge + 1; half++)
        if (alt_mouth_ahead(graph, half, &mouth)) stop_at_mouth(out, mouth);
}

// Works in the street's own axes, where most edges of the land are soon seen to be clear of it.
static allot_status test_street(search *s, int32_t edge, const alt_vec *run, int32_t count)
{
    const alt_plane *plane = &s->graph->plane;
    alt_frame frame = {alt_plane_from(plane, 2 * edge), alt_plane_heading(plane, 2 * edge)};
    double length = alt_to_frame(frame, alt_plane_to(plane, 2 * edge)).x;
    double half = s->graph->edges[edge].width / 2, reaches[2];
    if (s->graph->is_beside && s->graph->is_beside[edge]) half = alt_max(half - ALT_KERB_ERROR, 0);
    for (int32_t k = 0; k < 2; k++)
        reaches[k] =
            ALT_ARC_REACH *
            alt_max(half, alt_graph_turning_radius(s->graph, plane->origins[(2 * edge + k) ^ 1]));
    alt_extent all =
        alt_extent_of((alt_vec){0, 0}, (alt_vec){length, 0}, alt_max(reaches[0], reaches[1]));
    bool found[PATCHES] = {false};
    patch joins[2];
    joins[0].count = joins[1].count = -1;
    alt_vec b = alt_to_frame(frame, run[0]);
    for (int32_t i = 1; i < count; i++) {
        alt_vec a = b;
        b = alt_to_frame(frame, run[i]);
        if (!alt_extent_meet(all, alt_extent_of(a, b, 0))) continue;
        double shares[2] = {0, 1};
        // At its ends a touch counts, or a hair of land would be left between it and the next
        // strip.
        double before = -2 * GRAZE, after = length + 2 * GRAZE;
        found[STRIP] |= narrow_to(half - a.y, half - b.y, shares) &&
                        narrow_to(half + a.y, half + b.y, shares) &&
                        narrow_to(a.x - before, b.x - before, shares) &&
                        narrow_to(after - a.x, after - b.x, shares);
        for (int32_t k = 0; k < 2; k++) {
            alt_vec node = {k == 0 ? length : 0, 0};
            if (alt_segment_distance_squared(a, b, node) >= reaches[k] * reaches[k]) continue;
            if (joins[k].count < 0) make_join(s->graph, 2 * edge + k, &joins[k]);
            found[k] |= patch_covers_some(&joins[k], run[i - 1], run[i]);
        }
    }
    for (int32_t k = 0; k < PATCHES; k++)
        if (found[k]) ALT_NEED(ALT_PUSH(s->arena, s->found, (alt_keyed){0, PATCHES * edge + k}));
    return ALLOT_OK;
}

static allot_status search_ring(search *s, const alt_vec *ring, int32_t count)
{
    for (int32_t first = 0; first < count; first += RUN) {
        alt_vec run[RUN + 1];
        int32_t size = 0;
        for (int32_t i = first; i <= count && size <= RUN; i++)
            run[size++] = ring[i < count ? i : 0];
        ALT_TRY(
            alt_index_find(&s->graph->index, alt_extent_around(run, size, 0), s->arena, &s->near));
        for (int32_t i = 0; i < s->near.count; i++)
            ALT_TRY(test_street(s, s->near.items[i], run, size));
    }
    return ALLOT_OK;
}

static allot_status add_patch(alt_arena *arena, const patch *p, alt_border *rings)
{
    for (int32_t i = 0; i < p->count; i++)
        ALT_TRY(alt_border_add(arena, rings, p->corners[i], p->street));
    return alt_border_close(arena, rings);
}

allot_status alt_paving_add(alt_arena *arena, const alt_graph *graph, const alt_border *land,
                            alt_border *rings)
{
    search s = {.graph = graph, .arena = arena};
    for (int32_t r = 0, start = 0; r < land->ends.count; start = land->ends.items[r++])
        ALT_TRY(search_ring(&s, land->points.items + start, land->ends.items[r] - start));
    if (s.found.count > 1) alt_sort(s.found.items, s.found.count);
    for (int32_t i = 0; i < s.found.count; i++) {
        if (i > 0 && s.found.items[i].index == s.found.items[i - 1].index) continue;
        patch p;
        make_patch(graph, s.found.items[i].index, &p);
        ALT_TRY(add_patch(arena, &p, rings));
    }
    return ALLOT_OK;
}

allot_status alt_paving_add_edge(alt_arena *arena, const alt_graph *graph, int32_t edge,
                                 alt_border *rings)
{
    for (int32_t k = 0; graph->edges[edge].width > 0 && k < PATCHES; k++) {
        patch p;
        make_patch(graph, PATCHES * edge + k, &p);
        ALT_TRY(add_patch(arena, &p, rings));
    }
    return ALLOT_OK;
}

allot_status alt_paving_add_turning_circle(alt_arena *arena, const alt_graph *graph, int32_t half,
                                           alt_border *rings)
{
    patch p = {.street = graph->edges[half / 2]};
    make_circle(graph, half, &p);
    return add_patch(arena, &p, rings);
}
