// allot_parcels.h: dividing blocks into parcels.
#ifndef ALLOT_PARCELS_H
#define ALLOT_PARCELS_H

#include "allot_blocks.h"

#ifdef __cplusplus
extern "C" {
#endif

/// What a parcel is. @since 0.1
typedef enum allot_kind {
    ALLOT_KIND_LOT = 0,
    ALLOT_KIND_CORNER = 1, ///< Cut off a sharp corner; exempt from the bounds.
    ALLOT_KIND_INNER = 2,  ///< Land behind the lots of a skeleton or offset block.
    ALLOT_KIND_WHOLE = 3,  ///< An undivided block.
    ALLOT_KIND_OPEN = 4    ///< Land in no lot, which has a use. @since 0.2
} allot_kind;

/// Why land is in no lot. @since 0.2
typedef enum allot_use {
    ALLOT_USE_NONE = 0, ///< Of every parcel that is not open.
    ALLOT_USE_PARK = 1,
    ALLOT_USE_STEEP = 2,
    ALLOT_USE_REMAINDER = 3 ///< What was left over.
} allot_use;

/// The word used in files. NULL for ALLOT_USE_NONE, or a value that it does not know. @since 0.2
ALLOT_API const char *allot_use_name(allot_use use);

/// Bits of allot_parcel.known. @since 0.2
enum { ALLOT_KNOWN_HEIGHT = 1, ALLOT_KNOWN_SLOPE = 2, ALLOT_KNOWN_WALK = 4 };

/// Which side of its parcel an edge is. @since 0.1
typedef enum allot_role {
    ALLOT_ROLE_FRONT = 0,
    ALLOT_ROLE_SIDE = 1,
    ALLOT_ROLE_REAR = 2
} allot_role;

/// Bits of allot_parcel.flags: what had to give way. @since 0.1
typedef enum allot_flag {
    ALLOT_FLAG_SMALL = 1,
    ALLOT_FLAG_LARGE = 2,
    ALLOT_FLAG_NARROW = 4,
    ALLOT_FLAG_LANDLOCKED = 8,
    ALLOT_FLAG_FALLBACK = 16,    ///< The style failed on this block, and another was used.
    ALLOT_FLAG_WIDE = 32,        ///< Over `width_max`. @since 0.2
    ALLOT_FLAG_SHORT_FRONT = 64, ///< Under `frontage_min`. @since 0.2
    ALLOT_FLAG_SHALLOW = 128,    ///< Under `depth_min`. @since 0.2
    ALLOT_FLAG_ELONGATED = 256   ///< Over `aspect_max`. @since 0.2
} allot_flag;

/// The word used in files. NULL for a value that it does not know. @since 0.1
ALLOT_API const char *allot_kind_name(allot_kind kind);
/// The word used in files. NULL for a value that it does not know. @since 0.1
ALLOT_API const char *allot_role_name(allot_role role);
/// The word used in files. NULL for a value that it does not know. @since 0.1
ALLOT_API const char *allot_flag_name(allot_flag flag);

/// Neighbouring parcels share their vertices bit for bit, also where one meets another's side.
/// @since 0.1
typedef struct allot_parcel {
    int64_t id;
    int64_t block_id;
    int64_t seed;      ///< From 1 to 2^31 - 1, for whatever is built on the parcel.
    int64_t street_id; ///< Of its front; 0 if there is none.
    /// Starts with the front: the edge on the widest street, the longest on a tie.
    allot_polygon outline;
    const double *street_widths; ///< For each edge; 0 where no street gives access.
    const uint8_t *edge_roles;   ///< An allot_role for each edge.
    double area;
    double frontage;     ///< Length on streets that give access.
    double width, depth; ///< The short and the long side of the smallest box around it.
    int32_t neighbors;   ///< Parcels that share an edge with it.
    allot_kind kind;
    uint32_t flags;
    /// From 1 along its block's streets, from left to right as seen from them; parcels with no
    /// street come last. 0 for all kinds but lots and inner parcels. @since 0.2
    int32_t lot_number;
    allot_use use;    ///< @since 0.2
    int16_t lot_type; ///< Its place in the parameter `mix`, from 1; or 0. @since 0.2
    uint16_t known;   ///< Which of the next three have a value. @since 0.2
    double height;    ///< The mean height of its ground. @since 0.2
    double slope;     ///< Of its ground, in percent. @since 0.2
    double walk;      ///< Along streets to the nearest park. @since 0.2
} allot_parcel;

/// Frozen. The alleys that `alley_width` lays in one block. @since 0.2
typedef struct allot_alleys {
    /// Their centre lines, each as one ring that is not closed; there may be none. They end on each
    /// other, in the middle of a street, or as dead ends.
    allot_polygon lines;
    double width;
} allot_alleys;

/// The parcels of one block. With its alleys they fill it without overlap. @since 0.1
typedef struct allot_parcels allot_parcels;

/// Frees it. NULL is accepted. @since 0.1
ALLOT_API void allot_parcels_free(allot_parcels *parcels);
/// The number of parcels. @since 0.1
ALLOT_API int64_t allot_parcels_count(const allot_parcels *parcels);
/// NULL if `index` is out of range. @since 0.1
ALLOT_API const allot_parcel *allot_parcels_get(const allot_parcels *parcels, int64_t index);
/// The style that made them, never "auto". The text is static. @since 0.1
ALLOT_API const char *allot_parcels_style(const allot_parcels *parcels);

/// Lent with the parcels. @since 0.2
ALLOT_API allot_alleys allot_parcels_alleys(const allot_parcels *parcels);

/// Divides one block, numbering its parcels from 1. `params` has ALLOT_SCOPE_LOTS. @since 0.1
ALLOT_API allot_status allot_block_split(allot_context *context, const allot_block *block,
                                         const allot_params *params, allot_parcels **out);

/// Receives the parcels of block `index`, which are lent for the call.
/// Any status but ALLOT_OK stops the run, and is returned from it. @since 0.1
typedef allot_status (*allot_parcels_fn)(void *user, int64_t index, const allot_parcels *parcels);

/// Divides every block, in parallel. `receive` is called on the calling thread, in the order of
/// the list, while later blocks are worked on; so memory does not grow with the number of parcels.
/// Parcels are numbered from 1 throughout.
/// @return ALLOT_TOO_LARGE, before any work, if the parameters ask for too many parcels.
/// @since 0.1
ALLOT_API allot_status allot_blocks_split(allot_context *context, const allot_blocks *blocks,
                                          const allot_params *params, allot_parcels_fn receive,
                                          void *user);

#ifdef __cplusplus
}
#endif
#endif
