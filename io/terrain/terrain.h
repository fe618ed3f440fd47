// terrain.h: the ground under a job's land, from --terrain or from the input that saved it.
#pragma once
#include "base/job.h"
#include "geometry/index.h"
#include "geometry/samples.h"

// What needs heights. Start it as ALT_IO_NO_LAND, and free it with alt_io_land_terrain().
typedef struct {
    alt_arena arena;
    alt_extent box;
    alt_samples samples; // Of its polygons, to tell how much of them has heights.
    bool failed;         // For want of memory.
} alt_io_land;

#define ALT_IO_NO_LAND ((alt_io_land){.box = ALT_NO_EXTENT})

// Whether the job has a terrain to read. If not, the land need not be gathered.
bool alt_io_has_terrain(const allot_io *io);

// `among` is about how many polygons there will be.
void alt_io_land_add_polygon(alt_io_land *land, const allot_polygon *polygon, int64_t among);
// Each accepts NULL.
void alt_io_land_add_blocks(alt_io_land *land, const allot_blocks *blocks);
void alt_io_land_add_streets(alt_io_land *land, const allot_network *network);
void alt_io_land_add_site(alt_io_land *land, const allot_site *site);

// allot_io_ground() for the land, which it frees, and then allot_io_terrain().
allot_status alt_io_land_terrain(allot_io *io, alt_io_land *land, allot_terrain *out);
// The same for what the input saved, whatever was given now.
allot_status alt_io_saved_terrain(allot_io *io, allot_terrain *out);
// Sets the city's terrain to that under its blocks, streets and site, if the job has any.
allot_status alt_io_city_terrain(allot_io *io, allot_city *city);

// The city's streets in order of id, its boundaries and its exclusions. Free `*out` even on
// failure.
allot_status alt_io_city_network(allot_io *io, const allot_city *city, allot_network **out);
