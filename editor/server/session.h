// session.h: the town that is open, the file that it is kept in, and what the page is yet to hear.
#pragma once
#include "allot_io.h"
#include "editor.h"
#include "folder.h"

enum { EDITOR_MOST_STEPS = 200 };

// A layout in the making. All zeros is none.
typedef struct {
    json_t *record;       // The site and the moves made on it, from which the rest can be redone.
    allot_layout *layout; // NULL before the first move, as is `plan`.
    allot_plan *plan;
} editor_draft;

// What one undo takes back: a step of the city, a new draft, or both.
typedef struct {
    const char *label;
    bool of_city, of_draft;
    editor_draft draft;
} editor_step;

typedef struct {
    allot_io *io;
    allot_io_project *project; // NULL until there is something to keep.
    allot_city *city;          // The project's, once there is one.
    char path[EDITOR_PATH_ROOM];
    bool overwrite;
    editor_step steps[EDITOR_MOST_STEPS + 1]; // The first is the town as it was opened.
    int32_t step_count, at;
    json_int_t gesture; // The drag that made the latest step, or 0.
    bool city_due, draft_due, plane_saved;
    int32_t notes_told;
} editor_town;

struct editor {
    allot_context *context;
    const editor_options *options;
    editor_town *town;
    json_int_t revision, towns_opened;
    json_t *notices;                  // Not yet sent to a page.
    bool lost_notice;                 // For want of memory.
    json_t *save_error;               // Why the last save failed, or NULL.
    char stem[EDITOR_PATH_ROOM - 32]; // Of the names of new towns' files.
    struct editor_http *http;
};

#define EDITOR_DRAFT_KEY "editor.layout"
const editor_draft *editor_current_draft(const editor_town *town);
void editor_draft_free(editor_draft *draft);

// Accepts NULL. It does not save.
void editor_town_free(editor_town *town);
// Gives the town the first name that no file has: STEM.gpkg, STEM-2.gpkg and so on.
void editor_choose_path(const editor *e, editor_town *town);
// Writes what is due, and makes the file if there is none yet.
allot_status editor_save_town(const editor *e, editor_town *town);
// The same for the open town. The page is told of a failure until a save succeeds.
allot_status editor_save(editor *e);

// Refuses a request from a page that has not seen the latest edit.
allot_status editor_check_revision(editor_call *c);

// An allot_notice_fn whose `user` is the editor.
void editor_take_notice(void *user, const char *message);
// Makes notices of the file library's new notes. `folder`, or NULL, is where their files were.
void editor_take_notes(editor *e, const editor_folder *folder);
