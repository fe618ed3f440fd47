// measure.h: lengths, areas and angles as the user types them.
#pragma once
#include "call.h"

// Reads `text` as a measure in `unit`, which is "m", "m2" or "degrees", and replies with `value`.
// The unit "direction" is degrees anticlockwise from east, and takes a bearing too: N 45 30 E.
editor_handler editor_measure;
