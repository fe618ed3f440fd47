#include "plan.h"

#include "allot_ground.h"
#include "allot_plan.h"
#include "geometry/polygon.h"
#include "query.h"
#include "reply.h"
#include "request.h"
#include "standard.h"
#include "state.h"
#include "yield.h"

#include <math.h>
#include <string.h>

// As many as fit side by side on a small screen.
enum { ALTERNATIVES = 3 };
// A picture of more lots than this shows only their blocks.
enum { MOST_PICTURED = 6000 };

typedef struct {
    editor_call *call;
    editor_standard standard;
    allot_context *aside; // For pictures, which must not be stopped nor tell of their progress.
    // Of the town as it is. They are made once some parcel of it is found to stay.
    allot_plat *plat;
    allot_check *check;
} search;

// ---- Pictures

// A scheme has no lots, so it is given a city of its own, where it is also checked.
static allot_status build(const search *s, const allot_scheme *scheme, allot_city *city)
{
    allot_terrain terrain = allot_city_terrain(s->call->editor->town->city);
    allot_scheme rest = *scheme;
    rest.street_count = 0; // The network has them.
    ALT_TRY(allot_city_begin(s->aside, city, ALLOT_STEP_NEW));
    if (terrain.ground) ALT_TRY(allot_city_set_terrain(s->aside, city, terrain));
    ALT_TRY(allot_city_add(s->aside, city, scheme->network, NULL));
    ALT_TRY(allot_city_set_scheme(s->aside, city, &rest, s->standard.plan));
    return allot_city_commit(s->aside, city);
}

static void add_land(editor_call *c, json_t *picture, const char *kind, const allot_polygon *land)
{
    editor_append(c, json_object_get(picture, kind), editor_rings(land));
}

static void add_parcel(editor_call *c, json_t *picture, const allot_parcel *p)
{
    const char *kind = p->use == ALLOT_USE_PARK ? "parks" : "other";
    add_land(c, picture, p->kind == ALLOT_KIND_LOT ? "lots" : kind, &p->outline);
}

static allot_status draw(editor_call *c, const allot_city *city, json_t *picture)
{
    const int64_t *ids;
    int64_t count;
    bool in_detail = allot_city_count(city, ALLOT_LAYER_PARCELS) <= MOST_PICTURED;
    ALT_TRY(editor_find(c, city, ALLOT_LAYER_BLOCKS, NULL, &ids, &count));
    for (int64_t i = 0; i < count; i++) {
        const allot_city_block *block = allot_city_get_block(city, ids[i]);
        bool whole = !in_detail && block->parcel_count > 1;
        if (whole) add_land(c, picture, "lots", &block->block->outline);
        for (int64_t k = 0; !whole && k < block->parcel_count; k++)
            add_parcel(c, picture, allot_city_block_parcel(block, k)->parcel);
    }
    ALT_TRY(editor_find(c, city, ALLOT_LAYER_EXCLUSIONS, NULL, &ids, &count));
    for (int64_t i = 0; i < count; i++)
        add_land(c, picture, "excluded",
                 &allot_city_get_land(city, ALLOT_LAYER_EXCLUSIONS, ids[i])->outline);
    return ALLOT_OK;
}

static allot_status is_on_land(editor_call *c, const allot_city *city, allot_layer layer,
                               allot_point p, bool *out)
{
    const int64_t *ids;
    int64_t count;
    ALT_TRY(editor_find(c, city, layer, &(allot_window){p, p}, &ids, &count));
    *out = false;
    for (int64_t i = 0; i < count; i++)
        *out |= alt_polygon_contains(&allot_city_get_land(city, layer, ids[i])->outline, p);
    return ALLOT_OK;
}

// The town's kept and locked parcels are land left out to the scheme in `city`, but will be part of
// the plan.
static allot_status parcel_stays(editor_call *c, const allot_city *city, int64_t id, bool *out)
{
    const allot_city *town = c->editor->town->city;
    const allot_city_parcel *p = allot_city_get_parcel(town, id);
    uint32_t state = p->state | allot_city_get_block(town, p->parcel->block_id)->state;
    *out = state & (ALLOT_CITY_KEPT | ALLOT_CITY_LOCKED | ALLOT_CITY_DRAWN);
    if (*out) ALT_TRY(is_on_land(c, city, ALLOT_LAYER_EXCLUSIONS, p->place, out));
    return *out ? is_on_land(c, city, ALLOT_LAYER_BOUNDARIES, p->place, out) : ALLOT_OK;
}

// Draws those, and adds to the counts of lots and breaches.
static allot_status add_staying(search *s, const allot_city *city, json_t *picture, int64_t *lots,
                                int64_t *breaches)
{
    editor_call *c = s->call;
    const allot_city *town = c->editor->town->city;
    const int64_t *ids;
    int64_t count;
    allot_window window;
    bool stays;
    if (!allot_city_bounds(city, &window)) return ALLOT_OK;
    ALT_TRY(editor_find(c, town, ALLOT_LAYER_PARCELS, &window, &ids, &count));
    for (int64_t i = 0; i < count; i++) {
        ALT_TRY(parcel_stays(c, city, ids[i], &stays));
        if (!stays) continue;
        const allot_parcel *p = allot_city_get_parcel(town, ids[i])->parcel;
        add_parcel(c, picture, p);
        *lots += p->kind == ALLOT_KIND_LOT;
        if (!s->plat)
            ALT_TRY(editor_check_city(s->aside, town, s->standard.check, &s->plat, &s->check));
    }
    const allot_breach *b;
    for (int64_t i = 0; s->check && (b = allot_check_breach(s->check, i)); i++) {
        if (!b->parcel) continue;
        ALT_TRY(parcel_stays(c, city, b->id, &stays));
        *breaches += stays;
    }
    return ALLOT_OK;
}

static allot_status describe(search *s, const allot_city *city, json_t *picture)
{
    editor_call *c = s->call;
    allot_plat *plat;
    allot_check *check;
    allot_status status = editor_check_city(s->aside, city, s->standard.check, &plat, &check);
    const allot_yield *yield = check ? allot_plat_yield(plat) : &(allot_yield){0};
    int64_t lots = yield->lots, breaches = check ? allot_check_count(check) : 0;
    if (status == ALLOT_OK) status = add_staying(s, city, picture, &lots, &breaches);
    editor_put(c, picture, "lotCount", json_integer(lots));
    editor_put(c, picture, "streetLength",
               json_real(isfinite(yield->street_length) ? yield->street_length : 0));
    editor_put(c, picture, "breachCount", json_integer(breaches));
    allot_check_free(check);
    allot_plat_free(plat);
    return status == ALLOT_OK ? draw(c, city, picture) : status;
}

// Release `*out`, also after a failure.
static allot_status picture_of(search *s, const allot_scheme *scheme, json_t **out)
{
    ALT_NEED(*out = json_pack("{s[] s[] s[] s[]}", "lots", "parks", "other", "excluded"));
    allot_city *city;
    ALT_TRY(allot_city_new(s->aside, &city));
    allot_status status = build(s, scheme, city);
    if (status == ALLOT_OK) status = describe(s, city, *out);
    allot_city_free(city);
    return status;
}

// A sketch that cannot be shown is no reason to end the search.
static void show_best(void *user, const allot_scheme *scheme)
{
    search *s = user;
    json_t *picture;
    if (picture_of(s, scheme, &picture) == ALLOT_OK)
        editor_work_show(&s->call->editor->work, picture);
    else json_decref(picture);
}

// ---- The search

static allot_status put_plans(search *s, const allot_schemes *schemes)
{
    editor_call *c = s->call;
    editor_put(c, c->reply, "stopped", json_boolean(allot_schemes_cancelled(schemes)));
    editor_put(c, c->reply, "plans", json_array());
    for (int32_t i = 0; i < allot_schemes_count(schemes); i++) {
        json_t *picture;
        allot_status status = picture_of(s, allot_schemes_get(schemes, i), &picture);
        editor_append(c, json_object_get(c->reply, "plans"), picture);
        if (status != ALLOT_OK)
            return allot_context_fail(c->context, status, allot_context_error(s->aside));
    }
    return ALLOT_OK;
}

static allot_status find_plans(search *s)
{
    editor_call *c = s->call;
    editor_town *t = c->editor->town;
    allot_schemes_free(t->found.schemes);
    t->found.schemes = NULL;
    ALT_TRY(editor_standard_read(c, &s->standard));
    ALT_NEED(s->aside = allot_context_new(NULL));
    allot_context_set_threads(s->aside, c->context->threads);
    allot_brief brief = {sizeof brief,
                         .params = s->standard.plan,
                         .lot_params = s->standard.lots,
                         .alternatives = ALTERNATIVES,
                         .improved = c->editor->work.running ? show_best : NULL,
                         .user = s,
                         .afresh = true};
    ALT_TRY(allot_city_find_schemes(c->context, t->city, &brief, &t->found.schemes));
    t->found.revision = allot_city_revision(t->city);
    t->found.was_taken = false;
    return put_plans(s, t->found.schemes);
}

allot_status editor_plan(editor_call *c)
{
    ALT_TRY(editor_check_revision(c));
    search s = {.call = c};
    allot_status status = find_plans(&s);
    allot_check_free(s.check);
    allot_plat_free(s.plat);
    editor_standard_free(&s.standard);
    allot_context_free(s.aside);
    if (status == ALLOT_OK) editor_put_state(c, false);
    return status;
}

// ---- Taking one

static allot_status take(editor_call *c, allot_city *city, const allot_scheme *scheme,
                         const allot_params *rules)
{
    allot_terrain terrain = allot_city_terrain(city);
    (void)allot_params_get_number(rules, "grade_max", &terrain.grade_max);
    (void)allot_params_get_number(rules, "cut_max", &terrain.cut_max);
    if (terrain.ground) ALT_TRY(allot_city_set_terrain(c->context, city, terrain));
    // No rule of an earlier plan is left over.
    ALT_TRY(allot_city_set_params(c->context, city, ALLOT_SCOPE_PLAN, rules));
    return allot_city_set_scheme(c->context, city, scheme, rules);
}

// Also if a plan has been taken since, and that undone.
static bool is_as_searched(const editor_town *t)
{
    int64_t since = allot_city_revision(t->city) - t->found.revision;
    const char *undone = allot_city_redo_label(t->city);
    return since == 0 ||
           (since == 2 && t->found.was_taken && undone && strcmp(undone, EDITOR_TAKING) == 0);
}

allot_status editor_take_plan(editor_call *c, allot_city *city)
{
    editor_town *t = c->editor->town;
    double index;
    ALT_TRY(editor_read_number(c, c->request, "index", 0, ALTERNATIVES, &index));
    const allot_scheme *scheme = t->found.schemes && is_as_searched(t)
                                     ? allot_schemes_get(t->found.schemes, (int32_t)index)
                                     : NULL;
    if (!scheme)
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT,
                           "that plan is not for the town as it is now, so plan again");
    t->found.revision = allot_city_revision(city);
    t->found.was_taken = true;
    editor_standard standard;
    allot_status status = editor_standard_read(c, &standard);
    if (status == ALLOT_OK) status = take(c, city, scheme, standard.plan);
    editor_standard_free(&standard);
    return status;
}

allot_status editor_end_plan(editor_call *c, allot_city *city)
{
    return allot_city_end_plan(c->context, city);
}
