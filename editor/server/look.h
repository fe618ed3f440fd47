// look.h: what a file could be, so that the page can ask before anything is opened.
#pragma once
#include "call.h"

// Of the upload. Nothing changes.
editor_handler editor_look;
// Of the command line's input, if it was cut into lots unasked and the town has not been edited.
editor_handler editor_look_at_input;
// Whether that is so.
bool editor_has_assumed_blocks(const struct editor *e);
