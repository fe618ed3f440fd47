// allot_ground.h: the shape of the land. It is part of the core library, and keeps the conventions
// of allot.h. Points stay two-dimensional: whatever needs a height asks the ground for it.
// Heights are metres, and slopes and grades are percentages.
#ifndef ALLOT_GROUND_H
#define ALLOT_GROUND_H

#include "allot.h"

#ifdef __cplusplus
extern "C" {
#endif

// ---- Heights ------------------------------------------------------------------------------------

/// Heights at the points of a square lattice. @since 0.2
typedef struct allot_grid {
    size_t size;
    const float *heights;  ///< Row by row from the south, each from the west. NaN is a hole.
    int32_t columns, rows; ///< At least 2 of each.
    allot_point origin;    ///< Where the first height is.
    double spacing;
} allot_grid;

/// A surface that is bilinear between a grid's points. Beyond the grid it has the height of the
/// nearest edge. It never changes, so whatever is given one shares it, and you may free yours at
/// once. @since 0.2
typedef struct allot_ground allot_ground;

/// Holes are filled smoothly from their edges.
/// @return ALLOT_BAD_ARGUMENT if the grid is all holes; ALLOT_TOO_LARGE over 2^28 points.
/// @since 0.2
ALLOT_API allot_status allot_ground_new(allot_context *context, const allot_grid *grid,
                                        allot_ground **out);
/// The same ground, to be freed once more. NULL gives NULL. @since 0.2
ALLOT_API allot_ground *allot_ground_share(const allot_ground *ground);
ALLOT_API void allot_ground_free(allot_ground *ground); ///< @since 0.2
/// Its heights, with the holes filled. @since 0.2
ALLOT_API const allot_grid *allot_ground_grid(const allot_ground *ground);
/// The box round the grid's points. @since 0.2
ALLOT_API allot_window allot_ground_window(const allot_ground *ground);

ALLOT_API double allot_ground_height(const allot_ground *ground, allot_point at); ///< @since 0.2
/// The steepest slope there, from the heights 10 m to the north, east, south and west. @since 0.2
ALLOT_API double allot_ground_slope(const allot_ground *ground, allot_point at);

// ---- Contours and shading -----------------------------------------------------------------------

/// How a light in the north-west falls on the ground, measured across `detail` metres: from -1 in
/// deep shade, through 0 on level land, to 1 in full light. @since 0.2
ALLOT_API double allot_ground_shade(const allot_ground *ground, allot_point at, double detail);

/// A line of equal height, with the higher ground on its left. @since 0.2
typedef struct allot_contour_line {
    const allot_point *points; ///< A closed line repeats its first point.
    int32_t point_count;
    double height;
    bool major; ///< Every fifth height, which a map draws more strongly.
} allot_contour_line;

/// Everything but `size` may be zero. @since 0.2
typedef struct allot_contour_options {
    size_t size;
    const allot_window *window; ///< Only what lies in it is traced. NULL: all the ground.
    double interval; ///< Between heights. 0: 1, 2 or 5 times a power of ten, for up to 40 of them.
    double unit;     ///< The metres in the unit in which that is a round number. 0: 1.
    double detail;   ///< Between the heights that are looked at. 0: a 300th of the window.
} allot_contour_options;

typedef struct allot_contours allot_contours; ///< @since 0.2

/// NULL `options` means the defaults. The lines are in order of height.
/// @return ALLOT_TOO_LARGE for over 1000 heights, or a detail under a 4000th of the window.
/// @since 0.2
ALLOT_API allot_status allot_ground_contours(allot_context *context, const allot_ground *ground,
                                             const allot_contour_options *options,
                                             allot_contours **out);
ALLOT_API void allot_contours_free(allot_contours *contours);             ///< @since 0.2
ALLOT_API double allot_contours_interval(const allot_contours *contours); ///< @since 0.2
/// NULL if `index` is out of range. @since 0.2
ALLOT_API const allot_contour_line *allot_contours_get(const allot_contours *contours,
                                                       int64_t index);

#ifdef __cplusplus
}
#endif
#endif
