// open.h: reading what becomes a town, or its site. towns.h chooses where it is kept.
#pragma once
#include "call.h"

editor_handler editor_open, editor_open_example;
// Opens the command line's input again, as parcels, a site or a reference, into the same file.
// It is refused once the town has been edited.
editor_handler editor_open_input_again;
// Opens what the command line names.
allot_status editor_open_input(struct editor *e);
