#include "support/city.h"

#include "base/random.h"
#include "geometry/index.h"
#include "geometry/polygon.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static allot_point junction(int column, int row, double jitter)
{
    uint64_t seed = alt_seed_child((uint64_t)column, (uint64_t)row);
    return (allot_point){160 * column + jitter * alt_random_signed(seed, 0),
                         80 * row + jitter * alt_random_signed(seed, 1)};
}

allot_status add_line(allot_context *context, allot_city *city, double x0, double y0, double x1,
                      double y1)
{
    allot_point ends[] = {{x0, y0}, {x1, y1}};
    return allot_city_add_street(context, city,
                                 &(allot_street){sizeof(allot_street), ends, 2, .width = 10}, NULL);
}

static allot_status draw_grid(allot_context *context, allot_city *city, int columns, int rows,
                              double jitter)
{
    allot_status status = allot_city_begin(context, city, ALLOT_STEP_NEW);
    for (int i = 0; status == ALLOT_OK && i < 2 * (columns + 1) * (rows + 1); i++) {
        int column = i / 2 % (columns + 1), row = i / 2 / (columns + 1), east = i % 2;
        if (east ? column == columns : row == rows) continue;
        allot_point a = junction(column, row, jitter),
                    b = junction(column + east, row + !east, jitter);
        status = add_line(context, city, a.x, a.y, b.x, b.y);
    }
    return status == ALLOT_OK ? allot_city_commit(context, city) : status;
}

allot_status make_grid(allot_context *context, int columns, int rows, double jitter,
                       const char *settings, allot_city **out)
{
    allot_status status = allot_city_new(context, out);
    if (status == ALLOT_OK && *settings) {
        allot_params *params = params_of(context, ALLOT_SCOPE_LOTS, settings);
        status = allot_city_set_params(context, *out, ALLOT_SCOPE_LOTS, params);
        allot_params_free(params);
    }
    return status == ALLOT_OK ? draw_grid(context, *out, columns, rows, jitter) : status;
}

allot_city *grid_city(allot_context *context, int columns, int rows, double jitter,
                      const char *settings)
{
    allot_city *city;
    assert_ok(make_grid(context, columns, rows, jitter, settings, &city));
    return city;
}

static void restore_plan(allot_context *context, allot_city *city, const allot_plan *plan)
{
    assert_ok(allot_city_begin(context, city, ALLOT_STEP_RESTORE));
    for (int64_t i = 0; i < allot_plan_street_count(plan); i++)
        assert_ok(allot_city_restore_street(context, city, allot_plan_street(plan, i),
                                            ALLOT_CITY_PASSIVE));
    for (int64_t b = 0; allot_plan_parcels(plan, b); b++) {
        const allot_parcels *parcels = allot_plan_parcels(plan, b);
        int32_t count = (int32_t)allot_parcels_count(parcels);
        allot_parcel_mark *marks = calloc((size_t)count, sizeof *marks);
        allot_saved_block saved = {sizeof saved,
                                   allot_blocks_get(allot_plan_blocks(plan), b),
                                   "layout",
                                   ALLOT_CITY_DRAWN,
                                   allot_parcels_get(parcels, 0),
                                   sizeof(allot_parcel),
                                   marks,
                                   .parcel_count = count};
        assert_ok(allot_city_restore_block(context, city, &saved));
        free(marks);
    }
    assert_ok(allot_city_commit(context, city));
}

allot_city *layout_city(allot_context *context, const char *land, const char *park,
                        const char *settings)
{
    static shape s;
    allot_site *site;
    assert_ok(allot_site_new(context, &site));
    for (int i = 0; i < (park ? 2 : 1); i++) {
        shape_read(&s, i ? park : land);
        allot_polygon outline = polygon_of(&s);
        assert_ok((i ? allot_site_add_park : allot_site_add_land)(context, site, &outline));
    }
    allot_params *params = params_of(context, ALLOT_SCOPE_LAYOUT, settings);
    allot_layout *layout;
    allot_plan *plan;
    allot_city *city;
    assert_ok(allot_layout_new(context, site, params, &layout));
    assert_ok(allot_layout_run(context, layout));
    assert_ok(allot_layout_plan(context, layout, &plan));
    assert_ok(allot_city_new(context, &city));
    restore_plan(context, city, plan);
    assert_ok(allot_city_attach(context, city));
    allot_plan_free(plan);
    allot_layout_free(layout);
    allot_params_free(params);
    allot_site_free(site);
    return city;
}

int64_t id_near(const allot_city *city, allot_layer layer, double x, double y)
{
    int64_t id = allot_city_nearest(city, layer, (allot_point){x, y}, 15, NULL);
    assert_true(id > 0);
    return id;
}

int64_t change_count(const allot_city *city, allot_layer layer, allot_change change)
{
    int64_t count;
    (void)allot_city_changes(city, layer, change, &count);
    return count;
}

static int ascending(const void *a, const void *b)
{
    int64_t p = *(const int64_t *)a, q = *(const int64_t *)b;
    return (p > q) - (p < q);
}

int64_t *ids_of(const allot_city *city, allot_layer layer, int64_t *count)
{
    *count = allot_city_count(city, layer);
    int64_t *ids = calloc((size_t)*count + 1, sizeof *ids);
    assert_int_equal(allot_city_find(city, layer, NULL, ids, *count), *count);
    qsort(ids, (size_t)*count, sizeof *ids, ascending);
    return ids;
}

static void mix(uint64_t *print, double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    *print = alt_seed_child(*print ^ bits, 0);
}

static void mix_text(uint64_t *print, const char *text)
{
    for (; text && *text; text++) mix(print, *text);
    mix(print, text != NULL);
}

static void mix_points(uint64_t *print, const allot_point *points, int32_t count)
{
    for (int32_t i = 0; i < 2 * count; i++) mix(print, i % 2 ? points[i / 2].y : points[i / 2].x);
}

static void mix_params(uint64_t *print, const allot_params *params, allot_scope scope)
{
    for (int32_t i = 0; i < allot_param_count(scope); i++)
        mix_text(print, allot_params_get(params, allot_param_at(scope, i)->name));
}

static void mix_street(uint64_t *print, const allot_city_street *s)
{
    mix_points(print, s->street->points, s->street->point_count);
    double rest[] = {s->street->width, s->street->flags, (double)s->from, (double)s->to, s->state};
    for (size_t i = 0; i < sizeof rest / sizeof *rest; i++) mix(print, rest[i]);
}

static void mix_block(uint64_t *print, const allot_city_block *b)
{
    mix_points(print, b->block->outline.points, alt_point_count(&b->block->outline));
    for (int32_t i = 0; i < alt_point_count(&b->block->outline); i++)
        mix(print, (double)b->block->edges[i].street_id);
    mix_params(print, b->block->params, ALLOT_SCOPE_LOTS);
    mix_text(print, b->style);
    mix(print, (double)b->block->seed);
    mix(print, b->state);
}

static void mix_parcel(uint64_t *print, const allot_city_parcel *shown)
{
    const allot_parcel *p = shown->parcel;
    mix_points(print, p->outline.points, alt_point_count(&p->outline));
    double rest[] = {(double)p->block_id, (double)p->seed, (double)p->street_id, p->flags,
                     p->neighbors,        shown->state,    shown->place.x,       shown->place.y};
    for (size_t i = 0; i < sizeof rest / sizeof *rest; i++) mix(print, rest[i]);
}

uint64_t print_of(const allot_city *city, allot_layer layer, int64_t id)
{
    uint64_t print = (uint64_t)id;
    const allot_city_land *land = allot_city_get_land(city, layer, id);
    if (land) mix_points(&print, land->outline.points, alt_point_count(&land->outline));
    if (layer == ALLOT_LAYER_NODES) mix_points(&print, &allot_city_get_node(city, id)->at, 1);
    if (layer == ALLOT_LAYER_STREETS) mix_street(&print, allot_city_get_street(city, id));
    if (layer == ALLOT_LAYER_BLOCKS) mix_block(&print, allot_city_get_block(city, id));
    if (layer == ALLOT_LAYER_PARCELS) mix_parcel(&print, allot_city_get_parcel(city, id));
    if (layer == ALLOT_LAYER_RETIRED) mix_parcel(&print, allot_city_get_retired(city, id));
    int32_t count;
    (void)allot_city_fields(city, layer, &count);
    for (int32_t i = 0; i < count; i++) {
        allot_value value = allot_city_value(city, layer, id, i);
        if (value.type == ALLOT_TYPE_TEXT) mix_text(&print, value.text);
        else if (value.type)
            mix(&print, value.type == ALLOT_TYPE_REAL ? value.real : (double)value.integer);
    }
    return print;
}

uint64_t city_print(const allot_city *city)
{
    uint64_t print = 0;
    mix_params(&print, allot_city_params(city, ALLOT_SCOPE_LOTS), ALLOT_SCOPE_LOTS);
    mix_params(&print, allot_city_params(city, ALLOT_SCOPE_STREETS), ALLOT_SCOPE_STREETS);
    for (allot_layer layer = 0; layer <= ALLOT_LAYER_EXCLUSIONS; layer++) {
        int64_t count, *ids = ids_of(city, layer, &count);
        for (int64_t i = 0; i < count; i++)
            print = alt_seed_child(print ^ print_of(city, layer, ids[i]), layer);
        free(ids);
    }
    return print;
}

void note_parcel(allot_context *context, allot_city *city, int64_t id)
{
    int32_t field;
    assert_ok(allot_city_add_field(context, city, ALLOT_LAYER_PARCELS,
                                   (allot_field){"note", ALLOT_TYPE_INTEGER}, &field));
    assert_ok(allot_city_set_value(context, city, ALLOT_LAYER_PARCELS, id, field,
                                   (allot_value){ALLOT_TYPE_INTEGER, .integer = id}));
}

void note_all(allot_context *context, allot_city *city)
{
    int64_t count, *ids = ids_of(city, ALLOT_LAYER_PARCELS, &count);
    assert_ok(allot_city_begin(context, city, ALLOT_STEP_NEW));
    for (int64_t i = 0; i < count; i++) note_parcel(context, city, ids[i]);
    assert_ok(allot_city_commit(context, city));
    free(ids);
}

void assert_note_kept(const allot_city *city, int64_t note)
{
    bool found = false;
    for (allot_layer layer = ALLOT_LAYER_PARCELS; layer <= ALLOT_LAYER_RETIRED; layer++) {
        int64_t count, *ids = ids_of(city, layer, &count);
        for (int64_t i = 0; i < count; i++)
            found |= allot_city_value(city, layer, ids[i], 0).integer == note;
        free(ids);
    }
    if (!found) fail_msg("the note of parcel %" PRId64 " is lost", note);
}

void assert_block_tiled(const allot_city *city, int64_t id, uint64_t label)
{
    const allot_city_block *block = allot_city_get_block(city, id);
    allot_polygon *pieces = calloc((size_t)block->parcel_count + 1, sizeof *pieces);
    for (int64_t i = 0; i < block->parcel_count; i++) {
        const allot_city_parcel *shown = allot_city_block_parcel(block, i);
        // So no other parcel has its id.
        assert_ptr_equal(allot_city_get_parcel(city, shown->parcel->id), shown);
        assert_null(allot_city_get_retired(city, shown->parcel->id));
        assert_int_equal(shown->parcel->block_id, id);
        pieces[i] = shown->parcel->outline;
    }
    assert_tiles(&block->block->outline, pieces, block->parcel_count, label);
    free(pieces);
}

// A street that ends on a much narrower one stops there, so a corner of its strip may be land.
// This gives the length, from that end, of which that may be so.
static double mouth_at(const allot_city *city, const allot_street *line, alt_vec end)
{
    int64_t ids[16];
    allot_window box = alt_extent_of(end, end, 1);
    int64_t count = allot_city_find(city, ALLOT_LAYER_STREETS, &box, ids, 16);
    for (int64_t i = 0; i < count && i < 16; i++)
        if (line->width >= 1.7 * allot_city_get_street(city, ids[i])->line->width)
            return 1.5 * line->width;
    return 0;
}

// The strips are narrowed by as much as closing a gap may swing a street, and tidying move a kerb.
static void assert_clear_of(const allot_city *city, const allot_city_block *block,
                            const allot_street *line, uint64_t label)
{
    double slack = 0.5;
    (void)allot_params_get_number(allot_city_params(city, ALLOT_SCOPE_STREETS), "join", &slack);
    slack += 0.25;
    // Where the stretch to look at starts and ends, measured from the present piece's start.
    double first = mouth_at(city, line, line->points[0]);
    double last = -mouth_at(city, line, line->points[line->point_count - 1]);
    for (int32_t i = 1; i < line->point_count; i++)
        last += alt_distance(line->points[i - 1], line->points[i]);
    for (int32_t i = 1; i < line->point_count; i++) {
        alt_frame frame = {line->points[i - 1],
                           alt_unit(alt_sub(line->points[i], line->points[i - 1]))};
        double half = line->width / 2 - slack,
               length = alt_distance(line->points[i - 1], line->points[i]);
        double near = alt_max(slack, first), far = alt_min(length - slack, last);
        first -= length;
        last -= length;
        if (half <= 0 || far <= near) continue;
        allot_point corners[] = {{near, -half}, {far, -half}, {far, half}, {near, half}};
        for (int k = 0; k < 4; k++) corners[k] = alt_from_frame(frame, corners[k]);
        allot_polygon strip = {corners, (int32_t[]){4}, 1};
        if (!alt_extent_meet(alt_polygon_extent(&strip),
                             alt_polygon_extent(&block->block->outline)) ||
            !polygons_meet(&strip, &block->block->outline))
            continue;
        fail_msg("case %" PRIu64 ": block %" PRId64 " lies under street %" PRId64, label,
                 block->block->id, line->id);
    }
}

// Its parcels tile it, so it is enough to look at the block.
void assert_clear_of_streets(const allot_city *city, int64_t id, uint64_t label)
{
    const allot_city_block *block = allot_city_get_block(city, id);

    allot_window box = alt_polygon_extent(&block->block->outline);
    int64_t count = allot_city_find(city, ALLOT_LAYER_STREETS, &box, NULL, 0);
    int64_t *ids = calloc((size_t)count + 1, sizeof *ids);
    (void)allot_city_find(city, ALLOT_LAYER_STREETS, &box, ids, count);
    for (int64_t i = 0; i < count; i++)
        assert_clear_of(city, block, allot_city_get_street(city, ids[i])->line, label);
    free(ids);
}

void assert_step_clear_of_streets(const allot_city *city, uint64_t label)
{
    int64_t count, block_count, *blocks = ids_of(city, ALLOT_LAYER_BLOCKS, &block_count);
    for (allot_change change = ALLOT_CHANGE_MADE; change <= ALLOT_CHANGE_CHANGED; change++) {
        const int64_t *ids = allot_city_changes(city, ALLOT_LAYER_BLOCKS, change, &count);
        for (int64_t i = 0; i < count; i++) assert_clear_of_streets(city, ids[i], label);
        ids = allot_city_changes(city, ALLOT_LAYER_STREETS, change, &count);
        for (int64_t i = 0; i < count; i++)
            for (int64_t b = 0; b < block_count; b++)
                assert_clear_of(city, allot_city_get_block(city, blocks[b]),
                                allot_city_get_street(city, ids[i])->line, label);
    }
    free(blocks);
}

static allot_network *network_of(allot_context *context, const allot_city *city, int64_t *drawn)
{
    allot_network *network;
    assert_ok(allot_network_new(context, &network));
    for (allot_layer layer = ALLOT_LAYER_STREETS; layer <= ALLOT_LAYER_EXCLUSIONS; layer++) {
        int64_t count, *ids = ids_of(city, layer, &count);
        for (int64_t i = 0; i < count; i++) {
            const allot_city_land *land = allot_city_get_land(city, layer, ids[i]);
            const allot_city_block *block = allot_city_get_block(city, ids[i]);
            if (layer == ALLOT_LAYER_STREETS)
                assert_ok(allot_network_add_street(context, network,
                                                   allot_city_get_street(city, ids[i])->street));
            if (layer == ALLOT_LAYER_BOUNDARIES)
                assert_ok(allot_network_add_boundary(context, network, &land->outline));
            if (layer == ALLOT_LAYER_EXCLUSIONS)
                assert_ok(
                    allot_network_add_exclusion(context, network, &land->outline, land->resource));
            if (layer != ALLOT_LAYER_BLOCKS || !(block->state & ALLOT_CITY_DRAWN)) continue;
            assert_ok(allot_network_add_exclusion(context, network, &block->block->outline, NULL));
            ++*drawn;
        }
        free(ids);
    }
    return network;
}

static bool has_block(const allot_city *city, const allot_block *wanted)
{
    int64_t ids[64];
    allot_point corner = wanted->outline.points[0];
    allot_window window = {{corner.x - 0.01, corner.y - 0.01}, {corner.x + 0.01, corner.y + 0.01}};
    int64_t count = allot_city_find(city, ALLOT_LAYER_BLOCKS, &window, ids, 64);
    int32_t points = alt_point_count(&wanted->outline);
    for (int64_t b = 0; b < count && b < 64; b++) {
        const allot_block *block = allot_city_get_block(city, ids[b])->block;
        bool same = alt_point_count(&block->outline) == points && block->flags == wanted->flags;
        for (int32_t i = 0; same && i < points; i++)
            same = alt_distance(block->outline.points[i], wanted->outline.points[i]) < 1e-9 &&
                   block->edges[i].street_id == wanted->edges[i].street_id &&
                   block->edges[i].width == wanted->edges[i].width &&
                   block->edges[i].flags == wanted->edges[i].flags;
        if (same) return true;
    }
    return false;
}

void assert_blocks_fresh(allot_context *context, const allot_city *city, uint64_t label)
{
    int64_t drawn = 0;
    allot_network *network = network_of(context, city, &drawn);
    allot_blocks *fresh;
    assert_ok(allot_network_blocks(context, network, allot_city_params(city, ALLOT_SCOPE_STREETS),
                                   &fresh));
    for (int64_t i = 0; i < allot_blocks_count(fresh); i++) {
        const allot_block *block = allot_blocks_get(fresh, i);
        if (!has_block(city, block))
            fail_msg("case %" PRIu64 ": the block at (%.10g, %.10g) is missing", label,
                     block->outline.points[0].x, block->outline.points[0].y);
    }
    if (allot_blocks_count(fresh) + drawn != allot_city_count(city, ALLOT_LAYER_BLOCKS))
        fail_msg("case %" PRIu64 ": there are blocks left over", label);
    allot_blocks_free(fresh);
    allot_network_free(network);
}
