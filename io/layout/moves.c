// The log is {"site": {"land", "streets", "noStreet", "params"}, "moves": [{"kind", ...}]}, with
// each line or ring as a flat list of numbers. Its moves name plots and candidates by number, so
// they mean what they did only while the method gives the very same results: tests pin that.
#include "layout/moves.h"

#include <jansson.h>
#include <string.h>

typedef struct {
    allot_context *context;
    alt_arena arena;
    alt_io_replay *out;
} replayer;

static allot_status spoilt(const replayer *r)
{
    return allot_context_fail(r->context, ALLOT_BAD_FILE, "its record is spoilt");
}

static allot_status add_points(replayer *r, const json_t *numbers, alt_points *points)
{
    for (size_t i = 0; i < json_array_size(numbers); i += 2) {
        const json_t *x = json_array_get(numbers, i), *y = json_array_get(numbers, i + 1);
        if (!json_is_number(x) || !json_is_number(y)) return spoilt(r);
        allot_point p = {json_number_value(x), json_number_value(y)};
        ALT_NEED(ALT_PUSH(&r->arena, *points, p));
    }
    return ALLOT_OK;
}

static allot_status add_part(replayer *r, allot_site_kind kind, const json_t *item)
{
    bool is_land = kind == ALLOT_SITE_LAND;
    const json_t *line = kind == ALLOT_SITE_STREET ? json_object_get(item, "points") : item;
    alt_points points = {0};
    alt_ints ends = {0};
    for (size_t i = 0; i < (is_land ? json_array_size(item) : 1); i++) {
        ALT_TRY(add_points(r, is_land ? json_array_get(item, i) : line, &points));
        ALT_NEED(ALT_PUSH(&r->arena, ends, points.count));
    }
    allot_site_part part = {sizeof part,
                            kind,
                            {points.items, ends.items, ends.count},
                            .width = json_number_value(json_object_get(item, "width"))};
    return allot_site_add(r->context, r->out->site, &part);
}

static allot_status read_site(replayer *r, const json_t *site)
{
    static const struct {
        const char *name;
        allot_site_kind kind;
    } lists[] = {{"land", ALLOT_SITE_LAND},
                 {"streets", ALLOT_SITE_STREET},
                 {"noStreet", ALLOT_SITE_NO_STREET}};
    if (json_array_size(json_object_get(site, "land")) == 0) return spoilt(r);
    ALT_TRY(allot_site_new(r->context, &r->out->site));
    for (int32_t k = 0; k < ALT_COUNT(lists); k++) {
        const json_t *list = json_object_get(site, lists[k].name);
        for (size_t i = 0; i < json_array_size(list); i++)
            ALT_TRY(add_part(r, lists[k].kind, json_array_get(list, i)));
    }
    ALT_TRY(allot_params_new(r->context, ALLOT_SCOPE_LAYOUT, &r->out->params));
    json_t *params = json_object_get(site, "params");
    for (void *at = json_object_iter(params); at; at = json_object_iter_next(params, at))
        ALT_TRY(allot_params_set(r->context, r->out->params, json_object_iter_key(at),
                                 json_string_value(json_object_iter_value(at))));
    return allot_params_check(r->context, r->out->params);
}

static allot_status make_street_move(replayer *r, allot_layout *layout, const json_t *move,
                                     bool adds)
{
    alt_points points = {0};
    ALT_TRY(add_points(r, json_object_get(move, adds ? "points" : "at"), &points));
    if (points.count == 0) return spoilt(r);
    return adds ? allot_layout_add_street(r->context, layout, points.items, points.count, -1)
                : allot_layout_remove_street(r->context, layout, points.items[0]);
}

static bool is_kind(const json_t *move, const char *kind)
{
    const char *own = json_string_value(json_object_get(move, "kind"));
    return own && strcmp(own, kind) == 0;
}

static allot_status make_move(replayer *r, allot_layout *layout, const json_t *move)
{
    allot_context *context = r->context;
    int64_t plot = json_integer_value(json_object_get(move, "plot"));
    if (is_kind(move, "step")) return allot_layout_step(context, layout);
    if (is_kind(move, "optimize")) return allot_layout_optimize(context, layout);
    if (is_kind(move, "unsplit")) return allot_layout_unsplit(context, layout, plot, NULL);
    if (is_kind(move, "park"))
        return allot_layout_set_park(context, layout, plot,
                                     json_is_true(json_object_get(move, "park")));
    if (is_kind(move, "addStreet") || is_kind(move, "removeStreet"))
        return make_street_move(r, layout, move, is_kind(move, "addStreet"));
    if (is_kind(move, "choose")) {
        if (json_is_true(json_object_get(move, "again")))
            ALT_TRY(allot_layout_unsplit(context, layout, plot, &plot));
        return allot_layout_choose(context, layout, plot,
                                   json_integer_value(json_object_get(move, "index")));
    }
    if (!is_kind(move, "finish") && !is_kind(move, "generate")) return spoilt(r);
    while (!allot_layout_is_finished(layout)) ALT_TRY(allot_layout_step(context, layout));
    return is_kind(move, "generate") ? allot_layout_optimize(context, layout) : ALLOT_OK;
}

// A move is made on a copy, as one of several calls may fail half done.
static allot_status make_moves(replayer *r, const json_t *moves)
{
    alt_io_replay *out = r->out;
    for (size_t i = 0; i < json_array_size(moves); i++) {
        allot_layout *next;
        ALT_TRY(out->layout ? allot_layout_copy(r->context, out->layout, &next)
                            : allot_layout_new(r->context, out->site, out->params, &next));
        allot_status status = make_move(r, next, json_array_get(moves, i));
        allot_layout_free(status == ALLOT_OK ? out->layout : next);
        ALT_TRY(status);
        out->layout = next;
    }
    return ALLOT_OK;
}

allot_status alt_io_replay_moves(const allot_io_source *source, alt_io_replay *out)
{
    replayer r = {source->io->context, .out = out};
    json_error_t error;
    const char *text = allot_io_source_record(source, ALT_IO_MOVES_KEY);
    json_t *log = json_loadb(text, strlen(text), 0, &error);
    if (!log && json_error_code(&error) == json_error_out_of_memory) return ALLOT_NO_MEMORY;
    allot_status status = read_site(&r, json_object_get(log, "site"));
    if (status == ALLOT_OK) status = make_moves(&r, json_object_get(log, "moves"));
    else alt_io_replay_free(out);
    json_decref(log);
    alt_arena_free(&r.arena);
    if (status == ALLOT_OK || status == ALLOT_NO_MEMORY || status == ALLOT_CANCELLED) return status;
    alt_io_notice(source->io, "%s: the unfinished layout could not be restored in full: %s",
                  source->path, allot_context_error(r.context));
    return ALLOT_OK;
}

void alt_io_replay_free(alt_io_replay *replay)
{
    allot_site_free(replay->site);
    allot_params_free(replay->params);
    allot_layout_free(replay->layout);
    *replay = (alt_io_replay){0};
}
