// towns.h: putting another town in the place of the open one, and choosing its file.
#pragma once
#include "session.h"

// Runs `job`, which is of ALLOT_COMMAND_OPEN. The town in hand gives way only to one that has been
// read and saved. An upload is named after the request's `name`.
allot_status editor_open_town(editor_call *c, allot_request *job);
// The same, into the file of the town in hand, which is lost.
allot_status editor_replace_town(editor_call *c, allot_request *job);
// Leaves nothing to undo.
void editor_forget_steps(editor_town *town);
