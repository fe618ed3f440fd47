#include "routes.h"

#include "export.h"
#include "files.h"
#include "inspect.h"
#include "layout.h"
#include "locks.h"
#include "look.h"
#include "lots.h"
#include "measure.h"
#include "open.h"
#include "places.h"
#include "plan.h"
#include "reference_view.h"
#include "references.h"
#include "reply.h"
#include "session.h"
#include "settings.h"
#include "standard.h"
#include "state.h"
#include "steps.h"
#include "tiles.h"
#include "units.h"
#include "view.h"
#include "whole_street.h"
#include "yield.h"

#include <string.h>

static const editor_route routes[] = {{"/api/plan", editor_plan, false},
                                      {"/api/yield", editor_yield, false},
                                      {"/api/standard", editor_set_standard, false},
                                      {"/api/standardFile", editor_upload_standard, true},
                                      {"/api/lots", editor_describe_lots, false},
                                      {"/api/places", editor_places, false},
                                      {"/api/street", editor_whole_street, false},
                                      {"/api/measure", editor_measure, false},
                                      {"/api/setting", editor_change_setting, false},
                                      {"/api/new", editor_new_town, false},
                                      {"/api/towns", editor_list_towns, false},
                                      {"/api/saved", editor_open_saved, false},
                                      {"/api/save-as", editor_save_as, false},
                                      {"/api/program", editor_program, false},
                                      {"/api/typed", editor_typed, false},
                                      {"/api/state", editor_state, false},
                                      {"/api/view", editor_view, false},
                                      {"/api/inspect", editor_inspect, false},
                                      {"/api/candidates", editor_candidates, false},
                                      {"/api/edit", editor_edit, false},
                                      {"/api/example", editor_open_example, false},
                                      {"/api/open", editor_open, true},
                                      {"/api/look", editor_look, true},
                                      {"/api/assumed", editor_look_at_input, false},
                                      {"/api/reopen", editor_open_input_again, false},
                                      {"/api/underlay", editor_add_reference, true},
                                      {"/api/reference", editor_change_reference, false},
                                      {"/api/points", editor_reference_points, false},
                                      {"/api/picture", editor_reference_picture, false},
                                      {"/api/locate", editor_locate, false},
                                      {"/api/tiles", editor_tiles, false},
                                      {"/api/export", editor_export, false},
                                      {"/api/model", editor_model, false}};

const editor_route *editor_route_at(int32_t index)
{
    return index < ALT_COUNT(routes) ? &routes[index] : NULL;
}

const editor_route *editor_find_route(const char *path)
{
    for (int32_t i = 0; i < ALT_COUNT(routes); i++)
        if (strcmp(routes[i].path, path) == 0) return &routes[i];
    return NULL;
}

static allot_status answer(editor_call *c, const editor_route *route, const char *request,
                           size_t size)
{
    c->reply = json_object();
    ALT_NEED(c->reply);
    editor_follow_units(c);
    c->request = json_loadb(request, size, 0, NULL);
    if (!json_is_object(c->request))
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "the request is not a JSON object");
    editor_mind_locks(c);
    ALT_TRY(route->handle(c));
    return c->file ? ALLOT_OK : editor_pack_reply(c);
}

allot_status editor_answer(editor_call *c, const editor_route *route, const char *request,
                           size_t size)
{
    allot_status status = answer(c, route, request, size);
    if (status != ALLOT_OK) json_array_clear(c->editor->notices);
    editor_explain_locks(c, status);
    return alt_finish(c->context, status);
}
