// face_blocks.h: the blocks of one face of a street graph.
#pragma once
#include "streets/batch.h"
#include "streets/graph.h"

// Adds the face's blocks to `out`, the largest first. They depend only on the face's own edges and
// on the streets and exclusions that reach into it. Threads may share the graph.
allot_status alt_face_blocks(alt_worker *worker, const alt_graph *graph, int32_t face,
                             alt_batch *out);

// All that allot_network_blocks() does, on one worker and with no context, for a search that tries
// many small networks. It takes from the worker's arenas and resets neither. The network may only
// borrow its streets and land. The blocks go into `out->arena`, and have no ids.
allot_status alt_network_blocks(alt_worker *worker, const allot_network *network,
                                alt_street_settings settings, alt_batch *out);
