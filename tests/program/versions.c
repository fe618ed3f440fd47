// A file of each version of the format opens, with all that it held.
#include "allot_plan.h"
#include "support/session.h"

// The file was saved by the first release, and must never be made again.
static void a_file_of_format_1_opens_whole(void **state)
{
    (void)state;
    session s = open_project(SOURCE_FOLDER "/tests/program/released/format-1.gpkg");
    assert_int_equal(allot_city_count(s.city, ALLOT_LAYER_BLOCKS), 2);
    assert_int_equal(allot_city_count(s.city, ALLOT_LAYER_PARCELS), 20);
    assert_int_equal(allot_city_count(s.city, ALLOT_LAYER_RETIRED), 4);
    assert_string_equal(allot_params_get(allot_city_params(s.city, ALLOT_SCOPE_LOTS), "area_max"),
                        "700");
    assert_near(allot_city_get_parcel(s.city, 1)->parcel->area, 485.929831179452, 1e-6);
    assert_string_equal(allot_city_value(s.city, ALLOT_LAYER_PARCELS, 1, 0).text, "owner 1");
    end_session(s);
}

// A layout whose corner was dragged. It was saved by release 0.2, and must never be made again.
static void a_file_of_format_2_opens_whole(void **state)
{
    (void)state;
    session s = open_project(SOURCE_FOLDER "/tests/program/released/format-2.gpkg");
    assert_true(allot_city_has_layout(s.city));
    assert_int_equal(allot_city_count(s.city, ALLOT_LAYER_PARCELS), 8);
    const allot_parcel *parcel = allot_city_get_parcel(s.city, 1)->parcel;
    assert_near(parcel->area, 1699.1893576717, 1e-6);
    assert_int_equal(allot_city_get_block(s.city, parcel->block_id)->state, ALLOT_CITY_KEPT);
    assert_string_equal(allot_city_value(s.city, ALLOT_LAYER_PARCELS, 1, 0).text, "owner 1");
    end_session(s);
}

// A plan with a park, a locked street and a lot that was split by hand. It was saved by release
// 0.2, and must never be made again.
static void a_plan_of_format_2_opens_whole(void **state)
{
    (void)state;
    session s = open_project(SOURCE_FOLDER "/tests/program/released/format-2-plan.gpkg");
    assert_int_equal(allot_city_count(s.city, ALLOT_LAYER_PARCELS), 16);
    assert_int_equal(allot_city_count(s.city, ALLOT_LAYER_BOUNDARIES), 1);
    assert_int_equal(allot_city_count(s.city, ALLOT_LAYER_ENTRANCES), 1);
    assert_string_equal(allot_params_get(allot_city_params(s.city, ALLOT_SCOPE_PLAN), "open_space"),
                        "0.06");
    assert_int_equal(allot_city_get_street(s.city, 1)->state,
                     ALLOT_CITY_PLANNED | ALLOT_CITY_LOCKED);
    assert_int_equal(allot_city_get_street(s.city, 2)->state, ALLOT_CITY_PLANNED);
    assert_int_equal(allot_city_get_block(s.city, 1)->state, ALLOT_CITY_PLANNED | ALLOT_CITY_DRAWN);
    assert_int_equal(allot_city_get_block(s.city, 3)->state, ALLOT_CITY_KEPT);
    assert_near(allot_city_get_parcel(s.city, 14)->parcel->area, 1254.44019792793, 1e-6);
    assert_string_equal(allot_city_value(s.city, ALLOT_LAYER_PARCELS, 14, 0).text, "Parish");
    end_session(s);
}

int main(void)
{
    const struct CMUnitTest tests[] = {USER_TEST(a_file_of_format_1_opens_whole),
                                       USER_TEST(a_file_of_format_2_opens_whole),
                                       USER_TEST(a_plan_of_format_2_opens_whole)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
