// kept.h: parcels that are kept rather than generated.
//
// A kept block's parcels are one mesh that is carried along with the block: stretched as its
// streets move (stretch.h), and then fitted to its new outline (refit.h). Chen et al. 2024 ask for
// this in section 6. A layout's parcels, surveyed parcels and those edited by hand are of this
// kind.
#pragma once
#include "city/city.h"
#include "geometry/mesh.h"
#include "parcel/standard.h"
#include "planar/noding.h"

// ---- carry.c

// A parcel on its way into a kept block.
typedef struct {
    const allot_city_parcel *was; // NULL for the land of an alley, which is carried likewise.
    allot_polygon outline;        // Where it has been stretched to.
} alt_carried;

typedef ALT_LIST(alt_carried) alt_carried_list;

// Adds the land between a block's parcels, which its alleys take. It is in the worker's arena.
allot_status alt_list_alley_land(alt_worker *worker, const alt_block *record,
                                 const allot_polygon *outline, alt_carried_list *out);

// The bounds for the kept parcels of a block with these parameters and this style.
alt_standard alt_kept_standard(const allot_city *city, const allot_params *params,
                               const char *style);

typedef struct {
    const allot_block *block;
    const char *style;
    const alt_carried *parcels; // Where two overlap, the earlier has the land.
    int32_t count;
    alt_segments dividers; // As for alt_refit_tiles().
    allot_alleys alleys;   // Those in the block.
} alt_carriage;

// The record of a block that is tiled with the parcels, which have the id 0 and are measured anew.
// `*sources`, in the worker's arena, gets for each the index of the parcel that it comes from.
// `*out` is NULL if none of them reaches the block.
// Gives ALLOT_FAILED, with no message, if they cannot be fitted to it.
allot_status alt_block_carry(const allot_city *city, alt_worker *worker,
                             const alt_carriage *carriage, uint32_t state, alt_block **out,
                             int32_t **sources);
// The same for parcels that are a mesh of the block already, whose tags are their indices.
// Those tags are overwritten.
allot_status alt_block_of_mesh(const allot_city *city, alt_worker *worker,
                               const alt_carriage *carriage, alt_mesh *mesh, uint32_t state,
                               alt_block **out, int32_t **sources);

// ---- edit_kept.c. For use inside an edit.

// As allot_city_keep(), for one block.
allot_status alt_block_keep(allot_city *city, const alt_block *old, bool kept);

// Makes a plan the city's own, once its streets have been laid. Sides with no street get a limit
// line, and land that the streets enclose but no block lies on is excluded. At the end of the
// step, the blocks there take the plan's parcels as kept ones, and its parameters.
allot_status alt_city_lay(allot_city *city, const allot_blocks *blocks,
                          const allot_parcels *const *parcels);

// ---- plots.c

typedef struct {
    int64_t parcel;
    allot_polygon outline;
} alt_plot_shape;

typedef ALT_LIST(alt_plot_shape) alt_plot_shapes;

// Grows the parcels of `blocks` out to the centre lines of their streets, in the worker's arena.
// The plots share their vertices, but for those on a street. The city does not change.
allot_status alt_city_plots(allot_city *city, const alt_records *blocks, alt_plot_shapes *out);
