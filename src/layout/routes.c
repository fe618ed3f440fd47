// The paper weighs an edge by its length, plus a weight if it turns from the edge before. Since
// that depends on the edge before, the search labels links and not vertices. Our turns also cost by
// degree, and a route pays for the junction that it ends in.
//
// Every cost is in metres of street, and none is negative.
#include "layout/routes.h"

#include "base/assert.h"
#include "layout/hills.h"
#include "layout/shape.h"

// A banned link costs this many times its length, which is more than any likely way round.
#define BANNED_FACTOR 50
// Unless the user says otherwise, a turn is worth this many sides of a plot. The paper too gives
// turns "a larger weight" than length.
#define SIDES_PER_TURN 4
// In sides of a plot: for a street that would take a plot below the least area.
#define SQUEEZED_PLOT 2

// In turns, and times the squared cosine: for a turn that is not a right angle, and for meeting a
// street askew.
#define SKEW_TURN 4
#define SKEW_JUNCTION 3
// In turns. A new junction costs a little, so that a route would sooner make a crossroads of an old
// one (requirement 5 in Section 3). One that is staggered with another costs much.
#define NEW_JUNCTION 0.5
#define STAGGERED 2
// In sides of a plot. Junctions that are nearer than this are staggered.
#define STAGGER_REACH 0.6
// In sides of a plot. A street's heading is taken over this length, to overlook a tiny first edge.
#define ARM_REACH 0.1

// Whether the link of `e` goes on past its end: no third edge meets it, and the next is of its
// kind.
static bool continues(const alt_mesh *m, int32_t e)
{
    const int32_t kind = ALT_ROAD | ALT_BANNED;
    return alt_edge_runs_on(m, e) &&
           (m->halves.items[e].mark & kind) == (m->halves.items[alt_next(m, e)].mark & kind);
}

// In turns: one for a right angle, less for a bend, more for a skew corner or a hairpin. The paper
// counts 1 under 135 degrees, and else 0.
static double turning(alt_vec in, alt_vec out)
{
    double cosine = alt_dot(in, out);
    if (cosine > ALT_STRAIGHT) return (1 - cosine) / (1 - ALT_STRAIGHT);
    return 1 + SKEW_TURN * cosine * cosine;
}

static allot_status add_link(alt_router *r, int32_t first)
{
    const alt_mesh *m = r->mesh;
    alt_route_link k = {.first = first,
                        .last = first,
                        .from = alt_origin(m, first),
                        .length = alt_edge_length(m, first),
                        .out = alt_edge_heading(m, first),
                        .banned = alt_edge_is(m, first, ALT_BANNED)};
    for (k.in = k.out; continues(m, k.last);) {
        k.last = alt_next(m, k.last);
        alt_vec heading = alt_edge_heading(m, k.last);
        k.length += alt_edge_length(m, k.last);
        k.bends += turning(k.in, heading);
        k.in = heading;
    }
    k.to = alt_origin(m, k.last ^ 1);
    for (int32_t e = first; r->layout->terrain.ground; e = alt_next(m, e)) {
        k.climb += alt_climb_cost(r->layout, alt_start(m, e), alt_end(m, e));
        if (e == k.last) break;
    }

    alt_route_link back = {
        k.last ^ 1,           first ^ 1, k.to,   k.from, k.length, k.bends, alt_scale(k.in, -1),
        alt_scale(k.out, -1), k.banned,  k.climb};
    ALT_ASSERT(r->links.count % 2 == 0); // So that the reverse of k is k ^ 1.
    r->link_at[k.first] = r->links.count;
    r->link_at[back.first] = r->links.count + 1;
    ALT_NEED(ALT_PUSH(r->arena, r->links, k) && ALT_PUSH(r->arena, r->links, back));
    return ALLOT_OK;
}

allot_status alt_router_make(alt_arena *arena, alt_layout *layout, double width, bool over_roads,
                             alt_router *out)
{
    alt_mesh *m = &layout->mesh;
    *out = (alt_router){.layout = layout,
                        .mesh = m,
                        .arena = arena,
                        .over_roads = over_roads,
                        .width = width,
                        .spares = ALT_ZEROED(arena, double, m->faces.count),
                        .link_at = ALT_NEW(arena, int32_t, m->halves.count),
                        .degree = ALT_ZEROED(arena, int32_t, m->vertices.count),
                        .vertex_stamps = ALT_ZEROED(arena, int32_t, m->vertices.count)};

    ALT_NEED(out->link_at && out->degree && out->vertex_stamps && out->spares);
    for (int32_t n = 0; width > 0 && n < m->faces.count; n++) {
        int32_t f = alt_nth_face(layout, n);
        if (alt_face_exists(m, f)) ALT_TRY(alt_plot_net(arena, layout, f, false, &out->spares[f]));
        out->spares[f] -= layout->settings.area_min;
    }
    ALT_TRY(alt_layout_way(layout, (alt_way){width, layout->level > 0 ? layout->level : 1, 0},
                           &out->street));
    alt_way narrow = layout->ways.items[out->street >> ALT_WAY_SHIFT];
    if (layout->spares_parks) narrow.width = alt_min(width, layout->settings.street_width);
    ALT_TRY(alt_layout_way(layout, narrow, &out->narrow));
    for (int32_t e = 0; e < m->halves.count; e++) out->link_at[e] = ALT_NONE;
    for (int32_t e = 0; e < m->halves.count; e++) {
        if (!alt_edge_exists(m, e)) continue;
        out->degree[alt_origin(m, e)] += alt_edge_is(m, e, ALT_STREET);
        if (out->link_at[e] == ALT_NONE && (over_roads || !alt_edge_is(m, e, ALT_ROAD)) &&
            !continues(m, e ^ 1))
            ALT_TRY(add_link(out, e));
    }
    out->link_stamps = ALT_ZEROED(arena, int32_t, out->links.count);
    out->parents = ALT_NEW(arena, int32_t, out->links.count);
    out->costs = ALT_NEW(arena, double, out->links.count);
    ALT_NEED(out->link_stamps && out->parents && out->costs);
    alt_router_scale(out, layout->unit);
    return ALLOT_OK;
}

void alt_router_scale(alt_router *router, double side)
{
    double given = router->layout->settings.turn_cost;
    router->side = side;
    router->turn = isnan(given) ? SIDES_PER_TURN * side : given;
}

int32_t alt_link_ahead(const alt_router *r, int32_t link)
{
    int32_t best = ALT_NONE;
    double most = ALT_STRAIGHT;
    ALT_EACH_SPOKE (e, r->mesh, r->links.items[link].to) {
        int32_t next = alt_free_link(r, e);
        if (next == ALT_NONE) continue;
        double cosine = alt_dot(r->links.items[link].in, r->links.items[next].out);
        if (cosine <= most) continue;
        most = cosine;
        best = next;
    }
    return best;
}

double alt_link_cost(const alt_router *r, int32_t link)
{
    const alt_route_link *k = &r->links.items[link];
    if (k->banned) return BANNED_FACTOR * (k->length + r->side);
    double cost = k->length + k->bends * r->turn + k->climb;
    for (int32_t i = 0; r->width > 0 && i < 2; i++) {
        int32_t face = alt_face_of(r->mesh, k->first ^ i);
        // The plot would be too small, and have to be merged.
        if (face >= 0 && r->spares[face] < k->length * r->width / 2)
            cost += SQUEEZED_PLOT * r->side;
    }
    return cost;
}

double alt_turn_cost(const alt_router *r, alt_vec in, alt_vec out)
{
    return r->turn * turning(in, out);
}

// Whether the street along `e` comes to a junction so soon that the two would be staggered.
static bool has_junction_near(const alt_router *r, int32_t e)
{
    for (double left = STAGGER_REACH * r->side; (left -= alt_edge_length(r->mesh, e)) > 0;) {
        if (r->degree[alt_origin(r->mesh, e ^ 1)] > 2) return true;
        int32_t next = alt_edge_continuation(r->mesh, e, ALT_STREET);
        if (next == ALT_NONE) break;
        double cosine = alt_dot(alt_edge_heading(r->mesh, e), alt_edge_heading(r->mesh, next));
        if (cosine < ALT_STRAIGHT && !alt_edge_is(r->mesh, e, ALT_FIXED)) return true;
        e = next;
    }
    return false;
}

double alt_arrival_cost(const alt_router *r, int32_t link)
{
    const alt_route_link *k = &r->links.items[link];
    double turns = r->degree[k->to] == 2 ? NEW_JUNCTION : 0;
    ALT_EACH_SPOKE (e, r->mesh, k->to) {
        if (!alt_edge_is(r->mesh, e, ALT_STREET)) continue;
        alt_vec arm = alt_spoke_heading(r->mesh, e, ALT_STREET, ARM_REACH * r->side);
        // Carrying on a dead end makes no junction, only a turn.
        if (r->degree[k->to] == 1) return alt_turn_cost(r, k->in, arm);
        double cosine = alt_dot(k->in, arm);
        if (cosine < ALT_STRAIGHT) turns += SKEW_JUNCTION * cosine * cosine;
        if (r->degree[k->to] == 2 && has_junction_near(r, e)) turns += STAGGERED;
    }
    return turns * r->turn;
}

// The order of the binary heap.
static bool precedes(alt_keyed a, alt_keyed b)
{
    return a.key < b.key || (a.key == b.key && a.index < b.index);
}

static allot_status push(alt_router *r, alt_keyed item)
{
    ALT_NEED(ALT_PUSH(r->arena, r->heap, item));
    alt_keyed *h = r->heap.items;
    int32_t i = r->heap.count - 1;
    for (; i > 0 && precedes(item, h[(i - 1) / 2]); i = (i - 1) / 2) h[i] = h[(i - 1) / 2];
    h[i] = item;
    return ALLOT_OK;
}

static alt_keyed pop(alt_router *r)
{
    ALT_ASSERT(r->heap.count > 0);
    alt_keyed *h = r->heap.items, top = h[0], item = h[--r->heap.count];
    int32_t i = 0;
    for (int32_t child = 1; child < r->heap.count; i = child, child = 2 * i + 1) {
        if (child + 1 < r->heap.count && precedes(h[child + 1], h[child])) child++;
        if (!precedes(h[child], item)) break;
        h[i] = h[child];
    }
    h[i] = item;
    return top;
}

// A new stamp forgets the last search without a pass over the arrays, so a short search is cheap on
// a large layout.
void alt_search_begin(alt_router *r)
{
    r->stamp++;
    r->heap.count = 0;
}

void alt_search_avoid(alt_router *r, int32_t vertex)
{
    r->vertex_stamps[vertex] = r->stamp;
}

// A cost that differs only by rounding is no better.
static bool is_cheaper(double cost, double than)
{
    return cost < than * (1 - ALT_TIE);
}

// Offers each link that leaves `vertex` the way through `parent`, which arrives with `heading`.
static allot_status relax_links(alt_router *r, int32_t vertex, alt_vec heading, int32_t parent)
{
    ALT_EACH_SPOKE (e, r->mesh, vertex) {
        int32_t link = r->over_roads ? r->link_at[e] : alt_free_link(r, e);
        if (link == ALT_NONE || link == (parent ^ 1) ||
            r->vertex_stamps[r->links.items[link].to] == r->stamp)
            continue;
        double cost = alt_link_cost(r, link) + (parent == ALT_NONE ? 0 : r->costs[parent]);
        if (heading.x != 0 || heading.y != 0)
            cost += alt_turn_cost(r, heading, r->links.items[link].out);
        ALT_ASSERT(parent == ALT_NONE || cost >= r->costs[parent]); // As Dijkstra's method needs.
        if (r->link_stamps[link] == r->stamp && !is_cheaper(cost, r->costs[link])) continue;
        r->link_stamps[link] = r->stamp;
        r->costs[link] = cost;
        r->parents[link] = parent;
        // As floats, costs that are equal but for rounding come off the heap by number.
        ALT_TRY(push(r, (alt_keyed){(float)(cost / r->layout->unit), link}));
    }
    return ALLOT_OK;
}

allot_status alt_search_from(alt_router *r, int32_t vertex, alt_vec heading)
{
    alt_search_avoid(r, vertex);
    return relax_links(r, vertex, heading, ALT_NONE);
}

static bool is_goal(const alt_router *r, alt_goal goal, int32_t vertex)
{
    switch (goal.kind) {
    case ALT_TO_STREET: return r->degree[vertex] > 0;
    case ALT_TO_OTHER_COMPONENT:
        return r->degree[vertex] > 0 && goal.components[vertex] != goal.which;
    case ALT_TO_RIM: return alt_spoke_count(r->mesh, vertex, ALT_RIM) > 0;
    case ALT_TO_VERTEX: return vertex == goal.which;
    }
    return false;
}

// The first goal that is reached need not be the best, as arriving has a cost too. So the search
// goes on until no open link is cheaper than the best whole route. A route ends at the first street
// that it meets.
allot_status alt_search_run(alt_router *r, alt_goal goal, alt_route *out)
{
    *out = (alt_route){.cost = INFINITY, .last = ALT_NONE};
    while (r->heap.count > 0) {
        int32_t link = pop(r).index;
        const alt_route_link *k = &r->links.items[link];
        if (r->costs[link] >= out->cost) break;
        if (is_goal(r, goal, k->to)) {
            double cost = r->costs[link] + alt_arrival_cost(r, link);
            if (is_cheaper(cost, out->cost)) *out = (alt_route){cost, link, false};
        } else if (r->degree[k->to] == 0 || r->over_roads) {
            ALT_TRY(relax_links(r, k->to, k->in, link));
        }
    }
    for (int32_t link = out->last; link != ALT_NONE; link = r->parents[link])
        out->banned |= r->links.items[link].banned;
    return ALLOT_OK;
}

void alt_link_pave(alt_router *r, int32_t link)
{
    const alt_route_link *k = &r->links.items[link];
    for (int32_t i = 0; i < 2; i++) {
        int32_t face = alt_face_of(r->mesh, k->first ^ i);
        if (face >= 0) r->spares[face] -= k->length * r->width / 2;
    }
    bool narrow =
        alt_edge_touches_park(r->layout, k->first) || alt_edge_touches_park(r->layout, k->last);
    for (int32_t e = k->first; !alt_edge_is(r->mesh, e, ALT_ROAD); e = alt_next(r->mesh, e)) {
        alt_edge_pave(r->mesh, e, narrow ? r->narrow : r->street);
        r->degree[alt_origin(r->mesh, e)]++;
        r->degree[alt_origin(r->mesh, e ^ 1)]++;
        if (e == k->last) break;
    }
}

void alt_route_pave(alt_router *r, alt_route route)
{
    for (int32_t link = route.last; link != ALT_NONE; link = r->parents[link])
        alt_link_pave(r, link);
}
