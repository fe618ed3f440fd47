// rings.h: areas from the ways that outline them.
#pragma once
#include "base/job.h"
#include "geometry/index.h"

#include <ogr_api.h>

// Each has two points or more. A closed one ends on its first.
typedef ALT_LIST(alt_points) alt_osm_lines;

static inline bool alt_osm_is_closed(alt_points line)
{
    return alt_same(line.items[0], line.items[line.count - 1]);
}

// Joins lines whose ends are the very same. Each result runs as the first of its pieces does.
allot_status alt_osm_join(alt_arena *arena, const alt_osm_lines *pieces, alt_osm_lines *out);

// The land that lies inside an odd number of the closed lines, as valid polygons; or NULL if there
// is none. The caller destroys it.
OGRGeometryH alt_osm_fill(const alt_points *rings, int32_t count);

// The streets at ground level, or failing those any spot of the town. They tell on which side of a
// bank the water lies.
typedef struct {
    ALT_LIST(alt_vec) ends; // Two for each straight piece.
    alt_extent box;         // Of the town.
} alt_osm_dry_land;

// Both give what alt_osm_fill() does, for an outline in metres that the extract's edge may have cut
// short. Where it was, the area ends a little way outside the town.
allot_status alt_osm_close_area(alt_arena *arena, const alt_osm_lines *pieces,
                                const alt_osm_dry_land *dry, OGRGeometryH *out);
// The sea is on the right of these lines. `*floods` says that there is no result because it would
// cover many streets, as it does if a piece is missing or runs the wrong way.
allot_status alt_osm_close_coast(alt_arena *arena, const alt_osm_lines *pieces,
                                 const alt_osm_dry_land *dry, bool *floods, OGRGeometryH *out);
