// A layout as data: what a plan holds gives the layout back.
#include "layout_support.h"

// `spoil` replaces the lineage of the first plot, unless it is NULL.
static allot_status restore(allot_context *context, const allot_plan *plan, const char *settings,
                            const char *spoil, allot_layout **out)
{
    allot_site *site;
    allot_params *params = NULL;
    *out = NULL;
    allot_status status = allot_site_new(context, &site);
    const allot_plot *plot;
    for (int64_t i = 0; status == ALLOT_OK && (plot = allot_plan_plot(plan, i)); i++) {
        allot_site_part part = {sizeof part,    ALLOT_SITE_PLOT,    plot->outline,
                                .id = plot->id, .park = plot->park, .lineage = plot->lineage};
        if (i == 0 && spoil) part.lineage = spoil;
        status = allot_site_add(context, site, &part);
    }
    for (int64_t i = 0; status == ALLOT_OK && i < allot_plan_street_count(plan); i++)
        status = allot_site_add_street(context, site, allot_plan_street(plan, i),
                                       allot_plan_street_level(plan, i));
    for (int64_t i = 0; status == ALLOT_OK && allot_plan_street_edit(plan, i); i++)
        status = allot_site_add(context, site, allot_plan_street_edit(plan, i));
    if (status == ALLOT_OK) allot_site_set_level(site, allot_plan_figures(plan)->levels);
    if (status == ALLOT_OK) status = allot_params_new(context, ALLOT_SCOPE_LAYOUT, &params);
    if (status == ALLOT_OK) status = allot_params_set(context, params, "area_min", settings);
    if (status == ALLOT_OK) status = allot_layout_new(context, site, params, out);
    allot_params_free(params);
    allot_site_free(site);
    return status;
}

static scene *stepped(const char *outline, int levels)
{
    scene *s = scene_of(outline);
    assert_ok(try_start(s, "area_min=4000"));
    for (int i = 0; i < levels; i++) assert_ok(allot_layout_step(s->context, s->layout));
    draw(s);
    return s;
}

static scene *reopened(scene *s, const char *spoil)
{
    scene *twin = scene_of_shape(&s->land);
    draw(s);
    assert_ok(restore(twin->context, s->plan, "4000", spoil, &twin->layout));
    return twin;
}

static void assert_same_plots(scene *a, scene *b, double share)
{
    assert_int_equal(draw(a)->plots, draw(b)->plots);
    for (int64_t i = 0; i < allot_plan_plot_count(a->plan); i++) {
        const allot_plot *p = allot_plan_plot(a->plan, i), *q = allot_plan_plot(b->plan, i);
        double area = alt_polygon_area(&p->outline);
        assert_int_equal(p->id, q->id);
        assert_near(alt_polygon_area(&q->outline), area, share * area);
    }
}

static void a_lineage_names_the_splits_and_their_levels(void **state)
{
    (void)state;
    scene *s = stepped(OBLONG, 0);
    assert_string_equal(allot_plan_plot(s->plan, 0)->lineage, "site");
    scene_free(s);
    s = stepped(OBLONG, 2);
    int of_two = 0, of_three = 0;
    for (int64_t i = 0; i < 4; i++) {
        of_two += strcmp(allot_plan_plot(s->plan, i)->lineage, "site/1@1/2@2") == 0;
        of_three += strcmp(allot_plan_plot(s->plan, i)->lineage, "site/1@1/3@2") == 0;
    }
    assert_int_equal(of_two, 2);
    assert_int_equal(of_three, 2);
    scene_free(s);
}

static void a_restored_layout_is_unsplit_as_the_original(void **state)
{
    (void)state;
    for (int64_t plot = 1; plot <= 16; plot += 5) {
        scene *s = stepped(FIELD, 4), *twin = reopened(s, NULL);
        assert_same_plots(s, twin, 1e-4);
        for (int level = 4; level > 0; level--) {
            assert_ok(allot_layout_unsplit(s->context, s->layout, plot, NULL));
            assert_ok(allot_layout_unsplit(twin->context, twin->layout, plot, NULL));
            assert_same_plots(s, twin, 1e-4);
        }
        assert_int_equal(draw(twin)->plots, 1);
        assert_int_equal(allot_layout_unsplit(twin->context, twin->layout, plot, NULL),
                         ALLOT_BAD_ARGUMENT);
        scene_free(twin);
        scene_free(s);
    }
}

static void a_restored_layout_is_chosen_again_and_goes_on(void **state)
{
    (void)state;
    scene *s = stepped(FIELD, 3), *twin = reopened(s, NULL);
    for (int i = 0; i < 2; i++) {
        scene *one = i ? twin : s;
        assert_ok(allot_layout_unsplit(one->context, one->layout, 3, NULL));
        assert_ok(allot_layout_choose(one->context, one->layout, 3, 0));
        finish(one);
        assert_plan_sound(one, 0);
    }
    const allot_layout_figures *a = draw(s), *b = draw(twin);
    assert_int_equal(a->levels, b->levels);
    assert_near((double)b->plots, (double)a->plots, 0.05 * (double)a->plots);
    // The ends of splits slide along the boundary in both, or the energy would stay higher.
    assert_near(b->energy_after, a->energy_after, 0.15 * a->energy_after);
    scene_free(twin);
    scene_free(s);
}

static void edits_of_streets_are_remembered(void **state)
{
    (void)state;
    scene *s = stepped(OBLONG, 2);
    assert_null(allot_plan_street_edit(s->plan, 0));
    assert_ok(allot_layout_add_street(s->context, s->layout, (allot_point[]){{400, 0}, {400, 400}},
                                      2, 8));
    scene *twin = reopened(s, NULL);
    // A street that was added by hand is no prescribed one, so the split under it can be undone.
    for (int i = 0; i < 2; i++)
        assert_ok(allot_layout_unsplit(twin->context, twin->layout, 1, NULL));
    assert_int_equal(draw(twin)->plots, 1);
    scene_free(twin);

    assert_ok(allot_layout_remove_street(s->context, s->layout, (allot_point){400, 100}));
    twin = reopened(s, NULL);
    draw(twin);
    assert_int_equal(allot_plan_street_edit(twin->plan, 0)->kind, ALLOT_SITE_REMOVED_STREET);
    finish(twin);
    assert_null(street_at(twin->plan, 400, 30));
    scene_free(twin);
    scene_free(s);
}

static void count_notice(void *count, const char *message)
{
    *(int *)count += strstr(message, "lineage") != NULL;
}

static void a_spoilt_lineage_costs_only_its_plot(void **state)
{
    (void)state;
    static const char *const texts[] = {"",
                                        "plot",
                                        "site/",
                                        "site/1",
                                        "site/0@1",
                                        "site/1@1x",
                                        "site/1@-1",
                                        "site/1@1/1@2",
                                        "site/1@1/",
                                        "7",
                                        "site/99999999999999999999@1"};
    scene *s = stepped(OBLONG, 3);
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        int notices = 0;
        scene *twin = scene_of(OBLONG);
        allot_context_on_notice(twin->context, count_notice, &notices);
        assert_ok(restore(twin->context, s->plan, "4000", texts[i], &twin->layout));
        assert_int_equal(notices, 1);
        assert_int_equal(allot_layout_unsplit(twin->context, twin->layout, 1, NULL),
                         ALLOT_BAD_ARGUMENT);
        assert_ok(allot_layout_unsplit(twin->context, twin->layout, 2, NULL));
        finish(twin);
        assert_plan_sound(twin, i);
        scene_free(twin);
    }
    scene_free(s);
}

static void a_site_gives_its_parts_back(void **state)
{
    (void)state;
    scene *s = scene_of(OBLONG);
    prescribe(s, "100 0, 100 400", 12, ALLOT_STREET_NO_ACCESS);
    assert_int_equal(allot_site_add_no_street(s->context, s->site, (allot_point[]){{0, 0}}, 1),
                     ALLOT_BAD_ARGUMENT);
    allot_site_part unknown = {sizeof unknown, .kind = (allot_site_kind)99};
    assert_int_equal(allot_site_add(s->context, s->site, &unknown), ALLOT_BAD_ARGUMENT);
    assert_int_equal(allot_site_get(s->site, 0)->kind, ALLOT_SITE_LAND);
    assert_near(alt_polygon_area(&allot_site_get(s->site, 0)->shape), 320000, 0);
    assert_near(allot_site_get(s->site, 1)->width, 12, 0);
    assert_int_equal(allot_site_get(s->site, 1)->flags, ALLOT_STREET_NO_ACCESS);
    assert_null(allot_site_get(s->site, 2));
    scene_free(s);
}

static allot_status restore_job(allot_context *context, void *plan)
{
    allot_layout *layout;
    allot_status status = restore(context, plan, "4000", NULL, &layout);
    allot_layout_free(layout);
    return status;
}

static void restoring_survives_no_memory(void **state)
{
    (void)state;
    scene *s = stepped(OBLONG, 3);
    assert_survives_no_memory(restore_job, s->plan);
    scene_free(s);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lineage_names_the_splits_and_their_levels),
        cmocka_unit_test(a_restored_layout_is_unsplit_as_the_original),
        cmocka_unit_test(a_restored_layout_is_chosen_again_and_goes_on),
        cmocka_unit_test(edits_of_streets_are_remembered),
        cmocka_unit_test(a_spoilt_lineage_costs_only_its_plot),
        cmocka_unit_test(a_site_gives_its_parts_back),
        cmocka_unit_test(restoring_survives_no_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
