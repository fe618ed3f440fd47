#include "call.h"

#include <stdlib.h>

allot_status editor_new_job(editor_call *c, allot_command command)
{
    allot_request_free(c->job);
    c->job = NULL;
    return allot_request_new(c->context, command, &c->job);
}

void editor_end_call(editor_call *c)
{
    allot_request_free(c->job);
    alt_arena_free(&c->arena);
    free(c->file);
    json_decref(c->request);
    json_decref(c->reply);
}
