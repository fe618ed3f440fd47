// steps.h: from a request to a saved step of the history.
#pragma once
#include "session.h"

editor_handler editor_edit;
// Takes the step's draft over.
void editor_push_step(editor *e, editor_step step);
