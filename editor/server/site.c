#include "site.h"

#include "reply.h"
#include "request.h"

// Each kind of part is a list. One that is not required is left out when it is empty.
static const struct {
    const char *key;
    allot_site_kind kind;
    bool required;
} lists[] = {{"land", ALLOT_SITE_LAND, true},
             {"parks", ALLOT_SITE_PARK, false},
             {"streets", ALLOT_SITE_STREET, true},
             {"noStreet", ALLOT_SITE_NO_STREET, true},
             {"corners", ALLOT_SITE_CORNERS, false}};

static bool is_polygon(allot_site_kind kind)
{
    return kind == ALLOT_SITE_LAND || kind == ALLOT_SITE_PARK;
}

static allot_status add_part(editor_call *c, allot_site *site, allot_site_kind kind,
                             const json_t *item)
{
    allot_site_part part = {.size = sizeof part, .kind = kind};
    if (kind == ALLOT_SITE_STREET) {
        ALT_TRY(editor_read_number(c, item, "width", 0, EDITOR_WIDEST, &part.width));
        part.id = json_integer_value(json_object_get(item, "id"));
        if (json_is_false(json_object_get(item, "access"))) part.flags = ALLOT_STREET_NO_ACCESS;
        item = json_object_get(item, "points");
    }
    int32_t count = 0;
    part.shape = (allot_polygon){NULL, &count, 1};
    ALT_TRY(is_polygon(kind) ? editor_read_polygon(c, item, &part.shape)
                             : editor_read_points(c, item, &part.shape.points, &count));
    return allot_site_add(c->context, site, &part);
}

static allot_status fill_site(editor_call *c, const json_t *from, allot_site *site)
{
    bool whole = json_array_size(json_object_get(from, "land")) > 0 &&
                 json_is_object(json_object_get(from, "params"));
    for (int32_t k = 0; k < ALT_COUNT(lists); k++) {
        const json_t *list = json_object_get(from, lists[k].key);
        whole &= json_is_array(list) || (!list && !lists[k].required);
        for (size_t i = 0; whole && i < json_array_size(list); i++)
            ALT_TRY(add_part(c, site, lists[k].kind, json_array_get(list, i)));
    }
    if (whole) return ALLOT_OK;
    return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "a site needs land, streets, noStreet and params");
}

allot_status editor_set_site(editor_call *c, allot_city *city)
{
    const json_t *from = json_object_get(c->request, "site");
    if (json_is_null(from)) return allot_city_set_site(c->context, city, NULL, NULL);
    allot_site *site;
    allot_params *params = NULL;
    ALT_TRY(allot_site_new(c->context, &site));
    allot_status status = fill_site(c, from, site);
    if (status == ALLOT_OK) status = allot_params_new(c->context, ALLOT_SCOPE_LAYOUT, &params);
    if (status == ALLOT_OK) status = editor_read_params(c, json_object_get(from, "params"), params);
    if (status == ALLOT_OK) status = allot_city_set_site(c->context, city, site, params);
    allot_params_free(params);
    allot_site_free(site);
    return status;
}

static json_t *describe_part(editor_call *c, const allot_site_part *part)
{
    if (is_polygon(part->kind)) return editor_rings(&part->shape);
    json_t *points = editor_points(part->shape.points, part->shape.ring_ends[0]);
    if (part->kind != ALLOT_SITE_STREET) return points;
    json_t *street = json_pack("{so sf}", "points", points, "width", part->width);
    if (part->id) editor_put(c, street, "id", json_integer(part->id));
    if (part->flags & ALLOT_STREET_NO_ACCESS) editor_put(c, street, "access", json_false());
    return street;
}

json_t *editor_describe_site(editor_call *c, const allot_city *city)
{
    const allot_site *site = allot_city_site(city);
    if (!site) return json_null();
    json_t *all = json_object();
    for (int32_t k = 0; k < ALT_COUNT(lists); k++) {
        json_t *list = json_array();
        c->out_of_memory |= !list;
        const allot_site_part *part;
        for (int64_t i = 0; (part = allot_site_get(site, i)); i++)
            if (part->kind == lists[k].kind) editor_append(c, list, describe_part(c, part));
        if (lists[k].required || json_array_size(list)) editor_put(c, all, lists[k].key, list);
        else json_decref(list);
    }
    editor_put(c, all, "params", editor_params(allot_city_site_params(city), ALLOT_SCOPE_LAYOUT));
    return all;
}
