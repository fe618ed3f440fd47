#include "operations.h"

#include "curves.h"
#include "layout.h"
#include "lots.h"
#include "places.h"
#include "plan.h"
#include "plan_site.h"
#include "query.h"
#include "reply.h"
#include "request.h"
#include "session.h"
#include "site.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { LONGEST_TEXT = 2000 };

// The node may land on another, or on a street, and is then joined to it.
static allot_status move_node(editor_call *c, allot_city *city)
{
    int64_t node, other;
    allot_point to;
    ALT_TRY(editor_read_id(c, c->request, "node", &node));
    ALT_TRY(editor_read_point(c, c->request, "to", &to));
    if (json_object_get(c->request, "ontoNode"))
        ALT_TRY(editor_read_id(c, c->request, "ontoNode", &other));
    else if (json_object_get(c->request, "ontoStreet")) {
        ALT_TRY(editor_read_id(c, c->request, "ontoStreet", &other));
        ALT_TRY(allot_city_add_node(c->context, city, other, to, &other));
    } else return allot_city_move_node(c->context, city, node, to);
    return other == node ? ALLOT_OK : allot_city_merge_nodes(c->context, city, node, other);
}

static allot_status add_node(editor_call *c, allot_city *city)
{
    int64_t street;
    allot_point at;
    ALT_TRY(editor_read_id(c, c->request, "street", &street));
    ALT_TRY(editor_read_point(c, c->request, "at", &at));
    return allot_city_add_node(c->context, city, street, at, NULL);
}

// Each stretch is a street of its own, so that every corner is a node to take hold of.
// A point that all but touches a street moves on to it, which changes a length that was typed.
static allot_status tell_of_moved_points(editor_call *c, const allot_city *city,
                                         const allot_point *points, int32_t count)
{
    // In metres: the least that a length on the map would show, and more than any point moves.
    const double least = 0.005, reach = 50;
    double furthest = 0;
    for (int32_t i = 0; i < count; i++) {
        allot_point at;
        if (allot_city_nearest(city, ALLOT_LAYER_NODES, points[i], reach, &at))
            furthest = fmax(furthest, alt_distance(at, points[i]));
    }
    if (furthest < least) return ALLOT_OK;
    char room[ALLOT_UNITS_ROOM];
    const char *note = alt_arena_print(
        &c->arena, "a point of the new street was moved by %s, to join the street beside it",
        allot_units_text(allot_context_units(c->context), round(100 * furthest) / 100, "m", room));
    ALT_NEED(note);
    editor_take_notice(c->editor, note);
    return ALLOT_OK;
}

static allot_status add_street(editor_call *c, allot_city *city)
{
    const allot_point *points;
    int32_t count;
    allot_street street = {.size = sizeof street, .point_count = 2};
    ALT_TRY(editor_read_points(c, json_object_get(c->request, "points"), &points, &count));
    if (!json_object_get(c->request, "width")) street.flags |= ALLOT_STREET_USUAL_WIDTH;
    else ALT_TRY(editor_read_number(c, c->request, "width", 0, EDITOR_WIDEST, &street.width));
    if (count < 2 || count > 1000)
        return EDITOR_FAIL(c, ALLOT_BAD_GEOMETRY, "a street needs 2 to 1000 points");
    for (street.points = points; street.points < points + count - 1; street.points++)
        ALT_TRY(allot_city_add_street(c->context, city, &street, NULL));
    return tell_of_moved_points(c, city, points, count);
}

static allot_status bend_street(editor_call *c, allot_city *city)
{
    int64_t street;
    const allot_point *points;
    int32_t count;
    ALT_TRY(editor_read_id(c, c->request, "street", &street));
    ALT_TRY(editor_read_points(c, json_object_get(c->request, "points"), &points, &count));
    return allot_city_bend_street(c->context, city, street, points, count,
                                  editor_flag(c->request, "curved"));
}

static allot_status read_selection(editor_call *c, allot_selection *s)
{
    *s = (allot_selection){.size = sizeof *s};
    ALT_TRY(editor_read_ids(c, c->request, "nodes", &s->nodes, &s->node_count));
    ALT_TRY(editor_read_ids(c, c->request, "streets", &s->streets, &s->street_count));
    return editor_read_ids(c, c->request, "blocks", &s->blocks, &s->block_count);
}

static allot_status set_width(editor_call *c, allot_city *city)
{
    allot_selection s;
    double width;
    ALT_TRY(read_selection(c, &s));
    ALT_TRY(editor_read_number(c, c->request, "width", 0, EDITOR_WIDEST, &width));
    for (int64_t i = 0; i < s.street_count; i++)
        ALT_TRY(allot_city_set_width(c->context, city, s.streets[i], width));
    return ALLOT_OK;
}

static allot_status reset_width(editor_call *c, allot_city *city)
{
    allot_selection s;
    ALT_TRY(read_selection(c, &s));
    for (int64_t i = 0; i < s.street_count; i++)
        ALT_TRY(allot_city_reset_width(c->context, city, s.streets[i]));
    return ALLOT_OK;
}

static allot_status set_access(editor_call *c, allot_city *city)
{
    allot_selection s;
    ALT_TRY(read_selection(c, &s));
    for (int64_t i = 0; i < s.street_count; i++)
        ALT_TRY(allot_city_set_access(c->context, city, s.streets[i],
                                      editor_flag(c->request, "access")));
    return ALLOT_OK;
}

static allot_status delete_things(editor_call *c, allot_city *city)
{
    allot_selection s;
    ALT_TRY(read_selection(c, &s));
    for (int64_t i = 0; i < s.block_count; i++)
        ALT_TRY(allot_city_delete_block(c->context, city, s.blocks[i]));
    for (int64_t i = 0; i < s.street_count; i++)
        ALT_TRY(allot_city_delete_street(c->context, city, s.streets[i]));
    for (int64_t i = 0; i < s.node_count; i++)
        ALT_TRY(allot_city_delete_node(c->context, city, s.nodes[i]));
    return ALLOT_OK;
}

typedef allot_status mover(allot_context *, allot_city *, const allot_selection *,
                           const allot_motion *);

static allot_status move_with(editor_call *c, allot_city *city, mover *move)
{
    allot_selection s;
    allot_motion motion = {.size = sizeof motion};
    ALT_TRY(read_selection(c, &s));
    ALT_TRY(editor_read_point(c, c->request, "centre", &motion.centre));
    ALT_TRY(editor_read_point(c, c->request, "shift", &motion.shift));
    ALT_TRY(editor_read_number(c, c->request, "degrees", -360, 360, &motion.degrees));
    ALT_TRY(editor_read_number(c, c->request, "scale", 0.1, 10, &motion.scale));
    return move(c->context, city, editor_flag(c->request, "all") ? NULL : &s, &motion);
}

static allot_status transform(editor_call *c, allot_city *city)
{
    return move_with(c, city, allot_city_transform);
}

static allot_status copy(editor_call *c, allot_city *city)
{
    return move_with(c, city, allot_city_copy);
}

static allot_status reshape_block(editor_call *c, allot_city *city)
{
    int64_t block;
    allot_polygon outline;
    ALT_TRY(editor_read_id(c, c->request, "block", &block));
    ALT_TRY(editor_read_polygon(c, json_object_get(c->request, "rings"), &outline));
    return allot_city_reshape_block(c->context, city, block, &outline, NULL);
}

// NULL, for the whole city, if the request names none.
static allot_status read_blocks(editor_call *c, const int64_t **blocks, int64_t *count)
{
    ALT_TRY(editor_read_ids(c, c->request, "blocks", blocks, count));
    if (!json_object_get(c->request, "blocks")) *blocks = NULL;
    return ALLOT_OK;
}

// The values are set in their order.
static allot_status set_values(editor_call *c, allot_city *city, json_t *values)
{
    const int64_t *blocks;
    int64_t count;
    ALT_TRY(read_blocks(c, &blocks, &count));
    if (!json_is_object(values))
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "values must be an object");
    const char *name;
    json_t *value;
    json_object_foreach(values, name, value)
    {
        if (!json_is_string(value) && !json_is_null(value))
            return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "%.80s must be text or null", name);
        ALT_TRY(
            allot_city_set_param(c->context, city, blocks, count, name, json_string_value(value)));
    }
    return ALLOT_OK;
}

static allot_status set_params(editor_call *c, allot_city *city)
{
    return set_values(c, city, json_object_get(c->request, "values"));
}

// A preset takes the place of all that was set.
static allot_status put_preset(editor_call *c, allot_city *city, const allot_params *preset)
{
    json_t *nothing = json_object(), *values = editor_params(preset, ALLOT_SCOPE_LOTS);
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_LOTS); i++)
        editor_put(c, nothing, allot_param_at(ALLOT_SCOPE_LOTS, i)->name, json_null());
    allot_status status = set_values(c, city, nothing);
    if (status == ALLOT_OK) status = set_values(c, city, values);
    json_decref(nothing);
    json_decref(values);
    return status;
}

static allot_status use_preset(editor_call *c, allot_city *city)
{
    // Any name but a built-in one would be taken for a path.
    const char *wanted, *name;
    ALT_TRY(editor_read_text(c, c->request, "name", &wanted));
    for (int32_t i = 0; (name = allot_io_preset_name(i)) && strcmp(name, wanted) != 0;) i++;
    if (!name) return EDITOR_FAIL(c, ALLOT_BAD_OPTION, "there is no such preset");
    // A preset may speak of any scope, though only that of lots is used.
    allot_params *sets[ALLOT_SCOPE_STANDARD + 1] = {0};
    allot_status status = ALLOT_OK;
    for (int32_t i = 0; status == ALLOT_OK && i <= ALLOT_SCOPE_STANDARD; i++)
        status = allot_params_new(c->context, (allot_scope)i, &sets[i]);
    if (status == ALLOT_OK)
        status = allot_io_read_preset(c->editor->town->io, name, sets, ALLOT_SCOPE_STANDARD + 1);
    if (status == ALLOT_OK) status = put_preset(c, city, sets[ALLOT_SCOPE_LOTS]);
    for (int32_t i = 0; i <= ALLOT_SCOPE_STANDARD; i++) allot_params_free(sets[i]);
    return status;
}

static allot_status lock(editor_call *c, allot_city *city)
{
    allot_layer layer;
    const int64_t *ids;
    int64_t count;
    ALT_TRY(editor_read_layer(c, &layer));
    ALT_TRY(editor_read_ids(c, c->request, "ids", &ids, &count));
    for (int64_t i = 0; i < count; i++)
        ALT_TRY(
            allot_city_lock(c->context, city, layer, ids[i], editor_flag(c->request, "locked")));
    return ALLOT_OK;
}

static allot_status set_kept(editor_call *c, allot_city *city, bool kept)
{
    const int64_t *blocks;
    int64_t count;
    ALT_TRY(read_blocks(c, &blocks, &count));
    return allot_city_keep(c->context, city, blocks, count, kept);
}

static allot_status keep(editor_call *c, allot_city *city)
{
    return set_kept(c, city, true);
}

static allot_status recut(editor_call *c, allot_city *city)
{
    return set_kept(c, city, false);
}

static allot_status renumber(editor_call *c, allot_city *city)
{
    const int64_t *blocks;
    int64_t count;
    ALT_TRY(read_blocks(c, &blocks, &count));
    return allot_city_renumber(c->context, city, blocks, count);
}

static allot_status close_layout(editor_call *c, allot_city *city, bool into_lots)
{
    if (!allot_city_has_layout(city))
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "there is no layout to %s",
                           into_lots ? "divide" : "end");
    return allot_city_end_layout(c->context, city, into_lots);
}

static allot_status divide(editor_call *c, allot_city *city)
{
    return close_layout(c, city, true);
}

static allot_status end_layout(editor_call *c, allot_city *city)
{
    return close_layout(c, city, false);
}

static allot_status read_value(editor_call *c, allot_field field, allot_value *out)
{
    const char *text;
    ALT_TRY(editor_read_text(c, c->request, "value", &text));
    if (strlen(text) > LONGEST_TEXT)
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "that text is over %d bytes long", LONGEST_TEXT);
    bool whole = field.type == ALLOT_TYPE_INTEGER || field.type == ALLOT_TYPE_INTEGER32 ||
                 field.type == ALLOT_TYPE_BOOLEAN;
    double number;
    if (!*text) *out = (allot_value){0};
    else if (!whole && field.type != ALLOT_TYPE_REAL)
        *out = (allot_value){ALLOT_TYPE_TEXT, .text = text};
    else if (!allot_io_read_number(text, &number) ||
             (whole && (number != floor(number) || fabs(number) >= 0x1p53)))
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "%s must be a %snumber", field.name,
                           whole ? "whole " : "");
    else if (whole) *out = (allot_value){ALLOT_TYPE_INTEGER, .integer = (int64_t)number};
    else *out = (allot_value){ALLOT_TYPE_REAL, .real = number};
    return ALLOT_OK;
}

// Of `id`, or of all `ids`. Adding a field cannot be taken back, so everything else is checked
// first.
static allot_status set_field(editor_call *c, allot_city *city)
{
    allot_layer layer;
    const int64_t *ids;
    int64_t id, id_count;
    allot_field field = {.type = ALLOT_TYPE_TEXT};
    ALT_TRY(editor_read_layer(c, &layer));
    ALT_TRY(editor_read_ids(c, c->request, "ids", &ids, &id_count));
    if (id_count == 0) {
        ALT_TRY(editor_read_id(c, c->request, "id", &id));
        ids = &id;
        id_count = 1;
    }
    ALT_TRY(editor_read_text(c, c->request, "field", &field.name));
    for (int64_t i = 0; i < id_count; i++)
        if (!(layer == ALLOT_LAYER_STREETS && allot_city_get_street(city, ids[i])) &&
            !(layer == ALLOT_LAYER_PARCELS && allot_city_get_parcel(city, ids[i])))
            return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT,
                               "there is no street or parcel %" PRId64 " in that layer", ids[i]);
    int32_t index = editor_find_field(city, layer, field.name), count;
    if (index >= 0) field = allot_city_fields(city, layer, &count)[index];
    else if (strcmp(field.name, "name") != 0 && strcmp(field.name, "color") != 0)
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "there is no such field");
    allot_value value = {0};
    ALT_TRY(read_value(c, field, &value));
    if (index < 0) ALT_TRY(allot_city_add_field(c->context, city, layer, field, &index));
    for (int64_t i = 0; i < id_count; i++)
        ALT_TRY(allot_city_set_value(c->context, city, layer, ids[i], index, value));
    return ALLOT_OK;
}

static allot_status forget_retired(editor_call *c, allot_city *city)
{
    int64_t id;
    int32_t count;
    ALT_TRY(editor_read_id(c, c->request, "id", &id));
    if (!allot_city_get_retired(city, id))
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "that parcel is not retired");
    (void)allot_city_fields(city, ALLOT_LAYER_PARCELS, &count);
    for (int32_t i = 0; i < count && allot_city_get_retired(city, id); i++)
        ALT_TRY(
            allot_city_set_value(c->context, city, ALLOT_LAYER_RETIRED, id, i, (allot_value){0}));
    return ALLOT_OK;
}

static const editor_operation operations[] = {
    {"moveNode", "move a node", move_node},
    {"addNode", "add a node", add_node},
    {"addStreet", "draw a street", add_street},
    {"bend", "bend a street", bend_street},
    {"length", "set a length", editor_set_length},
    {"radius", "set a radius", editor_set_radius},
    {"round", "round a corner", editor_round_corner},
    {"placeNode", "move a node", editor_place_node},
    {"width", "set a width", set_width},
    {"resetWidth", "reset a width", reset_width},
    {"access", "set access", set_access},
    {"delete", "delete", delete_things},
    {"transform", "move", transform},
    {"copy", "copy", copy},
    {"reshape", "reshape a block", reshape_block},
    {"params", "set a parameter", set_params},
    {"preset", "use a preset", use_preset},
    {"lock", "lock or unlock", lock},
    {"field", "set a field", set_field},
    {"forget", "forget a parcel", forget_retired},
    {"splitLots", "split a lot", editor_split_lots},
    {"mergeLots", "merge lots", editor_merge_lots},
    {"moveLotCorner", "move a lot's corner", editor_move_lot_corner},
    {"moveLotLine", "move a lot's line", editor_move_lot_line},
    {"slideLotLine", "set a lot's size", editor_slide_lot_line},
    {"lotUse", "set a use", editor_set_lot_use},
    {"keep", "keep parcels", keep},
    {"recut", "recut", recut},
    {"renumber", "renumber lots", renumber},
    {"site", "change the site", editor_set_site},
    {"drawSite", "change the site", editor_redraw_site},
    {"entrances", "change the entrances", editor_set_entrances},
    {"reserveLand", "keep land", editor_reserve_land},
    {"releaseLand", "give land back", editor_release_land},
    {"takePlan", EDITOR_TAKING, editor_take_plan},
    {"endPlan", "finish the site", editor_end_plan},
    {"layout", "steer the layout", editor_make_move},
    {"divide", "divide into lots", divide},
    {"endLayout", "keep the layout's parcels", end_layout}};

const editor_operation *editor_operation_at(int32_t index)
{
    return index < ALT_COUNT(operations) ? &operations[index] : NULL;
}

const editor_operation *editor_find_operation(const char *name)
{
    for (int32_t i = 0; i < ALT_COUNT(operations); i++)
        if (strcmp(operations[i].name, name) == 0) return &operations[i];
    return NULL;
}
