// records.h: what a city is made of. Each record is one allocation, but for its parameters.
// The functions that make one copy what they are given, and give NULL if there is no memory.
#pragma once
#include "allot_ground.h"
#include "city/shapes.h"
#include "city/store.h"
#include "planar/border.h"

// The tables of a city: first one for each allot_layer, then these.
enum {
    ALT_LAYERS = ALLOT_LAYER_ENTRANCES + 1,
    ALT_FACES = ALT_LAYERS, // The faces of the street graph that are land, as alt_region.
    ALT_SETTINGS,           // By scope.
    ALT_STREET_VALUES,
    ALT_BLOCK_VALUES,
    ALT_PARCEL_VALUES, // Also of those that are retired.
    ALT_LAYOUT,        // See layout.h.
    ALT_TERRAIN,       // At most one, with the id 0.
    ALT_TABLES
};

typedef struct {
    alt_record record;
    allot_city_node shown;
} alt_node;

// Its box takes in its paving.
typedef struct {
    alt_record record;
    allot_city_street shown;
    allot_street drawn, line;
    int64_t part_of; // The street that it was split off, or 0.
    bool united;     // This version has taken in another street, and has not moved there.
} alt_street;

// A parcel. It is part of its block's record, or of an alt_retired.
typedef struct {
    alt_store_link link;
    allot_city_parcel shown;
    allot_parcel parcel;
} alt_stored_parcel;

typedef struct {
    alt_record record;
    alt_stored_parcel stored;
} alt_retired;

typedef struct alt_block alt_block;

// What the edits of a batch leave for its commit to do to a block.
typedef struct {
    bool stale;           // It must be looked at again.
    bool doomed;          // It goes, though new blocks on its land may be its heirs.
    bool misshapen;       // Its parcels cannot be kept.
    bool followed;        // A drawn block's outline has moved with its streets.
    const alt_block *was; // The version that its parcels belong to, if that is another.
    alt_motion carry;     // Where edits have taken that version.
} alt_pending;

struct alt_block {
    alt_record record;
    allot_city_block shown;
    allot_block block;
    allot_params *params; // The same as the block's, but ours to free.
    alt_vec inside;
    alt_pending pending;
    int32_t count;
    alt_stored_parcel parcels[];
};

// A boundary, an exclusion, an entrance or a face.
typedef struct {
    alt_record record;
    allot_city_land shown;
    alt_border border;
} alt_region;

typedef struct {
    alt_record record;
    allot_params *params;
} alt_settings;

typedef struct {
    alt_record record;
    allot_terrain terrain; // It has a share in the ground.
} alt_terrain_record;

// A site, or a layout: see layout.h.
typedef struct alt_layout_record alt_layout_record;

// At least one is not null.
typedef struct {
    alt_record record;
    int32_t count;
    allot_value items[];
} alt_values;

alt_node *alt_node_make(const allot_allocator *allocator, int64_t id, alt_vec at);
alt_street *alt_street_make(const allot_allocator *allocator, allot_city_street street);
alt_region *alt_region_make(const allot_allocator *allocator, int64_t id,
                            const allot_polygon *outline, const char *resource);
alt_values *alt_values_make(const allot_allocator *allocator, int64_t id, const allot_value *items,
                            int32_t count);
alt_retired *alt_retired_make(const allot_allocator *allocator, allot_city_parcel parcel);

// A parcel that is no city's yet.
allot_city_parcel alt_parcel_shown(const allot_parcel *parcel);
// `block.parcel_count` counts `parcels`, which get the block's id. Until the record is stored, its
// maker may change anything but their number and the size of their arrays.
alt_block *alt_block_make(const allot_allocator *allocator, alt_arena *scratch,
                          allot_city_block block, const allot_city_parcel *parcels);
// With the parcels of `model`, and what is pending for it.
alt_block *alt_block_remake(const allot_allocator *allocator, alt_arena *scratch,
                            const alt_block *model, const allot_block *block);
// Moves the parcels and alleys, but not the outline, of a record that is not stored yet.
void alt_block_move_parcels(alt_block *block, alt_motion motion);

// Reads the street of a parcel's front off the block, as it may have been split or have another id.
void alt_parcel_rename_front(const allot_block *block, allot_parcel *parcel);

// Accepts NULL.
void alt_record_free(const allot_allocator *allocator, int32_t table, void *record);
// Empties a store of that table's kind of records.
void alt_records_free(const allot_allocator *allocator, int32_t table, alt_store *store);

static inline int64_t alt_id_of(const void *record)
{
    return ((const alt_store_link *)record)->id;
}

static inline bool alt_block_is_drawn(const alt_block *block)
{
    return block->shown.state & ALLOT_CITY_DRAWN;
}

static inline bool alt_block_is_kept(const alt_block *block)
{
    return block->shown.state & ALLOT_CITY_KEPT;
}

// The version whose outline the block's parcels fill.
static inline const alt_block *alt_block_as_divided(const alt_block *block)
{
    return block->pending.was ? block->pending.was : block;
}

bool alt_outlines_equal(const allot_polygon *a, const allot_polygon *b);
// In outline, edges and flags.
bool alt_blocks_equal(const allot_block *a, const allot_block *b);
// Whether each over its own weaker set comes to the same values. Any may be NULL.
bool alt_params_equal(allot_scope scope, const allot_params *a, const allot_params *under_a,
                      const allot_params *b, const allot_params *under_b);
