// Kept parcels, and streets that take their land, with answers known by hand.
#include "geometry/index.h"
#include "geometry/polygon.h"
#include "support/city_case.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FIELD "0 0, 420 -30, 470 260, 200 330, -20 240"
#define PARK "150 100, 240 105, 235 170, 145 165"

static char told[4096];

static void take_notice(void *user, const char *message)
{
    (void)user;
    size_t used = strlen(told);
    (void)snprintf(told + used, sizeof told - used, "%s\n", message);
}

#define assert_told(words) assert_non_null(strstr(told, words))

static void restore_in_strips(const allot_block *block)
{
    static const int32_t four = 4;
    static const double widths[] = {10, 0, 10, 0};
    static const uint8_t roles[] = {ALLOT_ROLE_FRONT, ALLOT_ROLE_SIDE, ALLOT_ROLE_FRONT,
                                    ALLOT_ROLE_SIDE};
    allot_point low = alt_polygon_extent(&block->outline).low, corners[5][4];
    static const allot_parcel_mark marks[5];
    allot_parcel lots[5];
    for (int i = 0; i < 5; i++) {
        for (int k = 0; k < 4; k++)
            corners[i][k] =
                (allot_point){low.x + 30 * (i + (k == 1 || k == 2)), low.y + 70 * (k > 1)};
        lots[i] = (allot_parcel){5 * block->id + i,
                                 block->id,
                                 .seed = 1,
                                 .outline = {corners[i], &four, 1},
                                 widths,
                                 roles,
                                 2100,
                                 60,
                                 30,
                                 70};
    }
    allot_saved_block saved = {sizeof saved, block,        "recursive", ALLOT_CITY_KEPT,
                               lots,         sizeof *lots, marks,       .parcel_count = 5};
    assert_ok(allot_city_restore_block(context, city, &saved));
}

// Three by three blocks of 150 by 70 m. The middle one lies from (165, 85) to (315, 155). Each is
// cut into five lots of 30 by 70 m, which are kept.
static int set_up(void **state)
{
    (void)state;
    context = allot_context_new(NULL);
    allot_context_on_notice(context, take_notice, NULL);
    allot_city *grid = grid_city(context, 3, 3, 0, "lots=5 area_min=1500 area_max=2500");
    assert_ok(allot_city_new(context, &city));
    assert_ok(allot_city_begin(context, city, ALLOT_STEP_RESTORE));
    assert_ok(allot_city_set_params(context, city, ALLOT_SCOPE_LOTS,
                                    allot_city_params(grid, ALLOT_SCOPE_LOTS)));
    for (int64_t id = 1; id <= allot_city_count(grid, ALLOT_LAYER_STREETS); id++)
        assert_ok(
            allot_city_restore_street(context, city, allot_city_get_street(grid, id)->street, 0));
    for (int64_t id = 1; id <= 9; id++) restore_in_strips(allot_city_get_block(grid, id)->block);
    assert_ok(allot_city_commit(context, city));
    allot_city_free(grid);
    told[0] = 0;
    return 0;
}

static const allot_parcel *parcel_at(double x, double y)
{
    int64_t id = allot_city_nearest(city, ALLOT_LAYER_PARCELS, (allot_point){x, y}, 0, NULL);
    assert_true(id > 0);
    return allot_city_get_parcel(city, id)->parcel;
}

static void assert_same_parcels(void)
{
    assert_int_equal(change_count(city, ALLOT_LAYER_PARCELS, ALLOT_CHANGE_MADE), 0);
    assert_int_equal(change_count(city, ALLOT_LAYER_PARCELS, ALLOT_CHANGE_RETIRED), 0);
}

static void shift_street(double x, double y, double east, double north)
{
    int64_t street = id_near(city, ALLOT_LAYER_STREETS, x, y);
    allot_selection chosen = {sizeof chosen, .streets = &street, .street_count = 1};
    assert_ok(allot_city_transform(context, city, &chosen,
                                   &(allot_motion){sizeof(allot_motion), .shift = {east, north}}));
}

static void delete_street(double x, double y)
{
    assert_ok(allot_city_delete_street(context, city, id_near(city, ALLOT_LAYER_STREETS, x, y)));
}

// The street's nodes move by 32 m in 160, so the land beside the other two stretches by a fifth.
static void parcels_stretch_with_a_street(void **state)
{
    (void)state;
    int64_t middle = parcel_at(240, 120)->id;
    shift_street(320, 120, 32, 0);
    assert_same_parcels();
    const allot_parcel *parcel = allot_city_get_parcel(city, middle)->parcel;
    assert_near(parcel->area, 36 * 70, 5);
    assert_int_equal(parcel->flags, ALLOT_FLAG_LARGE);
    assert_int_equal(parcel_at(416, 120)->flags, 0); // 24 by 70 m.
    shift_street(352, 120, -32, 0);
    parcel = allot_city_get_parcel(city, middle)->parcel;
    assert_near(parcel->area, 30 * 70, 10);
    assert_int_equal(parcel->flags, 0);
    assert_int_equal(alt_point_count(&parcel->outline), 4);
}

static void parcels_follow_a_bend(void **state)
{
    (void)state;
    int64_t middle = parcel_at(240, 120)->id, street = id_near(city, ALLOT_LAYER_STREETS, 240, 160);
    assert_ok(allot_city_bend_street(context, city, street, &(allot_point){240, 180}, 1, false));
    assert_same_parcels();
    assert_int_equal(parcel_at(240, 170)->id, middle);
}

static void a_wider_street_trims_only_the_lots_beside_it(void **state)
{
    (void)state;
    assert_ok(
        allot_city_set_width(context, city, id_near(city, ALLOT_LAYER_STREETS, 320, 120), 16));
    assert_same_parcels();
    assert_near(parcel_at(300, 120)->area, 27 * 70, 1e-6);
    assert_near(parcel_at(270, 120)->area, 30 * 70, 1e-6);
}

static void a_new_street_cuts_through(void **state)
{
    (void)state;
    int64_t middle = parcel_at(240, 120)->id;
    assert_ok(add_line(context, city, 160, 110, 320, 110));
    assert_int_equal(change_count(city, ALLOT_LAYER_PARCELS, ALLOT_CHANGE_MADE), 5);
    assert_int_equal(change_count(city, ALLOT_LAYER_PARCELS, ALLOT_CHANGE_RETIRED), 0);
    assert_int_equal(parcel_at(240, 130)->id, middle);
    assert_near(parcel_at(240, 130)->area, 30 * 40, 1e-6);
    assert_near(parcel_at(240, 90)->area, 30 * 20, 1e-6);
    assert_int_equal(parcel_at(240, 90)->flags, ALLOT_FLAG_SMALL);
    assert_true(allot_city_get_block(city, parcel_at(240, 90)->block_id)->state & ALLOT_CITY_KEPT);
}

// The street runs from x = 227 to 237, and leaves 2 m of the lot to its west.
static void a_sliver_joins_its_neighbour(void **state)
{
    (void)state;
    assert_ok(add_line(context, city, 232, 80, 232, 160));
    assert_same_parcels();
    assert_near(parcel_at(226, 120)->area, 32 * 70, 1e-6);
    assert_near(parcel_at(240, 120)->area, 18 * 70, 1e-6);
}

static void neighbours_share_a_deleted_street(void **state)
{
    (void)state;
    delete_street(240, 160);
    assert_same_parcels();
    assert_near(parcel_at(240, 120)->area, 30 * 75, 1e-6);
    assert_near(parcel_at(240, 200)->area, 30 * 75, 1e-6);
    assert_int_equal(alt_point_count(&parcel_at(240, 120)->outline), 4);
    delete_street(240, 80);
    assert_int_equal(parcel_at(240, 120)->flags, ALLOT_FLAG_LANDLOCKED);
}

static void a_limit_line_stands_in_for_the_edge_of_town(void **state)
{
    (void)state;
    delete_street(240, 0);
    assert_same_parcels();
    assert_told("limit line");
    assert_near(parcel_at(240, 40)->area, 30 * 75, 1e-6);
    delete_street(240, 0);
    assert_int_equal(change_count(city, ALLOT_LAYER_PARCELS, ALLOT_CHANGE_RETIRED), 5);
}

static void settings_wait_for_a_recut(void **state)
{
    (void)state;
    assert_ok(allot_city_set_param(context, city, NULL, 0, "lots", "3"));
    assert_int_equal(allot_city_count(city, ALLOT_LAYER_PARCELS), 45);
    assert_told("9 blocks are kept");
    int64_t block = parcel_at(240, 120)->block_id;
    assert_ok(allot_city_keep(context, city, &block, 1, false));
    assert_int_equal(allot_city_count(city, ALLOT_LAYER_PARCELS), 43);
    assert_int_equal(allot_city_get_block(city, block)->state, 0);
}

static void a_locked_parcel_is_rigid_until_a_street_takes_its_land(void **state)
{
    (void)state;
    int64_t locked = parcel_at(180, 120)->id;
    assert_ok(allot_city_lock(context, city, ALLOT_LAYER_PARCELS, locked, true));

    int64_t street = id_near(city, ALLOT_LAYER_STREETS, 320, 120);
    assert_ok(allot_city_bend_street(context, city, street, &(allot_point){340, 120}, 1, false));
    assert_near(allot_city_get_parcel(city, locked)->parcel->area, 30 * 70, 1e-9);
    assert_string_equal(told, "");
    assert_ok(add_line(context, city, 160, 110, 320, 110));
    assert_told("is locked");
    assert_near(allot_city_get_parcel(city, locked)->parcel->area, 30 * 40, 1e-6);
}

static int64_t add_park(const char *text)
{
    static shape s;
    shape_read(&s, text);
    allot_params *whole = params_of(context, ALLOT_SCOPE_LOTS, "lots=1");
    int64_t id;
    assert_ok(allot_city_add_block(
        context, city, &(allot_block){sizeof(allot_block), polygon_of(&s), .params = whole}, &id));
    allot_params_free(whole);
    return id;
}

static double block_area(int64_t id)
{
    return alt_polygon_area(&allot_city_get_block(city, id)->block->outline);
}

static void a_street_takes_its_land_from_a_drawn_block(void **state)
{
    (void)state;
    int64_t park = add_park("200 85, 260 85, 260 135, 200 135");
    assert_string_equal(told, "");
    shift_street(240, 80, 0, 4);
    assert_near(block_area(park), 60 * 46, 1e-6);
    assert_told("takes 240 m2");
    assert_ok(add_line(context, city, 220, 84, 220, 160));
    assert_near(block_area(park), 35 * 46, 1e-6);
    assert_near(block_area(parcel_at(205, 100)->block_id), 15 * 46, 1e-6);
    assert_true(allot_city_get_block(city, parcel_at(205, 100)->block_id)->state &
                ALLOT_CITY_DRAWN);
}

static void a_block_drawn_over_a_street_gives_way(void **state)
{
    (void)state;
    int64_t park = add_park("200 60, 260 60, 260 135, 200 135");
    assert_near(block_area(park), 60 * 50, 1e-6);
    assert_told("takes 600 m2");
}

static void a_kept_block_can_be_reshaped_or_deleted(void **state)
{
    (void)state;
    static shape s;
    shape_read(&s, "165 85, 315 85, 315 135, 165 135");
    allot_polygon outline = polygon_of(&s);
    assert_ok(
        allot_city_reshape_block(context, city, parcel_at(240, 120)->block_id, &outline, NULL));
    assert_same_parcels();
    assert_near(parcel_at(240, 120)->area, 30 * 50, 1);
    assert_ok(allot_city_delete_block(context, city, parcel_at(80, 40)->block_id));
    assert_int_equal(allot_city_count(city, ALLOT_LAYER_BLOCKS), 8);
}

static void a_dragged_street_gets_a_junction(void **state)
{
    (void)state;
    assert_ok(add_line(context, city, 240, 80, 240, 120));
    int64_t tip = id_near(city, ALLOT_LAYER_NODES, 240, 120);
    assert_ok(allot_city_move_node(context, city, tip, (allot_point){240, 200}));
    assert_int_equal(
        allot_city_node_streets(city, id_near(city, ALLOT_LAYER_NODES, 240, 160), NULL, 0), 4);
    assert_ok(allot_city_undo(context, city));
    assert_int_equal(allot_city_nearest(city, ALLOT_LAYER_NODES, (allot_point){240, 160}, 15, NULL),
                     0);
}

static void every_node_of_a_layout_can_be_dragged(void **state)
{
    (void)state;
    static const char *const settings[] = {"", "boundary=none pattern=tree", "pattern=cul-de-sac"};
    for (int kind = 0; kind < 3; kind++) {
        allot_city_free(city);
        city = layout_city(context, FIELD, kind ? NULL : PARK, settings[kind]);
        int64_t count, *nodes = ids_of(city, ALLOT_LAYER_NODES, &count);
        for (int64_t i = 0; i < count; i++) {
            allot_point at = allot_city_get_node(city, nodes[i])->at;
            assert_ok(
                allot_city_move_node(context, city, nodes[i], (allot_point){at.x + 4, at.y - 3}));
            assert_same_parcels();
            assert_true(change_count(city, ALLOT_LAYER_PARCELS, ALLOT_CHANGE_CHANGED) > 0);
            assert_ok(allot_city_undo(context, city));
        }
        free(nodes);
    }
}

static void a_street_takes_its_land_from_a_layouts_park(void **state)
{
    (void)state;
    allot_city_free(city);
    city = layout_city(context, FIELD, PARK, "");
    allot_parcel park = *parcel_at(190, 135);
    assert_int_equal(park.kind, ALLOT_KIND_WHOLE);
    assert_ok(add_line(context, city, 170, 60, 170, 135));
    assert_told("which is undivided");
    assert_int_equal(parcel_at(190, 135)->id, park.id);
    assert_true(parcel_at(190, 135)->area < park.area - 250);
}

static void blocks_that_streets_would_not_make_stay_drawn(void **state)
{
    (void)state;
    (void)add_park("1000 0, 1100 0, 1100 100, 1000 100");
    uint64_t before = city_print(city);
    assert_int_equal(allot_city_attach(context, city), ALLOT_BAD_GEOMETRY);
    assert_int_equal(city_print(city), before);
}

// Three lots of 20 by 30 m, with a crack of 0.1 m after the first, 7 m north of a street.
static allot_status add_surveyed(allot_context *own, allot_city *to, int64_t ids[3])
{
    static const allot_point corners[3][4] = {{{0, 7}, {19.9, 7}, {19.9, 37}, {0, 37}},
                                              {{20, 7}, {40, 7}, {40, 37}, {20, 37}},
                                              {{40, 7}, {60, 7}, {60, 37}, {40, 37}}};
    static const int32_t four = 4;
    static const allot_point line[] = {{-10, 0}, {70, 0}};
    allot_polygon lots[] = {{corners[0], &four, 1}, {corners[1], &four, 1}, {corners[2], &four, 1}};
    allot_network *streets;
    allot_survey *survey;
    assert_ok(allot_network_new(context, &streets));
    assert_ok(allot_network_add_street(
        context, streets, &(allot_street){sizeof(allot_street), line, 2, .width = 10}));
    allot_survey_input input = {sizeof input, lots, 3, .streets = streets, .smooth = 0.001};
    assert_ok(allot_survey_new(context, &input, &survey));
    allot_status status = allot_city_add_survey(own, to, survey, streets, ids);
    allot_survey_free(survey);
    allot_network_free(streets);
    return status;
}

static void surveyed_parcels_are_kept_and_follow_their_street(void **state)
{
    (void)state;
    allot_city_free(city);
    assert_ok(allot_city_new(context, &city));
    int64_t ids[3];
    assert_ok(add_surveyed(context, city, ids));
    assert_int_equal(allot_city_count(city, ALLOT_LAYER_PARCELS), 3);
    assert_int_equal(parcel_at(50, 20)->id, ids[2]);
    assert_near(parcel_at(50, 20)->area, 600, 1e-3);
    assert_near(parcel_at(10, 20)->area + parcel_at(30, 20)->area, 1200, 1e-3);
    shift_street(30, 0, 0, -5);
    assert_same_parcels();
    assert_near(parcel_at(50, 20)->area, 700, 1e-3);
    delete_street(30, -5);
    assert_int_equal(parcel_at(50, 20)->flags, ALLOT_FLAG_LANDLOCKED);
}

static allot_status edit_kept_parcels(allot_context *own, void *user)
{
    (void)user;
    allot_city *small;
    int64_t ids[3];
    allot_status status = make_grid(own, 2, 1, 0, "", &small);
    if (status == ALLOT_OK) status = allot_city_keep(own, small, NULL, 0, true);
    if (status == ALLOT_OK) status = allot_city_move_node(own, small, 2, (allot_point){5, 90});
    if (status == ALLOT_OK) status = allot_city_delete_street(own, small, 1);
    if (status == ALLOT_OK) status = add_surveyed(own, small, ids);
    if (status == ALLOT_OK) status = add_line(own, small, 30, 0, 30, 80);
    allot_city_free(small);
    return status;
}

static void memory_may_run_out(void **state)
{
    (void)state;
    assert_survives_no_memory(edit_kept_parcels, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        JUDGED_TEST(parcels_stretch_with_a_street),
        JUDGED_TEST(parcels_follow_a_bend),
        JUDGED_TEST(a_wider_street_trims_only_the_lots_beside_it),
        JUDGED_TEST(a_new_street_cuts_through),
        JUDGED_TEST(a_sliver_joins_its_neighbour),
        JUDGED_TEST(neighbours_share_a_deleted_street),
        JUDGED_TEST(a_limit_line_stands_in_for_the_edge_of_town),
        JUDGED_TEST(settings_wait_for_a_recut),
        JUDGED_TEST(a_locked_parcel_is_rigid_until_a_street_takes_its_land),
        JUDGED_TEST(a_street_takes_its_land_from_a_drawn_block),
        JUDGED_TEST(a_block_drawn_over_a_street_gives_way),
        JUDGED_TEST(a_kept_block_can_be_reshaped_or_deleted),
        JUDGED_TEST(a_dragged_street_gets_a_junction),
        JUDGED_TEST(every_node_of_a_layout_can_be_dragged),
        JUDGED_TEST(a_street_takes_its_land_from_a_layouts_park),
        JUDGED_TEST(blocks_that_streets_would_not_make_stay_drawn),
        JUDGED_TEST(surveyed_parcels_are_kept_and_follow_their_street),
        JUDGED_TEST(memory_may_run_out)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
