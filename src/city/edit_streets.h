// edit_streets.h: the edits of single nodes and streets, for other edits to be made of.
// Each is the public call of that name, within an edit that has begun.
#pragma once
#include "city/graph.h"

allot_status alt_move_node(allot_city *city, int64_t id, alt_vec to);
allot_status alt_add_node(allot_city *city, int64_t id, alt_vec near, int64_t *node);
allot_status alt_delete_node(allot_city *city, int64_t id);
allot_status alt_merge_nodes(allot_city *city, int64_t id, int64_t into);
allot_status alt_bend_street(allot_city *city, int64_t id, const alt_vec *between, int32_t count,
                             bool curved);
