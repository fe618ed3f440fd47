// allot_massing.h: setbacks and buildings.
//
// What stands on a lot follows from its outline, its streets, its parameters and its seed, and from
// nothing else: so it stays as it is while other lots change, and moves and turns with its own.
#ifndef ALLOT_MASSING_H
#define ALLOT_MASSING_H

#include "allot_parcels.h"

#ifdef __cplusplus
extern "C" {
#endif

/// A parcel to build on, from any source. @since 0.1
typedef struct allot_lot {
    size_t size;
    allot_polygon outline;
    /// For each edge; 0 where no street gives access. NULL: see allot_lots_find_streets().
    const double *street_widths;
    /// An allot_role for each edge, or NULL. A front of no width is a street all the same.
    const uint8_t *edge_roles;
    const allot_params *params; ///< The lot's own, of ALLOT_SCOPE_MASSING. May be NULL.
    int64_t id;
    int64_t seed; ///< 0: made from `id`.
    allot_kind kind;
    bool starts_with_front; ///< If not, the front is the shortest side on the widest street.
} allot_lot;

/// A list of lots. @since 0.1
typedef struct allot_lots allot_lots;

/// An empty list. @since 0.1
ALLOT_API allot_status allot_lots_new(allot_context *context, allot_lots **out);
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_lots_free(allot_lots *lots);

/// Appends a copy. @return ALLOT_BAD_GEOMETRY if rings cross or enclose nothing.
/// @since 0.1
ALLOT_API allot_status allot_lots_add(allot_context *context, allot_lots *lots,
                                      const allot_lot *lot);
/// The same for one of our parcels. `params` are its own, and may be NULL. @since 0.1
ALLOT_API allot_status allot_lots_add_parcel(allot_context *context, allot_lots *lots,
                                             const allot_parcel *parcel,
                                             const allot_params *params);
/// The number of lots in the list. @since 0.1
ALLOT_API int64_t allot_lots_count(const allot_lots *lots);

/// Works out the streets of the lots that were added without `street_widths`, which until then are
/// landlocked. An edge with another lot just beyond it has none. Any other takes the nearest of
/// the network's streets that runs alongside within 15 m of its kerb; or, if `network` is NULL,
/// a street of `width`, unless it is the edge of a hole. @since 0.1
ALLOT_API allot_status allot_lots_find_streets(allot_context *context, allot_lots *lots,
                                               const allot_network *network, double width);

/// Which setback an edge takes. @since 0.1
typedef enum allot_yard {
    ALLOT_YARD_FRONT = 0,
    ALLOT_YARD_SIDE = 1,
    ALLOT_YARD_REAR = 2,
    ALLOT_YARD_FLANK = 3, ///< A corner lot's other street.
    ALLOT_YARD_BACK = 4   ///< The street behind a through lot.
} allot_yard;

/// The shape of a roof. @since 0.1
typedef enum allot_roof { ALLOT_ROOF_FLAT = 0, ALLOT_ROOF_HIPPED = 1 } allot_roof;

/// Bits of allot_massing.flags. @since 0.1
typedef enum allot_massing_flag {
    ALLOT_MASSING_NO_ROOM = 1,      ///< The envelope holds no building, so there is none.
    ALLOT_MASSING_TURNED = 2,       ///< Too shallow behind its main front, it faces another street.
    ALLOT_MASSING_ROOF_FALLBACK = 4 ///< The skeleton failed, so a hipped roof is flat.
} allot_massing_flag;

/// The word used in files. NULL for a value that it does not know. @since 0.1
ALLOT_API const char *allot_yard_name(allot_yard yard);
/// The word used in files. NULL for a value that it does not know. @since 0.1
ALLOT_API const char *allot_roof_name(allot_roof roof);
/// The word used in files. NULL for a value that it does not know. @since 0.1
ALLOT_API const char *allot_massing_flag_name(allot_massing_flag flag);

/// Frozen. @since 0.1
typedef struct allot_tree {
    allot_point at;
    double height, radius;
} allot_tree;

/// What a part of a model shows. @since 0.1
typedef enum allot_surface {
    ALLOT_SURFACE_GARDEN = 0,
    ALLOT_SURFACE_PARK = 1,
    ALLOT_SURFACE_PATH = 2,
    ALLOT_SURFACE_WALL = 3,
    ALLOT_SURFACE_HIPPED_ROOF = 4,
    ALLOT_SURFACE_FLAT_ROOF = 5,
    ALLOT_SURFACE_TRUNK = 6,
    ALLOT_SURFACE_CROWN = 7,
    // The rest lie between the lots: see allot_scenery_parts().
    ALLOT_SURFACE_OPEN_LAND = 8,    ///< @since 0.2
    ALLOT_SURFACE_PAVEMENT = 9,     ///< @since 0.2
    ALLOT_SURFACE_CARRIAGEWAY = 10, ///< @since 0.2
    ALLOT_SURFACE_WATER = 11,       ///< @since 0.2
    ALLOT_SURFACE_RAIL = 12,        ///< @since 0.2
    ALLOT_SURFACE_SQUARE = 13,      ///< @since 0.2
    ALLOT_SURFACE_GREEN = 14        ///< @since 0.2
} allot_surface;

/// Frozen. On a wall, `u` counts window bays and `v` storeys; both are 0 where it is blank.
/// @since 0.1
typedef struct allot_vertex {
    double x, y, z;
    float u, v;
} allot_vertex;

/// Frozen. Triangles of one surface, anticlockwise as seen from outside. @since 0.1
typedef struct allot_part {
    const allot_vertex *vertices;
    const int32_t *corners; ///< Three vertices for each triangle.
    int32_t vertex_count, corner_count;
    allot_surface surface;
    uint32_t tint; ///< A random number, for choosing a colour.
} allot_part;

/// What one lot may hold, and what it does. @since 0.1
typedef struct allot_massing {
    int64_t id;
    const uint8_t *yards; ///< An allot_yard for each edge of the outline as it was given.
    int32_t edge_count;
    /// The land that is at least its setback from every edge, largest piece first.
    const allot_polygon *envelope;
    int32_t envelope_count;
    allot_polygon footprint; ///< Inside the envelope. It has no rings if there is no building.
    int32_t storeys;
    allot_roof roof;
    double height, roof_height; ///< From the ground to the eaves, and from there to the top.
    double lot_area, envelope_area, footprint_area, floor_area;
    double street_area; ///< The lot's share of its streets: the land out to their centre lines.
    const allot_tree *trees;
    int32_t tree_count;
    const allot_part *parts; ///< None without ALLOT_MASS_MESHES.
    int32_t part_count;
    uint32_t flags;
    /// The height of the ground floor, from which `height` counts. 0 on level land. @since 0.2
    double base;
} allot_massing;

/// Bits of the `wanted` of allot_lots_mass(). @since 0.1
enum { ALLOT_MASS_MESHES = 1 };

/// Receives the massing of lot `index`, which is lent for the call.
/// Any status but ALLOT_OK stops the run, and is returned from it. @since 0.1
typedef allot_status (*allot_massing_fn)(void *user, int64_t index, const allot_massing *massing);

/// Builds on every lot, in parallel. `params` has ALLOT_SCOPE_MASSING. `receive` is called on the
/// calling thread, in the order of the list.
/// @return ALLOT_BAD_OPTION if `front` names an edge that a lot does not have.
/// @since 0.1
ALLOT_API allot_status allot_lots_mass(allot_context *context, const allot_lots *lots,
                                       const allot_params *params, uint32_t wanted,
                                       allot_massing_fn receive, void *user);

#ifdef __cplusplus
}
#endif
#endif
