#include "plan_site.h"

#include "allot_plan.h"
#include "geometry/index.h"
#include "geometry/samples.h"
#include "query.h"
#include "reply.h"
#include "request.h"

#include <string.h>

// The resource of land that the user has left out, which tells it from a town's own ponds.
#define LEFT_OUT "left_out"
// In metres. The planner takes an entrance that is this near to the edge of the land.
#define ENTRANCE_REACH 15.0

enum { MOST_ENTRANCES = 100 };

typedef ALT_LIST(int64_t) ids;

typedef struct {
    ALT_LIST(allot_polygon) land;
    allot_window near;
    bool is_whole; // The city is this plan and no more.
    ids entrances, parks, exclusions;
} plan_site;

static bool holds(const plan_site *s, allot_point p)
{
    for (int32_t i = 0; i < s->land.count; i++)
        if (alt_polygon_contains(&s->land.items[i], p)) return true;
    return false;
}

static allot_status find_land(editor_call *c, const allot_city *city, plan_site *s)
{
    const allot_site *bare = allot_city_site(city);
    const allot_site_part *part;
    if (allot_city_has_layout(city)) return ALLOT_OK;
    for (int64_t i = 0; bare && (part = allot_site_get(bare, i)); i++)
        if (part->kind == ALLOT_SITE_LAND) ALT_NEED(ALT_PUSH(&c->arena, s->land, part->shape));
    s->is_whole = !bare && allot_city_params(city, ALLOT_SCOPE_PLAN);
    const int64_t *found = NULL;
    int64_t count = 0;
    if (s->is_whole) ALT_TRY(editor_find(c, city, ALLOT_LAYER_BOUNDARIES, NULL, &found, &count));
    for (int64_t i = 0; i < count; i++)
        ALT_NEED(ALT_PUSH(&c->arena, s->land,
                          allot_city_get_land(city, ALLOT_LAYER_BOUNDARIES, found[i])->outline));
    alt_extent box = ALT_NO_EXTENT;
    for (int32_t i = 0; i < s->land.count; i++)
        box = alt_extent_join(box, alt_polygon_extent(&s->land.items[i]));
    box = alt_extent_of(box.low, box.high, ENTRANCE_REACH);
    s->near = (allot_window){box.low, box.high};
    return ALLOT_OK;
}

static allot_status is_part(editor_call *c, const allot_city *city, const plan_site *s,
                            allot_layer layer, int64_t id, bool *out)
{
    const allot_city_land *land = allot_city_get_land(city, layer, id);
    *out = layer == ALLOT_LAYER_ENTRANCES ||
           (land && (s->is_whole || (land->resource && strcmp(land->resource, LEFT_OUT) == 0)));
    if (land) return ALLOT_OK;
    const allot_city_block *block = allot_city_get_block(city, id);
    const char *use = allot_params_get(block->block->params, "use");
    if ((block->state & (ALLOT_CITY_DRAWN | ALLOT_CITY_PLANNED)) != ALLOT_CITY_DRAWN || !use ||
        strcmp(use, "park") != 0)
        return ALLOT_OK;
    allot_point inside;
    ALT_TRY(alt_polygon_inside(&c->arena, &block->block->outline, &inside));
    *out = holds(s, inside);
    return ALLOT_OK;
}

static allot_status find_parts(editor_call *c, const allot_city *city, const plan_site *s,
                               allot_layer layer, ids *out)
{
    const int64_t *found;
    int64_t count;
    ALT_TRY(editor_find(c, city, layer, &s->near, &found, &count));
    for (int64_t i = 0; i < count; i++) {
        bool wanted;
        ALT_TRY(is_part(c, city, s, layer, found[i], &wanted));
        if (!wanted) continue;
        // In the order in which they were made.
        ALT_NEED(ALT_PUSH(&c->arena, *out, 0));
        int32_t at = out->count - 1;
        for (; at > 0 && out->items[at - 1] > found[i]; at--) out->items[at] = out->items[at - 1];
        out->items[at] = found[i];
    }
    return ALLOT_OK;
}

static allot_status find_site(editor_call *c, const allot_city *city, plan_site *s)
{
    *s = (plan_site){0};
    ALT_TRY(find_land(c, city, s));
    if (s->land.count == 0) return ALLOT_OK;
    ALT_TRY(find_parts(c, city, s, ALLOT_LAYER_ENTRANCES, &s->entrances));
    ALT_TRY(find_parts(c, city, s, ALLOT_LAYER_BLOCKS, &s->parks));
    return find_parts(c, city, s, ALLOT_LAYER_EXCLUSIONS, &s->exclusions);
}

// ---- Telling the page

// In a town, a plan gives its blocks a `sizing` of their own.
static allot_status is_planned(editor_call *c, const allot_city *city, const plan_site *s,
                               bool *out)
{
    const int64_t *found;
    int64_t count = 0;
    *out = s->is_whole;
    if (!*out && allot_city_params(city, ALLOT_SCOPE_PLAN))
        ALT_TRY(editor_find(c, city, ALLOT_LAYER_BLOCKS, &s->near, &found, &count));
    for (int64_t i = 0; i < count && !*out; i++) {
        const allot_city_block *block = allot_city_get_block(city, found[i]);
        *out = allot_params_get(block->block->params, "sizing") && block->parcel_count > 0 &&
               holds(s, allot_city_block_parcel(block, 0)->centre);
    }
    return ALLOT_OK;
}

static json_t *describe_parts(editor_call *c, const allot_city *city, allot_layer layer,
                              const ids *parts)
{
    json_t *list = json_array();
    for (int32_t i = 0; i < parts->count; i++) {
        int64_t id = parts->items[i];
        const allot_polygon *outline = layer == ALLOT_LAYER_BLOCKS
                                           ? &allot_city_get_block(city, id)->block->outline
                                           : &allot_city_get_land(city, layer, id)->outline;
        editor_append(c, list,
                      layer == ALLOT_LAYER_ENTRANCES
                          ? editor_points(outline->points, 1)
                          : json_pack("{sI so sf}", "id", (json_int_t)id, "rings",
                                      editor_rings(outline), "area", alt_polygon_area(outline)));
    }
    return list;
}

json_t *editor_describe_plan_site(editor_call *c, const allot_city *city)
{
    plan_site s;
    bool planned;
    if (find_site(c, city, &s) != ALLOT_OK) return NULL;
    if (s.land.count == 0) return json_null();
    if (is_planned(c, city, &s, &planned) != ALLOT_OK) return NULL;
    json_t *land = json_array();
    double area = 0;
    for (int32_t i = 0; i < s.land.count; i++) {
        editor_append(c, land, editor_rings(&s.land.items[i]));
        area += fabs(alt_polygon_area(&s.land.items[i]));
    }
    return json_pack("{so sf sb so so so}", "land", land, "area", area, "planned", planned,
                     "entrances", describe_parts(c, city, ALLOT_LAYER_ENTRANCES, &s.entrances),
                     "parks", describe_parts(c, city, ALLOT_LAYER_BLOCKS, &s.parks), "exclusions",
                     describe_parts(c, city, ALLOT_LAYER_EXCLUSIONS, &s.exclusions));
}

// ---- Edits

static allot_status need_site(editor_call *c, const allot_city *city, plan_site *s)
{
    ALT_TRY(find_site(c, city, s));
    if (s->land.count > 0) return ALLOT_OK;
    return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "draw or open a site first");
}

static allot_status delete_part(editor_call *c, allot_city *city, allot_layer layer, int64_t id)
{
    return layer == ALLOT_LAYER_BLOCKS ? allot_city_delete_block(c->context, city, id)
                                       : allot_city_delete_land(c->context, city, layer, id);
}

static allot_status delete_parts(editor_call *c, allot_city *city, allot_layer layer,
                                 const ids *parts)
{
    for (int32_t i = 0; i < parts->count; i++)
        ALT_TRY(delete_part(c, city, layer, parts->items[i]));
    return ALLOT_OK;
}

// Land becomes the city's bare site, and any other part is added to the city.
static allot_status put_part(editor_call *c, allot_city *city, allot_site_part part)
{
    allot_site *site;
    ALT_TRY(allot_site_new(c->context, &site));
    allot_status status = allot_site_add(c->context, site, &part);
    if (status == ALLOT_OK)
        status = part.kind == ALLOT_SITE_LAND ? allot_city_set_site(c->context, city, site, NULL)
                                              : allot_city_add_site(c->context, city, site);
    allot_site_free(site);
    return status;
}

allot_status editor_redraw_site(editor_call *c, allot_city *city)
{
    plan_site s;
    bool planned;
    ALT_TRY(find_site(c, city, &s));
    ALT_TRY(is_planned(c, city, &s, &planned));
    if (!planned) {
        ALT_TRY(delete_parts(c, city, ALLOT_LAYER_ENTRANCES, &s.entrances));
        ALT_TRY(delete_parts(c, city, ALLOT_LAYER_BLOCKS, &s.parks));
        ALT_TRY(delete_parts(c, city, ALLOT_LAYER_EXCLUSIONS, &s.exclusions));
    }
    const json_t *rings = json_object_get(c->request, "rings");
    if (!rings) return allot_city_set_site(c->context, city, NULL, NULL);
    allot_site_part land = {sizeof land, .kind = ALLOT_SITE_LAND};
    ALT_TRY(editor_read_polygon(c, rings, &land.shape));
    return put_part(c, city, land);
}

allot_status editor_set_entrances(editor_call *c, allot_city *city)
{
    plan_site s;
    int32_t count;
    allot_site_part part = {sizeof part, ALLOT_SITE_ENTRANCE, .shape = {NULL, &count, 1}};
    ALT_TRY(need_site(c, city, &s));
    ALT_TRY(
        editor_read_points(c, json_object_get(c->request, "points"), &part.shape.points, &count));
    if (count > MOST_ENTRANCES)
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "a site may have %d entrances", MOST_ENTRANCES);
    ALT_TRY(delete_parts(c, city, ALLOT_LAYER_ENTRANCES, &s.entrances));
    return count > 0 ? put_part(c, city, part) : ALLOT_OK;
}

allot_status editor_reserve_land(editor_call *c, allot_city *city)
{
    plan_site s;
    allot_site_part part = {sizeof part, .kind = ALLOT_SITE_PARK};
    ALT_TRY(need_site(c, city, &s));
    ALT_TRY(editor_read_polygon(c, json_object_get(c->request, "rings"), &part.shape));
    if (!editor_flag(c->request, "exclude")) return put_part(c, city, part);
    // It is listed, and so can be removed again, only if it comes near the site.
    if (!alt_extent_meet(alt_polygon_extent(&part.shape), (alt_extent){s.near.low, s.near.high}))
        return EDITOR_FAIL(c, ALLOT_BAD_GEOMETRY, "that land is not on the site");
    c->label = "leave land out";
    part.kind = ALLOT_SITE_EXCLUSION;
    part.resource = LEFT_OUT;
    return put_part(c, city, part);
}

allot_status editor_release_land(editor_call *c, allot_city *city)
{
    int64_t id;
    ALT_TRY(editor_read_id(c, c->request, "id", &id));
    if (editor_flag(c->request, "exclude")) return delete_part(c, city, ALLOT_LAYER_EXCLUSIONS, id);
    // The lots that take a park's land would inherit its use.
    ALT_TRY(allot_city_set_param(c->context, city, &id, 1, "use", NULL));
    return delete_part(c, city, ALLOT_LAYER_BLOCKS, id);
}
