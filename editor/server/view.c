#include "view.h"

#include "figures.h"
#include "geometry/index.h"
#include "ground.h"
#include "layout.h"
#include "query.h"
#include "reply.h"
#include "request.h"
#include "session.h"
#include "state.h"

#include <math.h>
#include <string.h>

// A window with more parcels than this gets blocks alone, and one with more streets gets none.
enum { MOST_PARCELS = 24000, MOST_STREETS = 12000 };

typedef struct {
    editor_call *call;
    const allot_city *city;
    int32_t name, color; // Fields of parcels.
    int32_t street_name;
    json_t *texts; // Each is a shape's place in the reply, a name and a colour.
} scene;

static const struct {
    allot_layer layer;
    const char *name;
} layers[] = {{ALLOT_LAYER_STREETS, "streets"},       {ALLOT_LAYER_BLOCKS, "blocks"},
              {ALLOT_LAYER_PARCELS, "parcels"},       {ALLOT_LAYER_BOUNDARIES, "boundaries"},
              {ALLOT_LAYER_EXCLUSIONS, "exclusions"}, {ALLOT_LAYER_BUILDINGS, "buildings"}};

static scene begin_scene(editor_call *c)
{
    const allot_city *city = c->editor->town->city;
    editor_put(c, c->reply, "texts", json_array());
    return (scene){c,
                   city,
                   editor_find_field(city, ALLOT_LAYER_PARCELS, "name"),
                   editor_find_field(city, ALLOT_LAYER_PARCELS, "color"),
                   editor_find_field(city, ALLOT_LAYER_STREETS, "name"),
                   json_object_get(c->reply, "texts")};
}

// Goes with the next shape.
static void put_texts(scene *s, const char *name, const char *color)
{
    if (name || color)
        editor_append(s->call, s->texts,
                      json_pack("[Ioo]", (json_int_t)s->call->shape_count, editor_text(name),
                                editor_text(color)));
}

static double aspect_of(const allot_parcel *p)
{
    return p->width > 0 ? p->depth / p->width : 1;
}

static void put_parcel(scene *s, const allot_city_parcel *parcel)
{
    const allot_parcel *p = parcel->parcel;
    const char *name = editor_text_value(s->city, ALLOT_LAYER_PARCELS, p->id, s->name);
    // Only a parcel that is marked on the map needs a spot that is sure to be its own.
    bool is_marked = name || p->flags || parcel->state & ALLOT_CITY_LOCKED;
    allot_point spot = is_marked ? editor_parcel_spot(s->call, parcel) : parcel->centre;
    put_texts(s, name, editor_text_value(s->city, ALLOT_LAYER_PARCELS, p->id, s->color));
    double values[] = {p->area,         aspect_of(p),  p->frontage, p->neighbors,
                       p->flags,        parcel->state, p->kind,     (double)p->block_id,
                       (double)p->seed, spot.x,        spot.y,      p->use};
    editor_put_shape(s->call, EDITOR_PARCEL, p->id, values, ALT_COUNT(values), &p->outline);
}

// A block's measures are the means of its lots', by which it is coloured from afar.
static void put_block(scene *s, const allot_city_block *block)
{
    double area = 0, aspect = 0, frontage = 0, neighbors = 0, lots = 0;
    uint32_t flags = 0;
    for (int64_t i = 0; i < block->parcel_count; i++) {
        const allot_parcel *p = allot_city_block_parcel(block, i)->parcel;
        flags |= p->flags;
        if (p->kind != ALLOT_KIND_LOT) continue;
        lots++;
        area += p->area;
        aspect += aspect_of(p);
        frontage += p->frontage;
        neighbors += p->neighbors;
    }
    allot_kind kind = lots > 0 ? ALLOT_KIND_LOT : ALLOT_KIND_WHOLE;
    lots = fmax(lots, 1);
    double values[] = {area / lots,  aspect / lots, frontage / lots, neighbors / lots, flags,
                       block->state, kind};
    editor_put_shape(s->call, EDITOR_BLOCK, block->block->id, values, ALT_COUNT(values),
                     &block->block->outline);
}

// A curve's controls follow its line as a second ring.
static void put_street(scene *s, int64_t id, const allot_city_street *street)
{
    const allot_street *line = street->line, *drawn = street->street;
    bool curved = drawn->flags & ALLOT_STREET_BEZIER;
    int32_t ends[] = {line->point_count, line->point_count + drawn->point_count};
    allot_polygon outline = {line->points, ends, 1};
    if (curved) {
        allot_point *both = ALT_NEW(&s->call->arena, allot_point, ends[1]);
        if (!both) {
            s->call->out_of_memory = true;
            return;
        }
        memcpy(both, line->points, (size_t)line->point_count * sizeof *both);
        memcpy(both + ends[0], drawn->points, (size_t)drawn->point_count * sizeof *both);
        outline = (allot_polygon){both, ends, 2};
    }
    double values[] = {drawn->width,
                       (double)street->from,
                       (double)street->to,
                       street->state,
                       !(drawn->flags & ALLOT_STREET_NO_ACCESS),
                       !(drawn->flags & ALLOT_STREET_USUAL_WIDTH)};
    put_texts(s, editor_text_value(s->city, ALLOT_LAYER_STREETS, id, s->street_name), NULL);
    editor_put_shape(s->call, EDITOR_STREET, id, values, ALT_COUNT(values), &outline);
}

// Whether the box round the points, widened by `margin`, meets the window.
static bool shows(const allot_window *window, const allot_point *points, int32_t count,
                  double margin)
{
    return alt_extent_meet(alt_extent_around(points, count, margin),
                           (alt_extent){window->low, window->high});
}

static bool polygon_shows(const allot_window *window, const allot_polygon *polygon)
{
    return shows(window, polygon->points, polygon->ring_ends[0], 0);
}

// False if the thing is gone, or lies outside the window.
static bool put_thing(scene *s, allot_layer layer, int64_t id, const allot_window *window)
{
    if (layer == ALLOT_LAYER_STREETS) {
        const allot_city_street *street = allot_city_get_street(s->city, id);
        const allot_street *line = street ? street->line : NULL;
        if (!line || !shows(window, line->points, line->point_count, line->width)) return false;
        put_street(s, id, street);
    } else if (layer == ALLOT_LAYER_BLOCKS) {
        const allot_city_block *block = allot_city_get_block(s->city, id);
        if (!block || !polygon_shows(window, &block->block->outline)) return false;
        put_block(s, block);
    } else if (layer == ALLOT_LAYER_PARCELS) {
        const allot_city_parcel *parcel = allot_city_get_parcel(s->city, id);
        if (!parcel || !polygon_shows(window, &parcel->parcel->outline)) return false;
        put_parcel(s, parcel);
    } else {
        const allot_city_land *land = allot_city_get_land(s->city, layer, id);
        if (!land || !polygon_shows(window, &land->outline)) return false;
        put_texts(s, land->resource, NULL);
        editor_shape kind = layer == ALLOT_LAYER_BOUNDARIES  ? EDITOR_BOUNDARY
                            : layer == ALLOT_LAYER_BUILDINGS ? EDITOR_BUILDING
                                                             : EDITOR_EXCLUSION;
        editor_put_shape(s->call, kind, id, NULL, 0, &land->outline);
    }
    return true;
}

static bool fits(const allot_city *city, allot_layer layer, const allot_window *window)
{
    if (layer != ALLOT_LAYER_PARCELS && layer != ALLOT_LAYER_STREETS) return true;
    return allot_city_find(city, layer, window, NULL, 0) <=
           (layer == ALLOT_LAYER_PARCELS ? MOST_PARCELS : MOST_STREETS);
}

allot_status editor_view(editor_call *c)
{
    allot_window window;
    ALT_TRY(editor_read_window(c, &window));
    scene s = begin_scene(c);
    editor_put(c, c->reply, "omitted", json_object());
    for (int32_t i = 0; i < ALT_COUNT(layers); i++) {
        const int64_t *ids = NULL;
        int64_t count = 0;
        if (fits(s.city, layers[i].layer, &window))
            ALT_TRY(editor_find(c, s.city, layers[i].layer, &window, &ids, &count));
        else editor_put(c, json_object_get(c->reply, "omitted"), layers[i].name, json_true());
        for (int64_t k = 0; k < count; k++) (void)put_thing(&s, layers[i].layer, ids[k], &window);
    }
    ALT_TRY(editor_put_ground(c, window));
    ALT_TRY(editor_put_layout(c));
    editor_put_state(c, true);
    return ALLOT_OK;
}

static int64_t count_changes(const allot_city *city, allot_layer layer)
{
    int64_t total = 0, count;
    for (int change = ALLOT_CHANGE_MADE; change <= ALLOT_CHANGE_RETIRED; change++) {
        (void)allot_city_changes(city, layer, (allot_change)change, &count);
        total += count;
    }
    return total;
}

// Lists what is `made`, what is `gone`, and what has changed but is `hidden` outside the window.
static json_t *put_layer_changes(scene *s, allot_layer layer, const allot_window *window)
{
    json_t *made = json_array(), *gone = json_array(), *hidden = json_array();
    for (int change = ALLOT_CHANGE_MADE; change <= ALLOT_CHANGE_RETIRED; change++) {
        int64_t count;
        const int64_t *ids = allot_city_changes(s->city, layer, (allot_change)change, &count);
        for (int64_t i = 0; i < count; i++) {
            if (change == ALLOT_CHANGE_MADE) editor_append(s->call, made, json_integer(ids[i]));
            if (change == ALLOT_CHANGE_RETIRED) editor_append(s->call, gone, json_integer(ids[i]));
            else if (!put_thing(s, layer, ids[i], window))
                editor_append(s->call, hidden, json_integer(ids[i]));
        }
    }
    return json_pack("{so so so}", "made", made, "gone", gone, "hidden", hidden);
}

void editor_put_changes(editor_call *c, const allot_window *window)
{
    scene s = begin_scene(c);
    if (count_changes(s.city, ALLOT_LAYER_PARCELS) > MOST_PARCELS ||
        count_changes(s.city, ALLOT_LAYER_STREETS) > MOST_STREETS) {
        editor_put(c, c->reply, "reload", json_true());
        return;
    }
    json_t *changes = json_object();
    for (int32_t i = 0; i < ALT_COUNT(layers); i++)
        if (!editor_flag(json_object_get(c->request, "omitted"), layers[i].name))
            editor_put(c, changes, layers[i].name, put_layer_changes(&s, layers[i].layer, window));
    editor_put(c, c->reply, "changes", changes);
}
