// session.h: the town that is open, the file that it is kept in, and what the page is yet to hear.
#pragma once
#include "allot_io.h"
#include "allot_plan.h"
#include "editor.h"
#include "folder.h"
#include "names.h"
#include "reference/reference.h"
#include "work.h"

// What the page was last told of the city's layout.
typedef struct {
    int64_t revision; // As allot_city_layout_revision() gave it.
    allot_plan *plan; // NULL if there is no layout, or it has a problem.
    bool finished;
    alt_error problem;
} editor_shown_layout;

typedef struct {
    allot_io *io;
    allot_io_project *project;   // NULL until there is something to keep.
    allot_city *city;            // The project's, once there is one.
    char path[EDITOR_PATH_ROOM]; // It starts with the editor's `prefix`.
    char stem[EDITOR_NAME_ROOM]; // Of its file's name, until it has a file.
    json_t *settings;            // An object: see settings.h.
    alt_io_references references;
    bool overwrite;
    bool unsaved;
    json_int_t gesture; // The drag that made the latest step, or 0.
    editor_shown_layout shown;
    struct {
        allot_schemes *schemes; // Of the last search, or NULL.
        int64_t revision;       // The city's, when they were found or one was taken.
        bool was_taken;
    } found;
    int32_t notes_told;
} editor_town;

struct editor {
    allot_context *context;
    const editor_options *options;
    const char *output; // Where the command line says to save the town, until that is done.
    editor_town *town;
    json_int_t revision, towns_opened;
    json_t *notices;             // Not yet sent to a page.
    bool lost_notice;            // For want of memory.
    json_t *save_error;          // Why the last save failed, or NULL.
    char stem[EDITOR_NAME_ROOM]; // Of the files of new towns that have no name.
    // The editor's folder is that of the first town's file. `prefix` is as the command line gave
    // it, ready for a name to follow, and `folder` leads there from the root.
    char prefix[EDITOR_PATH_ROOM - 2 * EDITOR_NAME_ROOM], folder[EDITOR_PATH_ROOM];
    allot_units units; // See units.h.
    struct editor_http *http;
    editor_work work;
};

static inline bool editor_may_overwrite(const editor *e)
{
    return allot_request_get(e->options->open, ALLOT_OPTION_OVERWRITE) != NULL;
}

// NULL if it is not set. A file may hold anything here, so trust it no more than a request.
static inline const json_t *editor_setting(const editor_town *town, const char *key)
{
    return json_object_get(town->settings, key);
}

// Accepts NULL. It does not save.
void editor_town_free(editor_town *town);
// Gives the town the first name that no file has: STEM.gpkg, STEM-2.gpkg and so on.
void editor_choose_path(const editor *e, editor_town *town);
// Writes what is due, and makes the file if there is none yet.
allot_status editor_save_town(const editor *e, editor_town *town);
// The same for the open town. The page is told of a failure until a save succeeds.
allot_status editor_save(editor *e);
// The same, for a request that has changed the town and must not be acknowledged unless it is
// saved.
allot_status editor_save_edit(editor_call *c);

// Refuses a request from a page that has not seen the latest edit.
allot_status editor_check_revision(editor_call *c);

// An allot_notice_fn whose `user` is the editor.
void editor_take_notice(void *user, const char *message);
// Makes notices of the file library's new notes. `folder`, or NULL, is where their files were.
void editor_take_notes(editor *e, const editor_folder *folder);
