// city.h: cities for the tests, and the checks that hold for any city.
#pragma once
#include "allot.h"
#include "support/support.h"

// Junctions 160 by 80 m apart, the first at the origin, and each off its place by up to `jitter`.
// Streets are 10 m wide. `settings` is as for params_of().
allot_status make_grid(allot_context *context, int columns, int rows, double jitter,
                       const char *settings, allot_city **out);
allot_city *grid_city(allot_context *context, int columns, int rows, double jitter,
                      const char *settings);

// A layout of `land`, which is as for shape_read(), as a file of it would be opened: its streets
// are live and its parcels kept. `park` may be NULL, and `settings` has ALLOT_SCOPE_LAYOUT.
allot_city *layout_city(allot_context *context, const char *land, const char *park,
                        const char *settings);

// The nearest, which must be within 15 m.
int64_t id_near(const allot_city *city, allot_layer layer, double x, double y);
allot_status add_line(allot_context *context, allot_city *city, double x0, double y0, double x1,
                      double y1);
int64_t change_count(const allot_city *city, allot_layer layer, allot_change change);

// In order. The caller frees them.
int64_t *ids_of(const allot_city *city, allot_layer layer, int64_t *count);
// Hashes of all that can be read of one thing, which must exist, and of the whole city.
uint64_t print_of(const allot_city *city, allot_layer layer, int64_t id);
uint64_t city_print(const allot_city *city);

// Gives the parcel its own id as the value of the integer field `note`.
void note_parcel(allot_context *context, allot_city *city, int64_t id);
void note_all(allot_context *context, allot_city *city);
// Some parcel, live or retired, has that value in the first field.
void assert_note_kept(const allot_city *city, int64_t note);

void assert_block_tiled(const allot_city *city, int64_t id, uint64_t label);
// The blocks that follow streets are those that allot_network_blocks() makes of the whole city.
void assert_blocks_fresh(allot_context *context, const allot_city *city, uint64_t label);

// No parcel of the block lies under a street, by GEOS.
void assert_clear_of_streets(const allot_city *city, int64_t id, uint64_t label);
// The same for each block that the latest step made or changed, or put a street near.
void assert_step_clear_of_streets(const allot_city *city, uint64_t label);
