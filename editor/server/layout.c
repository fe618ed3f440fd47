#include "layout.h"

#include "allot_ground.h"
#include "plan_site.h"
#include "reply.h"
#include "request.h"
#include "session.h"
#include "site.h"
#include "standard.h"

#include <string.h>

// ---- Moves

typedef allot_status mover(editor_call *c, allot_layout *layout, const json_t *move);

static allot_status step(editor_call *c, allot_layout *layout, const json_t *move)
{
    (void)move;
    return allot_layout_step(c->context, layout);
}

static allot_status finish(editor_call *c, allot_layout *layout, const json_t *move)
{
    (void)move;
    while (!allot_layout_is_finished(layout)) ALT_TRY(allot_layout_step(c->context, layout));
    return ALLOT_OK;
}

static allot_status optimize(editor_call *c, allot_layout *layout, const json_t *move)
{
    (void)move;
    return allot_layout_optimize(c->context, layout);
}

static allot_status generate(editor_call *c, allot_layout *layout, const json_t *move)
{
    ALT_TRY(finish(c, layout, move));
    return allot_layout_optimize(c->context, layout);
}

static allot_status choose(editor_call *c, allot_layout *layout, const json_t *move)
{
    int64_t plot, index;
    ALT_TRY(editor_read_id(c, move, "plot", &plot));
    ALT_TRY(editor_read_id(c, move, "index", &index));
    if (editor_flag(move, "again")) ALT_TRY(allot_layout_unsplit(c->context, layout, plot, &plot));
    return allot_layout_choose(c->context, layout, plot, index);
}

static allot_status unsplit(editor_call *c, allot_layout *layout, const json_t *move)
{
    int64_t plot;
    ALT_TRY(editor_read_id(c, move, "plot", &plot));
    return allot_layout_unsplit(c->context, layout, plot, NULL);
}

static allot_status set_park(editor_call *c, allot_layout *layout, const json_t *move)
{
    int64_t plot;
    ALT_TRY(editor_read_id(c, move, "plot", &plot));
    return allot_layout_set_park(c->context, layout, plot, editor_flag(move, "park"));
}

static allot_status add_street(editor_call *c, allot_layout *layout, const json_t *move)
{
    const allot_point *points;
    int32_t count;
    ALT_TRY(editor_read_points(c, json_object_get(move, "points"), &points, &count));
    return allot_layout_add_street(c->context, layout, points, count, -1);
}

static allot_status remove_street(editor_call *c, allot_layout *layout, const json_t *move)
{
    allot_point at;
    ALT_TRY(editor_read_point(c, move, "at", &at));
    return allot_layout_remove_street(c->context, layout, at);
}

static const struct {
    const char *name, *label;
    mover *make;
} moves[] = {{"step", "make a level", step},
             {"finish", "make all levels", finish},
             {"optimize", "optimise", optimize},
             {"generate", "generate", generate},
             {"choose", "choose a streamline", choose},
             {"unsplit", "unsplit", unsplit},
             {"park", "set a park", set_park},
             {"addStreet", "add a street", add_street},
             {"removeStreet", "remove a street", remove_street}};

allot_status editor_make_move(editor_call *c, allot_city *city)
{
    if (!allot_city_site(city))
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "draw or open a site first");
    const json_t *move = json_object_get(c->request, "move");
    const char *kind = json_string_value(json_object_get(move, "kind"));
    for (int32_t i = 0; kind && i < ALT_COUNT(moves); i++) {
        if (strcmp(moves[i].name, kind) != 0) continue;
        c->label = moves[i].label;
        allot_layout *layout;
        ALT_TRY(allot_city_get_layout(c->context, city, &layout));
        allot_status status = moves[i].make(c, layout, move);
        if (status == ALLOT_OK) status = allot_city_set_layout(c->context, city, layout);
        allot_layout_free(layout);
        return status;
    }
    return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "there is no such move");
}

// ---- Replies

static void put_plan(editor_call *c, const allot_plan *plan)
{
    const allot_plot *plot;
    for (int64_t i = 0; (plot = allot_plan_plot(plan, i)); i++)
        editor_put_shape(c, EDITOR_PLOT, plot->id, (double[]){plot->park}, 1, &plot->outline);
    const allot_street *street;
    for (int64_t i = 0; (street = allot_plan_street(plan, i)); i++)
        editor_put_shape(c, EDITOR_PLAN_STREET, i + 1, &street->width, 1,
                         &(allot_polygon){street->points, &street->point_count, 1});
}

static json_t *describe_figures(const editor_shown_layout *shown)
{
    if (!shown->plan) return json_null();
    const allot_layout_figures *f = allot_plan_figures(shown->plan);
    return json_pack("{si sb sb sI sI sf sf sf}", "level", f->levels, "finished", shown->finished,
                     "optimized", f->energy_before > 0, "plots", (json_int_t)f->plots, "quads",
                     (json_int_t)f->quads, "irregularity", f->irregularity_mean, "streetLength",
                     f->street_length, "angleError", f->angle_error);
}

// The plan is worked out again only when the layout has changed, and not for each pan of the map.
static allot_status update_plan(editor_call *c, const allot_city *city, editor_shown_layout *shown)
{
    if (shown->revision == allot_city_layout_revision(city)) return ALLOT_OK;
    editor_shown_layout now = {.revision = allot_city_layout_revision(city)};
    if (allot_city_has_layout(city)) {
        allot_layout *layout;
        allot_status status = allot_city_get_layout(c->context, city, &layout);
        if (status == ALLOT_OK) status = allot_layout_plan(c->context, layout, &now.plan);
        now.finished = status == ALLOT_OK && allot_layout_is_finished(layout);
        allot_layout_free(layout);
        if (status == ALLOT_NO_MEMORY || status == ALLOT_CANCELLED) return status;
        // Its streets may have been dragged anywhere. The town can be edited all the same.
        if (status != ALLOT_OK) now.problem = c->context->error;
    }
    allot_plan_free(shown->plan);
    *shown = now;
    return ALLOT_OK;
}

allot_status editor_put_layout(editor_call *c)
{
    editor_town *t = c->editor->town;
    ALT_TRY(update_plan(c, t->city, &t->shown));
    if (t->shown.plan) put_plan(c, t->shown.plan);
    json_t *draft = json_pack("{so so}", "site", editor_describe_site(c, t->city), "figures",
                              describe_figures(&t->shown));
    if (*t->shown.problem.text) editor_put(c, draft, "problem", editor_text(t->shown.problem.text));
    editor_put(c, draft, "plan", editor_describe_plan_site(c, t->city));
    if (json_is_object(json_object_get(draft, "plan"))) {
        editor_put(c, draft, "standard", editor_describe_standard(c));
        editor_put(c, draft, "hasGround", json_boolean(allot_city_terrain(t->city).ground));
    }
    editor_put(c, c->reply, "draft", draft);
    return ALLOT_OK;
}

static allot_status put_candidates(editor_call *c, const allot_layout *layout, int64_t plot)
{
    allot_candidates *all;
    ALT_TRY(allot_layout_candidates(c->context, layout, plot, &all));
    json_t *list = json_array();
    const allot_candidate *one;
    for (int64_t i = 0; (one = allot_candidates_get(all, i)); i++)
        editor_append(c, list,
                      json_pack("{so sf sf sf sf}", "points",
                                editor_points(one->points, one->point_count), "score", one->score,
                                "balance", one->balance, "regularity", one->regularity, "access",
                                one->access));
    editor_put(c, c->reply, "candidates", list);
    allot_candidates_free(all);
    return ALLOT_OK;
}

allot_status editor_candidates(editor_call *c)
{
    const allot_city *city = c->editor->town->city;
    int64_t plot;
    ALT_TRY(editor_read_id(c, c->request, "plot", &plot));
    if (!allot_city_has_layout(city))
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "there is no layout yet");
    allot_layout *layout;
    ALT_TRY(allot_city_get_layout(c->context, city, &layout));
    allot_status status = ALLOT_OK;
    if (editor_flag(c->request, "again"))
        status = allot_layout_unsplit(c->context, layout, plot, &plot);
    if (status == ALLOT_OK) status = put_candidates(c, layout, plot);
    allot_layout_free(layout);
    return status;
}
