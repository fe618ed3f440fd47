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
/// Frees it. NULL is accepted. @since 0.2
ALLOT_API void allot_ground_free(allot_ground *ground);
/// Its heights, with the holes filled. @since 0.2
ALLOT_API const allot_grid *allot_ground_grid(const allot_ground *ground);
/// The box round the grid's points. @since 0.2
ALLOT_API allot_window allot_ground_window(const allot_ground *ground);

/// The height of the ground at a place. @since 0.2
ALLOT_API double allot_ground_height(const allot_ground *ground, allot_point at);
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

/// The contour lines of a ground. @since 0.2
typedef struct allot_contours allot_contours;

/// NULL `options` means the defaults. The lines are in order of height.
/// @return ALLOT_TOO_LARGE for over 1000 heights, or a detail under a 4000th of the window.
/// @since 0.2
ALLOT_API allot_status allot_ground_contours(allot_context *context, const allot_ground *ground,
                                             const allot_contour_options *options,
                                             allot_contours **out);
/// Frees it. NULL is accepted. @since 0.2
ALLOT_API void allot_contours_free(allot_contours *contours);
/// The difference in height from one line to the next. @since 0.2
ALLOT_API double allot_contours_interval(const allot_contours *contours);
/// NULL if `index` is out of range. @since 0.2
ALLOT_API const allot_contour_line *allot_contours_get(const allot_contours *contours,
                                                       int64_t index);

// ---- Streets on the ground ----------------------------------------------------------------------

/// The heights along one street's centre line. @since 0.2
typedef struct allot_profile {
    int64_t street_id;
    double width;
    const allot_point *points; ///< The street's own, and others so that none is over 5 m on.
    const double *heights;     ///< For each point.
    int32_t point_count;       ///< 0 for a limit line, which has no width and gives no access.
    double grade;              ///< The steepest.
    double cut;                ///< The deepest cut or fill.
} allot_profile;

/// The figures of all the profiles together. @since 0.2
typedef struct allot_grading {
    double grade, cut;  ///< The steepest, and the deepest cut or fill.
    double least_cut;   ///< With less cut and fill than this, no profiles keep `grade_max`.
    allot_point worst;  ///< The top of the climb that needs it, if it is above 0.
    double least_grade; ///< If that is above `cut_max`, the grade that `cut_max` allows; else 0.
    /// In cubic metres, from level sections across the right of way. Banks are not counted.
    double cut_volume, fill_volume;
} allot_grading;

/// The profiles of a network's streets. @since 0.2
typedef struct allot_profiles allot_profiles;

/// Gives each street a smooth profile near the ground. Streets have one height wherever they meet
/// or cross. No profile is steeper than `grade_max`, and none lies more than `cut_max` off the
/// ground unless that grade makes it. @since 0.2
ALLOT_API allot_status allot_ground_profiles(allot_context *context, const allot_ground *ground,
                                             const allot_network *network, double grade_max,
                                             double cut_max, allot_profiles **out);
/// Frees it. NULL is accepted. @since 0.2
ALLOT_API void allot_profiles_free(allot_profiles *profiles);
/// That of the network's street `index`, or NULL if it is out of range. @since 0.2
ALLOT_API const allot_profile *allot_profiles_get(const allot_profiles *profiles, int64_t index);
/// Their figures, which are lent with them. @since 0.2
ALLOT_API const allot_grading *allot_profiles_grading(const allot_profiles *profiles);

// ---- Towns on the ground ------------------------------------------------------------------------

/// From now on the blocks' parcels have a height and a slope, and `slope_max` applies to them.
/// `ground` may be NULL. @since 0.2
ALLOT_API void allot_blocks_set_ground(allot_blocks *blocks, const allot_ground *ground);

/// Frozen. A ground, and the limits of the streets on it. All zeros is level land. @since 0.2
typedef struct allot_terrain {
    const allot_ground *ground;
    double grade_max, cut_max;
} allot_terrain;

/// Later splits follow the contours as `contour_weight` asks, later streets avoid grades over
/// `grade_max`, and the parcels of its plans have a height and a slope. @since 0.2
ALLOT_API allot_status allot_layout_set_terrain(allot_context *context, allot_layout *layout,
                                                allot_terrain terrain);

/// An edit. Every parcel on the ground gets a height and a slope, which follow later edits. Blocks
/// that have a `slope_max` are cut anew, unless they are kept or locked. @since 0.2
ALLOT_API allot_status allot_city_set_terrain(allot_context *context, allot_city *city,
                                              allot_terrain terrain);
/// The terrain that is set, or all zeros. @since 0.2
ALLOT_API allot_terrain allot_city_terrain(const allot_city *city);

// ---- Models -------------------------------------------------------------------------------------

/// The ground in `window` once the streets are built: level across each at its profile's height,
/// with banks beside it. Its grid is coarse enough for a model. `profiles` may be NULL. @since 0.2
ALLOT_API allot_status allot_ground_graded(allot_context *context, const allot_ground *ground,
                                           const allot_profiles *profiles, allot_window window,
                                           allot_ground **out);

/// From now on gardens, paths and trees lie on `ground`, which may be NULL. A building stands level
/// on the highest ground under it, and blank walls carry it down to the lowest. @since 0.2
ALLOT_API void allot_lots_set_ground(allot_lots *lots, const allot_ground *ground);

/// What lies between the lots of a model. The pointers may be NULL. @since 0.2
typedef struct allot_scenery {
    size_t size;
    allot_window window; ///< Everything is cut off at its edge.
    const allot_network *network;
    const allot_params *params; ///< Of ALLOT_SCOPE_STREETS, for turning circles and corners.
    const allot_ground *ground; ///< The same as the lots have.
} allot_scenery;

/// Any status but ALLOT_OK stops the work, and is returned from it. @since 0.2
typedef allot_status (*allot_part_fn)(void *user, const allot_part *part);

/// Lends triangles for a network's streets, and for those of its exclusions whose resource is
/// water, rail, a square or something green. None overlap, and all lie a kerb's height under the
/// lots. With no network it gives the open land instead, which lies under everything. @since 0.2
ALLOT_API allot_status allot_scenery_parts(allot_context *context, const allot_scenery *scenery,
                                           allot_part_fn receive, void *user);

#ifdef __cplusplus
}
#endif
#endif
