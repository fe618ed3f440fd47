// allot_city_edits.h: editing the streets, blocks, parcels, layout and fields of a city.
#ifndef ALLOT_CITY_EDITS_H
#define ALLOT_CITY_EDITS_H

#include "allot_city.h"
#include "allot_layout.h"

#ifdef __cplusplus
extern "C" {
#endif

// ---- Editing streets ----------------------------------------------------------------------------
//
// Each `id` or `node` that is written may be NULL. A street that is moved or bent across another
// gets a junction there when the step ends. A street always takes its land, also from a drawn block
// or a locked parcel, with a notice.

/// The ends of its streets go with it. A curve's handle moves with its end. @since 0.1
ALLOT_API allot_status allot_city_move_node(allot_context *context, allot_city *city, int64_t node,
                                            allot_point to);
/// Splits the street at its point nearest to `near`, and any other that passes there.
/// The first part keeps the id, and both have the fields. @since 0.1
ALLOT_API allot_status allot_city_add_node(allot_context *context, allot_city *city, int64_t street,
                                           allot_point near, int64_t *node);
/// Deletes it with its streets. If just two meet there, they become one that leaves the point out.
/// @since 0.1
ALLOT_API allot_status allot_city_delete_node(allot_context *context, allot_city *city,
                                              int64_t node);
/// The streets of `node` end at `into` instead. Those that ran between the two are deleted.
/// @since 0.1
ALLOT_API allot_status allot_city_merge_nodes(allot_context *context, allot_city *city,
                                              int64_t node, int64_t into);

/// An end within `join` of a node or a street moves onto it. The street and those that it crosses
/// are split where they meet; `id` is that of its first part. The street's own `id` is not used.
/// @since 0.1
ALLOT_API allot_status allot_city_add_street(allot_context *context, allot_city *city,
                                             const allot_street *street, int64_t *id);
/// Nodes that are left with no street go too. @since 0.1
ALLOT_API allot_status allot_city_delete_street(allot_context *context, allot_city *city,
                                                int64_t street);
/// Replaces the points between its ends. With `curved` they are the 3n - 1 inner controls of n
/// cubic Bezier curves, so two for a simple bend. No points make it straight. @since 0.1
ALLOT_API allot_status allot_city_bend_street(allot_context *context, allot_city *city,
                                              int64_t street, const allot_point *between,
                                              int32_t count, bool curved);
/// Sets the width of a street's whole right of way. @since 0.1
ALLOT_API allot_status allot_city_set_width(allot_context *context, allot_city *city,
                                            int64_t street, double width);
/// Takes the street's own width away: see ALLOT_STREET_USUAL_WIDTH. @since 0.2
ALLOT_API allot_status allot_city_reset_width(allot_context *context, allot_city *city,
                                              int64_t street);
/// Sets whether lots may front on a street. @since 0.1
ALLOT_API allot_status allot_city_set_access(allot_context *context, allot_city *city,
                                             int64_t street, bool access);

// ---- Editing selections -------------------------------------------------------------------------

/// A street brings its nodes, and a block that follows streets brings those streets.
/// Wherever one is asked for, NULL means the whole city, with its boundaries and exclusions.
/// @since 0.1
typedef struct allot_selection {
    size_t size;
    const int64_t *nodes, *streets, *blocks;
    int64_t node_count, street_count, block_count;
} allot_selection;

/// Scales and turns about `centre`, and then shifts. Streets keep their widths. @since 0.1
typedef struct allot_motion {
    size_t size;
    allot_point centre, shift;
    double degrees; ///< Anticlockwise.
    double scale;   ///< 0 means 1.
} allot_motion;

/// Streets with one end in the selection stretch. A block that is only moved or turned keeps its
/// parcels exactly. @since 0.1
ALLOT_API allot_status allot_city_transform(allot_context *context, allot_city *city,
                                            const allot_selection *selection,
                                            const allot_motion *motion);
/// Copies the selected streets, those between selected nodes, and the blocks that they enclose or
/// that are selected. The copies have new ids, and the same parameters, parcels and fields.
/// @since 0.1
ALLOT_API allot_status allot_city_copy(allot_context *context, allot_city *city,
                                       const allot_selection *selection,
                                       const allot_motion *motion);

// ---- Editing blocks and parcels -----------------------------------------------------------------

/// Replaces all that is set for the city in that scope. @since 0.1
ALLOT_API allot_status allot_city_set_params(allot_context *context, allot_city *city,
                                             allot_scope scope, const allot_params *params);
/// Sets one parameter as allot_params_set() does: on each of `blocks`, or on the city if that is
/// NULL. A NULL `value` makes it inherited again. Those of ALLOT_SCOPE_STREETS are the city's only.
/// @since 0.1
ALLOT_API allot_status allot_city_set_param(allot_context *context, allot_city *city,
                                            const int64_t *blocks, int64_t count, const char *name,
                                            const char *value);

/// Adds a drawn block, whose `id` is not used. Blocks that follow streets give way to it.
/// @since 0.1
ALLOT_API allot_status allot_city_add_block(allot_context *context, allot_city *city,
                                            const allot_block *block, int64_t *id);
/// Gives a drawn block another outline. `edges` has one for each point; if it is NULL, each edge
/// is like the nearest that the block had. Here and in allot_city_delete_block(), a kept block
/// becomes a drawn one first, and the land that it had is excluded. @since 0.1
ALLOT_API allot_status allot_city_reshape_block(allot_context *context, allot_city *city,
                                                int64_t block, const allot_polygon *outline,
                                                const allot_edge *edges);
/// Of a drawn block only. @since 0.1
ALLOT_API allot_status allot_city_delete_block(allot_context *context, allot_city *city,
                                               int64_t block);

/// A locked block keeps its parcels whatever the parameters are. A locked parcel keeps its shape,
/// and the rest of its block is divided round it. That holds while the streets beside it stay put;
/// if they move it is redone, with a notice, and stays locked in its new shape.
/// Since 0.2 a street may be locked too: planning again then leaves it as it is. @since 0.1
ALLOT_API allot_status allot_city_lock(allot_context *context, allot_city *city, allot_layer layer,
                                       int64_t id, bool locked);

/// The parcels of a kept block are never recut, whatever the parameters are. They stretch as its
/// streets move, a new street cuts through them, and those beside a deleted street share its land.
/// One that ceases to keep a bound is flagged. A drawn block that is kept follows its streets too.
/// With `kept` false the blocks are recut, unless they are locked. NULL `blocks` means all of them.
/// @since 0.2
ALLOT_API allot_status allot_city_keep(allot_context *context, allot_city *city,
                                       const int64_t *blocks, int64_t count, bool kept);

/// Makes the drawn blocks follow the passive streets, and keep their parcels; no shape changes.
/// A side with no street gets a limit line, which is a street of no width and no access.
/// This is how a saved layout, or its house lots, is opened for editing. Not in a batch.
/// @return ALLOT_BAD_GEOMETRY if the streets would not make those blocks.
/// @since 0.2
ALLOT_API allot_status allot_city_attach(allot_context *context, allot_city *city);

/// Adds all that `network` holds, and `blocks`; either may be NULL.
/// Without blocks, the streets are joined to the city's and make blocks. With them, the blocks are
/// drawn and the streets passive. All get new ids. This is how a layout is taken in. @since 0.1
ALLOT_API allot_status allot_city_add(allot_context *context, allot_city *city,
                                      const allot_network *network, const allot_blocks *blocks);

/// Another version of the whole city, made elsewhere. @since 0.1
typedef struct allot_city_version {
    size_t size;
    const allot_network *network; ///< May be NULL. Its streets are not split where they meet.
    const allot_blocks
        *blocks; ///< If they are drawn, their parameters outrank those that they inherit.
    bool drawn;  ///< False if the blocks are allot_network_blocks() of `network`.
    const allot_params *lot_params, *street_params;
    /// One for each street and each block. Going in, the id by which the city may know it, or 0 to
    /// recognise it by position. Coming out, the id that it has.
    int64_t *street_ids, *block_ids;
} allot_city_version;

/// Makes the city that version, matching blocks and parcels as any edit does. Not in a batch.
/// @since 0.1
ALLOT_API allot_status allot_city_replace(allot_context *context, allot_city *city,
                                          const allot_city_version *version);

// ---- A layout in a city -------------------------------------------------------------------------
//
// A city may hold one site, and the layout that grows on it. The layout's streets, blocks and
// parcels are the city's own, with the parcels kept, so every other edit works on them. To make a
// move, get the layout, change it with the allot_layout calls, and set it. Recutting any of its
// blocks ends the layout, with a notice. Its streets have the field `level`, or `level_2` and so on
// where that is in use.

/// An edit that starts again on a copy of `site`: the layout's streets and parcels are taken away.
/// A NULL `site` leaves none. `params` has ALLOT_SCOPE_LAYOUT. Whether a layout can be made of the
/// two shows in allot_city_get_layout(). @since 0.2
ALLOT_API allot_status allot_city_set_site(allot_context *context, allot_city *city,
                                           const allot_site *site, const allot_params *params);
/// NULL if there is none. @since 0.2
ALLOT_API const allot_site *allot_city_site(const allot_city *city);
/// Those of the site, or of the layout that was last ended. May be NULL. @since 0.2
ALLOT_API const allot_params *allot_city_site_params(const allot_city *city);
/// Whether a layout has been set on the site. @since 0.2
ALLOT_API bool allot_city_has_layout(const allot_city *city);
/// Changes whenever the site or the layout does, also by an undo or an edit of its streets.
/// 0 if the city has never had a site. @since 0.2
ALLOT_API int64_t allot_city_layout_revision(const allot_city *city);

/// A copy of the layout; or if none has been set, one at level 0 in which the city's streets on the
/// land are prescribed. If its streets have been edited, it is made from the city as that now is:
/// plots keep their lineage and streets their level, and it is not finished. In a batch, call it
/// before editing streets. @since 0.2
/// @return ALLOT_BAD_ARGUMENT if there is no site; else as allot_layout_new().
ALLOT_API allot_status allot_city_get_layout(allot_context *context, const allot_city *city,
                                             allot_layout **out);
/// An edit that makes the city's streets and parcels on the site those of `layout`. What stays or
/// moves a little keeps its id and fields. @since 0.2
ALLOT_API allot_status allot_city_set_layout(allot_context *context, allot_city *city,
                                             const allot_layout *layout);
/// An edit that forgets the site and the layout, and leaves its streets and parcels. With `recut`
/// its blocks are divided into lots by the city's parameters, and parks stay whole. @since 0.2
ALLOT_API allot_status allot_city_end_layout(allot_context *context, allot_city *city, bool recut);
/// The id of the city's largest parcel on a plot of its layout, or 0. @since 0.2
ALLOT_API allot_status allot_city_plot_parcel(allot_context *context, const allot_city *city,
                                              const allot_plot *plot, int64_t *parcel);

// ---- The user's fields --------------------------------------------------------------------------
//
// Streets, blocks and parcels each have their own; retired parcels have those of parcels.

/// The type of a field or a value. @since 0.1
typedef enum allot_type {
    ALLOT_TYPE_NULL = 0,
    ALLOT_TYPE_INTEGER = 1,
    ALLOT_TYPE_REAL = 2,
    ALLOT_TYPE_TEXT = 3,
    // The rest are types of fields only.
    ALLOT_TYPE_INTEGER32 = 4, ///< Values are integers.
    ALLOT_TYPE_BOOLEAN = 5,   ///< Values are the integers 0 and 1.
    ALLOT_TYPE_DATE = 6,      ///< Values are ISO 8601 text.
    ALLOT_TYPE_DATE_TIME = 7, ///< Values are ISO 8601 text.
    ALLOT_TYPE_BINARY = 8     ///< Values are hexadecimal text.
} allot_type;

/// Frozen. @since 0.1
typedef struct allot_field {
    const char *name;
    allot_type type;
} allot_field;

/// Frozen. All zeros is null. @since 0.1
typedef struct allot_value {
    allot_type type; ///< Null, integer, real or text.
    union {
        int64_t integer;
        double real;
        const char *text;
    };
} allot_value;

/// Gives the index of the field of that name, in any letter case, and adds it if there is none.
/// Fields are only ever added, and adding one is no step.
/// @return ALLOT_BAD_ARGUMENT if it has another type, or files use the name for something else.
/// @since 0.1
ALLOT_API allot_status allot_city_add_field(allot_context *context, allot_city *city,
                                            allot_layer layer, allot_field field, int32_t *index);
/// The layer's fields, of which there are `*count`. @since 0.1
ALLOT_API const allot_field *allot_city_fields(const allot_city *city, allot_layer layer,
                                               int32_t *count);
/// Null if there is no such thing or field. @since 0.1
ALLOT_API allot_value allot_city_value(const allot_city *city, allot_layer layer, int64_t id,
                                       int32_t field);
/// An edit. The value must be null or suit the field; an integer suits a real field.
/// A retired parcel whose last value is made null is forgotten. @since 0.1
ALLOT_API allot_status allot_city_set_value(allot_context *context, allot_city *city,
                                            allot_layer layer, int64_t id, int32_t field,
                                            allot_value value);

#ifdef __cplusplus
}
#endif
#endif
