// sketch.h: a network of straight edges, as a planner sketches it before the bends are rounded.
//
// A node with two edges is a bend, one with more is a junction, and one with a single edge is a
// dead end or an entrance. The search changes sketches; drawing.h makes streets of them. Room is
// fixed, so that a trial takes no memory. An edit that finds none returns -1 or false, and the
// sketch is then thrown away.
#pragma once
#include "base/arena.h"
#include "geometry/vector.h"

enum { ALT_MOST_ARMS = 6, ALT_NEW_STREET = -1 };

enum {
    ALT_NODE_FIXED = 1,   // It never moves or goes.
    ALT_NODE_ENTRANCE = 2 // It is fixed, and a street must start there.
};

typedef struct {
    alt_vec at;
    int32_t edges[ALT_MOST_ARMS];
    int32_t degree;
    uint32_t flags;
} alt_sketch_node;

typedef struct {
    int32_t ends[2]; // The first is -1 once it is removed.
    int32_t road;    // The given street of which it is part, or ALT_NEW_STREET.
} alt_sketch_edge;

typedef struct {
    alt_sketch_node *nodes;
    alt_sketch_edge *edges;
    int32_t node_count, edge_count, room;
} alt_sketch;

allot_status alt_sketch_new(alt_arena *arena, int32_t room, alt_sketch *out);
// `to` has at least the room.
void alt_sketch_copy(alt_sketch *to, const alt_sketch *from);

static inline alt_vec alt_sketch_at(const alt_sketch *s, int32_t edge, int32_t end)
{
    return s->nodes[s->edges[edge].ends[end]].at;
}

static inline alt_vec alt_sketch_along(const alt_sketch *s, int32_t edge)
{
    return alt_sub(alt_sketch_at(s, edge, 1), alt_sketch_at(s, edge, 0));
}

static inline int32_t alt_sketch_beyond(const alt_sketch *s, int32_t edge, int32_t node)
{
    return s->edges[edge].ends[s->edges[edge].ends[0] == node];
}

// The unit vector along an edge, away from one of its nodes.
static inline alt_vec alt_sketch_heading(const alt_sketch *s, int32_t edge, int32_t node)
{
    return alt_unit(alt_sub(s->nodes[alt_sketch_beyond(s, edge, node)].at, s->nodes[node].at));
}

static inline bool alt_sketch_has(const alt_sketch *s, int32_t edge)
{
    return s->edges[edge].ends[0] >= 0;
}

static inline bool alt_sketch_is_new(const alt_sketch *s, int32_t edge)
{
    return alt_sketch_has(s, edge) && s->edges[edge].road == ALT_NEW_STREET;
}

// Whether a street only passes through the node, and is the same street on both sides.
static inline bool alt_sketch_is_bend(const alt_sketch *s, int32_t node)
{
    const alt_sketch_node *n = &s->nodes[node];
    return n->degree == 2 && !(n->flags & ALT_NODE_ENTRANCE) &&
           (s->edges[n->edges[0]].road < 0) == (s->edges[n->edges[1]].road < 0);
}

// The edge after `edge` at a node with two.
static inline int32_t alt_sketch_other(const alt_sketch *s, int32_t edge, int32_t node)
{
    return s->nodes[node].edges[s->nodes[node].edges[0] == edge];
}

int32_t alt_sketch_add_node(alt_sketch *s, alt_vec at);
// Either node may be -1, which fails.
int32_t alt_sketch_add_edge(alt_sketch *s, int32_t a, int32_t b, int32_t road);
void alt_sketch_remove_edge(alt_sketch *s, int32_t edge);
// Removes a new edge, and those that go on from it through bends.
void alt_sketch_remove_link(alt_sketch *s, int32_t edge);
// Gives the node at `at` on an edge: a new one, or an end of the edge if that is within `snap`.
int32_t alt_sketch_split(alt_sketch *s, int32_t edge, alt_vec at, double snap);
// Adds a node, with a new edge to it from `node`.
int32_t alt_sketch_extend(alt_sketch *s, int32_t node, alt_vec to);

// The first edge that a ray meets beyond its start, or -1. `*way` is how far off that is.
int32_t alt_sketch_cast(const alt_sketch *s, alt_vec from, alt_vec heading, double *way);
// The nearest edge, or -1. `*foot` is its nearest point.
int32_t alt_sketch_nearest(const alt_sketch *s, alt_vec p, bool only_new, alt_vec *foot);

// Joins nodes that all but meet, takes out those on straight lines, and closes the gaps that
// removals left. False if what is left is no network: an entrance has no street, or an edge is
// there twice. `places` has the sketch's room.
bool alt_sketch_clean(alt_sketch *s, int32_t *places);
