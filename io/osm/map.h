// map.h: the nodes, ways and areas of an OpenStreetMap file, in memory.
//
// GDAL's driver is not used, because it drops an area that the edge of an extract has cut short,
// knows neither of Overpass's forms, and tells lines from areas differently in each version.
#pragma once
#include "base/job.h"
#include "osm/tags.h"

#include <cpl_vsi.h>

// Coordinates are whole numbers of this many to a degree, as in OpenStreetMap's own database.
#define ALT_OSM_PER_DEGREE 1e7

typedef struct {
    int64_t id;
    int32_t x, y;
} alt_osm_node;

typedef struct {
    alt_osm_key key;
    const char *value;
} alt_osm_tag;

// Some items of one of the map's lists.
typedef struct {
    int32_t first, count;
} alt_osm_range;

// A way, or a relation that is an area.
typedef struct {
    int64_t id;
    alt_osm_range parts; // Of `refs` for a way, and of `members` for a relation.
    alt_osm_range tags;
    int32_t tag_total; // With those that were dropped. 0 for a way that is only a part of others.
    bool outlines;     // The way is an area only as the outline of a relation.
} alt_osm_element;

typedef struct {
    int64_t way;
    alt_osm_range refs; // Empty if the way is not in the file.
    bool inner;
} alt_osm_member;

// Start it with its first two members.
typedef struct alt_osm_map {
    allot_io *io;
    const char *path;
    alt_arena arena;
    ALT_LIST(alt_osm_node) nodes;
    ALT_LIST(alt_osm_element) ways, relations;
    ALT_LIST(int64_t) refs;
    ALT_LIST(alt_osm_member) members;
    ALT_LIST(alt_osm_tag) tags;
    alt_osm_element open; // The one that is being read.
    bool in_relation;
    int64_t made_nodes;
} alt_osm_map;

void alt_osm_map_free(alt_osm_map *map);

// For the decoders. Elements may come in any order, and more than once.

// One that is nowhere on the earth is left out.
allot_status alt_osm_add_node(alt_osm_map *map, int64_t id, double longitude, double latitude);
void alt_osm_begin(alt_osm_map *map, int64_t id, bool relation);
// `key` may be ALT_KEYS.
allot_status alt_osm_add_tag(alt_osm_map *map, alt_osm_key key, alt_span value);
allot_status alt_osm_add_ref(alt_osm_map *map, int64_t node);
// A point of the way, or of the relation's last member, that comes without a node. NaN if unknown.
allot_status alt_osm_add_point(alt_osm_map *map, double longitude, double latitude);
allot_status alt_osm_add_member(alt_osm_map *map, int64_t way, alt_span role);
allot_status alt_osm_end(alt_osm_map *map);
// Says that the file "cannot be read", and why.
allot_status alt_osm_fail(const alt_osm_map *map, const char *cause);
// Fails if Overpass says in this remark that it gave up, for the rest is then incomplete.
allot_status alt_osm_check_remark(const alt_osm_map *map, const char *remark);
// Call it once all is added, and before what follows.
allot_status alt_osm_link(alt_osm_map *map);

void alt_osm_tags_of(const alt_osm_map *map, const alt_osm_element *element, alt_osm_tags *out);
// In degrees. False if the file lacks the node.
bool alt_osm_point(const alt_osm_map *map, int32_t ref, allot_point *out);

// One file for each encoding.
allot_status alt_osm_decode_xml(alt_osm_map *map, VSILFILE *file);
allot_status alt_osm_decode_pbf(alt_osm_map *map, VSILFILE *file);
allot_status alt_osm_decode_json(alt_osm_map *map, VSILFILE *file);
