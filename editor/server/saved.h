// saved.h: the saved towns in the editor's folder and below it. These are the only files that a
// page can name. No link is followed, and no hidden folder is entered.
#pragma once
#include "call.h"

typedef struct {
    const char *path; // As the editor opens it.
    const char *name; // The end of that, from the editor's folder on, with / between its parts.
    int64_t changed;  // Seconds since 1970.
} editor_saved_town;

typedef struct {
    ALT_LIST(editor_saved_town) towns; // The latest first.
    bool cut_short;                    // There were too many folders to look in all.
} editor_saved_towns;

// What they give lasts as long as the call.
allot_status editor_list_saved(editor_call *c, editor_saved_towns *out);
// `name` comes from a request. It fails unless that is a saved town which a listing could have.
allot_status editor_find_saved(editor_call *c, const char *name, const char **path);
