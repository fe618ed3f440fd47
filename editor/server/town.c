// Opening towns, and keeping them. Only the command line chooses where: a town that comes from the
// page goes to the next name that is free.
#include "allot_io.h"
#include "server.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#define DRAFT_KEY "editor.layout"

enum { MOST_NOTICES = 20 };

// What to open.
typedef struct {
    const char *path, *crs;
    const allot_io_town_options *options;
    bool site;
    bool in_place; // A project stays in its own file.
    const char *axis_order;
} source;

static void take_notice(void *user, const char *message)
{
    editor *e = user;
    if (json_array_size(e->notices) < MOST_NOTICES)
        e->lost_notice |= json_array_append_new(e->notices, editor_text(message)) != 0;
}

void editor_tell_notes(editor *e, const editor_folder *folder)
{
    editor_town *t = e->town;
    for (const char *note; (note = allot_io_note(t->io, t->notes_told)); t->notes_told++) {
        char text[1024];
        (void)snprintf(text, sizeof text, "%s", note);
        if (folder) editor_folder_hide(folder, text);
        take_notice(e, text);
    }
}

static void free_town(editor_town *t)
{
    if (!t) return;
    for (int32_t i = 0; i < t->step_count; i++) editor_draft_free(&t->steps[i].draft);
    if (t->project) allot_io_project_free(t->project);
    else allot_city_free(t->city);
    allot_io_free(t->io);
    free(t);
}

static bool exists(const char *path)
{
    struct stat about;
    return lstat(path, &about) == 0;
}

static void choose_path(const editor *e, editor_town *t)
{
    (void)snprintf(t->path, sizeof t->path, "%s.gpkg", e->stem);
    for (int number = 2; exists(t->path); number++)
        (void)snprintf(t->path, sizeof t->path, "%s-%d.gpkg", e->stem, number);
}

// ---- Saving

static allot_status save_draft(allot_context *context, editor_town *t)
{
    const json_t *record = editor_current_draft(t)->record;
    if (record && !t->plane_saved) EDITOR_TRY(allot_io_store_plane(t->io, t->path));
    t->plane_saved |= record != NULL;
    char *text = record ? json_dumps(record, JSON_COMPACT) : NULL;
    if (record && !text) return allot_context_fail(context, ALLOT_NO_MEMORY, NULL);
    allot_status status = allot_io_store_record(t->io, t->path, DRAFT_KEY, text);
    free(text);
    return status;
}

static allot_status save_town(const editor *e, editor_town *t)
{
    if (!t->city_due && !t->draft_due) return ALLOT_OK;
    if (t->project) EDITOR_TRY(allot_io_project_save(t->project));
    else {
        // Another run may have taken the name while this sheet was empty.
        if (!t->overwrite && exists(t->path)) choose_path(e, t);
        EDITOR_TRY(allot_io_project_create(t->io, t->path, t->overwrite, t->city, &t->project));
    }
    t->city_due = false;
    if (t->draft_due) EDITOR_TRY(save_draft(e->context, t));
    t->draft_due = false;
    return ALLOT_OK;
}

allot_status editor_save(editor *e)
{
    allot_status status = save_town(e, e->town);
    json_decref(e->save_error);
    e->save_error = status == ALLOT_OK ? NULL : editor_text(allot_context_error(e->context));
    return status;
}

// ---- Reading

static allot_status read_site(editor_call *c, allot_io *io, const source *from, editor_draft *out)
{
    allot_io_read_options how = {.size = sizeof how,
                                 .layer = from->options ? from->options->layer : NULL,
                                 .shapes = ALLOT_IO_POLYGON};
    allot_io_layer *layer;
    EDITOR_TRY(allot_io_read(io, from->path, &how, &layer));
    json_t *land = json_array();
    for (int64_t i = 0; i < allot_io_layer_count(layer); i++)
        editor_append(c, land, editor_rings(&allot_io_layer_get(layer, i)->outline));
    allot_io_layer_free(layer);
    json_t *site = json_pack("{so s[] s[] s{}}", "land", land, "streets", "noStreet", "params");
    allot_status status = site && !c->starved
                              ? editor_draft_of_site(c, site, out)
                              : allot_context_fail(c->context, ALLOT_NO_MEMORY, NULL);
    json_decref(site);
    return status;
}

static allot_status read_draft(editor_call *c, editor_town *t, const char *path)
{
    allot_io_source *file;
    EDITOR_TRY(allot_io_source_open(t->io, path, &file));
    const char *record = allot_io_source_record(file, DRAFT_KEY);
    allot_status status = record ? allot_io_resume_plane(t->io, file) : ALLOT_OK;
    if (record && status == ALLOT_OK)
        status = editor_draft_of_record(c, record, &t->steps[0].draft);
    allot_io_source_free(file);
    return status;
}

static allot_status make_empty(allot_context *context, editor_town *t, const source *from)
{
    EDITOR_TRY(allot_city_new(context, &t->city));
    if (!from->options) return ALLOT_OK;
    EDITOR_TRY(
        allot_city_set_params(context, t->city, ALLOT_SCOPE_LOTS, from->options->lot_params));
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
    return editor_fail(context, ALLOT_BAD_OPTION,
                       "%s has its parcels already, so it takes no options for making them; set "
                       "parameters in the editor, or use allot subdivide",
                       from->path);
}

static allot_status read_town(editor_call *c, editor_town *t, const source *from)
{
    EDITOR_TRY(allot_io_new(c->context, &t->io));
    // An empty sheet is in plain metres unless the user says otherwise.
    if (from->crs || !from->path)
        EDITOR_TRY(allot_io_set_crs(t->io, from->crs ? from->crs : "local"));
    if (from->axis_order && from->path)
        EDITOR_TRY(allot_io_set_axis_order(t->io, from->axis_order));
    if (!from->path || from->site) EDITOR_TRY(make_empty(c->context, t, from));
    if (!from->path) return ALLOT_OK;
    t->draft_due = from->site;
    if (from->site) return read_site(c, t->io, from, &t->steps[0].draft);

    bool is_project = false;
    if (strcmp(from->path, "-") != 0)
        EDITOR_TRY(allot_io_is_project(t->io, from->path, &is_project));
    if (is_project) EDITOR_TRY(refuse_options(c->context, from));
    if (is_project) EDITOR_TRY(read_draft(c, t, from->path));
    if (is_project && from->in_place) {
        (void)snprintf(t->path, sizeof t->path, "%s", from->path);
        EDITOR_TRY(allot_io_project_open(t->io, from->path, &t->project));
        t->city = allot_io_project_city(t->project);
    } else EDITOR_TRY(allot_io_city_read(t->io, from->path, from->options, &t->city));

    t->city_due = !t->project;
    t->draft_due = !t->project && t->steps[0].draft.record;
    return ALLOT_OK;
}

// The town in hand gives way only to one that has been read and saved.
static allot_status open_town(editor_call *c, const source *from)
{
    editor *e = c->editor;
    if (e->town) EDITOR_TRY(editor_save(e));
    editor_town *t = calloc(1, sizeof *t);
    if (!t) return allot_context_fail(c->context, ALLOT_NO_MEMORY, NULL);
    t->step_count = 1;
    if (e->options->output && !(e->town && e->town->project)) {
        (void)snprintf(t->path, sizeof t->path, "%s", e->options->output);
        t->overwrite = e->options->overwrite;
    } else choose_path(e, t);
    allot_status status = read_town(c, t, from);
    if (status == ALLOT_OK) status = save_town(e, t);
    if (status != ALLOT_OK) {
        free_town(t);
        return status;
    }
    allot_city_limit_history(t->city, EDITOR_MOST_STEPS);
    free_town(e->town);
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
    EDITOR_TRY(editor_read_text(c, c->request, "format", &wanted));
    while (*ending && strcmp(*ending, wanted) != 0) ending++;
    if (!*ending)
        return editor_fail(c->context, ALLOT_BAD_FILE,
                           "the editor opens .gpkg, .geojson, .fgb, .osm, .pbf, .dxf, .kml, .csv "
                           "and zipped Shapefiles");
    source from = {editor_folder_file(folder, "upload", *ending),
                   .site = editor_flag(c->request, "site")};
    EDITOR_TRY(editor_write_file(c, from.path, c->upload, c->upload_size));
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
    EDITOR_TRY(editor_write_file(c, pond_path, pond->bytes, pond->size));
    EDITOR_TRY(editor_write_file(c, from.path, town->bytes, town->size));
    EDITOR_TRY(open_town(c, &from));
    // Remarks on our own example are nothing that the user could act on.
    json_array_clear(c->editor->notices);
    return ALLOT_OK;
}

static allot_status open_with(editor_call *c, allot_status take(editor_call *, editor_folder *))
{
    editor_folder folder;
    EDITOR_TRY(editor_check_revision(c));
    EDITOR_TRY(editor_folder_make(c, &folder));
    allot_status status = take(c, &folder);
    editor_folder_remove(&folder);
    EDITOR_TRY(editor_folder_blame(c, &folder, status));
    editor_tell_notes(c->editor, &folder);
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

// The output without its ending; else the input's name, in the working folder.
static allot_status choose_stem(editor *e)
{
    const editor_options *o = e->options;
    const char *name = o->output                                ? o->output
                       : o->input && strcmp(o->input, "-") != 0 ? o->input
                                                                : "";
    if (strlen(name) >= sizeof e->stem)
        return editor_fail(e->context, ALLOT_BAD_FILE, "the file's name is too long");
    if (!o->output && strrchr(name, '/')) name = strrchr(name, '/') + 1;
    const char *dot = strrchr(name, '.');
    if (o->output && (!dot || strcasecmp(dot, ".gpkg") != 0))
        return editor_fail(e->context, ALLOT_BAD_OPTION,
                           "%s: a town is kept in a .gpkg; the editor exports the other formats",
                           name);
    if (!o->output && dot && dot - name > 4 && strncasecmp(dot - 4, ".osm", 4) == 0) dot -= 4;
    int length = (int)(dot ? (size_t)(dot - name) : strlen(name));
    (void)snprintf(e->stem, sizeof e->stem, "%.*s", length ? length : 4, length ? name : "town");
    return ALLOT_OK;
}

// So that a bad output is refused now, rather than at the first edit.
static allot_status try_output(const editor *e)
{
    if (!e->options->output) return ALLOT_OK;
    allot_io *io;
    allot_io_output *output;
    EDITOR_TRY(allot_io_new(e->context, &io));
    allot_status status =
        allot_io_output_new(io, e->options->output, e->options->overwrite, &output);
    allot_io_output_free(output);
    allot_io_free(io);
    return status;
}

static allot_status start(editor *e)
{
    const editor_options *o = e->options;
    EDITOR_TRY(choose_stem(e));
    EDITOR_TRY(try_output(e));
    EDITOR_TRY(editor_listen(e));
    editor_call c = {.editor = e, .context = e->context};
    allot_status status =
        open_town(&c, &(source){o->input, o->crs, o->town, o->site, !o->output, o->axis_order});
    editor_end_call(&c);
    if (status == ALLOT_OK) editor_tell_notes(e, NULL);
    // Towns that the page opens have nothing to do with the input.
    if (!o->output) (void)snprintf(e->stem, sizeof e->stem, "town");
    return status;
}

allot_status editor_new(allot_context *context, const editor_options *options, editor **out)
{
    editor *e = *out = calloc(1, sizeof *e);
    if (!e) return allot_context_fail(context, ALLOT_NO_MEMORY, NULL);
    *e = (editor){.context = context, .options = options, .notices = json_array()};
    allot_context_on_notice(context, take_notice, e);
    allot_status status = start(e);
    if (status == ALLOT_OK) return status;
    editor_free(e);
    *out = NULL;
    return status;
}

void editor_free(editor *e)
{
    if (!e) return;
    allot_context_on_notice(e->context, NULL, NULL);
    editor_stop_listening(e);
    free_town(e->town);
    json_decref(e->notices);
    json_decref(e->save_error);
    free(e);
}

const char *editor_path(const editor *e)
{
    return e->town->path;
}
