// Layouts of random sites, with random settings and edits. A number on the command line runs that
// many cases, and a second says where to start.
#include "base/random.h"
#include "layout_support.h"

#include <stdio.h>

static uint64_t first_case = 0, case_count = 150;

static allot_point place_in(const shape *land, uint64_t seed, uint64_t which)
{
    uint64_t own = alt_seed_child(seed, which), count = (uint64_t)land->ends[0];
    alt_vec p = alt_lerp(land->points[own % count], land->points[(own >> 32) % count],
                         alt_random_unit(own, 0));
    // A line within a millimetre of the boundary would draw the boundary to it.
    return alt_step(p, (alt_vec){alt_random_signed(own, 1), alt_random_signed(own, 2)}, 3);
}

static void edit(scene *s, uint64_t seed)
{
    allot_point places[] = {place_in(&s->land, seed, 1), place_in(&s->land, seed, 2)};
    int64_t plot = allot_layout_plot_at(s->layout, places[0]);
    allot_status status;
    switch (seed % 5) {
    case 0: status = allot_layout_unsplit(s->context, s->layout, plot, NULL); break;
    case 1:
        status = allot_layout_choose(s->context, s->layout, plot, (int64_t)(seed / 5 % 6));
        break;
    case 2: status = allot_layout_set_park(s->context, s->layout, plot, true); break;
    case 3: status = allot_layout_add_street(s->context, s->layout, places, 2, -1); break;
    default: status = allot_layout_remove_street(s->context, s->layout, places[0]);
    }
    assert_true(status == ALLOT_OK || status == ALLOT_BAD_ARGUMENT || status == ALLOT_BAD_GEOMETRY);
}

static void add_given_things(scene *s, uint64_t seed, double width, double side)
{
    allot_point line[] = {place_in(&s->land, seed, 3), place_in(&s->land, seed, 4),
                          place_in(&s->land, seed, 5)};
    allot_street street = {sizeof street, line, 2 + (int32_t)(seed % 2), .width = 1.5 * width};
    assert_ok(allot_site_add_street(s->context, s->site, &street, 0));
    alt_vec at = place_in(&s->land, seed, 6);
    allot_point park[] = {
        at, {at.x + 2 * side, at.y}, {at.x + 2 * side, at.y + side}, {at.x, at.y + 1.5 * side}};
    assert_ok(allot_site_add_park(s->context, s->site, &(allot_polygon){park, (int32_t[]){4}, 1}));
}

// With lines drawn at random, some parcels must be slivers; they have to say so.
static void assert_flagged(const scene *s, double area_min)
{
    const allot_parcel *p;
    for (int64_t i = 0; (p = parcel_at(s->plan, i)); i++) {
        if (p->kind != ALLOT_KIND_LOT) continue;
        if (alt_polygon_area(&p->outline) < area_min * (1 - 1e-6))
            assert_true(p->flags & ALLOT_FLAG_SMALL);
        if (p->frontage == 0) assert_true(p->flags & ALLOT_FLAG_LANDLOCKED);
    }
}

// Vertices within a millimetre of each other are one to the layout, so that is the land to fill.
static void settle_land(scene *s)
{
    allot_polygon given = polygon_of(&s->land);
    assert_ok(try_start(s, "area_min=1 street_width=0"));
    draw(s);
    const allot_polygon *land = &allot_plan_plot(s->plan, 0)->outline;
    if (allot_plan_plot_count(s->plan) > 1) return;
    assert_near(alt_polygon_area(land), alt_polygon_area(&given), 1e-3 * alt_polygon_length(land));
    memcpy(s->land.points, land->points, (size_t)alt_point_count(land) * sizeof(allot_point));
    memcpy(s->land.ends, land->ring_ends, (size_t)land->ring_count * sizeof(int32_t));
    s->land.rings = land->ring_count;
    allot_site_free(s->site);
    assert_ok(allot_site_new(s->context, &s->site));
    assert_ok(allot_site_add_land(s->context, s->site, land));
}

// False if the site was refused.
static bool run_case(uint64_t label, bool disturbed)
{
    static const char *const patterns[] = {"loop", "cul-de-sac", "tree"};
    uint64_t seed = alt_seed_child(label, disturbed);
    shape land;
    shape_random(&land, label);
    scene *s = scene_of_shape(&land);
    allot_context_set_threads(s->context, 1);
    settle_land(s);
    allot_polygon polygon = polygon_of(&land);
    double area_min = fabs(alt_polygon_area(&polygon)) / (6 + 90 * alt_random_unit(seed, 0));
    double width = seed % 3 ? 0.3 * sqrt(area_min) * alt_random_unit(seed, 1) : 0;
    char settings[200];
    (void)snprintf(settings, sizeof settings,
                   "area_min=%.9g street_width=%.9g pattern=%s boundary=%s turning_radius=%.9g",
                   area_min, width, patterns[seed / 3 % 3], seed / 9 % 3 ? "street" : "none",
                   seed / 54 % 2 ? 1.2 * width : 0);
    if (disturbed && seed / 27 % 2) add_given_things(s, seed, width, sqrt(area_min));
    allot_status status = try_start(s, settings);
    assert_true(status == ALLOT_OK || status == ALLOT_BAD_GEOMETRY);
    for (uint64_t i = 0; status == ALLOT_OK && disturbed && i < 6; i++) {
        assert_ok(allot_layout_step(s->context, s->layout));
        edit(s, alt_seed_child(seed, 10 + i));
    }
    if (status == ALLOT_OK) {
        const allot_layout_figures *f = finish(s);
        assert_true(f->energy_after <= f->energy_before);
        assert_true(allot_layout_is_finished(s->layout));
        if (disturbed) assert_plan_tiles(s, label);
        else assert_plan_sound(s, label);
        assert_flagged(s, allot_plan_figures(s->plan)->area_min);
    }
    scene_free(s);
    return status == ALLOT_OK;
}

static void run_cases(bool disturbed)
{
    uint64_t done = 0;
    for (uint64_t i = 0; i < case_count; i++) done += run_case(first_case + i, disturbed);
    assert_true(done >= case_count * 3 / 4);
}

static void random_sites_give_sound_plans(void **state)
{
    (void)state;
    run_cases(false);
}

static void random_edits_leave_plans_that_tile(void **state)
{
    (void)state;
    run_cases(true);
}

int main(int count, char **words)
{
    if (count > 1) case_count = strtoull(words[1], NULL, 10);
    if (count > 2) first_case = strtoull(words[2], NULL, 10);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_sites_give_sound_plans),
        cmocka_unit_test(random_edits_leave_plans_that_tile),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
