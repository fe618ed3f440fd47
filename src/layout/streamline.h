// streamline.h: lines that follow a plot's cross field from boundary to boundary.
#pragma once
#include "layout/field.h"

// A place on a plot's rings: on an edge, perhaps at its start but never at its end.
typedef struct {
    int32_t edge;
    alt_vec at;
} alt_ring_location;

// A line over the land, ends included.
typedef struct {
    alt_vec *points;
    int32_t count;
    int32_t from, to; // The edges on which it starts and ends.
} alt_leg;

enum { ALT_MOST_LEGS = 8 };

// Parts a plot in two by one leg, and one more for each hole on the way. A star parts it in three,
// by legs that run from one point to the boundary, in anticlockwise order.
typedef struct {
    alt_leg legs[ALT_MOST_LEGS];
    int32_t count; // 0 if there is no such cut.
    bool star;
    bool cramped; // It leaves a neck too narrow for a parcel.
} alt_plot_cut;

typedef struct {
    alt_arena *arena;
    alt_plot plot;
    alt_cross_field field;
    int32_t *nexts;
    double unit;   // The layout's.
    double step;   // Of the integration.
    bool straight; // Keep the first heading, and ignore the field.
    alt_vec *path; // The points of the line being traced.
} alt_tracer;

allot_status alt_tracer_make(alt_arena *arena, const alt_layout *layout, int32_t face,
                             alt_tracer *out);

// The place `share` of the way along an edge, or the vertex that is all but there.
alt_ring_location alt_tracer_location(const alt_tracer *tracer, int32_t edge, double share);

// The streamline to the outer ring. It has no legs if it runs into a singularity, curls up or
// grazes the boundary. It is bent to end at a fork or a re-entrant corner within `snap` of its end.
allot_status alt_tracer_cut(alt_tracer *tracer, alt_ring_location from, alt_vec heading,
                            double snap, alt_plot_cut *out);
// Two such streamlines from one hole, as one cut.
allot_status alt_tracer_cut_through(alt_tracer *tracer, const alt_ring_location places[2],
                                    const alt_vec headings[2], double snap, alt_plot_cut *out);
// Straight legs from `centre`.
allot_status alt_tracer_star(alt_tracer *tracer, alt_vec centre, const alt_ring_location ends[3],
                             alt_plot_cut *out);
