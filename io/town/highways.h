// highways.h: what OpenStreetMap's tags say about a street. Each rule follows the wiki's page for
// its key.
#pragma once
#include "allot.h"
#include "osm/tags.h"

// 0 if a way of this class, which may be NULL, is no street; else the more the greater the road.
// NULL `classes` means the usual ones.
double alt_io_highway_rank(const char *highway, const char *classes);
// Of the usual classes.
const char *alt_io_nearest_highway(const char *word);
// Tertiary or greater.
bool alt_io_highway_is_main(const char *highway);

bool alt_io_highway_gives_access(const alt_osm_tags *tags);
bool alt_io_highway_is_roundabout(const alt_osm_tags *tags);
// 1 if traffic runs only as the line does, -1 if only against it, and else 0.
int alt_io_highway_direction(const alt_osm_tags *tags);
// The whole right of way.
double alt_io_highway_width(const alt_osm_tags *tags);
