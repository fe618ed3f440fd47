// Lots, cities, layouts and models on a ground.
#include "geometry/polygon.h"
#include "support/grounds.h"

static allot_context *context;

static allot_ground *made(height_fn height)
{
    allot_ground *ground;
    assert_ok(ground_of(context, height, &ground));
    return ground;
}

// Level to the west of x = 0, and 40% to the east. Across 20 m it reaches 20% just there.
static double scarp_height(double x, double y)
{
    (void)y;
    return 50 + 0.4 * fmax(x, 0);
}

static void check_ground(const allot_parcel *p, height_fn height)
{
    alt_vec c = alt_polygon_centre(&p->outline);
    assert_true(p->known & ALLOT_KNOWN_HEIGHT && p->known & ALLOT_KNOWN_SLOPE);
    assert_near(p->height, height(c.x, c.y), 0.0051);
    assert_near(p->slope, 5 * fabs(height(c.x + 10, c.y) - height(c.x - 10, c.y)), 0.0051);
}

static allot_status check_steep(void *outline, int64_t index, const allot_parcels *parcels)
{
    (void)index;
    assert_parcels_tile(outline, parcels, 0);
    int steep = 0, lots = 0;
    for (int64_t i = 0; i < allot_parcels_count(parcels); i++) {
        const allot_parcel *p = allot_parcels_get(parcels, i);
        check_ground(p, scarp_height);
        steep += p->kind == ALLOT_KIND_OPEN && p->use == ALLOT_USE_STEEP;
        lots += p->kind == ALLOT_KIND_LOT;
        if (p->kind == ALLOT_KIND_LOT) assert_true(alt_polygon_centre(&p->outline).x < 0.01);
        if (p->use == ALLOT_USE_STEEP) assert_near(p->area, 6000, 900);
    }
    assert_int_equal(steep, 1);
    assert_true(lots >= 7);
    return ALLOT_OK;
}

static void steep_lots_become_one_piece_of_open_land_in_every_style(void **state)
{
    (void)state;
    static const char *const settings[] = {
        "slope_max=20 style=recursive", "slope_max=20 style=skeleton",
        "slope_max=20 style=offset depth=40", "slope_max=20 sizing=most area_min=450 width_min=15"};
    static shape s;
    shape_read(&s, "-100 0, 100 0, 100 60, -100 60");
    allot_block block = {sizeof block, .outline = polygon_of(&s)};
    allot_blocks *blocks;
    assert_ok(allot_blocks_new(context, &blocks));
    assert_ok(allot_blocks_add(context, blocks, &block));
    allot_ground *ground = made(scarp_height);
    allot_blocks_set_ground(blocks, ground);
    allot_ground_free(ground);
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        allot_params *params = params_of(context, ALLOT_SCOPE_LOTS, settings[i]);
        assert_ok(allot_blocks_split(context, blocks, params, check_steep, &block.outline));
        allot_params_free(params);
    }
    allot_blocks_free(blocks);
}

// Counts the parcels with a height, which it checks, and those that are steep.
static void check_city(const allot_city *city, bool known, int64_t steep)
{
    int64_t ids[200], count = allot_city_find(city, ALLOT_LAYER_PARCELS, NULL, ids, 200);
    assert_int_in_range(count, 1, 200);
    for (int64_t i = 0; i < count; i++) {
        const allot_parcel *p = allot_city_get_parcel(city, ids[i])->parcel;
        if (known) check_ground(p, scarp_height);
        else assert_int_equal(p->known, 0);
        steep -= p->use == ALLOT_USE_STEEP;
    }
    assert_int_equal(steep, 0);
}

static void move_city(allot_city *city, double east)
{
    assert_ok(allot_city_transform(context, city, NULL,
                                   &(allot_motion){sizeof(allot_motion), .shift = {east, 0}}));
}

static void heights_and_steep_land_follow_edits(void **state)
{
    (void)state;
    allot_city *city;
    allot_network *network;
    allot_ground *ground = made(scarp_height);
    assert_ok(allot_city_new(context, &city));
    assert_ok(streets_of(context, "-60 0, 60 0, 60 60, -60 60, -60 0", &network));
    assert_ok(allot_city_add(context, city, network, NULL));
    assert_ok(allot_city_set_param(context, city, NULL, 0, "slope_max", "20"));
    assert_int_equal(allot_city_set_terrain(context, city, (allot_terrain){ground, 0, 2}),
                     ALLOT_BAD_ARGUMENT);
    assert_ok(allot_city_set_terrain(context, city, (allot_terrain){ground, 10, 2}));
    allot_ground_free(ground);
    check_city(city, true, 1);
    assert_ok(allot_city_undo(context, city));
    assert_null(allot_city_terrain(city).ground);
    check_city(city, false, 0);
    assert_ok(allot_city_redo(context, city));

    move_city(city, -100);
    check_city(city, true, 0);
    assert_ok(allot_city_keep(context, city, NULL, 0, true));
    move_city(city, 200);
    check_city(city, true, 0);
    move_city(city, 1000); // Off the ground.
    check_city(city, false, 0);
    assert_int_equal(allot_city_add_field(context, city, ALLOT_LAYER_STREETS,
                                          (allot_field){"Grade", ALLOT_TYPE_REAL}, NULL),
                     ALLOT_BAD_ARGUMENT);
    allot_network_free(network);
    allot_city_free(city);
}

static double level_height(double x, double y)
{
    return 7 + 0 * x * y;
}

static double slanting_height(double x, double y)
{
    return 0.2 * (0.866 * x + 0.5 * y);
}

typedef struct {
    double length, climb; // Of the streets.
    double aligned;       // The share of the plots' sides within 10 degrees of 30 or 120.
} layout_measures;

static layout_measures lay_out(height_fn height, const char *settings)
{
    static shape s;
    shape_read(&s, "-150 -150, 150 -150, 150 150, -150 150");
    allot_polygon land = polygon_of(&s);
    allot_params *params = params_of(context, ALLOT_SCOPE_LAYOUT, settings);
    allot_ground *ground = height ? made(height) : NULL;
    allot_site *site;
    allot_layout *layout;
    allot_plan *plan;
    assert_ok(allot_site_new(context, &site));
    assert_ok(allot_site_add_land(context, site, &land));
    assert_ok(allot_layout_new(context, site, params, &layout));
    assert_ok(allot_layout_set_terrain(context, layout, (allot_terrain){ground, 10, 2}));
    allot_ground_free(ground);
    assert_ok(allot_layout_run(context, layout));
    assert_ok(allot_layout_plan(context, layout, &plan));
    assert_int_equal(allot_parcels_get(allot_plan_parcels(plan, 0), 0)->known != 0, height != NULL);

    layout_measures m = {0};
    const allot_street *street;
    for (int64_t i = 0; (street = allot_plan_street(plan, i)); i++)
        for (int32_t k = 1; k < street->point_count; k++) {
            m.length += alt_distance(street->points[k - 1], street->points[k]);
            m.climb += fabs(street->points[k].x - street->points[k - 1].x);
        }
    double all = 0;
    const allot_plot *plot;
    for (int64_t i = 0; (plot = allot_plan_plot(plan, i)); i++)
        for (int32_t k = 1; k < plot->outline.ring_ends[0]; k++) {
            alt_vec side = alt_sub(plot->outline.points[k], plot->outline.points[k - 1]);
            alt_vec turned = alt_to_frame((alt_frame){.axis = {0.866, 0.5}}, alt_unit(side));
            m.aligned += alt_min(fabs(turned.x), fabs(turned.y)) < 0.174 ? alt_length(side) : 0;
            all += alt_length(side);
        }
    m.aligned /= all;
    allot_plan_free(plan);
    allot_layout_free(layout);
    allot_site_free(site);
    allot_params_free(params);
    return m;
}

static void layouts_avoid_climbing_and_can_follow_the_contours(void **state)
{
    (void)state;
    const char *plain = "boundary=none optimize=no",
               *turned = "boundary=none optimize=no contour_weight=10";
    layout_measures flat = lay_out(NULL, plain), level = lay_out(level_height, turned);
    assert_true(level.length == flat.length && level.climb == flat.climb);
    layout_measures sloping = lay_out(plane_height, plain);
    assert_true(sloping.climb / sloping.length < 0.35);
    assert_true(sloping.climb < flat.climb);
    assert_true(flat.aligned < 0.05);
    assert_true(lay_out(slanting_height, turned).aligned > 0.5);
}

static double area_of_part(const allot_part *part)
{
    double sum = 0;
    for (const int32_t *c = part->corners; c < part->corners + part->corner_count; c += 3) {
        allot_vertex a = part->vertices[c[0]], b = part->vertices[c[1]], d = part->vertices[c[2]];
        sum += fabs((b.x - a.x) * (d.y - a.y) - (b.y - a.y) * (d.x - a.x)) / 2;
    }
    return sum;
}

static allot_status check_building(void *user, int64_t index, const allot_massing *m)
{
    (void)index;
    ++*(int *)user;
    double west = INFINITY, east = -INFINITY, lowest = INFINITY;
    for (int32_t i = 0; i < alt_point_count(&m->footprint); i++) {
        west = fmin(west, m->footprint.points[i].x);
        east = fmax(east, m->footprint.points[i].x);
    }
    assert_near(m->base, plane_height(east, 0), 1e-3);
    for (const allot_part *part = m->parts; part < m->parts + m->part_count; part++) {
        if (part->surface == ALLOT_SURFACE_GARDEN)
            assert_near(area_of_part(part), m->lot_area, 0.05);
        for (const allot_vertex *v = part->vertices; v < part->vertices + part->vertex_count; v++) {
            if (part->surface == ALLOT_SURFACE_GARDEN)
                assert_near(v->z, plane_height(v->x, v->y), 1e-3);
            if (part->surface == ALLOT_SURFACE_FLAT_ROOF)
                assert_near(v->z, m->base + m->height, 1e-9);
            if (part->surface == ALLOT_SURFACE_CROWN) assert_true(v->z > plane_height(v->x, v->y));
            if (part->surface == ALLOT_SURFACE_WALL) lowest = fmin(lowest, v->z);
        }
    }
    assert_near(lowest, plane_height(west, 0) - 0.3, 1e-3);
    return ALLOT_OK;
}

static void a_building_stands_level_and_reaches_the_ground(void **state)
{
    (void)state;
    static shape s;
    shape_read(&s, "0 0, 24 0, 24 40, 0 40");
    shape_move(&s, 25, 3.3, -7.1);
    allot_lot lot = {sizeof lot, polygon_of(&s), (double[]){10, 0, 0, 0}, .id = 1};
    allot_lots *lots;
    allot_ground *ground = made(plane_height);
    allot_params *params = params_of(context, ALLOT_SCOPE_MASSING, "roof=flat");
    assert_ok(allot_lots_new(context, &lots));
    assert_ok(allot_lots_add(context, lots, &lot));
    allot_lots_set_ground(lots, ground);
    int built = 0;
    assert_ok(allot_lots_mass(context, lots, params, ALLOT_MASS_MESHES, check_building, &built));
    assert_int_equal(built, 1);
    allot_params_free(params);
    allot_ground_free(ground);
    allot_lots_free(lots);
}

typedef struct {
    double areas[ALLOT_SURFACE_GREEN + 1];
    double tilt; // The most that the carriageway strays from 100 m less its kerb, south of y = -70.
} scenery_measures;

static allot_status measure_part(void *user, const allot_part *part)
{
    scenery_measures *m = user;
    m->areas[part->surface] += area_of_part(part);
    for (const allot_vertex *v = part->vertices; v < part->vertices + part->vertex_count; v++)
        if (part->surface == ALLOT_SURFACE_CARRIAGEWAY && v->y < -70)
            m->tilt = fmax(m->tilt, fabs(v->z - 99.88));
    return ALLOT_OK;
}

// Two streets cross and run out of the window, and one of them bridges a river.
static allot_status make_scenery(allot_context *own, void *user)
{
    static shape river;
    shape_read(&river, "40 -500, 60 -500, 60 500, 40 500");
    allot_polygon water = polygon_of(&river);
    allot_ground *ground, *graded = NULL;
    allot_network *network = NULL;
    allot_profiles *profiles = NULL;
    allot_window window = {{-100, -100}, {100, 100}};
    allot_status status = ground_of(own, plane_height, &ground);
    if (!status) status = streets_of(own, "0 -150, 0 150; -150 0, 150 0", &network);
    if (!status) status = allot_network_add_exclusion(own, network, &water, "Water");
    if (!status) status = allot_ground_profiles(own, ground, network, 25, 2, &profiles);
    if (!status) status = allot_ground_graded(own, ground, profiles, window, &graded);
    allot_scenery scenery = {sizeof scenery, window, network, .ground = graded};
    if (!status) status = allot_scenery_parts(own, &scenery, measure_part, user);
    scenery.network = NULL;
    if (!status) status = allot_scenery_parts(own, &scenery, measure_part, user);
    allot_ground_free(graded);
    allot_profiles_free(profiles);
    allot_network_free(network);
    allot_ground_free(ground);
    return status;
}

static void streets_are_one_surface_that_is_level_from_side_to_side(void **state)
{
    (void)state;
    scenery_measures m = {0};
    assert_ok(make_scenery(context, &m));
    // A carriageway is 6.4 m wide, and has four corners of 1.8 m radius. With pavements it is 11 m.
    double carriageway = 2 * 200 * 6.4 - 6.4 * 6.4 + (4 - ALT_PI) * 1.8 * 1.8;
    assert_near(m.areas[ALLOT_SURFACE_CARRIAGEWAY], carriageway, 0.3);
    assert_near(m.areas[ALLOT_SURFACE_PAVEMENT], 2 * 200 * 11 - 11 * 11 - carriageway, 0.3);
    assert_near(m.areas[ALLOT_SURFACE_WATER], 20 * (200 - 11), 0.1);
    assert_near(m.areas[ALLOT_SURFACE_OPEN_LAND], 200 * 200, 0.1);
    assert_true(m.tilt < 0.01);
    assert_survives_no_memory(make_scenery, &m);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steep_lots_become_one_piece_of_open_land_in_every_style),
        cmocka_unit_test(heights_and_steep_land_follow_edits),
        cmocka_unit_test(layouts_avoid_climbing_and_can_follow_the_contours),
        cmocka_unit_test(a_building_stands_level_and_reaches_the_ground),
        cmocka_unit_test(streets_are_one_surface_that_is_level_from_side_to_side)};
    context = allot_context_new(NULL);
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    allot_context_free(context);
    return failed;
}
