// reference.h: lines and pictures to draw over. They lie in the town's plane and are kept in its
// file, but they are no part of the town.
#pragma once
#include "allot_io.h"
#include "geometry/index.h"

typedef struct {
    int64_t id;
    const char *name;
    bool shown;
    double opacity; // From 0 to 1.
    bool by_hand;   // No coordinate system holds it in its place, so the user may move it.

    // Lines: the points of one piece after another. A piece of one point is a point, and a long
    // line is cut into pieces that share their ends, so that a window gets only what is near it.
    // A picture: one piece, with the corners of a square grid over it, row by row from its top.
    alt_points points;
    alt_ints ends;
    const unsigned char *picture; // A PNG or a JPEG, or NULL.
    int64_t picture_size;

    allot_window box;
    alt_index index; // Of the pieces.
    int64_t version; // Rises when its points change.
    alt_arena arena; // Holds all but the lists, which are on the heap, and the index.
    alt_arena of_index;
    bool is_saved, has_saved_points, has_saved_picture;
} alt_io_reference;

// All zeros is none.
typedef struct {
    ALT_LIST(alt_io_reference) list;
    ALT_LIST(int64_t) removed;     // Those that the file still has.
    alt_io_reference last_removed; // So that it can be put back. Its id is 0 if there is none.
    int64_t last_id;
} alt_io_references;

void alt_io_reference_free(alt_io_reference *r);
void alt_io_references_free(alt_io_references *all);

// Call it after the points have changed.
allot_status alt_io_reference_index(alt_io_reference *r);
// Moves, turns and scales the point's plane, so that the two points `from` come to lie on `to`.
allot_point alt_io_moved_like(allot_point point, const allot_point from[2],
                              const allot_point to[2]);
// Does that to all its points. On failure it is as it was.
allot_status alt_io_reference_move(allot_io *io, alt_io_reference *r, const allot_point from[2],
                                   const allot_point to[2]);
// From a plane, as allot_io_working_crs() gives it, into that of `io`. If either is in plain metres
// its numbers stay. `*in_reach` is false, and its points spoilt, if the new plane does not reach
// it.
allot_status alt_io_reference_carry(allot_io *io, alt_io_reference *r, const char *plane,
                                    bool *in_reach);

// The pieces in the window, each as its count of points and then their coordinates. If there are
// too many to draw, detail finer than `pixel`, or as many times that as it takes, is left out,
// and `*rough` is set. The points that remain are exact.
allot_status alt_io_reference_find(const alt_io_reference *r, allot_window window, double pixel,
                                   alt_arena *arena, alt_doubles *out, bool *rough);
