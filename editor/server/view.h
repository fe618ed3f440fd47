// view.h: the shapes that a page draws: those in its window, and after an edit those that changed.
#pragma once
#include "call.h"

editor_handler editor_view;
// What the city's latest revision changed, as far as the window shows it.
void editor_put_changes(editor_call *c, const allot_window *window);
