// units.h: metres or feet. They are the town's setting "units", and hold for all that the context
// reads and words. A town that has no such setting takes the units of the one before.
#pragma once
#include "session.h"

// Once the first town is open. Units that the command line gives outrank those of its file.
allot_status editor_start_units(editor *e);
// Gives the context the town's units.
void editor_follow_units(editor_call *c);
