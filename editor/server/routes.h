// routes.h: what can be asked, and of which handler.
#pragma once
#include "call.h"

typedef struct {
    const char *path;
    editor_handler *handle;
    bool uploads; // The body is a file, and the request is in the query.
} editor_route;

// Each gives NULL if there is none.
const editor_route *editor_route_at(int32_t index);
const editor_route *editor_find_route(const char *path);
// Hands the JSON in `request` to the route's handler. If that succeeds, `c->file` is the reply.
allot_status editor_answer(editor_call *c, const editor_route *route, const char *request,
                           size_t size);
