// axes.h: whether a file has y before x, which is latitude before longitude or northing first.
#pragma once
#include "base/job.h"

// Within this many metres of its middle, a transverse Mercator is true to 0.3%.
#define ALT_IO_REACH 500e3

// Whether the numbers can be degrees only with latitude first.
bool alt_io_looks_swapped(const alt_io_coordinates *coordinates);

// Both give a note where they guess. `system` may be NULL.
bool alt_io_first_is_swapped(allot_io *io, const alt_io_coordinates *coordinates,
                             OGRSpatialReferenceH system);
// `transform` leads from `system` into the job's plane, and does not swap yet.
bool alt_io_later_is_swapped(allot_io *io, const alt_io_coordinates *coordinates,
                             OGRSpatialReferenceH system, const alt_io_transform *transform);

// Their spread, roughly, in metres.
double alt_io_spread_in_metres(const alt_io_coordinates *coordinates, OGRSpatialReferenceH system);
