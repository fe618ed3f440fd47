// tiles.h: map tiles. The page fetches them itself; the server only says where they lie.
#pragma once
#include "call.h"

// The tiles of the usual XYZ pyramid that cover the request's `window`, at the zoom whose pixels
// are nearest to `pixel` metres but no deeper than `deepest`. Each has a square grid of points in
// the town's plane, row by row from its top.
editor_handler editor_tiles;

enum { EDITOR_POLICY_ROOM = 400 };
// The content security policy of the empty frame in which the page loads tiles: images from
// `origin`, and nothing else. False unless that is a plain scheme, host and port.
bool editor_tile_policy(const char *origin, char policy[EDITOR_POLICY_ROOM]);
