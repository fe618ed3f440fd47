// editor.h: the editor's server, as the command line sees it.
//
// One thread answers one request at a time, so nothing is locked. Long work hears the page from
// the context's cancel callback. Each layer uses only those below:
//   editor, http, routes           serving; the socket and its guards; from a path to its handler
//   open, references, joining      a file that becomes a town, is drawn over, or joins the town
//   steps, operations              the edits, each of which is one step
//   view, inspect, export          what a page draws, shows and downloads
//   files, towns, look, upload     the File menu; a page's file, and what it could be
//   plan, yield, layout            planning and checking a site, and steering a layout
//   standard, settings             what is saved with a town but is no part of it
//   state, session                 the state in each reply; the open town and its file
//   lots, curves, tiles, ...       one subject each, with no need of the above
//   request, reply, folder, query  reading JSON, writing it, files of one request, look-ups
//   call, work                     one request and its reply; its progress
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
