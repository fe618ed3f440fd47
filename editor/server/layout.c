// A layout in the making. It is kept as its site and the moves made on it: the library gives the
// same result for the same moves, so that also restores which split made which plot.
#include "layout.h"

#include "reply.h"
#include "request.h"

#include <string.h>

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

// Saved files hold these names.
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

static int32_t find_move(const char *name)
{
    for (int32_t i = 0; name && i < ALT_COUNT(moves); i++)
        if (strcmp(moves[i].name, name) == 0) return i;
    return -1;
}

const char *editor_move_label(const char *name)
{
    return find_move(name) < 0 ? NULL : moves[find_move(name)].label;
}

static allot_status make_move(editor_call *c, allot_layout *layout, const json_t *move)
{
    int32_t index = find_move(json_string_value(json_object_get(move, "kind")));
    if (index < 0) return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "there is no such move");
    return moves[index].make(c, layout, move);
}

// ---- Sites

static allot_status fill_site(editor_call *c, const json_t *from, allot_site *site)
{
    const json_t *land = json_object_get(from, "land"), *streets = json_object_get(from, "streets");
    const json_t *closed = json_object_get(from, "noStreet");
    if (!json_array_size(land) || !json_is_array(streets) || !json_is_array(closed) ||
        !json_is_object(json_object_get(from, "params")))
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT,
                           "a site needs land, streets, noStreet and params");
    for (size_t i = 0; i < json_array_size(land); i++) {
        allot_polygon polygon;
        ALT_TRY(editor_read_polygon(c, json_array_get(land, i), &polygon));
        ALT_TRY(allot_site_add_land(c->context, site, &polygon));
    }
    for (size_t i = 0; i < json_array_size(streets); i++) {
        const json_t *item = json_array_get(streets, i);
        allot_street street = {.size = sizeof street};
        ALT_TRY(editor_read_number(c, item, "width", 0, 1000, &street.width));
        ALT_TRY(editor_read_points(c, json_object_get(item, "points"), &street.points,
                                   &street.point_count));
        ALT_TRY(allot_site_add_street(c->context, site, &street, 0));
    }
    for (size_t i = 0; i < json_array_size(closed); i++) {
        const allot_point *points;
        int32_t count;
        ALT_TRY(editor_read_points(c, json_array_get(closed, i), &points, &count));
        ALT_TRY(allot_site_add_no_street(c->context, site, points, count));
    }
    return ALLOT_OK;
}

// With no `out` it only checks the site's parts.
static allot_status start_layout(editor_call *c, const json_t *from, allot_layout **out)
{
    allot_site *site;
    allot_params *params = NULL;
    ALT_TRY(allot_site_new(c->context, &site));
    allot_status status = fill_site(c, from, site);
    if (status == ALLOT_OK)
        status =
            editor_read_params(c, json_object_get(from, "params"), ALLOT_SCOPE_LAYOUT, &params);
    if (status == ALLOT_OK && out) status = allot_layout_new(c->context, site, params, out);
    allot_params_free(params);
    allot_site_free(site);
    return status;
}

// ---- Drafts

allot_status editor_draft_of_site(editor_call *c, json_t *site, editor_draft *out)
{
    if (json_is_null(site)) return ALLOT_OK;
    ALT_TRY(start_layout(c, site, NULL));
    out->record = json_pack("{sO s[]}", "site", site, "moves");
    return out->record ? ALLOT_OK : ALLOT_NO_MEMORY;
}

allot_status editor_draft_after(editor_call *c, const editor_draft *draft, json_t *move,
                                editor_draft *out)
{
    json_t *site = json_object_get(draft->record, "site");
    if (!site) return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "draw or open a site first");
    ALT_TRY(draft->layout ? allot_layout_copy(c->context, draft->layout, &out->layout)
                          : start_layout(c, site, &out->layout));
    ALT_TRY(make_move(c, out->layout, move));
    out->record = json_pack("{sO s[]}", "site", site, "moves");
    json_t *list = json_object_get(out->record, "moves");
    if (json_array_extend(list, json_object_get(draft->record, "moves")) != 0 ||
        json_array_append(list, move) != 0)
        return ALLOT_NO_MEMORY;
    return allot_layout_plan(c->context, out->layout, &out->plan);
}

// A move that fails ends the layout there, so that the file still opens.
static allot_status replay(editor_call *c, const json_t *record, editor_draft *out)
{
    const json_t *list = json_object_get(record, "moves");
    allot_status status = editor_draft_of_site(c, json_object_get(record, "site"), out);
    for (size_t i = 0; status == ALLOT_OK && i < json_array_size(list); i++) {
        editor_draft next = {0};
        status = editor_draft_after(c, out, json_array_get(list, i), &next);
        editor_draft_free(status == ALLOT_OK ? out : &next);
        if (status == ALLOT_OK) *out = next;
    }
    if (status == ALLOT_OK || status == ALLOT_NO_MEMORY || status == ALLOT_CANCELLED) return status;
    (void)EDITOR_FAIL(c, status, "the unfinished layout could not be restored in full: %s",
                      allot_context_error(c->context));
    editor_append(c, c->editor->notices, editor_text(allot_context_error(c->context)));
    return ALLOT_OK;
}

allot_status editor_draft_of_record(editor_call *c, const char *record, editor_draft *out)
{
    json_t *parsed = json_loads(record, 0, NULL);
    allot_status status = replay(c, parsed, out);
    json_decref(parsed);
    return status;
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

void editor_put_draft(editor_call *c)
{
    const editor_draft *draft = editor_current_draft(c->editor->town);
    json_t *figures = json_null();
    if (draft->plan) {
        const allot_layout_figures *f = allot_plan_figures(draft->plan);
        figures = json_pack("{si sb sb sI sI sf sf sf}", "level", f->levels, "finished",
                            allot_layout_is_finished(draft->layout), "optimized",
                            f->energy_before > 0, "plots", (json_int_t)f->plots, "quads",
                            (json_int_t)f->quads, "irregularity", f->irregularity_mean,
                            "streetLength", f->street_length, "angleError", f->angle_error);
        put_plan(c, draft->plan);
    }
    editor_put(
        c, c->reply, "draft",
        json_pack("{sO? so}", "site", json_object_get(draft->record, "site"), "figures", figures));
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

// The ways to split a plot; or, with `again`, the ways to redo the split that made it.
allot_status editor_candidates(editor_call *c)
{
    const allot_layout *layout = editor_current_draft(c->editor->town)->layout;
    int64_t plot;
    ALT_TRY(editor_read_id(c, c->request, "plot", &plot));
    if (!layout) return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "there is no layout yet");
    if (!editor_flag(c->request, "again")) return put_candidates(c, layout, plot);
    allot_layout *copy;
    ALT_TRY(allot_layout_copy(c->context, layout, &copy));
    allot_status status = allot_layout_unsplit(c->context, copy, plot, &plot);
    if (status == ALLOT_OK) status = put_candidates(c, copy, plot);
    allot_layout_free(copy);
    return status;
}
