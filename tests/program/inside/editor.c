// Takes the place of the server's http.c.
#include "inside/inside.h"

#include "assets.h"
#include "http.h"

allot_status editor_http_new(editor *e, allot_context *context, uint16_t port, editor_http **out)
{
    (void)e, (void)context, (void)port;
    *out = NULL;
    return ALLOT_OK;
}

void editor_http_free(editor_http *http)
{
    (void)http;
}

const char *editor_http_address(const editor_http *http)
{
    (void)http;
    return "";
}

bool editor_http_answer(editor_http *http)
{
    (void)http;
    return false;
}

void editor_http_listen(editor_http *http)
{
    (void)http;
}

// A single block stands in for the example town.
static const unsigned char
    town[] = "{\"type\":\"LineString\",\"coordinates\":[[0,0],[70,0],[70,50],[0,50],[0,0]]}",
    pond[] = "{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[20,0],[0,20],[0,0]]]}";
const editor_asset editor_assets[] = {
    {"town.geojson", "", town, sizeof town - 1}, {"pond.geojson", "", pond, sizeof pond - 1}, {0}};

allot_status inside_prepare(inside_editor *e, const char *path)
{
    *e = (inside_editor){.context = allot_context_new(NULL)};
    if (!e->context) return inside_outcome(NULL, ALLOT_NO_MEMORY);
    allot_context_set_threads(e->context, 1);
    allot_context_on_cancel(e->context, inside_is_impatient, NULL);
    allot_status status = allot_request_new(e->context, ALLOT_COMMAND_OPEN, &e->options.open);
    if (status == ALLOT_OK)
        status = allot_request_set_text(e->options.open, ALLOT_OPTION_INPUT, path);
    return inside_outcome(e->context, status);
}

allot_status inside_open(inside_editor *e, const char *path)
{
    ALT_TRY(inside_prepare(e, path));
    return inside_outcome(e->context, editor_new(e->context, &e->options, &e->editor));
}

void inside_close(inside_editor *e)
{
    editor_free(e->editor);
    allot_request_free(e->options.open);
    allot_context_free(e->context);
    *e = (inside_editor){0};
}

allot_status inside_ask(inside_editor *e, const char *route, const char *members,
                        const char *upload)
{
    char request[8192];
    (void)snprintf(request, sizeof request,
                   "{\"revision\":%lld,\"window\":[-1e7,-1e7,1e7,1e7]%s%s}",
                   (long long)e->editor->revision, *members ? "," : "", members);
    editor_call c = editor_begin_call(e->editor, e->context);
    c.upload = upload;
    c.upload_size = upload ? strlen(upload) : 0;
    allot_status status = editor_answer(&c, editor_find_route(route), request, strlen(request));
    editor_end_call(&c);
    return inside_outcome(e->context, status);
}
