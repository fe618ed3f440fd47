// routes.h: the corner graph of Chen 2024, less the edges that are roads already, and the cheapest
// ways along it by Dijkstra's method, with a cost on turns (Section 4.2, step 3).
#pragma once
#include "base/sort.h"
#include "layout/state.h"

// The edges from one corner to the next. Links come in pairs: the reverse of k is k ^ 1.
typedef struct {
    int32_t first, last; // Half-edges.
    int32_t from, to;    // Vertices.
    double length;
    double bends;    // In turns.
    alt_vec out, in; // Its headings as it leaves `from`, and as it comes to `to`.
    bool banned;
    double climb; // What its grade costs.
} alt_route_link;

typedef struct {
    alt_layout *layout;
    alt_mesh *mesh;
    alt_arena *arena;
    bool over_roads;
    ALT_LIST(alt_route_link) links;
    int32_t *link_at; // For each half-edge, the link that starts with it, or ALT_NONE.
    int32_t *degree;  // For each vertex, the streets that meet there.
    double *spares;   // For each face, its net area above the least.
    double width;     // Of new streets,
    int32_t street;   // and their mark.
    int32_t narrow;   // The mark of those beside a park.
    double side;      // The size of the plots being served.
    double turn;      // The cost of a turn.

    // The search's own. An entry counts only if its stamp is the present one.
    int32_t stamp, *link_stamps, *vertex_stamps, *parents;
    double *costs;
    ALT_LIST(alt_keyed) heap;
} alt_router;

typedef enum { ALT_TO_STREET, ALT_TO_OTHER_COMPONENT, ALT_TO_RIM, ALT_TO_VERTEX } alt_goal_kind;

typedef struct {
    alt_goal_kind kind;
    int32_t which;             // The component to get away from, or the vertex.
    const int32_t *components; // For each vertex on a street, its component of the network.
} alt_goal;

typedef struct {
    double cost;  // INFINITY if there is no way.
    int32_t last; // Its last link; `parents` leads back from there to ALT_NONE.
    bool banned;  // It uses a banned link.
} alt_route;

// With `over_roads`, roads are links too.
allot_status alt_router_make(alt_arena *arena, alt_layout *layout, double width, bool over_roads,
                             alt_router *out);
void alt_router_scale(alt_router *router, double side);

// The link that starts with half-edge `e`, unless that has become a road.
static inline int32_t alt_free_link(const alt_router *r, int32_t e)
{
    return alt_edge_is(r->mesh, e, ALT_ROAD) ? ALT_NONE : r->link_at[e];
}
// The free link that goes most nearly straight on from the end of `link`, or ALT_NONE.
int32_t alt_link_ahead(const alt_router *router, int32_t link);

double alt_link_cost(const alt_router *router, int32_t link);
double alt_turn_cost(const alt_router *router, alt_vec in, alt_vec out);
// For the junction that a link makes with the streets at its end.
double alt_arrival_cost(const alt_router *router, int32_t link);

// A search is begun, given vertices to keep off and places to start, and run.
void alt_search_begin(alt_router *router);
void alt_search_avoid(alt_router *router, int32_t vertex);
// `heading` is that of the street which ends at the vertex, or zero.
allot_status alt_search_from(alt_router *router, int32_t vertex, alt_vec heading);
allot_status alt_search_run(alt_router *router, alt_goal goal, alt_route *out);

void alt_link_pave(alt_router *router, int32_t link);
// For the route of the latest search.
void alt_route_pave(alt_router *router, alt_route route);
