#include "parcel/stations.h"

#include "parcel/sides.h"

alt_stations alt_stations_of(const allot_polygon *walks, const allot_edge *sides)
{
    int32_t count = walks->ring_ends[0], side = 0, corner = -1;
    for (int32_t n = 0; n < count && sides[0].flags & ALLOT_EDGE_ACCESS; n++) {
        int32_t before = (side + count - 1) % count;
        if (!(sides[before].flags & ALLOT_EDGE_ACCESS)) return (alt_stations){walks, side};
        alt_vec in = alt_sub(walks->points[side], walks->points[before]),
                out = alt_sub(walks->points[(side + 1) % count], walks->points[side]);
        if (corner < 0 && alt_dot(alt_unit(in), alt_unit(out)) < ALT_CORNER) corner = side;
        side = before;
    }
    return (alt_stations){walks, corner < 0 ? 0 : corner};
}
