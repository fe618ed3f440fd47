// allot_city_lots.h: a city's parcels edited by hand, and the locks that guard them.
//
// Each edit here changes the lines within a block, and never its outline or its alleys. The parcels
// still fill the block, and are measured, flagged and numbered anew. The block becomes a kept one,
// so the lines stretch with its streets; allot_city_keep() makes it a generated one again.
// In a batch these edits act at once, on the parcels as they then are.
// One that would change a locked parcel gives ALLOT_CODE_LOCKED: see allot_city_set_lock_rule().
#ifndef ALLOT_CITY_LOTS_H
#define ALLOT_CITY_LOTS_H

#include "allot_city.h"

#ifdef __cplusplus
extern "C" {
#endif

// ---- Splitting and merging ----------------------------------------------------------------------

/// Cuts a parcel along a line of two points or more, which may bend and may run on beyond it.
/// An end within 2 cm of its outline counts as on it. The largest piece keeps the id, the fields
/// and the lot number. Pieces of open land are open land, and those of an undivided block are lots.
/// `*pieces` is lent until the next step, with the parcel's own id first. Both outputs may be NULL.
/// @return ALLOT_BAD_GEOMETRY unless the line goes right across the parcel.
/// @since 0.2
ALLOT_API allot_status allot_city_split_parcel(allot_context *context, allot_city *city,
                                               int64_t parcel, const allot_point *line,
                                               int32_t point_count, const int64_t **pieces,
                                               int64_t *piece_count);
/// The same for those of `parcels` that the line goes right across, of which there must be one.
/// NULL `parcels` means all of the city's. @since 0.2
ALLOT_API allot_status allot_city_split_parcels(allot_context *context, allot_city *city,
                                                const int64_t *parcels, int64_t count,
                                                const allot_point *line, int32_t point_count,
                                                const int64_t **pieces, int64_t *piece_count);

/// Makes one parcel of several. The largest lot or park among them, or else the largest, gives the
/// whole its id, its kind and its lot number. The fields of each other parcel fill those that the
/// whole lacks. If one of them differs, that parcel is retired with all its fields instead, with a
/// notice; it comes back if a split frees its place. `whole` may be NULL.
/// @return ALLOT_BAD_GEOMETRY unless they are in one block, hang together by their sides, and
/// enclose no other parcel.
/// @since 0.2
ALLOT_API allot_status allot_city_merge_parcels(allot_context *context, allot_city *city,
                                                const int64_t *parcels, int64_t count,
                                                int64_t *whole);

/// Makes the parcel open land of that use, or with ALLOT_USE_NONE a lot. @since 0.2
ALLOT_API allot_status allot_city_set_parcel_use(allot_context *context, allot_city *city,
                                                 int64_t parcel, allot_use use);

// ---- Moving lines and corners -------------------------------------------------------------------
//
// `near` picks the parcel's nearest line or corner. Every parcel keeps its id and its fields.
// All give ALLOT_BAD_GEOMETRY if lines would cross, or a parcel be left thinner than 5 cm.

/// A side of a parcel, from corner to corner, that it shares with other parcels. @since 0.2
typedef struct allot_parcel_line {
    const allot_point *points; ///< With the parcel on their left.
    int32_t point_count;
    allot_role role;  ///< ALLOT_ROLE_SIDE or ALLOT_ROLE_REAR.
    int64_t neighbor; ///< The parcel that lies along most of it.
} allot_parcel_line;

/// The lines of one parcel. @since 0.2
typedef struct allot_parcel_lines allot_parcel_lines;

/// The lines of a parcel that can be moved. Their ends are the corners that can. @since 0.2
ALLOT_API allot_status allot_city_parcel_lines(allot_context *context, const allot_city *city,
                                               int64_t parcel, allot_parcel_lines **out);
/// NULL if `index` is out of range. @since 0.2
ALLOT_API const allot_parcel_line *allot_parcel_lines_get(const allot_parcel_lines *lines,
                                                          int32_t index);
/// Frees it. NULL is accepted. @since 0.2
ALLOT_API void allot_parcel_lines_free(allot_parcel_lines *lines);

/// Moves a corner, with the lines of all parcels that have it. Lines that end on those stay on
/// them. A corner on the block's outline slides along it, to the point nearest `to`. So does one
/// on a line that runs on past it, if `to` is within 1 mm of that line. @since 0.2
ALLOT_API allot_status allot_city_move_corner(allot_context *context, allot_city *city,
                                              int64_t parcel, allot_point near, allot_point to);

/// Moves a line, parallel to itself, until it passes through `to`. Its ends slide along the lines
/// that they are on, and lines that end on it stay on it. Where it is part of a longer line, as
/// along the rear of a row, that line gets a step. @since 0.2
ALLOT_API allot_status allot_city_move_line(allot_context *context, allot_city *city,
                                            int64_t parcel, allot_point near, allot_point to);

/// As allot_city_move_corner(), for a drag: if it cannot reach `to`, it goes as far that way as it
/// can, with a notice. @since 0.2
ALLOT_API allot_status allot_city_drag_corner(allot_context *context, allot_city *city,
                                              int64_t parcel, allot_point near, allot_point to);
/// Likewise for allot_city_move_line(). @since 0.2
ALLOT_API allot_status allot_city_drag_line(allot_context *context, allot_city *city,
                                            int64_t parcel, allot_point near, allot_point to);

/// What a line is moved to set. @since 0.2
typedef enum allot_slide {
    ALLOT_SLIDE_AREA = 0,
    /// Across the line: that side of the smallest box round the parcel, so for a rear line its
    /// depth. For a side line it is the width at the building line, if `width_at` is set.
    ALLOT_SLIDE_WIDTH = 1,
    ALLOT_SLIDE_FRONTAGE = 2
} allot_slide;

/// Moves a line likewise, until the parcel measures `value` to within 0.005 m2 or 1 mm.
/// @return ALLOT_BAD_GEOMETRY if it cannot; the message then says how near it can come.
/// @since 0.2
ALLOT_API allot_status allot_city_slide_line(allot_context *context, allot_city *city,
                                             int64_t parcel, allot_point near, allot_slide measure,
                                             double value);
/// What the parcel now measures, as allot_city_slide_line() has it. @since 0.2
ALLOT_API allot_status allot_city_measure_slide(allot_context *context, const allot_city *city,
                                                int64_t parcel, allot_point near,
                                                allot_slide measure, double *out);

// ---- Numbers, names and locks -------------------------------------------------------------------

/// Numbers the lots of these blocks, or with NULL of all, in order along their streets, which
/// closes the gaps that edits have left. Locked lots keep their numbers. No id changes, and no
/// block becomes a kept one. @since 0.2
ALLOT_API allot_status allot_city_renumber(allot_context *context, allot_city *city,
                                           const int64_t *blocks, int64_t count);

/// The text in the field `name` of a street, block or parcel; NULL if it has none. @since 0.2
ALLOT_API const char *allot_city_name(const allot_city *city, allot_layer layer, int64_t id);

/// What becomes of an edit that would change a locked parcel, or recut a locked block. @since 0.2
typedef enum allot_lock_rule {
    ALLOT_LOCKS_USUAL = 0, ///< The edits of this header are refused, and all others made.
    ALLOT_LOCKS_HOLD = 1,  ///< Every such edit is refused, at the latest when its step ends.
    ALLOT_LOCKS_YIELD = 2  ///< Every such edit is made.
} allot_lock_rule;

/// An edit that is made gives a notice, and one that is refused ALLOT_CODE_LOCKED. To ask the user
/// first, hold the locks, and let them yield for a second try. The rule is not saved. @since 0.2
ALLOT_API void allot_city_set_lock_rule(allot_city *city, allot_lock_rule rule);
/// The ids of the parcels or blocks whose locks the latest step broke, or would have broken if it
/// was refused for that. @since 0.2
ALLOT_API const int64_t *allot_city_broken_locks(const allot_city *city, allot_layer layer,
                                                 int64_t *count);

#ifdef __cplusplus
}
#endif

#endif
