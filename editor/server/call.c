#include "call.h"

#include <stdlib.h>

void editor_end_call(editor_call *c)
{
    alt_arena_free(&c->arena);
    free(c->file);
    json_decref(c->request);
    json_decref(c->reply);
}
