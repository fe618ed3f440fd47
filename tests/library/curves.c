// A street's length and radius, and rounded corners.
#include "allot_curves.h"
#include "geometry/angle.h"
#include "geometry/predicates.h"
#include "support/city_case.h"

#include <string.h>

#define PI 3.14159265358979323846

// One block, inside streets from (0, 0) to (160, 80).
static int set_up(void **state)
{
    (void)state;
    context = allot_context_new(NULL);
    city = grid_city(context, 1, 1, 0, "");
    return 0;
}

static int64_t street_at(double x, double y)
{
    return id_near(city, ALLOT_LAYER_STREETS, x, y);
}

static double length_of(int64_t street)
{
    const allot_street *line = allot_city_get_street(city, street)->line;
    return alt_line_length(line->points, line->point_count);
}

static void assert_on_circle(int64_t street, alt_vec centre, double radius)
{
    const allot_street *line = allot_city_get_street(city, street)->line;
    assert_true(line->point_count > 8);
    for (int32_t i = 0; i < line->point_count; i++)
        assert_near(alt_distance(line->points[i], centre), radius, 1e-6);
    assert_near(fabs(allot_city_street_radius(city, street)), radius, 1e-5);
}

static void assert_refused(allot_status status, const char *words)
{
    assert_int_not_equal(status, ALLOT_OK);
    assert_non_null(strstr(allot_context_error(context), words));
}

static int64_t lay(const allot_point *points, int32_t count)
{
    int64_t id;
    allot_street street = {sizeof street, points, count, .width = 10};
    assert_ok(allot_city_add_street(context, city, &street, &id));
    return id;
}

// A chord of 160 and a radius of 100 put the centre 60 to one side.
static void an_arc_joins_the_ends_on_either_side(void **state)
{
    (void)state;
    int64_t street = lay((allot_point[]){{0, -200}, {160, -200}}, 2);
    assert_near(allot_city_street_radius(city, street), 0, 0);
    assert_ok(allot_city_set_radius(context, city, street, 100));
    assert_on_circle(street, (alt_vec){80, -140}, 100);
    assert_true(allot_city_street_radius(city, street) > 0);
    assert_ok(allot_city_set_radius(context, city, street, -100));
    assert_on_circle(street, (alt_vec){80, -260}, 100);
    assert_ok(allot_city_set_radius(context, city, street, 80));
    assert_near(length_of(street), 80 * PI, 0.03);
    assert_refused(allot_city_set_radius(context, city, street, 79), "at least 80");
    assert_refused(allot_city_set_radius(context, city, street, NAN), "must be from");
    assert_ok(allot_city_set_radius(context, city, street, 0));
    assert_near(length_of(street), 160, 0);
}

static void a_length_keeps_the_radius_and_the_line(void **state)
{
    (void)state;
    int64_t arc = lay((allot_point[]){{0, -300}, {160, -300}}, 2);
    int64_t from = allot_city_get_street(city, arc)->from;
    assert_ok(allot_city_set_radius(context, city, arc, -100));
    for (int length = 50; length < 500; length *= 3) {
        assert_ok(allot_city_set_length(context, city, arc, from, length));
        assert_near(length_of(arc), length, 1e-8);
        assert_on_circle(arc, (alt_vec){80, -360}, 100);
    }
    // It is now over half a circle, and stays so.
    assert_ok(allot_city_set_radius(context, city, arc, -110));
    assert_true(length_of(arc) > 110 * PI);
    assert_refused(allot_city_set_length(context, city, arc, from, 700), "at most");
    assert_refused(allot_city_set_length(context, city, arc, 1, 70), "no end");

    int64_t bent = lay((allot_point[]){{300, 0}, {330, 0}, {330, 40}}, 3);
    int64_t end = allot_city_get_street(city, bent)->to;
    assert_ok(allot_city_set_length(context, city, bent, end, 100));
    assert_true(alt_same(allot_city_get_node(city, end)->at, (alt_vec){330, 70}));
    assert_ok(allot_city_set_length(context, city, bent, end, 20));
    assert_true(alt_same(allot_city_get_node(city, end)->at, (alt_vec){320, 0}));
    assert_refused(allot_city_set_length(context, city, bent, end, 0), "must be from");
}

static void a_rounded_corner_stays_smooth_and_can_be_made_sharp(void **state)
{
    (void)state;
    uint64_t before = city_print(city);
    int64_t arc;
    allot_point corner = {160, 0};
    assert_refused(allot_city_round_corner(context, city, street_at(80, 0), corner, 81, &arc),
                   "radius of 80");
    assert_true(city_print(city) == before);
    assert_ok(allot_city_round_corner(context, city, street_at(80, 0), corner, 30, &arc));
    assert_on_circle(arc, (alt_vec){130, 30}, 30);
    assert_true(allot_city_is_rounded_corner(city, arc));
    assert_ok(allot_city_set_radius(context, city, arc, 12));
    assert_on_circle(arc, (alt_vec){148, 12}, 12);
    assert_ok(allot_city_set_radius(context, city, arc, -70));
    assert_on_circle(arc, (alt_vec){90, 70}, 70);
    assert_blocks_fresh(context, city, 0);
    assert_ok(allot_city_set_radius(context, city, arc, 0));
    assert_int_equal(allot_city_count(city, ALLOT_LAYER_NODES), 4);
    assert_near(length_of(street_at(80, 0)), 160, 1e-6);
    for (int i = 0; i < 4; i++) assert_ok(allot_city_undo(context, city));
    assert_true(city_print(city) == before);

    // Two corners may take up all of the side between them.
    assert_ok(allot_city_round_corner(context, city, street_at(80, 0), corner, 40, &arc));
    assert_ok(
        allot_city_round_corner(context, city, street_at(80, 80), (alt_vec){160, 80}, 40, &arc));
    assert_on_circle(arc, (alt_vec){120, 40}, 40);
    assert_ok(add_line(context, city, 0, 0, -50, -50));
    assert_refused(
        allot_city_round_corner(context, city, street_at(40, 0), (alt_vec){0, 0}, 5, NULL),
        "just two streets");
}

static void kept_fronts_away_from_a_corner_stay_put(void **state)
{
    (void)state;
    assert_ok(allot_city_keep(context, city, NULL, 0, true));
    int64_t parcel = id_near(city, ALLOT_LAYER_PARCELS, 40, 10);
    allot_point front = allot_city_get_parcel(city, parcel)->parcel->outline.points[0];
    assert_ok(
        allot_city_round_corner(context, city, street_at(80, 0), (alt_vec){160, 0}, 20, NULL));
    assert_near(alt_distance(allot_city_get_parcel(city, parcel)->parcel->outline.points[0], front),
                0, 1e-3);
    assert_step_clear_of_streets(city, 0);
}

// The centre lies on the bisector, at the radius over the cosine of half the turn.
static void any_corner_far_from_the_origin_gets_its_radius(void **state)
{
    (void)state;
    for (int i = 0; i < 60; i++) {
        double heading = 37.0 * i - 360 * floor(37.0 * i / 360) - 180;
        double turn = (3 + 2.6 * i) * (i % 2 ? 1 : -1), radius = 4 + 31 * i % 23;
        alt_vec corner = {500000 + 1000.0 * i, 5000000}, in = alt_direction_of(heading);
        alt_vec line[] = {alt_step(corner, in, -300), corner,
                          alt_step(corner, alt_direction_of(heading + turn), 300)};
        alt_vec inwards = alt_direction_of(heading + turn / 2 + copysign(90, turn));
        double away = 1 / cos(turn * PI / 360);
        int64_t arc;
        assert_ok(allot_city_round_corner(context, city, lay(line, 3), corner, 2 * radius, &arc));
        assert_ok(allot_city_set_radius(context, city, arc, radius));
        const allot_street *made = allot_city_get_street(city, arc)->line;
        for (int32_t k = 0; k < made->point_count; k++)
            assert_near(alt_distance(made->points[k], alt_step(corner, inwards, radius * away)),
                        radius, 1e-5);
    }
}

static allot_status shape_streets(allot_context *failing, void *user)
{
    (void)user;
    allot_city *own = NULL;
    int64_t arc = 0;
    allot_status status = make_grid(failing, 1, 1, 0, "", &own);
    if (status == ALLOT_OK)
        status = allot_city_round_corner(failing, own, id_near(own, ALLOT_LAYER_STREETS, 80, 0),
                                         (alt_vec){160, 0}, 20, &arc);
    if (status == ALLOT_OK) status = allot_city_set_radius(failing, own, arc, 10);
    if (status == ALLOT_OK)
        status = allot_city_set_length(failing, own, arc, allot_city_get_street(own, arc)->to, 12);
    allot_city_free(own);
    return status;
}

static void every_failed_allocation_is_reported(void **state)
{
    (void)state;
    assert_survives_no_memory(shape_streets, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_failed_allocation_is_reported),
        CITY_TEST(an_arc_joins_the_ends_on_either_side),
        CITY_TEST(a_length_keeps_the_radius_and_the_line),
        CITY_TEST(a_rounded_corner_stays_smooth_and_can_be_made_sharp),
        CITY_TEST(kept_fronts_away_from_a_corner_stay_put),
        CITY_TEST(any_corner_far_from_the_origin_gets_its_radius)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
