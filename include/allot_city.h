// allot_city.h: a town that can be edited: reading it, and its history of steps.
#ifndef ALLOT_CITY_H
#define ALLOT_CITY_H

#include "allot_parcels.h"

#ifdef __cplusplus
extern "C" {
#endif

// ---- Cities -------------------------------------------------------------------------------------

/// Streets with their blocks and parcels. An edit redoes only the blocks that it touches, and their
/// parcels keep their ids, seeds and fields (Vanegas et al. 2012, sections 3.2 and 5).
/// Ids are positive, unique within their layer and never used again, even after an undo. @since 0.1
typedef struct allot_city allot_city;

/// The kinds of thing that a city holds. @since 0.1
typedef enum allot_layer {
    ALLOT_LAYER_NODES = 0,
    ALLOT_LAYER_STREETS = 1,
    ALLOT_LAYER_BLOCKS = 2,
    ALLOT_LAYER_PARCELS = 3,
    /// Parcels with fields that lost their land. They keep their ids, and come back when it does.
    ALLOT_LAYER_RETIRED = 4,
    ALLOT_LAYER_BOUNDARIES = 5,
    ALLOT_LAYER_EXCLUSIONS = 6,
    ALLOT_LAYER_BUILDINGS = 7, ///< Those that stand, and that new lines keep clear of. @since 0.2
    ALLOT_LAYER_ENTRANCES = 8  ///< Of a site that is planned: see allot_plan.h. @since 0.2
} allot_layer;

/// An empty city, with no parameters set. @since 0.1
ALLOT_API allot_status allot_city_new(allot_context *context, allot_city **out);
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_city_free(allot_city *city);

// ---- Reading a city -----------------------------------------------------------------------------

/// Bits of the `state` of a street, block or parcel. @since 0.1
enum {
    ALLOT_CITY_LOCKED = 1,  ///< See allot_city_lock().
    ALLOT_CITY_DRAWN = 2,   ///< Of a block: it was given as a polygon, and does not follow streets.
    ALLOT_CITY_PASSIVE = 4, ///< Of a street: it came with drawn blocks, and makes none of its own.
    ALLOT_CITY_KEPT = 8,    ///< Of a block: see allot_city_keep(). @since 0.2
    /// Of a street or a park: a plan made it, and nobody has edited it since. Planning again
    /// replaces it, unless it is locked. @since 0.2
    ALLOT_CITY_PLANNED = 16
};

/// A junction, a dead end, or any other place where streets end. @since 0.1
typedef struct allot_city_node {
    int64_t id;
    allot_point at;
} allot_city_node;

/// A street from one node to another, or back to the same. @since 0.1
typedef struct allot_city_street {
    const allot_street *street; ///< As it was drawn: for a curve, its controls.
    const allot_street *line;   ///< As straight pieces.
    int64_t from, to;           ///< Nodes.
    uint32_t state;
} allot_city_street;

/// A block as a city holds it. @since 0.1
typedef struct allot_city_block {
    /// Its `seed` is filled in. Its `params` are its own; the rest come from allot_city_params().
    const allot_block *block;
    const char *style; ///< The one that divided it.
    int64_t parcel_count;
    uint32_t state;
    allot_alleys
        alleys; ///< They belong to the block, and are none of the city's streets. @since 0.2
} allot_city_block;

/// A parcel as a city holds it. @since 0.1
typedef struct allot_city_parcel {
    const allot_parcel *parcel; ///< If it is retired, as it last was; `block_id` may then be 0.
    allot_point centre;         ///< Of its area.
    allot_point place;          ///< The spot that it follows through edits; at first its centre.
    uint32_t state;
} allot_city_parcel;

/// A boundary, an exclusion, a standing building, or an entrance, whose outline is one point.
/// @since 0.1
typedef struct allot_city_land {
    allot_polygon outline;
    const char *resource; ///< May be NULL.
} allot_city_land;

/// Frozen. An upright box. @since 0.1
typedef struct allot_window {
    allot_point low, high;
} allot_window;

/// The node with that id, or NULL. @since 0.1
ALLOT_API const allot_city_node *allot_city_get_node(const allot_city *city, int64_t id);
/// The street with that id, or NULL. @since 0.1
ALLOT_API const allot_city_street *allot_city_get_street(const allot_city *city, int64_t id);
/// The block with that id, or NULL. @since 0.1
ALLOT_API const allot_city_block *allot_city_get_block(const allot_city *city, int64_t id);
/// The parcel with that id, or NULL. @since 0.1
ALLOT_API const allot_city_parcel *allot_city_get_parcel(const allot_city *city, int64_t id);
/// The retired parcel with that id, or NULL. @since 0.1
ALLOT_API const allot_city_parcel *allot_city_get_retired(const allot_city *city, int64_t id);
/// The boundary, exclusion, building or entrance with that id, or NULL. @since 0.1
ALLOT_API const allot_city_land *allot_city_get_land(const allot_city *city, allot_layer layer,
                                                     int64_t id);
/// One of the block's parcels. NULL if `index` is out of range. @since 0.1
ALLOT_API const allot_city_parcel *allot_city_block_parcel(const allot_city_block *block,
                                                           int64_t index);

/// The number of things in the layer. @since 0.1
ALLOT_API int64_t allot_city_count(const allot_city *city, allot_layer layer);
/// Writes up to `room` ids, in no order, of the things whose boxes meet `window` (NULL: of all),
/// and returns how many there are. A retired parcel is found at its `place`. @since 0.1
ALLOT_API int64_t allot_city_find(const allot_city *city, allot_layer layer,
                                  const allot_window *window, int64_t *ids, int64_t room);
/// The box round all streets and blocks, which it looks through. False if there are none.
/// @since 0.1
ALLOT_API bool allot_city_bounds(const allot_city *city, allot_window *out);

/// The nearest node, street, block or parcel within `reach` of `point`, or 0. `at` may be NULL, and
/// gets its nearest point: on a street's centre line, or `point` itself if it is in a polygon.
/// @since 0.1
ALLOT_API int64_t allot_city_nearest(const allot_city *city, allot_layer layer, allot_point point,
                                     double reach, allot_point *at);
/// The streets that end at a node, given as allot_city_find() gives them. @since 0.1
ALLOT_API int64_t allot_city_node_streets(const allot_city *city, int64_t node, int64_t *ids,
                                          int64_t room);

/// What is set for the whole city, of ALLOT_SCOPE_LOTS or ALLOT_SCOPE_STREETS; or if it was
/// planned, of ALLOT_SCOPE_PLAN. May be NULL. @since 0.1
ALLOT_API const allot_params *allot_city_params(const allot_city *city, allot_scope scope);

// ---- Steps --------------------------------------------------------------------------------------
//
// An edit by itself is one step of the history. Edits between allot_city_begin() and
// allot_city_commit() are one step together: nodes, streets and fields change at once, and blocks
// and parcels follow at the commit. An edit that fails changes nothing, and leaves a batch open.
// A step that changes nothing is not kept. An id that does not exist gives ALLOT_BAD_ARGUMENT.

/// What a batch of edits is to the history. @since 0.1
typedef enum allot_step {
    ALLOT_STEP_NEW = 0,
    /// Takes the place of the latest step, starting from the city as it was before that. A drag is
    /// one new step and then one of these for each movement, so that parcels are matched against
    /// those before the drag, and one undo takes it all back. If it changes nothing, both go.
    ALLOT_STEP_AMEND = 1,
    /// Fills an empty city from a file: see "Saving and restoring". It cannot be undone.
    ALLOT_STEP_RESTORE = 2
} allot_step;

/// Opens a batch, whose edits are one step. @since 0.1
ALLOT_API allot_status allot_city_begin(allot_context *context, allot_city *city, allot_step step);
/// Ends the batch. If it fails, the city is as it was before allot_city_begin(). @since 0.1
ALLOT_API allot_status allot_city_commit(allot_context *context, allot_city *city);
/// Ends the batch, if there is one, and leaves the city as it was before allot_city_begin().
/// @since 0.1
ALLOT_API void allot_city_cancel(allot_city *city);

/// Takes the latest step back. This and a redo give ALLOT_BAD_ARGUMENT if there is no such step, or
/// a batch is open. @since 0.1
ALLOT_API allot_status allot_city_undo(allot_context *context, allot_city *city);
/// Makes again the step that was last undone. @since 0.1
ALLOT_API allot_status allot_city_redo(allot_context *context, allot_city *city);
/// The number of steps that can be undone. @since 0.1
ALLOT_API int32_t allot_city_undo_count(const allot_city *city);
/// The number of steps that can be redone. @since 0.1
ALLOT_API int32_t allot_city_redo_count(const allot_city *city);
/// Names the step that the last edit or commit made, for a menu to show. False, and nothing is
/// named, if that made none, if a batch is open, or if `label` is over 47 bytes. @since 0.2
ALLOT_API bool allot_city_label_step(allot_city *city, const char *label);
/// The label of the step that an undo would take back: "" if it has none, and NULL if there is no
/// such step. @since 0.2
ALLOT_API const char *allot_city_undo_label(const allot_city *city);
/// The same for a redo. @since 0.2
ALLOT_API const char *allot_city_redo_label(const allot_city *city);
/// Forgets the oldest steps beyond this many, now and later. The default is 1000. @since 0.1
ALLOT_API void allot_city_limit_history(allot_city *city, int32_t steps);
/// Rises with each step, undo and redo. @since 0.1
ALLOT_API int64_t allot_city_revision(const allot_city *city);

/// What a step did to a thing. @since 0.1
typedef enum allot_change {
    ALLOT_CHANGE_MADE = 0,    ///< Also a parcel that came back.
    ALLOT_CHANGE_CHANGED = 1, ///< In shape, parameters, fields or anything else.
    ALLOT_CHANGE_RETIRED = 2  ///< Gone from its layer. See ALLOT_LAYER_RETIRED for parcels.
} allot_change;

/// The ids of what differs between the revision before and this one. Restoring lists nothing.
/// @since 0.1
ALLOT_API const int64_t *allot_city_changes(const allot_city *city, allot_layer layer,
                                            allot_change change, int64_t *count);

#ifdef __cplusplus
}
#endif
#endif
