// context.h: the water, railways and open land of an OpenStreetMap file, which take no lots.
#pragma once
#include "read/layer.h"

enum { ALT_OSM_RESOURCES = 6, ALT_OSM_ALL_RESOURCES = (1 << ALT_OSM_RESOURCES) - 1 };

// "water", "rail", "park", "cemetery", "golf" or "square". It is static.
const char *alt_osm_resource_name(int index);
// -1 for any other word, and for NULL.
int alt_osm_resource_index(const char *name);
// Reads what --context takes, as a bit for each resource. NULL is "none".
allot_status alt_osm_parse_context(allot_io *io, const char *text, uint32_t *out);

// Appends polygons to `into`, whose only field is the resource. `streets` may be NULL.
// `*found` gets the bits of the resources that the file has and that were wanted.
allot_status alt_osm_read_context(allot_io_source *source, uint32_t wanted,
                                  const allot_network *streets, allot_io_layer *into,
                                  uint32_t *found);
