// cut.h: straight cuts across a face. They can be looked at before they are made, so a style may
// try many and change the mesh once.
#pragma once
#include "geometry/mesh.h"

// The points p for which dot(p, normal) == offset. `normal` is a unit vector.
typedef struct {
    alt_vec normal;
    double offset;
} alt_line;

typedef struct {
    alt_vec at;
    int32_t index;  // Of the outline's edge that it is on.
    bool at_vertex; // It is that edge's start.
} alt_chord_end;

typedef struct {
    alt_chord_end from, to;
} alt_chord;

// Chords on one line that together part a face in exactly two: one chord, or a chain through holes.
typedef struct {
    const alt_chord *chords;
    int32_t count;
    double length;
} alt_cut;

typedef ALT_LIST(alt_cut) alt_cuts;

// Every cut on the line. A vertex within ALT_SNAP of the line counts as on it.
allot_status alt_cuts_on(alt_arena *arena, const allot_polygon *walks, alt_line line,
                         alt_cuts *out);

// The outlines that a cut would leave, the first on the side from which the line's normal points
// away. `halves` names the half-edge that each edge is part of, or ALT_NONE along the cut.
allot_status alt_cut_preview(alt_arena *arena, const alt_outline *outline, const alt_cut *cut,
                             alt_outline pieces[2]);

// The half-edge that leaves the end of a cut, for which an edge is split if need be.
allot_status alt_half_leaving(alt_mesh *mesh, const alt_outline *outline, alt_chord_end end,
                              int32_t *half);
// `outline` must be the face as it now is. `faces` come in the order of the preview's pieces.
allot_status alt_cut_make(alt_mesh *mesh, const alt_outline *outline, const alt_cut *cut,
                          int32_t faces[2]);

// The line with this normal that has `share` of the area behind it.
alt_line alt_line_at_share(const allot_polygon *walks, alt_vec normal, double share);
