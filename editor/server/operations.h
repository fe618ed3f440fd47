// operations.h: the edits of a city, each from a request to the library's calls.
#pragma once
#include "call.h"

typedef struct {
    const char *name, *label;
    allot_status (*apply)(editor_call *c, allot_city *city); // In an open batch.
} editor_operation;

// Each gives NULL if there is none.
const editor_operation *editor_operation_at(int32_t index);
const editor_operation *editor_find_operation(const char *name);
