#include "open.h"

#include "assets.h"
#include "base/job.h"
#include "base/path.h"
#include "frames/share.h"
#include "joining.h"
#include "layout.h"
#include "look.h"
#include "reference/picture.h"
#include "request.h"
#include "session.h"
#include "state.h"
#include "towns.h"

static allot_status begin(editor_call *c)
{
    ALT_TRY(editor_check_revision(c));
    return editor_new_job(c, ALLOT_COMMAND_OPEN);
}

static allot_status finish(editor_call *c)
{
    ALT_TRY(editor_put_layout(c));
    editor_put_state(c, true);
    return ALLOT_OK;
}

// ---- From the page

// Each that lies in reach of the new town goes to it. The old town's file keeps them all.
static allot_status hand_on(editor_call *c, alt_io_references *from, const char *plane)
{
    editor_town *t = c->editor->town;
    alt_io_references *to = &t->references;
    for (int32_t i = 0; i < from->list.count; i++) {
        alt_io_reference *r = &from->list.items[i];
        bool in_reach = false;
        if (t->io->plane.working || r->by_hand)
            ALT_TRY(alt_io_reference_carry(t->io, r, plane, &in_reach));
        if (!in_reach) continue;
        r->id = ++to->last_id;
        r->has_saved_picture = false;
        ALT_NEED(ALT_PUSH(ALT_HEAP, to->list, *r));
        *r = (alt_io_reference){0};
        t->unsaved = true;
    }
    return editor_save_edit(c);
}

// One who lays a picture on an empty map, and then opens the streets, wants to see both.
static allot_status open_over_references(editor_call *c)
{
    editor *e = c->editor;
    const char *plane = alt_io_system_text(&c->arena, e->town->io->plane.working);
    ALT_NEED(plane);
    ALT_TRY(editor_save(e));
    json_int_t opened = e->towns_opened;
    alt_io_references references = e->town->references;
    e->town->references = (alt_io_references){0};
    allot_status status = editor_open_town(c, c->job);
    if (e->towns_opened == opened) e->town->references = references;
    else {
        if (status == ALLOT_OK) status = hand_on(c, &references, plane);
        alt_io_references_free(&references);
    }
    return status;
}

static allot_status fill_job(editor_call *c, const editor_upload *file)
{
    const char *as = json_string_value(json_object_get(c->request, "as"));
    ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_INPUT, file->path));
    ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_LAYER, file->layer));
    ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_CRS, file->crs));
    ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_DRAWING_UNIT, file->drawing_unit));
    ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_AS, as));
    ALT_TRY(allot_request_set_switch(c->job, ALLOT_OPTION_SITE, editor_flag(c->request, "site")));
    return allot_request_set_switch(c->job, ALLOT_OPTION_PARCELS,
                                    editor_flag(c->request, "parcels"));
}

static allot_status take_upload(editor_call *c, const editor_upload *file)
{
    const editor_town *t = c->editor->town;
    if (alt_io_is_picture(file->path))
        return EDITOR_FAIL(c, ALLOT_BAD_FILE,
                           "%s is a picture, which can only be shown under the map", file->path);
    ALT_TRY(fill_job(c, file));
    bool has_references = t->references.list.count > 0, is_saved;
    // A site joins a town that has anything in it or under it. By itself it is a new town.
    allot_window box;
    if (editor_flag(c->request, "site") &&
        (allot_city_bounds(t->city, &box) || has_references || editor_setting(t, "tiles"))) {
        ALT_TRY(editor_join_site(c, file));
        return editor_save_edit(c);
    }
    if (!has_references || !editor_town_is_bare(c->editor)) return editor_open_town(c, c->job);
    ALT_TRY(allot_io_is_project(t->io, file->path, &is_saved));
    return is_saved ? editor_open_town(c, c->job) : open_over_references(c);
}

allot_status editor_open(editor_call *c)
{
    ALT_TRY(begin(c));
    ALT_TRY(editor_with_upload(c, take_upload));
    return finish(c);
}

// Writes the asset as a file, and makes that an option of the job.
static allot_status give_asset(editor_call *c, editor_folder *folder, allot_option option,
                               const char *name)
{
    const editor_asset *asset = editor_find_asset(name);
    const char *path = editor_folder_file(folder, name, "");
    ALT_TRY(editor_write_file(c, path, asset->bytes, asset->size));
    return allot_request_set_text(c->job, option, path);
}

static allot_status take_example(editor_call *c, editor_folder *folder)
{
    ALT_TRY(give_asset(c, folder, ALLOT_OPTION_INPUT, "town.geojson"));
    ALT_TRY(give_asset(c, folder, ALLOT_OPTION_EXCLUDE, "pond.geojson"));
    ALT_TRY(allot_request_set_text(c->job, ALLOT_OPTION_CRS, "local"));
    ALT_TRY(editor_open_town(c, c->job));
    // Remarks on our own example are nothing that the user could act on.
    json_array_clear(c->editor->notices);
    return ALLOT_OK;
}

allot_status editor_open_example(editor_call *c)
{
    // Its widths are in metres. The town then takes the user's units again.
    allot_context_set_units(c->context, ALLOT_UNITS_METRES);
    editor_folder folder;
    ALT_TRY(begin(c));
    ALT_TRY(editor_folder_make(c, &folder));
    allot_status status = take_example(c, &folder);
    editor_folder_remove(&folder);
    ALT_TRY(editor_folder_blame(c, &folder, status));
    editor_take_notes(c->editor, &folder);
    return finish(c);
}

// ---- From the command line

allot_status editor_open_input(editor *e)
{
    const editor_options *o = e->options;
    editor_call c = editor_begin_call(e, e->context);
    allot_status status = editor_open_town(&c, o->open);
    editor_end_call(&c);
    if (status == ALLOT_OK) editor_take_notes(e, NULL);
    return status;
}

static allot_status reopen_with(editor_call *c, allot_option option)
{
    allot_request *open = c->editor->options->open;
    ALT_TRY(allot_request_set_switch(open, option, true));
    allot_status status = editor_replace_town(c, open);
    // To unset an option cannot fail.
    if (status != ALLOT_OK) (void)allot_request_set_text(open, option, NULL);
    return status;
}

static allot_status reopen_as_reference(editor_call *c)
{
    editor_upload file = editor_input_file(c->editor->options->open);
    ALT_TRY(editor_replace_town(c, c->job));
    ALT_TRY(editor_join_reference(c, &file, alt_path_name(file.path)));
    return editor_save_edit(c);
}

allot_status editor_open_input_again(editor_call *c)
{
    ALT_TRY(begin(c));
    if (!editor_has_assumed_blocks(c->editor))
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT,
                           "the town has been changed since; choose its file under Open");
    ALT_TRY(editor_flag(c->request, "parcels") ? reopen_with(c, ALLOT_OPTION_PARCELS)
            : editor_flag(c->request, "site")  ? reopen_with(c, ALLOT_OPTION_SITE)
                                               : reopen_as_reference(c));
    editor_take_notes(c->editor, NULL);
    return finish(c);
}
