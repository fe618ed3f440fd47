// overture.h: the rules of Overture's segments. Each is a list in JSON, and a rule may hold only
// `between` two shares of the segment's length.
#pragma once
#include "osm/exports.h"

// For each alt_overture_rules, and then NULL.
extern const char *const alt_overture_rule_fields[ALT_RULES + 1];

// Cuts lines, which are in metres, where a rule begins or ends. Each piece is a feature with the
// rules that hold along all of it.
allot_status alt_overture_split(allot_io_layer *layer);
// Adds what the rules that hold along the whole line say to `tags`, which has its class already.
allot_status alt_overture_read_rules(const alt_osm_fields *fields, const allot_io_feature *feature,
                                     alt_arena *arena, alt_osm_tags *tags);
