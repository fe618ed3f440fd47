#include "whole_street.h"

#include "geometry/vector.h"
#include "query.h"
#include "reply.h"
#include "request.h"
#include "session.h"

#include <inttypes.h>
#include <string.h>

// The cosine of the widest turn, about 30 degrees, that is straight on at a junction.
#define STRAIGHT_ON 0.87

typedef struct {
    editor_call *call;
    const allot_city *city;
    int32_t field;
    const char *name;
    json_t *found; // The ids, in the order in which they were reached.
    json_t *seen;  // The same as keys.
} walk;

static const char *name_of(const walk *w, int64_t id)
{
    const char *name = editor_text_value(w->city, ALLOT_LAYER_STREETS, id, w->field);
    return name ? name : "";
}

static allot_status reach(walk *w, int64_t id)
{
    char key[24];
    (void)snprintf(key, sizeof key, "%" PRId64, id);
    if (json_object_get(w->seen, key)) return ALLOT_OK;
    ALT_NEED(json_object_set_new(w->seen, key, json_true()) == 0);
    ALT_NEED(json_array_append_new(w->found, json_integer(id)) == 0);
    return ALLOT_OK;
}

static allot_status cross_node(walk *w, const allot_city_street *street, int64_t node)
{
    int64_t count = allot_city_node_streets(w->city, node, NULL, 0), onward = 0;
    int64_t *ids = ALT_NEW(&w->call->arena, int64_t, count);
    ALT_NEED(ids);
    (void)allot_city_node_streets(w->city, node, ids, count);
    double straightest = count == 2 ? -INFINITY : STRAIGHT_ON;
    for (int64_t i = 0; i < count; i++) {
        const allot_city_street *other = allot_city_get_street(w->city, ids[i]);
        if (other == street || strcmp(name_of(w, ids[i]), w->name) != 0) continue;
        if (*w->name) ALT_TRY(reach(w, ids[i]));
        double straightness = -alt_dot(editor_way_out(street, node), editor_way_out(other, node));
        // A limit line, which has no width, is no part of a street.
        if (straightness <= straightest || (other->line->width > 0) != (street->line->width > 0))
            continue;
        straightest = straightness;
        onward = ids[i];
    }
    return onward ? reach(w, onward) : ALLOT_OK;
}

static allot_status walk_from(walk *w, int64_t id)
{
    ALT_TRY(reach(w, id));
    for (size_t i = 0; i < json_array_size(w->found); i++) {
        const allot_city_street *street =
            allot_city_get_street(w->city, json_integer_value(json_array_get(w->found, i)));
        ALT_TRY(cross_node(w, street, street->from));
        ALT_TRY(cross_node(w, street, street->to));
    }
    return ALLOT_OK;
}

allot_status editor_whole_street(editor_call *c)
{
    const allot_city *city = c->editor->town->city;
    int64_t id;
    ALT_TRY(editor_read_id(c, c->request, "street", &id));
    if (!allot_city_get_street(city, id))
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "there is no such street");
    walk w = {c, city, editor_find_field(city, ALLOT_LAYER_STREETS, "name"), .found = json_array(),
              .seen = json_object()};
    w.name = name_of(&w, id);
    allot_status status = walk_from(&w, id);
    json_decref(w.seen);
    editor_put(c, c->reply, "streets", w.found);
    return status;
}
