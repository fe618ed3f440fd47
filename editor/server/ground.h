// ground.h: the contours and the shading that a page draws.
#pragma once
#include "call.h"

// Adds `ground` to the reply: null on level land, else what the window shows of it.
allot_status editor_put_ground(editor_call *c, allot_window window);
