// references.h: changing what the town is drawn over. None of it is a step, so Undo leaves it
// alone.
#pragma once
#include "call.h"

// The upload becomes a reference.
editor_handler editor_add_reference;
// Removes one or puts it back, sets any of `shown` and `opacity`, or carries its two points `from`
// to `to`.
editor_handler editor_change_reference;
// Gives an empty map the request's `longitude` and `latitude`.
editor_handler editor_locate;
