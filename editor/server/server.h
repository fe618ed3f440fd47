// server.h: what the parts of the server share.
//
// One thread answers one request at a time, so nothing is locked. A request goes from http.c, which
// guards the door, through routes.c to a handler, which fills in the reply of an editor_call.
#pragma once
#include "allot_io.h"
#include "editor.h"

#include <jansson.h>

#define EDITOR_TRY(call)                                                                           \
    do {                                                                                           \
        allot_status tried = (call);                                                               \
        if (tried != ALLOT_OK) return tried;                                                       \
    } while (0)
#define EDITOR_COUNT(array) ((int32_t)(sizeof(array) / sizeof *(array)))

enum { EDITOR_MOST_STEPS = 200, EDITOR_PATH_ROOM = 4096, EDITOR_TOKEN_LENGTH = 32 };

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
    struct MHD_Daemon *daemon;
    uint16_t port;
    char token[EDITOR_TOKEN_LENGTH + 1], address[80];
    double last_edit;
};

// One request and its reply.
typedef struct {
    editor *editor;
    allot_context *context;
    json_t *request;
    const char *upload;
    size_t upload_size;

    unsigned refusal; // An HTTP status for a failure, if not the usual one.
    json_t *reply;
    double *numbers; // Shapes, which follow the reply's JSON.
    size_t number_count, number_room;
    int64_t shape_count;
    void *file; // If set, it is the whole reply.
    size_t file_size;
    bool starved; // Some of the reply is missing for want of memory.
    void **loans;
    size_t loan_count;
} editor_call;

typedef allot_status editor_handler(editor_call *c);

// ---- assets.c, which the build writes

typedef struct {
    const char *name, *type; // A NULL name ends the list.
    const unsigned char *bytes;
    size_t size;
} editor_asset;

extern const editor_asset editor_assets[];

// ---- http.c

allot_status editor_listen(editor *e);
void editor_stop_listening(editor *e);
const editor_asset *editor_find_asset(const char *name);
double editor_now(void);

// ---- routes.c

typedef struct {
    const char *path;
    editor_handler *handle;
    bool uploads; // The body is a file, and the request is in the query.
} editor_route;

const editor_route *editor_find_route(const char *path);
// Hands the JSON in `request` to the route's handler. If that succeeds, `c->file` is the reply.
allot_status editor_answer(editor_call *c, const editor_route *route, const char *request,
                           size_t size);
void editor_put_state(editor_call *c, bool with_bounds);

// ---- request.c. Each reader fails, naming `key`, if the value is missing or of the wrong kind.

allot_status editor_fail(allot_context *context, allot_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
// Zeroed memory that lasts as long as the call.
allot_status editor_borrow(editor_call *c, size_t count, size_t size, void **out);
void editor_end_call(editor_call *c);

bool editor_flag(const json_t *from, const char *key);
allot_status editor_read_text(editor_call *c, const json_t *from, const char *key,
                              const char **out);
allot_status editor_read_number(editor_call *c, const json_t *from, const char *key, double least,
                                double most, double *out);
allot_status editor_read_id(editor_call *c, const json_t *from, const char *key, int64_t *out);
// A missing list is an empty one.
allot_status editor_read_ids(editor_call *c, const json_t *from, const char *key,
                             const int64_t **out, int64_t *count);
allot_status editor_read_point(editor_call *c, const json_t *from, const char *key,
                               allot_point *out);
allot_status editor_read_window(editor_call *c, allot_window *out);
allot_status editor_read_layer(editor_call *c, allot_layer *out);
// `list` is x, y, x, y and so on.
allot_status editor_read_points(editor_call *c, const json_t *list, const allot_point **out,
                                int32_t *count);
// `rings` is a list of such lists.
allot_status editor_read_polygon(editor_call *c, const json_t *rings, allot_polygon *out);
// `values` may be NULL. Free `*out`, also after a failure.
allot_status editor_read_params(editor_call *c, json_t *values, allot_scope scope,
                                allot_params **out);

// ---- reply.c

// The kinds of shape in a reply. web/protocol.ts reads them.
typedef enum {
    EDITOR_STREET,
    EDITOR_BLOCK,
    EDITOR_PARCEL,
    EDITOR_BOUNDARY,
    EDITOR_EXCLUSION,
    EDITOR_PLOT,
    EDITOR_PLAN_STREET
} editor_shape;

// Both take `value` over.
void editor_put(editor_call *c, json_t *object, const char *key, json_t *value);
void editor_append(editor_call *c, json_t *array, json_t *value);
// Null for NULL. Bytes that are not UTF-8 become question marks.
json_t *editor_text(const char *text);
json_t *editor_points(const allot_point *points, int32_t count);
json_t *editor_rings(const allot_polygon *polygon);
json_t *editor_params(const allot_params *params, allot_scope scope);
void editor_put_shape(editor_call *c, editor_shape kind, int64_t id, const double *values,
                      int32_t value_count, const allot_polygon *outline);
// Sets `c->file` to the JSON's length, the JSON, padding and the numbers.
allot_status editor_pack_reply(editor_call *c);

// ---- scene.c

editor_handler editor_view;
// What the city's latest revision changed, as far as the request's window shows it.
void editor_put_changes(editor_call *c, const allot_window *window);
allot_status editor_find(editor_call *c, allot_layer layer, const allot_window *window,
                         const int64_t **ids, int64_t *count);
// The field's index, or -1.
int32_t editor_find_field(const allot_city *city, allot_layer layer, const char *name);
// NULL unless the value is text.
const char *editor_text_value(const allot_city *city, allot_layer layer, int64_t id, int32_t field);

// ---- inspect.c

editor_handler editor_inspect;

// ---- edits.c

typedef struct {
    const char *name, *label;
    allot_status (*apply)(editor_call *c, allot_city *city); // In an open batch.
} editor_operation;

const editor_operation *editor_find_operation(const char *name);

// ---- history.c

editor_handler editor_edit;
// Refuses a request from a page that has not seen the latest edit.
allot_status editor_check_revision(editor_call *c);
const editor_draft *editor_current_draft(const editor_town *town);
// Takes the step's draft over.
void editor_push_step(editor *e, editor_step step);

// ---- draft.c

// Whether the operation is a move on the layout, and if so its label.
const char *editor_move_label(const char *name);
// Free `*out` after any of these three, also after a failure.
allot_status editor_draft_of_site(editor_call *c, json_t *site, editor_draft *out);
allot_status editor_draft_after(editor_call *c, const editor_draft *draft, json_t *move,
                                editor_draft *out);
allot_status editor_draft_of_record(editor_call *c, const char *record, editor_draft *out);
void editor_draft_free(editor_draft *draft);
void editor_put_draft(editor_call *c);
editor_handler editor_candidates;

// ---- intake.c

// The plan's streets. Free `*out`, also after a failure.
allot_status editor_plan_network(allot_context *context, const allot_plan *plan,
                                 allot_network **out);
// Adds the draft's layout to the city, in an open batch.
allot_status editor_take_layout(editor_call *c, allot_city *city);

// ---- folder.c

// A private folder for the files of one request.
typedef struct {
    char path[EDITOR_PATH_ROOM - 256], file[EDITOR_PATH_ROOM];
} editor_folder;

allot_status editor_folder_make(editor_call *c, editor_folder *folder);
void editor_folder_remove(editor_folder *folder);
// Valid until the next call. Neither part may come from a request.
const char *editor_folder_file(editor_folder *folder, const char *stem, const char *ending);
allot_status editor_write_file(editor_call *c, const char *path, const void *bytes, size_t size);
// Makes the file the reply.
allot_status editor_send_file(editor_call *c, const char *path);
// Takes the folder's name out of `message`, where it would mean nothing to the user.
void editor_folder_hide(const editor_folder *folder, char *message);
// The same for the context's error, unless `status` is ALLOT_OK. Returns `status`.
allot_status editor_folder_blame(editor_call *c, const editor_folder *folder, allot_status status);

// ---- town.c

editor_handler editor_open, editor_open_example;
allot_status editor_save(editor *e);
// Makes notices of the file library's new notes. `folder`, or NULL, is where their files were.
void editor_tell_notes(editor *e, const editor_folder *folder);

// ---- export.c

editor_handler editor_export, editor_model;
