// figures.h: the exact figures of what is selected, for the inspector and for the map.
#pragma once
#include "call.h"

// Adds `figures` to the reply: those of the request's `parcel`, `streets` and `node`.
allot_status editor_put_figures(editor_call *c);
// A point well inside the parcel, for its name and its marks. Its centre may lie outside.
allot_point editor_parcel_spot(editor_call *c, const allot_city_parcel *parcel);
