// stations.h: places in order along a block's streets, from left to right as seen from them.
#pragma once
#include "geometry/polygon.h"

typedef struct {
    const allot_polygon *walks; // The block's.
    int32_t first;              // The edge at which the order starts.
} alt_stations;

// It starts where the streets do; or if they go all round, at the corner before the first edge.
alt_stations alt_stations_of(const allot_polygon *walks, const allot_edge *sides);

// Metres. Any length would give the same order; one near a block's keeps the most digits.
#define ALT_STATION_SCALE 100.0

// Of a place on edge `side`. The whole part counts edges, and the fraction grows along one.
static inline double alt_station(alt_stations stations, int32_t side, alt_vec at)
{
    int32_t outer = stations.walks->ring_ends[0];
    double along = alt_distance(stations.walks->points[side], at);
    if (side < outer) side += side < stations.first ? outer - stations.first : -stations.first;
    return side + along / (along + ALT_STATION_SCALE);
}
