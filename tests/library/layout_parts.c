// The layout's measures, energies and solver, against values known by hand and by differences.
#include "base/random.h"
#include "layout/energy.h"
#include "layout/field.h"
#include "layout/grow.h"
#include "layout/lbfgs.h"
#include "layout/order.h"
#include "layout_support.h"

static double irregularity_of(const char *outline, const char *settings, int32_t corners)
{
    scene *s = scene_of(outline);
    assert_ok(try_start(s, settings));
    double value = draw(s)->irregularity_mean;
    assert_int_equal(allot_plan_plot(s->plan, 0)->corners, corners);
    scene_free(s);
    return value;
}

static void measures_irregularity_by_equation_1(void **state)
{
    (void)state;
    assert_near(irregularity_of("0 0, 100 0, 100 100, 0 100", "", 4), 0, 1e-9);
    assert_near(irregularity_of("0 0, 300 0, 300 100, 0 100", "", 4), 0.25 * 0.25, 1e-9);
    // A rhombus whose angles are 30 degrees from their mean.
    const char *rhombus = "0 0, 200 0, 300 173.20508076, 100 173.20508076";
    assert_near(irregularity_of(rhombus, "", 4), 0.75 * ALT_PI * ALT_PI / 36, 1e-8);
    assert_near(irregularity_of(rhombus, "shape_weights=2,1", 4), 2 * ALT_PI * ALT_PI / 36, 1e-8);
    // The top is one side while its halves meet at over 135 degrees.
    assert_near(irregularity_of("0 0, 200 0, 200 200, 100 241, 0 200", "", 4), 0, 1e-9);
    assert_true(irregularity_of("0 0, 200 0, 200 200, 100 242, 0 200", "", 5) > 0.05);
}

static void angles_agree_with_the_c_library(void **state)
{
    (void)state;
    for (int32_t i = -314; i <= 314; i++) {
        alt_vec a = {3 * cos(1), 3 * sin(1)}, b = {cos(1 + i / 100.0), sin(1 + i / 100.0)};
        assert_near(alt_turn_angle(a, b), i / 100.0, 1e-10);
    }
}

// Between two circles, the crosses point round them and at their centre.
static void the_field_follows_the_boundary(void **state)
{
    (void)state;
    shape ring = {.ends = {24, 48}, .rings = 2};
    for (int32_t i = 0; i < 48; i++)
        ring.points[i] =
            alt_scale((alt_vec){cos(i * ALT_PI / 12), sin(i * ALT_PI / 12)}, i < 24 ? 400 : 250);
    scene *s = scene_of_shape(&ring);
    assert_ok(try_start(s, ""));
    const alt_layout *l = s->layout->state;
    alt_arena arena = alt_arena_make(&s->context->allocator);
    alt_plot plot;
    alt_cross_field field;
    assert_ok(alt_plot_read(
        &arena, l, (int32_t)allot_layout_plot_at(s->layout, (alt_vec){300, 5}) - 1, &plot));
    assert_ok(alt_cross_field_make(&arena, &plot, &field));
    for (int32_t i = 0; i < 40; i++) {
        alt_vec place = alt_to_frame(l->frame, (alt_vec){320 * cos(i), 320 * sin(i)});
        alt_vec outwards = alt_unit(alt_sub(place, alt_to_frame(l->frame, (alt_vec){0, 0})));
        alt_vec arm = alt_cross_field_arm(&field, place,
                                          alt_unit(alt_step(outwards, alt_left(outwards), 0.6)));
        assert_near(alt_turn_angle(outwards, arm), 0, 0.03);
    }
    alt_arena_free(&arena);
    scene_free(s);
}

static void every_energy_has_the_gradient_of_its_value(void **state)
{
    (void)state;
    scene *s = scene_of(FIELD);
    lay_out(s, "area_min=9000 optimize=no");
    alt_arena arena = alt_arena_make(&s->context->allocator);
    alt_energy e;
    assert_ok(alt_energy_make(&arena, s->layout->state, &e));
    for (int32_t i = 0; i < e.plots.count; i++) e.plots.items[i].least_area = 1.6;
    alt_vec *p = ALT_NEW(&arena, alt_vec, e.count), *gradient = ALT_NEW(&arena, alt_vec, e.count),
            *spare = ALT_NEW(&arena, alt_vec, e.count);
    for (int32_t v = 0; v < e.count; v++)
        p[v] = alt_step(
            e.start[v],
            (alt_vec){alt_random_signed((uint64_t)v, 0), alt_random_signed((uint64_t)v, 1)}, 0.03);
    for (int32_t term = 0; term < ALT_TERMS; term++) {
        for (int32_t i = 0; i < ALT_TERMS; i++) e.weights[i] = i == term ? 1.5 : 0;
        double terms[ALT_TERMS], value = alt_energy_at(&e, p, gradient, terms), steepest = 0;
        assert_near(value, 1.5 * terms[term], 1e-12);
        for (int32_t i = 0; i < 2 * e.count; i++) {
            double *x = i % 2 ? &p[i / 2].y : &p[i / 2].x, was = *x, h = 1e-5;
            *x = was + h;
            double above = alt_energy_at(&e, p, spare, NULL);
            *x = was - h;
            double slope = (above - alt_energy_at(&e, p, spare, NULL)) / (2 * h);
            *x = was;
            assert_near(i % 2 ? gradient[i / 2].y : gradient[i / 2].x, slope,
                        1e-5 * (1 + fabs(slope)));
            steepest = alt_max(steepest, fabs(slope));
        }
        assert_true(steepest > 0.01);
    }
    alt_arena_free(&arena);
    scene_free(s);
}

// The cut ends on the boundary where the halves are equal, and the optimisation moves it to where
// they are more alike in shape.
static void boundary_vertices_slide_on_the_boundary(void **state)
{
    (void)state;
    scene *s = scene_of("0 0, 500 0, 500 300, 0 150");
    lay_out(s, "area_min=20000 street_width=0 levels=1 optimize=no");
    alt_vec ends[2][2] = {0};
    for (int32_t round = 0; round < 2; round++) {
        int32_t found = 0;
        const allot_polygon *outline = &allot_plan_plot(s->plan, 0)->outline;
        for (int32_t i = 0; i < outline->ring_ends[0]; i++) {
            alt_vec p = outline->points[i];
            bool on_top = fabs(p.y - 150 - 0.3 * p.x) < 1e-9;
            if (p.x < 1 || p.x > 499 || (!on_top && fabs(p.y) > 1e-9)) continue;
            ends[round][on_top] = p;
            found++;
        }
        assert_int_equal(found, 2);
        assert_plan_sound(s, 0);
        assert_ok(allot_layout_optimize(s->context, s->layout));
        draw(s);
    }
    for (int32_t i = 0; i < 2; i++) assert_true(alt_distance(ends[0][i], ends[1][i]) > 1);
    scene_free(s);
}

static double rosenbrock(void *user, const double *x, double *gradient)
{
    (void)user;
    double valley = x[1] - x[0] * x[0];
    gradient[0] = -400 * x[0] * valley - 2 * (1 - x[0]);
    gradient[1] = 200 * valley;
    return 100 * valley * valley + (1 - x[0]) * (1 - x[0]);
}

static void the_solver_finds_a_known_minimum(void **state)
{
    (void)state;
    allot_context *context = allot_context_new(NULL);
    alt_arena arena = alt_arena_make(&context->allocator);
    double x[] = {-1.2, 1};
    assert_ok(alt_minimize(context, &arena, &(alt_objective){2, 200, NULL, rosenbrock}, x));
    assert_near(x[0], 1, 1e-4);
    assert_near(x[1], 1, 1e-4);
    alt_arena_free(&arena);
    allot_context_free(context);
}

// Sides that miss each other by a little, on either hand, become one crossing.
static void removes_short_edges(void **state)
{
    (void)state;
    for (int32_t hand = -1; hand <= 1; hand += 2) {
        allot_context *context = allot_context_new(NULL);
        scene s = {.context = context};
        assert_ok(allot_site_new(context, &s.site));
        for (int32_t i = 0; i < 4; i++) {
            double split = 100 + (i / 2 ? 4 : -4) * hand, left = i % 2 ? split : 0,
                   right = i % 2 ? 200 : split, low = i / 2 ? 100 : 0;
            allot_point plot[] = {{left, low}, {right, low}, {right, low + 100}, {left, low + 100}};
            assert_ok(
                allot_site_add_land(context, s.site, &(allot_polygon){plot, (int32_t[]){4}, 1}));
        }
        assert_ok(try_start(&s, "area_min=6000 street_width=0"));
        alt_layout *l = s.layout->state;
        alt_arena arena = alt_arena_make(&context->allocator);
        assert_ok(alt_layout_weld(l, &arena));
        assert_true(alt_mesh_is_linked(&l->mesh));
        int32_t crossings = 0;
        for (int32_t v = 0; v < l->mesh.vertices.count; v++) {
            if (alt_spoke_count(&l->mesh, v, 0) != 4) continue;
            assert_near(alt_distance(alt_layout_world(l, v), (alt_vec){100, 100}), 0, 1e-6);
            crossings++;
        }
        assert_int_equal(crossings, 1);
        alt_arena_free(&arena);
        allot_layout_free(s.layout);
        allot_site_free(s.site);
        allot_context_free(context);
    }
}

static void compacting_keeps_every_plot_and_its_id(void **state)
{
    (void)state;
    scene *s = scene_of(FIELD "; 300 300, 300 320, 320 320, 320 300");
    lay_out(s, "area_min=9000 levels=4 optimize=no");
    assert_ok(allot_layout_unsplit(s->context, s->layout,
                                   allot_layout_plot_at(s->layout, (allot_point){100, 100}), NULL));
    alt_layout *l = s->layout->state;
    double nets[64] = {0}, net;
    int32_t halves = l->mesh.halves.count, faces = l->mesh.faces.count;
    assert_int_in_range(faces, 10, 64);
    alt_arena scratch = alt_arena_make(&s->context->allocator);
    for (int32_t f = 0; f < faces; f++)
        if (alt_face_exists(&l->mesh, f)) assert_ok(alt_plot_net(&scratch, l, f, true, &nets[f]));
    assert_ok(alt_layout_compact(l, &scratch));
    assert_true(l->mesh.halves.count < halves && alt_mesh_is_linked(&l->mesh));
    uint64_t toured = 0;
    for (int32_t n = 0; n < faces; n++) {
        int32_t f = alt_nth_face(l, n);
        assert_false(toured >> f & 1);
        toured |= UINT64_C(1) << f;
        net = 0;
        if (alt_face_exists(&l->mesh, f)) assert_ok(alt_plot_net(&scratch, l, f, true, &net));
        assert_near(net, nets[f], 0);
    }
    alt_arena_free(&scratch);
    scene_free(s);
}

// It is large enough to be compacted on the way.
static void a_layout_of_thousands_is_sound(void **state)
{
    (void)state;
    scene *s = scene_of(FIELD);
    lay_out(s, "area_min=110 street_width=3 optimize=no");
    assert_true(s->layout->state->tour.count > 0);
    const allot_parcel *p;
    for (int64_t i = 0; (p = parcel_at(s->plan, i)); i++)
        assert_true(p->flags == 0 && p->frontage > 0);
    assert_true(is_connected(s->plan));
    allot_polygon land = polygon_of(&s->land);
    assert_near(allot_plan_figures(s->plan)->area, alt_polygon_area(&land), 1e-3);
    scene_free(s);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(measures_irregularity_by_equation_1),
        cmocka_unit_test(angles_agree_with_the_c_library),
        cmocka_unit_test(the_field_follows_the_boundary),
        cmocka_unit_test(every_energy_has_the_gradient_of_its_value),
        cmocka_unit_test(boundary_vertices_slide_on_the_boundary),
        cmocka_unit_test(the_solver_finds_a_known_minimum),
        cmocka_unit_test(removes_short_edges),
        cmocka_unit_test(compacting_keeps_every_plot_and_its_id),
        cmocka_unit_test(a_layout_of_thousands_is_sound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
