// geos.h: our shapes as GEOS's, for the judges.
#pragma once
#include "support/support.h"

#include <geos_c.h>

GEOSGeometry *to_geos(GEOSContextHandle_t geos, const allot_polygon *polygon);
