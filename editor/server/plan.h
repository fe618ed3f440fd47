// plan.h: searching for plans, which changes nothing, and taking one of them, which is an edit.
#pragma once
#include "call.h"

#define EDITOR_TAKING "take a plan" // The label of that step.

// Answers with a picture of each plan. The best so far is the work's preview, and a stop keeps it.
editor_handler editor_plan;
// In an open batch. The town must be as it was for the search.
allot_status editor_take_plan(editor_call *c, allot_city *city);
allot_status editor_end_plan(editor_call *c, allot_city *city);
