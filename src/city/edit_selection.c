// Moving, turning, scaling and copying a selection.
#include "city/edit_blocks.h"
#include "city/graph.h"
#include "geometry/angle.h"

// Records by id.
typedef struct {
    allot_city *city;
    alt_motion motion;
    bool whole;
    alt_id_map nodes, blocks;
    alt_id_map streets; // All that have an end among the nodes.
    alt_extent box;     // Round the nodes and blocks.
} choice;

static allot_status read_motion(allot_city *city, const allot_motion *given, alt_motion *out)
{
    allot_motion m;
    alt_error *error = &city->context->error;
    if (!alt_read_sized(given, ALT_SIZE_THROUGH(allot_motion, scale), &m, sizeof m))
        return alt_fail(error, ALLOT_BAD_ARGUMENT, "the motion's size is not set");
    if (!alt_in_range(m.centre) || !alt_in_range(m.shift) || !isfinite(m.degrees) ||
        !(m.scale >= 0 && m.scale <= 1e6))
        return alt_fail(error, ALLOT_BAD_ARGUMENT, "the motion is out of range");
    // Whole quarter turns are made exactly.
    double degrees = fmod(m.degrees, 360), quarters = round(degrees / 90);
    alt_vec turn = alt_direction_of(degrees - 90 * quarters);
    for (int i = 0; i < (int)quarters + 4; i++) turn = alt_left(turn);
    *out = (alt_motion){m.centre, alt_add(m.centre, m.shift),
                        alt_scale(turn, m.scale > 0 ? m.scale : 1)};
    return ALLOT_OK;
}

static allot_status choose(choice *c, alt_id_map *set, const alt_record *record)
{
    c->box = alt_extent_join(c->box, record->box);
    ALT_NEED(alt_id_map_add(&c->city->worker.arena, set, record->link.id, record));
    return ALLOT_OK;
}

static allot_status choose_node(choice *c, int64_t id)
{
    const alt_node *node;
    ALT_TRY(alt_city_need(c->city, ALLOT_LAYER_NODES, id, &node));
    if (alt_id_map_has(&c->nodes, id)) return ALLOT_OK;
    alt_records streets;
    ALT_TRY(alt_node_streets(c->city, node, &streets));
    for (int32_t i = 0; i < streets.count; i++)
        ALT_NEED(alt_id_map_add(&c->city->worker.arena, &c->streets, alt_id_of(streets.items[i]),
                                streets.items[i]));
    return choose(c, &c->nodes, &node->record);
}

static allot_status choose_street(choice *c, int64_t id)
{
    const alt_street *street;
    ALT_TRY(alt_city_need(c->city, ALLOT_LAYER_STREETS, id, &street));
    ALT_TRY(choose_node(c, street->shown.from));
    return choose_node(c, street->shown.to);
}

static allot_status choose_block(choice *c, int64_t id)
{
    const alt_block *block;
    ALT_TRY(alt_city_need(c->city, ALLOT_LAYER_BLOCKS, id, &block));
    if (alt_block_is_drawn(block)) return choose(c, &c->blocks, &block->record);
    for (int32_t i = 0; i < alt_point_count(&block->block.outline); i++)
        if (allot_city_get_street(c->city, block->block.edges[i].street_id))
            ALT_TRY(choose_street(c, block->block.edges[i].street_id));
    return ALLOT_OK;
}

static allot_status choose_all(choice *c)
{
    alt_records nodes, blocks;
    ALT_TRY(alt_city_list(c->city, ALLOT_LAYER_NODES, NULL, &nodes));
    ALT_TRY(alt_city_list(c->city, ALLOT_LAYER_BLOCKS, NULL, &blocks));
    for (int32_t i = 0; i < nodes.count; i++) ALT_TRY(choose_node(c, alt_id_of(nodes.items[i])));
    for (int32_t i = 0; i < blocks.count; i++)
        if (alt_block_is_drawn(blocks.items[i])) ALT_TRY(choose(c, &c->blocks, blocks.items[i]));
    return ALLOT_OK;
}

static allot_status read_choice(allot_city *city, const allot_selection *given,
                                const allot_motion *motion, choice *c)
{
    *c = (choice){city, .whole = !given, .box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}}};
    ALT_TRY(read_motion(city, motion, &c->motion));
    if (!given) return choose_all(c);
    allot_selection s;
    if (!alt_read_sized(given, ALT_SIZE_THROUGH(allot_selection, block_count), &s, sizeof s))
        return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT,
                        "the selection's size is not set");
    for (int64_t i = 0; s.nodes && i < s.node_count; i++) ALT_TRY(choose_node(c, s.nodes[i]));
    for (int64_t i = 0; s.streets && i < s.street_count; i++)
        ALT_TRY(choose_street(c, s.streets[i]));
    for (int64_t i = 0; s.blocks && i < s.block_count; i++) ALT_TRY(choose_block(c, s.blocks[i]));
    return ALLOT_OK;
}

static bool holds_street(const choice *c, const alt_street *street)
{
    return street && alt_id_map_has(&c->nodes, street->shown.from) &&
           alt_id_map_has(&c->nodes, street->shown.to);
}

static bool is_empty(const choice *c)
{
    return c->nodes.keys.count + c->blocks.keys.count == 0 && !c->whole;
}

// Moves the points into the worker's arena.
static allot_status move_points(choice *c, const alt_vec **points, int32_t count)
{
    *points = alt_points_moved(&c->city->worker.arena, *points, count, c->motion);
    ALT_NEED(*points);
    for (int32_t i = 0; i < count; i++)
        if (!alt_in_range((*points)[i]))
            return alt_fail(&c->city->context->error, ALLOT_BAD_GEOMETRY,
                            "the motion takes a coordinate out of range");
    return ALLOT_OK;
}

static allot_status move_outline(choice *c, allot_polygon *outline)
{
    return move_points(c, &outline->points, alt_point_count(outline));
}

// Under the same ids, or as copies under new ones.
static allot_status move_areas(choice *c, allot_layer layer, bool copy)
{
    allot_city *city = c->city;
    alt_records areas;
    ALT_TRY(alt_city_list(city, (int32_t)layer, NULL, &areas));
    for (int32_t i = 0; c->whole && i < areas.count; i++) {
        allot_city_land land = ((const alt_region *)areas.items[i])->shown;
        ALT_TRY(move_outline(c, &land.outline));
        int64_t id = copy ? alt_city_new_id(city, (int32_t)layer) : alt_id_of(areas.items[i]);
        ALT_TRY(alt_city_put(city, (int32_t)layer,
                             alt_region_make(&city->allocator, id, &land.outline, land.resource)));
    }
    return ALLOT_OK;
}

// Retired parcels that have a block follow that.
static allot_status move_orphans(choice *c)
{
    allot_city *city = c->city;
    alt_records retired;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_RETIRED, c->whole ? NULL : &c->box, &retired));
    for (int32_t i = 0; i < retired.count; i++) {
        allot_city_parcel parcel = ((const alt_retired *)retired.items[i])->stored.shown;
        if (allot_city_get_block(city, parcel.parcel->block_id)) continue;
        parcel.place = alt_move(c->motion, parcel.place);
        ALT_TRY(
            alt_city_put(city, ALLOT_LAYER_RETIRED, alt_retired_make(&city->allocator, parcel)));
    }
    return ALLOT_OK;
}

static allot_status move_streets(choice *c)
{
    allot_city *city = c->city;
    for (int32_t i = 0; i < c->nodes.keys.count; i++) {
        const allot_city_node *node = &((const alt_node *)c->nodes.values.items[i])->shown;
        const alt_vec *at = &node->at;
        ALT_TRY(move_points(c, &at, 1));
        ALT_TRY(
            alt_city_put(city, ALLOT_LAYER_NODES, alt_node_make(&city->allocator, node->id, *at)));
    }
    for (int32_t i = 0; i < c->streets.keys.count; i++) {
        const alt_street *street = c->streets.values.items[i];
        const alt_vec *points = street->drawn.points;
        if (holds_street(c, street)) {
            ALT_TRY(move_points(c, &points, street->drawn.point_count));
            allot_city_street moved = c->whole ? street->shown : alt_street_edited(street->shown);
            ALT_TRY(alt_street_redraw(city, moved, points, street->drawn.point_count));
        } else {
            ALT_TRY(alt_street_stretch(city, street));
        }
    }
    return ALLOT_OK;
}

static allot_status transform(allot_city *city, const allot_selection *selection,
                              const allot_motion *motion)
{
    choice c;
    ALT_TRY(read_choice(city, selection, motion, &c));
    if (alt_is_still(c.motion) || is_empty(&c)) return ALLOT_OK;
    ALT_TRY(move_streets(&c));
    for (int32_t i = 0; i < c.blocks.keys.count; i++) {
        const alt_block *old = c.blocks.values.items[i];
        allot_block moved = old->block, valid;
        ALT_TRY(move_outline(&c, &moved.outline));
        ALT_TRY(alt_block_normalize(city, &moved, &valid));
        ALT_TRY((c.whole ? alt_block_change : alt_block_edit)(city, old, &valid, c.motion));
    }
    for (allot_layer layer = ALLOT_LAYER_BOUNDARIES; layer <= ALLOT_LAYER_ENTRANCES; layer++)
        ALT_TRY(move_areas(&c, layer, false));
    return move_orphans(&c);
}

allot_status allot_city_transform(allot_context *context, allot_city *city,
                                  const allot_selection *selection, const allot_motion *motion)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, transform(city, selection, motion));
}

// `copies` gets the copy of each street, by the original's id.
static allot_status copy_streets(choice *c, alt_id_map *copies, alt_extent *box)
{
    allot_city *city = c->city;
    for (int32_t i = 0; i < c->streets.keys.count; i++) {
        const alt_street *street = c->streets.values.items[i];
        if (!holds_street(c, street)) continue;
        allot_street copy = street->drawn;
        copy.id = alt_city_new_id(city, ALLOT_LAYER_STREETS);
        ALT_TRY(move_points(c, &copy.points, copy.point_count));
        ALT_TRY(alt_street_lay(city, &copy, alt_street_edited(street->shown).state));
        ALT_TRY(alt_values_copy(city, ALT_STREET_VALUES, street->line.id, copy.id));
        const alt_record *laid = alt_city_get(city, ALLOT_LAYER_STREETS, copy.id);
        ALT_NEED(alt_id_map_add(&city->worker.arena, copies, street->line.id, laid));
        *box = alt_extent_join(*box, laid->box);
    }
    return ALLOT_OK;
}

// The copy of a block that follows streets is there only to hand its parcels on to the block that
// the copied streets make.
static allot_status copy_block(choice *c, const alt_block *original, const alt_id_map *streets)
{
    allot_city *city = c->city;
    allot_block block = original->block;
    block.id = alt_city_new_id(city, ALLOT_LAYER_BLOCKS);
    ALT_TRY(move_outline(c, &block.outline));
    alt_block *copy = alt_block_remake(&city->allocator, &city->worker.scratch, original, &block);
    ALT_NEED(copy);
    for (int32_t i = 0; i < alt_point_count(&block.outline); i++) {
        const void *street = alt_id_map_get(streets, block.edges[i].street_id);
        ((allot_edge *)copy->block.edges)[i].street_id = street ? alt_id_of(street) : 0;
    }
    copy->shown.state &= ~(uint32_t)ALLOT_CITY_PLANNED;
    alt_block_move_parcels(copy, alt_motion_then(original->pending.carry, c->motion));
    bool scaled = fabs(alt_length(c->motion.factor) - 1) > 1e-12;
    copy->pending = (alt_pending){true, !alt_block_is_drawn(original),
                                  scaled || original->pending.stale, .carry = ALT_STILL};
    for (int32_t i = 0; i < copy->count; i++)
        copy->parcels[i].link.id = copy->parcels[i].parcel.id =
            alt_city_new_id(city, ALLOT_LAYER_PARCELS);
    ALT_TRY(alt_city_put(city, ALLOT_LAYER_BLOCKS, copy));
    for (int32_t i = 0; i < copy->count; i++)
        ALT_TRY(alt_values_copy(city, ALT_PARCEL_VALUES, original->parcels[i].link.id,
                                copy->parcels[i].link.id));
    return alt_values_copy(city, ALT_BLOCK_VALUES, original->block.id, block.id);
}

static bool is_copied(const choice *c, const alt_block *block, const alt_id_map *streets)
{
    if (block->pending.doomed) return false;
    if (c->whole || alt_block_is_drawn(block))
        return c->whole || alt_id_map_has(&c->blocks, block->block.id);
    for (int32_t i = 0; i < alt_point_count(&block->block.outline); i++)
        if (!alt_id_map_has(streets, block->block.edges[i].street_id)) return false;
    return true;
}

static allot_status copy(allot_city *city, const allot_selection *selection,
                         const allot_motion *motion)
{
    choice c;
    ALT_TRY(read_choice(city, selection, motion, &c));
    if (is_empty(&c)) return ALLOT_OK;
    for (int32_t i = 0; i < c.streets.keys.count; i++)
        c.box = alt_extent_join(c.box, ((const alt_record *)c.streets.values.items[i])->box);
    alt_records blocks;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, c.whole ? NULL : &c.box, &blocks));
    alt_id_map streets = {0};
    alt_extent box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    ALT_TRY(copy_streets(&c, &streets, &box));
    for (int32_t i = 0; i < blocks.count; i++)
        if (is_copied(&c, blocks.items[i], &streets))
            ALT_TRY(copy_block(&c, blocks.items[i], &streets));
    for (allot_layer layer = ALLOT_LAYER_BOUNDARIES; layer <= ALLOT_LAYER_ENTRANCES; layer++)
        ALT_TRY(move_areas(&c, layer, true));
    return streets.keys.count > 0 ? alt_streets_join(city, &box, false) : ALLOT_OK;
}

allot_status allot_city_copy(allot_context *context, allot_city *city,
                             const allot_selection *selection, const allot_motion *motion)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, copy(city, selection, motion));
}
