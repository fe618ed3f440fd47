// lots.h: parcels edited by hand, and what the page needs to know of those that are selected.
#pragma once
#include "call.h"

// Each is the `apply` of an editor_operation.
allot_status editor_split_lots(editor_call *c, allot_city *city);
allot_status editor_merge_lots(editor_call *c, allot_city *city);
allot_status editor_move_lot_corner(editor_call *c, allot_city *city);
allot_status editor_move_lot_line(editor_call *c, allot_city *city);
allot_status editor_slide_lot_line(editor_call *c, allot_city *city);
allot_status editor_set_lot_use(editor_call *c, allot_city *city);

// What the `parcels` have in common and add up to; and of a single one, the lines that can move.
editor_handler editor_describe_lots;
