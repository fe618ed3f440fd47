// layout.h: the moves that steer the city's layout, and what the page shows of it.
#pragma once
#include "call.h"

// Makes the request's `move`, in an open batch.
allot_status editor_make_move(editor_call *c, allot_city *city);
// Adds `draft` to the reply: the site and the layout's figures, with its plots and streets as
// shapes; and the site as a plan takes it, with its standard.
allot_status editor_put_layout(editor_call *c);
// The ways to split a plot; or, with `again`, the ways to redo the split that made it.
editor_handler editor_candidates;
