// shape.h: what is measured on a plot's outline: its approximate polygon, its irregularity
// (Equation 1 of Chen 2024), and the area that its streets leave of it.
#pragma once
#include "geometry/angle.h"
#include "layout/state.h"

// Of a point of an outline, and of the edge that leaves it.
enum {
    ALT_AT_STREET = 1,
    ALT_AT_BANNED = 2,
    ALT_AT_FORK = 4,   // A neighbour's side ends at the point.
    ALT_AT_CORNER = 8, // The user says that the point is a corner,
    ALT_AT_SMOOTH = 16 // or that it is none.
};

typedef struct {
    double half_width; // Half the width of the road on the edge.
    double point_loss; // The area taken by a turning circle, or a road that only touches the point.
    uint32_t flags;
} alt_plot_border;

// One closed walk, with the land on its left.
typedef struct {
    alt_vec *points;
    alt_plot_border *borders;
    int32_t count;
} alt_plot_ring;

// A face as arrays.
typedef struct {
    allot_polygon rings;
    const int32_t *halves;
    alt_plot_border *borders;
    double area, net;
} alt_plot;

// The radius of the turning circle at a vertex, or 0 if it has none.
double alt_turning_radius_at(const alt_layout *layout, int32_t vertex);

allot_status alt_plot_read(alt_arena *arena, const alt_layout *layout, int32_t face, alt_plot *out);
alt_plot_ring alt_plot_get_ring(const alt_plot *plot, int32_t ring);
// The `net` of a face, or -1 if `check` is set and it is not sound. Leaves `scratch` as it was.
allot_status alt_plot_net(alt_arena *scratch, const alt_layout *layout, int32_t face, bool check,
                          double *net);

// The area that the roads take from the land inside. It errs on the high side.
double alt_plot_ring_road_area(alt_plot_ring ring);

// These write indices of points, in order, and return how many. `out` has room for `count` + 1.
// The points that Douglas and Peucker's method keeps.
int32_t alt_plot_ring_simplify(alt_plot_ring ring, double tolerance, int32_t *out);
// The corners of the approximate polygon; at least three.
int32_t alt_plot_ring_corners(alt_plot_ring ring, double area, int32_t *out);

// Equation 1 for the polygon of `points[corners[i]]`. With `gradient`, which is indexed as `points`
// is, adds `scale` times its derivative there.
double alt_irregularity(const alt_vec *points, const int32_t *corners, int32_t count,
                        const double weights[2], alt_vec *gradient, double scale);
