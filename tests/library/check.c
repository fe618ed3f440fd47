// Plats: one breach of each kind is planted in a lawful plan, and must be all that is found.
#include "allot_check.h"
#include "allot_ground.h"
#include "base/random.h"
#include "support/geos.h"
#include "support/streets.h"
#include "support/surveys.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PARCELS = 200, LOTS = 16, PARK = 17, PLANTED = 18 };

#define STANDARD                                                                                   \
    "area_min=500 area_max=1000 width_min=18 width_max=31 frontage_min=15 depth_min=25 "           \
    "aspect_max=2.5 through_lots=no setback_front=6 setback_side=3 setback_rear=6 "                \
    "envelope_min=150 street_width=10 turning_radius=12 dead_end_max=80 junction_angle_min=75 "    \
    "junction_spacing_min=38 curve_radius_min=15 block_length=250 open_space=0.009 walk_max=500 "
// A street along the south, one north from its middle, and two that cross that one.
#define STREETS "10: 0 0, 210 0; 10: 105 0, 105 400; 10: 0 300, 210 300; 10: 0 340, 210 340"
#define SITE "0 -35, 210 -35, 210 400, 0 400"

typedef struct {
    holdings shapes;
    allot_parcel parcels[MOST_PARCELS];
    const allot_parcel *list[MOST_PARCELS];
    allot_network *network;
} drawing;

static allot_context *context;

static allot_plat_input input_for(drawing *d)
{
    for (int64_t i = 0; i < d->shapes.count; i++) {
        d->parcels[i].id = i + 1;
        d->parcels[i].outline = d->shapes.items[i];
        d->list[i] = &d->parcels[i];
    }
    return (allot_plat_input){.size = sizeof(allot_plat_input),
                              .parcels = d->list,
                              .count = d->shapes.count,
                              .parcel_size = sizeof(allot_parcel),
                              .network = d->network};
}

static void erase(drawing *d)
{
    free_holdings(&d->shapes);
    allot_network_free(d->network);
}

static allot_plat *finish(drawing *d)
{
    allot_plat_input input = input_for(d);
    allot_plat *plat;
    assert_ok(allot_plat_new(context, &input, &plat));
    erase(d);
    return plat;
}

static void make_open(drawing *d, allot_use use)
{
    d->parcels[d->shapes.count - 1] = (allot_parcel){.kind = ALLOT_KIND_OPEN, .use = use};
}

// Ten lots of 20 by 30 m north of the first street; six of 30 by 30 m and a park south of it.
// The second lot is `second` wide. `streets` and `site` may be NULL.
static void draw(drawing *d, double second, const char *streets, const char *site)
{
    static shape outline;
    *d = (drawing){0};
    for (int i = 0; i < 10; i++)
        add_box(&d->shapes, 20 * i + (i < 5 ? 0 : 10), 5, i == 1 ? second : 20, 30);
    for (int i = 0; i < 7; i++) add_box(&d->shapes, 30 * i, -35, 30, 30);
    make_open(d, ALLOT_USE_PARK);
    assert_ok(allot_network_new(context, &d->network));
    if (streets) add_streets(context, d->network, streets);
    if (!site) return;
    shape_read(&outline, site);
    allot_polygon boundary = polygon_of(&outline);
    assert_ok(allot_network_add_boundary(context, d->network, &boundary));
}

static allot_check *check_of(const allot_plat *plat, const char *standard,
                             const allot_ground *ground)
{
    allot_params *params = params_of(context, ALLOT_SCOPE_STANDARD, standard);
    allot_check_options options = {.size = sizeof options, .standard = params, .ground = ground};
    allot_check *check;
    assert_ok(allot_plat_check(context, plat, &options, &check));
    allot_params_free(params);
    return check;
}

// Each breach as "rule id value", and then each rule that lacks something as "rule?".
static void assert_finds(const allot_plat *plat, const char *standard, const allot_ground *ground,
                         const char *wanted)
{
    char found[2000] = "";
    size_t used = 0;
    allot_check *check = check_of(plat, standard, ground);
    const allot_breach *b;
    for (int64_t i = 0; used < 1500 && (b = allot_check_breach(check, i)); i++)
        used += (size_t)snprintf(found + used, 100, "%s%s %" PRId64 " %.4g", used ? "; " : "",
                                 b->rule, b->id, b->value);
    const allot_rule *rule;
    for (int32_t i = 0; (rule = allot_check_rule(check, i)); i++)
        if (rule->lack)
            used += (size_t)snprintf(found + used, 30, "%s%s?", used ? " " : "", rule->name);
    allot_check_free(check);
    assert_string_equal(found, wanted);
}

static void assert_drawing_gives(drawing *d, const char *standard, const char *wanted)
{
    allot_plat *plat = finish(d);
    assert_finds(plat, standard, NULL, wanted);
    allot_plat_free(plat);
}

static void the_plan_is_lawful_and_yields_what_it_was_drawn_with(void **state)
{
    (void)state;
    drawing d;
    draw(&d, 20, STREETS, SITE);
    allot_plat *plat = finish(&d);
    assert_finds(plat, STANDARD "pattern=loop", NULL, "");
    const allot_yield *y = allot_plat_yield(plat);
    assert_int_equal(y->lots, LOTS);
    assert_near(y->site_area, 210 * 435, 1e-6);
    assert_near(y->lot_area, 10 * 600 + 6 * 900, 1e-6);
    assert_near(y->open_share, 900.0 / (210 * 435), 1e-9);
    assert_near(y->density, LOTS / 9.135, 1e-9);
    assert_near(y->street_length, 3 * 210 + 400, 1e-6);
    assert_int_equal(y->junctions, 3);
    assert_int_equal(y->dead_ends, 0);
    assert_near(y->connectivity, 9.0 / 10, 1e-9);
    assert_near(y->walk_most, 170, 1e-6);
    assert_near(allot_plat_parcel(plat, 9)->walk, 0, 2); // It faces the park.
    assert_near(allot_plat_parcel(plat, 4)->frontage, 20 + 30, 1e-6);
    assert_int_equal(allot_plat_parcel(plat, 0)->street_id, 1);
    allot_plat_free(plat);
}

static void each_planted_lot_breaks_its_one_rule(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"110 100, 136 100, 136 119, 110 119", "area_min 18 494"},
        {"110 100, 144 100, 144 130, 110 130", "area_max 18 1020"},
        {"110 100, 145 100, 145 117, 110 117", "width_min 18 17"},
        {"110 100, 141.5 100, 141.5 131.2, 110 131.2", "width_max 18 31.2"},
        {"110 108, 140 100, 140 128, 110 120", "frontage_min 18 12"},
        {"110 100, 132 100, 132 128, 110 128", "depth_min 18 22"},
        {"110 100, 160 100, 160 119, 110 119", "aspect_max 18 2.632"},
        {"150 100, 180 100, 180 120, 150 120",
         "frontage_min 18 0; street_access 18 0; walk_max 18 inf"},
        {"20 305, 40 305, 40 335, 20 335", "through_lots 18 20"},
        {"110 100, 155 100, 155 108, 123 108, 123 120, 110 120", "envelope_min 18 0"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        drawing d;
        draw(&d, 20, STREETS, SITE);
        add_text(&d.shapes, cases[i][0]);
        assert_drawing_gives(&d, STANDARD, cases[i][1]);
    }
}

static void each_planted_street_breaks_its_one_rule(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {STREETS "; 8: 105 150, 0 150", "street_width 5 8"},
        {STREETS "; 10: 105 150, 15 150", "dead_end_max 5 90"},
        {STREETS "; 10: 20 150, 70 150", "connected 5 50"},
        {STREETS "; 10: 105 150, 75 180", "junction_angle_min 2 45"},
        {STREETS "; 10: 105 270, 60 270", "junction_spacing_min 2 30"},
        {STREETS "; 10: 105 150, 70 150, 70 180", "curve_radius_min 5 3.312"},
        // From 1 m before the corner, the end lies atan(4) off the street's heading.
        {STREETS "; 10: 105 150, 70 150, 70 154", "curve_radius_min 5 3.953"},
        // It stops short of the other, but was meant to meet it.
        {STREETS "; 10: 104.7 150, 60 150", ""}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        drawing d;
        draw(&d, 20, cases[i][0], SITE);
        assert_drawing_gives(&d, STANDARD, cases[i][1]);
    }
}

static void an_entrance_needs_a_street_and_excuses_no_bend(void **state)
{
    (void)state;
    drawing d;
    draw(&d, 20, STREETS "; 10: 105 150, 200 150; 10: 200 150, 200 190", SITE);
    allot_plat_input input = input_for(&d);
    input.entrances = (allot_point[]){{200, 150}, {0, 150}};
    input.entrance_count = 2;
    allot_plat *plat;
    assert_ok(allot_plat_new(context, &input, &plat));
    erase(&d);
    allot_check *check = check_of(plat, STANDARD, NULL);
    assert_int_equal(allot_check_count(check), 2);
    assert_string_equal(allot_check_breach(check, 0)->rule, "entrances");
    assert_near(allot_check_breach(check, 0)->value, 105, 1e-6);
    assert_string_equal(allot_check_breach(check, 1)->rule, "curve_radius_min");
    assert_near(allot_check_breach(check, 1)->place.x, 200, 0);
    allot_check_free(check);
    allot_plat_free(plat);
}

static void a_street_is_measured_by_the_land_beside_it(void **state)
{
    (void)state;
    drawing d;
    draw(&d, 20, STREETS "; 10: 105 150, 60 150", SITE);
    add_text(&d.shapes, "40 130, 80 130, 80 145, 55 145, 55 155, 80 155, 80 170, 40 170");
    make_open(&d, ALLOT_USE_REMAINDER);
    allot_plat *plat = finish(&d);
    assert_finds(plat, STANDARD, NULL, "turning_radius 5 5");
    assert_finds(plat, "pattern=loop", NULL, "pattern 5 1");
    assert_int_equal(allot_plat_yield(plat)->dead_ends, 1);
    allot_plat_free(plat);

    draw(&d, 20, STREETS, SITE);
    add_box(&d.shapes, 70, 100, 30, 20);
    add_box(&d.shapes, 108, 100, 30, 20);
    assert_drawing_gives(&d, STANDARD, "street_width 2 8");
}

static void the_whole_is_held_to_its_blocks_parks_and_walks(void **state)
{
    (void)state;
    drawing d;
    draw(&d, 20, STREETS, SITE);
    allot_plat *plat = finish(&d);
    assert_finds(plat, "block_length=190", NULL, "block_length 2 300");
    assert_finds(plat, "open_space=2%", NULL, "open_space 0 0.009852");
    assert_finds(plat, "walk_max=160", NULL, "walk_max 1 170; walk_max 11 165");
    allot_plat_free(plat);
    draw(&d, 20, STREETS, SITE);
    add_box(&d.shapes, 150, 100, 30, 20);
    make_open(&d, ALLOT_USE_PARK);
    assert_drawing_gives(&d, STANDARD, "street_access 18 0");
    draw(&d, 20, STREETS, SITE);
    make_open(&d, ALLOT_USE_REMAINDER);
    assert_drawing_gives(&d, "walk_max=500", "walk_max 0 inf");
}

static void gaps_and_overlaps_are_found_whatever_is_asked(void **state)
{
    (void)state;
    drawing d;
    draw(&d, 19.7, NULL, SITE);
    assert_drawing_gives(&d, "", "gap 0 9");
    draw(&d, 20.5, NULL, SITE);
    assert_drawing_gives(&d, "", "overlap 2 15");
    draw(&d, 20.02, NULL, SITE);
    assert_drawing_gives(&d, "", "");
    // The middle one of nine is missing.
    d = (drawing){0};
    for (int i = 0; i < 9; i++)
        if (i != 4) add_box(&d.shapes, 20 * (i % 3), 10 * (i - i % 3), 20, 30);
    assert_drawing_gives(&d, "street_access=0", "gap 0 600");
}

static void grades_and_slopes_are_judged_on_the_ground(void **state)
{
    (void)state;
    // Level, but for a rise of 12 m between y = 100 and y = 150.
    float heights[2 * 11];
    for (int i = 0; i < 2 * 11; i++) heights[i] = i / 2 > 3 ? 12 : 0;
    allot_ground *ground;
    allot_grid grid = {sizeof grid, heights, 2, 11, {80, -50}, 50};
    assert_ok(allot_ground_new(context, &grid, &ground));
    drawing d;
    draw(&d, 20, STREETS, SITE);
    add_box(&d.shapes, 110, 115, 30, 20);
    allot_plat *plat = finish(&d);
    assert_finds(plat, "grade_max=10 tolerance=0", ground, "grade_max 2 3.5");
    assert_finds(plat, "grade_max=10 cut_max=3.6", ground, "");
    assert_finds(plat, "slope_max=20", ground, "slope_max 18 24");
    assert_finds(plat, "grade_max=10 slope_max=20", NULL, "slope_max? grade_max?");
    allot_plat_free(plat);
    allot_ground_free(ground);
}

static void what_cannot_be_checked_is_said(void **state)
{
    (void)state;
    drawing d;
    draw(&d, 20, NULL, NULL);
    d.parcels[PARK - 1] = (allot_parcel){0};
    allot_plat *plat = finish(&d);
    assert_finds(plat, "area_min=500 through_lots=no dead_end_max=80 open_space=0.1 walk_max=9",
                 NULL,
                 "street_access? through_lots? dead_end_max? connected? open_space? walk_max?");
    assert_true(isnan(allot_plat_yield(plat)->density));
    assert_int_equal(allot_plat_yield(plat)->dead_ends, -1);
    allot_plat_free(plat);
}

static void an_edge_is_cut_where_a_neighbour_covers_it(void **state)
{
    (void)state;
    drawing d;
    draw(&d, 20, STREETS, SITE);
    add_box(&d.shapes, 120, 100, 30, 40);
    add_box(&d.shapes, 110, 100, 10, 28);
    add_box(&d.shapes, 110, 100, 10, 28); // Drawn twice.
    add_box(&d.shapes, 300, 100, 10, 28); // Off the site.
    allot_plat *plat = finish(&d);
    assert_near(allot_plat_parcel(plat, PLANTED - 1)->frontage, 12, 1e-6);
    assert_null(allot_plat_parcel(plat, PLANTED + 2));
    assert_int_equal(allot_plat_yield(plat)->lots, LOTS + 2);
    assert_finds(plat, "", NULL, "overlap 19 280");
    allot_plat_free(plat);
}

static void a_limit_is_kept_within_the_tolerance(void **state)
{
    (void)state;
    drawing d;
    draw(&d, 19.999, STREETS, SITE);
    allot_plat *plat = finish(&d);
    assert_finds(plat, "width_min=20", NULL, "");
    assert_finds(plat, "width_min=20 tolerance=0", NULL, "width_min 2 20");
    allot_plat_free(plat);
}

// ---- Cities

static allot_status make_city(allot_context *own, allot_city **city)
{
    allot_network *network;
    assert_ok(allot_network_new(context, &network));
    add_streets(context, network, "10: 0 0, 200 0, 200 160, 0 160, 0 0; 10: 100 0, 100 80");
    allot_status status = allot_city_new(own, city);
    static const char *const set[][2] = {
        {"sizing", "most"}, {"area_min", "1500"}, {"width_min", "20"}, {"turning_radius", "12"}};
    for (size_t i = 0; status == ALLOT_OK && i < sizeof set / sizeof *set; i++)
        status = allot_city_set_param(own, *city, NULL, 0, set[i][0], set[i][1]);
    if (status == ALLOT_OK) status = allot_city_add(own, *city, network, NULL);
    allot_network_free(network);
    return status;
}

static void a_city_keeps_its_own_standard_and_is_asked_after_an_edit(void **state)
{
    (void)state;
    allot_city *city;
    allot_plat *plat;
    assert_ok(make_city(context, &city));
    assert_ok(allot_city_plat(context, city, &plat));
    assert_finds(plat, "", NULL, "");
    assert_finds(plat, "turning_radius=14", NULL, "turning_radius 2 12");
    allot_plat_free(plat);

    // Kept parcels are not cut again, so they all break their block's new bound.
    int64_t block;
    assert_int_equal(allot_city_find(city, ALLOT_LAYER_BLOCKS, NULL, &block, 1), 1);
    assert_ok(allot_city_keep(context, city, NULL, 0, true));
    assert_ok(allot_city_set_param(context, city, &block, 1, "area_min", "20000"));
    assert_ok(allot_city_plat(context, city, &plat));
    allot_check *check;
    assert_ok(allot_plat_check(context, plat, NULL, &check));
    assert_true(allot_plat_yield(plat)->lots > 5);
    assert_int_equal(allot_check_count(check), allot_plat_yield(plat)->lots);
    assert_near(allot_check_breach(check, 0)->limit, 20000, 0);
    allot_check_free(check);
    assert_finds(plat, "area_min=1000", NULL, "");
    allot_plat_free(plat);
    allot_city_free(city);
}

static void an_alley_is_no_gap(void **state)
{
    (void)state;
    allot_city *city;
    allot_plat *plats[2];
    assert_ok(make_city(context, &city));
    assert_ok(allot_city_plat(context, city, &plats[0]));
    assert_ok(allot_city_set_param(context, city, NULL, 0, "alley_width", "6"));
    assert_ok(allot_city_plat(context, city, &plats[1]));
    assert_finds(plats[1], "", NULL, "");
    const allot_yield *bare = allot_plat_yield(plats[0]), *laid = allot_plat_yield(plats[1]);
    assert_true(laid->street_area > bare->street_area + 500);
    assert_near(laid->site_area, bare->site_area, 0.01 * bare->site_area);
    assert_near(laid->street_length, bare->street_length, 1e-6);
    for (int k = 0; k < 2; k++) allot_plat_free(plats[k]);
    allot_city_free(city);
}

typedef struct {
    allot_plat_input input;
    const allot_city *city;
    const allot_params *standard;
} trial;

static allot_status check_both(allot_context *own, void *user)
{
    const trial *t = user;
    allot_status status = ALLOT_OK;
    for (int k = 0; status == ALLOT_OK && k < 2; k++) {
        allot_plat *plat;
        allot_check *check = NULL;
        allot_check_options options = {.size = sizeof options, .standard = t->standard};
        status = k ? allot_city_plat(own, t->city, &plat) : allot_plat_new(own, &t->input, &plat);
        if (status == ALLOT_OK) status = allot_plat_check(own, plat, &options, &check);
        allot_check_free(check);
        allot_plat_free(plat);
    }
    return status;
}

static void running_out_of_memory_loses_nothing(void **state)
{
    (void)state;
    drawing d;
    draw(&d, 20.5, STREETS "; 8: 105 150, 15 150", SITE);
    allot_city *city;
    assert_ok(make_city(context, &city));
    allot_params *standard = params_of(context, ALLOT_SCOPE_STANDARD, STANDARD);
    assert_survives_no_memory(check_both, &(trial){input_for(&d), city, standard});
    allot_params_free(standard);
    allot_city_free(city);
    erase(&d);
}

// ---- Surveyed lots, against GEOS

enum { AREA, FRONTAGE, OVERLAP, JUDGED };

// The area or the length that two shapes share.
static double shared(GEOSContextHandle_t geos, const GEOSGeometry *a, const GEOSGeometry *b)
{
    double area = 0, length = 0;
    GEOSGeometry *both = GEOSIntersection_r(geos, a, b);
    assert_true(GEOSArea_r(geos, both, &area) && GEOSLength_r(geos, both, &length));
    GEOSGeom_destroy_r(geos, both);
    return GEOSGeom_getDimensions_r(geos, a) == 2 ? area : length;
}

static void count_by_geos(const holdings *lots, const allot_polygon *street, int64_t counts[JUDGED])
{
    GEOSContextHandle_t geos = GEOS_init_r();
    GEOSGeometry *kerb = to_geos(geos, street), *all[MOST_PARCELS];
    for (int64_t i = 0; i < lots->count; i++) {
        double area = 0;
        all[i] = to_geos(geos, &lots->items[i]);
        assert_true(GEOSArea_r(geos, all[i], &area));
        counts[AREA] += area < 450;
        counts[FRONTAGE] += shared(geos, GEOSGetExteriorRing_r(geos, all[i]), kerb) < 14;
        for (int64_t k = 0; k < i; k++) counts[OVERLAP] += shared(geos, all[i], all[k]) > 1;
    }
    for (int64_t i = 0; i < lots->count; i++) GEOSGeom_destroy_r(geos, all[i]);
    GEOSGeom_destroy_r(geos, kerb);
    GEOS_finish_r(geos);
}

static void place(shape *s, const allot_point *corners, int32_t count, uint64_t seed)
{
    memcpy(s->points, corners, (size_t)count * sizeof *corners);
    s->ends[0] = count;
    s->rings = 1;
    shape_move(s, 360 * alt_random_unit(seed, 0), 512345, 5812345);
}

// A row on each side of a street, with leaning sides, ragged rears, and now and then an overlap.
static void survey_rows(drawing *d, uint64_t seed)
{
    static shape s;
    for (int side = -1; side <= 1; side += 2) {
        double front = 0, rear = 0;
        for (uint64_t i = 0; i < 30; i++) {
            uint64_t own = alt_seed_child(seed, 2 * i + (side > 0));
            double next = front + 11 + 8 * alt_random_unit(own, 0);
            double next_rear = next + 3 * alt_random_signed(own, 1);
            double over = alt_random_unit(own, 2) < 0.2 ? 0.3 * alt_random_unit(own, 3) : 0;
            double y = 35 * side;
            place(&s,
                  (allot_point[]){
                      {front, 6 * side}, {next, 6 * side}, {next_rear + over, y}, {rear, y}},
                  4, seed);
            allot_polygon lot = polygon_of(&s);
            add_polygon(&d->shapes, &lot);
            front = next;
            rear = next_rear;
        }
    }
    place(&s, (allot_point[]){{-20, 0}, {700, 0}}, 2, seed);
    assert_ok(allot_network_new(context, &d->network));
    allot_street line = {.size = sizeof line, .points = s.points, .point_count = 2, .width = 12};
    assert_ok(allot_network_add_street(context, d->network, &line));
}

static void counts_on_surveyed_lots_agree_with_geos(void **state)
{
    (void)state;
    static const char *const names[JUDGED] = {"area_min", "frontage_min", "overlap"};
    static shape s;
    for (uint64_t seed = 1; seed <= 8; seed++) {
        drawing d = {0};
        survey_rows(&d, seed);
        place(&s, (allot_point[]){{-20, -6.00001}, {700, -6.00001}, {700, 6.00001}, {-20, 6.00001}},
              4, seed);
        allot_polygon street = polygon_of(&s);
        int64_t counts[JUDGED] = {0}, total = 0;
        count_by_geos(&d.shapes, &street, counts);
        allot_plat *plat = finish(&d);
        allot_check *check = check_of(plat, "area_min=450 frontage_min=14 tolerance=0", NULL);
        const allot_rule *rule;
        for (int32_t i = 0; (rule = allot_check_rule(check, i)); i++)
            for (int k = 0; k < JUDGED; k++)
                if (strcmp(rule->name, names[k]) == 0) {
                    assert_true(counts[k] > 0);
                    assert_int_equal(rule->breaches, counts[k]);
                    total += counts[k];
                }
        assert_int_equal(allot_check_count(check), total);
        allot_check_free(check);
        allot_plat_free(plat);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_plan_is_lawful_and_yields_what_it_was_drawn_with),
        cmocka_unit_test(each_planted_lot_breaks_its_one_rule),
        cmocka_unit_test(each_planted_street_breaks_its_one_rule),
        cmocka_unit_test(an_entrance_needs_a_street_and_excuses_no_bend),
        cmocka_unit_test(a_street_is_measured_by_the_land_beside_it),
        cmocka_unit_test(the_whole_is_held_to_its_blocks_parks_and_walks),
        cmocka_unit_test(gaps_and_overlaps_are_found_whatever_is_asked),
        cmocka_unit_test(grades_and_slopes_are_judged_on_the_ground),
        cmocka_unit_test(what_cannot_be_checked_is_said),
        cmocka_unit_test(an_edge_is_cut_where_a_neighbour_covers_it),
        cmocka_unit_test(a_limit_is_kept_within_the_tolerance),
        cmocka_unit_test(a_city_keeps_its_own_standard_and_is_asked_after_an_edit),
        cmocka_unit_test(an_alley_is_no_gap),
        cmocka_unit_test(running_out_of_memory_loses_nothing),
        cmocka_unit_test(counts_on_surveyed_lots_agree_with_geos)};
    context = allot_context_new(NULL);
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    allot_context_free(context);
    return failed;
}
