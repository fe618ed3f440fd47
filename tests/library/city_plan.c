// A plan in a city. Most schemes here are made by hand, so that the answers are known.
#include "allot_plan.h"
#include "base/random.h"
#include "geometry/polygon.h"
#include "support/city.h"
#include "support/streets.h"

#include <stdio.h>
#include <stdlib.h>

#define SITE "0 0, 300 0, 300 80, 0 80"
#define PARK "240 45, 300 45, 300 80, 240 80"
// Right through the site, in two parts.
#define STRAIGHT "10: 0 40, 150 40; 10: 150 40, 300 40"

static allot_context *context;
static allot_city *city;

static int clear(void **state)
{
    (void)state;
    allot_city_free(city);
    allot_context_free(context);
    city = NULL;
    context = NULL;
    return 0;
}

static void add_part(allot_site *site, allot_site_kind kind, const char *text)
{
    shape s;
    shape_read(&s, text);
    allot_site_part part = {sizeof part, kind, .shape = polygon_of(&s)};
    assert_ok(allot_site_add(context, site, &part));
}

// `park` may be NULL.
static void start(const char *land, const char *entrances, const char *park)
{
    clear(NULL);
    context = allot_context_new(NULL);
    allot_site *site;
    assert_ok(allot_city_new(context, &city));
    assert_ok(allot_site_new(context, &site));
    add_part(site, ALLOT_SITE_LAND, land);
    add_part(site, ALLOT_SITE_ENTRANCE, entrances);
    if (park) add_part(site, ALLOT_SITE_PARK, park);
    assert_ok(allot_city_add_site(context, city, site));
    allot_site_free(site);
}

static void set_scheme(const char *streets, const char *park)
{
    allot_network *network;
    allot_blocks *parks;
    assert_ok(allot_network_new(context, &network));
    assert_ok(allot_blocks_new(context, &parks));
    add_streets(context, network, streets);
    const allot_street *lines[8];
    int32_t count = (int32_t)allot_network_street_count(network);
    for (int32_t i = 0; i < count; i++) lines[i] = allot_network_street(network, i);
    allot_params *use = params_of(context, ALLOT_SCOPE_LOTS, "use=park");
    shape s;
    if (park) shape_read(&s, park);
    if (park)
        assert_ok(allot_blocks_add(
            context, parks, &(allot_block){sizeof(allot_block), polygon_of(&s), .params = use}));
    allot_params *lots =
        params_of(context, ALLOT_SCOPE_LOTS, "sizing=most width_min=20 area_min=500");
    allot_scheme scheme = {lines, count, network, parks, .lot_params = lots};
    assert_ok(allot_city_set_scheme(context, city, &scheme, NULL));
    allot_params_free(lots);
    allot_params_free(use);
    allot_blocks_free(parks);
    allot_network_free(network);
}

static const allot_parcel *parcel_at(double x, double y)
{
    return allot_city_get_parcel(city, id_near(city, ALLOT_LAYER_PARCELS, x, y))->parcel;
}

static int32_t count_parts(allot_site_kind kind)
{
    allot_site *site;
    assert_ok(allot_city_site_to_plan(context, city, &site));
    int32_t count = 0;
    for (int64_t i = 0; allot_site_get(site, i); i++)
        count += allot_site_get(site, i)->kind == kind;
    allot_site_free(site);
    return count;
}

static void a_scheme_is_one_step_and_replaces_the_last(void **state)
{
    (void)state;
    start(SITE, "0 40, 300 40", NULL);
    set_scheme(STRAIGHT, PARK);
    uint64_t first = city_print(city);
    assert_int_equal(allot_city_count(city, ALLOT_LAYER_PARCELS), 15 + 12 + 1);
    assert_int_equal(parcel_at(270, 60)->use, ALLOT_USE_PARK);
    assert_near(parcel_at(270, 60)->frontage, 60, 1e-6);
    assert_int_equal(count_parts(ALLOT_SITE_STREET) + count_parts(ALLOT_SITE_PARK), 0);
    assert_int_equal(count_parts(ALLOT_SITE_ENTRANCE), 2);

    set_scheme("10: 0 40, 300 40", NULL);
    assert_int_equal(allot_city_count(city, ALLOT_LAYER_STREETS), 1);
    assert_int_equal(allot_city_count(city, ALLOT_LAYER_PARCELS), 30);
    assert_int_equal(parcel_at(270, 60)->kind, ALLOT_KIND_LOT);
    assert_false(parcel_at(10, 10)->known & ALLOT_KNOWN_WALK);
    assert_blocks_fresh(context, city, 0);
    assert_ok(allot_city_undo(context, city));
    assert_int_equal(city_print(city), first);
}

static void the_walk_follows_the_streets(void **state)
{
    (void)state;
    start(SITE, "0 40, 300 40", "240 45, 340 45, 340 80, 240 80");
    set_scheme(STRAIGHT, PARK);
    assert_near(parcel_at(270, 60)->area, 60 * 35, 1e-6);
    assert_int_equal(count_parts(ALLOT_SITE_PARK), 1);
    assert_near(parcel_at(10, 10)->walk, 230, 0.1);
    assert_near(parcel_at(230, 60)->walk, 10, 0.1);
    assert_true(parcel_at(270, 10)->walk <= 1);

    // A bend of 30 by 16 m, there and back, adds 2 * (34 - 30) m to the way.
    int64_t street = id_near(city, ALLOT_LAYER_STREETS, 200, 40);
    allot_point bend[] = {{180, 56}, {210, 40}};
    assert_ok(allot_city_bend_street(context, city, street, bend, 2, false));
    const allot_parcel *first = parcel_at(5, 10);
    assert_near(first->walk, 248 - first->frontage / 2, 0.1);
    assert_ok(allot_city_delete_street(context, city, street));
    assert_false(parcel_at(5, 10)->known & ALLOT_KNOWN_WALK);
}

static void a_park_knows_when_its_street_has_moved(void **state)
{
    (void)state;
    start(SITE, "0 40, 300 40", PARK);
    set_scheme(STRAIGHT, NULL);
    assert_near(parcel_at(270, 60)->frontage, 60, 1e-6);
    int64_t east = id_near(city, ALLOT_LAYER_STREETS, 270, 40);
    allot_selection selection = {sizeof selection, .streets = &east, .street_count = 1};
    allot_motion away = {sizeof away, .shift = {0, -10}}, back = {sizeof back, .shift = {0, 10}};
    assert_ok(allot_city_transform(context, city, &selection, &away));
    assert_near(parcel_at(270, 60)->frontage, 0, 0);
    assert_near(parcel_at(270, 60)->area, 60 * 35, 1e-6);
    assert_ok(allot_city_transform(context, city, &selection, &back));
    assert_near(parcel_at(270, 60)->frontage, 60, 1e-6);
}

static void shift_street(double x, double y, allot_point by)
{
    int64_t street = id_near(city, ALLOT_LAYER_STREETS, x, y);
    allot_selection selection = {sizeof selection, .streets = &street, .street_count = 1};
    assert_ok(allot_city_transform(context, city, &selection,
                                   &(allot_motion){sizeof(allot_motion), .shift = by}));
}

static void a_planned_park_follows_its_street(void **state)
{
    (void)state;
    start(SITE, "0 40, 300 40", NULL);
    set_scheme("10: 0 40, 300 40", PARK);
    int64_t park = parcel_at(270, 60)->id;
    for (int depth = 45; depth >= 25; depth -= 20) {
        shift_street(100, depth == 45 ? 40 : 30, (allot_point){0, depth == 45 ? -10 : 20});
        assert_int_equal(parcel_at(270, 70)->id, park);
        assert_int_equal(parcel_at(270, 70)->use, ALLOT_USE_PARK);
        assert_near(parcel_at(270, 70)->area, 60 * depth, 1e-3);
        assert_near(parcel_at(270, 70)->frontage, 60, 1e-3);
        assert_int_equal(allot_city_count(city, ALLOT_LAYER_BLOCKS), 3);
    }
    // A slanting side goes straight on, though the street also slides along itself.
    start(SITE, "0 40, 300 40", NULL);
    set_scheme("10: -20 40, 320 40", "100 45, 160 45, 177.5 80, 100 80");
    shift_street(50, 40, (allot_point){9, -10});
    assert_near(parcel_at(130, 70)->area, 45 * (55 + 77.5) / 2, 1e-3);
    assert_near(parcel_at(130, 70)->frontage, 55, 1e-3);
}

// ---- A site in a town

// Two blocks side by side, and a dead end in the western one if `has_dead_end`.
static void start_town(const char *land, bool has_dead_end)
{
    clear(NULL);
    context = allot_context_new(NULL);
    allot_network *network;
    allot_site *site;
    assert_ok(allot_city_new(context, &city));
    assert_ok(allot_network_new(context, &network));
    add_streets(context, network,
                "10: 0 0, 400 0; 10: 0 160, 400 160; 10: 0 0, 0 160; 10: 200 0, 200 160;"
                "10: 400 0, 400 160");
    if (has_dead_end) add_streets(context, network, "10: 0 80, 90 80");
    assert_ok(allot_city_add(context, city, network, NULL));
    assert_ok(allot_city_set_param(context, city, NULL, 0, "area_max", "450"));
    assert_ok(allot_city_set_param(context, city, NULL, 0, "style", "recursive"));
    assert_ok(allot_site_new(context, &site));
    add_part(site, ALLOT_SITE_LAND, land);
    assert_ok(allot_city_set_site(context, city, site, NULL));
    allot_site_free(site);
    allot_network_free(network);
}

static int64_t streets_at(double x, double y)
{
    int64_t node = allot_city_nearest(city, ALLOT_LAYER_NODES, (allot_point){x, y}, 0.01, NULL);
    return allot_city_node_streets(city, node, NULL, 0);
}

static allot_yield site_yield(void)
{
    allot_plat *plat;
    assert_ok(allot_city_plat(context, city, &plat));
    allot_yield yield = *allot_plat_yield(plat);
    allot_plat_free(plat);
    return yield;
}

static void a_site_beside_a_town_joins_it_and_leaves_it_alone(void **state)
{
    (void)state;
    // Drawn along the kerb, and along the centre line.
    for (int way = 0; way < 2; way++) {
        start_town(way ? "400 40, 605 40, 605 120, 400 120" : "405 40, 605 40, 605 120, 405 120",
                   false);
        uint64_t bare = city_print(city);
        int64_t parcels = allot_city_count(city, ALLOT_LAYER_PARCELS);
        allot_parcel east = *parcel_at(390, 80);
        set_scheme("10: 400 80, 605 80", NULL);
        assert_int_equal(streets_at(400, 80), 3);
        assert_int_equal(allot_city_count(city, ALLOT_LAYER_BOUNDARIES), 0);
        // Two rows of 200 by 35 m, which the town's own limit on area does not bind.
        assert_int_equal(allot_city_count(city, ALLOT_LAYER_PARCELS), parcels + 20);
        assert_near(parcel_at(500, 100)->area, 700, 1e-3);
        assert_int_equal(parcel_at(390, 80)->id, east.id);
        assert_near(parcel_at(390, 80)->area, east.area, 1e-9);
        assert_string_equal(allot_params_get(allot_city_params(city, ALLOT_SCOPE_LOTS), "style"),
                            "recursive");
        assert_int_equal(site_yield().lots, 20);
        assert_near(site_yield().street_length, way ? 205 : 200, 1e-3);

        // A second plan takes the place of the first, and closes nothing twice.
        int64_t streets = allot_city_count(city, ALLOT_LAYER_STREETS);
        set_scheme("10: 400 80, 605 80", NULL);
        assert_int_equal(allot_city_count(city, ALLOT_LAYER_STREETS), streets);
        assert_int_equal(site_yield().lots, 20);
        assert_blocks_fresh(context, city, 0);

        assert_ok(allot_city_end_plan(context, city));
        assert_null(allot_city_site(city));
        assert_int_equal(allot_city_count(city, ALLOT_LAYER_PARCELS), parcels + 20);
        for (int step = 0; step < 3; step++) assert_ok(allot_city_undo(context, city));
        assert_int_equal(city_print(city), bare);
    }
}

static void a_town_gets_no_turning_circle_from_a_site_in_it(void **state)
{
    (void)state;
    start_town("205 5, 395 5, 395 155, 205 155", true);
    allot_parcel by_dead_end = *parcel_at(98, 80);
    allot_params *lots = params_of(context, ALLOT_SCOPE_LOTS, "width_min=20 area_min=600");
    allot_params *rules = params_of(context, ALLOT_SCOPE_PLAN, "effort=0.02");
    allot_schemes *schemes;
    allot_brief brief = {sizeof brief, .params = rules, .lot_params = lots};
    assert_ok(allot_city_plan(context, city, &brief, &schemes));
    allot_yield yield = site_yield();
    assert_int_equal(yield.lots, allot_schemes_get(schemes, 0)->lots);
    assert_true(yield.lots > 25 && yield.lot_area_least >= 600 - 1e-6 && yield.junctions > 0);
    assert_int_equal(yield.dead_ends, 0);
    assert_int_equal(parcel_at(98, 80)->id, by_dead_end.id);
    assert_near(parcel_at(98, 80)->area, by_dead_end.area, 1e-9);
    assert_null(allot_params_get(allot_city_params(city, ALLOT_SCOPE_STREETS), "turning_radius"));
    allot_schemes_free(schemes);
    allot_params_free(lots);
    allot_params_free(rules);
}

// In steps of 5 m, so that corners often lie on kerbs and centre lines.
static int random_place(uint64_t seed, uint64_t which, int least, int most)
{
    return least + 5 * (int)(alt_seed_child(seed, which) % (uint64_t)((most - least) / 5 + 1));
}

static void any_site_in_a_town_is_closed_and_filled(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 25; seed++) {
        char land[128];
        (void)snprintf(land, sizeof land, "%d %d, %d %d, %d %d, %d %d",
                       random_place(seed, 0, 210, 330), random_place(seed, 1, -20, 30),
                       random_place(seed, 2, 380, 430), random_place(seed, 3, -20, 30),
                       random_place(seed, 4, 380, 430), random_place(seed, 5, 140, 190),
                       random_place(seed, 6, 210, 330), random_place(seed, 7, 140, 190));
        start_town(land, false);
        uint64_t bare = city_print(city);
        allot_parcel west = *parcel_at(190, 80);
        double paved = 0;
        set_scheme("10: 200 80, 400 80", NULL);
        allot_yield yield = site_yield();
        // Whatever of the site is in no parcel lies under a street.
        shape s;
        shape_read(&s, land);
        allot_polygon outline = polygon_of(&s);
        for (int column = 200; column < 440; column++)
            for (int row = -30; row < 200; row++) {
                double x = column + 0.5, y = row + 0.5;
                bool across = x < 405 && (fabs(y) < 5 || fabs(y - 80) < 5 || fabs(y - 160) < 5);
                bool up = fabs(x - 400) < 5 && y > -5 && y < 165;
                paved += (across || up) && alt_polygon_contains(&outline, (allot_point){x, y});
            }
        assert_near(yield.street_area, paved, 0.015 * yield.site_area);
        assert_int_equal(parcel_at(190, 80)->id, west.id);
        assert_near(parcel_at(190, 80)->area, west.area, 1e-9);
        assert_blocks_fresh(context, city, 0);
        assert_ok(allot_city_undo(context, city));
        assert_int_equal(city_print(city), bare);
    }
}

static allot_status plan_beside_town(allot_context *own, void *site)
{
    allot_point ring[] = {{-60, 0}, {-5, 0}, {-5, 80}, {-60, 80}, {-60, 0}};
    allot_point ends[] = {{-5, 40}, {200, 40}};
    const allot_street *street = &(allot_street){sizeof *street, ends, 2, .width = 10};
    allot_city *made;
    allot_site *again = NULL;
    allot_status status = allot_city_new(own, &made);
    if (status == ALLOT_OK)
        status = allot_city_add_street(own, made,
                                       &(allot_street){sizeof *street, ring, 5, .width = 10}, NULL);
    if (status == ALLOT_OK) status = allot_city_set_site(own, made, site, NULL);
    if (status == ALLOT_OK) status = allot_city_site_to_plan(own, made, &again);
    if (status == ALLOT_OK)
        status =
            allot_city_set_scheme(own, made, &(allot_scheme){&street, .street_count = 1}, NULL);
    if (status == ALLOT_OK) status = allot_city_end_plan(own, made);
    allot_site_free(again);
    allot_city_free(made);
    return status;
}

static void what_the_user_touched_stays(void **state)
{
    (void)state;
    for (int way = 0; way < 5; way++) {
        start(SITE, "0 40, 300 40", NULL);
        set_scheme(STRAIGHT, NULL);
        int64_t west = id_near(city, ALLOT_LAYER_STREETS, 50, 40), lot = parcel_at(10, 10)->id;
        int64_t end = id_near(city, ALLOT_LAYER_NODES, 0, 40);
        if (way == 0) assert_ok(allot_city_lock(context, city, ALLOT_LAYER_STREETS, west, true));
        if (way == 1) assert_ok(allot_city_set_width(context, city, west, 12));
        if (way == 2) assert_ok(allot_city_move_node(context, city, end, (allot_point){0, 42}));
        if (way == 3) assert_ok(allot_city_lock(context, city, ALLOT_LAYER_PARCELS, lot, true));
        // Moving the whole is no edit of any street.
        allot_motion motion = {sizeof motion, .shift = {0, 0.5}};
        if (way == 4) assert_ok(allot_city_transform(context, city, NULL, &motion));
        assert_int_equal(count_parts(ALLOT_SITE_STREET), way < 4);
        assert_int_equal(count_parts(ALLOT_SITE_EXCLUSION), way == 3);
        set_scheme("10: 150 40, 220 45, 300 40", NULL);
        assert_int_equal(allot_city_get_street(city, west) != NULL, way < 4);
        assert_int_equal(allot_city_count(city, ALLOT_LAYER_STREETS), way < 4 ? 2 : 1);
    }
}

static allot_status plan_by_hand(allot_context *own, void *site)
{
    allot_point ends[] = {{0, 40}, {300, 40}};
    const allot_street *street = &(allot_street){sizeof *street, ends, 2, .width = 10};
    allot_scheme scheme = {&street, .street_count = 1};
    allot_city *made;
    allot_site *again = NULL;
    allot_status status = allot_city_new(own, &made);
    if (status == ALLOT_OK) status = allot_city_add_site(own, made, site);
    if (status == ALLOT_OK) status = allot_city_set_scheme(own, made, &scheme, NULL);
    if (status == ALLOT_OK) status = allot_city_site_to_plan(own, made, &again);
    allot_site_free(again);
    allot_city_free(made);
    return status;
}

static void every_allocation_may_fail(void **state)
{
    (void)state;
    start(SITE, "0 40", PARK);
    allot_site *site;
    assert_ok(allot_city_site_to_plan(context, city, &site));
    assert_survives_no_memory(plan_by_hand, site);
    assert_survives_no_memory(plan_beside_town, site);
    allot_site_free(site);
}

static bool is_impatient(void *improvements)
{
    return *(int *)improvements > 0;
}

static void count_improvement(void *improvements, const allot_scheme *scheme)
{
    (void)scheme;
    ++*(int *)improvements;
}

static void cancelling_sets_the_best_so_far(void **state)
{
    (void)state;
    start("0 0, 200 0, 200 170, 0 170", "100 0", NULL);
    int improvements = 0;
    allot_context_on_cancel(context, is_impatient, &improvements);
    allot_params *lots = params_of(context, ALLOT_SCOPE_LOTS, "width_min=15 area_min=500");
    allot_params *rules = params_of(context, ALLOT_SCOPE_PLAN, "effort=0.2");
    allot_brief brief = {sizeof brief, .params = rules, .lot_params = lots,
                         .improved = count_improvement, .user = &improvements};
    allot_schemes *schemes;
    assert_ok(allot_city_plan(context, city, &brief, &schemes));
    assert_true(allot_schemes_cancelled(schemes));
    int64_t count, found = 0, *ids = ids_of(city, ALLOT_LAYER_PARCELS, &count);
    for (int64_t i = 0; i < count; i++)
        found += allot_city_get_parcel(city, ids[i])->parcel->kind == ALLOT_KIND_LOT;
    assert_true(found > 20);
    assert_int_equal(found, allot_schemes_get(schemes, 0)->lots);
    free(ids);
    allot_schemes_free(schemes);
    assert_ok(allot_params_set(context, lots, "style", "offset"));
    assert_int_equal(allot_city_plan(context, city, &brief, NULL), ALLOT_BAD_OPTION);
    allot_params_free(lots);
    allot_params_free(rules);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_scheme_is_one_step_and_replaces_the_last),
        cmocka_unit_test(the_walk_follows_the_streets),
        cmocka_unit_test(a_park_knows_when_its_street_has_moved),
        cmocka_unit_test(a_planned_park_follows_its_street),
        cmocka_unit_test(a_site_beside_a_town_joins_it_and_leaves_it_alone),
        cmocka_unit_test(a_town_gets_no_turning_circle_from_a_site_in_it),
        cmocka_unit_test(any_site_in_a_town_is_closed_and_filled),
        cmocka_unit_test(what_the_user_touched_stays),
        cmocka_unit_test(every_allocation_may_fail),
        cmocka_unit_test(cancelling_sets_the_best_so_far),
    };
    return cmocka_run_group_tests(tests, NULL, clear);
}
