// A layout's blocks are those of its streets, and its parcels are its plots within them.
#include "layout_support.h"

static allot_blocks *blocks_of_streets(const scene *s, const char *settings)
{
    allot_network *network;
    allot_blocks *blocks;
    allot_params *params = params_of(s->context, ALLOT_SCOPE_STREETS, settings);
    assert_ok(allot_network_new(s->context, &network));
    for (int64_t i = 0; i < allot_plan_street_count(s->plan); i++)
        assert_ok(allot_network_add_street(s->context, network, allot_plan_street(s->plan, i)));
    assert_ok(allot_network_blocks(s->context, network, params, &blocks));
    allot_network_free(network);
    allot_params_free(params);
    return blocks;
}

static void assert_same_blocks(const allot_blocks *some, const allot_blocks *others)
{
    assert_int_equal(allot_blocks_count(some), allot_blocks_count(others));
    for (int64_t b = 0; b < allot_blocks_count(some); b++) {
        const allot_block *one = allot_blocks_get(some, b), *other = allot_blocks_get(others, b);
        int32_t count = alt_point_count(&one->outline);
        assert_int_equal(count, alt_point_count(&other->outline));
        assert_memory_equal(one->outline.points, other->outline.points,
                            (size_t)count * sizeof(allot_point));
        for (int32_t i = 0; i < count; i++) {
            assert_int_equal(one->edges[i].street_id, other->edges[i].street_id);
            assert_int_equal(one->edges[i].flags, ALLOT_EDGE_ACCESS);
            assert_int_equal(other->edges[i].flags, ALLOT_EDGE_ACCESS);
        }
    }
}

static void blocks_are_those_of_the_network(void **state)
{
    (void)state;
    const char *settings[] = {"area_min=1500", "area_min=900 pattern=cul-de-sac",
                              "area_min=1300 pattern=tree street_width=14"};
    scene *s = scene_of(FIELD);
    for (uint64_t i = 0; i < 3; i++) {
        int64_t plots = lay_out(s, settings[i])->plots;
        assert_plan_sound(s, i);
        assert_non_null(parcel_at(s->plan, plots - 1));
        allot_blocks *blocks = blocks_of_streets(s, "");
        assert_same_blocks(allot_plan_blocks(s->plan), blocks);
        allot_blocks_free(blocks);
    }
    scene_free(s);
}

// Two plots of 100 by 60 with a dead end 10 wide between them, and one of 200 by 40 across its end
// that is cut in three at x = 80 and 120.
static scene *scene_with_dead_end(void)
{
    scene *s = scene_of("0 0, 100 0, 100 60, 0 60");
    const char *plots[] = {"100 0, 200 0, 200 60, 100 60", "0 60, 80 60, 80 100, 0 100",
                           "80 60, 120 60, 120 100, 80 100", "120 60, 200 60, 200 100, 120 100"};
    for (size_t i = 0; i < 4; i++) {
        shape plot;
        shape_read(&plot, plots[i]);
        allot_polygon outline = polygon_of(&plot);
        assert_ok(allot_site_add_land(s->context, s->site, &outline));
    }
    shape_read(&s->land, "0 0, 200 0, 200 100, 0 100");
    prescribe(s, "100 0, 100 60", 10, 0);
    return s;
}

static double area_at(const scene *s, double x, double y)
{
    const allot_parcel *p;
    for (int64_t i = 0; (p = parcel_at(s->plan, i)); i++)
        if (alt_polygon_contains(&p->outline, (alt_vec){x, y})) return p->area;
    return 0;
}

// The cap is half of a regular polygon of 12 sides round a circle.
static void a_dead_end_has_a_round_cap(void **state)
{
    (void)state;
    scene *s = scene_with_dead_end();
    assert_ok(try_start(s, "area_min=1000 street_width=10"));
    draw(s);
    assert_near(area_at(s, 100, 80), 40 * 35 - 6 * 25 * tan(ALT_PI / 12), 1e-6);
    assert_near(area_at(s, 50, 30), 90 * 55, 1e-6);
    scene_free(s);
}

// The plot across the dead end is reckoned to keep 1370 m2, but the cap leaves it 1359.8.
static void a_parcel_just_too_small_takes_from_its_neighbour(void **state)
{
    (void)state;
    scene *s = scene_with_dead_end();
    assert_ok(try_start(s, "area_min=1365 street_width=10"));
    assert_int_equal(draw(s)->plots, 5);
    assert_plan_sound(s, 0);
    assert_non_null(parcel_at(s->plan, 4));
    assert_near(area_at(s, 100, 80), 1366, 1);
    scene_free(s);
}

// A circle is a regular polygon of 16 sides round one of radius 12.
static void a_dead_end_gets_a_turning_circle(void **state)
{
    (void)state;
    scene *s = scene_with_dead_end();
    double corner = 12 * tan(ALT_PI / 16), circle = 16 * 12 * corner;
    double in_street = 10 * 12 - (5 - corner) * (5 - corner) * tan(ALT_PI / 8);
    assert_ok(try_start(s, "area_min=1000 street_width=10 turning_radius=12"));
    // It is the same where the street ends on a park.
    for (int park = 0; park < 2; park++) {
        int64_t across = allot_layout_plot_at(s->layout, (alt_vec){100, 80});
        assert_ok(allot_layout_set_park(s->context, s->layout, across, park));
        draw(s);
        assert_int_equal(allot_blocks_count(allot_plan_blocks(s->plan)), park ? 3 : 1);
        assert_near(area_at(s, 100, 80), 40 * 35 - circle / 2, 1e-6);
        assert_near(area_at(s, 50, 30), 90 * 55 - circle / 4 + in_street / 2, 1e-6);
    }
    scene_free(s);
}

static void turning_circles_leave_every_parcel_its_area(void **state)
{
    (void)state;
    scene *s = scene_of(FIELD);
    for (uint64_t i = 0; i < 2; i++) {
        const char *settings = i ? "area_min=700 pattern=tree turning_radius=15"
                                 : "area_min=1000 pattern=cul-de-sac turning_radius=15";
        assert_true(lay_out(s, settings)->ends > 5);
        assert_plan_sound(s, i);
        allot_blocks *blocks = blocks_of_streets(s, "turning_radius=15");
        assert_same_blocks(allot_plan_blocks(s->plan), blocks);
        allot_blocks_free(blocks);
    }
    scene_free(s);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_are_those_of_the_network),
        cmocka_unit_test(a_dead_end_has_a_round_cap),
        cmocka_unit_test(a_parcel_just_too_small_takes_from_its_neighbour),
        cmocka_unit_test(a_dead_end_gets_a_turning_circle),
        cmocka_unit_test(turning_circles_leave_every_parcel_its_area),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
