// Units, as they are typed and shown.
#include "base/text.h"
#include "params/params.h"
#include "support/support.h"

static allot_context *context;

static void any_unit_of_the_right_kind_is_read(void **state)
{
    (void)state;
    static const struct {
        const char *text, *unit;
        double value;
    } good[] = {{"50ft", "m", 15.24},
                {"50 Feet", "m", 15.24},
                {"50'", "m", 15.24},
                {"12'6\"", "m", 3.81},
                {"12'-6\"", "m", 3.81},
                {"1,5 km", "m", 1500},
                {"250mm", "m", 0.25},
                {"10yd", "m", 9.144},
                {"3937us-ft", "m", 1200},
                {"0.25ac", "m2", 1011.7141056},
                {"2ha", "m2", 20000},
                {"0.07ha", "m2", 700},
                {"10000 sq ft", "m2", 929.0304},
                {"10000ft\xC2\xB2", "m2", 929.0304},
                {"10%", "share", 0.1},
                {"0.1", "share", 0.1},
                {"8%", "%", 8}};
    double value;
    for (int32_t i = 0; i < ALT_COUNT(good); i++) {
        assert_true(alt_read_number(alt_span_of(good[i].text), good[i].unit, &value));
        assert_near(value, good[i].value, 0);
    }
    static const char *const bad[][2] = {{"2ha", "m"},     {"50ft", "m2"},     {"10%", "m"},
                                         {"50ft", ""},     {"6,000ft2", "m2"}, {"ft", "m"},
                                         {"1e308km", "m"}, {"12'6", "m"}};
    for (int32_t i = 0; i < ALT_COUNT(bad); i++)
        assert_false(alt_read_number(alt_span_of(bad[i][0]), bad[i][1], &value));
}

static void bare_numbers_are_in_the_units_given(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"width_min", "50", "15.24"},
        {"width_min", "15m", "15"},
        {"area_min", "10000", "929.0304"},
        {"irregularity", "25%", "0.25"},
        {"shallow", "150%", "1.5"},
        {"corner_angle_max", "90", "90"},
        {"lots", "3", "3"},
        {"mix", "50:60, 16m:40", "50ft:60, 16m:40"},
        {"rule", "area>=6000;aspect<=3; frontage:water>=40@25%;access=water",
         "area>=6000ft2;aspect<=3; frontage:water>=40ft@25%;access=water"}};
    allot_params *params = params_of(context, ALLOT_SCOPE_LOTS, "");
    for (int32_t i = 0; i < ALT_COUNT(cases); i++) {
        assert_ok(allot_params_set_in(context, params, cases[i][0], cases[i][1], ALLOT_UNITS_FEET));
        assert_string_equal(allot_params_get(params, cases[i][0]), cases[i][2]);
        // What is kept means the same to a reader in metres.
        assert_ok(allot_params_set(context, params, cases[i][0], cases[i][2]));
        assert_string_equal(allot_params_get(params, cases[i][0]), cases[i][2]);
    }
    assert_int_equal(allot_params_set(context, params, "merge_size", "300%"), ALLOT_BAD_OPTION);
    allot_params_free(params);
}

static void quantities_are_shown_in_the_users_units(void **state)
{
    (void)state;
    char room[ALLOT_UNITS_ROOM];
    assert_string_equal(allot_units_text(ALLOT_UNITS_FEET, 15, "m", room), "49.21 ft");
    assert_string_equal(allot_units_text(ALLOT_UNITS_FEET, 557.41824, "m2", room), "6000 ft2");
    assert_string_equal(allot_units_text(ALLOT_UNITS_FEET, 75, "degrees", room), "75 degrees");
    assert_string_equal(allot_units_text(ALLOT_UNITS_METRES, 0.004, "m", room), "0.004 m");
    assert_string_equal(allot_units_text(ALLOT_UNITS_METRES, 0, "m", room), "0 m");
    assert_string_equal(allot_units_text(ALLOT_UNITS_METRES, 8.5, "%", room), "8.5%");
}

int main(void)
{
    context = allot_context_new(NULL);
    const struct CMUnitTest tests[] = {cmocka_unit_test(any_unit_of_the_right_kind_is_read),
                                       cmocka_unit_test(bare_numbers_are_in_the_units_given),
                                       cmocka_unit_test(quantities_are_shown_in_the_users_units)};
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    allot_context_free(context);
    return failed;
}
