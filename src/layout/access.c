// Section 4.2 of Chen 2024. Step 1 is find_group(), step 2 find_access(), and steps 3 and 4 lay().
//
// The paper takes the shortest I- or L-shaped access, and then connects it. We weigh each access
// with the cost of connecting it, as the shortest often needs the longest way round. And a plot is
// reachable only once it has some length of frontage, where the paper asks for any one edge.
#include "layout/access.h"

#include "base/assert.h"

// An access has at most this many links; a longer street is made of several.
enum { LONGEST = 48 };
// The paper's groups have "usually less than 10" plots. In one larger than this, only I shapes are
// tried and connections are not priced, or the search would take too long.
enum { LARGE_GROUP = 64 };
// A plot with part of its frontage counts as up to this share of a reachable one, so that an access
// which only makes headway is still taken when there is no other.
#define PART_CREDIT 0.2
// Counts of plots that differ by less are equal.
#define NO_PLOTS 1e-9

// The rest are costs, in sides of a plot. These two guess at the further access that will serve the
// plots left over: so much for each plot, and so much to connect it.
#define PER_PLOT_LEFT 1.5
#define FURTHER_ACCESS 2
// The most that is charged for closing the far end, so that an access which cannot be closed is
// still taken.
#define DEAD_END 12
// For making a loop where the pattern wants dead ends.
#define UNWANTED_LOOP 40
// For an end that cannot be connected. It is finite, so that such accesses can still be compared.
#define NO_CONNECTION 1e4

typedef struct {
    int32_t links[LONGEST], count;
    double cost;
    double served; // Plots that it makes reachable, with some credit for those it only touches.
} access;

typedef struct {
    alt_router *router;
    bool closing, last, has_streets;
    double *deficits; // For each face, the frontage that it still needs.
    double *needs;    // And all that it needs.
    bool *in_group;   // For each face.
    alt_ints group;
    int32_t waiting;        // The plots of the group that are still unreachable.
    int32_t round, *rounds; // For each link, the round in which `onward` was worked out.
    double *onward;         // The cost of joining its end to the streets.
    access run, best;       // The one being tried, and the best so far.
    double best_cost;
} planner;

// The plot of the group on the left of a link, or ALT_NONE.
static int32_t face_beside(const planner *p, int32_t link)
{
    int32_t face = alt_face_of(p->router->mesh, p->router->links.items[link].first);
    return face >= 0 && p->in_group[face] ? face : ALT_NONE;
}

static bool is_useful(const planner *p, int32_t link)
{
    return link != ALT_NONE &&
           (face_beside(p, link) != ALT_NONE || face_beside(p, link ^ 1) != ALT_NONE);
}

static double credit(const planner *p, int32_t face)
{
    return p->deficits[face] <= 0 ? 1 : PART_CREDIT * (1 - p->deficits[face] / p->needs[face]);
}

// The cheapest way from the end of `link` to a street, keeping off `avoid`, which may be NULL.
static allot_status route_to_street(alt_router *r, int32_t link, const access *avoid,
                                    alt_route *route)
{
    alt_search_begin(r);
    alt_search_avoid(r, r->links.items[link].from);
    for (int32_t i = 0; avoid && i < avoid->count; i++) {
        alt_search_avoid(r, r->links.items[avoid->links[i]].from);
        alt_search_avoid(r, r->links.items[avoid->links[i]].to);
    }
    ALT_TRY(alt_search_from(r, r->links.items[link].to, r->links.items[link].in));
    return alt_search_run(r, (alt_goal){.kind = ALT_TO_STREET}, route);
}

// Many accesses end with the same link, so its cost is kept for the round.
static allot_status cost_onward(planner *p, int32_t link, double *cost)
{
    alt_router *r = p->router;
    if (p->rounds[link] != p->round) {
        alt_route route = {.cost = 0};
        if (r->degree[r->links.items[link].to] > 0) route.cost = alt_arrival_cost(r, link);
        else if (p->has_streets && p->waiting <= LARGE_GROUP)
            ALT_TRY(route_to_street(r, link, NULL, &route));
        p->rounds[link] = p->round;
        p->onward[link] = alt_min(route.cost, NO_CONNECTION * r->side);
    }
    *cost = p->onward[link];
    return ALLOT_OK;
}

// Keeps the run if it is the best so far: its own cost, that of the plots it leaves, and that of
// connecting it.
static allot_status weigh(planner *p)
{
    const alt_router *r = p->router;
    const access *a = &p->run;
    // The plots that it leaves will need an access of their own.
    double left = p->waiting - a->served;
    double cost =
        a->cost +
        (left > NO_PLOTS ? (PER_PLOT_LEFT * left + FURTHER_ACCESS) * r->side + r->turn : 0);
    if (a->served < NO_PLOTS || cost >= p->best_cost) return ALLOT_OK;
    int32_t back = a->links[0] ^ 1, front = a->links[a->count - 1];
    double ends[2];
    ALT_TRY(cost_onward(p, back, &ends[0]));
    ALT_TRY(cost_onward(p, front, &ends[1]));
    // The cheaper end is connected (step 3), and the other too if dead ends are closed (step 4).
    cost += alt_min(ends[0], ends[1]);
    if (p->closing) cost += alt_min(alt_max(ends[0], ends[1]), DEAD_END * r->side);
    else if (r->degree[r->links.items[back].to] && r->degree[r->links.items[front].to])
        cost += UNWANTED_LOOP * r->side;
    if (cost >= p->best_cost * (1 - ALT_TIE)) return ALLOT_OK;
    p->best_cost = cost;
    p->best = *a;
    return ALLOT_OK;
}

static bool has_visited(const planner *p, int32_t vertex)
{
    for (int32_t i = 0; i < p->run.count; i++)
        if (p->router->links.items[p->run.links[i]].from == vertex) return true;
    return false;
}

static allot_status extend(planner *p, int32_t link, bool may_turn);

// Straight on makes an I shape, and the one turn that is allowed an L shape (Figure 9).
static allot_status go_on(planner *p, int32_t link, bool may_turn)
{
    const alt_router *r = p->router;
    int32_t vertex = r->links.items[link].to, ahead = alt_link_ahead(r, link);
    if (r->degree[vertex] > 0 || p->run.count == LONGEST || p->run.served >= p->waiting - NO_PLOTS)
        return ALLOT_OK;
    if (is_useful(p, ahead)) ALT_TRY(extend(p, ahead, may_turn));
    if (!may_turn) return ALLOT_OK;
    ALT_EACH_SPOKE (e, r->mesh, vertex) {
        int32_t next = alt_free_link(r, e);
        if (next != ahead && next != (link ^ 1) && is_useful(p, next))
            ALT_TRY(extend(p, next, false));
    }
    return ALLOT_OK;
}

// Weighs the run with one more link, and all that go on from it. Leaves the run as it was.
static allot_status extend(planner *p, int32_t link, bool may_turn)
{
    const alt_router *r = p->router;
    const alt_route_link *k = &r->links.items[link];
    access *a = &p->run;
    if (has_visited(p, k->to)) return ALLOT_OK;
    double cost = a->cost, served = a->served, deficits[2] = {0, 0};
    a->cost += alt_link_cost(r, link);
    if (a->count > 0)
        a->cost += alt_turn_cost(r, r->links.items[a->links[a->count - 1]].in, k->out);
    ALT_ASSERT(a->count < LONGEST);
    a->links[a->count++] = link;
    for (int32_t i = 0; i < 2; i++) {
        int32_t face = face_beside(p, link ^ i);
        if (face == ALT_NONE) continue;
        deficits[i] = p->deficits[face];
        a->served -= credit(p, face);
        p->deficits[face] -= k->length;
        a->served += credit(p, face);
    }
    // Branch and bound: costs only grow, so a run that is already too dear is given up.
    if (a->cost < p->best_cost) {
        ALT_TRY(weigh(p));
        ALT_TRY(go_on(p, link, may_turn));
    }
    for (int32_t i = 1; i >= 0; i--)
        if (face_beside(p, link ^ i) != ALT_NONE)
            p->deficits[face_beside(p, link ^ i)] = deficits[i];
    a->count--;
    a->cost = cost;
    a->served = served;
    return ALLOT_OK;
}

// Tries the accesses that start with each edge of the group, in both directions.
static allot_status find_access(planner *p)
{
    const alt_router *r = p->router;
    p->round++;
    p->best_cost = INFINITY;
    p->best.count = 0;
    // The I shapes go first, as a good one cuts the search for L shapes short.
    for (int32_t turns = 0; turns < (p->waiting <= LARGE_GROUP ? 2 : 1); turns++)
        for (int32_t i = 0; i < p->group.count; i++) {
            if (!p->in_group[p->group.items[i]]) continue;
            ALT_EACH_EDGE (c, r->mesh, p->group.items[i]) {
                int32_t link = alt_free_link(r, c.edge);
                if (link == ALT_NONE) continue;
                ALT_TRY(extend(p, link, turns));
                if (face_beside(p, link ^ 1) == ALT_NONE) ALT_TRY(extend(p, link ^ 1, turns));
            }
        }
    ALT_ASSERT(p->run.count == 0);
    return ALLOT_OK;
}

// Lays the best access and its cheaper connection, then the other if dead ends are to be closed.
static allot_status lay(planner *p, bool *laid)
{
    alt_router *r = p->router;
    const access *a = &p->best;
    int32_t ends[2] = {a->links[0] ^ 1, a->links[a->count - 1]};
    alt_route routes[2];
    for (int32_t i = 0; i < 2; i++) {
        routes[i] = (alt_route){.cost = 0, .last = ALT_NONE};
        if (r->degree[r->links.items[ends[i]].to] == 0)
            ALT_TRY(route_to_street(r, ends[i], a, &routes[i]));
    }
    int32_t near = routes[1].cost < routes[0].cost * (1 - ALT_TIE);
    bool banned = routes[near].banned;
    for (int32_t i = 0; i < a->count; i++) banned |= r->links.items[a->links[i]].banned;
    // A later split may open a way that needs no banned edge.
    *laid = p->last || !banned;
    if (!*laid) return ALLOT_OK;
    if (routes[near].last != ALT_NONE) {
        // The router holds only its latest search, so the chosen one is run again.
        ALT_TRY(route_to_street(r, ends[near], a, &routes[near]));
        alt_route_pave(r, routes[near]);
    }
    for (int32_t i = 0; i < a->count; i++) alt_link_pave(r, a->links[i]);
    p->has_streets = true;
    if (!p->closing || r->degree[r->links.items[ends[!near]].to] > 1) return ALLOT_OK;
    ALT_TRY(route_to_street(r, ends[!near], NULL, &routes[0]));
    if (!routes[0].banned) alt_route_pave(r, routes[0]);
    return ALLOT_OK;
}

// Also brings its deficit up to date with the streets that have been laid.
static bool is_unreachable(planner *p, int32_t face)
{
    if (face < 0 || p->deficits[face] <= 0) return false;
    p->deficits[face] = p->needs[face] - alt_plot_frontage(p->router->mesh, face);
    return p->deficits[face] > 0;
}

// The unreachable plots that hang together with this one. Costs are then scaled to their size.
static allot_status find_group(planner *p, int32_t face)
{
    const alt_mesh *m = p->router->mesh;
    p->group.count = 0;
    ALT_NEED(ALT_PUSH(p->router->arena, p->group, face));
    p->in_group[face] = true;
    double area = 0;
    for (int32_t i = 0; i < p->group.count; i++) {
        area += alt_face_area(m, p->group.items[i]);
        ALT_EACH_EDGE (c, m, p->group.items[i]) {
            int32_t other = alt_face_of(m, c.edge ^ 1);
            if (other < 0 || p->in_group[other] || !is_unreachable(p, other)) continue;
            p->in_group[other] = true;
            ALT_NEED(ALT_PUSH(p->router->arena, p->group, other));
        }
    }
    p->waiting = p->group.count;
    alt_router_scale(p->router, sqrt(area / p->group.count));
    return ALLOT_OK;
}

static allot_status serve_group(planner *p)
{
    ALT_TRY(find_access(p));
    bool laid = false;
    if (p->best.count > 0) ALT_TRY(lay(p, &laid));
    for (int32_t i = 0; i < p->group.count; i++) {
        p->in_group[p->group.items[i]] = false;
        if (!laid) p->deficits[p->group.items[i]] = 0; // They must wait for the next level.
    }
    return ALLOT_OK;
}

allot_status alt_give_access(alt_router *router, bool closing, bool last)
{
    const alt_mesh *m = router->mesh;
    alt_arena *arena = router->arena;
    planner p = {router,
                 closing,
                 last,
                 .deficits = ALT_ZEROED(arena, double, m->faces.count),
                 .needs = ALT_ZEROED(arena, double, m->faces.count),
                 .in_group = ALT_ZEROED(arena, bool, m->faces.count),
                 .rounds = ALT_ZEROED(arena, int32_t, router->links.count),
                 .onward = ALT_NEW(arena, double, router->links.count)};
    ALT_NEED(p.deficits && p.needs && p.in_group && p.rounds && p.onward);
    for (int32_t v = 0; v < m->vertices.count; v++) p.has_streets |= router->degree[v] > 0;
    for (int32_t n = 0; n < m->faces.count; n++) {
        int32_t f = alt_nth_face(router->layout, n);
        if (alt_face_exists(m, f))
            p.deficits[f] = p.needs[f] = alt_frontage_needed(router->layout, alt_face_area(m, f));
    }
    // One access may serve only part of a group, and the paper then recurses on the rest; here they
    // are grouped anew. Each round lays a street or puts its group off, so the loop ends.
    for (int32_t n = 0; n < m->faces.count; n++)
        for (int32_t f = alt_nth_face(router->layout, n); is_unreachable(&p, f);) {
            ALT_TRY(find_group(&p, f));
            ALT_TRY(serve_group(&p));
        }
    return ALLOT_OK;
}
