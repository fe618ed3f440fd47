#include "export.h"

#include "intake.h"
#include "query.h"
#include "request.h"
#include "session.h"

#include <cpl_conv.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_LOTS_IN_SIGHT = 6000 };

// ---- Models

static allot_status add_lots(editor_call *c, const allot_window *window, allot_io_model *model)
{
    const int64_t *ids;
    int64_t count;
    ALT_TRY(editor_find(c, c->editor->town->city, ALLOT_LAYER_PARCELS, window, &ids, &count));
    if (count == 0) return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "there are no parcels here");
    allot_lots *lots;
    allot_params *params;
    ALT_TRY(allot_lots_new(c->context, &lots));
    allot_status status =
        editor_read_params(c, json_object_get(c->request, "params"), ALLOT_SCOPE_MASSING, &params);
    for (int64_t i = 0; status == ALLOT_OK && i < count; i++)
        status = allot_lots_add_parcel(
            c->context, lots, allot_city_get_parcel(c->editor->town->city, ids[i])->parcel, NULL);
    if (status == ALLOT_OK)
        status = allot_lots_mass(c->context, lots, params, ALLOT_MASS_MESHES,
                                 allot_io_model_add_lot, model);
    allot_params_free(params);
    allot_lots_free(lots);
    return status;
}

// A NULL window is the whole town. Free `*out`, also after a failure.
static allot_status make_model(editor_call *c, const allot_window *window, allot_io_model **out)
{
    const editor_town *t = c->editor->town;
    allot_window box = {0};
    if (window) box = *window;
    else (void)allot_city_bounds(t->city, &box);
    allot_io_model_options options = {sizeof options,
                                      {(box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2},
                                      window != NULL};
    ALT_TRY(allot_io_model_new(t->io, &options, out));
    ALT_TRY(add_lots(c, window, *out));
    const int64_t *ids;
    int64_t count;
    ALT_TRY(editor_find(c, c->editor->town->city, ALLOT_LAYER_STREETS, window, &ids, &count));
    for (int64_t i = 0; i < count; i++)
        ALT_TRY(allot_io_model_add_street(*out, allot_city_get_street(t->city, ids[i])->line));
    return allot_io_model_add_ground(*out);
}

static allot_status send_glb(editor_call *c, const allot_window *window)
{
    allot_io_model *model = NULL;
    allot_status status = make_model(c, window, &model);
    if (status == ALLOT_OK) status = allot_io_model_glb(model, &c->file, &c->file_size);
    allot_io_model_free(model);
    return status;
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
    return send_glb(c, &w);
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
    allot_io_model *model = NULL;
    allot_io_output *output = NULL;
    allot_status status = make_model(c, NULL, &model);
    if (status == ALLOT_OK)
        status = allot_io_output_new(c->editor->town->io, editor_folder_file(folder, names[0], ""),
                                     false, &output);
    if (status == ALLOT_OK) status = allot_io_model_write(model, output);
    allot_io_output_free(output);
    allot_io_model_free(model);
    ALT_TRY(status);
    void *zip = CPLCreateZip(editor_folder_file(folder, "town", ending), NULL);
    for (int32_t i = 0; zip && status == ALLOT_OK && i < ALT_COUNT(names); i++)
        status = zip_file(c, folder, zip, names[i]);
    if (zip && CPLCloseZip(zip) == CE_None) return status;
    return EDITOR_FAIL(c, ALLOT_BAD_FILE, "the zip file cannot be written");
}

static allot_status add_plan(allot_io_writer *writer, allot_io_town *town, const allot_plan *plan)
{
    allot_io_table *table;
    ALT_TRY(allot_io_town_declare(town, writer));
    ALT_TRY(allot_io_declare_parcels(writer, &table));
    const allot_parcels *parcels;
    for (int64_t i = 0; (parcels = allot_plan_parcels(plan, i)); i++) {
        ALT_TRY(allot_io_town_add_block(town, i, allot_parcels_style(parcels)));
        ALT_TRY(allot_io_add_parcels(table, parcels));
    }
    return allot_io_town_add_streets(town);
}

static allot_status write_plan(editor_call *c, allot_io_writer *writer)
{
    const allot_plan *plan = editor_current_draft(c->editor->town)->plan;
    if (!plan) return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "there is no layout to export");
    allot_network *network;
    allot_blocks *blocks = NULL;
    allot_status status = editor_plan_network(c->context, plan, &network);
    if (status == ALLOT_OK) status = allot_blocks_new(c->context, &blocks);
    const allot_blocks *from = allot_plan_blocks(plan);
    for (int64_t i = 0; status == ALLOT_OK && i < allot_blocks_count(from); i++)
        status = allot_blocks_add(c->context, blocks, allot_blocks_get(from, i));
    if (status != ALLOT_OK) {
        allot_network_free(network);
        allot_blocks_free(blocks);
        return status;
    }
    allot_io_town *town;
    ALT_TRY(allot_io_town_of(c->editor->town->io, network, blocks, &town));
    status = add_plan(writer, town, plan);
    allot_io_town_free(town);
    return status;
}

static allot_status write_vectors(editor_call *c, editor_folder *folder, const char *ending)
{
    const editor_town *t = c->editor->town;
    allot_io_write_options options = {.size = sizeof options, .main_layer = "parcels"};
    if (json_object_get(c->request, "layer")) {
        allot_layer layer;
        ALT_TRY(editor_read_layer(c, &layer));
        if (layer == ALLOT_LAYER_STREETS) options.main_layer = "streets";
        if (layer == ALLOT_LAYER_BLOCKS) options.main_layer = "blocks";
    }
    allot_io_writer *writer;
    ALT_TRY(
        allot_io_writer_new(t->io, editor_folder_file(folder, "town", ending), &options, &writer));
    allot_status status = editor_flag(c->request, "layout") ? write_plan(c, writer)
                                                            : allot_io_city_write(writer, t->city);
    if (status == ALLOT_OK) status = allot_io_writer_commit(writer);
    allot_io_writer_free(writer);
    return status;
}

static allot_status write_map(editor_call *c, editor_folder *folder, const char *ending)
{
    char input[EDITOR_PATH_ROOM];
    ALT_TRY(write_vectors(c, folder, ".gpkg"));
    (void)snprintf(input, sizeof input, "%s", editor_folder_file(folder, "town", ".gpkg"));
    allot_io *io;
    ALT_TRY(allot_io_new(c->context, &io));
    allot_io_map_options options = {
        .size = sizeof options, .color = json_string_value(json_object_get(c->request, "color"))};
    allot_status status =
        allot_io_render(io, input, editor_folder_file(folder, "town", ending), &options, NULL);
    allot_io_free(io);
    return status;
}

static const struct {
    const char *ending;
    allot_status (*write)(editor_call *c, editor_folder *folder, const char *ending);
} formats[] = {{".gpkg", write_vectors}, {".geojson", write_vectors}, {".shp.zip", write_vectors},
               {".fgb", write_vectors},  {".kml", write_vectors},     {".dxf", write_vectors},
               {".csv", write_vectors},  {".svg", write_map},         {".png", write_map},
               {".obj.zip", write_obj}};

allot_status editor_export(editor_call *c)
{
    const char *wanted;
    ALT_TRY(editor_read_text(c, c->request, "format", &wanted));
    if (strcmp(wanted, ".glb") == 0) return send_glb(c, NULL);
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
