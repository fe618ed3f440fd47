// layout.h: a layout in the making.
#pragma once
#include "session.h"

// Whether the operation is a move on the layout, and if so its label.
const char *editor_move_label(const char *name);
// Free `*out` after any of these three, also after a failure.
allot_status editor_draft_of_site(editor_call *c, json_t *site, editor_draft *out);
allot_status editor_draft_after(editor_call *c, const editor_draft *draft, json_t *move,
                                editor_draft *out);
allot_status editor_draft_of_record(editor_call *c, const char *record, editor_draft *out);
void editor_put_draft(editor_call *c);
editor_handler editor_candidates;
