// allot_blocks.h: blocks, and the street networks that enclose them.
#ifndef ALLOT_BLOCKS_H
#define ALLOT_BLOCKS_H

#include "allot_params.h"

#ifdef __cplusplus
extern "C" {
#endif

// ---- Blocks -------------------------------------------------------------------------------------

/// Bits of allot_edge.flags. @since 0.1
enum { ALLOT_EDGE_ACCESS = 1 /**< Lots may front on it. */ };

/// Frozen. What lies beyond one edge of a block. @since 0.1
typedef struct allot_edge {
    int64_t street_id;    ///< 0 if there is no street, or it is not known.
    double width;         ///< Of the street's whole right of way; 0 if there is none.
    const char *resource; ///< What else the edge touches, such as "water", or NULL.
    uint32_t flags;
} allot_edge;

/// Bits of allot_block.flags. @since 0.1
enum { ALLOT_BLOCK_ISLAND = 1 /**< A median or traffic island, which stays whole. */ };

/// Land between streets. @since 0.1
typedef struct allot_block {
    size_t size;
    allot_polygon outline;
    const allot_edge *edges;    ///< One for each point. NULL: a street 10 m wide on every side.
    const allot_params *params; ///< The block's own, which outrank those of the call. May be NULL.
    int64_t id;                 ///< 0: one more than the highest so far.
    int64_t seed;               ///< 0: made from the `seed` parameter and the block's shape.
    uint32_t flags;
    /// Standing buildings, which no line between its parcels cuts or comes within `setback_side`
    /// of. They may reach beyond the block. Only their outer rings count. @since 0.2
    const allot_polygon *buildings;
    int32_t building_count; ///< @since 0.2
} allot_block;

/// A list of blocks. @since 0.1
typedef struct allot_blocks allot_blocks;

/// An empty list. @since 0.1
ALLOT_API allot_status allot_blocks_new(allot_context *context, allot_blocks **out);
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_blocks_free(allot_blocks *blocks);

/// Appends a copy, with its rings turned the right way and repeated points dropped.
/// @return ALLOT_BAD_GEOMETRY if rings cross or enclose nothing; the error gives the place.
/// @since 0.1
ALLOT_API allot_status allot_blocks_add(allot_context *context, allot_blocks *blocks,
                                        const allot_block *block);
/// The number of blocks in the list. @since 0.1
ALLOT_API int64_t allot_blocks_count(const allot_blocks *blocks);
/// NULL if `index` is out of range. The block's `edges` and `id` are always filled in. @since 0.1
ALLOT_API const allot_block *allot_blocks_get(const allot_blocks *blocks, int64_t index);

/// Replaces one block's own parameters with a copy of `params`. @since 0.1
ALLOT_API allot_status allot_blocks_set_params(allot_context *context, allot_blocks *blocks,
                                               int64_t index, const allot_params *params);

/// The seed that dividing `block` with `params` uses: its own, or else a number from 1 to 2^31 - 1
/// that does not change when the block is moved or turned, unless `variety` is set. @since 0.1
ALLOT_API int64_t allot_block_seed(const allot_block *block, const allot_params *params);

// ---- Streets ------------------------------------------------------------------------------------

/// Bits of allot_street.flags. @since 0.1
enum {
    ALLOT_STREET_NO_ACCESS = 1, ///< It bounds blocks, but no lot fronts on it.
    ALLOT_STREET_BEZIER = 2,    ///< The 3n + 1 points are the controls of n cubic curves.
    /// The blocks beside it keep every detail of their kerbs, where others lose those of a few
    /// centimetres. A layout's streets are so, as its parcels have no area to spare. @since 0.2
    ALLOT_STREET_EXACT = 4,
    /// A road that is already built. Where it runs outside a boundary with its kerb within 2 m of
    /// that, either way, the boundary is taken for its kerb: the land there fronts on the road and
    /// loses nothing to it. @since 0.2
    ALLOT_STREET_EXISTING = 8,
    /// An alley, which lots back on to. Set it together with ALLOT_STREET_NO_ACCESS. @since 0.2
    ALLOT_STREET_ALLEY = 16,
    /// The land on that side, seen along the line, is a median or the inside of a roundabout. Land
    /// that lies between such sides, or mostly along them, is an island however wide. @since 0.2
    ALLOT_STREET_MEDIAN_LEFT = 32,
    ALLOT_STREET_MEDIAN_RIGHT = 64, ///< @since 0.2
    /// It has no width of its own. In a city it gets the city's `street_width`, and follows that
    /// until allot_city_set_width() is called on it. A network goes by `width`. @since 0.2
    ALLOT_STREET_USUAL_WIDTH = 128
};

/// A street's centre line. @since 0.1
typedef struct allot_street {
    size_t size;
    const allot_point *points;
    int32_t point_count;
    uint32_t flags;
    double width; ///< The whole right of way. May be 0.
    int64_t id;   ///< 0: one more than the highest so far. The parts of one street may share an id.
} allot_street;

/// Streets as they were drawn, with the land's outer limit and the land to leave out. @since 0.1
typedef struct allot_network allot_network;

/// A network with nothing in it. @since 0.1
ALLOT_API allot_status allot_network_new(allot_context *context, allot_network **out);
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_network_free(allot_network *network);

/// Adds a copy of the street.
/// @return ALLOT_BAD_GEOMETRY for a street of no length, or with a coordinate out of range.
/// @since 0.1
ALLOT_API allot_status allot_network_add_street(allot_context *context, allot_network *network,
                                                const allot_street *street);
/// The number of streets that were added. @since 0.1
ALLOT_API int64_t allot_network_street_count(const allot_network *network);
/// Street `index` as a line of straight pieces, also if it was given as curves. NULL out of range.
/// @since 0.1
ALLOT_API const allot_street *allot_network_street(const allot_network *network, int64_t index);

/// Blocks are clipped to the boundaries taken together, which also close the faces at the edge.
/// @since 0.1
ALLOT_API allot_status allot_network_add_boundary(allot_context *context, allot_network *network,
                                                  const allot_polygon *boundary);
/// Takes `land` out of the blocks. The new edges carry `resource` (may be NULL) and no access.
/// @since 0.1
ALLOT_API allot_status allot_network_add_exclusion(allot_context *context, allot_network *network,
                                                   const allot_polygon *land, const char *resource);

/// A standing building. It takes no land from the blocks: see allot_block and the next call.
/// @since 0.2
ALLOT_API allot_status allot_network_add_building(allot_context *context, allot_network *network,
                                                  const allot_polygon *footprint);
/// Gives each block those of the network's buildings that stand on it, in place of any that it
/// had. Call it last, as the calls that cut blocks do not hand buildings on. @since 0.2
ALLOT_API allot_status allot_blocks_take_buildings(allot_context *context, allot_blocks *blocks,
                                                   const allot_network *network);

/// Joins the streets into a planar graph and gives each face, less the streets' widths, as blocks.
/// `params` has ALLOT_SCOPE_STREETS. Streets that enclose nothing give an empty list.
/// The order and direction of the streets do not change the blocks or their order.
/// @return ALLOT_UNSUPPORTED, in a build without GEOS, for the rare face that needs it.
/// @since 0.1
ALLOT_API allot_status allot_network_blocks(allot_context *context, const allot_network *network,
                                            const allot_params *params, allot_blocks **out);

/// Fits blocks that were given as polygons to a network: clips them to its boundaries and takes
/// out its exclusions. If it has streets, each edge then takes the nearest one that runs alongside
/// within 15 m of its kerb, and an edge with none gives no access.
/// A block may become several or none; the pieces keep its id, seed and parameters. @since 0.1
ALLOT_API allot_status allot_network_adopt(allot_context *context, const allot_network *network,
                                           const allot_blocks *blocks, allot_blocks **out);

/// Takes out of blocks that were given as polygons the turning circles that `params`, which has
/// ALLOT_SCOPE_STREETS, puts on the network's dead ends. A dead end gets one if the streets enclose
/// it or if it points into a block; `count`, which may be NULL, receives how many do. The new edges
/// are on its street, and the others stay as they are. Pieces are as in allot_network_adopt().
/// @since 0.2
ALLOT_API allot_status allot_network_cut_turning_circles(allot_context *context,
                                                         const allot_network *network,
                                                         const allot_blocks *blocks,
                                                         const allot_params *params,
                                                         allot_blocks **out, int64_t *count);

#ifdef __cplusplus
}
#endif
#endif
