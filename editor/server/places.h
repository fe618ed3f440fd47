// places.h: points in the user's own coordinates, which are those of the town's files and drawings.
// A town in plain metres has no system, so its coordinates follow the switch for metres or feet.
#pragma once
#include "call.h"

// The points in those coordinates as `points`, with the names of the `axes`, their `unit`, the
// `metres` in one of it, and the name of the `system`. Null if they cannot be given there.
json_t *editor_describe_places(editor_call *c, const allot_point *points, int32_t count);
// Replies with that as `places`, for the request's `points`.
editor_handler editor_places;
// An operation: moves `node` so that its coordinate on `axis` (0 or 1) is what `text` says.
allot_status editor_place_node(editor_call *c, allot_city *city);
