// editor.h: the editor's server, as the command line sees it.
#pragma once
#include "allot_io.h"

typedef struct {
    const char *input;  // NULL for an empty sheet.
    const char *output; // Where the town is kept. NULL: in `input` if it can be, else a new file.
    const char *crs, *axis_order; // Of `input`. May be NULL.
    const allot_io_town_options *town;
    bool site; // `input` is bare land to lay out.
    bool overwrite;
    uint16_t port; // 0: any that is free.
    allot_cancel_fn stop;
} editor_options;

typedef struct editor editor;

// Loads the town and starts to listen on 127.0.0.1. `options` must outlive the editor, which takes
// over the context's notices until it is freed.
allot_status editor_new(allot_context *context, const editor_options *options, editor **out);
void editor_free(editor *e);

// With the token, without which no request is answered.
const char *editor_address(const editor *e);
// The town's file. An empty sheet gets it with the first edit.
const char *editor_path(const editor *e);
// Answers requests on this thread until `stop` says so, and then saves what is still due.
allot_status editor_serve(editor *e);
