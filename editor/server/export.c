#include "export.h"

#include "base/values.h"
#include "request.h"
#include "session.h"
#include "standard.h"

#include <cpl_conv.h>
#include <string.h>

// A browser draws this many buildings with their trees at a usable rate.
enum { MOST_LOTS_IN_SIGHT = 6000 };

// ---- Models

// A NULL window is the whole town. With no `path` the model is the reply, as binary glTF.
static allot_status make_model(editor_call *c, const allot_window *window, const char *path)
{
    ALT_TRY(editor_new_job(c, ALLOT_COMMAND_MASSING));
    allot_in_memory memory = {sizeof memory, c->editor->town->city, window, .glb = !path};
    allot_request_in_memory(c->job, &memory);
    ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_OUTPUT, path));
    // The view is quickest with one object. In a download each building can be picked.
    ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_OBJECTS, window ? "merged" : "each"));
    ALT_TRY(editor_read_params(c, json_object_get(c->request, "params"),
                               allot_request_params(c->job, ALLOT_SCOPE_MASSING)));
    allot_summary *summary;
    ALT_TRY(allot_job_run(c->editor->town->io, c->job, &summary));
    c->file = summary->glb;
    c->file_size = summary->glb_size;
    summary->glb = NULL;
    allot_summary_free(summary);
    return ALLOT_OK;
}

// The model's origin is the middle of the window, which shrinks if it holds too much.
allot_status editor_model(editor_call *c)
{
    allot_window w;
    ALT_TRY(editor_read_window(c, &w));
    const allot_city *city = c->editor->town->city;
    while (allot_city_find(city, ALLOT_LAYER_PARCELS, &w, NULL, 0) > MOST_LOTS_IN_SIGHT &&
           w.high.x - w.low.x > 1) {
        allot_point cut = {(w.high.x - w.low.x) / 16, (w.high.y - w.low.y) / 16};
        w = (allot_window){{w.low.x + cut.x, w.low.y + cut.y},
                           {w.high.x - cut.x, w.high.y - cut.y}};
    }
    return make_model(c, &w, NULL);
}

// ---- Files

static allot_status zip_file(editor_call *c, editor_folder *folder, void *zip, const char *name)
{
    ALT_TRY(editor_send_file(c, editor_folder_file(folder, name, "")));
    if (c->file_size <= INT32_MAX && CPLCreateFileInZip(zip, name, NULL) == CE_None &&
        CPLWriteFileInZip(zip, c->file, (int)c->file_size) == CE_None &&
        CPLCloseFileInZip(zip) == CE_None)
        return ALLOT_OK;
    return EDITOR_FAIL(c, ALLOT_BAD_FILE, "%s cannot be put into a zip file", name);
}

// An .obj is three files.
static allot_status write_obj(editor_call *c, editor_folder *folder, const char *ending)
{
    static const char *const names[] = {"town.obj", "town.mtl", "town-wall.png"};
    ALT_TRY(make_model(c, NULL, editor_folder_file(folder, names[0], "")));
    allot_status status = ALLOT_OK;
    void *zip = CPLCreateZip(editor_folder_file(folder, "town", ending), NULL);
    for (int32_t i = 0; zip && status == ALLOT_OK && i < ALT_COUNT(names); i++)
        status = zip_file(c, folder, zip, names[i]);
    if (zip && CPLCloseZip(zip) == CE_None) return status;
    return EDITOR_FAIL(c, ALLOT_BAD_FILE, "the zip file cannot be written");
}

static allot_status write_vectors(editor_call *c, editor_folder *folder, const char *ending)
{
    const editor_town *t = c->editor->town;
    ALT_TRY(editor_new_job(c, ALLOT_COMMAND_EXPORT));
    allot_request_in_memory(c->job, &(allot_in_memory){sizeof(allot_in_memory), .city = t->city});
    if (json_object_get(c->request, "layer")) {
        allot_layer layer;
        ALT_TRY(editor_read_layer(c, &layer));
        const char *name = layer == ALLOT_LAYER_STREETS  ? "streets"
                           : layer == ALLOT_LAYER_BLOCKS ? "blocks"
                                                         : "parcels";
        ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_MAIN_LAYER, name));
    }
    ALT_TRY(allot_request_set_switch(c->job, ALLOT_OPTION_ONLY_LAYOUT,
                                     editor_flag(c->request, "layout")));
    ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_OUTPUT,
                                   editor_folder_file(folder, "town", ending)));
    return allot_job_run(t->io, c->job, NULL);
}

// The page gives each as text, and leaves out what the user did not fill in.
static allot_status read_sheet_options(editor_call *c)
{
    static const struct {
        const char *key;
        allot_option option;
    } options[] = {{"units", ALLOT_OPTION_UNITS},
                   {"color", ALLOT_OPTION_COLOR},
                   {"title", ALLOT_OPTION_TITLE},
                   {"sheet", ALLOT_OPTION_SHEET},
                   {"scale", ALLOT_OPTION_SCALE}};
    for (int32_t i = 0; i < ALT_COUNT(options); i++)
        ALT_TRY(
            allot_request_set_text(c->job, options[i].option,
                                   json_string_value(json_object_get(c->request, options[i].key))));
    return allot_request_set_switch(c->job, ALLOT_OPTION_LABELS, editor_flag(c->request, "labels"));
}

// A sheet shows the setbacks of the chosen standard, or else those that the buildings keep. They
// are in metres, whatever the units.
static allot_status read_setbacks(editor_call *c)
{
    allot_params *params;
    ALT_TRY(allot_params_new(c->context, ALLOT_SCOPE_MASSING, &params));
    allot_status status = editor_read_params(c, json_object_get(c->request, "params"), params);
    editor_standard standard = {0};
    if (status == ALLOT_OK && editor_has_standard(c->editor->town))
        status = editor_standard_read(c, &standard);
    const allot_option_info *row;
    for (int32_t i = 0; status == ALLOT_OK && (row = allot_option_at(ALLOT_COMMAND_RENDER, i));
         i++) {
        double metres;
        char text[ALLOT_IO_NUMBER_ROOM + 1], room[ALLOT_IO_NUMBER_ROOM];
        const allot_params *from =
            allot_params_get(standard.check, row->name) ? standard.check : params;
        if (!allot_param_find(ALLOT_SCOPE_MASSING, row->name) ||
            !allot_params_get_number(from, row->name, &metres))
            continue;
        (void)snprintf(text, sizeof text, "%sm", allot_io_value_text(alt_io_real(metres), room));
        status = allot_request_set_text(c->job, row->option, text);
    }
    editor_standard_free(&standard);
    allot_params_free(params);
    return status;
}

// Runs a job that reads a file, and so needs an allot_io of its own.
static allot_status run_on_file(editor_call *c)
{
    allot_io *io;
    ALT_TRY(allot_io_new(c->context, &io));
    allot_units units = allot_context_units(c->context);
    allot_status status = allot_job_run(io, c->job, NULL);
    allot_context_set_units(c->context, units);
    const char *note;
    for (int32_t i = 0; (note = allot_io_note(io, i)); i++)
        allot_io_add_note(c->editor->town->io, note);
    allot_io_free(io);
    return status;
}

// It is drawn from the file that an export would give, so that it too can be of the layout alone.
static allot_status write_map(editor_call *c, editor_folder *folder, const char *ending)
{
    ALT_TRY(write_vectors(c, folder, ".gpkg"));
    ALT_TRY(editor_new_job(c, ALLOT_COMMAND_RENDER));
    ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_INPUT,
                                   editor_folder_file(folder, "town", ".gpkg")));
    ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_OUTPUT,
                                   editor_folder_file(folder, "town", ending)));
    ALT_TRY(read_sheet_options(c));
    if (editor_flag(c->request, "labels")) ALT_TRY(read_setbacks(c));
    return run_on_file(c);
}

// With labels it is the sheet's drawing, and else the layers as they are.
static allot_status write_dxf(editor_call *c, editor_folder *folder, const char *ending)
{
    return (editor_flag(c->request, "labels") ? write_map : write_vectors)(c, folder, ending);
}

// ---- Checks and schedules

// Any name but a built-in one would be taken for a path.
static allot_status choose_standard(editor_call *c)
{
    const char *wanted = json_string_value(json_object_get(c->request, "standard")), *name;
    if (!wanted || !*wanted) return ALLOT_OK;
    for (int32_t i = 0; (name = allot_io_preset_name(i)); i++)
        if (strcmp(name, wanted) == 0)
            return allot_request_set_text(c->job, ALLOT_OPTION_PRESET, name);
    return EDITOR_FAIL(c, ALLOT_BAD_OPTION, "there is no such preset");
}

static allot_status use_chosen_standard(editor_call *c)
{
    editor_standard standard;
    allot_status status = editor_standard_read(c, &standard);
    if (status == ALLOT_OK)
        status = allot_params_inherit(
            c->context, allot_request_params(c->job, ALLOT_SCOPE_STANDARD), standard.check);
    editor_standard_free(&standard);
    return status;
}

// The same check as the page shows. Of a planned site in a town, it takes only the site.
static allot_status check_city(editor_call *c, editor_folder *folder, const char *ending)
{
    const editor_town *t = c->editor->town;
    ALT_TRY(editor_new_job(c, ALLOT_COMMAND_CHECK));
    allot_request_in_memory(c->job, &(allot_in_memory){sizeof(allot_in_memory), .city = t->city});
    ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_OUTPUT,
                                   editor_folder_file(folder, "town", ending)));
    ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_UNITS,
                                   json_string_value(json_object_get(c->request, "units"))));
    ALT_TRY(choose_standard(c));
    if (!allot_request_get(c->job, ALLOT_OPTION_PRESET) && editor_has_standard(t))
        ALT_TRY(use_chosen_standard(c));
    if (strcmp(ending, ".check.html") == 0)
        ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_TITLE,
                                       allot_city_params(t->city, ALLOT_SCOPE_PLAN) ? "the plan"
                                                                                    : "the town"));
    allot_units units = allot_context_units(c->context);
    allot_status status = allot_job_run(t->io, c->job, NULL);
    allot_context_set_units(c->context, units);
    return status;
}

// Both are made from the file that an export would give, which has the user's fields.
static allot_status write_document(editor_call *c, editor_folder *folder, const char *ending)
{
    bool checks = strcmp(ending, ".schedule.csv") != 0;
    const editor_town *t = c->editor->town;
    if (checks && (editor_has_standard(t) ||
                   (allot_city_site(t->city) && allot_city_params(t->city, ALLOT_SCOPE_PLAN))))
        return check_city(c, folder, ending);
    ALT_TRY(write_vectors(c, folder, ".gpkg"));
    ALT_TRY(editor_new_job(c, checks ? ALLOT_COMMAND_CHECK : ALLOT_COMMAND_STATS));
    ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_INPUT,
                                   editor_folder_file(folder, "town", ".gpkg")));
    ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_OUTPUT,
                                   editor_folder_file(folder, "town", ending)));
    ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_UNITS,
                                   json_string_value(json_object_get(c->request, "units"))));
    if (checks) ALT_TRY(choose_standard(c));
    if (strcmp(ending, ".check.html") == 0)
        ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_TITLE, "the town"));
    return run_on_file(c);
}

static const struct {
    const char *ending;
    allot_status (*write)(editor_call *c, editor_folder *folder, const char *ending);
} formats[] = {{".gpkg", write_vectors},
               {".geojson", write_vectors},
               {".shp.zip", write_vectors},
               {".fgb", write_vectors},
               {".kml", write_vectors},
               {".dxf", write_dxf},
               {".csv", write_vectors},
               {".svg", write_map},
               {".png", write_map},
               {".pdf", write_map},
               {".obj.zip", write_obj},
               {".schedule.csv", write_document},
               {".check.html", write_document},
               {".breaches.gpkg", write_document}};

allot_status editor_export(editor_call *c)
{
    const char *wanted;
    ALT_TRY(editor_read_text(c, c->request, "format", &wanted));
    if (strcmp(wanted, ".glb") == 0) return make_model(c, NULL, NULL);
    for (int32_t i = 0; i < ALT_COUNT(formats); i++) {
        if (strcmp(wanted, formats[i].ending) != 0) continue;
        editor_folder folder;
        ALT_TRY(editor_folder_make(c, &folder));
        allot_status status = formats[i].write(c, &folder, formats[i].ending);
        if (status == ALLOT_OK)
            status = editor_send_file(c, editor_folder_file(&folder, "town", formats[i].ending));
        editor_take_notes(c->editor, &folder);
        editor_folder_remove(&folder);
        return editor_folder_blame(c, &folder, status);
    }
    return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "there is no such format");
}
