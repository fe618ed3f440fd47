#include "upload.h"

#include "base/job.h"
#include "request.h"
#include "session.h"

#include <string.h>

static allot_status read_ending(editor_call *c, const char **out)
{
    static const char *const endings[] = {
        ".gpkg",    ".geojson",    ".json", ".zip",  ".fgb", ".osm", ".pbf", ".osm.gz", ".osm.bz2",
        ".dxf",     ".kml",        ".kmz",  ".csv",  ".tsv", ".txt", ".gml", ".xml",    ".topojson",
        ".parquet", ".geoparquet", ".tif",  ".tiff", ".png", ".jpg", ".jpeg"};
    const char *wanted;
    ALT_TRY(editor_read_text(c, c->request, "format", &wanted));
    for (int32_t i = 0; i < ALT_COUNT(endings); i++)
        if (strcmp(*out = endings[i], wanted) == 0) return ALLOT_OK;
    return EDITOR_FAIL(c, ALLOT_BAD_FILE,
                       "the editor opens .gpkg, .geojson, .fgb, .parquet, .gml, .osm, .pbf, .dxf, "
                       ".kml, .csv, Shapefiles, MapInfo tables and zipped geodatabases; and .tif, "
                       ".png and .jpg pictures");
}

// NULL if it is missing or empty.
static const char *optional_text(const editor_call *c, const char *key)
{
    const char *text = json_string_value(json_object_get(c->request, key));
    return text && *text ? text : NULL;
}

// GDAL would take any other text for the name of a file or for an address, and read it.
static allot_status check_crs(editor_call *c, const char *crs)
{
    if (!crs || strcmp(crs, "local") == 0) return ALLOT_OK;
    bool has_authority = strncmp(crs, "EPSG:", 5) == 0 || strncmp(crs, "ESRI:", 5) == 0;
    if (has_authority && crs[5] && crs[5 + strspn(crs + 5, "0123456789")] == '\0') return ALLOT_OK;
    return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT,
                       "a coordinate system must be a code such as EPSG:32633, or local");
}

// The dialog has shown these guesses as controls, and the user has let them stand.
static void drop_guesses(editor_town *t)
{
    int32_t kept = t->notes_told;
    for (int32_t i = kept; i < t->io->notes.count; i++) {
        alt_io_note note = t->io->notes.items[i];
        if (note.code != ALLOT_NOTE_LAYER_GUESSED && note.code != ALLOT_NOTE_SYSTEM_GUESSED &&
            note.code != ALLOT_NOTE_UNIT_GUESSED)
            t->io->notes.items[kept++] = note;
    }
    t->io->notes.count = ALT_MIN(kept, t->io->notes.count);
}

allot_status editor_with_upload(editor_call *c, editor_upload_fn *take)
{
    editor_upload upload = {NULL, optional_text(c, "layer"), optional_text(c, "crs"),
                            optional_text(c, "drawingUnit")};
    const char *ending;
    editor_folder folder;
    ALT_TRY(read_ending(c, &ending));
    ALT_TRY(check_crs(c, upload.crs));
    ALT_TRY(editor_folder_make(c, &folder));
    upload.path = editor_folder_file(&folder, "upload", ending);
    allot_status status = editor_write_file(c, upload.path, c->upload, c->upload_size);
    if (status == ALLOT_OK) status = take(c, &upload);
    allot_code code = allot_context_code(c->context);
    if (status == ALLOT_BAD_FILE &&
        (code == ALLOT_CODE_WHICH_LAYER || code == ALLOT_CODE_WHICH_SYSTEM))
        c->http_status = EDITOR_ASKS;
    editor_folder_remove(&folder);
    if (editor_flag(c->request, "asked")) drop_guesses(c->editor->town);
    editor_take_notes(c->editor, &folder);
    return editor_folder_blame(c, &folder, status);
}

allot_status editor_upload_io(editor_call *c, const editor_upload *upload, allot_io **out)
{
    ALT_TRY(allot_io_new(c->context, out));
    if (upload->crs) ALT_TRY(allot_io_set_crs(*out, upload->crs));
    return upload->drawing_unit ? allot_io_set_drawing_unit(*out, upload->drawing_unit) : ALLOT_OK;
}

editor_upload editor_input_file(const allot_request *open)
{
    return (editor_upload){allot_request_get(open, ALLOT_OPTION_INPUT),
                           allot_request_get(open, ALLOT_OPTION_LAYER),
                           allot_request_get(open, ALLOT_OPTION_CRS),
                           allot_request_get(open, ALLOT_OPTION_DRAWING_UNIT)};
}
