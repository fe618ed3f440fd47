// Edits of small cities, with answers known by hand.
#include "geometry/polygon.h"
#include "support/city_case.h"
#include "support/streets.h"

#include <stdlib.h>
#include <string.h>

static int notices;

static void count_notice(void *user, const char *message)
{
    (void)user, (void)message;
    notices++;
}

// Three by three blocks of 150 by 70 m. The middle one lies from (165, 85) to (315, 155).
static int set_up(void **state)
{
    (void)state;
    context = allot_context_new(NULL);
    allot_context_on_notice(context, count_notice, NULL);
    city = grid_city(context, 3, 3, 0, "style=recursive");
    notices = 0;
    return 0;
}

static int64_t count_of(allot_layer layer)
{
    return allot_city_count(city, layer);
}

static const allot_city_block *block_at(double x, double y)
{
    return allot_city_get_block(city, id_near(city, ALLOT_LAYER_BLOCKS, x, y));
}

static double block_area(double x, double y)
{
    return area_of(&block_at(x, y)->block->outline);
}

static void set_param(int64_t block, const char *name, const char *value)
{
    assert_ok(allot_city_set_param(context, city, block ? &block : NULL, 1, name, value));
}

static void scale_all(double scale)
{
    assert_ok(allot_city_transform(context, city, NULL,
                                   &(allot_motion){sizeof(allot_motion), .scale = scale}));
}

static void finds_things_by_place(void **state)
{
    (void)state;
    assert_int_equal(count_of(ALLOT_LAYER_NODES), 16);
    assert_int_equal(count_of(ALLOT_LAYER_STREETS), 24);
    assert_int_equal(count_of(ALLOT_LAYER_BLOCKS), 9);
    allot_window window = {{150, 70}, {170, 90}};
    assert_int_equal(allot_city_find(city, ALLOT_LAYER_NODES, &window, NULL, 0), 1);
    assert_int_equal(allot_city_find(city, ALLOT_LAYER_STREETS, &window, NULL, 0), 4);
    assert_int_equal(allot_city_find(city, ALLOT_LAYER_PARCELS, &window, NULL, 0), 4);
    allot_point at;
    assert_true(allot_city_nearest(city, ALLOT_LAYER_STREETS, (allot_point){200, 83}, 4, &at));
    assert_true(at.x == 200 && at.y == 80);
    assert_false(allot_city_nearest(city, ALLOT_LAYER_STREETS, (allot_point){200, 83}, 2, &at));
    assert_true(allot_city_bounds(city, &window));
    assert_near(window.high.x, 485, 0.5);
}

static void moving_a_node_redoes_its_four_blocks(void **state)
{
    (void)state;
    int64_t far = block_at(400, 200)->block->id, seed = block_at(240, 120)->block->seed;
    const allot_city_block *untouched = allot_city_get_block(city, far);
    assert_ok(allot_city_move_node(context, city, id_near(city, ALLOT_LAYER_NODES, 160, 80),
                                   (allot_point){166, 84}));
    assert_int_equal(change_count(city, ALLOT_LAYER_BLOCKS, ALLOT_CHANGE_CHANGED), 4);
    assert_int_equal(change_count(city, ALLOT_LAYER_BLOCKS, ALLOT_CHANGE_MADE), 0);
    assert_int_equal(change_count(city, ALLOT_LAYER_STREETS, ALLOT_CHANGE_CHANGED), 4);
    assert_ptr_equal(allot_city_get_block(city, far), untouched);
    assert_int_equal(block_at(240, 120)->block->seed, seed);
}

static void a_street_is_noded_where_it_crosses(void **state)
{
    (void)state;
    assert_ok(add_line(context, city, 100, -30, 100, 159.7));
    assert_int_equal(count_of(ALLOT_LAYER_NODES), 16 + 4);
    assert_int_equal(count_of(ALLOT_LAYER_STREETS), 24 + 3 + 3);
    assert_int_equal(count_of(ALLOT_LAYER_BLOCKS), 11);
    assert_int_equal(
        allot_city_node_streets(city, id_near(city, ALLOT_LAYER_NODES, 100, 160), NULL, 0), 3);
    assert_near(block_area(130, 40), 50 * 70, 1e-6);
}

static void split_and_merged_blocks_keep_id_seed_and_parameters(void **state)
{
    (void)state;
    int64_t id = block_at(240, 120)->block->id, seed = block_at(240, 120)->block->seed;
    set_param(id, "area_max", "400");
    assert_ok(add_line(context, city, 200, 80, 200, 160));
    assert_int_equal(block_at(260, 120)->block->id, id);
    assert_int_equal(block_at(260, 120)->block->seed, seed);
    assert_int_equal(block_at(180, 120)->block->id, 10);
    assert_string_equal(allot_params_get(block_at(180, 120)->block->params, "area_max"), "400");
    assert_ok(
        allot_city_delete_street(context, city, id_near(city, ALLOT_LAYER_STREETS, 200, 120)));
    assert_int_equal(block_at(180, 120)->block->id, id);
    assert_int_equal(block_at(180, 120)->block->seed, seed);
    set_param(id, "area_max", NULL);
    assert_null(block_at(180, 120)->block->params);
}

static void splitting_a_street_leaves_the_parcels(void **state)
{
    (void)state;
    int64_t parcel = id_near(city, ALLOT_LAYER_PARCELS, 270, 86), node;
    allot_point centre = allot_city_get_parcel(city, parcel)->centre;
    assert_ok(allot_city_add_node(context, city, id_near(city, ALLOT_LAYER_STREETS, 200, 80),
                                  (allot_point){200, 83}, &node));
    assert_memory_equal(&allot_city_get_parcel(city, parcel)->centre, &centre, sizeof centre);
    assert_int_equal(allot_city_get_parcel(city, parcel)->parcel->street_id, 25);
    assert_int_equal(change_count(city, ALLOT_LAYER_PARCELS, ALLOT_CHANGE_MADE), 0);
    assert_ok(allot_city_delete_node(context, city, node));
    assert_int_equal(count_of(ALLOT_LAYER_STREETS), 24);
    assert_memory_equal(&allot_city_get_parcel(city, parcel)->centre, &centre, sizeof centre);
}

// The bend is so slight that the kerb ignores it, as it must whether or not a node is there.
static void splitting_a_street_at_a_slight_bend_leaves_the_parcels(void **state)
{
    (void)state;
    int64_t street = id_near(city, ALLOT_LAYER_STREETS, 240, 80);
    allot_point bend = {230, 80.02};
    assert_ok(allot_city_bend_street(context, city, street, &bend, 1, false));
    int64_t parcel = id_near(city, ALLOT_LAYER_PARCELS, 270, 86);
    allot_point centre = allot_city_get_parcel(city, parcel)->centre;
    assert_ok(allot_city_add_node(context, city, street, bend, NULL));
    assert_memory_equal(&allot_city_get_parcel(city, parcel)->centre, &centre, sizeof centre);
    assert_int_equal(allot_city_get_parcel(city, parcel)->parcel->street_id, 25);
}

static void a_split_curve_is_the_same_curve(void **state)
{
    (void)state;
    int64_t street = id_near(city, ALLOT_LAYER_STREETS, 240, 80);
    assert_ok(allot_city_bend_street(context, city, street, (allot_point[]){{200, 104}, {280, 104}},
                                     2, true));
    assert_ok(allot_city_add_node(context, city, street, (allot_point){240, 98}, NULL));
    const allot_street *half = allot_city_get_street(city, street)->street;
    assert_true(half->flags & ALLOT_STREET_BEZIER && half->point_count == 4);
    const double wanted[] = {160, 80, 180, 92, 210, 98, 240, 98};
    for (int i = 0; i < 8; i++)
        assert_near(i % 2 ? half->points[i / 2].y : half->points[i / 2].x, wanted[i], 0.05);
}

static void closing_a_bay_makes_a_block_far_larger_than_the_edit(void **state)
{
    (void)state;
    const double path[] = {480, 0, 1500, 0, 3000, 0, 3000, 240, 1500, 240, 1490, 240};
    set_param(0, "style", "none");
    for (int i = 0; i < 10; i += 2)
        assert_ok(add_line(context, city, path[i], path[i + 1], path[i + 2], path[i + 3]));
    assert_ok(add_line(context, city, 480, 240, 1470, 240));
    assert_int_equal(count_of(ALLOT_LAYER_BLOCKS), 9);
    assert_ok(add_line(context, city, 1470, 240, 1490, 240));
    assert_near(block_area(2000, 100), 2510 * 230, 1e-3);
    assert_ok(
        allot_city_delete_street(context, city, id_near(city, ALLOT_LAYER_STREETS, 1480, 240)));
    assert_int_equal(count_of(ALLOT_LAYER_BLOCKS), 9);
}

static void a_turned_city_keeps_its_parcels(void **state)
{
    (void)state;
    int64_t count, *ids = ids_of(city, ALLOT_LAYER_PARCELS, &count);
    allot_point *centres = calloc((size_t)count, sizeof *centres);
    for (int64_t i = 0; i < count; i++) centres[i] = allot_city_get_parcel(city, ids[i])->centre;
    // Each of these rectangles also fits itself the other way round.
    allot_motion motion = {sizeof motion, .shift = {500000, 5800000}, .degrees = 150};
    assert_ok(allot_city_transform(context, city, NULL, &motion));
    assert_int_equal(count_of(ALLOT_LAYER_PARCELS), count);
    for (int64_t i = 0; i < count; i++) {
        allot_point now =
            alt_add(motion.shift, (allot_point){-sqrt(0.75) * centres[i].x - 0.5 * centres[i].y,
                                                0.5 * centres[i].x - sqrt(0.75) * centres[i].y});
        assert_near(alt_distance(allot_city_get_parcel(city, ids[i])->centre, now), 0, 1e-6);
    }
    free(centres);
    free(ids);
}

static void parcels_keep_their_place_in_a_stretched_block(void **state)
{
    (void)state;
    int64_t corner = id_near(city, ALLOT_LAYER_PARCELS, 474, 234), nodes[4];
    note_parcel(context, city, corner);
    allot_selection east = {sizeof east, nodes, .node_count = 4};
    assert_int_equal(
        allot_city_find(city, ALLOT_LAYER_NODES, &(allot_window){{479, -1}, {481, 241}}, nodes, 4),
        4);
    assert_ok(allot_city_transform(context, city, &east,
                                   &(allot_motion){sizeof(allot_motion), .shift = {200, 0}}));
    assert_near(alt_distance(allot_city_get_parcel(city, corner)->centre, (allot_point){660, 220}),
                0, 25);
}

static void retired_parcels_come_back_with_their_land(void **state)
{
    (void)state;
    note_all(context, city);
    int64_t count, *ids = ids_of(city, ALLOT_LAYER_PARCELS, &count), home = 0;
    allot_point *centres = calloc((size_t)count, sizeof *centres);
    for (int64_t i = 0; i < count; i++) centres[i] = allot_city_get_parcel(city, ids[i])->centre;
    scale_all(0.5);
    assert_true(count_of(ALLOT_LAYER_RETIRED) > count / 2);
    assert_int_equal(count_of(ALLOT_LAYER_RETIRED) + count_of(ALLOT_LAYER_PARCELS), count);
    scale_all(2);
    assert_int_equal(count_of(ALLOT_LAYER_RETIRED), 0);
    for (int64_t i = 0; i < count; i++)
        home += alt_distance(allot_city_get_parcel(city, ids[i])->centre, centres[i]) < 1e-6;
    assert_int_equal(home, count);
    // So small that the streets pave it all.
    scale_all(0.0625);
    assert_int_equal(count_of(ALLOT_LAYER_RETIRED), count);
    scale_all(16);
    assert_true(count_of(ALLOT_LAYER_RETIRED) < count / 5);
    free(centres);
    free(ids);
}

static void a_copy_has_the_same_parcels_and_fields(void **state)
{
    (void)state;
    int64_t block = block_at(240, 120)->block->id;
    set_param(block, "seed", "77");
    int64_t parcel = id_near(city, ALLOT_LAYER_PARCELS, 170, 90);
    note_parcel(context, city, parcel);
    allot_selection one = {sizeof one, .blocks = &block, .block_count = 1};
    assert_ok(allot_city_copy(context, city, &one,
                              &(allot_motion){sizeof(allot_motion), .shift = {1000, 0}}));
    assert_int_equal(count_of(ALLOT_LAYER_BLOCKS), 10);
    assert_int_equal(block_at(1240, 120)->block->seed, 77);
    int64_t twin = id_near(city, ALLOT_LAYER_PARCELS, 1170, 90);
    assert_int_not_equal(twin, parcel);
    assert_int_equal(allot_city_value(city, ALLOT_LAYER_PARCELS, twin, 0).integer, parcel);
    assert_true(allot_city_get_parcel(city, twin)->parcel->area ==
                allot_city_get_parcel(city, parcel)->parcel->area);
}

static void locks_hold_while_the_streets_stay(void **state)
{
    (void)state;
    int64_t parcel = id_near(city, ALLOT_LAYER_PARCELS, 230, 86),
            block = block_at(80, 200)->block->id;
    int64_t lots = block_at(80, 200)->parcel_count;
    double area = allot_city_get_parcel(city, parcel)->parcel->area;
    assert_ok(allot_city_lock(context, city, ALLOT_LAYER_PARCELS, parcel, true));
    assert_ok(allot_city_lock(context, city, ALLOT_LAYER_BLOCKS, block, true));
    set_param(0, "area_max", "300");
    assert_ok(
        allot_city_set_width(context, city, id_near(city, ALLOT_LAYER_STREETS, 320, 120), 20));
    assert_near(area_of(&allot_city_get_parcel(city, parcel)->parcel->outline), area, 1e-9);
    assert_true(area > 300 && block_at(240, 120)->parcel_count > 30);
    assert_block_tiled(city, block_at(240, 120)->block->id, 0);
    assert_int_equal(block_at(80, 200)->parcel_count, lots);
    assert_int_equal(notices, 0);
    assert_ok(allot_city_set_width(context, city, id_near(city, ALLOT_LAYER_STREETS, 240, 80), 20));
    assert_int_equal(notices, 1);
    assert_int_equal(allot_city_get_parcel(city, parcel)->state, ALLOT_CITY_LOCKED);
    assert_ok(allot_city_lock(context, city, ALLOT_LAYER_BLOCKS, block, false));
    assert_true(block_at(80, 200)->parcel_count > lots);
}

static void a_drag_is_one_step_from_where_it_began(void **state)
{
    (void)state;
    note_all(context, city);
    uint64_t before = city_print(city);
    int32_t steps = allot_city_undo_count(city);
    int64_t node = id_near(city, ALLOT_LAYER_NODES, 160, 80);
    // The first frame changes nothing, so the second must not amend the step before the drag.
    const allot_point path[] = {{160, 80}, {200, 110}, {300, 150}, {NAN, 0}, {161, 80}};
    for (int i = 0; i < 5; i++) {
        assert_ok(allot_city_begin(context, city, i ? ALLOT_STEP_AMEND : ALLOT_STEP_NEW));
        if (allot_city_move_node(context, city, node, path[i]) != ALLOT_OK) allot_city_cancel(city);
        else assert_ok(allot_city_commit(context, city));
        if (i == 2 || i == 3) assert_true(count_of(ALLOT_LAYER_RETIRED) > 5);
    }
    assert_true(count_of(ALLOT_LAYER_RETIRED) <= 2);
    assert_int_equal(allot_city_undo_count(city), steps + 1);
    assert_string_equal(allot_city_undo_label(city), "");
    assert_false(allot_city_label_step(city, "a label that is too long to be shown in any menu"));
    assert_true(allot_city_label_step(city, "drag"));
    assert_string_equal(allot_city_undo_label(city), "drag");
    assert_null(allot_city_redo_label(city));
    assert_ok(allot_city_undo(context, city));
    assert_int_equal(city_print(city), before);
    assert_string_equal(allot_city_redo_label(city), "drag");
    assert_false(allot_city_label_step(city, "an undo is no step"));
}

static void bad_edits_change_nothing(void **state)
{
    (void)state;
    uint64_t before = city_print(city);
    int64_t node = id_near(city, ALLOT_LAYER_NODES, 160, 80), block = 1;
    assert_int_equal(allot_city_move_node(context, city, node, (allot_point){320, 80}),
                     ALLOT_BAD_GEOMETRY);
    assert_int_equal(allot_city_delete_street(context, city, 999), ALLOT_BAD_ARGUMENT);
    assert_string_equal(allot_context_error(context), "there is no street 999");
    assert_int_equal(allot_city_set_width(context, city, 1, -1), ALLOT_BAD_ARGUMENT);
    assert_int_equal(allot_city_delete_block(context, city, 1), ALLOT_BAD_ARGUMENT);
    assert_int_equal(allot_city_set_param(context, city, &block, 1, "stile", "none"),
                     ALLOT_BAD_OPTION);
    assert_int_equal(allot_city_redo(context, city), ALLOT_BAD_ARGUMENT);
    assert_int_equal(allot_city_transform(context, city, NULL,
                                          &(allot_motion){sizeof(allot_motion), .scale = 1e4}),
                     ALLOT_TOO_LARGE);
    assert_ok(allot_city_begin(context, city, ALLOT_STEP_NEW));
    assert_ok(allot_city_delete_node(context, city, node));
    assert_int_equal(allot_city_undo(context, city), ALLOT_BAD_ARGUMENT);
    allot_city_cancel(city);
    assert_int_equal(city_print(city), before);
}

static void fields_keep_their_types(void **state)
{
    (void)state;
    int32_t name, flag;
    allot_layer parcels = ALLOT_LAYER_PARCELS;
    assert_ok(allot_city_add_field(context, city, parcels, (allot_field){"Name", ALLOT_TYPE_TEXT},
                                   &name));
    assert_ok(allot_city_add_field(context, city, parcels,
                                   (allot_field){"sold", ALLOT_TYPE_BOOLEAN}, &flag));
    assert_int_equal(
        allot_city_add_field(context, city, parcels, (allot_field){"NAME", ALLOT_TYPE_REAL}, NULL),
        ALLOT_BAD_ARGUMENT);
    assert_int_equal(
        allot_city_add_field(context, city, parcels, (allot_field){"Area", ALLOT_TYPE_REAL}, NULL),
        ALLOT_BAD_ARGUMENT);
    assert_int_equal(allot_city_set_value(context, city, parcels, 1, flag,
                                          (allot_value){ALLOT_TYPE_INTEGER, .integer = 2}),
                     ALLOT_BAD_ARGUMENT);
    assert_ok(allot_city_set_value(context, city, parcels, 1, name,
                                   (allot_value){ALLOT_TYPE_TEXT, .text = ""}));
    assert_int_equal(change_count(city, parcels, ALLOT_CHANGE_CHANGED), 1);
    assert_string_equal(allot_city_value(city, parcels, 1, name).text, "");
    assert_int_equal(allot_city_value(city, parcels, 1, flag).type, ALLOT_TYPE_NULL);
}

static void drawn_blocks_are_edited_as_polygons(void **state)
{
    (void)state;
    shape s;
    shape_read(&s, "1000 0, 1100 0, 1100 60, 1000 60");
    allot_blocks *blocks;
    allot_network *network;
    assert_ok(allot_blocks_new(context, &blocks));
    assert_ok(allot_network_new(context, &network));
    add_streets(context, network, "10: 900 -100, 1200 -100, 1200 200, 900 200, 900 -100");
    assert_ok(allot_blocks_add(context, blocks,
                               &(allot_block){sizeof(allot_block), .outline = polygon_of(&s)}));
    assert_ok(allot_city_add(context, city, network, blocks));
    assert_int_equal(count_of(ALLOT_LAYER_BLOCKS), 10);
    int64_t id = block_at(1050, 30)->block->id,
            parcel = id_near(city, ALLOT_LAYER_PARCELS, 1001, 1);
    note_parcel(context, city, parcel);
    shape_read(&s, "1000 0, 1100 0, 1120 30, 1100 60, 1000 60");
    allot_polygon outline = polygon_of(&s);
    assert_ok(allot_city_reshape_block(context, city, id, &outline, NULL));
    assert_block_tiled(city, id, 0);
    assert_near(block_area(1050, 30), 6600, 1e-9);
    assert_int_equal(id_near(city, ALLOT_LAYER_PARCELS, 1001, 1), parcel);
    assert_ok(allot_city_delete_block(context, city, id));
    assert_int_equal(allot_city_value(city, ALLOT_LAYER_RETIRED, parcel, 0).integer, parcel);
    allot_network_free(network);
    allot_blocks_free(blocks);
}

static allot_status one_of_each(allot_context *own, allot_city *small, int which)
{
    allot_motion motion = {sizeof motion, .shift = {0, 500}, .scale = which == 5 ? 0.5 : 1};
    switch (which) {
    case 0:
        return allot_city_add_field(own, small, ALLOT_LAYER_PARCELS,
                                    (allot_field){"n", ALLOT_TYPE_TEXT}, NULL);
    case 1:
        return allot_city_set_value(own, small, ALLOT_LAYER_PARCELS, 2, 0,
                                    (allot_value){ALLOT_TYPE_TEXT, .text = "x"});
    case 2: return allot_city_lock(own, small, ALLOT_LAYER_PARCELS, 1, true);
    case 3: return allot_city_set_param(own, small, (int64_t[]){1}, 1, "lots", "6");
    case 4: return add_line(own, small, 80, -20, 90, 100);
    case 5: return allot_city_transform(own, small, NULL, &motion);
    case 6: return allot_city_copy(own, small, NULL, &motion);
    default: return allot_city_undo(own, small);
    }
}

static allot_status edit_short_of_memory(allot_context *own, void *user)
{
    (void)user;
    allot_city *small;
    allot_status status = make_grid(own, 1, 1, 5, "", &small);
    if (status == ALLOT_OK) allot_city_mark_saved(small);
    for (int which = 0; status == ALLOT_OK && which < 8; which++) {
        uint64_t before = city_print(small);
        status = one_of_each(own, small, which);
        if (status != ALLOT_OK) assert_int_equal(city_print(small), before);
    }
    allot_city_free(small);
    return status;
}

static void running_out_of_memory_changes_nothing(void **state)
{
    (void)state;
    assert_survives_no_memory(edit_short_of_memory, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CITY_TEST(finds_things_by_place),
        CITY_TEST(moving_a_node_redoes_its_four_blocks),
        CITY_TEST(a_street_is_noded_where_it_crosses),
        CITY_TEST(split_and_merged_blocks_keep_id_seed_and_parameters),
        CITY_TEST(splitting_a_street_leaves_the_parcels),
        CITY_TEST(splitting_a_street_at_a_slight_bend_leaves_the_parcels),
        CITY_TEST(a_split_curve_is_the_same_curve),
        CITY_TEST(closing_a_bay_makes_a_block_far_larger_than_the_edit),
        CITY_TEST(a_turned_city_keeps_its_parcels),
        CITY_TEST(parcels_keep_their_place_in_a_stretched_block),
        CITY_TEST(retired_parcels_come_back_with_their_land),
        CITY_TEST(a_copy_has_the_same_parcels_and_fields),
        CITY_TEST(locks_hold_while_the_streets_stay),
        CITY_TEST(a_drag_is_one_step_from_where_it_began),
        CITY_TEST(bad_edits_change_nothing),
        CITY_TEST(fields_keep_their_types),
        CITY_TEST(drawn_blocks_are_edited_as_polygons),
        cmocka_unit_test(running_out_of_memory_changes_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
