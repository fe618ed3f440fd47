// query.h: looking things up in the city.
#pragma once
#include "call.h"

// The ids of the things whose boxes meet `window` (NULL: of all). They last as long as the call.
allot_status editor_find(editor_call *c, const allot_city *city, allot_layer layer,
                         const allot_window *window, const int64_t **ids, int64_t *count);
// The field's index, or -1.
int32_t editor_find_field(const allot_city *city, allot_layer layer, const char *name);
// NULL unless the value is text.
const char *editor_text_value(const allot_city *city, allot_layer layer, int64_t id, int32_t field);
// The direction, of length 1, in which the street leaves one of its nodes.
allot_point editor_way_out(const allot_city_street *street, int64_t node);
