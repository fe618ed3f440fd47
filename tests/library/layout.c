// Whole layouts, and what the parameters do to them.
#include "layout_support.h"

// Halving 800 by 400 five times gives 32 squares in 4 rows. The boundary serves the outer rows, and
// one street along the middle the rest.
static void lays_out_an_oblong_as_by_hand(void **state)
{
    (void)state;
    scene *s = scene_of(OBLONG);
    const allot_layout_figures *f = lay_out(s, "area_min=9000 street_width=0 weights=0.3,0.7,0");
    assert_int_equal(f->plots, 32);
    assert_int_equal(f->quads, 32);
    assert_int_equal(f->levels, 5);
    assert_near(f->perimeter, 2400, 1e-6);
    assert_near(f->area, 320000, 1e-3);
    assert_near(f->irregularity_max, 0, 1e-6);
    assert_near(f->angle_error, 0, 0.01);
    assert_int_equal(f->ends, 0);
    assert_true(f->street_length >= 800 - 1e-3 && f->street_length <= 1200 + 1e-3);
    assert_near(f->street_length_mean * (double)f->streets, f->street_length, 1e-6);
    assert_true(allot_layout_is_finished(s->layout));
    assert_plan_sound(s, 0);
    scene_free(s);
}

static void trims_to_the_streets_widths(void **state)
{
    (void)state;
    scene *s = scene_of("0 0, 200 0, 200 100, 0 100");
    prescribe(s, "100 -50, 100 150", 20, 0);
    lay_out(s, "area_min=5000 street_width=10");
    for (int64_t i = 0; i < 2; i++) {
        const allot_parcel *p = parcel_at(s->plan, i);
        assert_near(p->area, 85 * 90, 1e-6);
        assert_near(p->frontage, 2 * (85 + 90), 1e-6);
        assert_int_equal(p->outline.ring_ends[0], 4);
        assert_near(p->street_widths[0], 20, 0);
        assert_int_equal(allot_plan_street_origin(s->plan, p->street_id - 1), 77);
    }
    assert_null(parcel_at(s->plan, 2));
    assert_int_equal(allot_blocks_count(allot_plan_blocks(s->plan)), 2);
    assert_near(allot_plan_figures(s->plan)->street_length, 100, 1e-6);
    scene_free(s);
}

static void assert_no_needle(const char *site)
{
    scene *s = scene_of(site);
    prescribe(s, "100 0, 100 100", 20, 0);
    lay_out(s, "area_min=6000 boundary=none");
    for (int64_t i = 0; i < 2; i++) {
        const allot_polygon *outline = &parcel_at(s->plan, i)->outline;
        for (int32_t k = 0; k < alt_point_count(outline); k++)
            assert_true(fabs(outline->points[k].x - 100) > 10 - 1e-6);
    }
    scene_free(s);
}

// The boundary bends within the street's width, and falls away from the street's end.
static void leaves_no_needle_where_a_street_meets_the_boundary(void **state)
{
    (void)state;
    assert_no_needle("0 -10, 96 -0.4, 100 0, 104 -0.4, 200 -10, 200 100, 0 100");
    assert_no_needle("0 5, 96 -0.01, 100 0, 104 -0.01, 200 5, 200 100, 0 100");
}

static void keeps_parcels_off_the_streets_and_early_streets_wider(void **state)
{
    (void)state;
    scene *s = scene_of(FIELD);
    lay_out(s, "area_min=1200 street_width=8 pattern=cul-de-sac");
    assert_plan_sound(s, 0);
    double widths[32] = {0}, last = INFINITY, widest = 0;
    const allot_street *street;
    for (int64_t i = 0; (street = allot_plan_street(s->plan, i)); i++) {
        widths[allot_plan_street_level(s->plan, i)] = street->width;
        const allot_parcel *p;
        for (int64_t k = 0; (p = parcel_at(s->plan, k)); k++)
            for (int32_t v = 0; v < p->outline.ring_ends[0]; v++) {
                allot_point at = p->outline.points[v];
                // A street that ends on a narrower one does not bite into the land across it.
                double from_ends =
                    alt_min(alt_distance(at, street->points[0]),
                            alt_distance(at, street->points[street->point_count - 1]));
                if (from_ends > street->width)
                    assert_true(distance_to(street, at) > street->width / 2 - 1e-3);
            }
    }
    for (int32_t level = 1; level < 32; level++) {
        if (widths[level] == 0) continue;
        assert_true(widths[level] <= last);
        last = widths[level];
        widest = alt_max(widest, last);
    }
    assert_near(last, 8, 0);
    assert_true(widest > 8 && widest <= 16);
    scene_free(s);
}

// By Euler's formula, a connected network that encloses nothing leaves the land in one block.
static void patterns_close_the_ends_that_they_should(void **state)
{
    (void)state;
    scene *s = scene_of(FIELD);
    assert_int_equal(lay_out(s, "area_min=2000 street_width=0")->ends, 0);
    int64_t loops = allot_blocks_count(allot_plan_blocks(s->plan));
    assert_true(lay_out(s, "area_min=2000 street_width=0 pattern=cul-de-sac")->ends > 3);
    int64_t fewer = allot_blocks_count(allot_plan_blocks(s->plan));
    assert_true(fewer > 1 && fewer < loops);
    assert_true(lay_out(s, "area_min=2000 street_width=0 pattern=tree boundary=none")->ends > 10);
    assert_int_equal(allot_blocks_count(allot_plan_blocks(s->plan)), 1);
    assert_plan_sound(s, 0);

    allot_street rim = {.points = s->land.points, .point_count = s->land.ends[0] + 1};
    s->land.points[s->land.ends[0]] = s->land.points[0];
    int32_t entrances = 0;
    const allot_street *street;
    for (int64_t i = 0; (street = allot_plan_street(s->plan, i)); i++)
        for (int32_t k = 0; k < street->point_count; k++)
            entrances += distance_to(&rim, street->points[k]) < 1e-3;
    assert_int_equal(entrances, 1);
    scene_free(s);
}

// The mean of the parcels' extents from west to east, over those from south to north.
static double eastward_stretch(const allot_plan *plan)
{
    double wide = 0, high = 0;
    const allot_parcel *p;
    for (int64_t i = 0; (p = parcel_at(plan, i)); i++)
        for (int32_t k = 0, n = p->outline.ring_ends[0]; k < n; k++) {
            alt_vec edge = alt_sub(p->outline.points[(k + 1) % n], p->outline.points[k]);
            wide += fabs(edge.x);
            high += fabs(edge.y);
        }
    return wide / high;
}

static void orientation_turns_the_long_sides(void **state)
{
    (void)state;
    // The second starts with a side that runs north, and so has other axes of its own.
    const char *sites[] = {FIELD, "0 0, 500 0, 500 900, 0 900"};
    const double least[] = {1.3, 1.1}; // Halving leaves the second a choice of 1.11 or 4.44.
    for (int32_t i = 0; i < 2; i++) {
        scene *s = scene_of(sites[i]);
        lay_out(s, "area_min=2500 street_width=0 orientation=0");
        assert_true(eastward_stretch(s->plan) > least[i]);
        lay_out(s, "area_min=2500 street_width=0 orientation=90");
        assert_true(eastward_stretch(s->plan) < 1 / least[i]);
        scene_free(s);
    }
}

static void weights_trade_regularity_for_access(void **state)
{
    (void)state;
    scene *s = scene_of(FIELD);
    allot_layout_figures regular = *lay_out(s, "area_min=2500 street_width=0 weights=0.3,0.7,0");
    allot_layout_figures shared = *lay_out(s, "area_min=2500 street_width=0 weights=0.3,0.2,0.5");
    assert_true(regular.irregularity_mean < 0.8 * shared.irregularity_mean);
    assert_true(shared.street_length / sqrt((double)shared.plots) <
                regular.street_length / sqrt((double)regular.plots));
    scene_free(s);
}

static void dear_turns_and_long_blocks_make_fewer_junctions(void **state)
{
    (void)state;
    scene *s = scene_of(FIELD);
    int64_t usual = lay_out(s, "area_min=700 street_width=0")->junctions;
    assert_true(lay_out(s, "area_min=700 street_width=0 turn_cost=0")->junctions > usual);
    assert_true(lay_out(s, "area_min=700 street_width=0 block_length=5000")->junctions < usual);
    scene_free(s);
}

static double sharpest_bend(const allot_plan *plan)
{
    double most = 0;
    const allot_street *t;
    for (int64_t i = 0; (t = allot_plan_street(plan, i)); i++)
        for (int32_t k = 2; allot_plan_street_level(plan, i) > 0 && k < t->point_count; k++)
            most =
                alt_max(most, fabs(alt_cross(alt_unit(alt_sub(t->points[k - 1], t->points[k - 2])),
                                             alt_unit(alt_sub(t->points[k], t->points[k - 1])))));
    return most;
}

static void optimising_smooths_and_keeps_the_rules(void **state)
{
    (void)state;
    scene *s = scene_of(FIELD);
    allot_layout_figures before = *lay_out(s, "area_min=2500 optimize=no");
    double bend = sharpest_bend(s->plan);
    assert_near(before.energy_before, 0, 0);
    assert_ok(allot_layout_optimize(s->context, s->layout));
    const allot_layout_figures *after = draw(s);
    assert_true(after->energy_after < 0.9 * after->energy_before);
    assert_true(after->irregularity_mean < before.irregularity_mean);
    assert_true(sharpest_bend(s->plan) < bend);
    assert_int_equal(after->plots, before.plots);
    assert_plan_sound(s, 0);
    // With nothing to hold them, vertices go where they would fold and shrink plots.
    lay_out(s, "area_min=2500 energy_weights=0,0,1000,1000,0");
    assert_plan_sound(s, 1);
    scene_free(s);
}

// The second plan's plots are the first's, scaled and then turned.
static void assert_similar(const allot_plan *a, const allot_plan *b, double scale, double degrees,
                           double tolerance)
{
    assert_int_equal(allot_plan_plot_count(a), allot_plan_plot_count(b));
    assert_int_equal(allot_plan_street_count(a), allot_plan_street_count(b));
    alt_frame turn = {.axis = {cos(degrees * ALT_PI / 180), sin(degrees * ALT_PI / 180)}};
    for (int64_t i = 0; i < allot_plan_plot_count(a); i++) {
        const allot_polygon *p = &allot_plan_plot(a, i)->outline,
                            *q = &allot_plan_plot(b, i)->outline;
        for (int32_t k = 0, n = alt_point_count(q); k < alt_point_count(p); k++) {
            alt_vec moved = alt_from_frame(turn, alt_scale(p->points[k], scale));
            double least = INFINITY;
            for (int32_t e = 0; e < n; e++)
                least = alt_min(least, alt_segment_distance_squared(q->points[e],
                                                                    q->points[(e + 1) % n], moved));
            assert_near(sqrt(least), 0, tolerance);
        }
    }
}

static void scaling_or_turning_a_site_does_so_to_its_layout(void **state)
{
    (void)state;
    scene *s = scene_of(FIELD);
    shape land = s->land;
    for (int32_t i = 0; i < land.ends[0]; i++) land.points[i] = alt_scale(land.points[i], 7);
    scene *larger = scene_of_shape(&land);
    land = s->land;
    shape_move(&land, 31, 0, 0);
    scene *turned = scene_of_shape(&land);
    lay_out(s, "area_min=4000 street_width=10 optimize=no");
    lay_out(larger, "area_min=196000 street_width=70 optimize=no");
    lay_out(turned, "area_min=4000 street_width=10 optimize=no");
    assert_similar(s->plan, larger->plan, 7, 0, 1e-4);
    assert_similar(s->plan, turned->plan, 1, 31, 1e-4);

    // The solver stops short of the minimum, at a point that rounding errors move a little.
    scene *all[] = {s, larger, turned};
    for (int32_t i = 0; i < 3; i++) {
        assert_ok(allot_layout_optimize(all[i]->context, all[i]->layout));
        draw(all[i]);
    }
    assert_similar(s->plan, larger->plan, 7, 0, 0.01 * sqrt(196000));
    assert_similar(s->plan, turned->plan, 1, 31, 0.01 * sqrt(4000));
    for (int32_t i = 0; i < 3; i++) scene_free(all[i]);
}

static void threads_and_steps_change_nothing(void **state)
{
    (void)state;
    scene *one = scene_of(FIELD), *many = scene_of(FIELD);
    allot_context_set_threads(one->context, 1);
    allot_context_set_threads(many->context, 7);
    lay_out(one, "area_min=1500");
    assert_ok(try_start(many, "area_min=1500"));
    while (!allot_layout_is_finished(many->layout))
        assert_ok(allot_layout_step(many->context, many->layout));
    finish(many);
    assert_similar(one->plan, many->plan, 1, 0, 0);
    scene_free(one);
    scene_free(many);
}

static void works_round_holes_parks_and_prescribed_streets(void **state)
{
    (void)state;
    scene *s = scene_of(FIELD "; 500 300, 520 420, 640 400, 620 280");
    shape park;
    shape_read(&park, "150 350, 260 350, 260 470, 150 470");
    allot_polygon outline = polygon_of(&park);
    assert_ok(allot_site_add_park(s->context, s->site, &outline));
    prescribe(s, "300 100, 420 130, 520 120", 14, 0); // It meets nothing.
    lay_out(s, "area_min=2000");
    assert_plan_sound(s, 0);
    assert_near(street_at(s->plan, 420, 130)->width, 14, 0);
    int32_t parks = 0;
    const allot_plot *plot;
    for (int64_t i = 0; (plot = allot_plan_plot(s->plan, i)); i++) {
        parks += plot->park;
        if (plot->park) assert_near(alt_polygon_area(&plot->outline), 110 * 120, 1e-3);
    }
    const allot_block *block;
    for (int64_t b = 0; (block = allot_blocks_get(allot_plan_blocks(s->plan), b)); b++) {
        if (!block->params) continue;
        parks++;
        assert_string_equal(allot_params_get(block->params, "style"), "none");
        assert_int_equal(allot_parcels_get(allot_plan_parcels(s->plan, b), 0)->kind,
                         ALLOT_KIND_WHOLE);
    }
    assert_int_equal(parks, 2);
    scene_free(s);
}

static void mends_streets_that_just_miss_or_overshoot(void **state)
{
    (void)state;
    scene *s = scene_of(OBLONG);
    prescribe(s, "400 0, 400 400", 10, 0);
    prescribe(s, "0 200, 403 200", 10, 0);
    prescribe(s, "800 100, 402 100", 10, 0);
    const allot_layout_figures *f = lay_out(s, "area_min=2500 levels=0");
    assert_int_equal(f->plots, 4);
    assert_int_equal(f->ends, 0);
    assert_near(f->street_length, 1200, 1e-6);
    scene_free(s);
}

static void leaves_sides_without_street_or_access(void **state)
{
    (void)state;
    scene *s = scene_of(OBLONG);
    assert_ok(
        allot_site_add_no_street(s->context, s->site, (allot_point[]){{200, 401}, {600, 399}}, 2));
    prescribe(s, "0 0, 800 0", 30, ALLOT_STREET_NO_ACCESS);
    lay_out(s, "area_min=2500 pattern=cul-de-sac");
    assert_plan_sound(s, 0);
    assert_non_null(street_at(s->plan, 190, 400));
    assert_non_null(street_at(s->plan, 610, 400));
    assert_null(street_at(s->plan, 230, 400));
    assert_null(street_at(s->plan, 570, 400));
    const allot_parcel *p;
    for (int64_t i = 0; (p = parcel_at(s->plan, i)); i++)
        for (int32_t k = 0; k < p->outline.ring_ends[0]; k++) {
            assert_true(p->outline.points[k].y > 15 - 1e-6);
            assert_true(p->street_widths[k] < 30);
        }
    scene_free(s);
}

static void a_smooth_outline_takes_the_corners_given(void **state)
{
    (void)state;
    shape disc = {.ends = {120}, .rings = 1};
    for (int32_t i = 0; i < 120; i++)
        disc.points[i] = (allot_point){300 * cos(i * ALT_PI / 60), 300 * sin(i * ALT_PI / 60)};
    scene *s = scene_of_shape(&disc);
    assert_int_equal(lay_out(s, "levels=0")->quads, 1);
    for (size_t i = 0; i < 5; i++)
        assert_ok(allot_site_add_corner(s->context, s->site, alt_scale(disc.points[24 * i], 1.1)));
    const allot_layout_figures *f = lay_out(s, "levels=0");
    assert_int_equal(f->pentagons, 1);
    assert_near(f->irregularity_max, 0, 1e-9);
    scene_free(s);
}

static void a_triangle_leaves_only_quadrilaterals(void **state)
{
    (void)state;
    scene *s = scene_of("0 0, 400 0, 200 346");
    assert_int_equal(lay_out(s, "area_min=20000 street_width=0")->quads, 3);
    assert_plan_sound(s, 0);
    scene_free(s);
}

static void assert_refused(scene *s, const char *settings, allot_status status, const char *words)
{
    assert_int_equal(try_start(s, settings), status);
    assert_null(s->layout);
    assert_non_null(strstr(allot_context_error(s->context), words));
}

static void refuses_what_cannot_be_done(void **state)
{
    (void)state;
    scene *s = scene_of(OBLONG);
    assert_refused(s, "area_min=155000", ALLOT_BAD_GEOMETRY, "too small for two parcels");
    assert_refused(s, "street_width=10 street_width_max=5", ALLOT_BAD_OPTION, "street_width_max");
    prescribe(s, "900 0, 900 400", 10, 0);
    assert_refused(s, "", ALLOT_BAD_GEOMETRY, "outside the site");
    scene_free(s);
    s = scene_of("0 0, 9000 0, 9000 9000, 0 9000");
    assert_refused(s, "area_min=2", ALLOT_TOO_LARGE, "raise area_min");
    assert_ok(
        allot_site_add_no_street(s->context, s->site, (allot_point[]){{500, 500}, {600, 500}}, 2));
    assert_refused(s, "", ALLOT_BAD_GEOMETRY, "does not run along");
    assert_int_equal(allot_site_add_corner(s->context, s->site, (allot_point){NAN, 0}),
                     ALLOT_BAD_GEOMETRY);

    allot_params *params = params_of(s->context, ALLOT_SCOPE_LAYOUT, "");
    const char *bad[] = {"1,2", "1,2,3,4", "0,0,0", "1,-1,1", "a,b,c"};
    for (size_t i = 0; i < 5; i++)
        assert_int_equal(allot_params_set(s->context, params, "weights", bad[i]), ALLOT_BAD_OPTION);
    allot_params_free(params);
    scene_free(s);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lays_out_an_oblong_as_by_hand),
        cmocka_unit_test(trims_to_the_streets_widths),
        cmocka_unit_test(leaves_no_needle_where_a_street_meets_the_boundary),
        cmocka_unit_test(keeps_parcels_off_the_streets_and_early_streets_wider),
        cmocka_unit_test(patterns_close_the_ends_that_they_should),
        cmocka_unit_test(orientation_turns_the_long_sides),
        cmocka_unit_test(weights_trade_regularity_for_access),
        cmocka_unit_test(dear_turns_and_long_blocks_make_fewer_junctions),
        cmocka_unit_test(optimising_smooths_and_keeps_the_rules),
        cmocka_unit_test(scaling_or_turning_a_site_does_so_to_its_layout),
        cmocka_unit_test(threads_and_steps_change_nothing),
        cmocka_unit_test(works_round_holes_parks_and_prescribed_streets),
        cmocka_unit_test(mends_streets_that_just_miss_or_overshoot),
        cmocka_unit_test(leaves_sides_without_street_or_access),
        cmocka_unit_test(a_smooth_outline_takes_the_corners_given),
        cmocka_unit_test(a_triangle_leaves_only_quadrilaterals),
        cmocka_unit_test(refuses_what_cannot_be_done),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
