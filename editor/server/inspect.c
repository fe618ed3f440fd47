#include "inspect.h"

#include "figures.h"
#include "query.h"
#include "reply.h"
#include "request.h"
#include "session.h"

#include <string.h>

enum { MOST_BLOCKS_WITH_STRIPS = 50 };

static json_t *list_fields(editor_call *c, const allot_city *city, allot_layer layer, int64_t id)
{
    int32_t count;
    const allot_field *fields = allot_city_fields(city, layer, &count);
    json_t *list = json_array();
    for (int32_t i = 0; i < count; i++) {
        char room[ALLOT_IO_NUMBER_ROOM];
        allot_value value = allot_city_value(city, layer, id, i);
        const char *text = "";
        if (value.type == ALLOT_TYPE_TEXT) text = value.text;
        else if (value.type == ALLOT_TYPE_REAL)
            text = allot_io_value_text((allot_value){ALLOT_TYPE_REAL, .real = value.real}, room);
        else if (value.type == ALLOT_TYPE_INTEGER)
            text = allot_io_value_text((allot_value){ALLOT_TYPE_INTEGER, .integer = value.integer},
                                       room);
        editor_append(c, list, json_pack("[oo]", editor_text(fields[i].name), editor_text(text)));
    }
    return list;
}

// What only some parcels have, as pairs of a label and a text.
static json_t *list_facts(editor_call *c, const allot_parcel *p)
{
    const struct {
        const char *label, *unit;
        double value;
        bool known;
    } facts[] = {{"Lot number", "", p->lot_number, p->lot_number > 0},
                 {"Lot type", "", p->lot_type, p->lot_type > 0},
                 {"Height", "m", p->height, (p->known & ALLOT_KNOWN_HEIGHT) != 0},
                 {"Slope", "%", p->slope, (p->known & ALLOT_KNOWN_SLOPE) != 0},
                 {"Walk to a park", "m", p->walk, (p->known & ALLOT_KNOWN_WALK) != 0}};
    json_t *list = json_array();
    allot_units units = allot_context_units(c->context);
    if (p->use) editor_append(c, list, json_pack("[ss]", "Use", allot_use_name(p->use)));
    for (size_t i = 0; i < sizeof facts / sizeof *facts; i++)
        if (facts[i].known)
            editor_append(
                c, list,
                json_pack("[so]", facts[i].label,
                          json_sprintf("%.0f%s%s",
                                       allot_units_value(units, facts[i].value, facts[i].unit),
                                       *facts[i].unit == 'm' ? " " : "",
                                       allot_units_word(units, facts[i].unit))));
    return list;
}

static json_t *describe_parcel(editor_call *c, const allot_city *city, int64_t id)
{
    const allot_city_parcel *parcel = allot_city_get_parcel(city, id);
    if (!parcel) return json_null();
    const allot_parcel *p = parcel->parcel;
    return json_pack("{sI sI sf sf sf sf si ss si sb so so}", "id", (json_int_t)id, "block",
                     (json_int_t)p->block_id, "area", p->area, "frontage", p->frontage, "width",
                     p->width, "depth", p->depth, "neighbors", p->neighbors, "kind",
                     allot_kind_name(p->kind), "flags", (int)p->flags, "locked",
                     parcel->state & ALLOT_CITY_LOCKED, "facts", list_facts(c, p), "fields",
                     list_fields(c, city, ALLOT_LAYER_PARCELS, id));
}

static json_t *describe_street(editor_call *c, const allot_city *city, int64_t id)
{
    if (!allot_city_get_street(city, id)) return json_null();
    return json_pack("{sI so}", "id", (json_int_t)id, "fields",
                     list_fields(c, city, ALLOT_LAYER_STREETS, id));
}

// `common` keeps the values that all blocks so far share, and has null for those that differ.
static void merge_params(editor_call *c, json_t *common, const allot_params *params, bool first)
{
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_LOTS); i++) {
        const char *name = allot_param_at(ALLOT_SCOPE_LOTS, i)->name;
        const char *value = allot_params_get(params, name);
        const json_t *before = json_object_get(common, name);
        bool same =
            value ? json_is_string(before) && !strcmp(json_string_value(before), value) : !before;
        if (!same) editor_put(c, common, name, first ? editor_text(value) : json_null());
    }
}

static json_t *describe_blocks(editor_call *c, const allot_city *city, const int64_t *ids,
                               int64_t count)
{
    json_t *params = json_object();
    json_int_t found = 0, parcels = 0, locked = 0, drawn = 0, kept = 0;
    const char *style = NULL;
    for (int64_t i = 0; i < count; i++) {
        const allot_city_block *block = allot_city_get_block(city, ids[i]);
        if (!block) continue;
        merge_params(c, params, block->block->params, found == 0);
        bool same = found == 0 || (style && block->style && strcmp(style, block->style) == 0);
        style = same ? block->style : NULL;
        found++;
        parcels += block->parcel_count;
        locked += (block->state & ALLOT_CITY_LOCKED) != 0;
        drawn += (block->state & ALLOT_CITY_DRAWN) != 0;
        kept += (block->state & ALLOT_CITY_KEPT) != 0;
    }
    return json_pack("{sI sI sI sI sI ss? so}", "count", found, "parcels", parcels, "locked",
                     locked, "drawn", drawn, "kept", kept, "style", style, "params", params);
}

static void put_skeleton(editor_call *c, const allot_strips *strips)
{
    const allot_strip *strip;
    for (int64_t i = 0; (strip = allot_strips_get(strips, i)); i++)
        editor_append(
            c, json_object_get(c->reply, "strips"),
            json_pack("{so si}", "rings", editor_rings(&strip->outline), "strip", strip->number));
    const allot_polygon *face;
    for (int64_t i = 0; (face = allot_strips_face(strips, i)); i++)
        editor_append(c, json_object_get(c->reply, "faces"), editor_rings(face));
}

static allot_status put_strips(editor_call *c, const allot_city *city, const int64_t *ids,
                               int64_t count)
{
    for (int64_t i = 0; i < count && i < MOST_BLOCKS_WITH_STRIPS; i++) {
        const allot_city_block *block = allot_city_get_block(city, ids[i]);
        if (!block || block->state & ALLOT_CITY_KEPT) continue;
        allot_strips *strips;
        ALT_TRY(allot_block_strips(c->context, block->block,
                                   allot_city_params(city, ALLOT_SCOPE_LOTS), &strips));
        put_skeleton(c, strips);
        allot_strips_free(strips);
    }
    return ALLOT_OK;
}

allot_status editor_inspect(editor_call *c)
{
    const allot_city *city = c->editor->town->city;
    const int64_t *blocks;
    int64_t count;
    ALT_TRY(editor_read_ids(c, c->request, "blocks", &blocks, &count));
    int64_t parcel = json_integer_value(json_object_get(c->request, "parcel"));
    int64_t street = json_integer_value(json_object_get(c->request, "street"));
    editor_put(c, c->reply, "parcel", describe_parcel(c, city, parcel));
    editor_put(c, c->reply, "street", describe_street(c, city, street));
    editor_put(c, c->reply, "blocks", describe_blocks(c, city, blocks, count));
    ALT_TRY(editor_put_figures(c));
    editor_put(c, c->reply, "strips", json_array());
    editor_put(c, c->reply, "faces", json_array());
    return editor_flag(c->request, "strips") ? put_strips(c, city, blocks, count) : ALLOT_OK;
}
