// call.h: one request and its reply. This is the lowest layer of the server; editor.h has the map.
#pragma once
#include "allot_jobs.h"
#include "base/arena.h"

#include <jansson.h>

enum { EDITOR_PATH_ROOM = 4096 };

typedef struct {
    struct editor *editor;
    allot_context *context;
    alt_arena arena;    // Lasts as long as the call.
    allot_request *job; // Likewise, or until the next is made. May be NULL.

    json_t *request;
    const char *upload;
    size_t upload_size;
    const allot_io_site *site; // Read from the upload, for the step that puts it in the town.

    const char *label;    // Of the step that the request makes.
    unsigned http_status; // For a failure, if not the usual one.
    json_t *reply;
    alt_doubles numbers; // Shapes, which follow the reply's JSON.
    int64_t shape_count;
    void *file; // If set, it is the whole reply. It is from malloc().
    size_t file_size;
    bool out_of_memory; // So some of the reply is missing, and it must not be sent.
} editor_call;

// ALLOT_NO_MEMORY needs no message.
typedef allot_status editor_handler(editor_call *c);

#define EDITOR_FAIL(c, status, ...) alt_fail(&(c)->context->error, status, __VA_ARGS__)

static inline editor_call editor_begin_call(struct editor *e, allot_context *context)
{
    return (editor_call){e, context, .arena = alt_arena_make(&context->allocator)};
}

// Makes `c->job` a new request to the job layer.
allot_status editor_new_job(editor_call *c, allot_command command);
void editor_end_call(editor_call *c);
