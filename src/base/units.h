// units.h: lengths and areas in messages.
#pragma once
#include "allot.h"

// A value of `unit`, which is "m" or "m2", as text in the user's units. It lasts to the end of the
// block.
#define ALT_SHOWN(context, value, unit)                                                            \
    allot_units_text(allot_context_units(context), value, unit, (char[ALLOT_UNITS_ROOM]){0})
