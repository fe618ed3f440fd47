// reply.h: building replies. Shapes go as raw doubles, which a page takes in without parsing.
#pragma once
#include "call.h"

// The kinds of shape in a reply. web/protocol.ts reads them.
typedef enum {
    EDITOR_STREET,
    EDITOR_BLOCK,
    EDITOR_PARCEL,
    EDITOR_BOUNDARY,
    EDITOR_EXCLUSION,
    EDITOR_PLOT,
    EDITOR_PLAN_STREET,
    EDITOR_BUILDING
} editor_shape;

// Both take `value` over.
void editor_put(editor_call *c, json_t *object, const char *key, json_t *value);
void editor_append(editor_call *c, json_t *array, json_t *value);
// Null for NULL. Bytes that are not UTF-8 become question marks.
json_t *editor_text(const char *text);
json_t *editor_points(const allot_point *points, int32_t count);
json_t *editor_rings(const allot_polygon *polygon);
json_t *editor_params(const allot_params *params, allot_scope scope);
void editor_put_shape(editor_call *c, editor_shape kind, int64_t id, const double *values,
                      int32_t value_count, const allot_polygon *outline);
// Sets `c->file` to the JSON's length, the JSON, padding and the numbers.
allot_status editor_pack_reply(editor_call *c);
