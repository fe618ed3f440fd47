// Finding things by place. Nothing here takes memory, so that many threads may look at once.
#include "city/city.h"

typedef struct {
    const alt_extent *box;
    void (*visit)(void *user, void *record);
    void *user;
} parcel_search;

static void visit_parcels(void *user, void *record)
{
    const parcel_search *s = user;
    alt_block *block = record;
    for (int32_t i = 0; i < block->count; i++)
        if (!s->box ||
            alt_extent_meet(*s->box, alt_polygon_extent(&block->parcels[i].parcel.outline)))
            s->visit(s->user, &block->parcels[i]);
}

static void visit_layer(const allot_city *city, allot_layer layer, const alt_extent *box,
                        void (*visit)(void *user, void *record), void *user)
{
    // Also false for NaN.
    bool sound = !box || (box->low.x <= box->high.x && box->low.y <= box->high.y);
    if (!sound || (unsigned)layer >= ALT_LAYERS) return;
    if (layer != ALLOT_LAYER_PARCELS) alt_store_visit(&city->tables[layer], box, visit, user);
    else
        alt_store_visit(&city->tables[ALLOT_LAYER_BLOCKS], box, visit_parcels,
                        &(parcel_search){box, visit, user});
}

typedef struct {
    int64_t *ids;
    int64_t room, count;
    int64_t node; // If not 0, only its streets count.
} finding;

static void add_id(void *user, void *record)
{
    finding *f = user;
    const alt_street *street = record;
    if (f->node && street->shown.from != f->node && street->shown.to != f->node) return;
    if (f->count < f->room) f->ids[f->count] = alt_id_of(record);
    f->count++;
}

int64_t allot_city_find(const allot_city *city, allot_layer layer, const allot_window *window,
                        int64_t *ids, int64_t room)
{
    finding f = {.ids = ids, .room = room};
    visit_layer(city, layer, window ? &(alt_extent){window->low, window->high} : NULL, add_id, &f);
    return f.count;
}

int64_t allot_city_node_streets(const allot_city *city, int64_t node, int64_t *ids, int64_t room)
{
    const alt_node *found = alt_city_get(city, ALLOT_LAYER_NODES, node);
    finding f = {.ids = ids, .room = room, .node = node};
    if (found) visit_layer(city, ALLOT_LAYER_STREETS, &found->record.box, add_id, &f);
    return f.count;
}

static void widen(void *user, void *record)
{
    *(alt_extent *)user = alt_extent_join(*(alt_extent *)user, ((alt_record *)record)->box);
}

bool allot_city_bounds(const allot_city *city, allot_window *out)
{
    alt_extent all = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    visit_layer(city, ALLOT_LAYER_STREETS, NULL, widen, &all);
    visit_layer(city, ALLOT_LAYER_BLOCKS, NULL, widen, &all);
    bool any = all.low.x <= all.high.x;
    *out = any ? (allot_window){all.low, all.high} : (allot_window){{0, 0}, {0, 0}};
    return any;
}

typedef struct {
    allot_layer layer;
    alt_vec point;
    alt_nearest best;
    int64_t id;
} nearest_search;

static alt_nearest nearest_of(allot_layer layer, const void *record, alt_vec p)
{
    if (layer == ALLOT_LAYER_NODES) {
        alt_vec at = ((const alt_node *)record)->shown.at;
        return (alt_nearest){0, at, alt_distance(at, p)};
    }
    if (layer == ALLOT_LAYER_STREETS) {
        const allot_street *line = &((const alt_street *)record)->line;
        return alt_nearest_on_line(line->points, line->point_count, p);
    }
    const allot_polygon *outline = layer == ALLOT_LAYER_BLOCKS
                                       ? &((const alt_block *)record)->block.outline
                                       : &((const alt_stored_parcel *)record)->parcel.outline;
    if (alt_polygon_contains(outline, p)) return (alt_nearest){0, p, 0};
    return alt_nearest_on_outline(outline, p);
}

static void offer(void *user, void *record)
{
    nearest_search *s = user;
    alt_nearest near = nearest_of(s->layer, record, s->point);
    bool ties = near.distance == s->best.distance && (!s->id || alt_id_of(record) < s->id);
    if (near.distance >= s->best.distance && !ties) return;
    s->best = near;
    s->id = alt_id_of(record);
}

int64_t allot_city_nearest(const allot_city *city, allot_layer layer, allot_point point,
                           double reach, allot_point *at)
{
    if ((unsigned)layer > ALLOT_LAYER_PARCELS || !alt_in_range(point) || !(reach >= 0)) return 0;
    nearest_search s = {layer, point, {.distance = reach}, 0};
    alt_extent box = alt_extent_of(point, point, reach);
    visit_layer(city, layer, &box, offer, &s);
    if (s.id && at) *at = s.best.at;
    return s.id;
}
