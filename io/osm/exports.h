// exports.h: OpenStreetMap's tags, from the fields of a layer in any of the forms that it is
// exported in.
//
//   ogr2ogr, QGIS    some tags as fields, and the rest packed into `other_tags`
//   Overpass turbo   a field for each tag
//   OSMnx            the same, with a list where it has joined ways that differ
//   Geofabrik        the class in `fclass`, and letters for yes, no and direction
//   Overture         the class in `class`, and the rest as rules in JSON
#pragma once
#include "osm/tags.h"
#include "read/layer.h"

typedef enum {
    ALT_RULES_ROAD_FLAGS,
    ALT_RULES_RAIL_FLAGS,
    ALT_RULES_WIDTH,
    ALT_RULES_SUBCLASS,
    ALT_RULES_ACCESS,
    ALT_RULES
} alt_overture_rules;

// Fields, or -1.
typedef struct {
    int32_t keys[ALT_KEYS];
    int32_t packed;
    int32_t fclass, layer;
    int32_t class, subtype, subclass, names, rules[ALT_RULES];
    bool has_ids; // Its features have OpenStreetMap's ids.
} alt_osm_fields;

bool alt_osm_field_matters(const char *name);
// Finds the fields by their names alone.
alt_osm_fields alt_osm_find_fields(const allot_io_layer *layer);

typedef enum { ALT_OSM_NOT, ALT_OSM_GUESSED, ALT_OSM_SURELY } alt_osm_certainty;
// Whether these lines of `layer` are OpenStreetMap's streets. Other files use the same names.
alt_osm_certainty alt_osm_has_streets(const allot_io_layer *layer, const alt_io_features *lines);

// Of a list of classes, `rank` picks the one that it gives the most. It may be NULL.
typedef struct {
    double (*rank)(const char *highway, const char *classes);
    const char *classes;
} alt_osm_preference;

// The values are the feature's own, or lie in `arena`.
allot_status alt_osm_read_tags(const alt_osm_fields *fields, const allot_io_feature *feature,
                               alt_osm_preference preference, alt_arena *arena, alt_osm_tags *out);
