// graph.h: a network as a planar graph with widths, and its faces.
//
// Every step is local: a node, an edge or a face depends only on the lines that touch it or come
// within a few times `join` of it, and never on their order or direction.
#pragma once
#include "params/streets.h"
#include "planar/faces.h"
#include "streets/frontage.h"
#include "streets/limits.h"
#include "streets/thinning.h"

// A circumscribed arc reaches no further than this many times its radius.
#define ALT_ARC_REACH 1.04

typedef struct {
    alt_street_settings settings;
    alt_limits limits;
    alt_plane plane;   // Of the streets and the boundary.
    allot_edge *edges; // For each edge, its street. All zero for a stretch of boundary with none.
    bool *medians; // For each half-edge: a street says that a median is on its left. NULL if none.
    alt_plane_faces faces;
    bool *is_land;   // For each face: it is bounded, and within the boundary if there is one.
    alt_index index; // Of the edges, each with all the ground that it and its ends may pave.
    // For each edge: it is part of an ALLOT_STREET_EXISTING, and outside the boundary. NULL if no
    // edge is; else `roads` finds such streets.
    bool *is_beside;
    alt_frontage roads;
    alt_thinned thinned;
} alt_graph;

// In the worker's arena, with any error's message in the worker. The network must outlive it.
allot_status alt_graph_make(alt_worker *worker, const allot_network *network,
                            alt_street_settings settings, alt_graph *out);

// The radius of the turning circle at `node`, or 0 if it has none.
double alt_graph_turning_radius(const alt_graph *graph, int32_t node);
// The same, but whether or not the node lies in the town.
double alt_graph_dead_end_radius(const alt_graph *graph, int32_t node);
