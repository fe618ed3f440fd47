// reference_view.h: what the page is told of the town's references.
#pragma once
#include "call.h"
#include "reference/reference.h"

// A short list, which goes with every state.
json_t *editor_list_references(editor_call *c);
// The one that the request's `id` names.
allot_status editor_read_reference(editor_call *c, alt_io_reference **out);
// Doubles alone: 1 if detail was left out and else 0, then what alt_io_reference_find() gives.
editor_handler editor_reference_points;
// Its PNG or JPEG.
editor_handler editor_reference_picture;
