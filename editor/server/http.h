// http.h: the socket and its guards: who may ask, how much they may send, and how replies go out.
#pragma once
#include "editor.h"

typedef struct editor_http editor_http;

// Listens on 127.0.0.1. A `port` of 0 is any that is free. Free `*out`, also after a failure.
allot_status editor_http_new(editor *e, allot_context *context, uint16_t port, editor_http **out);
void editor_http_free(editor_http *http);
// With the token.
const char *editor_http_address(const editor_http *http);
// Waits a moment for requests, and answers the first. False if the server has failed, or a signal
// came.
bool editor_http_answer(editor_http *http);
// Never waits and calls no handler, so it may be called in the midst of one. It serves the page,
// tells of progress, takes a stop, and puts other requests in the queue.
void editor_http_listen(editor_http *http);
