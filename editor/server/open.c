#include "open.h"

#include "assets.h"
#include "layout.h"
#include "reply.h"
#include "request.h"
#include "session.h"
#include "state.h"
#include "steps.h"
#include "towns.h"

#include <stdlib.h>
#include <string.h>

// ---- From the page

// The file is the input of the call's job.
static allot_status add_site(editor_call *c, allot_city *city)
{
    allot_io_site *site;
    allot_io_site_options options = {.size = sizeof options};
    ALT_TRY(allot_io_site_read(c->editor->town->io, allot_request_get(c->job, ALLOT_OPTION_INPUT),
                               &options, &site));
    allot_status status = allot_io_site_put(site, city);
    allot_io_site_free(site);
    return status;
}

// Writes the bytes as a file, and makes that an option of the job.
static allot_status give_file(editor_call *c, allot_option option, const char *path,
                              const void *bytes, size_t size)
{
    ALT_TRY(editor_write_file(c, path, bytes, size));
    return allot_request_set_text(c->job, option, path);
}

static allot_status take_upload(editor_call *c, editor_folder *folder)
{
    static const char *const endings[] = {".gpkg", ".geojson",  ".json",    ".zip",     ".fgb",
                                          ".osm",  ".pbf",      ".osm.gz",  ".osm.bz2", ".dxf",
                                          ".kml",  ".kmz",      ".csv",     ".tsv",     ".gml",
                                          ".xml",  ".topojson", ".parquet", NULL};
    const char *wanted, *const *ending = endings;
    ALT_TRY(editor_read_text(c, c->request, "format", &wanted));
    while (*ending && strcmp(*ending, wanted) != 0) ending++;
    if (!*ending)
        return EDITOR_FAIL(
            c, ALLOT_BAD_FILE,
            "the editor opens .gpkg, .geojson, .fgb, .parquet, .gml, .osm, .pbf, .dxf, .kml, .csv, "
            "and zipped Shapefiles, geodatabases and MapInfo tables");
    bool site = editor_flag(c->request, "site");
    ALT_TRY(give_file(c, ALLOT_OPTION_INPUT, editor_folder_file(folder, "upload", *ending),
                      c->upload, c->upload_size));
    ALT_TRY(allot_request_set_switch(c->job, ALLOT_OPTION_SITE, site));
    ALT_TRY(
        allot_request_set_switch(c->job, ALLOT_OPTION_PARCELS, editor_flag(c->request, "parcels")));
    // A site joins a town that has anything in it. By itself it brings its coordinate system.
    allot_window box;
    if (site && allot_city_bounds(c->editor->town->city, &box)) {
        ALT_TRY(editor_make_step(c, &(editor_operation){"site", "open a site", add_site}));
        return editor_save(c->editor);
    }
    // The page offers to read the file in another way only if allot did not save it.
    bool restored;
    ALT_TRY(allot_io_is_project(c->editor->town->io, allot_request_get(c->job, ALLOT_OPTION_INPUT),
                                &restored));
    editor_put(c, c->reply, "restored", json_boolean(restored));
    return editor_open_town(c, c->job);
}

static allot_status take_example(editor_call *c, editor_folder *folder)
{
    const editor_asset *town = editor_find_asset("town.geojson");
    const editor_asset *pond = editor_find_asset("pond.geojson");
    ALT_TRY(give_file(c, ALLOT_OPTION_INPUT, editor_folder_file(folder, town->name, ""),
                      town->bytes, town->size));
    ALT_TRY(give_file(c, ALLOT_OPTION_EXCLUDE, editor_folder_file(folder, pond->name, ""),
                      pond->bytes, pond->size));
    ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_CRS, "local"));
    ALT_TRY(editor_open_town(c, c->job));
    // Remarks on our own example are nothing that the user could act on.
    json_array_clear(c->editor->notices);
    return ALLOT_OK;
}

static allot_status open_with(editor_call *c, allot_status take(editor_call *, editor_folder *))
{
    editor_folder folder;
    ALT_TRY(editor_check_revision(c));
    ALT_TRY(editor_new_job(c, ALLOT_COMMAND_OPEN));
    ALT_TRY(editor_folder_make(c, &folder));
    allot_status status = take(c, &folder);
    editor_folder_remove(&folder);
    ALT_TRY(editor_folder_blame(c, &folder, status));
    editor_take_notes(c->editor, &folder);
    ALT_TRY(editor_put_layout(c));
    editor_put_state(c, true);
    return ALLOT_OK;
}

allot_status editor_open(editor_call *c)
{
    return open_with(c, take_upload);
}

allot_status editor_open_example(editor_call *c)
{
    // Its widths are in metres. The town then takes the user's units again.
    allot_context_set_units(c->context, ALLOT_UNITS_METRES);
    return open_with(c, take_example);
}

// ---- From the command line

allot_status editor_open_input(editor *e)
{
    const editor_options *o = e->options;
    ALT_TRY(allot_request_set_switch(o->open, ALLOT_OPTION_IN_PLACE, !e->output));
    editor_call c = editor_begin_call(e, e->context);
    allot_status status = editor_open_town(&c, o->open);
    editor_end_call(&c);
    if (status == ALLOT_OK) editor_take_notes(e, NULL);
    return status;
}
