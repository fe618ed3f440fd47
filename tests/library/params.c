#include "params/lots.h"
#include "support/support.h"

#include <string.h>

static allot_context *context;

static alt_lot_settings settings_of(const char *own, const char *weaker)
{
    allot_params *a = params_of(context, ALLOT_SCOPE_LOTS, own);
    allot_params *b = params_of(context, ALLOT_SCOPE_LOTS, weaker);
    alt_lot_settings settings;
    alt_lot_settings_of(a, b, &settings);
    allot_params_free(a);
    allot_params_free(b);
    return settings;
}

static void values_are_read_as_people_write_them(void **state)
{
    (void)state;
    const char *cases[][4] = {{"area-min", " 12,5 ", "area_min", "12.5"},
                              {"AREA_MAX", "1.2e3 m\xC2\xB2", "area_max", "1200"},
                              {"offsetWidth", "+30m", "depth", "30"},
                              {"irregularity", "0,125", "irregularity", "0.125"},
                              {"simplify", ".1", "simplify", "0.1"},
                              {"seed", "-77", "seed", "-77"},
                              {"type", "Offset Subdivision", "style", "offset"},
                              {"subdivisionRecursive", "TRUE", "inner", "recursive"},
                              {"cornerAlignment", "Street length", "corner_alignment", "length"}};
    allot_params *params = params_of(context, ALLOT_SCOPE_LOTS, "");
    for (int32_t i = 0; i < ALT_COUNT(cases); i++) {
        assert_ok(allot_params_set(context, params, cases[i][0], cases[i][1]));
        assert_string_equal(allot_params_get(params, cases[i][2]), cases[i][3]);
    }
    double third;
    assert_ok(allot_params_set_number(context, params, "snap", 1.0 / 3));
    assert_true(allot_params_get_number(params, "snap", &third) && third == 1.0 / 3);
    assert_ok(allot_params_set(context, params, "snap", " "));
    assert_null(allot_params_get(params, "snap"));
    allot_params_free(params);
}

static void a_bad_value_is_named_and_changes_nothing(void **state)
{
    (void)state;
    const char *cases[][3] = {{"area_mni", "1", "nearest is \"area_min\""},
                              {"max_width", "1", "nearest is \"width_max\""},
                              {"style", "skeletn", "nearest is \"skeleton\""},
                              {"irregularity", "lots", "irregularity must be a number"},
                              {"irregularity", "nan", "must be a number"},
                              {"irregularity", "1.5", "from 0 to 1"},
                              {"area_min", "1,200", "no mark between thousands"},
                              {"depth", "30 ac", "must be a number"},
                              {"lots", "2.5", "whole number"},
                              {"rule", "area<=5", "\"area<=5\""},
                              {"rule", "aspect<=2; frontage>=5@2", "\"frontage>=5@2\""},
                              {"rule", "access=", "cannot read"}};
    allot_params *params = params_of(context, ALLOT_SCOPE_LOTS, "irregularity=0.5");
    for (int32_t i = 0; i < ALT_COUNT(cases); i++) {
        assert_int_equal(allot_params_set(context, params, cases[i][0], cases[i][1]),
                         ALLOT_BAD_OPTION);
        if (!strstr(allot_context_error(context), cases[i][2]))
            fail_msg("%s", allot_context_error(context));
    }
    assert_string_equal(allot_params_get(params, "irregularity"), "0.5");
    assert_ok(allot_params_set(context, params, "area_min", "900"));
    assert_ok(allot_params_set(context, params, "area_max", "300"));
    assert_int_equal(allot_params_check(context, params), ALLOT_BAD_OPTION);
    allot_params_free(params);
}

static void every_default_is_a_value_that_its_row_accepts(void **state)
{
    (void)state;
    for (allot_scope scope = ALLOT_SCOPE_LOTS; allot_param_count(scope) > 0; scope++) {
        allot_params *params = params_of(context, scope, "");
        for (int32_t i = 0; i < allot_param_count(scope); i++) {
            const allot_param *row = allot_param_at(scope, i);
            assert_ptr_equal(allot_param_find(scope, row->name), row);
            assert_ok(allot_params_set(context, params, row->name, row->default_value));
        }
        assert_ok(allot_params_check(context, params));
        allot_params_free(params);
    }
}

static void a_bound_moves_a_weaker_one_out_of_its_way(void **state)
{
    (void)state;
    assert_near(settings_of("area_min=300", "").standard.area_max, 800, 0);
    assert_near(settings_of("area_min=1000", "").standard.area_max, 2500, 0);
    assert_near(settings_of("width_max=5", "").standard.width_min, 2, 0);
    assert_near(settings_of("area_min=1000", "area_min=1 area_max=900").standard.area_max, 2500, 0);
    assert_near(settings_of("area_min=1000", "area_min=1 area_max=1100").standard.area_max, 1100,
                0);
}

static void cityengines_width_is_the_middle_for_skeleton_lots(void **state)
{
    (void)state;
    alt_lot_settings s = settings_of("lotWidthMin=20", "type=skeleton");
    assert_near((s.standard.width_min + s.standard.width_max) / 2, 20, 0);
    assert_near(settings_of("lotWidthMin=20 type=recursive", "style=skeleton").standard.width_min,
                20, 0);
    assert_near(settings_of("width_min=20", "style=skeleton").standard.width_min, 20, 0);
}

static allot_status inherit_rules(allot_context *own, void *user)
{
    allot_params *params;
    ALT_TRY(allot_params_new(own, ALLOT_SCOPE_LOTS, &params));
    allot_status status = allot_params_inherit(own, params, user);
    if (status == ALLOT_OK) assert_string_equal(allot_params_get(params, "rule"), "access=water");
    if (status == ALLOT_OK) status = allot_params_set(own, params, "rule", "area>=1");
    allot_params_free(params);
    return status;
}

static void running_out_of_memory_is_reported(void **state)
{
    (void)state;
    allot_params *weaker = params_of(context, ALLOT_SCOPE_LOTS, "rule=access=water");
    assert_survives_no_memory(inherit_rules, weaker);
    allot_params_free(weaker);
}

int main(void)
{
    context = allot_context_new(NULL);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_read_as_people_write_them),
        cmocka_unit_test(a_bad_value_is_named_and_changes_nothing),
        cmocka_unit_test(every_default_is_a_value_that_its_row_accepts),
        cmocka_unit_test(a_bound_moves_a_weaker_one_out_of_its_way),
        cmocka_unit_test(cityengines_width_is_the_middle_for_skeleton_lots),
        cmocka_unit_test(running_out_of_memory_is_reported),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    allot_context_free(context);
    return failed;
}
