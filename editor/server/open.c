#include "open.h"

#include "assets.h"
#include "layout.h"
#include "reply.h"
#include "request.h"
#include "session.h"
#include "state.h"
#include "steps.h"

#include <stdlib.h>
#include <string.h>

// What to open.
typedef struct {
    const char *path, *crs;
    const allot_io_town_options *options;
    bool site;
    bool in_place; // A project stays in its own file.
    const char *axis_order;
} source;

// ---- Reading

static allot_status read_site(editor_call *c, allot_io *io, const source *from, editor_draft *out)
{
    allot_io_read_options how = {.size = sizeof how,
                                 .layer = from->options ? from->options->layer : NULL,
                                 .shapes = ALLOT_IO_POLYGON};
    allot_io_layer *layer;
    ALT_TRY(allot_io_read(io, from->path, &how, &layer));
    json_t *land = json_array();
    for (int64_t i = 0; i < allot_io_layer_count(layer); i++)
        editor_append(c, land, editor_rings(&allot_io_layer_get(layer, i)->outline));
    allot_io_layer_free(layer);
    json_t *site = json_pack("{so s[] s[] s{}}", "land", land, "streets", "noStreet", "params");
    allot_status status =
        site && !c->out_of_memory ? editor_draft_of_site(c, site, out) : ALLOT_NO_MEMORY;
    json_decref(site);
    return status;
}

static allot_status read_draft(editor_call *c, editor_town *t, const char *path)
{
    allot_io_source *file;
    ALT_TRY(allot_io_source_open(t->io, path, &file));
    const char *record = allot_io_source_record(file, EDITOR_DRAFT_KEY);
    allot_status status = record ? allot_io_resume_plane(t->io, file) : ALLOT_OK;
    if (record && status == ALLOT_OK)
        status = editor_draft_of_record(c, record, &t->steps[0].draft);
    allot_io_source_free(file);
    return status;
}

static allot_status make_empty(allot_context *context, editor_town *t, const source *from)
{
    ALT_TRY(allot_city_new(context, &t->city));
    if (!from->options) return ALLOT_OK;
    ALT_TRY(allot_city_set_params(context, t->city, ALLOT_SCOPE_LOTS, from->options->lot_params));
    return allot_city_set_params(context, t->city, ALLOT_SCOPE_STREETS,
                                 from->options->street_params);
}

static bool sets_any(const allot_params *params, allot_scope scope)
{
    for (int32_t i = 0; i < allot_param_count(scope); i++)
        if (allot_params_get(params, allot_param_at(scope, i)->name)) return true;
    return false;
}

// A saved town is opened as it was, and to drop the user's options unsaid would mislead.
static allot_status refuse_options(allot_context *context, const source *from)
{
    const allot_io_town_options *o = from->options;
    if (!o || !(from->axis_order || o->layer || o->width_field || o->classes || o->streets ||
                o->boundary || o->exclude || o->zones || (o->maps && *o->maps) ||
                sets_any(o->lot_params, ALLOT_SCOPE_LOTS) ||
                sets_any(o->street_params, ALLOT_SCOPE_STREETS)))
        return ALLOT_OK;
    return alt_fail(&context->error, ALLOT_BAD_OPTION,
                    "%s has its parcels already, so it takes no options for making them; set "
                    "parameters in the editor, or use allot subdivide",
                    from->path);
}

static allot_status read_town(editor_call *c, editor_town *t, const source *from)
{
    ALT_TRY(allot_io_new(c->context, &t->io));
    // An empty town is in plain metres unless the user says otherwise.
    if (from->crs || !from->path) ALT_TRY(allot_io_set_crs(t->io, from->crs ? from->crs : "local"));
    if (from->axis_order && from->path) ALT_TRY(allot_io_set_axis_order(t->io, from->axis_order));
    if (!from->path || from->site) ALT_TRY(make_empty(c->context, t, from));
    if (!from->path) return ALLOT_OK;
    t->draft_due = from->site;
    if (from->site) return read_site(c, t->io, from, &t->steps[0].draft);

    bool is_project = false;
    if (strcmp(from->path, "-") != 0) ALT_TRY(allot_io_is_project(t->io, from->path, &is_project));
    if (is_project) ALT_TRY(refuse_options(c->context, from));
    if (is_project) ALT_TRY(read_draft(c, t, from->path));
    if (is_project && from->in_place) {
        (void)snprintf(t->path, sizeof t->path, "%s", from->path);
        ALT_TRY(allot_io_project_open(t->io, from->path, &t->project));
        t->city = allot_io_project_city(t->project);
    } else ALT_TRY(allot_io_city_read(t->io, from->path, from->options, &t->city));

    t->city_due = !t->project;
    t->draft_due = !t->project && t->steps[0].draft.record;
    return ALLOT_OK;
}

// The town in hand gives way only to one that has been read and saved.
static allot_status open_town(editor_call *c, const source *from)
{
    editor *e = c->editor;
    if (e->town) ALT_TRY(editor_save(e));
    editor_town *t = calloc(1, sizeof *t);
    if (!t) return ALLOT_NO_MEMORY;
    t->step_count = 1;
    if (e->options->output && !(e->town && e->town->project)) {
        (void)snprintf(t->path, sizeof t->path, "%s", e->options->output);
        t->overwrite = e->options->overwrite;
    } else editor_choose_path(e, t);
    allot_status status = read_town(c, t, from);
    if (status == ALLOT_OK) status = editor_save_town(e, t);
    if (status != ALLOT_OK) {
        editor_town_free(t);
        return status;
    }
    allot_city_limit_history(t->city, EDITOR_MOST_STEPS);
    editor_town_free(e->town);
    e->town = t;
    e->revision++;
    e->towns_opened++;
    return ALLOT_OK;
}

// ---- From the page

static allot_status add_site(editor_call *c, const source *from)
{
    editor_step step = {"open a site", .of_draft = true};
    allot_status status = read_site(c, c->editor->town->io, from, &step.draft);
    if (status != ALLOT_OK) {
        editor_draft_free(&step.draft);
        return status;
    }
    editor_push_step(c->editor, step);
    return editor_save(c->editor);
}

static allot_status take_upload(editor_call *c, editor_folder *folder)
{
    static const char *const endings[] = {".gpkg", ".geojson", ".json",   ".zip",     ".fgb",
                                          ".osm",  ".pbf",     ".osm.gz", ".osm.bz2", ".dxf",
                                          ".kml",  ".kmz",     ".csv",    ".tsv",     NULL};
    const char *wanted, *const *ending = endings;
    ALT_TRY(editor_read_text(c, c->request, "format", &wanted));
    while (*ending && strcmp(*ending, wanted) != 0) ending++;
    if (!*ending)
        return EDITOR_FAIL(c, ALLOT_BAD_FILE,
                           "the editor opens .gpkg, .geojson, .fgb, .osm, .pbf, .dxf, .kml, .csv "
                           "and zipped Shapefiles");
    source from = {editor_folder_file(folder, "upload", *ending),
                   .site = editor_flag(c->request, "site")};
    ALT_TRY(editor_write_file(c, from.path, c->upload, c->upload_size));
    // A site joins a town that has anything in it. By itself it brings its coordinate system.
    allot_window box;
    bool joins = from.site && allot_city_bounds(c->editor->town->city, &box);
    return joins ? add_site(c, &from) : open_town(c, &from);
}

static allot_status take_example(editor_call *c, editor_folder *folder)
{
    const editor_asset *town = editor_find_asset("town.geojson");
    const editor_asset *pond = editor_find_asset("pond.geojson");
    char pond_path[EDITOR_PATH_ROOM];
    (void)snprintf(pond_path, sizeof pond_path, "%s", editor_folder_file(folder, pond->name, ""));
    allot_io_town_options options = {.size = sizeof options, .exclude = pond_path};
    source from = {editor_folder_file(folder, town->name, ""), "local", .options = &options};
    ALT_TRY(editor_write_file(c, pond_path, pond->bytes, pond->size));
    ALT_TRY(editor_write_file(c, from.path, town->bytes, town->size));
    ALT_TRY(open_town(c, &from));
    // Remarks on our own example are nothing that the user could act on.
    json_array_clear(c->editor->notices);
    return ALLOT_OK;
}

static allot_status open_with(editor_call *c, allot_status take(editor_call *, editor_folder *))
{
    editor_folder folder;
    ALT_TRY(editor_check_revision(c));
    ALT_TRY(editor_folder_make(c, &folder));
    allot_status status = take(c, &folder);
    editor_folder_remove(&folder);
    ALT_TRY(editor_folder_blame(c, &folder, status));
    editor_take_notes(c->editor, &folder);
    editor_put_draft(c);
    editor_put_state(c, true);
    return ALLOT_OK;
}

allot_status editor_open(editor_call *c)
{
    return open_with(c, take_upload);
}

allot_status editor_open_example(editor_call *c)
{
    return open_with(c, take_example);
}

// ---- From the command line

allot_status editor_open_input(editor *e)
{
    const editor_options *o = e->options;
    editor_call c = editor_begin_call(e, e->context);
    allot_status status =
        open_town(&c, &(source){o->input, o->crs, o->town, o->site, !o->output, o->axis_order});
    editor_end_call(&c);
    if (status == ALLOT_OK) editor_take_notes(e, NULL);
    return status;
}
