// wavefront.h: the edges of a contour as they move inwards at unit speed.
//
// The wavefront is a set of loops, in which pieces of edges alternate with corners. Only two things
// happen to it: a piece collapses, or a reflex corner splits a piece. Each is an edit of links that
// leaves whole loops whatever the rounding, and events that coincide are several of these in a row.
#pragma once
#include "skeleton/arcs.h"

typedef struct {
    alt_vec from, along;         // Where it starts at time 0, and its unit direction.
    double length;               // At time 0.
    double start_rate, end_rate; // No piece of it ever grows faster than this at either end.
    int32_t piece;               // The first of its pieces, or ALT_NONE once all have collapsed.
} alt_wavefront_edge;

typedef struct {
    int32_t edge;
    int32_t start, end;    // Corners. `start` is ALT_NONE once it has collapsed.
    int32_t before, after; // Pieces of the same edge, in order along it.
    double collapse;       // When it will. Negative if it is overdue, and lower if more urgent.
} alt_piece;

// Where a reflex corner may next meet an edge.
typedef struct {
    double time; // INFINITY if nowhere.
    int32_t edge;
} alt_hit;

// A corner moves in a straight line from its birth to its one event, and so draws one arc.
typedef struct {
    alt_vec at, velocity;
    double born;
    double slide; // How fast it shortens each of its two pieces. Negative if it is reflex.
    double turn;  // To the left, in about quarter turns. From 2 on, its pieces lie on each other.
    alt_hit hit;
    int32_t in, out; // Pieces.
} alt_corner;

// A box whose sides move: left, bottom, and right and top with their signs changed.
typedef struct {
    double side[4], speed[4];
} alt_moving_box;

// A binary tree of boxes round runs of edges. Box 1 is the root, and b has children 2b and 2b + 1.
typedef struct {
    alt_moving_box *boxes; // NULL if there are too few edges to need it.
    int32_t *order;        // The edges, leaf by leaf.
    int32_t first_leaf;
    double time;    // At which the sides are given.
    int64_t fitted; // The wavefront's `work` at that time.
} alt_edge_tree;

typedef struct {
    alt_wavefront_edge *edges;
    alt_piece *pieces;
    alt_corner *corners;
    int32_t edge_count, piece_count, corner_count;
    double now, end;
    double tolerance; // Things this near meet.
    alt_edge_tree tree;
    int64_t work; // Boxes, edges and pieces looked at.
} alt_wavefront;

static inline alt_vec alt_corner_at(const alt_corner *c, double time)
{
    return alt_step(c->at, c->velocity, alt_max(time - c->born, 0));
}

// About how long a reflex corner takes to move by the tolerance.
static inline double alt_corner_moment(const alt_wavefront *front, const alt_corner *c)
{
    return front->tolerance / (1 - c->slide);
}

typedef struct {
    double tolerance;
    // Whether corners that meet may leave a new reflex corner (Eppstein and Erickson 1999).
    // If not, one of them is taken to have come first.
    bool vertex_events;
} alt_wavefront_rules;

// Draws the arcs in `scratch`, as far as `depth`. Gives ALLOT_FAILED if rounding led it astray and
// ALLOT_TOO_LARGE if it ran out of work, both with no message.
allot_status alt_wavefront_run(alt_worker *worker, const allot_polygon *walks, double depth,
                               alt_wavefront_rules rules, alt_arcs *out);

// ---- hits.c

allot_status alt_hits_begin(alt_arena *scratch, const allot_polygon *walks, alt_wavefront *front);

// The first hit after the corner's present one that events so far have not ruled out.
alt_hit alt_hit_next(alt_wavefront *front, const alt_corner *corner);

// The piece that the corner splits now that the time of its hit has come, or ALT_NONE if it misses.
int32_t alt_hit_piece(alt_wavefront *front, const alt_corner *corner);
