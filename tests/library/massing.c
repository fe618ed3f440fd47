// Envelopes and buildings whose figures are known by hand.
#include "allot.h"
#include "geometry/polygon.h"
#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SETBACKS "setback_front=6 setback_side=2 setback_rear=8 setback_flank=3 "

typedef struct {
    allot_massing figures; // Its pointers are stale.
    char yards[256];
    allot_point low, high, built_low, built_high; // Of the envelope, and of the footprint.
    int32_t holes, corners;
} outcome;

static void widen(const allot_polygon *polygon, allot_point *low, allot_point *high)
{
    for (int32_t i = 0; i < alt_point_count(polygon); i++) {
        allot_point p = polygon->points[i];
        *low = (allot_point){fmin(low->x, p.x), fmin(low->y, p.y)};
        *high = (allot_point){fmax(high->x, p.x), fmax(high->y, p.y)};
    }
}

static allot_status note(void *user, int64_t index, const allot_massing *m)
{
    outcome *o = (outcome *)user + index;
    *o = (outcome){*m,         "",           {1e9, 1e9}, {-1e9, -1e9},
                   {1e9, 1e9}, {-1e9, -1e9}, 0,          alt_point_count(&m->footprint)};
    for (int32_t i = 0; i < m->edge_count; i++) {
        size_t used = strlen(o->yards);
        (void)snprintf(o->yards + used, sizeof o->yards - used, "%s%s", i ? " " : "",
                       allot_yard_name((allot_yard)m->yards[i]));
    }
    for (int32_t i = 0; i < m->envelope_count; i++) {
        widen(&m->envelope[i], &o->low, &o->high);
        o->holes += m->envelope[i].ring_count - 1;
    }
    widen(&m->footprint, &o->built_low, &o->built_high);
    return ALLOT_OK;
}

// `widths` has a digit for each edge, in units of 5 m; or is NULL.
static allot_status add(allot_context *context, allot_lots *lots, const char *outline,
                        const char *widths)
{
    static shape s;
    double numbers[64] = {0};
    shape_read(&s, outline);
    for (size_t i = 0; widths && widths[i]; i++) numbers[i] = 5 * (widths[i] - '0');
    allot_lot lot = {sizeof lot, polygon_of(&s), widths ? numbers : NULL,
                     .id = allot_lots_count(lots) + 1, .starts_with_front = widths != NULL};
    return allot_lots_add(context, lots, &lot);
}

static outcome mass(const char *outline, const char *widths, const char *settings)
{
    allot_context *context = allot_context_new(NULL);
    allot_params *params = params_of(context, ALLOT_SCOPE_MASSING, settings);
    allot_lots *lots;
    outcome o = {0};
    assert_ok(allot_lots_new(context, &lots));
    assert_ok(add(context, lots, outline, widths));
    assert_ok(allot_lots_mass(context, lots, params, ALLOT_MASS_MESHES, note, &o));
    allot_lots_free(lots);
    allot_params_free(params);
    allot_context_free(context);
    return o;
}

#define assert_box(o, west, south, east, north)                                                    \
    (assert_near((o).low.x, west, 1e-6), assert_near((o).low.y, south, 1e-6),                      \
     assert_near((o).high.x, east, 1e-6), assert_near((o).high.y, north, 1e-6))

static const char plain[] = "0 0, 20 0, 20 40, 0 40";

static void a_plain_lot(void **state)
{
    (void)state;
    outcome o = mass(plain, "2000", SETBACKS);
    assert_string_equal(o.yards, "front side rear side");
    assert_box(o, 2, 6, 18, 32);
    assert_near(o.figures.envelope_area, 16 * 26, 1e-6);
    assert_near(o.figures.street_area, 20 * 5, 1e-6);
    assert_near(o.built_low.y, 6, 0.01);
    // Clockwise, with a repeated point and a neighbour's corner on the rear.
    o = mass("20 0, 0 0, 0 0, 0 40, 7 40, 20 40", "200000", SETBACKS);
    assert_box(o, 2, 6, 18, 32);
}

static void a_corner_lot_has_a_flank(void **state)
{
    (void)state;
    outcome o = mass(plain, "2200", SETBACKS);
    assert_string_equal(o.yards, "front flank rear side");
    assert_box(o, 2, 6, 17, 32);
    assert_near(o.figures.street_area, 25 * 45 - 20 * 40, 1e-6);
    o = mass("0 0, 17 0, 18.5 0.4, 19.6 1.5, 20 3, 20 40, 0 40", "2222200", SETBACKS);
    assert_string_equal(o.yards, "front front front flank flank rear side");
    assert_box(o, 2, 6, 17, 32);
}

static void a_through_lot_has_a_front_yard_on_both_streets(void **state)
{
    (void)state;
    outcome o = mass(plain, "2020", SETBACKS);
    assert_string_equal(o.yards, "front side back side");
    assert_box(o, 2, 6, 18, 34);
    o = mass(plain, "2222", SETBACKS "setback_back=1");
    assert_string_equal(o.yards, "front flank back flank");
    assert_box(o, 3, 6, 17, 39);
}

static void a_pie_shaped_lot(void **state)
{
    (void)state;
    // The sides spread 3 in 4, so 2 m from them is 2.5 m across. The envelope is a trapezium 26 m
    // deep, and a little more.
    outcome o = mass("-5 0, 5 0, 35 40, -35 40", "2000", SETBACKS);
    assert_string_equal(o.yards, "front side rear side");
    assert_near(o.high.x, 26.5, 1e-6);
    assert_near(o.high.y, 32, 1e-6);
    // Beside the front, land 6 m from its end is nearer than 6 m to its line.
    assert_near(o.low.y, 5.7, 0.15);
    assert_near(o.figures.envelope_area, (14 + 53) / 2.0 * 26 + 0.2, 0.2);
    // On a turning circle, with two neighbours behind.
    o = mass("-6 0, -2 1.5, 2 1.5, 6 0, 30 30, 0 50, -30 30", "2220000", SETBACKS);
    assert_string_equal(o.yards, "front front front side rear rear side");
}

static void a_triangle_has_its_rear_where_it_is_3_m_wide(void **state)
{
    (void)state;
    // It is 3 m wide at y = 36, and the envelope is 25.5 - 4k wide at 6 and 9 - 4k at 28.
    outcome o = mass("-15 0, 15 0, 0 40", "200", SETBACKS);
    double k = hypot(15, 40) / 40;
    assert_string_equal(o.yards, "front side side");
    assert_near(o.high.y, 28, 1e-6);
    assert_near(o.figures.envelope_area, (25.5 + 9 - 8 * k) / 2 * 22, 1e-6);
    // The street that runs back from a sharp corner is a flank, and not behind the lot.
    assert_string_equal(mass("0 0, 60 0, 0 30", "220", SETBACKS).yards, "front flank side");
    assert_string_equal(mass("0 0, 60 0, 30 14", "200", SETBACKS).yards, "front side side");
}

static void a_setback_rounds_a_reflex_corner(void **state)
{
    (void)state;
    outcome o = mass("0 0, 40 0, 40 20, 20 20, 20 40, 0 40", "200000",
                     "setback_front=4 setback_side=4 setback_rear=4");
    assert_string_equal(o.yards, "front side rear side rear side");
    // The arc is four tangents, each 11.25 degrees either way.
    double arc = 4 * 16 * tan(ALT_PI / 16);
    assert_near(o.figures.envelope_area, 32 * 12 + 12 * 20 + 16 - arc, 1e-6);
    // The pole of a flag lot is too narrow to hold any of it.
    o = mass("0 0, 3 0, 3 30, 25 30, 25 60, 0 60", "200000", SETBACKS);
    assert_string_equal(o.yards, "front side side side rear side");
    assert_near(o.high.y, 52, 1e-6);
    assert_true(o.low.y > 31 && o.built_low.y > 31);
}

static void a_waist_parts_the_envelope(void **state)
{
    (void)state;
    outcome o = mass("0 0, 20 0, 11 30, 20 60, 0 60, 9 30", "200000", SETBACKS);
    assert_int_equal(o.figures.envelope_count, 2);
}

static void landlocked_lots_and_holes_have_sides(void **state)
{
    (void)state;
    outcome o = mass(plain, "0000", SETBACKS);
    assert_string_equal(o.yards, "side side side side");
    assert_box(o, 2, 2, 18, 38);
    assert_true(o.figures.floor_area > 0);
    o = mass("0 0, 40 0, 40 60, 0 60; 15 20, 15 30, 25 30, 25 20", "20000000", SETBACKS);
    assert_string_equal(o.yards, "front side rear side side side side side");
    assert_int_equal(o.holes, 1);
    assert_near(o.figures.envelope_area, 36 * 46 - (100 + 80 + 16 * 4 * tan(ALT_PI / 16)), 1e-6);
}

static void the_front_can_be_chosen(void **state)
{
    (void)state;
    const char *east = "flank front side rear";
    assert_string_equal(mass(plain, "2200", SETBACKS "front=2").yards, east);
    assert_string_equal(mass(plain, "2200", SETBACKS "front=east").yards, east);
    outcome o = mass(plain, "2200", SETBACKS "front=longest");
    assert_string_equal(o.yards, east);
    assert_box(o, 8, 3, 14, 38);
    assert_string_equal(mass(plain, "0000", "front=north").yards, "rear side front side");

    // 6 m is too little for a house, so the lot turns, unless it is told not to.
    const char *long_first = "20 0, 20 40, 0 40, 0 0";
    assert_string_equal(mass(long_first, "2002", SETBACKS "front=main").yards,
                        "front side rear flank");
    assert_string_equal(mass(long_first, "2002", SETBACKS "front=shortest").yards,
                        "flank rear side front");
    o = mass(long_first, "2002", SETBACKS);
    assert_string_equal(o.yards, "flank rear side front");
    assert_int_equal(o.figures.flags, ALLOT_MASSING_TURNED);
}

static void coverage_and_storeys_give_the_building(void **state)
{
    (void)state;
    for (int seed = 0; seed < 20; seed++) {
        char text[200];
        (void)snprintf(text, sizeof text,
                       SETBACKS "coverage=0.25 storeys=3 storey_height=3.5 seed=%d", seed);
        outcome o = mass(plain, "2000", text);
        assert_near(o.figures.footprint_area, 200, 1e-6);
        assert_near(o.figures.floor_area, 600, 1e-6);
        assert_near(o.figures.height, 10.5, 0);
    }
    outcome o = mass(plain, "2000", SETBACKS "coverage=1");
    assert_near(o.figures.footprint_area, 16 * 26, 0.1);
    // From side to side, 10 m deep, under a roof that rises as far as it runs.
    o = mass(plain, "2000",
             "setback_front=0 setback_side=0 coverage=0.25 roof=hipped roof_pitch=45");
    assert_near(o.figures.footprint_area, 200, 1e-6);
    assert_near(o.built_high.y, 10, 0.01);
    assert_near(o.figures.roof_height, 5, 0.01);
    // Wings 8 m deep along both streets of a corner, and right round a block.
    const char *square = "0 0, 30 0, 30 30, 0 30";
    o = mass(square, "2200", "setback_front=0 setback_side=0 coverage=0.46222222222");
    assert_near(o.figures.footprint_area, 30 * 30 - 22 * 22, 0.01);
    assert_int_equal(o.corners, 6);
    o = mass(square, "2222", "setback_front=0 setback_side=0 coverage=0.75");
    assert_near(o.figures.footprint_area, 675, 0.01);
    assert_int_equal(o.figures.footprint.ring_count, 2);
    assert_near(mass(plain, "2000", "roof=flat").figures.roof_height, 0, 0);
}

static void a_lot_with_no_room_says_so(void **state)
{
    (void)state;
    outcome o = mass(plain, "2000", "setback_front=25 setback_rear=25");
    assert_int_equal(o.figures.envelope_count, 0);
    assert_int_equal(o.figures.flags, ALLOT_MASSING_NO_ROOM);
    // A hectare, less a margin of 1 m.
    o = mass("0 0, 102 0, 102 102, 0 102", "2222",
             "build=park trees=300 setback_side=9 setback_rear=9");
    assert_int_equal(o.figures.flags | (uint32_t)o.corners, 0);
    assert_int_in_range(o.figures.tree_count, 260, 340);
    assert_int_equal(mass(plain, "2000", "build=nothing trees=500").figures.tree_count, 0);
}

// Three lots in a row, with a sliver between two of them, and a street to the south.
static allot_status mass_surveyed(allot_context *context, const allot_network *network,
                                  outcome o[3])
{
    static const char *const outlines[] = {plain, "20.2 0, 40 0, 40 40, 20.2 40",
                                           "40 0, 60 0, 60 40, 40 40"};
    allot_lots *lots;
    allot_status status = allot_lots_new(context, &lots);
    for (int i = 0; i < 3 && status == ALLOT_OK; i++)
        status = add(context, lots, outlines[i], NULL);
    if (status == ALLOT_OK) status = allot_lots_find_streets(context, lots, network, 10);
    if (status == ALLOT_OK) status = allot_lots_mass(context, lots, NULL, 0, note, o);
    allot_lots_free(lots);
    return status;
}

static allot_status run_surveyed(allot_context *context, void *network)
{
    outcome o[3];
    return mass_surveyed(context, network, o);
}

static void surveyed_lots_find_their_streets(void **state)
{
    (void)state;
    allot_context *context = allot_context_new(NULL);
    outcome o[3] = {0};
    assert_ok(mass_surveyed(context, NULL, o));
    assert_string_equal(o[1].yards, "front side back side");
    assert_string_equal(o[2].yards, "front flank back side");

    allot_network *network;
    allot_street street = {sizeof street, (allot_point[]){{-50, -7}, {100, -7}}, 2, .width = 12};
    assert_ok(allot_network_new(context, &network));
    assert_ok(allot_network_add_street(context, network, &street));
    assert_ok(mass_surveyed(context, network, o));
    for (int i = 0; i < 3; i++) assert_string_equal(o[i].yards, "front side rear side");
    assert_near(o[0].figures.street_area, 20 * 6, 1e-6);
    assert_survives_no_memory(run_surveyed, network);
    allot_network_free(network);
    allot_context_free(context);
}

static void bad_input_is_refused(void **state)
{
    (void)state;
    allot_context *context = allot_context_new(NULL);
    allot_params *params = params_of(context, ALLOT_SCOPE_MASSING, "front=5");
    allot_params *other = params_of(context, ALLOT_SCOPE_LOTS, "");
    allot_lots *lots;
    outcome o;
    assert_int_equal(allot_params_set(context, params, "front", "up"), ALLOT_BAD_OPTION);
    assert_int_equal(allot_params_set(context, params, "front", "0"), ALLOT_BAD_OPTION);
    assert_ok(allot_lots_new(context, &lots));
    assert_ok(allot_lots_mass(context, lots, NULL, 0, note, &o));
    assert_int_equal(add(context, lots, "0 0, 20 40, 20 0, 0 30", "2000"), ALLOT_BAD_GEOMETRY);
    assert_int_equal(add(context, lots, plain, "/000"), ALLOT_BAD_ARGUMENT); // A width of -5.
    assert_int_equal(allot_lots_count(lots), 0);
    assert_ok(add(context, lots, plain, "2000"));
    assert_int_equal(allot_lots_mass(context, lots, other, 0, note, &o), ALLOT_BAD_ARGUMENT);
    assert_int_equal(allot_lots_mass(context, lots, params, 0, note, &o), ALLOT_BAD_OPTION);
    assert_string_equal(allot_context_error(context),
                        "parcel 1: front is 5, but there are only 4 edges");
    allot_lots_free(lots);
    allot_params_free(params);
    allot_params_free(other);
    allot_context_free(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_plain_lot),
        cmocka_unit_test(a_corner_lot_has_a_flank),
        cmocka_unit_test(a_through_lot_has_a_front_yard_on_both_streets),
        cmocka_unit_test(a_pie_shaped_lot),
        cmocka_unit_test(a_triangle_has_its_rear_where_it_is_3_m_wide),
        cmocka_unit_test(a_setback_rounds_a_reflex_corner),
        cmocka_unit_test(a_waist_parts_the_envelope),
        cmocka_unit_test(landlocked_lots_and_holes_have_sides),
        cmocka_unit_test(the_front_can_be_chosen),
        cmocka_unit_test(coverage_and_storeys_give_the_building),
        cmocka_unit_test(a_lot_with_no_room_says_so),
        cmocka_unit_test(surveyed_lots_find_their_streets),
        cmocka_unit_test(bad_input_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
