// linework.h: shapes as one graph of edges, in which each edge knows the arcs that it stands for.
//
// A curve runs on past the corners of many lots, and has too few pieces on any one of them to be
// known there. So arcs are found along whole lines. Each edge is here once, so that the shapes on
// its two sides get the same arc.
#pragma once
#include "read/layer.h"
#include "sheet/arcs.h"

// Edges come as pairs of halves: the twin of h is h ^ 1, and their edge is h / 2.
typedef struct {
    int32_t from, to; // Points.
    int32_t owner;    // The first feature that has the edge.
    int32_t arc;      // With which the half starts, or -1.
    double share;     // Of the half, that this arc takes.
    bool shared;      // More than one feature has the edge.
} alt_io_half;

typedef struct {
    alt_points points;
    int32_t *starts; // For each point and one more: where its halves start in `leaving`.
    int32_t *leaving;
    ALT_LIST(alt_io_half) halves;
    alt_io_arcs arcs;
} alt_io_linework;

// Halves that follow each other.
typedef struct {
    const int32_t *halves;
    int32_t count;
    bool closed;
} alt_io_chain;

typedef ALT_LIST(alt_io_chain) alt_io_chains;

// Rings or lines as DXF has them. A bulge is the tangent of a quarter of the angle through which
// the arc from that point to the next turns left. `ends` are as in an allot_polygon.
typedef struct {
    alt_points points;
    alt_doubles bulges;
    alt_ints ends;
} alt_io_curve;

// All that these calls give is in `arena`.
allot_status alt_io_linework_make(alt_arena *arena, const alt_io_features *shapes, bool closed,
                                  alt_io_linework *out);
// Joins the edges that `wanted` marks (NULL: all) into lines. Where more than two meet, those that
// run straight on are joined.
allot_status alt_io_linework_chains(alt_arena *arena, const alt_io_linework *work,
                                    const bool *wanted, alt_io_chains *out);
// Both append to `out`. Every point where lines meet stays just where it is.
allot_status alt_io_trace_chain(alt_arena *arena, const alt_io_linework *work, alt_io_chain chain,
                                alt_io_curve *out);
// `shape` is one of the closed ones that the linework was made of.
allot_status alt_io_trace_rings(alt_arena *arena, const alt_io_linework *work,
                                const allot_polygon *shape, alt_io_curve *out);
