// allot.h: streets into blocks, blocks into parcels.
//
// Conventions that hold for the whole header:
//   - Coordinates and lengths are metres in a plane, areas are square metres, text is UTF-8.
//   - A call that can fail returns an allot_status, and allot_context_error() then says why.
//     On failure every `**out` is NULL and the arguments are as they were.
//   - The library copies what it is given. What it lends stays valid until the owner is changed
//     or freed. Every *_free() accepts NULL. Objects may outlive the context that made them.
//   - There is no global state, and the library never prints or exits. A context serves one call
//     at a time; any other object may be read by many threads at once.
//
// The header only grows. Enumerations gain values. A struct that begins with `size` is filled in
// by the caller, who sets `size = sizeof` it; it gains fields whose zero means "as before".
// A struct that the library lends by pointer gains fields at its end, so never index or allocate
// one. Structs marked "frozen" never change and may be kept in arrays.
// Each declaration says `@since` which version it has been here. A field or an enumerator says so
// only if it came later than its type.
#ifndef ALLOT_H
#define ALLOT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(_WIN32) && defined(ALLOT_BUILDING_SHARED)
#define ALLOT_API __declspec(dllexport)
#elif defined(__GNUC__)
#define ALLOT_API __attribute__((visibility("default")))
#else
#define ALLOT_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/// @since 0.1
#define ALLOT_VERSION "0.2.0"

/// The version of the library in use, which may be later than ALLOT_VERSION. @since 0.1
ALLOT_API const char *allot_version(void);

// ---- Status and context -------------------------------------------------------------------------

/// @since 0.1
typedef enum allot_status {
    ALLOT_OK = 0,
    ALLOT_NO_MEMORY = 1,    ///< An allocation failed.
    ALLOT_BAD_ARGUMENT = 2, ///< The caller broke a rule of this header.
    ALLOT_BAD_OPTION = 3,   ///< An unknown parameter, or a value that it cannot take.
    ALLOT_BAD_GEOMETRY = 4, ///< A shape that cannot be worked on.
    ALLOT_TOO_LARGE = 5,    ///< Past a documented limit.
    ALLOT_CANCELLED = 6,    ///< The cancel callback asked to stop.
    ALLOT_UNSUPPORTED = 7,  ///< This build leaves the feature out.
    ALLOT_BAD_FILE = 8,     ///< A file could not be read or written.
    ALLOT_FAILED = 9        ///< A method gave no sound result. Please report it.
} allot_status;

/// A few words for a status, for when there is no context to ask. @since 0.1
ALLOT_API const char *allot_status_text(allot_status status);

/// What went wrong, more finely than a status tells. Each status is a code too, for the failures
/// that have no finer one; so a later release may give a finer code where this one does not.
/// A finer code is 100 times its status, and a little. @since 0.2
typedef enum allot_code {
    ALLOT_CODE_OK = 0,
    ALLOT_CODE_NO_MEMORY = 1,
    ALLOT_CODE_BAD_ARGUMENT = 2,
    ALLOT_CODE_BAD_OPTION = 3,
    ALLOT_CODE_BAD_GEOMETRY = 4,
    ALLOT_CODE_TOO_LARGE = 5,
    ALLOT_CODE_CANCELLED = 6,
    ALLOT_CODE_UNSUPPORTED = 7,
    ALLOT_CODE_BAD_FILE = 8,
    ALLOT_CODE_FAILED = 9,
    ALLOT_CODE_NO_PARCELS = 201,     ///< The city has none, or none in the window.
    ALLOT_CODE_UNKNOWN_OPTION = 301, ///< There is no such option or parameter.
    ALLOT_CODE_BAD_VALUE = 302,      ///< An option or parameter cannot take the value.
    ALLOT_CODE_MISSING_OPTION = 303, ///< An input or an option that is needed was not given.
    ALLOT_CODE_CONFLICT = 304,       ///< Options or parameters contradict each other.
    ALLOT_CODE_UNKNOWN_FORMAT = 305, ///< The output's name asks for no format that can be written.
    ALLOT_CODE_SAVED_TOWN = 306,     ///< It opens as it was, and so takes no options for making it.
    ALLOT_CODE_NO_LAND = 401,        ///< The streets enclose none, or all of it was left out.
    ALLOT_CODE_OUTPUT_EXISTS = 801,  ///< And overwriting was not asked for.
    ALLOT_CODE_NO_STREETS = 802      ///< None of the file's lines is a street above ground.
} allot_code;

/// The code as one word, such as "no_land". NULL for a value that it does not know. @since 0.2
ALLOT_API const char *allot_code_name(allot_code code);

/// Where memory comes from. Both functions may be called from several threads at once. @since 0.1
typedef struct allot_allocator {
    size_t size;
    void *(*allocate)(void *user, size_t bytes); ///< Aligned as malloc() aligns; NULL on failure.
    void (*release)(void *user, void *memory);
    void *user;
} allot_allocator;

/// Holds the allocator, the thread count, the callbacks and the last error. @since 0.1
typedef struct allot_context allot_context;

// Callbacks run on the thread that called the library.
/// @since 0.1
typedef void (*allot_progress_fn)(void *user, const char *stage, int64_t done, int64_t total);
/// @since 0.1
typedef bool (*allot_cancel_fn)(void *user); ///< True stops the call with ALLOT_CANCELLED.
/// @since 0.1
typedef void (*allot_notice_fn)(void *user, const char *message); ///< A repair, skip or fallback.

/// NULL `allocator` means malloc() and free(). Returns NULL if there is no memory. @since 0.1
ALLOT_API allot_context *allot_context_new(const allot_allocator *allocator);
ALLOT_API void allot_context_free(allot_context *context); ///< @since 0.1

/// Why the last failed call failed. Never NULL. @since 0.1
ALLOT_API const char *allot_context_error(const allot_context *context);

/// Records `message` as the last error and returns `status`. For callbacks and for libraries
/// built on this one. @since 0.1
ALLOT_API allot_status allot_context_fail(allot_context *context, allot_status status,
                                          const char *message);

/// The code of the last failed call. Tell failures apart by this, as messages change. @since 0.2
ALLOT_API allot_code allot_context_code(const allot_context *context);
/// As allot_context_fail(), and returns the status that `code` belongs to. @since 0.2
ALLOT_API allot_status allot_context_fail_code(allot_context *context, allot_code code,
                                               const char *message);

/// 0, the default, uses every core. Results never depend on the count. @since 0.1
ALLOT_API void allot_context_set_threads(allot_context *context, int32_t threads);
/// @since 0.1
ALLOT_API void allot_context_on_progress(allot_context *context, allot_progress_fn call,
                                         void *user);
/// @since 0.1
ALLOT_API void allot_context_on_cancel(allot_context *context, allot_cancel_fn call, void *user);
/// @since 0.1
ALLOT_API void allot_context_on_notice(allot_context *context, allot_notice_fn call, void *user);
/// The callback that is set, or NULL. `user`, which may be NULL, receives its pointer. @since 0.2
ALLOT_API allot_cancel_fn allot_context_cancel(const allot_context *context, void **user);
/// Likewise. @since 0.2
ALLOT_API allot_notice_fn allot_context_notice(const allot_context *context, void **user);

// ---- Units --------------------------------------------------------------------------------------
// The library works in metres. These calls are for what a person types and reads. Their `unit` is
// that of the value as the library has it: "m" and "m2" are converted, and any other is left alone.

/// @since 0.2
typedef enum allot_units {
    ALLOT_UNITS_METRES = 0,
    ALLOT_UNITS_FEET = 1 ///< Of 0.3048 m, and square feet.
} allot_units;

/// The units of messages, tables and sheets, and of bare numbers in the fields of a file that allot
/// did not write. Nothing else changes. @since 0.2
ALLOT_API void allot_context_set_units(allot_context *context, allot_units units);
ALLOT_API allot_units allot_context_units(const allot_context *context); ///< @since 0.2

/// `value` as a number of the units. @since 0.2
ALLOT_API double allot_units_value(allot_units units, double value, const char *unit);
/// What to write after that number: "ft", "ft2", or else `unit`. @since 0.2
ALLOT_API const char *allot_units_word(allot_units units, const char *unit);

enum { ALLOT_UNITS_ROOM = 48 }; ///< @since 0.2
/// Both, rounded for a person, as in "49.21 ft" or "6000 ft2". Returns `room`. @since 0.2
ALLOT_API const char *allot_units_text(allot_units units, double value, const char *unit,
                                       char room[ALLOT_UNITS_ROOM]);
/// Reads text such as "50ft", "12,5 m" or "0.25ac" as a number of `unit`. A bare number is in
/// `units`. False if it is no number, or has a unit of another kind. @since 0.2
ALLOT_API bool allot_units_read(allot_units units, const char *text, const char *unit, double *out);

// ---- Geometry -----------------------------------------------------------------------------------

/// Frozen. @since 0.1
typedef struct allot_point {
    double x, y;
} allot_point;

/// Frozen. The outer ring, then the holes. Edge i runs from point i to the next point of its ring.
/// Rings given to the library may run either way, repeat points and touch at points.
/// Rings from it do not repeat their first point; the outer one runs anticlockwise, holes
/// clockwise. @since 0.1
typedef struct allot_polygon {
    const allot_point *points;
    const int32_t *ring_ends; ///< For each ring, the index just past its last point.
    int32_t ring_count;
} allot_polygon;

// ---- Parameters ---------------------------------------------------------------------------------

/// Each job has its own table of parameters. @since 0.1
typedef enum allot_scope {
    ALLOT_SCOPE_LOTS = 0,    ///< Blocks into parcels.
    ALLOT_SCOPE_STREETS = 1, ///< Streets into blocks.
    ALLOT_SCOPE_LAYOUT = 2,  ///< Bare land into streets and parcels.
    ALLOT_SCOPE_MASSING = 3, ///< Buildings on parcels.
    ALLOT_SCOPE_PLAN = 4,    ///< The rules of a plan's streets and parks. @since 0.2
    ALLOT_SCOPE_STANDARD = 5 ///< What a check asks for. @since 0.2
} allot_scope;

/// @since 0.1
typedef enum allot_param_type {
    ALLOT_PARAM_NUMBER = 0,
    ALLOT_PARAM_INTEGER = 1,
    ALLOT_PARAM_CHOICE = 2,
    ALLOT_PARAM_TEXT = 3,
    ALLOT_PARAM_LIST = 4 ///< Text of any number of items, with semicolons between them.
} allot_param_type;

/// One row of a table, from which flags, fields, forms and reference pages are made. @since 0.1
typedef struct allot_param {
    const char *name;
    const char *alias; ///< CityEngine's name for it, or NULL.
    allot_param_type type;
    double least, most;         ///< The range of a number or integer, both ends allowed.
    const char *const *choices; ///< The words of a choice, ending in NULL.
    const char *default_value;  ///< NULL if leaving it unset has a meaning of its own.
    const char *unit;           ///< "m", "m2", "degrees" or "".
    const char *help;
} allot_param;

ALLOT_API int32_t allot_param_count(allot_scope scope); ///< @since 0.1
/// NULL if `index` is out of range. @since 0.1
ALLOT_API const allot_param *allot_param_at(allot_scope scope, int32_t index);
/// By name or alias, ignoring letter case, spaces, hyphens and underscores. NULL if there is none.
/// @since 0.1
ALLOT_API const allot_param *allot_param_find(allot_scope scope, const char *name);

/// Values for some of a scope's parameters. Wherever one is asked for, NULL means none are set.
/// @since 0.1
typedef struct allot_params allot_params;

/// @since 0.1
ALLOT_API allot_status allot_params_new(allot_context *context, allot_scope scope,
                                        allot_params **out);
/// @since 0.1
ALLOT_API allot_status allot_params_copy(allot_context *context, const allot_params *params,
                                         allot_params **out);
ALLOT_API void allot_params_free(allot_params *params); ///< @since 0.1

/// Sets a parameter from text, in any locale; a decimal comma is accepted, and so is any unit of
/// the right kind, as in "50ft", "0.25ac", "2ha" or "10%".
/// NULL or blank text unsets it. The error for a misspelt name or word offers the nearest one.
/// @since 0.1
ALLOT_API allot_status allot_params_set(allot_context *context, allot_params *params,
                                        const char *name, const char *value);
/// The same, where bare lengths and areas, also those in a list, are in `units`. @since 0.2
ALLOT_API allot_status allot_params_set_in(allot_context *context, allot_params *params,
                                           const char *name, const char *value, allot_units units);
/// @since 0.1
ALLOT_API allot_status allot_params_set_number(allot_context *context, allot_params *params,
                                               const char *name, double value);

/// The value as text that allot_params_set() reads back exactly, or NULL if it is not set.
/// @since 0.1
ALLOT_API const char *allot_params_get(const allot_params *params, const char *name);
/// False if the parameter is not set, or is not a number or an integer. @since 0.1
ALLOT_API bool allot_params_get_number(const allot_params *params, const char *name, double *out);

/// Fails if values contradict each other, as when `area_min` is above `area_max`. @since 0.1
ALLOT_API allot_status allot_params_check(allot_context *context, const allot_params *params);

/// Gives a notice for each value that others leave without effect, and for bounds that few lots or
/// none can keep together. `params` may be NULL. @since 0.2
ALLOT_API void allot_params_advise(allot_context *context, const allot_params *params);

/// Fills what `params` leaves unset from `weaker`, except a bound that would contradict one
/// that `params` has. @since 0.1
ALLOT_API allot_status allot_params_inherit(allot_context *context, allot_params *params,
                                            const allot_params *weaker);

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

ALLOT_API allot_status allot_blocks_new(allot_context *context, allot_blocks **out); ///< @since 0.1
ALLOT_API void allot_blocks_free(allot_blocks *blocks);                              ///< @since 0.1

/// Appends a copy, with its rings turned the right way and repeated points dropped.
/// @return ALLOT_BAD_GEOMETRY if rings cross or enclose nothing; the error gives the place.
/// @since 0.1
ALLOT_API allot_status allot_blocks_add(allot_context *context, allot_blocks *blocks,
                                        const allot_block *block);
ALLOT_API int64_t allot_blocks_count(const allot_blocks *blocks); ///< @since 0.1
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
    ALLOT_STREET_MEDIAN_RIGHT = 64 ///< @since 0.2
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

/// @since 0.1
ALLOT_API allot_status allot_network_new(allot_context *context, allot_network **out);
ALLOT_API void allot_network_free(allot_network *network); ///< @since 0.1

/// @return ALLOT_BAD_GEOMETRY for a street of no length, or with a coordinate out of range.
/// @since 0.1
ALLOT_API allot_status allot_network_add_street(allot_context *context, allot_network *network,
                                                const allot_street *street);
ALLOT_API int64_t allot_network_street_count(const allot_network *network); ///< @since 0.1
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

// ---- Parcels ------------------------------------------------------------------------------------

/// @since 0.1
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

/// @since 0.1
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

// The words used in files. Each is NULL for a value that it does not know.
ALLOT_API const char *allot_kind_name(allot_kind kind); ///< @since 0.1
ALLOT_API const char *allot_role_name(allot_role role); ///< @since 0.1
ALLOT_API const char *allot_flag_name(allot_flag flag); ///< @since 0.1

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

ALLOT_API void allot_parcels_free(allot_parcels *parcels);           ///< @since 0.1
ALLOT_API int64_t allot_parcels_count(const allot_parcels *parcels); ///< @since 0.1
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
ALLOT_API void allot_skeleton_free(allot_skeleton *skeleton);           ///< @since 0.1
ALLOT_API int64_t allot_skeleton_count(const allot_skeleton *skeleton); ///< @since 0.1
/// NULL if `index` is out of range. @since 0.1
ALLOT_API const allot_face *allot_skeleton_get(const allot_skeleton *skeleton, int64_t index);

/// @since 0.1
typedef allot_status (*allot_skeleton_fn)(void *user, int64_t index,
                                          const allot_skeleton *skeleton);

/// The skeleton of every block, in parallel, delivered as allot_blocks_split() delivers parcels.
/// @since 0.1
ALLOT_API allot_status allot_blocks_skeletons(allot_context *context, const allot_blocks *blocks,
                                              double depth, allot_skeleton_fn receive, void *user);

// ---- Layout -------------------------------------------------------------------------------------
// Bare land into streets and parcels, after Chen, Song and Ortner 2024. A site becomes a layout,
// which grows level by level and can be edited between levels; a plan is what it amounts to at
// one moment. A layout works on plots: parcels that reach to the centre lines of their streets.

/// The land, and what is decided about it beforehand. @since 0.1
typedef struct allot_site allot_site;

ALLOT_API allot_status allot_site_new(allot_context *context, allot_site **out); ///< @since 0.1
ALLOT_API void allot_site_free(allot_site *site);                                ///< @since 0.1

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

/// @since 0.2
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

typedef struct allot_layout allot_layout; ///< @since 0.1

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
ALLOT_API void allot_layout_free(allot_layout *layout); ///< @since 0.1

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

/// @since 0.1
ALLOT_API allot_status allot_layout_candidates(allot_context *context, const allot_layout *layout,
                                               int64_t plot, allot_candidates **out);
ALLOT_API void allot_candidates_free(allot_candidates *candidates);           ///< @since 0.1
ALLOT_API int64_t allot_candidates_count(const allot_candidates *candidates); ///< @since 0.1
/// NULL if `index` is out of range. @since 0.1
ALLOT_API const allot_candidate *allot_candidates_get(const allot_candidates *candidates,
                                                      int64_t index);

// Edits. Each does only what it says; the next step gives a street to any plot left without.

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

/// @since 0.1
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

/// @since 0.1
ALLOT_API allot_status allot_layout_plan(allot_context *context, const allot_layout *layout,
                                         allot_plan **out);
ALLOT_API void allot_plan_free(allot_plan *plan);                                 ///< @since 0.1
ALLOT_API const allot_layout_figures *allot_plan_figures(const allot_plan *plan); ///< @since 0.1
ALLOT_API const allot_blocks *allot_plan_blocks(const allot_plan *plan);          ///< @since 0.1
/// The parcels of block `index`. NULL if that is out of range, here and below. @since 0.1
ALLOT_API const allot_parcels *allot_plan_parcels(const allot_plan *plan, int64_t index);
ALLOT_API int64_t allot_plan_street_count(const allot_plan *plan); ///< @since 0.1
/// @since 0.1
ALLOT_API const allot_street *allot_plan_street(const allot_plan *plan, int64_t index);
/// The level at which it was made: 0 for boundary and prescribed streets, -1 out of range.
/// @since 0.1
ALLOT_API int32_t allot_plan_street_level(const allot_plan *plan, int64_t index);
/// The id of the prescribed street of which it is part, or 0. @since 0.1
ALLOT_API int64_t allot_plan_street_origin(const allot_plan *plan, int64_t index);
ALLOT_API int64_t allot_plan_plot_count(const allot_plan *plan);                    ///< @since 0.1
ALLOT_API const allot_plot *allot_plan_plot(const allot_plan *plan, int64_t index); ///< @since 0.1
/// The sides on which a street was removed or added by an edit. A site that has these, the plots,
/// the streets and the level gives the layout back. @since 0.2
ALLOT_API const allot_site_part *allot_plan_street_edit(const allot_plan *plan, int64_t index);

// ---- Cities -------------------------------------------------------------------------------------

/// Streets with their blocks and parcels. An edit redoes only the blocks that it touches, and their
/// parcels keep their ids, seeds and fields (Vanegas et al. 2012, sections 3.2 and 5).
/// Ids are positive, unique within their layer and never used again, even after an undo. @since 0.1
typedef struct allot_city allot_city;

/// @since 0.1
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
ALLOT_API void allot_city_free(allot_city *city); ///< @since 0.1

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

/// @since 0.1
typedef struct allot_city_block {
    /// Its `seed` is filled in. Its `params` are its own; the rest come from allot_city_params().
    const allot_block *block;
    const char *style; ///< The one that divided it.
    int64_t parcel_count;
    uint32_t state;
    allot_alleys
        alleys; ///< They belong to the block, and are none of the city's streets. @since 0.2
} allot_city_block;

/// @since 0.1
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

// Each is NULL if there is no such thing.
/// @since 0.1
ALLOT_API const allot_city_node *allot_city_get_node(const allot_city *city, int64_t id);
/// @since 0.1
ALLOT_API const allot_city_street *allot_city_get_street(const allot_city *city, int64_t id);
/// @since 0.1
ALLOT_API const allot_city_block *allot_city_get_block(const allot_city *city, int64_t id);
/// @since 0.1
ALLOT_API const allot_city_parcel *allot_city_get_parcel(const allot_city *city, int64_t id);
/// @since 0.1
ALLOT_API const allot_city_parcel *allot_city_get_retired(const allot_city *city, int64_t id);
/// @since 0.1
ALLOT_API const allot_city_land *allot_city_get_land(const allot_city *city, allot_layer layer,
                                                     int64_t id);
/// @since 0.1
ALLOT_API const allot_city_parcel *allot_city_block_parcel(const allot_city_block *block,
                                                           int64_t index);

ALLOT_API int64_t allot_city_count(const allot_city *city, allot_layer layer); ///< @since 0.1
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

/// @since 0.1
typedef enum allot_step {
    ALLOT_STEP_NEW = 0,
    /// Takes the place of the latest step, starting from the city as it was before that. A drag is
    /// one new step and then one of these for each movement, so that parcels are matched against
    /// those before the drag, and one undo takes it all back. If it changes nothing, both go.
    ALLOT_STEP_AMEND = 1,
    /// Fills an empty city from a file: see "Saving and restoring". It cannot be undone.
    ALLOT_STEP_RESTORE = 2
} allot_step;

/// @since 0.1
ALLOT_API allot_status allot_city_begin(allot_context *context, allot_city *city, allot_step step);
/// Ends the batch. If it fails, the city is as it was before allot_city_begin(). @since 0.1
ALLOT_API allot_status allot_city_commit(allot_context *context, allot_city *city);
/// Ends the batch, if there is one, and leaves the city as it was before allot_city_begin().
/// @since 0.1
ALLOT_API void allot_city_cancel(allot_city *city);

/// Both give ALLOT_BAD_ARGUMENT if there is no such step, or a batch is open. @since 0.1
ALLOT_API allot_status allot_city_undo(allot_context *context, allot_city *city);
ALLOT_API allot_status allot_city_redo(allot_context *context, allot_city *city); ///< @since 0.1
ALLOT_API int32_t allot_city_undo_count(const allot_city *city);                  ///< @since 0.1
ALLOT_API int32_t allot_city_redo_count(const allot_city *city);                  ///< @since 0.1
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

/// @since 0.1
typedef enum allot_change {
    ALLOT_CHANGE_MADE = 0,    ///< Also a parcel that came back.
    ALLOT_CHANGE_CHANGED = 1, ///< In shape, parameters, fields or anything else.
    ALLOT_CHANGE_RETIRED = 2  ///< Gone from its layer. See ALLOT_LAYER_RETIRED for parcels.
} allot_change;

/// The ids of what differs between the revision before and this one. Restoring lists nothing.
/// @since 0.1
ALLOT_API const int64_t *allot_city_changes(const allot_city *city, allot_layer layer,
                                            allot_change change, int64_t *count);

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
/// @since 0.1
ALLOT_API allot_status allot_city_set_width(allot_context *context, allot_city *city,
                                            int64_t street, double width);
/// @since 0.1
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
// parcels are the city's own, with the parcels kept, so every edit above works on them. To make a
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

/// @since 0.1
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
/// @since 0.1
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

// ---- Saving and restoring -----------------------------------------------------------------------
//
// For the authors of file formats. To restore, begin ALLOT_STEP_RESTORE, set the parameters,
// restore everything with its values, and commit. That keeps the parcels as they were given, and
// divides only blocks that have none.

/// The ids of all that was made, changed or retired since allot_city_mark_saved(), each once.
/// Nothing is listed until that has been called. @since 0.1
ALLOT_API const int64_t *allot_city_unsaved(const allot_city *city, allot_layer layer,
                                            int64_t *count);
ALLOT_API void allot_city_mark_saved(allot_city *city); ///< @since 0.1

/// The highest id that the layer has ever had, and a way to raise it. @since 0.1
ALLOT_API int64_t allot_city_last_id(const allot_city *city, allot_layer layer);
/// @since 0.1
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

/// @since 0.1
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

// ---- Surveys ------------------------------------------------------------------------------------

/// @since 0.1
typedef enum allot_measure {
    ALLOT_MEASURE_AREA = 0,
    ALLOT_MEASURE_WIDTH = 1,        ///< The short side of the smallest box around a parcel.
    ALLOT_MEASURE_ASPECT = 2,       ///< The box's long side over its short one.
    ALLOT_MEASURE_FRONTAGE = 3,     ///< Length on edges of the block that give access.
    ALLOT_MEASURE_NEIGHBORS = 4,    ///< Parcels that run beside it for more than the gap.
    ALLOT_MEASURE_IRREGULARITY = 5, ///< Equation 1 of Chen 2024; 0 for a square.
    ALLOT_MEASURE_ACCESS = 6        ///< 1 if it has frontage, else 0.
} allot_measure;

// Each is NULL for a value that it does not know.
ALLOT_API const char *allot_measure_name(allot_measure measure); ///< @since 0.1
ALLOT_API const char *allot_measure_unit(allot_measure measure); ///< "m", "m2" or "". @since 0.1

/// Parcels from anywhere. All but `size`, `parcels` and `count` may be zero. @since 0.1
typedef struct allot_survey_input {
    size_t size;
    const allot_polygon *parcels; ///< They may overlap, repeat and leave cracks between them.
    int64_t count;
    const int64_t *ids;       ///< What to call each. NULL: they are numbered from 1.
    const int64_t *block_ids; ///< For each, its block's, above 0. NULL: blocks are found.
    /// Block edges take their streets as in allot_network_adopt(). NULL: all are streets.
    const allot_network *streets;
    double street_width; ///< Of the edges if there are no `streets`. 0: 10 m.
    double gap;          ///< Cracks up to this wide are closed; at most 5 m. 0: 0.5 m.
    double smooth;       ///< How far a block's outline may move to lose detail. 0: 1 m.
    /// If not 0, the blocks will not be divided or fitted, so their outlines need not be smoothed.
    /// That is far quicker for the parcels of a result. @since 0.2
    int64_t only_measures;
} allot_survey_input;

/// Measured parcels, and the blocks that they dissolve into. @since 0.1
typedef struct allot_survey allot_survey;

/// @since 0.1
typedef struct allot_surveyed {
    int64_t id;
    int64_t block; ///< An index into allot_survey_blocks().
    allot_polygon outline;
    const double *measures; ///< Indexed by allot_measure.
} allot_surveyed;

/// Shapes that are no polygons, slivers, and repeats of a parcel are not counted, with a notice.
/// @return ALLOT_BAD_GEOMETRY if no parcel is left; ALLOT_UNSUPPORTED in a build without GEOS.
/// @since 0.1
ALLOT_API allot_status allot_survey_new(allot_context *context, const allot_survey_input *input,
                                        allot_survey **out);
ALLOT_API void allot_survey_free(allot_survey *survey);           ///< @since 0.1
ALLOT_API int64_t allot_survey_count(const allot_survey *survey); ///< @since 0.1
/// The parcels of a block follow each other. NULL if `index` is out of range. @since 0.1
ALLOT_API const allot_surveyed *allot_survey_get(const allot_survey *survey, int64_t index);
/// Each has at least one parcel. @since 0.1
ALLOT_API const allot_blocks *allot_survey_blocks(const allot_survey *survey);

/// An edit that adds the survey's blocks to a city as drawn ones, which keep the surveyed parcels.
/// Cracks between those are closed, and where two overlap the smaller has the land.
/// `streets` are those that the survey was made with, and are added as passive streets; if it is
/// NULL, the blocks' edges name the city's own. `parcel_ids` may be NULL, and gets for each of the
/// survey's parcels its id in the city, or 0 if no land is left for it.
/// @since 0.2
ALLOT_API allot_status allot_city_add_survey(allot_context *context, allot_city *city,
                                             const allot_survey *survey,
                                             const allot_network *streets, int64_t *parcel_ids);

/// Frozen. `deviation` is the standard deviation of the values as a whole population. @since 0.1
typedef struct allot_distribution {
    int64_t count;
    double mean, deviation;
    double least, lower_quartile, median, upper_quartile, most;
} allot_distribution;

/// One measure over the parcels of the block with this index, or over all if it is -1. @since 0.1
ALLOT_API allot_status allot_survey_describe(allot_context *context, const allot_survey *survey,
                                             int64_t block, allot_measure measure,
                                             allot_distribution *out);

/// Frozen. How far two distributions are apart. Each is 0 if they are the same. @since 0.1
typedef struct allot_distance {
    double ks; ///< Kolmogorov and Smirnov's: the largest gap between the cumulative shares.
    /// The same, but values within 3% count as equal. Surveys repeat one size exactly, and `ks`
    /// calls lots of 372 and of 373 m2 wholly unlike.
    double gap;
    double wasserstein; ///< The mean difference between values of equal rank, in their unit.
} allot_distance;

/// @since 0.1
ALLOT_API allot_status allot_survey_distance(allot_context *context, const allot_survey *a,
                                             const allot_survey *b, allot_measure measure,
                                             allot_distance *out);
/// The mean, over the parcels of `a`, of intersection over union with the best match in `b`.
/// @since 0.1
ALLOT_API allot_status allot_survey_overlap(allot_context *context, const allot_survey *a,
                                            const allot_survey *b, double *out);

/// @since 0.1
typedef enum allot_fit_method {
    ALLOT_FIT_SEARCH = 0, ///< Tries styles and parameters by dividing the block.
    ALLOT_FIT_MOMENTS = 1 ///< Bounds at the mean, less and plus k deviations (Vanegas et al. 2012).
} allot_fit_method;

/// Everything but `size` may be zero. @since 0.1
typedef struct allot_fit_options {
    size_t size;
    allot_fit_method method;
    double k; ///< For ALLOT_FIT_MOMENTS. 0: 2.
    /// Of ALLOT_SCOPE_LOTS. What is set here is kept, and the rest is fitted round it.
    const allot_params *held;
} allot_fit_options;

/// The survey's blocks, each with parameters that divide it much as it was surveyed, whatever the
/// seed. NULL `options` means the defaults. @since 0.1
ALLOT_API allot_status allot_survey_fit(allot_context *context, const allot_survey *survey,
                                        const allot_fit_options *options, allot_blocks **out);
/// One set of parameters for the survey's usual blocks, to divide other land in their manner.
/// @since 0.1
ALLOT_API allot_status allot_survey_preset(allot_context *context, const allot_survey *survey,
                                           const allot_fit_options *options, allot_params **out);

// ---- Massing ------------------------------------------------------------------------------------
// What stands on a lot follows from its outline, its streets, its parameters and its seed, and from
// nothing else: so it stays as it is while other lots change, and moves and turns with its own.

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

ALLOT_API allot_status allot_lots_new(allot_context *context, allot_lots **out); ///< @since 0.1
ALLOT_API void allot_lots_free(allot_lots *lots);                                ///< @since 0.1

/// Appends a copy. @return ALLOT_BAD_GEOMETRY if rings cross or enclose nothing.
/// @since 0.1
ALLOT_API allot_status allot_lots_add(allot_context *context, allot_lots *lots,
                                      const allot_lot *lot);
/// The same for one of our parcels. `params` are its own, and may be NULL. @since 0.1
ALLOT_API allot_status allot_lots_add_parcel(allot_context *context, allot_lots *lots,
                                             const allot_parcel *parcel,
                                             const allot_params *params);
ALLOT_API int64_t allot_lots_count(const allot_lots *lots); ///< @since 0.1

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

typedef enum allot_roof { ALLOT_ROOF_FLAT = 0, ALLOT_ROOF_HIPPED = 1 } allot_roof; ///< @since 0.1

/// Bits of allot_massing.flags. @since 0.1
typedef enum allot_massing_flag {
    ALLOT_MASSING_NO_ROOM = 1,      ///< The envelope holds no building, so there is none.
    ALLOT_MASSING_TURNED = 2,       ///< Too shallow behind its main front, it faces another street.
    ALLOT_MASSING_ROOF_FALLBACK = 4 ///< The skeleton failed, so a hipped roof is flat.
} allot_massing_flag;

// The words used in files. Each is NULL for a value that it does not know.
ALLOT_API const char *allot_yard_name(allot_yard yard);                 ///< @since 0.1
ALLOT_API const char *allot_roof_name(allot_roof roof);                 ///< @since 0.1
ALLOT_API const char *allot_massing_flag_name(allot_massing_flag flag); ///< @since 0.1

/// Frozen. @since 0.1
typedef struct allot_tree {
    allot_point at;
    double height, radius;
} allot_tree;

/// @since 0.1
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
ALLOT_API void allot_strips_free(allot_strips *strips); ///< @since 0.1
/// Both are NULL if `index` is out of range. @since 0.1
ALLOT_API const allot_strip *allot_strips_get(const allot_strips *strips, int64_t index);
/// @since 0.1
ALLOT_API const allot_polygon *allot_strips_face(const allot_strips *strips, int64_t index);

#ifdef __cplusplus
}
#endif
#endif
