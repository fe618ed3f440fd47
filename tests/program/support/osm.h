// osm.h: small maps, written in each of the forms that OpenStreetMap comes in.
#pragma once
#include "user.h"

// A map has a line for each element. Points are whole metres from 10 degrees east on the equator,
// and one with a question mark after it is left out of the file, as by an extract's edge.
//   "w1 0 0,100 0,100 50?: highway=residential name=High"
//   "r1 2 3 -4: type=multipolygon natural=water"     (a minus marks an inner way)
typedef enum {
    OSM_XML,
    OSM_XML_GEOM, // As Overpass gives it with `out geom`, as is the next but one.
    OSM_JSON,
    OSM_JSON_GEOM,
    OSM_PBF
} osm_form;

void save_osm(const char *path, osm_form form, const char *text);
// The coordinates of a GeoJSON line, from points as above.
const char *osm_coordinates(const char *points);
// Square metres, of a layer in degrees.
double osm_area(const char *path, const char *layer);
