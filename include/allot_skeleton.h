// allot_skeleton.h: straight skeletons, and the strips that rows of lots are cut from.
#ifndef ALLOT_SKELETON_H
#define ALLOT_SKELETON_H

#include "allot_blocks.h"

#ifdef __cplusplus
extern "C" {
#endif

// ---- Straight skeletons -------------------------------------------------------------------------

/// The land that one edge sweeps as it moves inwards, or a piece of the land that none reached.
/// @since 0.1
typedef struct allot_face {
    allot_polygon outline; ///< Starts with the edge that swept it, if one did.
    const double *heights; ///< For each point, how far the edges had moved when they reached it.
    int32_t edge;          ///< The index of the polygon's edge, or -1 for land left inside.
} allot_face;

/// The faces of one polygon's straight skeleton. They fill it without overlap. @since 0.1
typedef struct allot_skeleton allot_skeleton;

/// Moves the edges inwards by `depth`, or until nothing is left if that is INFINITY. @since 0.1
ALLOT_API allot_status allot_polygon_skeleton(allot_context *context, const allot_polygon *polygon,
                                              double depth, allot_skeleton **out);
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_skeleton_free(allot_skeleton *skeleton);
/// The number of faces. @since 0.1
ALLOT_API int64_t allot_skeleton_count(const allot_skeleton *skeleton);
/// NULL if `index` is out of range. @since 0.1
ALLOT_API const allot_face *allot_skeleton_get(const allot_skeleton *skeleton, int64_t index);

/// Receives the skeleton of block `index`, which is lent for the call. @since 0.1
typedef allot_status (*allot_skeleton_fn)(void *user, int64_t index,
                                          const allot_skeleton *skeleton);

/// The skeleton of every block, in parallel, delivered as allot_blocks_split() delivers parcels.
/// @since 0.1
ALLOT_API allot_status allot_blocks_skeletons(allot_context *context, const allot_blocks *blocks,
                                              double depth, allot_skeleton_fn receive, void *user);

// ---- Strips -------------------------------------------------------------------------------------
// Two stages of the skeleton and offset styles, for showing. An outline here may touch itself.

/// The land of one row before it is cut into lots: a beta-strip of Vanegas et al. 2012. @since 0.1
typedef struct allot_strip {
    allot_polygon outline;
    int32_t number; ///< From 0, and shared by the pieces of one strip; -1 for land behind the rows.
} allot_strip;

/// The faces of a block's skeleton, and the strips made from them. Each set fills the block.
/// @since 0.1
typedef struct allot_strips allot_strips;

/// Takes the arguments of allot_block_split(). Both sets are empty if the parameters ask for a
/// style that has no rows. @since 0.1
ALLOT_API allot_status allot_block_strips(allot_context *context, const allot_block *block,
                                          const allot_params *params, allot_strips **out);
/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_strips_free(allot_strips *strips);
/// One strip. NULL if `index` is out of range. @since 0.1
ALLOT_API const allot_strip *allot_strips_get(const allot_strips *strips, int64_t index);
/// One face of the skeleton. NULL if `index` is out of range. @since 0.1
ALLOT_API const allot_polygon *allot_strips_face(const allot_strips *strips, int64_t index);

#ifdef __cplusplus
}
#endif
#endif
