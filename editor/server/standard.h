// standard.h: the standard to which a site is planned, and by which a town is checked.
//
// It is the setting "standard": a `name` for the user, and `values` by the names of parameters.
// Choosing a preset copies its values, so the file does not depend on it. Without the setting, a
// plan has the standard that it was made to, and any other town is offered an example.
#pragma once
#include "session.h"

typedef struct {
    allot_params *lots, *plan; // For the planner.
    allot_params *check;       // All of it, as a check takes it.
} editor_standard;

// The `name` and `values`. NULL for want of memory.
json_t *editor_describe_standard(editor_call *c);
// Free `out`, also after a failure.
allot_status editor_standard_read(editor_call *c, editor_standard *out);
void editor_standard_free(editor_standard *standard);
// False if the town is to be checked by its own parameters.
bool editor_has_standard(const editor_town *town);

// Takes a built-in `preset`, or `values`. With neither, the setting goes.
editor_handler editor_set_standard;
// The upload is a preset.
editor_handler editor_upload_standard;
