#include "look.h"

#include "base/os.h"
#include "base/path.h"
#include "read/contents.h"
#include "reference/picture.h"
#include "reply.h"
#include "request.h"
#include "session.h"
#include "upload.h"

static json_t *describe(editor_call *c, const alt_io_contents *found)
{
    static const char *const names[] = {[ALT_IO_AS_STREETS] = "streets",
                                        [ALT_IO_AS_PARCELS] = "parcels",
                                        [ALT_IO_AS_BLOCKS] = "blocks",
                                        [ALT_IO_AS_SITE] = "site",
                                        [ALT_IO_AS_REFERENCE] = "reference"};
    json_t *layers = json_array(), *meanings = json_array();
    for (int32_t i = 0; i < found->layers.count; i++)
        editor_append(c, layers, editor_text(found->layers.items[i]));
    for (int32_t i = 0; i < found->meaning_count; i++)
        editor_append(c, meanings, json_string(names[found->meanings[i]]));
    json_t *all = json_pack("{sb sb sb sb sb sb sb sf}", "saved", found->is_saved, "hasLines",
                            found->has_lines, "hasAreas", found->has_areas, "asksLayer",
                            found->asks_layer, "asksSystem", found->asks_system, "needsSystem",
                            found->needs_system, "asksUnit", found->asks_unit, "unit", found->unit);
    editor_put(c, all, "looksLikeDegrees", json_boolean(found->looks_like_degrees));
    editor_put(c, all, "layers", layers);
    editor_put(c, all, "layer", editor_text(found->layer));
    editor_put(c, all, "meanings", meanings);
    return all;
}

static allot_status look(editor_call *c, const editor_upload *file)
{
    alt_io_contents found = {.meanings = {ALT_IO_AS_REFERENCE}, .meaning_count = 1};
    allot_io *io;
    allot_status status = editor_upload_io(c, file, &io);
    if (status == ALLOT_OK && !alt_io_is_picture(file->path))
        status =
            alt_io_look_at(io, file->path, file->layer, editor_flag(c->request, "site"), &found);
    if (status == ALLOT_OK) editor_put(c, c->reply, "contents", describe(c, &found));
    allot_io_free(io);
    return status;
}

allot_status editor_look(editor_call *c)
{
    return editor_with_upload(c, look);
}

bool editor_has_assumed_blocks(const editor *e)
{
    const allot_request *open = e->options->open;
    const allot_city *city = e->town->city;
    const char *input = allot_request_get(open, ALLOT_OPTION_INPUT);
    bool is_stated = allot_request_get(open, ALLOT_OPTION_PARCELS) ||
                     allot_request_get(open, ALLOT_OPTION_SITE) ||
                     allot_request_get(open, ALLOT_OPTION_AS);
    bool is_of_streets = allot_city_count(city, ALLOT_LAYER_STREETS) > 0 &&
                         !allot_request_get(open, ALLOT_OPTION_STREETS);
    // A pipe cannot be read again.
    alt_os_facts about;
    return input && !is_stated && !is_of_streets && e->revision == e->towns_opened &&
           e->towns_opened == 1 && allot_city_count(city, ALLOT_LAYER_BLOCKS) > 0 &&
           !alt_os_same_file(input, e->town->path) &&
           (!alt_os_about(input, &about) ? input[1] != '\0' : about.kind != ALT_OS_PIPE);
}

allot_status editor_look_at_input(editor_call *c)
{
    if (!editor_has_assumed_blocks(c->editor)) return ALLOT_OK;
    editor_upload file = editor_input_file(c->editor->options->open);
    editor_put(c, c->reply, "name", editor_text(alt_path_name(file.path)));
    return look(c, &file);
}
