// work.h: how far the request in hand has come, and whether the user has stopped it.
//
// A handler needs none of this: the context's callbacks fill it in, and end the call with
// ALLOT_CANCELLED. A stop is not heeded once the town has changed, so a request either changes
// nothing, or is saved and answered in full.
#pragma once
#include "call.h"

// Start each request with all of it zero, but for the first two.
typedef struct {
    bool running;
    json_int_t revision; // The editor's, when the request began.
    bool stopped;
    bool must_finish; // A handler sets this to make use of what it had when it was stopped.
    double next_look; // When to see again whether the page is asking.
    char stage[32];
    int64_t done, total;
    json_t *preview; // May be NULL.
    json_int_t previews;
} editor_work;

// An allot_progress_fn whose `user` is the work.
void editor_work_progress(void *user, const char *stage, int64_t done, int64_t total);
// Takes `preview` over, and gives it to a page that asks for the progress.
void editor_work_show(editor_work *work, json_t *preview);
// As JSON from malloc(), or NULL for want of memory. A page that has `seen` this many previews is
// not sent the last again.
char *editor_work_describe(const editor_work *work, json_int_t seen);
void editor_work_end(editor_work *work);
