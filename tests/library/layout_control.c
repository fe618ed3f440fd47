// Editing a layout between levels, as in Figure 15 of Chen 2024.
#include "layout_support.h"

static int64_t plot_at(const scene *s, double x, double y)
{
    return allot_layout_plot_at(s->layout, (allot_point){x, y});
}

static const allot_plot *plot_of(const scene *s, int64_t id)
{
    const allot_plot *plot;
    for (int64_t i = 0; (plot = allot_plan_plot(s->plan, i)) && plot->id != id;) i++;
    assert_non_null(plot);
    return plot;
}

static void step(scene *s, int32_t levels)
{
    while (levels-- > 0) assert_ok(allot_layout_step(s->context, s->layout));
}

static void scores_candidates_by_equation_2(void **state)
{
    (void)state;
    scene *s = scene_of(OBLONG);
    assert_ok(try_start(s, "area_min=5000 street_width=0"));
    allot_candidates *all;
    assert_ok(allot_layout_candidates(s->context, s->layout, plot_at(s, 1, 1), &all));
    assert_int_in_range(allot_candidates_count(all), 8, 32);
    const allot_candidate *c = allot_candidates_get(all, 0);
    assert_near(c->points[0].x, 400, 1e-6);
    assert_near(c->score, 0.3 * 1 + 0.5 * 1 + 0.2 * 2, 1e-9);
    int32_t lengthwise = 0;
    for (int64_t i = 1; (c = allot_candidates_get(all, i)); i++) {
        assert_true(c->score <= allot_candidates_get(all, i - 1)->score + 1e-6);
        assert_near(c->score, 0.3 * c->balance + 0.5 * c->regularity + 0.2 * c->access + c->fit,
                    1e-12);
        if (fabs(c->points[0].y - 200) > 1e-6) continue;
        // Two pieces of 800 by 200, whose sides are 300 from their mean of 500.
        assert_near(c->regularity, 1 / (1 + 2 * 0.25 * 0.36), 1e-9);
        lengthwise++;
    }
    assert_int_equal(lengthwise, 1);
    allot_candidates_free(all);
    scene_free(s);
}

static void candidates_curve_to_meet_the_boundary_squarely(void **state)
{
    (void)state;
    scene *s = scene_of("0 0, 900 -260, 900 660, 0 400");
    assert_ok(try_start(s, "area_min=1000"));
    allot_candidates *all;
    assert_ok(allot_layout_candidates(s->context, s->layout, plot_at(s, 400, 200), &all));
    int32_t arcs = 0;
    const allot_candidate *c;
    for (int64_t i = 0; (c = allot_candidates_get(all, i)); i++) {
        allot_point from = c->points[0], to = c->points[c->point_count - 1];
        if (from.x < 1 || from.x > 899 || to.x < 1 || to.x > 899) continue;
        alt_vec side = alt_unit((alt_vec){900, from.y > 200 ? 260 : -260});
        assert_near(alt_dot(side, alt_unit(alt_sub(c->points[1], from))), 0, 0.06);
        assert_true(alt_segment_distance_squared(from, to, c->points[c->point_count / 2]) >
                    15 * 15);
        arcs++;
    }
    assert_true(arcs >= 4);
    allot_candidates_free(all);
    scene_free(s);
}

static void chooses_another_split(void **state)
{
    (void)state;
    scene *s = scene_of(OBLONG);
    assert_ok(try_start(s, "area_min=5000 street_width=0"));
    step(s, 1);
    assert_int_not_equal(plot_at(s, 100, 100), plot_at(s, 700, 100));
    int64_t whole, index = 0;
    assert_ok(allot_layout_unsplit(s->context, s->layout, plot_at(s, 100, 100), &whole));
    assert_int_equal(draw(s)->plots, 1);
    allot_candidates *all;
    assert_ok(allot_layout_candidates(s->context, s->layout, whole, &all));
    while (fabs(allot_candidates_get(all, index)->points[0].y - 200) > 1e-6) index++;
    assert_int_equal(allot_layout_choose(s->context, s->layout, whole, allot_candidates_count(all)),
                     ALLOT_BAD_ARGUMENT);
    allot_candidates_free(all);
    assert_ok(allot_layout_choose(s->context, s->layout, whole, index));
    assert_int_equal(plot_at(s, 100, 100), plot_at(s, 700, 100));
    assert_int_not_equal(plot_at(s, 100, 100), plot_at(s, 100, 300));
    step(s, 1);
    assert_int_equal(draw(s)->plots, 4);
    // A split that is chosen ahead of the step stands in for the step's own.
    assert_ok(allot_layout_choose(s->context, s->layout, plot_at(s, 100, 100), 0));
    step(s, 1);
    assert_int_equal(draw(s)->plots, 8);
    finish(s);
    assert_plan_sound(s, 0);
    scene_free(s);
}

static void makes_a_park_of_an_undone_split(void **state)
{
    (void)state;
    scene *s = scene_of(FIELD);
    assert_ok(try_start(s, "area_min=2000 optimize=no"));
    step(s, 4);
    draw(s);
    double before = alt_polygon_area(&plot_of(s, plot_at(s, 400, 300))->outline);
    int64_t park;
    assert_ok(allot_layout_unsplit(s->context, s->layout, plot_at(s, 400, 300), &park));
    assert_ok(allot_layout_set_park(s->context, s->layout, park, true));
    finish(s);
    assert_int_equal(plot_at(s, 400, 300), park);
    assert_true(plot_of(s, park)->park);
    assert_near(alt_polygon_area(&plot_of(s, park)->outline), 2 * before, 0.3 * before);
    assert_plan_sound(s, 0);

    assert_ok(allot_layout_set_park(s->context, s->layout, park, false));
    assert_false(allot_layout_is_finished(s->layout));
    finish(s);
    assert_true(alt_polygon_area(&plot_of(s, plot_at(s, 400, 300))->outline) < 3 * 2000);
    assert_plan_sound(s, 1);
    scene_free(s);
}

static void adds_and_removes_streets(void **state)
{
    (void)state;
    scene *s = scene_of(OBLONG);
    assert_ok(try_start(s, "area_min=4000 optimize=no"));
    step(s, 1);
    allot_layout *kept;
    assert_ok(allot_layout_copy(s->context, s->layout, &kept));
    const allot_point across[] = {{390, 5}, {410, 380}};
    assert_ok(allot_layout_add_street(s->context, s->layout, across, 2, 24));
    assert_near(draw(s)->street_length, 400, 1e-6);
    assert_near(street_at(s->plan, 400, 200)->width, 24, 0);
    assert_int_equal(allot_layout_add_street(s->context, s->layout, across, 2, 24),
                     ALLOT_BAD_GEOMETRY);

    assert_ok(allot_layout_remove_street(s->context, s->layout, (allot_point){405, 100}));
    assert_near(draw(s)->street_length, 0, 0);
    finish(s);
    assert_plan_sound(s, 0);
    const allot_street *crossing = street_at(s->plan, 400, 130);
    assert_true(!crossing || distance_to(crossing, (allot_point){400, 140}) > 5);

    allot_layout_free(s->layout);
    s->layout = kept;
    assert_int_equal(draw(s)->plots, 2);
    scene_free(s);
}

static void serves_plots_again_when_their_street_is_removed(void **state)
{
    (void)state;
    scene *s = scene_of(FIELD);
    lay_out(s, "area_min=3000");
    assert_ok(allot_layout_remove_street(s->context, s->layout, (allot_point){430, 330}));
    double shorter = draw(s)->street_length;
    assert_true(finish(s)->street_length > shorter);
    assert_plan_sound(s, 0);
    scene_free(s);
}

static bool stop_soon(void *calls)
{
    return ++*(int32_t *)calls > 40;
}

static void a_failed_edit_changes_nothing(void **state)
{
    (void)state;
    scene *s = scene_of(FIELD);
    assert_ok(try_start(s, "area_min=3000"));
    assert_int_equal(allot_layout_unsplit(s->context, s->layout, plot_at(s, 400, 300), NULL),
                     ALLOT_BAD_ARGUMENT);
    assert_int_equal(plot_at(s, -500, 0), 0);
    assert_int_equal(plot_at(s, NAN, 0), 0);
    const int64_t ids[] = {0, -1, 99, INT64_MAX};
    for (size_t i = 0; i < 4; i++)
        assert_int_equal(allot_layout_set_park(s->context, s->layout, ids[i], true),
                         ALLOT_BAD_ARGUMENT);
    assert_int_equal(allot_layout_remove_street(s->context, s->layout, (allot_point){INFINITY, 0}),
                     ALLOT_BAD_ARGUMENT);
    assert_int_equal(
        allot_layout_add_street(s->context, s->layout, (allot_point[]){{0, 0}, {1, 1}}, 2, NAN),
        ALLOT_BAD_ARGUMENT);
    int32_t calls = 0;
    allot_context_on_cancel(s->context, stop_soon, &calls);
    assert_int_equal(allot_layout_run(s->context, s->layout), ALLOT_CANCELLED);
    allot_context_on_cancel(s->context, NULL, NULL);
    assert_int_equal(draw(s)->plots, 1);
    scene_free(s);
}

static allot_status edit_and_finish(allot_context *context, allot_layout *layout)
{
    allot_candidates *candidates = NULL;
    allot_layout *copy = NULL;
    allot_plan *plan = NULL;
    int64_t plot = allot_layout_plot_at(layout, (allot_point){500, 100});
    allot_status status = allot_layout_candidates(context, layout, plot, &candidates);
    if (!status) status = allot_layout_choose(context, layout, plot, 1);
    if (!status) status = allot_layout_unsplit(context, layout, plot, NULL);
    if (!status) status = allot_layout_remove_street(context, layout, (allot_point){0, 200});
    if (!status) status = allot_layout_copy(context, layout, &copy);
    if (!status) status = allot_layout_run(context, copy);
    if (!status) status = allot_layout_plan(context, copy, &plan);
    allot_plan_free(plan);
    allot_layout_free(copy);
    allot_candidates_free(candidates);
    return status;
}

static allot_status whole_job(allot_context *context, void *land)
{
    allot_site *site = NULL;
    allot_params *params = NULL;
    allot_layout *layout = NULL;
    allot_street street = {sizeof street, (allot_point[]){{300, -100}, {320, 200}}, 2, .width = 12};
    allot_status status = allot_site_new(context, &site);
    if (!status) status = allot_site_add_land(context, site, land);
    if (!status) status = allot_site_add_street(context, site, &street, 0);
    if (!status) status = allot_params_new(context, ALLOT_SCOPE_LAYOUT, &params);
    if (!status) status = allot_params_set(context, params, "area_min", "12000");
    if (!status) status = allot_layout_new(context, site, params, &layout);
    if (!status) status = edit_and_finish(context, layout);
    allot_layout_free(layout);
    allot_params_free(params);
    allot_site_free(site);
    return status;
}

static void survives_want_of_memory(void **state)
{
    (void)state;
    shape land;
    shape_read(&land, FIELD);
    allot_polygon polygon = polygon_of(&land);
    assert_survives_no_memory(whole_job, &polygon);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scores_candidates_by_equation_2),
        cmocka_unit_test(candidates_curve_to_meet_the_boundary_squarely),
        cmocka_unit_test(chooses_another_split),
        cmocka_unit_test(makes_a_park_of_an_undone_split),
        cmocka_unit_test(adds_and_removes_streets),
        cmocka_unit_test(serves_plots_again_when_their_street_is_removed),
        cmocka_unit_test(a_failed_edit_changes_nothing),
        cmocka_unit_test(survives_want_of_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
