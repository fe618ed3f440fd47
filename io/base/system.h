// system.h: coordinate systems, and carrying points from one to another.
#pragma once
#include "allot.h"

#include <ogr_srs_api.h>

// Both accept NULL.
void alt_io_system_free(OGRSpatialReferenceH system);
bool alt_io_system_on_earth(OGRSpatialReferenceH system);
// A copy with x east and y north, or NULL if `system` does not lie on the earth.
OGRSpatialReferenceH alt_io_system_copy(OGRSpatialReferenceH system);
OGRSpatialReferenceH alt_io_system_degrees(void);
// To longitude from Greenwich and latitude, on the system's own datum. False if there is no way.
bool alt_io_to_degrees(OGRSpatialReferenceH system, allot_point *points, int32_t count);
// Replaces `*system` with its equal among EPSG's. False if there is none.
bool alt_io_system_identify(OGRSpatialReferenceH *system);

// From one system to another.
typedef struct {
    OGRCoordinateTransformationH handle; // NULL if there is nothing to transform.
    double scale;                        // Applied first.
    bool swap;                           // Likewise.
    bool unwraps;                        // Keeps longitudes within half a turn of `longitude`.
    double longitude;
    double unit;       // If not 0, the result is divided by it.
    allot_point shift; // Added last.
} alt_io_transform;

// Sets `handle`, unless the systems are the same. False if there is no way between them.
bool alt_io_transform_between(OGRSpatialReferenceH from, OGRSpatialReferenceH to,
                              alt_io_transform *transform);
// Points that cannot be transformed become infinite.
void alt_io_transform_apply(const alt_io_transform *transform, allot_point *points, int32_t count);
void alt_io_transform_free(alt_io_transform *transform);
