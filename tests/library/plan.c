// The planner, on sites whose best plans are known and on random ones.
#include "support/plan.h"

#include "base/random.h"
#include "geometry/polygon.h"
#include "support/grounds.h"

#include <string.h>

static allot_context *context;
static allot_city *city;
static allot_schemes *schemes;
static shape land, pond;

static int clear(void **state)
{
    (void)state;
    allot_schemes_free(schemes);
    allot_city_free(city);
    allot_context_free(context);
    schemes = NULL;
    city = NULL;
    context = NULL;
    return 0;
}

static void start(void)
{
    clear(NULL);
    context = allot_context_new(NULL);
}

static plan_case site_of(const char *outline, double x, double y)
{
    start();
    shape_read(&land, outline);
    plan_case c = usual_case(polygon_of(&land));
    c.entrances[c.entrance_count++] = (allot_point){x, y};
    return c;
}

static const allot_scheme *lawful_plan(const plan_case *c, uint64_t label)
{
    assert_ok(plan_the_case(context, c, 1, &city, &schemes));
    const allot_scheme *scheme = allot_schemes_get(schemes, 0);
    if (scheme->breach_count > 0)
        fail_msg("case %d breaks %s", (int)label, scheme->breaches[0]->rule);
    assert_int_equal(assert_plan_keeps_its_word(city, scheme, c, label), scheme->lots);
    return scheme;
}

static int32_t dead_ends_of(const allot_scheme *scheme)
{
    int64_t nodes[512], count = allot_city_find(city, ALLOT_LAYER_NODES, NULL, nodes, 512);
    int32_t ends = -scheme->entrance_count;
    for (int64_t i = 0; i < count; i++)
        ends += allot_city_node_streets(city, nodes[i], NULL, 0) == 1;
    return ends;
}

// Two rows of 36 m and a street of 15 m fill it. The street to the far end takes 15 by 240 m, and
// leaves room for 32 lots of 540 m2.
static void a_strip_gets_one_street_down_its_middle(void **state)
{
    (void)state;
    plan_case c = site_of("0 0, 87 0, 87 240, 0 240", 43.5, 0);
    c.plan_params = "effort=0.1";
    const allot_scheme *scheme = lawful_plan(&c, 0);
    assert_int_equal(scheme->street_count, 1);
    assert_int_in_range(scheme->lots, 29, 32);
}

// A ring 36 m inside the boundary, with one street across it, leaves two blocks of 72 by 150 m that
// hold 40 lots. The 816 m of the ring give over 50 more outside it.
static void a_field_gets_a_ring_and_blocks_two_lots_deep(void **state)
{
    (void)state;
    plan_case c = site_of("0 0, 261 0, 261 252, 0 252", 130.5, 0);
    c.plan_params = "effort=0.1";
    assert_true(lawful_plan(&c, 0)->lots >= 88);
}

static void the_pattern_decides_on_dead_ends(void **state)
{
    (void)state;
    plan_case c = site_of("0 0, 100 0, 100 240, 0 240", 50, 0);
    c.plan_params = "effort=0.05 pattern=loop";
    assert_int_equal(dead_ends_of(lawful_plan(&c, 0)), 0);
    c = site_of("0 0, 270 0, 270 200, 0 200", 135, 0);
    c.plan_params = "effort=0.05 pattern=cul-de-sac";
    assert_true(dead_ends_of(lawful_plan(&c, 1)) >= 2);
}

// No loop of a radius of 15 m, with its street, fits in a strip of 44 m.
static void a_rule_that_no_plan_keeps_is_named_with_its_place(void **state)
{
    (void)state;
    plan_case c = site_of("0 0, 44 0, 44 200, 0 200", 12, 0);
    c.plan_params = "effort=0.02 pattern=loop";
    assert_ok(plan_the_case(context, &c, 1, &city, &schemes));
    const allot_scheme *scheme = allot_schemes_get(schemes, 0);
    assert_int_equal(scheme->breach_count, 1);
    assert_string_equal(scheme->breaches[0]->rule, "pattern");
    assert_true(alt_polygon_contains(&c.land, scheme->breaches[0]->place));
    assert_plan_keeps_its_word(city, scheme, &c, 0);
}

static void sites_that_cannot_be_planned_are_refused(void **state)
{
    (void)state;
    plan_case c = site_of("0 0, 20 0, 20 20, 0 20", 10, 0);
    assert_int_equal(plan_the_case(context, &c, 1, &city, &schemes), ALLOT_BAD_GEOMETRY);
    assert_non_null(strstr(allot_context_error(context), "540"));
    c = site_of("0 0, 200 0, 200 200, 0 200", 100, 60);
    assert_int_equal(plan_the_case(context, &c, 1, &city, &schemes), ALLOT_BAD_GEOMETRY);
    assert_non_null(strstr(allot_context_error(context), "60 m"));
}

// `awaited` points to some words, and is made NULL by a notice that has them.
static void await_notice(void *awaited, const char *message)
{
    const char **words = awaited;
    if (*words && strstr(message, *words)) *words = NULL;
}

// The road's kerb is 6 m from the site.
static void streets_cross_a_verge_to_a_road_with_a_notice(void **state)
{
    (void)state;
    for (int32_t entrances = 0; entrances < 2; entrances++) {
        plan_case c = site_of("0 0, 87 0, 87 200, 0 200", 43.5, 0);
        allot_site *site;
        assert_ok(allot_site_new(context, &site));
        assert_ok(allot_site_add_land(context, site, &c.land));
        allot_street road = {sizeof road, (allot_point[]){{-50, -11}, {150, -11}}, 2, .width = 10};
        assert_ok(allot_site_add_street(context, site, &road, 0));
        allot_site_part entrance = {sizeof entrance, ALLOT_SITE_ENTRANCE,
                                    .shape = {c.entrances, &c.entrance_count, 1}};
        if (entrances) assert_ok(allot_site_add(context, site, &entrance));
        allot_params *plan = params_of(context, ALLOT_SCOPE_PLAN, "effort=0.02");
        allot_params *lots = params_of(context, ALLOT_SCOPE_LOTS, "area_min=540 width_min=15");
        const char *awaited = "--width-field";
        allot_context_on_notice(context, await_notice, (void *)&awaited);
        assert_ok(allot_site_plan(
            context, &(allot_brief){sizeof(allot_brief), site, plan, .lot_params = lots},
            &schemes));
        const allot_scheme *scheme = allot_schemes_get(schemes, 0);
        double lowest = 0;
        for (int32_t i = 0; i < scheme->street_count; i++)
            for (int32_t k = 0; k < scheme->streets[i]->point_count; k++)
                lowest = fmin(lowest, scheme->streets[i]->points[k].y);
        assert_near(lowest, -11, 1e-9);
        assert_int_equal(scheme->breach_count, 0);
        assert_true(!awaited && scheme->lots >= 20);
        allot_params_free(plan);
        allot_params_free(lots);
        allot_site_free(site);
    }
}

// The least cut that keeps 10%: half of what the highest point stands over a profile that climbs
// from every other as fast as it may. On a plane, that is at a vertex.
static double least_cut_on_plane(const allot_scheme *scheme)
{
    enum { MOST = 1024 };
    static allot_point points[MOST];
    static double below[MOST];
    static int32_t streets[MOST];
    int32_t count = 0;
    for (int32_t i = 0; i < scheme->street_count; i++)
        for (int32_t k = 0; k < scheme->streets[i]->point_count && count < MOST; k++, count++) {
            points[count] = scheme->streets[i]->points[k];
            below[count] = plane_height(points[count].x, points[count].y);
            streets[count] = i;
        }
    double cut = 0;
    for (int32_t round = 0; round < count; round++)
        for (int32_t a = 0; a < count; a++) {
            for (int32_t b = 0; b < count; b++)
                if (alt_same(points[a], points[b]) ||
                    (streets[a] == streets[b] && (a - b) * (a - b) == 1))
                    below[a] = fmin(below[a], below[b] + 0.1 * alt_distance(points[a], points[b]));
            cut = fmax(cut, (plane_height(points[a].x, points[a].y) - below[a]) / 2);
        }
    return cut;
}

// The land rises 20% to the east. A street along the contour keeps any grade, and one of 380 m up
// the slope needs a cut of 19 m.
static void streets_keep_the_grade_or_the_user_is_told_what_cut_would_do(void **state)
{
    (void)state;
    for (int32_t uphill = 0; uphill < 2; uphill++) {
        plan_case c = uphill ? site_of("-190 -44, 190 -44, 190 44, -190 44", -190, 0)
                             : site_of("-44 -140, 44 -140, 44 140, -44 140", 0, -140);
        allot_ground *ground;
        assert_ok(ground_of(context, plane_height, &ground));
        c.ground = ground;
        const char *awaited = "--cut-max";
        allot_context_on_notice(context, await_notice, (void *)&awaited);
        const allot_scheme *scheme = lawful_plan(&c, (uint64_t)uphill);
        assert_true(least_cut_on_plane(scheme) <= 2);
        assert_true(uphill ? !awaited : awaited && scheme->lots >= 33);
        allot_ground_free(ground);
    }
}

static void parks_have_their_share_within_the_walk(void **state)
{
    (void)state;
    plan_case c = site_of("0 0, 300 0, 300 200, 0 200", 150, 0);
    c.plan_params = "effort=0.01 open_space=0.1 walk_max=160";
    lawful_plan(&c, 0);
    int64_t ids[256], count = allot_city_find(city, ALLOT_LAYER_PARCELS, NULL, ids, 256);
    double parks = 0;
    for (int64_t i = 0; i < count; i++) {
        const allot_parcel *p = allot_city_get_parcel(city, ids[i])->parcel;
        // No scrap is left at a park's round corner, or beside it at the entrance.
        assert_true(p->area > 100);
        if (p->use == ALLOT_USE_PARK) parks += p->area;
        if (p->use == ALLOT_USE_PARK) assert_true(p->frontage >= 10);
        if (p->kind == ALLOT_KIND_LOT) assert_true(p->known & ALLOT_KNOWN_WALK && p->walk <= 160);
    }
    assert_true(parks >= 6000 && parks < 7500);
}

// All 190 lots pass the one entrance, and few pass the far end.
static void the_street_that_many_lots_use_is_a_collector(void **state)
{
    (void)state;
    plan_case c = site_of("0 0, 400 0, 400 350, 0 350", 200, 0);
    c.plan_params = "effort=0.01 street_width_max=20";
    const allot_scheme *scheme = lawful_plan(&c, 0);
    int32_t local = 0;
    for (int32_t i = 0; i < scheme->street_count; i++) {
        const allot_street *s = scheme->streets[i];
        if (s->points[0].y == 0 || s->points[s->point_count - 1].y == 0)
            assert_near(s->width, 20, 0);
        local += s->width == 15;
    }
    assert_true(local > 0);
}

static double sum_of_points(const allot_scheme *scheme)
{
    double sum = 0;
    for (int32_t i = 0; i < scheme->street_count; i++)
        for (int32_t k = 0; k < scheme->streets[i]->point_count; k++)
            sum += scheme->streets[i]->points[k].x + 3 * scheme->streets[i]->points[k].y;
    return sum;
}

static void alternatives_differ_and_threads_change_nothing(void **state)
{
    (void)state;
    double sums[2][3];
    for (int32_t run = 0; run < 2; run++) {
        plan_case c = site_of("0 0, 260 10, 240 210, 20 190", 130, 5);
        c.plan_params = "effort=0.01";
        allot_context_set_threads(context, 1 + 4 * run);
        assert_ok(plan_the_case(context, &c, 3, &city, &schemes));
        assert_int_equal(allot_schemes_count(schemes), 3);
        for (int32_t i = 0; i < 3; i++) sums[run][i] = sum_of_points(allot_schemes_get(schemes, i));
    }
    assert_memory_equal(sums[0], sums[1], sizeof sums[0]);
    assert_true(sums[0][0] != sums[0][1] && sums[0][1] != sums[0][2] && sums[0][0] != sums[0][2]);
}

// A ragged star of 2 to 6 ha far from the origin, with a pond, entrances and rules by the seed.
static plan_case random_case(uint64_t seed)
{
    int32_t count = 5 + (int32_t)(alt_random_unit(seed, 0) * 9);
    double size = 90 + 60 * alt_random_unit(seed, 1);
    land = (shape){.ends = {count}, .rings = 1};
    for (int32_t i = 0; i < count; i++) {
        double angle = 2 * ALT_PI * (i + 0.4 * alt_random_unit(seed, 20 + (uint64_t)i)) / count;
        double reach = size * (0.7 + 0.5 * alt_random_unit(seed, 40 + (uint64_t)i));
        land.points[i] = (allot_point){1.2 * reach * cos(angle), reach * sin(angle)};
    }
    shape_read(&pond, "-15 -10, 25 -14, 20 16, -12 12");
    shape_move(&land, 360 * alt_random_unit(seed, 2), 5e5, 58e5);
    shape_move(&pond, 360 * alt_random_unit(seed, 3), 5e5, 58e5);
    plan_case c = usual_case(polygon_of(&land));
    if (seed % 3 == 0) c.pond = polygon_of(&pond);
    for (int32_t i = 0; i < (int32_t)(seed % 4) && i < 2; i++) {
        int32_t edge = i * count / 2;
        c.entrances[c.entrance_count++] = alt_lerp(land.points[edge], land.points[edge + 1], 0.5);
    }
    c.width_min = 12 + 8 * alt_random_unit(seed, 4);
    c.area_min = c.width_min * (26 + 14 * alt_random_unit(seed, 5));
    c.street_width = 10 + 8 * alt_random_unit(seed, 6);
    c.dead_end_max = 120 + 200 * alt_random_unit(seed, 7);
    c.curve_radius_min = 12 + 14 * alt_random_unit(seed, 8);
    c.block_length = 180 + 200 * alt_random_unit(seed, 9);
    c.plan_params = "effort=0.01";
    return c;
}

static void random_sites_keep_every_rule(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 12; seed++) {
        start();
        plan_case c = random_case(seed);
        double land_used =
            (double)lawful_plan(&c, seed)->lots * c.area_min / alt_polygon_area(&c.land);
        if (land_used < 0.4)
            fail_msg("case %d has only %.2f of its land in least lots", (int)seed, land_used);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_strip_gets_one_street_down_its_middle),
        cmocka_unit_test(a_field_gets_a_ring_and_blocks_two_lots_deep),
        cmocka_unit_test(the_pattern_decides_on_dead_ends),
        cmocka_unit_test(a_rule_that_no_plan_keeps_is_named_with_its_place),
        cmocka_unit_test(sites_that_cannot_be_planned_are_refused),
        cmocka_unit_test(streets_cross_a_verge_to_a_road_with_a_notice),
        cmocka_unit_test(streets_keep_the_grade_or_the_user_is_told_what_cut_would_do),
        cmocka_unit_test(parks_have_their_share_within_the_walk),
        cmocka_unit_test(the_street_that_many_lots_use_is_a_collector),
        cmocka_unit_test(alternatives_differ_and_threads_change_nothing),
        cmocka_unit_test(random_sites_keep_every_rule)};
    return cmocka_run_group_tests(tests, NULL, clear);
}
