// allot_layout.h: laying out a site.
//
// Bare land into streets and parcels, after Chen, Song and Ortner 2024. A site becomes a layout,
// which grows level by level and can be edited between levels; a plan is what it amounts to at
// one moment. A layout works on plots: parcels that reach to the centre lines of their streets.
#ifndef ALLOT_LAYOUT_H
#define ALLOT_LAYOUT_H

#include "allot_parcels.h"

#ifdef __cplusplus
extern "C" {
#endif

/// The land, and what is decided about it beforehand. @since 0.1
typedef struct allot_site allot_site;

/// A site with nothing in it. @since 0.1
ALLOT_API allot_status allot_site_new(allot_context *context, allot_site **out);
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_site_free(allot_site *site);

/// Pieces of land may lie apart, or share edges, as the plots of an earlier plan do. @since 0.1
ALLOT_API allot_status allot_site_add_land(allot_context *context, allot_site *site,
                                           const allot_polygon *land);
/// The land inside `park` is given a street, but is never split or moved. @since 0.1
ALLOT_API allot_status allot_site_add_park(allot_context *context, allot_site *site,
                                           const allot_polygon *park);
/// A street of straight pieces; what lies off the land is left out. `level` is 0 for a prescribed
/// street, which never moves, and else the level at which an earlier layout made it. @since 0.1
ALLOT_API allot_status allot_site_add_street(allot_context *context, allot_site *site,
                                             const allot_street *street, int32_t level);
/// The boundary is no street where it runs along this line. @since 0.1
ALLOT_API allot_status allot_site_add_no_street(allot_context *context, allot_site *site,
                                                const allot_point *points, int32_t count);
/// Makes the nearest point of the boundary a corner. Once one is given, the boundary has no others.
/// @since 0.1
ALLOT_API allot_status allot_site_add_corner(allot_context *context, allot_site *site,
                                             allot_point corner);
/// The number of levels already made, when going on from an earlier plan. @since 0.1
ALLOT_API void allot_site_set_level(allot_site *site, int32_t level);

/// What a part of a site is. @since 0.2
typedef enum allot_site_kind {
    ALLOT_SITE_LAND = 0,
    ALLOT_SITE_PARK = 1,
    ALLOT_SITE_STREET = 2,
    ALLOT_SITE_NO_STREET = 3,
    ALLOT_SITE_CORNERS = 4, ///< Each of its points is a corner.
    // The rest, with the streets and the level, are a saved layout.
    ALLOT_SITE_PLOT = 5, ///< Land that was a plot. A site with plots gets no new boundary street.
    ALLOT_SITE_REMOVED_STREET = 6, ///< A side on which allot_layout_remove_street() was used.
    ALLOT_SITE_ADDED_STREET = 7,   ///< A side on which allot_layout_add_street() was used.
    // And these are given by the user too.
    ALLOT_SITE_ENTRANCE = 8, ///< A street leaves the land at each of its points, and nowhere else.
    ALLOT_SITE_EXCLUSION = 9 ///< Land that no street or parcel takes, such as a pond.
} allot_site_kind;

/// Anything that a site holds. Fields that do not bear on its kind are zero. @since 0.2
typedef struct allot_site_part {
    size_t size;
    allot_site_kind kind;
    allot_polygon shape; ///< A line is one ring that is not closed.
    double width;        ///< Of a street.
    uint32_t flags;      ///< Of a street.
    int32_t level;       ///< Of a street.
    int64_t id;          ///< Of a street or a plot. A plot keeps it unless ids are far apart.
    bool park;           ///< Of a plot.
    bool nearby;         ///< Of a street: it is one of a town's, and may miss the land unremarked.
    bool whole; ///< Of a park: a layout's streets pass it with their kerbs, not their centre lines.
    /// Of a plot, as allot_plot has it. With NULL, or with a notice if it is spoilt, the plot
    /// counts as having come with the site.
    const char *lineage;
    const char *resource; ///< Of an exclusion: what it is, such as "water". May be NULL.
} allot_site_part;

/// Does what the calls above do, for a part of any kind. @since 0.2
ALLOT_API allot_status allot_site_add(allot_context *context, allot_site *site,
                                      const allot_site_part *part);
/// The parts as they were given. NULL if `index` is out of range or `site` is NULL. @since 0.2
ALLOT_API const allot_site_part *allot_site_get(const allot_site *site, int64_t index);

/// A site as it is being divided into plots and streets. @since 0.1
typedef struct allot_layout allot_layout;

/// A layout at level 0. `params` has ALLOT_SCOPE_LAYOUT.
/// A street or park that misses the land is left out, with a notice.
/// @return ALLOT_BAD_GEOMETRY if all the streets or all the parks miss it, if a no-street line
/// misses its boundary, or if it is too small for two parcels; ALLOT_TOO_LARGE if it has room for
/// over two million. @since 0.1
ALLOT_API allot_status allot_layout_new(allot_context *context, const allot_site *site,
                                        const allot_params *params, allot_layout **out);
/// A copy to go back to, for undoing. @since 0.1
ALLOT_API allot_status allot_layout_copy(allot_context *context, const allot_layout *layout,
                                         allot_layout **out);
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_layout_free(allot_layout *layout);

/// Makes one level: splits every plot that can be split, in parallel, and lays the streets that
/// the pieces need. If none can be split, it completes the streets and the layout is finished.
/// @since 0.1
ALLOT_API allot_status allot_layout_step(allot_context *context, allot_layout *layout);
/// True from the last step until the next edit. @since 0.1
ALLOT_API bool allot_layout_is_finished(const allot_layout *layout);
/// Smooths streets and squares up plots. No plot is folded or taken below `area_min`. @since 0.1
ALLOT_API allot_status allot_layout_optimize(allot_context *context, allot_layout *layout);
/// Steps until it is finished or has made `levels` more levels, then optimises unless `optimize`
/// is "no". @since 0.1
ALLOT_API allot_status allot_layout_run(allot_context *context, allot_layout *layout);

/// The id of the plot at `place`, or 0. An id holds until its plot is split or merged. @since 0.1
ALLOT_API int64_t allot_layout_plot_at(const allot_layout *layout, allot_point place);

/// One way to split a plot. @since 0.1
typedef struct allot_candidate {
    /// A streamline from side to side, straight on over any hole. One that parts a three-cornered
    /// plot in three goes to the middle, out to the second side, back, and out to the third.
    const allot_point *points;
    int32_t point_count;
    double score;                       ///< The weighted sum of the next four, plus `fit`.
    double balance, regularity, access; ///< The terms of the paper's Equation 2.
    double orientation;                 ///< From 0 to 1; 0 if no orientation is asked for.
    double fit; ///< For meeting the neighbours' lines, bending little and leaving four corners.
} allot_candidate;

/// Best first. Empty if the plot is a park, or no split would keep `area_min`. @since 0.1
typedef struct allot_candidates allot_candidates;

/// The ways in which a plot could be split. @since 0.1
ALLOT_API allot_status allot_layout_candidates(allot_context *context, const allot_layout *layout,
                                               int64_t plot, allot_candidates **out);
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_candidates_free(allot_candidates *candidates);
/// The number of candidates. @since 0.1
ALLOT_API int64_t allot_candidates_count(const allot_candidates *candidates);
/// NULL if `index` is out of range. @since 0.1
ALLOT_API const allot_candidate *allot_candidates_get(const allot_candidates *candidates,
                                                      int64_t index);

// ---- Edits --------------------------------------------------------------------------------------
// Each does only what it says; the next step gives a street to any plot left without.

/// Splits a plot by the candidate with that index. @since 0.1
ALLOT_API allot_status allot_layout_choose(allot_context *context, allot_layout *layout,
                                           int64_t plot, int64_t index);
/// Undoes the split that made a plot, with all later splits and streets inside what was split.
/// `merged`, which may be NULL, receives the id of the whole. @since 0.1
ALLOT_API allot_status allot_layout_unsplit(allot_context *context, allot_layout *layout,
                                            int64_t plot, int64_t *merged);
/// A park is not split, and is a block of its own with the style "none". @since 0.1
ALLOT_API allot_status allot_layout_set_park(allot_context *context, allot_layout *layout,
                                             int64_t plot, bool park);
/// Lays a street along the plots' sides, through the corner nearest to each of the points in turn.
/// A negative `width` means that of the present level's streets. @since 0.1
ALLOT_API allot_status allot_layout_add_street(allot_context *context, allot_layout *layout,
                                               const allot_point *points, int32_t count,
                                               double width);
/// Removes the stretch of street nearest to `place`, from junction to junction. Later steps lay
/// it again only if a plot can be reached in no other way. @since 0.1
ALLOT_API allot_status allot_layout_remove_street(allot_context *context, allot_layout *layout,
                                                  allot_point place);

/// A parcel of a layout, out to the centre lines of its streets. @since 0.1
typedef struct allot_plot {
    int64_t id; ///< Its parcel has the same id.
    allot_polygon outline;
    double irregularity; ///< The paper's Equation 1.
    int32_t corners;     ///< Of its approximate polygon.
    bool park;
    /// The splits that made it, as "site/1@1/3@2": split 1 at level 1, then split 3 at level 2.
    const char *lineage; ///< @since 0.2
} allot_plot;

/// The columns of the paper's Table 1. Shapes are those of the plots. Streets along the land's
/// boundary are not counted, though junctions with them are. @since 0.1
typedef struct allot_layout_figures {
    double perimeter, area, area_min;
    int64_t plots, triangles, quads, pentagons, hexagons, heptagons; ///< The last: seven or more.
    double irregularity_min, irregularity_max, irregularity_mean;
    int64_t streets, junctions, ends;
    double street_length, street_length_mean;
    double angle_error; ///< The mean departure of junction angles from 90, in degrees.
    int32_t levels;
    double energy_before, energy_after; ///< Of the last optimisation; 0 if it has changed since.
    bool finished;                      ///< As allot_layout_is_finished() says. @since 0.2
} allot_layout_figures;

/// Streets, and blocks and parcels trimmed to their widths. @since 0.1
typedef struct allot_plan allot_plan;

/// The streets, blocks and parcels that the layout has now. @since 0.1
ALLOT_API allot_status allot_layout_plan(allot_context *context, const allot_layout *layout,
                                         allot_plan **out);
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_plan_free(allot_plan *plan);
/// Its figures, which are lent with it. @since 0.1
ALLOT_API const allot_layout_figures *allot_plan_figures(const allot_plan *plan);
/// Its blocks, which are lent with it. @since 0.1
ALLOT_API const allot_blocks *allot_plan_blocks(const allot_plan *plan);
/// The parcels of block `index`. NULL if that is out of range, here and below. @since 0.1
ALLOT_API const allot_parcels *allot_plan_parcels(const allot_plan *plan, int64_t index);
/// The number of its streets. @since 0.1
ALLOT_API int64_t allot_plan_street_count(const allot_plan *plan);
/// One of its streets. NULL if `index` is out of range. @since 0.1
ALLOT_API const allot_street *allot_plan_street(const allot_plan *plan, int64_t index);
/// The level at which it was made: 0 for boundary and prescribed streets, -1 out of range.
/// @since 0.1
ALLOT_API int32_t allot_plan_street_level(const allot_plan *plan, int64_t index);
/// The id of the prescribed street of which it is part, or 0. @since 0.1
ALLOT_API int64_t allot_plan_street_origin(const allot_plan *plan, int64_t index);
/// The number of its plots. @since 0.1
ALLOT_API int64_t allot_plan_plot_count(const allot_plan *plan);
/// One of its plots. NULL if `index` is out of range. @since 0.1
ALLOT_API const allot_plot *allot_plan_plot(const allot_plan *plan, int64_t index);
/// The sides on which a street was removed or added by an edit. A site that has these, the plots,
/// the streets and the level gives the layout back. @since 0.2
ALLOT_API const allot_site_part *allot_plan_street_edit(const allot_plan *plan, int64_t index);

#ifdef __cplusplus
}
#endif
#endif
