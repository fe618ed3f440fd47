// After any edits, a city has the blocks that its streets would give afresh, tiled by parcels, and
// undoing gives back what was there before.
#include "support/city.h"
#include "allot_curves.h"
#include "city/shapes.h"
#include "support/bytes.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_EDITS = 8 };

// 0 if the layer is empty.
static int64_t take_id(bytes *b, const allot_city *city, allot_layer layer)
{
    int64_t count, *ids = ids_of(city, layer, &count), id = count ? ids[take(b) % count] : 0;
    free(ids);
    return id;
}

static allot_status move_some(bytes *b, allot_city *city, int64_t block, allot_point p, bool copy)
{
    static const double turns[] = {0, 90, 180, 7}, scales[] = {1, 1, 0.5, 1.25};
    uint8_t how = take(b);
    allot_selection selection = {sizeof selection, .blocks = &block, .block_count = 1};
    allot_motion motion = {sizeof motion, .shift = {p.x - 80, p.y - 80}, .degrees = turns[how % 4],
                           .scale = scales[how / 4 % 4]};
    return (copy ? allot_city_copy : allot_city_transform)(fuzz_context(), city, &selection,
                                                           &motion);
}

static allot_status set_param(bytes *b, allot_city *city, int64_t block)
{
    static const char *const settings[][2] = {{"style", "recursive"}, {"style", "offset"},
                                              {"style", "none"},      {"lots", "3"},
                                              {"join", "6"},          {"turning_radius", "9"}};
    int which = take(b) % 6;
    return allot_city_set_param(fuzz_context(), city, which < 4 ? &block : NULL, 1,
                                settings[which][0], settings[which][1]);
}

// A merge is with a neighbour, as few other pairs touch.
static allot_status merge_near(allot_city *city, int64_t id, allot_point near)
{
    int64_t ids[] = {id, allot_city_nearest(city, ALLOT_LAYER_PARCELS, near, 50, NULL)};
    allot_parcel_lines *lines;
    if (allot_city_parcel_lines(fuzz_context(), city, id, &lines) == ALLOT_OK &&
        allot_parcel_lines_get(lines, (int32_t)near.x % 4))
        ids[1] = allot_parcel_lines_get(lines, (int32_t)near.x % 4)->neighbor;
    allot_parcel_lines_free(lines);
    return allot_city_merge_parcels(fuzz_context(), city, ids, 2, NULL);
}

static allot_status edit_by_hand(bytes *b, allot_city *city, int kind)
{
    allot_context *context = fuzz_context();
    int64_t id = take_id(b, city, ALLOT_LAYER_PARCELS);
    allot_point p[3];
    for (int i = 0; i < 3; i++) p[i] = take_point(b);
    allot_city_set_lock_rule(city, (allot_lock_rule)(kind / 8 % 3));
    switch (kind % 8) {
    case 0: return allot_city_split_parcel(context, city, id, p, 3, NULL, NULL);
    case 1: return allot_city_split_parcels(context, city, NULL, 0, p, 2, NULL, NULL);
    case 2: return merge_near(city, id, p[0]);
    case 3:
        return (kind & 8 ? allot_city_drag_corner : allot_city_move_corner)(context, city, id, p[0],
                                                                            p[1]);
    case 4:
        return (kind & 8 ? allot_city_drag_line : allot_city_move_line)(context, city, id, p[0],
                                                                        p[1]);
    case 5: return allot_city_slide_line(context, city, id, p[0], ALLOT_SLIDE_AREA, 20 * p[1].x);
    case 6:
        return allot_city_slide_line(context, city, id, p[0], (allot_slide)(1 + take(b) % 2),
                                     p[1].x / 2);
    default:
        if (kind / 8 % 4 == 3) return allot_city_renumber(context, city, NULL, 0);
        return allot_city_set_parcel_use(context, city, id, (allot_use)(take(b) % 4));
    }
}

static allot_status edit_by_figures(bytes *b, allot_city *city, int kind)
{
    allot_context *context = fuzz_context();
    int64_t id = take_id(b, city, ALLOT_LAYER_STREETS);
    const allot_city_street *street = allot_city_get_street(city, id);
    allot_point p = take_point(b);
    if (kind % 3 == 0) return allot_city_round_corner(context, city, id, p, take(b) / 4.0, NULL);
    if (kind % 3 == 1) return allot_city_set_radius(context, city, id, take(b) - 128);
    int64_t end = !street ? 0 : kind % 2 ? street->from : street->to;
    return allot_city_set_length(context, city, id, end, take(b));
}

static allot_status edit(bytes *b, allot_city *city)
{
    allot_context *context = fuzz_context();
    int kind = take(b);
    if (kind >= 96 && kind < 160) return edit_by_hand(b, city, kind);
    if (kind >= 160 && kind < 184) return edit_by_figures(b, city, kind);
    kind %= 16;
    allot_layer layer = kind < 3    ? ALLOT_LAYER_NODES
                        : kind < 9  ? ALLOT_LAYER_STREETS
                        : kind < 14 ? ALLOT_LAYER_BLOCKS
                                    : ALLOT_LAYER_PARCELS;
    int64_t id = take_id(b, city, layer);
    allot_point p[3];
    for (int i = 0; i < 3; i++) p[i] = take_point(b);
    if (getenv("FUZZ_SHOW"))
        printf("edit %d of %ld: %.17g %.17g, %.17g %.17g, %.17g %.17g\n", kind, (long)id, p[0].x,
               p[0].y, p[1].x, p[1].y, p[2].x, p[2].y);
    allot_block drawn = {sizeof drawn, .outline = {p, (int32_t[]){3}, 1}};
    switch (kind) {
    case 0: return allot_city_move_node(context, city, id, p[0]);
    case 1: return allot_city_delete_node(context, city, id);
    case 2: return allot_city_merge_nodes(context, city, id, take_id(b, city, layer));
    case 3: return add_line(context, city, p[0].x, p[0].y, p[1].x, p[1].y);
    case 4: return allot_city_add_node(context, city, id, p[0], NULL);
    case 5: return allot_city_delete_street(context, city, id);
    case 6: return allot_city_bend_street(context, city, id, p, 2, take(b) % 2);
    case 7: {
        int width = take(b);
        return width >= 240 ? allot_city_reset_width(context, city, id)
                            : allot_city_set_width(context, city, id, 5.0 * (width % 6));
    }
    case 8: return allot_city_set_access(context, city, id, take(b) % 2);
    case 9:
    case 10: return move_some(b, city, id, p[0], kind == 10);
    case 11: return set_param(b, city, id);
    case 12: return allot_city_add_block(context, city, &drawn, NULL);
    case 15: return allot_city_keep(context, city, NULL, 0, take(b) % 8);
    default: return allot_city_lock(context, city, layer, id, true);
    }
}

static void judge_step(allot_city *city, uint64_t before)
{
    assert_blocks_fresh(fuzz_context(), city, 0);
    for (allot_change change = ALLOT_CHANGE_MADE; change <= ALLOT_CHANGE_CHANGED; change++) {
        int64_t count;
        const int64_t *ids = allot_city_changes(city, ALLOT_LAYER_BLOCKS, change, &count);
        for (int64_t i = 0; i < count; i++) assert_block_tiled(city, ids[i], 0);
    }
    assert_step_clear_of_streets(city, 0);
    uint64_t after = city_print(city);
    assert_ok(allot_city_undo(fuzz_context(), city));
    assert_int_equal(city_print(city), before);
    assert_ok(allot_city_redo(fuzz_context(), city));
    assert_int_equal(city_print(city), after);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bytes b = {data, size};
    // A block that changes by less than this keeps its parcels.
    tiling_tolerance = ALT_SAME_PLACE;
    allot_city *city = grid_city(fuzz_context(), 1, 2, 0, "area_max=3000 width_max=70");
    note_all(fuzz_context(), city);
    int64_t noted = allot_city_count(city, ALLOT_LAYER_PARCELS);
    for (int i = 0; i < MOST_EDITS && b.size > 0; i++) {
        uint64_t before = city_print(city);
        int32_t steps = allot_city_undo_count(city);
        allot_status status = edit(&b, city);
        if (status != ALLOT_BAD_ARGUMENT) accepted(status);
        if (allot_city_undo_count(city) > steps) judge_step(city, before);
        else assert_int_equal(city_print(city), before);
    }
    // Opening a saved city does this.
    int64_t parcels = allot_city_count(city, ALLOT_LAYER_PARCELS);
    if (allot_city_join_streets(fuzz_context(), city) != ALLOT_OK)
        fail_msg("%s", allot_context_error(fuzz_context()));
    assert_int_equal(allot_city_count(city, ALLOT_LAYER_PARCELS), parcels);
    // What the user wrote on a parcel is never lost.
    for (int64_t id = 1; id <= noted; id++) assert_note_kept(city, id);
    allot_city_free(city);
    return 0;
}
