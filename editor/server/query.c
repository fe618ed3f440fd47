#include "query.h"

#include "geometry/vector.h"

#include <cpl_port.h>

allot_status editor_find(editor_call *c, const allot_city *city, allot_layer layer,
                         const allot_window *window, const int64_t **ids, int64_t *count)
{
    *count = allot_city_find(city, layer, window, NULL, 0);
    int64_t *found = ALT_NEW(&c->arena, int64_t, *count);
    ALT_NEED(found);
    (void)allot_city_find(city, layer, window, found, *count);
    *ids = found;
    return ALLOT_OK;
}

int32_t editor_find_field(const allot_city *city, allot_layer layer, const char *name)
{
    int32_t count;
    const allot_field *fields = allot_city_fields(city, layer, &count);
    for (int32_t i = 0; i < count; i++)
        if (EQUAL(fields[i].name, name)) return i;
    return -1;
}

const char *editor_text_value(const allot_city *city, allot_layer layer, int64_t id, int32_t field)
{
    if (field < 0) return NULL;
    allot_value value = allot_city_value(city, layer, id, field);
    return value.type == ALLOT_TYPE_TEXT ? value.text : NULL;
}

allot_point editor_way_out(const allot_city_street *street, int64_t node)
{
    const alt_vec *p = street->line->points, *last = p + street->line->point_count - 1;
    return alt_unit(street->from == node ? alt_sub(p[1], p[0]) : alt_sub(last[-1], last[0]));
}
