#include "city/records.h"

#include "city/layout.h"
#include "params/params.h"
#include "streets/graph.h"

#include <string.h>

enum { MOST_PARAMS = 64 };

static size_t padded(size_t bytes)
{
    return (bytes + 7) & ~(size_t)7;
}

static size_t text_room(const char *text)
{
    return text ? padded(strlen(text) + 1) : 0;
}

static size_t outline_room(const allot_polygon *outline)
{
    return (size_t)alt_point_count(outline) * sizeof(alt_vec) +
           padded((size_t)outline->ring_count * sizeof(int32_t));
}

static size_t parcel_room(const allot_parcel *parcel)
{
    size_t points = (size_t)alt_point_count(&parcel->outline);
    return outline_room(&parcel->outline) + points * sizeof(double) + padded(points);
}

// These copy to `*room`, and move it on.

static void *pack(char **room, const void *items, size_t bytes)
{
    void *copy = memcpy(*room, items, bytes);
    *room += padded(bytes);
    return copy;
}

static const char *pack_text(char **room, const char *text)
{
    return text ? pack(room, text, strlen(text) + 1) : NULL;
}

static allot_polygon pack_outline(char **room, const allot_polygon *from)
{
    allot_polygon copy = *from;
    copy.points = pack(room, from->points, (size_t)alt_point_count(from) * sizeof(alt_vec));
    copy.ring_ends = pack(room, from->ring_ends, (size_t)from->ring_count * sizeof(int32_t));
    return copy;
}

static void pack_stored(char **room, allot_city_parcel from, alt_stored_parcel *stored)
{
    size_t points = (size_t)alt_point_count(&from.parcel->outline);
    *stored = (alt_stored_parcel){{.id = from.parcel->id}, from, *from.parcel};
    stored->shown.parcel = &stored->parcel;
    stored->parcel.outline = pack_outline(room, &from.parcel->outline);
    stored->parcel.street_widths = pack(room, from.parcel->street_widths, points * sizeof(double));
    stored->parcel.edge_roles = pack(room, from.parcel->edge_roles, points);
}

// A record whose first `head` bytes are zero but for its id and box, with `*room` just past them.
static void *start(const allot_allocator *allocator, size_t head, size_t more, int64_t id,
                   alt_extent box, char **room)
{
    alt_record *record = alt_allocate(allocator, padded(head) + more);
    if (!record) return NULL;
    memset(record, 0, head);
    record->link.id = id;
    record->box = box;
    *room = (char *)record + padded(head);
    return record;
}

alt_node *alt_node_make(const allot_allocator *allocator, int64_t id, alt_vec at)
{
    char *room;
    alt_node *node = start(allocator, sizeof *node, 0, id, (alt_extent){at, at}, &room);
    if (node) node->shown = (allot_city_node){id, at};
    return node;
}

alt_street *alt_street_make(const allot_allocator *allocator, allot_city_street street)
{
    const allot_street *line = street.line;
    size_t flat = (size_t)line->point_count * sizeof(alt_vec);
    size_t curved = street.street->flags & ALLOT_STREET_BEZIER
                        ? (size_t)street.street->point_count * sizeof(alt_vec)
                        : 0;
    alt_extent box =
        alt_extent_around(line->points, line->point_count, ALT_ARC_REACH * line->width / 2);
    char *room;
    alt_street *made = start(allocator, sizeof *made, flat + curved, line->id, box, &room);
    if (!made) return NULL;
    made->line = *line;
    made->drawn = *street.street;
    made->drawn.points = made->line.points = pack(&room, line->points, flat);
    if (curved) made->drawn.points = pack(&room, street.street->points, curved);
    made->shown = street;
    made->shown.street = &made->drawn;
    made->shown.line = &made->line;
    return made;
}

alt_region *alt_region_make(const allot_allocator *allocator, int64_t id,
                            const allot_polygon *outline, const char *resource)
{
    int32_t count = alt_point_count(outline);
    size_t more = outline_room(outline) + text_room(resource) + (size_t)count * sizeof(allot_edge);
    char *room;
    alt_region *area = start(allocator, sizeof *area, more, id,
                             alt_extent_around(outline->points, count, 0), &room);
    if (!area) return NULL;
    area->shown.outline = pack_outline(&room, outline);
    area->shown.resource = pack_text(&room, resource);
    allot_edge *edges = (allot_edge *)room;
    for (int32_t i = 0; i < count; i++) edges[i] = (allot_edge){.resource = area->shown.resource};
    area->border = (alt_border){{(alt_vec *)area->shown.outline.points, count, count},
                                {edges, count, count},
                                {(int32_t *)area->shown.outline.ring_ends, outline->ring_count, 0}};
    return area;
}

alt_values *alt_values_make(const allot_allocator *allocator, int64_t id, const allot_value *items,
                            int32_t count)
{
    size_t more = 0;
    for (int32_t i = 0; i < count; i++)
        if (items[i].type == ALLOT_TYPE_TEXT) more += text_room(items[i].text);
    char *room;
    alt_values *values = start(allocator, sizeof *values + (size_t)count * sizeof *items, more, id,
                               (alt_extent){0}, &room);
    if (!values) return NULL;
    values->count = count;
    for (int32_t i = 0; i < count; i++) {
        values->items[i] = items[i];
        if (items[i].type == ALLOT_TYPE_TEXT)
            values->items[i].text = pack_text(&room, items[i].text);
    }
    return values;
}

alt_retired *alt_retired_make(const allot_allocator *allocator, allot_city_parcel parcel)
{
    char *room;
    alt_retired *retired =
        start(allocator, sizeof *retired, parcel_room(parcel.parcel), parcel.parcel->id,
              (alt_extent){parcel.place, parcel.place}, &room);
    if (retired) pack_stored(&room, parcel, &retired->stored);
    return retired;
}

allot_city_parcel alt_parcel_shown(const allot_parcel *parcel)
{
    alt_vec centre = alt_polygon_centre(&parcel->outline);
    return (allot_city_parcel){parcel, centre, centre, 0};
}

static size_t block_room(allot_city_block block, const allot_city_parcel *parcels)
{
    const allot_block *b = block.block;
    size_t more =
        outline_room(&b->outline) + outline_room(&block.alleys.lines) + text_room(block.style);
    for (int32_t i = 0; i < alt_point_count(&b->outline); i++)
        more += padded(sizeof(allot_edge)) + text_room(b->edges[i].resource);
    for (int64_t i = 0; i < block.parcel_count; i++) more += parcel_room(parcels[i].parcel);
    return more;
}

alt_block *alt_block_make(const allot_allocator *allocator, alt_arena *scratch,
                          allot_city_block block, const allot_city_parcel *parcels)
{
    const allot_block *given = block.block;
    char *room;
    alt_block *made =
        start(allocator, sizeof *made + (size_t)block.parcel_count * sizeof(alt_stored_parcel),
              block_room(block, parcels), given->id, alt_polygon_extent(&given->outline), &room);
    if (!made) return NULL;
    allot_context borrowed = {.allocator = *allocator};
    if (alt_polygon_inside(scratch, &given->outline, &made->inside) != ALLOT_OK ||
        allot_params_copy(&borrowed, given->params, &made->params) != ALLOT_OK) {
        alt_release(allocator, made);
        return NULL;
    }
    int32_t count = alt_point_count(&given->outline);
    allot_edge *edges = pack(&room, given->edges, (size_t)count * sizeof *edges);
    for (int32_t i = 0; i < count; i++) edges[i].resource = pack_text(&room, edges[i].resource);
    made->block = *given;
    made->block.outline = pack_outline(&room, &given->outline);
    made->block.edges = edges;
    made->block.buildings = NULL; // They are a layer of the city.
    made->block.building_count = 0;
    made->block.params = made->params;
    made->shown = block;
    made->shown.block = &made->block;
    made->shown.style = pack_text(&room, block.style);
    if (block.alleys.lines.ring_count > 0)
        made->shown.alleys.lines = pack_outline(&room, &block.alleys.lines);
    made->pending.carry = ALT_STILL;
    made->count = (int32_t)block.parcel_count;
    for (int32_t i = 0; i < made->count; i++) {
        pack_stored(&room, parcels[i], &made->parcels[i]);
        made->parcels[i].parcel.block_id = given->id;
    }
    return made;
}

alt_block *alt_block_remake(const allot_allocator *allocator, alt_arena *scratch,
                            const alt_block *model, const allot_block *block)
{
    alt_mark mark = alt_arena_mark(scratch);
    allot_city_parcel *parcels = ALT_NEW(scratch, allot_city_parcel, model->count);
    for (int32_t i = 0; parcels && i < model->count; i++) parcels[i] = model->parcels[i].shown;
    allot_city_block shown = model->shown;
    shown.block = block;
    alt_block *made = parcels ? alt_block_make(allocator, scratch, shown, parcels) : NULL;
    if (made) made->pending = model->pending;
    alt_arena_rewind(scratch, mark);
    return made;
}

void alt_block_move_parcels(alt_block *block, alt_motion motion)
{
    const allot_polygon *alleys = &block->shown.alleys.lines;
    for (int32_t i = 0; i < alt_point_count(alleys) && !alt_is_still(motion); i++)
        ((alt_vec *)alleys->points)[i] = alt_move(motion, alleys->points[i]);
    for (int32_t i = 0; i < block->count && !alt_is_still(motion); i++) {
        alt_stored_parcel *stored = &block->parcels[i];
        alt_vec *points = (alt_vec *)stored->parcel.outline.points;
        for (int32_t k = 0; k < alt_point_count(&stored->parcel.outline); k++)
            points[k] = alt_move(motion, points[k]);
        stored->shown.centre = alt_move(motion, stored->shown.centre);
        stored->shown.place = alt_move(motion, stored->shown.place);
    }
}

void alt_record_free(const allot_allocator *allocator, int32_t table, void *record)
{
    if (record && table == ALLOT_LAYER_BLOCKS) allot_params_free(((alt_block *)record)->params);
    if (record && table == ALT_SETTINGS) allot_params_free(((alt_settings *)record)->params);
    if (record && table == ALT_TERRAIN)
        allot_ground_free((allot_ground *)((alt_terrain_record *)record)->terrain.ground);
    if (record && table == ALT_LAYOUT) {
        alt_layout_record *layout = record;
        allot_site_free(layout->site);
        allot_params_free(layout->params);
        allot_layout_free(layout->layout);
        allot_plan_free(layout->land.plan);
    }
    alt_release(allocator, record);
}

bool alt_outlines_equal(const allot_polygon *a, const allot_polygon *b)
{
    if (a->ring_count != b->ring_count) return false;
    for (int32_t r = 0; r < a->ring_count; r++)
        if (a->ring_ends[r] != b->ring_ends[r]) return false;
    for (int32_t i = 0; i < alt_point_count(a); i++)
        if (!alt_same(a->points[i], b->points[i])) return false;
    return true;
}

bool alt_blocks_equal(const allot_block *a, const allot_block *b)
{
    if (a->flags != b->flags || !alt_outlines_equal(&a->outline, &b->outline)) return false;
    for (int32_t i = 0; i < alt_point_count(&a->outline); i++)
        if (!alt_edges_same(a->edges[i], b->edges[i])) return false;
    return true;
}

bool alt_params_equal(allot_scope scope, const allot_params *a, const allot_params *under_a,
                      const allot_params *b, const allot_params *under_b)
{
    if (a == b && under_a == under_b) return true;
    const alt_table *table = alt_table_of(scope);
    if (table->count > MOST_PARAMS) return false;
    alt_param_value one[MOST_PARAMS], other[MOST_PARAMS];
    alt_params_layer(table, a, under_a, one);
    alt_params_layer(table, b, under_b, other);
    for (int32_t i = 0; i < table->count; i++) {
        if (one[i].set != other[i].set) return false;
        if (!one[i].set) continue;
        if (one[i].number != other[i].number || one[i].by_alias != other[i].by_alias) return false;
        if (one[i].text && strcmp(one[i].text, other[i].text) != 0) return false;
    }
    return true;
}

typedef struct {
    const allot_allocator *allocator;
    int32_t table;
} owner;

static void free_record(void *user, void *record)
{
    const owner *o = user;
    alt_record_free(o->allocator, o->table, record);
}

void alt_records_free(const allot_allocator *allocator, int32_t table, alt_store *store)
{
    // Parcels are part of their blocks' records.
    if (table != ALLOT_LAYER_PARCELS)
        alt_store_visit(store, NULL, free_record, &(owner){allocator, table});
    alt_store_free(store, allocator);
    *store = (alt_store){.placed = store->placed};
}

void alt_parcel_rename_front(const allot_block *block, allot_parcel *parcel)
{
    const allot_polygon *outline = &parcel->outline;
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++)
        for (; i < outline->ring_ends[r]; i++) {
            if (parcel->edge_roles[i] != ALLOT_ROLE_FRONT) continue;
            alt_vec middle =
                alt_lerp(outline->points[i], outline->points[alt_ring_next(outline, r, i)], 0.5);
            parcel->street_id =
                block->edges[alt_nearest_on_outline(&block->outline, middle).edge].street_id;
            return;
        }
}
