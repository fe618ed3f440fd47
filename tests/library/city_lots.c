// Lots edited by hand, and the locks that guard them, with answers known by hand.
#include "geometry/polygon.h"
#include "support/city_case.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define P(x, y) ((allot_point){x, y})
#define LINE(...)                                                                                  \
    (allot_point[]){__VA_ARGS__},                                                                  \
        (int32_t)(sizeof((allot_point[]){__VA_ARGS__}) / sizeof(allot_point))

static char told[4096];

static void take_notice(void *user, const char *message)
{
    (void)user;
    size_t used = strlen(told);
    (void)snprintf(told + used, sizeof told - used, "%s\n", message);
}

#define assert_told(words) assert_non_null(strstr(told, words))

// The edit fails with these words, and changes nothing.
#define assert_refused(call, status, words)                                                        \
    do {                                                                                           \
        uint64_t before_ = city_print(city);                                                       \
        assert_int_equal(call, status);                                                            \
        if (!strstr(allot_context_error(context), words))                                          \
            fail_msg("%s", allot_context_error(context));                                          \
        assert_int_equal(city_print(city), before_);                                               \
    } while (0)

static int64_t id_at(const allot_city *in, double x, double y)
{
    return allot_city_nearest(in, ALLOT_LAYER_PARCELS, P(x, y), 0, NULL);
}

static const allot_parcel *at(double x, double y)
{
    assert_true(id_at(city, x, y) > 0);
    return allot_city_get_parcel(city, id_at(city, x, y))->parcel;
}

#define assert_area(x, y, wanted) assert_near(at(x, y)->area, wanted, 1e-6)

static allot_status split_at(double x, double y, const allot_point *line, int32_t count)
{
    return allot_city_split_parcel(context, city, at(x, y)->id, line, count, NULL, NULL);
}

static allot_status merge_at(const allot_point *places, int32_t count)
{
    int64_t ids[16];
    for (int32_t i = 0; i < count; i++) ids[i] = at(places[i].x, places[i].y)->id;
    return allot_city_merge_parcels(context, city, ids, count, NULL);
}

static void set_text(int64_t id, const char *name, const char *text)
{
    int32_t field;
    assert_ok(allot_city_add_field(context, city, ALLOT_LAYER_PARCELS,
                                   (allot_field){name, ALLOT_TYPE_TEXT}, &field));
    assert_ok(allot_city_set_value(context, city, ALLOT_LAYER_PARCELS, id, field,
                                   (allot_value){ALLOT_TYPE_TEXT, .text = text}));
}

static const char *name_at(double x, double y)
{
    return allot_city_name(city, ALLOT_LAYER_PARCELS, at(x, y)->id);
}

// Two blocks. The first lies from (5, 5) to (155, 75), with a rear line at y = 40. Its south row
// has five lots 30 m wide, and its north row lines at x = 50, 95 and 125. The second is whole.
static allot_status make_rows(allot_context *c, allot_city **out)
{
    ALT_TRY(make_grid(c, 2, 1, 0, "", out));
    ALT_TRY(allot_city_set_param(c, *out, NULL, 0, "style", "none"));
    ALT_TRY(allot_city_set_param(c, *out, NULL, 0, "area_min", "600"));
    ALT_TRY(allot_city_split_parcels(c, *out, NULL, 0, LINE({0, 40}, {160, 40}), NULL, NULL));
    ALT_TRY(
        allot_city_split_parcels(c, *out, NULL, 0,
                                 LINE({35, 45}, {35, 0}, {65, 0}, {65, 40}, {95, 40}, {95, 0},
                                      {125, 0}, {125, 80}, {95, 80}, {95, 40}, {50, 40}, {50, 80}),
                                 NULL, NULL));
    return ALLOT_OK;
}

static int set_up(void **state)
{
    (void)state;
    context = allot_context_new(NULL);
    allot_context_on_notice(context, take_notice, NULL);
    assert_ok(make_rows(context, &city));
    assert_int_equal(allot_city_count(city, ALLOT_LAYER_PARCELS), 10);
    told[0] = 0;
    return 0;
}

static void a_long_line_splits_only_its_parcel(void **state)
{
    (void)state;
    allot_parcel was = *at(50, 20);
    set_text(was.id, "name", "Mill");
    const int64_t *pieces;
    int64_t count;
    assert_ok(allot_city_split_parcel(context, city, was.id, LINE({45, -500}, {45, 500}), &pieces,
                                      &count));
    assert_int_equal(count, 2);
    assert_int_equal(pieces[0], was.id);
    assert_int_equal(at(60, 20)->id, was.id);
    assert_int_equal(at(40, 20)->id, pieces[1]);
    assert_area(60, 20, 20 * 35);
    assert_area(40, 20, 10 * 35);
    assert_area(20, 60, 45 * 35);
    assert_string_equal(name_at(60, 20), "Mill");
    assert_null(name_at(40, 20));
    assert_int_equal(at(60, 20)->lot_number, was.lot_number);
    assert_int_equal(at(60, 20)->seed, was.seed);
    assert_int_equal(at(40, 20)->lot_number, 10);
    assert_int_equal(at(40, 20)->flags, ALLOT_FLAG_SMALL);
    assert_int_equal(at(60, 20)->flags, 0);
    assert_int_equal(at(20, 60)->neighbors, 4);
    // The parcel itself, and the one behind, which has a new point and a new neighbour.
    assert_int_equal(change_count(city, ALLOT_LAYER_PARCELS, ALLOT_CHANGE_CHANGED), 2);
    assert_string_equal(told, "");
    assert_ok(allot_city_merge_parcels(context, city, pieces, count, NULL));
    assert_int_equal(alt_point_count(&at(50, 20)->outline), 5);
}

static void lines_may_bend_and_cross_twice(void **state)
{
    (void)state;
    assert_ok(split_at(50, 20, LINE({45, 0}, {45, 20}, {55, 20}, {55, 0})));
    assert_area(50, 10, 150);
    const int64_t *pieces;
    int64_t count;
    assert_ok(allot_city_split_parcel(context, city, at(50, 30)->id, LINE({0, 15}, {99, 15}),
                                      &pieces, &count));
    assert_int_equal(count, 3);
    assert_area(40, 10, 100);
    assert_area(60, 10, 100);
    assert_area(50, 10, 150);
    assert_true(at(50, 30)->flags & ALLOT_FLAG_LANDLOCKED);
    // Ends that were rounded to centimetres find their corners.
    assert_ok(split_at(80, 20, LINE({65.01, 5.01}, {94.99, 39.99})));
    assert_area(90, 10, 525);
    assert_int_equal(alt_point_count(&at(90, 10)->outline), 3);
}

static void lines_that_cut_nothing_are_refused(void **state)
{
    (void)state;
    set_text(at(50, 20)->id, "name", "Mill");
    const char *words = "does not go right across \"Mill\"";
    assert_refused(split_at(50, 20, LINE({80, 0}, {80, 99})), ALLOT_BAD_GEOMETRY, words);
    assert_refused(split_at(50, 20, LINE({50, 0}, {50, 30})), ALLOT_BAD_GEOMETRY, words);
    assert_refused(split_at(50, 20, LINE({35, 0}, {35, 99})), ALLOT_BAD_GEOMETRY, words);
    assert_refused(split_at(50, 20, LINE({35.001, 0}, {35.01, 99})), ALLOT_BAD_GEOMETRY, words);
    assert_refused(split_at(50, 20, LINE({50, 9}, {50, 9})), ALLOT_BAD_GEOMETRY, words);
    assert_refused(split_at(50, 20, LINE({50, 9})), ALLOT_BAD_GEOMETRY, "two points");
    assert_refused(split_at(50, 20, LINE({50, 0}, {NAN, 99})), ALLOT_BAD_GEOMETRY, "range");
    assert_refused(allot_city_split_parcel(context, city, 999, LINE({0, 0}, {9, 9}), NULL, NULL),
                   ALLOT_BAD_ARGUMENT, "no parcel 999");
}

static void a_merge_loses_no_field(void **state)
{
    (void)state;
    int64_t small = at(20, 20)->id, large = at(20, 60)->id, third = at(50, 20)->id, whole;
    set_text(small, "name", "Mill");
    set_text(large, "owner", "Ann");
    assert_ok(allot_city_merge_parcels(context, city, (int64_t[]){small, large, small}, 3, &whole));
    assert_int_equal(whole, large);
    assert_area(20, 20, 75 * 35);
    assert_string_equal(name_at(20, 60), "Mill");
    assert_int_equal(allot_city_count(city, ALLOT_LAYER_RETIRED), 0);
    assert_string_equal(told, "");

    set_text(third, "owner", "Bob");
    set_text(third, "name", "Mill");
    assert_ok(merge_at(LINE({50, 20}, {20, 20})));
    assert_told("has another owner, so it is retired");
    assert_string_equal(allot_city_value(city, ALLOT_LAYER_RETIRED, third, 1).text, "Bob");
    assert_string_equal(allot_city_value(city, ALLOT_LAYER_PARCELS, large, 1).text, "Ann");
    assert_ok(split_at(20, 20, LINE({35, 0}, {35, 40}, {50, 40})));
    assert_int_equal(at(50, 20)->id, third);
    assert_int_equal(allot_city_count(city, ALLOT_LAYER_RETIRED), 0);
}

static void merges_that_make_no_lot_are_refused(void **state)
{
    (void)state;
    assert_refused(merge_at(LINE({20, 20}, {80, 20})), ALLOT_BAD_GEOMETRY, "share no side");
    assert_refused(merge_at(LINE({110, 20}, {140, 60})), ALLOT_BAD_GEOMETRY, "share no side");
    assert_refused(merge_at(LINE({140, 20}, {200, 20})), ALLOT_BAD_GEOMETRY, "different blocks");
    assert_refused(merge_at(LINE({20, 20}, {21, 21})), ALLOT_BAD_ARGUMENT, "two parcels");
    assert_ok(split_at(50, 20, LINE({0, 20}, {99, 20})));
    set_text(at(50, 30)->id, "name", "Well");
    assert_refused(merge_at(LINE({20, 20}, {50, 10}, {80, 20}, {80, 60}, {20, 60})),
                   ALLOT_BAD_GEOMETRY, "would enclose \"Well\"");
    assert_ok(merge_at(LINE({20, 20}, {50, 10}, {80, 20}, {80, 60}, {20, 60}, {50, 30})));
    assert_area(20, 20, 90 * 70);
    assert_int_equal(alt_point_count(&at(20, 20)->outline), 5);
}

static void open_land_keeps_its_use(void **state)
{
    (void)state;
    assert_ok(allot_city_set_parcel_use(context, city, at(20, 60)->id, ALLOT_USE_PARK));
    assert_int_equal(at(20, 60)->lot_number, 0);
    assert_ok(split_at(20, 60, LINE({15, 30}, {15, 99})));
    assert_int_equal(at(10, 60)->kind, ALLOT_KIND_OPEN);
    assert_int_equal(at(10, 60)->use, ALLOT_USE_PARK);
    assert_int_equal(at(10, 60)->flags, 0);
    assert_ok(allot_city_set_parcel_use(context, city, at(10, 60)->id, ALLOT_USE_NONE));
    assert_int_equal(at(10, 60)->flags, ALLOT_FLAG_SMALL);
    assert_true(at(10, 60)->lot_number > 0);
    assert_ok(merge_at(LINE({10, 60}, {20, 60})));
    assert_int_equal(at(10, 60)->use, ALLOT_USE_PARK);
    assert_told("was a lot, and is now part of a park");
    // A lot takes in what was left over, though that is the larger.
    int64_t lot = at(20, 20)->id;
    assert_ok(allot_city_set_parcel_use(context, city, at(20, 60)->id, ALLOT_USE_REMAINDER));
    assert_ok(merge_at(LINE({20, 60}, {20, 20})));
    assert_int_equal(at(20, 60)->id, lot);
    assert_int_equal(at(20, 60)->kind, ALLOT_KIND_LOT);
}

static allot_status move_line(double x, double y, allot_point near, allot_point to)
{
    return allot_city_move_line(context, city, at(x, y)->id, near, to);
}

static allot_status move_corner(double x, double y, allot_point near, allot_point to)
{
    return allot_city_move_corner(context, city, at(x, y)->id, near, to);
}

static void a_side_line_slides_past_other_lines(void **state)
{
    (void)state;
    int64_t left = at(20, 20)->id, right = at(50, 20)->id;
    assert_ok(move_line(20, 20, P(35, 20), P(60, 99)));
    assert_int_equal(at(55, 20)->id, left);
    assert_int_equal(at(62, 20)->id, right);
    assert_area(20, 20, 55 * 35);
    assert_area(62, 20, 5 * 35);
    assert_area(20, 60, 45 * 35);
    assert_int_equal(at(62, 20)->flags, ALLOT_FLAG_SMALL | ALLOT_FLAG_NARROW);
    // The line behind, which was in line with it, stays.
    assert_ok(move_line(110, 20, P(125, 20), P(120, 20)));
    assert_area(110, 20, 25 * 35);
    assert_area(110, 60, 30 * 35);
    assert_refused(move_line(20, 20, P(60, 20), P(65, 20)), ALLOT_BAD_GEOMETRY, "cannot go there");
    assert_refused(move_line(20, 20, P(60, 20), P(70, 20)), ALLOT_BAD_GEOMETRY, "cannot go there");
    assert_refused(move_line(20, 20, P(60, 20), P(-9, 20)), ALLOT_BAD_GEOMETRY, "cannot go there");
    assert_refused(move_line(20, 20, P(20, 5), P(20, 9)), ALLOT_BAD_GEOMETRY, "with its street");
}

static void junctions_stay_on_a_rear_line(void **state)
{
    (void)state;
    for (int step = -6; step <= 6; step += 12) {
        assert_ok(move_line(50, 20, P(45, 40), P(45, 40 + step)));
        assert_area(50, 20, 30 * (35 + step));
        assert_area(20, 60, 45 * 35 - 15 * step);
        assert_area(80, 60, 45 * 35 - 15 * step);
        assert_area(20, 20, 30 * 35);
        assert_block_tiled(city, at(20, 20)->block_id, 0);
        assert_ok(allot_city_undo(context, city));
    }
}

static void corners_slide_or_go_free(void **state)
{
    (void)state;
    // On the kerb, wherever it is asked to go; and round the block's corner.
    assert_ok(move_corner(20, 20, P(35, 5), P(45, -20)));
    assert_area(20, 20, 35 * 35);
    assert_ok(move_corner(20, 20, P(45, 5), P(0, 20)));
    assert_area(10, 38, 300);
    // Along the rear line, past the end of another.
    assert_ok(move_corner(80, 20, P(65, 40), P(45, 40)));
    assert_area(80, 20, 40 * 35);
    assert_area(20, 60, 45 * 35);
    assert_ok(allot_city_undo(context, city));
    // Off it. The line at x = 50 stays on the rear line that swings.
    assert_ok(move_corner(80, 20, P(65, 40), P(65, 34)));
    assert_area(80, 20, 30 * 35 - 90);
    assert_area(20, 60, 45 * 35 + 22.5);
    assert_area(80, 60, 45 * 35 + 180 - 22.5);
    assert_refused(move_corner(80, 20, P(65, 34), P(110, 20)), ALLOT_BAD_GEOMETRY, "would cross");
    assert_refused(move_corner(80, 20, P(65, 34), P(65, -20)), ALLOT_BAD_GEOMETRY, "would cross");
    assert_refused(move_corner(140, 20, P(155, 5), P(150, 9)), ALLOT_BAD_GEOMETRY, "its street");
}

static allot_status slide(double x, double y, allot_point near, allot_slide what, double value)
{
    return allot_city_slide_line(context, city, at(x, y)->id, near, what, value);
}

static void a_line_slides_to_a_measure(void **state)
{
    (void)state;
    assert_ok(slide(50, 20, P(65, 20), ALLOT_SLIDE_AREA, 600));
    assert_area(40, 20, 600);
    assert_area(80, 20, 1500);
    assert_int_equal(at(40, 20)->flags, 0);
    // Wider than it is deep, so the width is then the long side of its box.
    assert_ok(slide(40, 20, P(55, 20), ALLOT_SLIDE_WIDTH, 42));
    assert_area(40, 20, 42 * 35);
    assert_ok(slide(40, 20, P(45, 40), ALLOT_SLIDE_WIDTH, 30));
    assert_area(40, 20, 42 * 30);
    assert_ok(slide(140, 20, P(125, 20), ALLOT_SLIDE_FRONTAGE, 60));
    assert_area(140, 20, 25 * 35);
    assert_refused(slide(140, 60, P(125, 60), ALLOT_SLIDE_AREA, 5000), ALLOT_BAD_GEOMETRY,
                   "the nearest is 2098");
    assert_refused(slide(110, 60, P(110, 40), ALLOT_SLIDE_FRONTAGE, 50), ALLOT_BAD_GEOMETRY,
                   "the nearest is 30 m");
    assert_refused(slide(140, 60, P(125, 60), ALLOT_SLIDE_AREA, NAN), ALLOT_BAD_ARGUMENT,
                   "above 0");

    // A slanted lot is 25 m wide at a building line 7 m back: 18 m on the street, and 53 at the
    // rear.
    for (int i = 0; i < 2; i++) assert_ok(allot_city_undo(context, city));
    assert_ok(allot_city_set_param(context, city, NULL, 0, "width_at", "7"));
    assert_ok(move_corner(80, 60, P(50, 40), P(15, 40)));
    assert_ok(slide(80, 60, P(40, 65), ALLOT_SLIDE_WIDTH, 25));
    assert_near(at(90, 60)->frontage, 18, 1e-6);
}

static void lines_are_listed_with_their_neighbours(void **state)
{
    (void)state;
    allot_parcel_lines *lines;
    assert_ok(allot_city_parcel_lines(context, city, at(80, 20)->id, &lines));
    int rears = 0;
    for (int32_t i = 0; i < 3; i++) {
        const allot_parcel_line *line = allot_parcel_lines_get(lines, i);
        allot_point a = line->points[0], b = line->points[line->point_count - 1];
        allot_point beyond = alt_step(alt_lerp(a, b, 0.5), alt_left(alt_unit(alt_sub(a, b))), 1);
        assert_int_equal(line->neighbor, at(beyond.x, beyond.y)->id);
        rears += line->role == ALLOT_ROLE_REAR;
    }
    assert_int_equal(rears, 1);
    assert_null(allot_parcel_lines_get(lines, 3));
    allot_parcel_lines_free(lines);
}

static allot_status shift_street(double x, double y, double east, double north)
{
    int64_t street = id_near(city, ALLOT_LAYER_STREETS, x, y);
    allot_selection chosen = {sizeof chosen, .streets = &street, .street_count = 1};
    return allot_city_transform(context, city, &chosen,
                                &(allot_motion){sizeof(allot_motion), .shift = {east, north}});
}

static void edits_outlast_a_street_move_until_they_are_recut(void **state)
{
    (void)state;
    int64_t block = at(20, 20)->block_id;
    assert_ok(allot_city_begin(context, city, ALLOT_STEP_NEW));
    assert_ok(allot_city_set_param(context, city, &block, 1, "style", "recursive"));
    assert_ok(split_at(50, 20, LINE({45, 0}, {45, 50})));
    assert_ok(shift_street(80, 80, 0, 8));
    assert_ok(move_line(40, 20, P(45, 20), P(47, 20)));
    int64_t piece = at(40, 20)->id;
    assert_ok(allot_city_commit(context, city));
    assert_int_equal(allot_city_get_block(city, block)->parcel_count, 10);
    assert_int_equal(at(40, 20)->id, piece);
    assert_near(at(40, 20)->frontage, 12, 1e-6);
    assert_near(at(40, 20)->area, 12 * 39, 8);
    assert_ok(allot_city_set_param(context, city, &block, 1, "style", "none"));
    assert_ok(allot_city_keep(context, city, &block, 1, false));
    assert_int_equal(allot_city_get_block(city, block)->parcel_count, 1);
}

static void locks_refuse_or_yield_by_the_rule(void **state)
{
    (void)state;
    int64_t mill = at(50, 20)->id, count;
    set_text(mill, "name", "Mill");
    assert_ok(allot_city_lock(context, city, ALLOT_LAYER_PARCELS, mill, true));
    const char *words = "this would break the lock of \"Mill\"";
    assert_refused(split_at(50, 20, LINE({45, 0}, {45, 50})), ALLOT_BAD_ARGUMENT, words);
    assert_int_equal(allot_context_code(context), ALLOT_CODE_LOCKED);
    assert_refused(move_line(20, 20, P(35, 20), P(30, 20)), ALLOT_BAD_ARGUMENT, words);
    assert_refused(merge_at(LINE({20, 60}, {50, 20})), ALLOT_BAD_ARGUMENT, words);
    // A new line may end on it. A refusal in a batch is forgotten.
    assert_ok(allot_city_begin(context, city, ALLOT_STEP_NEW));
    assert_refused(move_line(20, 20, P(35, 20), P(30, 20)), ALLOT_BAD_ARGUMENT, words);
    assert_ok(split_at(20, 20, LINE({0, 20}, {40, 20})));
    assert_ok(allot_city_commit(context, city));

    allot_city_set_lock_rule(city, ALLOT_LOCKS_HOLD);
    assert_refused(shift_street(80, 0, 0, 4), ALLOT_BAD_ARGUMENT, words);
    assert_refused(add_line(context, city, 50, 0, 50, 80), ALLOT_BAD_ARGUMENT, words);
    assert_int_equal(*allot_city_broken_locks(city, ALLOT_LAYER_PARCELS, &count), mill);
    assert_string_equal(told, "");
    assert_ok(shift_street(320, 40, 9, 0));
    (void)allot_city_broken_locks(city, ALLOT_LAYER_PARCELS, &count);
    assert_int_equal(count, 0);
    // The smaller of two blocks that become one.
    assert_ok(allot_city_lock(context, city, ALLOT_LAYER_BLOCKS, at(20, 20)->block_id, true));
    assert_refused(
        allot_city_delete_street(context, city, id_near(city, ALLOT_LAYER_STREETS, 160, 40)),
        ALLOT_BAD_ARGUMENT, "lock of block");

    allot_city_set_lock_rule(city, ALLOT_LOCKS_YIELD);
    assert_ok(move_line(50, 20, P(65, 20), P(60, 20)));
    assert_told("\"Mill\" is locked, but its lines have been changed by hand");
    allot_city_set_lock_rule(city, ALLOT_LOCKS_USUAL);
    assert_ok(shift_street(80, 0, 0, 4));
    assert_told("\"Mill\" is locked, but its streets have changed");
}

// Those that are lots are flagged. A generated block with no street at all stays whole.
static int64_t count_landlocked(const allot_city *in)
{
    int64_t count, found = 0, *ids = ids_of(in, ALLOT_LAYER_PARCELS, &count);
    for (int64_t i = 0; i < count; i++) {
        const allot_parcel *p = allot_city_get_parcel(in, ids[i])->parcel;
        assert_int_equal((p->flags & ALLOT_FLAG_LANDLOCKED) != 0,
                         p->frontage == 0 && p->kind == ALLOT_KIND_LOT);
        found += p->frontage == 0;
    }
    free(ids);
    return found;
}

// A block that came as a polygon, with one street along its south side, in two parts.
static allot_city *drawn_city(void)
{
    allot_city *drawn;
    allot_network *network;
    allot_blocks *blocks;
    assert_ok(allot_city_new(context, &drawn));
    assert_ok(allot_network_new(context, &network));
    assert_ok(allot_blocks_new(context, &blocks));
    allot_street west = {sizeof west, LINE({-40, 0}, {-20, 0}), .width = 10, .id = 1},
                 east = {sizeof east, LINE({-20, 0}, {90, 0}), .width = 10, .id = 2};
    assert_ok(allot_network_add_street(context, network, &west));
    assert_ok(allot_network_add_street(context, network, &east));
    allot_block block = {sizeof block,
                         {(allot_point[]){{0, 5}, {60, 5}, {60, 35}, {0, 35}}, (int32_t[]){4}, 1},
                         .edges = (allot_edge[4]){{2, 10, NULL, ALLOT_EDGE_ACCESS}}};
    assert_ok(allot_blocks_add(context, blocks, &block));
    assert_ok(allot_city_add(context, drawn, network, blocks));
    allot_blocks_free(blocks);
    allot_network_free(network);
    return drawn;
}

static void lots_that_lose_their_street_are_flagged(void **state)
{
    (void)state;
    assert_ok(
        allot_city_set_access(context, city, id_near(city, ALLOT_LAYER_STREETS, 80, 0), false));
    assert_int_equal(count_landlocked(city), 3);
    for (int kept = 0; kept < 2; kept++) {
        allot_city *drawn = drawn_city();
        assert_ok(allot_city_keep(context, drawn, NULL, 0, kept));
        for (int how = 0; how < 3; how++) {
            assert_int_equal(count_landlocked(drawn), 0);
            if (how == 0) assert_ok(allot_city_set_access(context, drawn, 2, false));
            if (how == 1) assert_ok(allot_city_delete_street(context, drawn, 2));
            if (how == 2 && kept) break; // Kept parcels would follow the street.
            if (how == 2)
                assert_ok(
                    allot_city_bend_street(context, drawn, 2, LINE({-20, -50}, {90, -50}), false));
            assert_int_equal(count_landlocked(drawn), allot_city_count(drawn, ALLOT_LAYER_PARCELS));
            assert_ok(how == 0 ? allot_city_set_access(context, drawn, 2, true)
                               : allot_city_undo(context, drawn));
        }
        // A street that only gains or loses a node is still there.
        assert_ok(allot_city_add_node(context, drawn, 2, P(10, 0), NULL));
        assert_ok(allot_city_add_node(context, drawn, id_near(drawn, ALLOT_LAYER_STREETS, 80, 0),
                                      P(40, 0), NULL));
        assert_int_equal(count_landlocked(drawn), 0);
        assert_ok(allot_city_delete_node(context, drawn, id_near(drawn, ALLOT_LAYER_NODES, 40, 0)));
        assert_int_equal(count_landlocked(drawn), 0);
        allot_city_free(drawn);
    }
}

static void a_drag_stops_at_its_limit(void **state)
{
    (void)state;
    int64_t id = at(50, 20)->id, next = at(80, 20)->id;
    assert_refused(allot_city_move_line(context, city, id, P(65, 20), P(140, 20)),
                   ALLOT_BAD_GEOMETRY, "would cross");
    assert_ok(allot_city_drag_line(context, city, id, P(65, 20), P(70, 20)));
    assert_area(50, 20, 35 * 35);
    assert_null(strstr(told, "no further"));
    assert_ok(allot_city_drag_line(context, city, id, P(70, 20), P(140, 20)));
    assert_told("the line can go no further");
    assert_near(at(50, 20)->area, 60 * 35, 0.15 * 35);
    assert_non_null(allot_city_get_parcel(city, next));
    assert_area(110, 20, 30 * 35);
    assert_ok(allot_city_undo(context, city));

    assert_ok(allot_city_drag_corner(context, city, id, P(70, 40), P(110, 20)));
    assert_told("the corner can go no further");
    assert_near(at(50, 20)->area, 1443.75, 0.15 * 35); // With that corner at (95, 27.5).
}

// Those of the first block, anticlockwise from its south-west lot, less the number of that.
static const char *steps_round(const allot_point *places, int32_t count)
{
    static char text[64];
    int32_t first = at(places->x, places->y)->lot_number;
    for (int32_t i = 0; i < count; i++) {
        int32_t number = at(places[i].x, places[i].y)->lot_number;
        assert_true(number >= 1 && number <= count);
        text[i] = (char)('0' + (number - first + count) % count);
    }
    text[count] = 0;
    return text;
}

static void lots_are_renumbered_along_their_streets(void **state)
{
    (void)state;
    assert_ok(merge_at(LINE({50, 20}, {80, 20})));
    int64_t id = at(110, 20)->id, block = at(110, 20)->block_id;
    uint64_t before = city_print(city);
    assert_ok(allot_city_renumber(context, city, &block, 1));
    assert_string_equal(steps_round(LINE({20, 20}, {50, 20}, {110, 20}, {140, 20}, {140, 60},
                                         {110, 60}, {70, 60}, {20, 60})),
                        "01234567");
    assert_int_equal(at(110, 20)->id, id);
    assert_ok(allot_city_undo(context, city));
    assert_int_equal(city_print(city), before);

    int32_t number = at(110, 20)->lot_number;
    assert_ok(allot_city_lock(context, city, ALLOT_LAYER_PARCELS, id, true));
    assert_ok(allot_city_renumber(context, city, NULL, 0));
    assert_int_equal(at(110, 20)->lot_number, number);
    assert_int_equal(allot_city_renumber(context, city, &(int64_t){999}, 1), ALLOT_BAD_ARGUMENT);
}

static void new_lots_are_in_order_already(void **state)
{
    (void)state;
    static const char *const styles[] = {"recursive", "skeleton", "offset"};
    for (size_t i = 0; i < sizeof styles / sizeof *styles; i++) {
        allot_city *fresh;
        assert_ok(make_grid(context, 2, 2, 0, "", &fresh));
        assert_ok(allot_city_set_param(context, fresh, NULL, 0, "style", styles[i]));
        assert_ok(allot_city_renumber(context, fresh, NULL, 0));
        int64_t changed;
        (void)allot_city_changes(fresh, ALLOT_LAYER_PARCELS, ALLOT_CHANGE_CHANGED, &changed);
        assert_int_equal(changed, 0);
        allot_city_free(fresh);
    }
}

static allot_status edit_rows(allot_context *c, allot_city *rows)
{
    int64_t id = id_at(rows, 50, 20), pair[] = {id, id_at(rows, 20, 20)};
    ALT_TRY(allot_city_lock(c, rows, ALLOT_LAYER_PARCELS, id, true));
    allot_city_set_lock_rule(rows, ALLOT_LOCKS_YIELD);
    ALT_TRY(allot_city_move_corner(c, rows, id, P(65, 40), P(65, 34)));
    ALT_TRY(allot_city_slide_line(c, rows, id, P(35, 20), ALLOT_SLIDE_WIDTH, 20));
    allot_parcel_lines *lines;
    ALT_TRY(allot_city_parcel_lines(c, rows, id, &lines));
    allot_parcel_lines_free(lines);
    ALT_TRY(allot_city_drag_line(c, rows, id_at(rows, 140, 20), P(125, 20), P(170, 20)));
    ALT_TRY(allot_city_renumber(c, rows, NULL, 0));
    ALT_TRY(allot_city_set_parcel_use(c, rows, id, ALLOT_USE_PARK));
    return allot_city_merge_parcels(c, rows, pair, 2, NULL);
}

static allot_status make_and_edit_rows(allot_context *c, void *user)
{
    (void)user;
    allot_city *rows = NULL;
    allot_status status = make_rows(c, &rows);
    if (status == ALLOT_OK) status = edit_rows(c, rows);
    allot_city_free(rows);
    return status;
}

static void memory_may_run_out(void **state)
{
    (void)state;
    assert_survives_no_memory(make_and_edit_rows, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        JUDGED_TEST(a_long_line_splits_only_its_parcel),
        JUDGED_TEST(lines_may_bend_and_cross_twice),
        JUDGED_TEST(lines_that_cut_nothing_are_refused),
        JUDGED_TEST(a_merge_loses_no_field),
        JUDGED_TEST(merges_that_make_no_lot_are_refused),
        JUDGED_TEST(open_land_keeps_its_use),
        JUDGED_TEST(a_side_line_slides_past_other_lines),
        JUDGED_TEST(junctions_stay_on_a_rear_line),
        JUDGED_TEST(corners_slide_or_go_free),
        JUDGED_TEST(a_line_slides_to_a_measure),
        JUDGED_TEST(lines_are_listed_with_their_neighbours),
        JUDGED_TEST(edits_outlast_a_street_move_until_they_are_recut),
        JUDGED_TEST(locks_refuse_or_yield_by_the_rule),
        JUDGED_TEST(lots_that_lose_their_street_are_flagged),
        JUDGED_TEST(a_drag_stops_at_its_limit),
        JUDGED_TEST(lots_are_renumbered_along_their_streets),
        JUDGED_TEST(new_lots_are_in_order_already),
        cmocka_unit_test(memory_may_run_out)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
