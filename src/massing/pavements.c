#include "massing/pavements.h"

#include "streets/paving.h"

#define PAVEMENT_SHARE 0.18 // Of the street's width, on each side.
#define WIDEST_PAVEMENT 3.5
// A kerb is rounded where it turns by over this cosine's 20 degrees, and under this one's 150.
#define SLIGHT_TURN 0.94
#define HAIRPIN (-0.87)
#define LONGEST_TANGENT 2.0 // In radii. At a sharp corner the radius shrinks.
enum { ARC_STEPS = 6 };

// How far inside the right of way the surface's edge lies.
static double inset(const alt_paved *p, int32_t edge)
{
    double pavement = alt_min(PAVEMENT_SHARE * p->streets[edge].width, WIDEST_PAVEMENT);
    return p->carriageway ? pavement : -ALT_UNDER_LOTS;
}

allot_status alt_paved_make(alt_arena *arena, const alt_graph *graph, bool carriageway,
                            alt_paved *out)
{
    *out = (alt_paved){*graph, graph->edges, carriageway};
    ALT_NEED(out->graph.edges = ALT_COPY(arena, allot_edge, graph->edges, graph->plane.edge_count));
    for (int32_t e = 0; e < graph->plane.edge_count; e++)
        if (graph->edges[e].width > 0) out->graph.edges[e].width -= 2 * inset(out, e);
    return ALLOT_OK;
}

allot_status alt_paved_find(alt_arena *arena, const alt_graph *graph, alt_extent box,
                            alt_ints *edges)
{
    double reach =
        LONGEST_TANGENT * (graph->settings.corner_radius + WIDEST_PAVEMENT) + ALT_UNDER_LOTS;
    return alt_index_find(&graph->index, alt_extent_of(box.low, box.high, reach), arena, edges);
}

// Fills the corner on the left, where `half` comes to a junction, out to an arc between the kerbs.
static allot_status add_fillet(alt_arena *arena, const alt_paved *p, int32_t half,
                               alt_border *rings)
{
    const alt_plane *plane = &p->graph.plane;
    int32_t next = plane->nexts[half];
    alt_vec in = alt_plane_heading(plane, half), out = alt_plane_heading(plane, next);
    double a = p->graph.edges[half / 2].width / 2, b = p->graph.edges[next / 2].width / 2;
    double cosine = alt_dot(in, out), sine = alt_cross(in, out);
    double radius =
        p->graph.settings.corner_radius + alt_min(inset(p, half / 2), inset(p, next / 2));
    if (alt_plane_degree(plane, plane->origins[next]) < 3 || a == 0 || b == 0 || radius <= 0 ||
        sine <= 0 || cosine > SLIGHT_TURN || cosine < HAIRPIN)
        return ALLOT_OK;
    alt_vec node = alt_plane_to(plane, half);
    alt_vec corner = alt_scale(alt_step(alt_scale(out, a), in, -b), 1 / sine); // From the node.
    double tangent = radius * alt_min(sine / (1 + cosine), LONGEST_TANGENT);
    double weight = sqrt((1 + cosine) / 2); // With which a rational Bezier curve is an arc.
    ALT_TRY(alt_border_add(arena, rings, node, (allot_edge){0}));
    for (int32_t k = 0; k <= ARC_STEPS; k++) {
        double t = (double)k / ARC_STEPS, u = 1 - t, sum = u * u + 2 * weight * u * t + t * t;
        alt_vec off = alt_scale(alt_step(alt_scale(in, -u * u), out, t * t), tangent / sum);
        ALT_TRY(alt_border_add(arena, rings, alt_add(node, alt_add(corner, off)), (allot_edge){0}));
    }
    return alt_border_close(arena, rings);
}

allot_status alt_paved_add(alt_arena *arena, const alt_paved *paved, const alt_ints *edges,
                           alt_border *rings)
{
    alt_graph graph = paved->graph;
    for (int32_t i = 0; i < edges->count; i++) {
        int32_t edge = edges->items[i];
        if (graph.edges[edge].width == 0) continue;
        double circle = paved->graph.settings.turning_radius;
        graph.settings.turning_radius = circle > 0 ? alt_max(circle - inset(paved, edge), 0) : 0;
        ALT_TRY(alt_paving_add_edge(arena, &graph, edge, rings));
        ALT_TRY(add_fillet(arena, paved, 2 * edge, rings));
        ALT_TRY(add_fillet(arena, paved, 2 * edge + 1, rings));
    }
    return ALLOT_OK;
}
