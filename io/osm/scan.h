// scan.h: picks out of a whole file the few features that have certain tags.
#pragma once
#include "osm/exports.h"

// What was found in one of the file's layers, in the job's plane.
typedef struct {
    allot_io_layer *layer; // Its features are the lines.
    alt_osm_fields fields;
    alt_io_features polygons;
    bool outlines; // The lines are the outlines of areas that the extract has cut short.
} alt_osm_found;

typedef struct {
    bool (*may_hold)(OGRLayerH layer, const alt_osm_fields *fields);
    alt_osm_test *wants;
    allot_status (*take)(void *user, const alt_osm_found *found); // It is freed afterwards.
    void *user;
} alt_osm_search;

// Goes through each layer that comes from OpenStreetMap. The job's plane must be fixed already.
allot_status alt_osm_scan(allot_io_source *source, const alt_osm_search *search);

// Exports make a polygon of a street round a green that is tagged as both. Adds each such outline
// to `streets`, which was read from `source`.
allot_status alt_osm_add_ring_roads(allot_io_source *source, allot_io_layer *streets);
