// intake.h: taking a layout into the city.
#pragma once
#include "call.h"

// The plan's streets. Free `*out`, also after a failure.
allot_status editor_plan_network(allot_context *context, const allot_plan *plan,
                                 allot_network **out);
// Adds the draft's layout to the city, in an open batch.
allot_status editor_take_layout(editor_call *c, allot_city *city);
