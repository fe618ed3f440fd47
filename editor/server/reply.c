#include "reply.h"

#include "geometry/polygon.h"

#include <cpl_string.h>
#include <stdlib.h>
#include <string.h>

void editor_put(editor_call *c, json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) != 0) c->out_of_memory = true;
}

void editor_append(editor_call *c, json_t *array, json_t *value)
{
    if (json_array_append_new(array, value) != 0) c->out_of_memory = true;
}

json_t *editor_text(const char *text)
{
    if (!text) return json_null();
    json_t *value = json_string(text);
    char *plain = value || CPLIsUTF8(text, -1) ? NULL : strdup(text);
    if (!plain) return value;
    for (char *at = plain; *at; at++)
        if (*at & 0x80) *at = '?';
    value = json_string(plain);
    free(plain);
    return value;
}

// Gives up the whole array if the item cannot be added.
static json_t *with(json_t *array, json_t *item)
{
    if (json_array_append_new(array, item) == 0) return array;
    json_decref(array);
    return NULL;
}

json_t *editor_points(const allot_point *points, int32_t count)
{
    json_t *list = json_array();
    for (int32_t i = 0; list && i < count; i++)
        list = with(with(list, json_real(points[i].x)), json_real(points[i].y));
    return list;
}

json_t *editor_rings(const allot_polygon *polygon)
{
    json_t *rings = json_array();
    for (int32_t i = 0, first = 0; i < polygon->ring_count; first = polygon->ring_ends[i++])
        rings = with(rings, editor_points(polygon->points + first, polygon->ring_ends[i] - first));
    return rings;
}

json_t *editor_params(const allot_params *params, allot_scope scope)
{
    json_t *values = json_object();
    for (int32_t i = 0; i < allot_param_count(scope); i++) {
        const char *name = allot_param_at(scope, i)->name, *value = allot_params_get(params, name);
        if (!value || json_object_set_new(values, name, editor_text(value)) == 0) continue;
        json_decref(values);
        return NULL;
    }
    return values;
}

void editor_put_shape(editor_call *c, editor_shape kind, int64_t id, const double *values,
                      int32_t value_count, const allot_polygon *outline)
{
    int32_t rings = outline->ring_count, points = alt_point_count(outline);
    int32_t size = 4 + value_count + rings + 2 * points;
    if (!ALT_RESERVE(&c->arena, c->numbers, size)) {
        c->out_of_memory = true;
        return;
    }
    double *at = c->numbers.items + c->numbers.count;
    c->numbers.count += size;
    *at++ = kind;
    *at++ = (double)id;
    *at++ = value_count;
    *at++ = rings;
    for (int32_t i = 0; i < value_count; i++) *at++ = values[i];
    for (int32_t i = 0; i < rings; i++) *at++ = outline->ring_ends[i];
    memcpy(at, outline->points, (size_t)points * sizeof(allot_point));
    c->shape_count++;
}

allot_status editor_pack_reply(editor_call *c)
{
    char *text = c->out_of_memory ? NULL : json_dumps(c->reply, JSON_COMPACT);
    size_t length = text ? strlen(text) : 0, padded = (length + 7) / 8 * 8;
    size_t shapes = (size_t)c->numbers.count * sizeof(double);
    c->file_size = sizeof(double) + padded + shapes;
    char *bytes = c->file = text ? malloc(c->file_size) : NULL;
    if (bytes) {
        double size = (double)padded;
        memcpy(bytes, &size, sizeof size);
        bytes += sizeof size;
        memset(bytes, ' ', padded);
        for (size_t i = 0; i < length; i++) bytes[i] = text[i];
        if (shapes) memcpy(bytes + padded, c->numbers.items, shapes);
    }
    free(text);
    return bytes ? ALLOT_OK : ALLOT_NO_MEMORY;
}
