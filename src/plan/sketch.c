#include "plan/sketch.h"

#include "geometry/predicates.h"

#include <string.h>

// In metres: the ends of a shorter edge are one node.
#define SHORTEST 1.5
// The sine of a turn that is no bend: half a degree.
#define NO_BEND 0.009

allot_status alt_sketch_new(alt_arena *arena, int32_t room, alt_sketch *out)
{
    *out = (alt_sketch){.nodes = ALT_NEW(arena, alt_sketch_node, room),
                        .edges = ALT_NEW(arena, alt_sketch_edge, room),
                        .room = room};
    return out->nodes && out->edges ? ALLOT_OK : ALLOT_NO_MEMORY;
}

void alt_sketch_copy(alt_sketch *to, const alt_sketch *from)
{
    to->node_count = from->node_count;
    to->edge_count = from->edge_count;
    memcpy(to->nodes, from->nodes, (size_t)from->node_count * sizeof *from->nodes);
    memcpy(to->edges, from->edges, (size_t)from->edge_count * sizeof *from->edges);
}

int32_t alt_sketch_add_node(alt_sketch *s, alt_vec at)
{
    if (s->node_count == s->room || !alt_in_range(at)) return -1;
    s->nodes[s->node_count] = (alt_sketch_node){.at = at};
    return s->node_count++;
}

int32_t alt_sketch_add_edge(alt_sketch *s, int32_t a, int32_t b, int32_t road)
{
    if (a < 0 || b < 0 || a == b || s->edge_count == s->room ||
        s->nodes[a].degree == ALT_MOST_ARMS || s->nodes[b].degree == ALT_MOST_ARMS)
        return -1;
    s->edges[s->edge_count] = (alt_sketch_edge){{a, b}, road};
    s->nodes[a].edges[s->nodes[a].degree++] = s->edge_count;
    s->nodes[b].edges[s->nodes[b].degree++] = s->edge_count;
    return s->edge_count++;
}

static void detach(alt_sketch_node *node, int32_t edge)
{
    int32_t i = 0;
    while (node->edges[i] != edge) i++;
    node->edges[i] = node->edges[--node->degree];
}

void alt_sketch_remove_edge(alt_sketch *s, int32_t edge)
{
    for (int32_t end = 0; end < 2; end++) detach(&s->nodes[s->edges[edge].ends[end]], edge);
    s->edges[edge].ends[0] = -1;
}

void alt_sketch_remove_link(alt_sketch *s, int32_t edge)
{
    alt_sketch_edge first = s->edges[edge];
    bool goes_on[2] = {alt_sketch_is_bend(s, first.ends[0]), alt_sketch_is_bend(s, first.ends[1])};
    // The far end may be a junction that the link leaves twice, and seems a bend after one side.
    int32_t stops[2] = {-1, -1};
    alt_sketch_remove_edge(s, edge);
    for (int32_t end = 0; end < 2; end++)
        for (int32_t node = first.ends[end]; goes_on[end] && s->nodes[node].degree == 1;) {
            int32_t next = s->nodes[node].edges[0];
            stops[end] = node = alt_sketch_beyond(s, next, node);
            goes_on[end] = alt_sketch_is_bend(s, node) && node != stops[!end];
            alt_sketch_remove_edge(s, next);
        }
}

// Moves one end of an edge to another node.
static bool move_end(alt_sketch *s, int32_t edge, int32_t from, int32_t to)
{
    if (s->nodes[to].degree == ALT_MOST_ARMS) return false;
    detach(&s->nodes[from], edge);
    s->edges[edge].ends[s->edges[edge].ends[0] != from] = to;
    s->nodes[to].edges[s->nodes[to].degree++] = edge;
    return true;
}

int32_t alt_sketch_split(alt_sketch *s, int32_t edge, alt_vec at, double snap)
{
    alt_sketch_edge whole = s->edges[edge];
    int32_t near = alt_distance_squared(at, alt_sketch_at(s, edge, 1)) <
                   alt_distance_squared(at, alt_sketch_at(s, edge, 0));
    if (alt_distance(at, alt_sketch_at(s, edge, near)) <= snap) return whole.ends[near];
    int32_t node = s->edge_count < s->room ? alt_sketch_add_node(s, at) : -1;
    if (node < 0) return -1;
    (void)move_end(s, edge, whole.ends[1], node);
    (void)alt_sketch_add_edge(s, node, whole.ends[1], whole.road);
    return node;
}

int32_t alt_sketch_extend(alt_sketch *s, int32_t node, alt_vec to)
{
    int32_t next = node < 0 ? -1 : alt_sketch_add_node(s, to);
    return alt_sketch_add_edge(s, node, next, ALT_NEW_STREET) < 0 ? -1 : next;
}

int32_t alt_sketch_cast(const alt_sketch *s, alt_vec from, alt_vec heading, double *way)
{
    int32_t nearest = -1;
    *way = INFINITY;
    for (int32_t e = 0; e < s->edge_count; e++) {
        if (!alt_sketch_has(s, e)) continue;
        double own = alt_ray_reach(from, heading, alt_sketch_at(s, e, 0), alt_sketch_at(s, e, 1));
        if (own < ALT_SNAP || own >= *way) continue;
        *way = own;
        nearest = e;
    }
    return nearest;
}

int32_t alt_sketch_nearest(const alt_sketch *s, alt_vec p, bool only_new, alt_vec *foot)
{
    int32_t nearest = -1;
    double least = INFINITY;
    for (int32_t e = 0; e < s->edge_count; e++) {
        if (!(only_new ? alt_sketch_is_new(s, e) : alt_sketch_has(s, e))) continue;
        alt_vec a = alt_sketch_at(s, e, 0), b = alt_sketch_at(s, e, 1);
        alt_vec own = alt_lerp(a, b, alt_segment_share(a, b, p));
        if (alt_distance_squared(own, p) >= least) continue;
        least = alt_distance_squared(own, p);
        *foot = own;
        nearest = e;
    }
    return nearest;
}

// ---- Cleaning

// Of two nodes that become one, that with the higher rank stays where it is.
static int32_t rank_of(const alt_sketch *s, int32_t node)
{
    const alt_sketch_node *n = &s->nodes[node];
    int32_t rank = n->degree + (n->flags & ALT_NODE_FIXED ? 4 * ALT_MOST_ARMS : 0);
    for (int32_t i = 0; i < n->degree; i++)
        if (s->edges[n->edges[i]].road >= 0) return rank + 2 * ALT_MOST_ARMS;
    return rank;
}

static bool collapse(alt_sketch *s, int32_t edge)
{
    const int32_t *ends = s->edges[edge].ends;
    bool first_stays = rank_of(s, ends[0]) >= rank_of(s, ends[1]);
    int32_t stays = ends[!first_stays], goes = ends[first_stays];
    if (s->nodes[goes].flags & ALT_NODE_FIXED) return true;
    alt_sketch_remove_edge(s, edge);
    while (s->nodes[goes].degree > 0) {
        int32_t own = s->nodes[goes].edges[0];
        if (alt_sketch_beyond(s, own, goes) == stays || !move_end(s, own, goes, stays))
            return false;
    }
    return true;
}

static void drop_if_straight(alt_sketch *s, int32_t node)
{
    const alt_sketch_node *n = &s->nodes[node];
    if (n->degree != 2 || n->flags || s->edges[n->edges[0]].road != s->edges[n->edges[1]].road)
        return;
    int32_t kept = n->edges[0], gone = n->edges[1], far = alt_sketch_beyond(s, gone, node);
    alt_vec a = alt_sub(s->nodes[alt_sketch_beyond(s, kept, node)].at, n->at);
    alt_vec b = alt_sub(s->nodes[far].at, n->at);
    if (fabs(alt_cross(a, b)) >= -NO_BEND * alt_dot(a, b)) return;
    alt_sketch_remove_edge(s, gone);
    (void)move_end(s, kept, node, far);
}

bool alt_sketch_clean(alt_sketch *s, int32_t *places)
{
    for (int32_t e = 0; e < s->edge_count; e++)
        if (alt_sketch_has(s, e) &&
            alt_distance_squared(alt_sketch_at(s, e, 0), alt_sketch_at(s, e, 1)) <
                SHORTEST * SHORTEST &&
            !collapse(s, e))
            return false;
    for (int32_t n = 0; n < s->node_count; n++) drop_if_straight(s, n);
    int32_t nodes = 0, edges = s->edge_count;
    for (int32_t n = 0; n < s->node_count; n++) {
        if (s->nodes[n].degree == 0 && s->nodes[n].flags & ALT_NODE_ENTRANCE) return false;
        if (s->nodes[n].degree == 0) continue;
        places[n] = nodes;
        s->nodes[nodes] = s->nodes[n];
        s->nodes[nodes++].degree = 0;
    }
    s->node_count = nodes;
    s->edge_count = 0;
    for (int32_t e = 0; e < edges; e++) {
        alt_sketch_edge edge = s->edges[e];
        if (edge.ends[0] < 0) continue;
        int32_t a = places[edge.ends[0]], b = places[edge.ends[1]];
        for (int32_t i = 0; i < s->nodes[a].degree; i++)
            if (alt_sketch_beyond(s, s->nodes[a].edges[i], a) == b) return false;
        (void)alt_sketch_add_edge(s, a, b, edge.road);
    }
    return true;
}
