// allot_city_saving.h: saving and restoring a city.
#ifndef ALLOT_CITY_SAVING_H
#define ALLOT_CITY_SAVING_H

#include "allot_city.h"
#include "allot_layout.h"

#ifdef __cplusplus
extern "C" {
#endif

//
// For the authors of file formats. To restore, begin ALLOT_STEP_RESTORE, set the parameters,
// restore everything with its values, and commit. That keeps the parcels as they were given, and
// divides only blocks that have none.

/// The ids of all that was made, changed or retired since allot_city_mark_saved(), each once.
/// Nothing is listed until that has been called. @since 0.1
ALLOT_API const int64_t *allot_city_unsaved(const allot_city *city, allot_layer layer,
                                            int64_t *count);
/// Starts the list of what is unsaved afresh. @since 0.1
ALLOT_API void allot_city_mark_saved(allot_city *city);

/// The highest id that the layer has ever had, and a way to raise it. @since 0.1
ALLOT_API int64_t allot_city_last_id(const allot_city *city, allot_layer layer);
/// Keeps ids up to `last` from being given out. @since 0.1
ALLOT_API void allot_city_reserve_ids(allot_city *city, allot_layer layer, int64_t last);

/// The street keeps its id, and is not split where it meets others. @since 0.1
ALLOT_API allot_status allot_city_restore_street(allot_context *context, allot_city *city,
                                                 const allot_street *street, uint32_t state);
/// An edit that splits all but passive streets wherever they meet, so that junctions are nodes.
/// @since 0.1
ALLOT_API allot_status allot_city_join_streets(allot_context *context, allot_city *city);

/// Frozen. What a city knows of a parcel beside the parcel itself. @since 0.1
typedef struct allot_parcel_mark {
    allot_point offset; ///< From its centre to its place.
    uint32_t state;
} allot_parcel_mark;

/// A block with its parcels, as a file had them. @since 0.1
typedef struct allot_saved_block {
    size_t size;
    const allot_block *block; ///< NULL if the parcels are retired.
    const char *style;
    uint32_t state;
    const allot_parcel *parcels;    ///< An array, here alone filled in by the caller.
    size_t parcel_size;             ///< sizeof(allot_parcel).
    const allot_parcel_mark *marks; ///< One for each parcel.
    int32_t parcel_count;
    allot_alleys alleys; ///< @since 0.2
} allot_saved_block;

/// Adds a block with its parcels as they are.
/// @return ALLOT_BAD_ARGUMENT if an id is in use.
/// @since 0.1
ALLOT_API allot_status allot_city_restore_block(allot_context *context, allot_city *city,
                                                const allot_saved_block *saved);

/// Everything but `size` may be zero. @since 0.2
typedef struct allot_saved_layout {
    size_t size;
    const allot_site *site; ///< NULL: it is read off the plots.
    /// Its plots, its edits of streets and its level; the streets are the city's. NULL if no layout
    /// was set. With no `site` either, it has ended and only the parameters are left.
    const allot_site *plots;
    const allot_params *params;
    const char *level_field; ///< NULL: "level".
    bool finished;
    double energy_before, energy_after;
} allot_saved_layout;

/// An edit that gives a restored city its site and layout, and changes no street or parcel.
/// @return ALLOT_BAD_GEOMETRY if the city has no kept parcels on the plots. @since 0.2
ALLOT_API allot_status allot_city_restore_layout(allot_context *context, allot_city *city,
                                                 const allot_saved_layout *saved);
/// The name of the streets' field that holds their levels; NULL if there is no layout. @since 0.2
ALLOT_API const char *allot_city_level_field(const allot_city *city);

#ifdef __cplusplus
}
#endif
#endif
