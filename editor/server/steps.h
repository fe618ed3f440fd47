// steps.h: from a request to a saved step of the city's history, which is the only one.
//
// The requests of one drag share a `gesture` number, and each takes the place of the one before.
// All but the last are previews, which are not saved.
#pragma once
#include "operations.h"

editor_handler editor_edit;
// Makes the operation one step, or changes nothing. It does not save.
allot_status editor_make_step(editor_call *c, const editor_operation *operation);
