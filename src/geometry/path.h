// path.h: cuts across a face that may bend. Like those of cut.h, they can be looked at before they
// are made. Both ends are on the outer ring, and a path goes round holes and not through them.
#pragma once
#include "geometry/cut.h"

enum { ALT_MOST_BENDS = 14 };

typedef struct {
    alt_chord_end from, to;
    alt_vec bends[ALT_MOST_BENDS];
    int32_t bend_count;
} alt_path;

// Point 0 is its start, and point `bend_count` + 1 its end.
static inline alt_vec alt_path_point(const alt_path *path, int32_t i)
{
    return i == 0 ? path->from.at : i > path->bend_count ? path->to.at : path->bends[i - 1];
}

double alt_path_length(const alt_path *path);

// The place `at` on an edge of the outer ring, or an end of that edge if it is within `snap`.
alt_chord_end alt_end_on_edge(const allot_polygon *walks, int32_t edge, alt_vec at, double snap);
// The same for the nearest place on the outer ring.
alt_chord_end alt_end_near(const allot_polygon *walks, alt_vec near, double snap);
// Where a ray along the unit `heading` leaves the land. False if that is into a hole.
bool alt_ray_exit(const allot_polygon *walks, alt_vec from, alt_vec heading, alt_chord_end *out);

// Whether a segment meets no edge, and comes no nearer than `margin` to one.
bool alt_keeps_off_edges(const allot_polygon *walks, alt_vec a, alt_vec b, double margin);
// Whether it lies on the land, and touches neither itself nor the outline but at its ends.
bool alt_path_fits(const allot_polygon *walks, const alt_path *path);

// Both are for a path that fits, and are as in cut.h. The first piece is that on the path's left.
allot_status alt_path_preview(alt_arena *arena, const alt_outline *outline, const alt_path *path,
                              alt_outline pieces[2]);
allot_status alt_path_make(alt_mesh *mesh, const alt_outline *outline, const alt_path *path,
                           int32_t faces[2]);
