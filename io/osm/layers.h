// layers.h: a map as the layers `lines` and `multipolygons`, laid out as ogr2ogr's are, so that it
// takes the same road as any file. The dataset holds only their fields: features are made on
// demand.
#pragma once
#include "osm/map.h"
#include "read/source.h"

// Makes `source->dataset`, for `source->map`.
allot_status alt_osm_make_layers(allot_io_source *source);
// The next feature of the choice, from `source->next_element` on; or NULL. Sets GDAL's error if
// there is no memory.
OGRFeatureH alt_osm_next_feature(allot_io_source *source, const alt_io_choice *choice);
