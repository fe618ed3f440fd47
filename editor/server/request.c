#include "request.h"

#include <math.h>
#include <string.h>

// A window may reach this far, which is beyond any coordinate that the library takes.
#define FURTHEST 1e9

static allot_status expected(editor_call *c, const char *key, const char *kind)
{
    (void)EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "%.80s must be %s", key, kind);
    return ALLOT_BAD_ARGUMENT;
}

bool editor_flag(const json_t *from, const char *key)
{
    return json_is_true(json_object_get(from, key));
}

allot_status editor_read_text(editor_call *c, const json_t *from, const char *key, const char **out)
{
    *out = json_string_value(json_object_get(from, key));
    return *out ? ALLOT_OK : expected(c, key, "text");
}

allot_status editor_read_number(editor_call *c, const json_t *from, const char *key, double least,
                                double most, double *out)
{
    const json_t *value = json_object_get(from, key);
    *out = json_number_value(value);
    if (json_is_number(value) && *out >= least && *out <= most) return ALLOT_OK;
    return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "%s must be a number from %.10g to %.10g", key, least,
                       most);
}

allot_status editor_read_id(editor_call *c, const json_t *from, const char *key, int64_t *out)
{
    const json_t *value = json_object_get(from, key);
    *out = json_integer_value(value);
    return json_is_integer(value) ? ALLOT_OK : expected(c, key, "a whole number");
}

allot_status editor_read_ids(editor_call *c, const json_t *from, const char *key,
                             const int64_t **out, int64_t *count)
{
    const json_t *list = json_object_get(from, key);
    if (list && !json_is_array(list)) return expected(c, key, "a list of ids");
    int64_t *ids = ALT_NEW(&c->arena, int64_t, json_array_size(list));
    ALT_NEED(ids);
    for (size_t i = 0; i < json_array_size(list); i++)
        if ((ids[i] = json_integer_value(json_array_get(list, i))) <= 0)
            return expected(c, key, "a list of ids");
    *out = ids;
    *count = (int64_t)json_array_size(list);
    return ALLOT_OK;
}

// Fills `out` with `count` points, if `list` is just that many.
static bool take_points(const json_t *list, size_t count, allot_point *out)
{
    if (!json_is_array(list) || json_array_size(list) != 2 * count) return false;
    for (size_t i = 0; i < count; i++) {
        const json_t *x = json_array_get(list, 2 * i), *y = json_array_get(list, 2 * i + 1);
        out[i] = (allot_point){json_number_value(x), json_number_value(y)};
        if (!json_is_number(x) || !json_is_number(y)) return false;
        if (fabs(out[i].x) > FURTHEST || fabs(out[i].y) > FURTHEST) return false;
    }
    return true;
}

allot_status editor_read_point(editor_call *c, const json_t *from, const char *key,
                               allot_point *out)
{
    return take_points(json_object_get(from, key), 1, out) ? ALLOT_OK : expected(c, key, "a point");
}

allot_status editor_read_window(editor_call *c, allot_window *out)
{
    allot_point p[2];
    if (!take_points(json_object_get(c->request, "window"), 2, p) || p[0].x > p[1].x ||
        p[0].y > p[1].y)
        return expected(c, "window", "a lower left and an upper right corner");
    *out = (allot_window){p[0], p[1]};
    return ALLOT_OK;
}

allot_status editor_read_layer(editor_call *c, allot_layer *out)
{
    static const char *const names[] = {[ALLOT_LAYER_STREETS] = "streets",
                                        [ALLOT_LAYER_BLOCKS] = "blocks",
                                        [ALLOT_LAYER_PARCELS] = "parcels",
                                        [ALLOT_LAYER_RETIRED] = "retired"};
    const char *name;
    ALT_TRY(editor_read_text(c, c->request, "layer", &name));
    for (int32_t i = 0; i < ALT_COUNT(names); i++) {
        *out = (allot_layer)i;
        if (names[i] && strcmp(names[i], name) == 0) return ALLOT_OK;
    }
    return expected(c, "layer", "streets, blocks, parcels or retired");
}

allot_status editor_read_points(editor_call *c, const json_t *list, const allot_point **out,
                                int32_t *count)
{
    size_t size = json_array_size(list) / 2;
    allot_point *points = ALT_NEW(&c->arena, allot_point, size);
    ALT_NEED(points);
    *out = points;
    *count = (int32_t)size;
    return take_points(list, size, points) ? ALLOT_OK : expected(c, "a line", "pairs of numbers");
}

allot_status editor_read_polygon(editor_call *c, const json_t *rings, allot_polygon *out)
{
    size_t count = json_array_size(rings), total = 0;
    for (size_t i = 0; i < count; i++) total += json_array_size(json_array_get(rings, i)) / 2;
    allot_point *points = ALT_NEW(&c->arena, allot_point, total);
    int32_t *ends = ALT_NEW(&c->arena, int32_t, count);
    ALT_NEED(points && ends);
    for (size_t i = 0, at = 0; i < count; i++) {
        size_t size = json_array_size(json_array_get(rings, i)) / 2;
        if (size < 3 || !take_points(json_array_get(rings, i), size, points + at))
            return expected(c, "a ring", "three points or more");
        at += size;
        ends[i] = (int32_t)at;
    }
    *out = (allot_polygon){points, ends, (int32_t)count};
    return count > 0 ? ALLOT_OK : expected(c, "a polygon", "a list of rings");
}

allot_status editor_read_params(editor_call *c, json_t *values, allot_params *into)
{
    if (values && !json_is_object(values)) return expected(c, "params", "an object");
    const char *name;
    json_t *value;
    json_object_foreach(values, name, value)
    {
        if (!json_is_string(value) && !json_is_null(value)) return expected(c, name, "text");
        ALT_TRY(allot_params_set(c->context, into, name, json_string_value(value)));
    }
    return allot_params_check(c->context, into);
}
