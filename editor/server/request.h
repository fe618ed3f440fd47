// request.h: reading requests, of which nothing is trusted.
// Each reader fails, naming `key`, if the value is missing or of the wrong kind. What it gives
// lasts as long as the call.
#pragma once
#include "call.h"

#define EDITOR_WIDEST 1000 // Of a street, in metres.

bool editor_flag(const json_t *from, const char *key);
allot_status editor_read_text(editor_call *c, const json_t *from, const char *key,
                              const char **out);
allot_status editor_read_number(editor_call *c, const json_t *from, const char *key, double least,
                                double most, double *out);
allot_status editor_read_id(editor_call *c, const json_t *from, const char *key, int64_t *out);
// A missing list is an empty one.
allot_status editor_read_ids(editor_call *c, const json_t *from, const char *key,
                             const int64_t **out, int64_t *count);
allot_status editor_read_point(editor_call *c, const json_t *from, const char *key,
                               allot_point *out);
allot_status editor_read_window(editor_call *c, allot_window *out);
allot_status editor_read_layer(editor_call *c, allot_layer *out);
// `list` is x, y, x, y and so on.
allot_status editor_read_points(editor_call *c, const json_t *list, const allot_point **out,
                                int32_t *count);
// `rings` is a list of such lists.
allot_status editor_read_polygon(editor_call *c, const json_t *rings, allot_polygon *out);
// `values` may be NULL.
allot_status editor_read_params(editor_call *c, json_t *values, allot_params *into);
