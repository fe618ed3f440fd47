// Layouts on sites with neighbours: entrances, roads beside them, whole parks, and seeds.
#include "layout_support.h"

#include "base/random.h"
#include "geometry/samples.h"

#include <stdio.h>

#define PLOT "0 0, 400 0, 400 350, 0 350"
#define ENCLOSED "area_min=800 boundary=none "

static void add_part(scene *s, allot_site_part part, const char *text)
{
    shape points;
    shape_read(&points, text);
    part.size = sizeof part;
    part.shape = polygon_of(&points);
    assert_ok(allot_site_add(s->context, s->site, &part));
}

static void add_entrances(scene *s, const char *text)
{
    add_part(s, (allot_site_part){.kind = ALLOT_SITE_ENTRANCE}, text);
}

static double from_boundary(alt_vec p)
{
    return fmin(fmin(p.x, 400 - p.x), fmin(p.y, 350 - p.y));
}

// The ends of streets that lie within `reach` of the boundary. `last` gets one of them.
static int count_exits(const scene *s, double reach, alt_vec *last)
{
    int count = 0;
    const allot_street *street;
    for (int64_t i = 0; (street = allot_plan_street(s->plan, i)); i++)
        for (int end = 0; end < 2; end++) {
            alt_vec p = street->points[end ? street->point_count - 1 : 0];
            if (from_boundary(p) > reach) continue;
            count++;
            *last = p;
        }
    return count;
}

static void assert_reached(const scene *s)
{
    assert_true(is_connected(s->plan));
    const allot_parcel *parcel;
    for (int64_t i = 0; (parcel = parcel_at(s->plan, i)); i++) assert_true(parcel->frontage > 0);
}

static void there_is_one_way_in(void **state)
{
    (void)state;
    scene *s = scene_of(PLOT);
    alt_vec exit;
    lay_out(s, ENCLOSED "street_width=15 street_width_max=15");
    assert_true(count_exits(s, 1, &exit) > 1);
    const char *settings[] = {ENCLOSED "exits=entrances street_width=15 street_width_max=15",
                              ENCLOSED "exits=entrances pattern=tree",
                              ENCLOSED "exits=entrances pattern=cul-de-sac turning_radius=12"};
    for (int i = 0; i < 3; i++) {
        lay_out(s, settings[i]);
        assert_int_equal(count_exits(s, 3, &exit), 1);
        assert_reached(s);
    }
    scene_free(s);
}

static bool share_a_point(const allot_polygon *a, const allot_polygon *b)
{
    for (int32_t i = 0; i < alt_point_count(a); i++)
        for (int32_t k = 0; k < alt_point_count(b); k++)
            if (alt_same(a->points[i], b->points[k])) return true;
    return false;
}

static void lots_are_numbered_round_their_block(void **state)
{
    (void)state;
    scene *s = scene_of(PLOT);
    lay_out(s, "area_min=800");
    int pairs = 0;
    for (int64_t b = 0; b < allot_blocks_count(allot_plan_blocks(s->plan)); b++) {
        const allot_parcels *lots = allot_plan_parcels(s->plan, b);
        const allot_parcel *p, *q;
        for (int64_t i = 0; (p = allot_parcels_get(lots, i)); i++)
            for (int64_t k = 0; (q = allot_parcels_get(lots, k)); k++) {
                if (q->lot_number != p->lot_number + 1) continue;
                assert_true(share_a_point(&p->outline, &q->outline));
                pairs++;
            }
    }
    assert_true(pairs > 50);
    scene_free(s);
}

static void streets_start_at_the_entrances_only(void **state)
{
    (void)state;
    scene *s = scene_of(PLOT);
    alt_vec exit = {0, 0};
    add_entrances(s, "130 -2, 130.2 -2");
    lay_out(s, ENCLOSED);
    assert_int_equal(count_exits(s, 3, &exit), 1);
    assert_near(alt_distance(exit, (alt_vec){130, 0}), 0, 1e-6);
    add_entrances(s, "400 200");
    lay_out(s, ENCLOSED);
    assert_int_equal(count_exits(s, 3, &exit), 2);
    assert_reached(s);
    add_entrances(s, "200 100");
    assert_int_equal(try_start(s, ENCLOSED), ALLOT_BAD_GEOMETRY);
    assert_non_null(strstr(allot_context_error(s->context), "100 m from the site's boundary"));
    scene_free(s);
}

static void parcels_front_on_a_road_beside_the_site(void **state)
{
    (void)state;
    const char *roads[] = {"-20 -6, 420 -6", "-20 -7.5, 200 -5, 420 -6"};
    for (int r = 0; r < 2; r++) {
        scene *s = scene_of(PLOT);
        prescribe(s, roads[r], 12, ALLOT_STREET_EXISTING);
        lay_out(s, ENCLOSED "exits=entrances");
        assert_reached(s);
        double on_road = 0;
        const allot_parcel *parcel;
        for (int64_t i = 0; (parcel = parcel_at(s->plan, i)); i++) {
            const allot_polygon *outline = &parcel->outline;
            for (int32_t k = 0; k < outline->ring_ends[0]; k++) {
                alt_vec a = outline->points[k], b = outline->points[alt_ring_next(outline, 0, k)];
                assert_true(from_boundary(a) > -0.1);
                if (a.y < 0.01 && b.y < 0.01 && parcel->street_widths[k] == 12)
                    on_road += alt_distance(a, b);
            }
        }
        assert_true(on_road > 300);
        scene_free(s);
    }
}

static void a_whole_park_loses_no_land(void **state)
{
    (void)state;
    const char *parks[] = {"150 120, 230 120, 230 190, 150 190", "0 0, 90 0, 60 70, 0 50",
                           "100 100, 300 130, 290 160, 200 140, 180 220, 110 200"};
    for (int i = 0; i < 3; i++) {
        scene *s = scene_of(PLOT);
        add_part(s, (allot_site_part){.kind = ALLOT_SITE_PARK, .whole = true}, parks[i]);
        lay_out(s, "area_min=600");
        assert_reached(s);
        const allot_parcel *park = NULL, *parcel;
        for (int64_t k = 0; (parcel = parcel_at(s->plan, k)); k++)
            if (parcel->kind == ALLOT_KIND_WHOLE && (!park || parcel->area > park->area))
                park = parcel;
        assert_non_null(park);
        shape given;
        shape_read(&given, parks[i]);
        allot_polygon outline = polygon_of(&given);
        for (int32_t k = 0; k < given.ends[0]; k++) {
            alt_vec a = given.points[k], b = given.points[alt_ring_next(&outline, 0, k)];
            alt_vec inwards = alt_left(alt_unit(alt_sub(b, a)));
            for (int step = 1; step < 50; step++)
                assert_true(alt_polygon_contains(
                    &park->outline, alt_step(alt_lerp(a, b, step / 50.0), inwards, 0.05)));
        }
        assert_true(park &&
                    park->area < alt_polygon_area(&outline) + 5.5 * alt_polygon_length(&outline));
        scene_free(s);
    }
}

static void a_seed_gives_another_layout_and_always_the_same(void **state)
{
    (void)state;
    scene *s = scene_of(FIELD);
    double usual = lay_out(s, "area_min=8000")->street_length;
    assert_near(lay_out(s, "area_min=8000 seed=0")->street_length, usual, 0);
    double first = lay_out(s, "area_min=8000 seed=1")->street_length;
    double second = lay_out(s, "area_min=8000 seed=2")->street_length;
    assert_true(fabs(first - usual) > 1 && fabs(second - first) > 1);
    assert_near(lay_out(s, "area_min=8000 seed=1")->street_length, first, 0);
    scene_free(s);
}

// An entrance on one side, a road beside the longest, and a park somewhere.
static void surround(scene *s, uint64_t seed, double unit, double width)
{
    allot_polygon land = polygon_of(&s->land);
    int32_t count = land.ring_ends[0], side = (int32_t)(seed % (uint64_t)count), longest = 0;
    const alt_vec *p = land.points;
    for (int32_t i = 0; i < count; i++)
        if (alt_distance(p[i], p[(i + 1) % count]) >
            alt_distance(p[longest], p[(longest + 1) % count]))
            longest = i;
    alt_vec gate = alt_lerp(p[side], p[(side + 1) % count], alt_random_unit(seed, 1));
    alt_vec a = p[longest], b = p[(longest + 1) % count];
    alt_vec out =
        alt_scale(alt_left(alt_unit(alt_sub(b, a))), alt_ring_area(p, count) > 0 ? -1 : 1);
    alt_vec road[] = {alt_step(a, out, width / 2 + alt_random_unit(seed, 2)),
                      alt_step(b, out, width / 2)};
    alt_arena arena = {0};
    alt_vec at;
    assert_ok(alt_polygon_inside(&arena, &land, &at));
    alt_arena_free(&arena);
    alt_vec park[] = {
        at, {at.x + 2 * unit, at.y}, {at.x + unit, at.y + unit}, {at.x, at.y + 2 * unit}};
    allot_site_part parts[] = {
        {sizeof *parts, ALLOT_SITE_ENTRANCE, .shape = {&gate, &(int32_t){1}, 1}},
        {sizeof *parts,
         ALLOT_SITE_STREET,
         {road, &(int32_t){2}, 1},
         width,
         .flags = ALLOT_STREET_EXISTING},
        {sizeof *parts, ALLOT_SITE_PARK, {park, &(int32_t){4}, 1}, .whole = true}};
    for (int i = 0; i < 3; i++)
        if ((1 + seed % 7) >> i & 1) assert_ok(allot_site_add(s->context, s->site, &parts[i]));
}

static void random_surroundings_give_parcels_that_fill_their_blocks(void **state)
{
    (void)state;
    const char *asked = getenv("ROUNDS");
    uint64_t rounds = asked ? strtoull(asked, NULL, 10) : 42, done = 0;
    for (uint64_t seed = 0; seed < rounds; seed++) {
        shape land;
        shape_random(&land, seed);
        scene *s = scene_of_shape(&land);
        allot_polygon polygon = polygon_of(&land);
        double area = fabs(alt_polygon_area(&polygon)) / (8 + 30 * alt_random_unit(seed, 0));
        surround(s, seed, sqrt(area), 0.3 * sqrt(area));
        char settings[200];
        (void)snprintf(settings, sizeof settings,
                       "area_min=%.9g street_width=%.9g boundary=none exits=entrances "
                       "turning_radius=%.9g seed=%d",
                       area, 0.25 * sqrt(area), seed % 5 ? 0 : 0.25 * sqrt(area), (int)seed % 2);
        allot_status status = try_start(s, settings);
        assert_true(status == ALLOT_OK || status == ALLOT_BAD_GEOMETRY);
        if (status == ALLOT_OK) finish(s);
        for (int64_t b = 0; status == ALLOT_OK && allot_plan_parcels(s->plan, b); b++)
            assert_parcels_tile(&allot_blocks_get(allot_plan_blocks(s->plan), b)->outline,
                                allot_plan_parcels(s->plan, b), seed);
        done += status == ALLOT_OK;
        scene_free(s);
    }
    assert_true(done > rounds * 9 / 10);
}

static allot_status start_layout(allot_context *context, void *site)
{
    allot_layout *layout;
    allot_status status = allot_layout_new(context, site, NULL, &layout);
    allot_layout_free(layout);
    return status;
}

static void every_allocation_may_fail(void **state)
{
    (void)state;
    scene *s = scene_of(PLOT);
    surround(s, 6, 30, 10);
    assert_survives_no_memory(start_layout, s->site);
    scene_free(s);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(there_is_one_way_in),
        cmocka_unit_test(lots_are_numbered_round_their_block),
        cmocka_unit_test(streets_start_at_the_entrances_only),
        cmocka_unit_test(parcels_front_on_a_road_beside_the_site),
        cmocka_unit_test(a_whole_park_loses_no_land),
        cmocka_unit_test(a_seed_gives_another_layout_and_always_the_same),
        cmocka_unit_test(random_surroundings_give_parcels_that_fill_their_blocks),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
