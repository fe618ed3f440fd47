#include "yield.h"

#include "allot_ground.h"
#include "allot_io_check.h"
#include "query.h"
#include "reply.h"
#include "standard.h"

#include <inttypes.h>
#include <string.h>

// Nobody reads a longer list. An exported check has them all.
enum { MOST_LISTED = 300 };

allot_status editor_check_city(allot_context *context, const allot_city *city,
                               const allot_params *standard, allot_plat **plat, allot_check **check)
{
    *check = NULL;
    allot_status status = allot_city_plat(context, city, plat);
    if (status != ALLOT_OK)
        return allot_context_code(context) == ALLOT_CODE_NO_PARCELS ? ALLOT_OK : status;
    allot_terrain terrain = allot_city_terrain(city);
    allot_check_options options = {sizeof options, standard, terrain.ground, terrain.grade_max,
                                   terrain.cut_max};
    return allot_plat_check(context, *plat, &options, check);
}

// The map shows which it is, so it needs no id.
static const char *subject_of(editor_call *c, const allot_city *city, const allot_breach *b,
                              const char *usual)
{
    if (b->other_id) return "two parcels";
    if (b->id == 0 || b->layer == ALLOT_LAYER_BLOCKS) return usual;
    const char *name =
        editor_text_value(city, b->layer, b->id, editor_find_field(city, b->layer, "name"));
    if (name) return alt_arena_print(&c->arena, "“%s”", name);
    if (!b->parcel) return b->layer == ALLOT_LAYER_STREETS ? "a street" : usual;
    if (b->parcel->use == ALLOT_USE_PARK) return "a park";
    if (b->parcel->lot_number == 0) return "a parcel";
    return alt_arena_print(&c->arena, "lot %" PRId32 " of block %" PRId64, b->parcel->lot_number,
                           b->parcel->block_id);
}

static json_t *describe_breach(editor_call *c, const allot_city *city, const allot_breach *b)
{
    allot_io_breach_words words;
    allot_io_describe_breach(b, allot_context_units(c->context), &words);
    const char *subject = subject_of(c, city, b, words.subject);
    const char *text = subject ? alt_arena_print(&c->arena, "%s%s", subject,
                                                 words.sentence + strlen(words.subject))
                               : NULL;
    if (!text) return NULL;
    return json_pack("{ss so so sI}", "rule", b->rule, "text", editor_text(text), "place",
                     editor_points(&b->place, 1), "parcel", (json_int_t)(b->parcel ? b->id : 0));
}

static void put_results(editor_call *c, const allot_plat *plat, const allot_check *check)
{
    json_t *rows = json_array(), *breaches = json_array(), *unchecked = json_array();
    allot_io_yield_row row;
    for (int32_t i = 0;
         allot_io_yield_row_at(allot_plat_yield(plat), allot_context_units(c->context), i, &row);
         i++)
        if (*row.text) editor_append(c, rows, json_pack("[sss]", row.name, row.label, row.text));
    const allot_breach *breach;
    for (int64_t i = 0; i < MOST_LISTED && (breach = allot_check_breach(check, i)); i++)
        editor_append(c, breaches, describe_breach(c, c->editor->town->city, breach));
    const allot_rule *rule;
    for (int32_t i = 0; (rule = allot_check_rule(check, i)); i++)
        if (rule->lack) editor_append(c, unchecked, json_string(rule->name));
    editor_put(c, c->reply, "yield",
               json_pack("{sI sI sI so so so}", "parcels", (json_int_t)allot_plat_count(plat),
                         "lots", (json_int_t)allot_plat_yield(plat)->lots, "breachCount",
                         (json_int_t)allot_check_count(check), "rows", rows, "breaches", breaches,
                         "unchecked", unchecked));
}

allot_status editor_yield(editor_call *c)
{
    const editor_town *t = c->editor->town;
    editor_standard standard = {0};
    allot_plat *plat = NULL;
    allot_check *check = NULL;
    allot_status status = editor_has_standard(t) ? editor_standard_read(c, &standard) : ALLOT_OK;
    if (status == ALLOT_OK)
        status = editor_check_city(c->context, t->city, standard.check, &plat, &check);
    if (check) put_results(c, plat, check);
    editor_put(c, c->reply, "revision", json_integer(c->editor->revision));
    allot_check_free(check);
    allot_plat_free(plat);
    editor_standard_free(&standard);
    return status;
}
