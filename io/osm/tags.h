// tags.h: the tags of OpenStreetMap that allot acts on. All others are dropped in reading.
#pragma once
#include "base/text.h"

typedef enum {
    ALT_KEY_NAME,
    ALT_KEY_HIGHWAY,
    ALT_KEY_WIDTH,
    ALT_KEY_LANES,
    ALT_KEY_ONEWAY,
    ALT_KEY_JUNCTION,
    ALT_KEY_BRIDGE,
    ALT_KEY_TUNNEL,
    ALT_KEY_AMENITY,
    ALT_KEY_BOUNDARY,
    ALT_KEY_BUILDING,
    ALT_KEY_LANDUSE,
    ALT_KEY_LEISURE,
    ALT_KEY_NATURAL,
    ALT_KEY_PLACE,
    ALT_KEY_AREA,
    ALT_KEY_CARRIAGEWAY_WIDTH,
    ALT_KEY_EMBEDDED,
    ALT_KEY_ESTIMATED_WIDTH,
    ALT_KEY_INDOOR,
    ALT_KEY_LEVEL,
    ALT_KEY_LOCATION,
    ALT_KEY_MOTORROAD,
    ALT_KEY_RAILWAY,
    ALT_KEY_REF,
    ALT_KEY_SERVICE,
    ALT_KEY_SIDEWALK,
    ALT_KEY_SIDEWALK_BOTH,
    ALT_KEY_SIDEWALK_LEFT,
    ALT_KEY_SIDEWALK_RIGHT,
    ALT_KEY_SIDEWALK_WIDTH,
    ALT_KEY_SIDEWALK_BOTH_WIDTH,
    ALT_KEY_SIDEWALK_LEFT_WIDTH,
    ALT_KEY_SIDEWALK_RIGHT_WIDTH,
    ALT_KEY_TYPE,
    ALT_KEY_WATERWAY,
    ALT_KEYS
} alt_osm_key;

// One element's values, with NULL for a tag that it lacks.
typedef struct {
    const char *of[ALT_KEYS];
} alt_osm_tags;

// Whether an element is wanted. `is_area` if it is known to be one.
typedef bool alt_osm_test(const alt_osm_tags *tags, bool is_area);

const char *alt_osm_key_name(alt_osm_key key);
// ALT_KEYS for any other.
alt_osm_key alt_osm_key_named(alt_span name);

// Whether `word`, which may be NULL, is one of `words`, which have bars between them.
bool alt_osm_among(const char *word, const char *words);
// Whether there is a value, and it is not "no" in some language.
bool alt_osm_is_set(const char *value);
// Metres. False if there is no value, or it lies outside these bounds, as a slip of the hand does.
bool alt_osm_length(const char *value, double least, double most, double *out);

// Whether a closed way with these tags is an area.
bool alt_osm_is_area(const alt_osm_tags *tags);
// Whether it is both, as a street round a green may be.
bool alt_osm_is_ring_road(const alt_osm_tags *tags);
bool alt_osm_is_tunnel(const alt_osm_tags *tags);
// In a tunnel, indoors or under the ground, so that lots may lie over it.
bool alt_osm_is_covered(const alt_osm_tags *tags);
