// editor.h: the editor's server, as the command line sees it.
//
// One thread answers one request at a time, so nothing is locked. Long work hears the page from
// the context's cancel callback. Each layer uses only those below:
//   editor                              starts, serves and stops
//   http                                the socket and its guards
//   routes                              from a path to its handler
//   open, steps, export, view, inspect  the handlers
//   references, look, tiles             those for what is drawn over, and for asking what a file is
//   joining, upload                     a file from the page, and where it lands in the open town
//   operations, state                   what they share: the edits, and the state in each reply
//   plan, yield, standard, plan_site    planning a site, and checking it
//   layout, site                        the layout's moves, and its part of a reply
//   session                             the open town and its file
//   request, reply, folder, query       reading JSON, writing it, files of one request, look-ups
//   work                                the progress of the request in hand
//   call                                one request and its reply
#pragma once
#include "allot_jobs.h"

typedef struct {
    // Of ALLOT_COMMAND_OPEN. The editor takes its output off it, and makes that file only once
    // there is a town to save.
    allot_request *open;
    uint16_t port; // 0: any that is free.
    allot_cancel_fn stop;
} editor_options;

typedef struct editor editor;

// Loads the town and starts to listen on 127.0.0.1. `options` must outlive the editor, which takes
// over the context's notices until it is freed, and its other callbacks while it serves.
allot_status editor_new(allot_context *context, const editor_options *options, editor **out);
void editor_free(editor *e);

// With the token, without which no request is answered.
const char *editor_address(const editor *e);
// The town's file. An empty town gets it with the first edit.
const char *editor_path(const editor *e);
// Answers requests on this thread until `stop` says so, and then saves what is still due.
allot_status editor_serve(editor *e);
