// Dissolving, measuring and comparing parcels.
#include "analysis/overlap.h"
#include "support/lots.h"
#include "support/surveys.h"

#include <stdio.h>
#include <string.h>

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

static allot_context *context;
static char notices[2000];

static void take_notice(void *user, const char *message)
{
    (void)user;
    size_t used = strlen(notices);
    (void)snprintf(notices + used, sizeof notices - used, "%s\n", message);
}

static const double *measures_of(const allot_survey *survey, int64_t id)
{
    int64_t i = 0;
    while (allot_survey_get(survey, i)->id != id) i++;
    return allot_survey_get(survey, i)->measures;
}

static const allot_polygon *outline_of(const allot_survey *survey, int64_t block)
{
    return &allot_blocks_get(allot_survey_blocks(survey), block)->outline;
}

// Three by three lots of 10 by 20 m, numbered row by row from the south-west.
static holdings nine_lots(void)
{
    holdings list = {0};
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++) add_box(&list, 10 * column, 20 * row, 10, 20);
    return list;
}

static void measures_are_those_worked_by_hand(void **state)
{
    (void)state;
    holdings list = nine_lots();
    add_text(&list, "100 0, 100 30, 130 30, 130 15, 115 15, 115 0"); // An L, clockwise.
    allot_survey *survey = surveyed(context, &list);
    // The sides of a lot are a third off their mean. Five turns of the L are 30 degrees off theirs
    // and one is 150; two sides are a half off, and four a quarter.
    double ell = 0.75 * 5 * pow(ALT_PI / 6, 2) + 0.25 / 8;
    const struct {
        int64_t id;
        double measures[7];
    } wanted[] = {{1, {200, 10, 2, 30, 2, 0.25 / 9, 1}},
                  {2, {200, 10, 2, 10, 3, 0.25 / 9, 1}},
                  {5, {200, 10, 2, 0, 4, 0.25 / 9, 0}},
                  {10, {675, 30, 1, 120, 0, ell, 1}}};
    for (int i = 0; i < 4; i++)
        for (allot_measure m = 0; allot_measure_name(m); m++)
            assert_near(measures_of(survey, wanted[i].id)[m], wanted[i].measures[m], 1e-6);

    allot_distribution d;
    assert_ok(allot_survey_describe(context, survey, 0, ALLOT_MEASURE_FRONTAGE, &d));
    // 0, 10, 10, 20, 20, 30, 30, 30, 30
    assert_int_equal(d.count, 9);
    assert_near(d.mean, 20, 1e-6);
    assert_near(d.deviation, sqrt(1000.0 / 9), 1e-6);
    assert_near(d.lower_quartile + 100 * d.median + 1e4 * d.upper_quartile, 302010, 1e-3);
    assert_ok(allot_survey_describe(context, survey, -1, ALLOT_MEASURE_AREA, &d));
    assert_near(d.mean, 247.5, 1e-9);
    assert_near(d.most, 675, 1e-9);
    assert_int_equal(allot_survey_describe(context, survey, 2, ALLOT_MEASURE_AREA, &d),
                     ALLOT_BAD_ARGUMENT);
    assert_int_equal(allot_survey_describe(context, survey, 0, (allot_measure)7, &d),
                     ALLOT_BAD_ARGUMENT);
    allot_survey_free(survey);
}

static void our_own_parcels_measure_as_they_say(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 30; seed++) {
        shape block;
        shape_random(&block, seed);
        shape_move(&block, 17.0 * (double)seed, 600000, 5400000);
        const allot_parcels *made = divide(&block, NULL, "style=recursive street_access=0", seed);
        holdings list = {0};
        EACH_PARCEL (p, made) add_polygon(&list, &p->outline);
        allot_survey_input input = input_of(&list);
        input.gap = 0.001;
        allot_survey *survey;
        assert_ok(allot_survey_new(context, &input, &survey));
        assert_int_equal(allot_survey_count(survey), list.count);
        EACH_PARCEL (p, made) {
            const double *m = measures_of(survey, p->id);
            assert_near(m[ALLOT_MEASURE_AREA], p->area, 1e-4);
            assert_near(m[ALLOT_MEASURE_WIDTH], p->width, 1e-4);
            assert_near(m[ALLOT_MEASURE_FRONTAGE], p->frontage, 0.3);
            assert_int_equal((int)m[ALLOT_MEASURE_NEIGHBORS], p->neighbors);
        }
        allot_survey_free(survey);
        free_holdings(&list);
    }
}

static void an_untidy_survey_dissolves_into_whole_blocks(void **state)
{
    (void)state;
    holdings list = {0};
    add_box(&list, 0, 0, 20, 30);
    add_box(&list, 20.3, 0, 19.7, 30); // Beyond a crack.
    add_box(&list, 38, 0, 22, 30);     // Overlapping.
    add_box(&list, 0, 0, 20, 30);      // A repeat,
    add_box(&list, 0, 0.2, 20, 29.8);  // and nearly one.
    add_box(&list, 60, 0, 0.1, 30);    // A sliver, through which the next hangs on.
    add_box(&list, 60.1, 0, 19.9, 30);
    add_box(&list, 5, 5, 4, 4);                // On top of another.
    add_text(&list, "0 50, 9 59, 9 50, 0 59"); // No polygon.
    add_box(&list, 82, 0, 20, 30);             // Across an alley.
    add_box(&list, 102, 30, 20, 30);           // Corner to corner.
    add_box(&list, 200, 0, 0.5, 0.5);          // A speck by itself.
    notices[0] = '\0';
    allot_survey *survey = surveyed(context, &list);
    assert_int_equal(allot_survey_count(survey), 7);
    assert_int_equal(allot_blocks_count(allot_survey_blocks(survey)), 3);
    assert_int_equal(outline_of(survey, 0)->ring_count, 1);
    assert_near(alt_polygon_area(outline_of(survey, 0)), 80 * 30, 1e-6);
    assert_int_equal(allot_survey_get(survey, 4)->block, 0);
    assert_int_equal(allot_survey_get(survey, 5)->block, 1);
    assert_near(measures_of(survey, 2)[ALLOT_MEASURE_NEIGHBORS], 2, 0);
    assert_near(measures_of(survey, 2)[ALLOT_MEASURE_FRONTAGE], 2 * 19.7, 1e-6);
    assert_near(measures_of(survey, 8)[ALLOT_MEASURE_ACCESS], 0, 0);
    assert_non_null(strstr(notices, "parcel 9 is left out"));
    assert_non_null(strstr(notices, "not counted as parcels: 2"));
    assert_non_null(strstr(notices, "not counted again: 2"));
    allot_survey_free(survey);
}

static void a_courtyard_stays_and_small_steps_go(void **state)
{
    (void)state;
    holdings list = {0};
    add_box(&list, 0, 0, 30, 20);
    add_box(&list, 30, 0.4, 30, 19.6);
    add_box(&list, 0, 20, 20, 20);
    add_box(&list, 40, 20, 20, 20);
    add_box(&list, 0, 40, 60, 20);
    allot_survey *survey = surveyed(context, &list);
    const allot_polygon *outline = outline_of(survey, 0);
    assert_int_equal(outline->ring_count, 2);
    assert_int_equal(alt_point_count(outline), 8);
    assert_near(measures_of(survey, 3)[ALLOT_MEASURE_FRONTAGE], 40, 1e-6);
    allot_survey_free(survey);
}

static void streets_and_block_ids_are_heeded(void **state)
{
    (void)state;
    allot_network *network;
    assert_ok(allot_network_new(context, &network));
    allot_street south = {sizeof south, (allot_point[]){{-50, -6}, {80, -6}}, 2, 0, 12, 7};
    assert_ok(allot_network_add_street(context, network, &south));
    holdings list = nine_lots();
    allot_survey_input input = input_of(&list);
    input.streets = network;
    allot_survey *survey;
    assert_ok(allot_survey_new(context, &input, &survey));
    for (int64_t id = 1; id <= 9; id++)
        assert_near(measures_of(survey, id)[ALLOT_MEASURE_FRONTAGE], id <= 3 ? 10 : 0, 1e-6);
    const allot_block *block = allot_blocks_get(allot_survey_blocks(survey), 0);
    double widths = 0;
    for (int32_t i = 0; i < alt_point_count(&block->outline); i++) widths += block->edges[i].width;
    assert_near(widths, 12, 0);
    allot_survey_free(survey);

    // The first and the last row are one block in two pieces.
    input.streets = NULL;
    input.block_ids = (int64_t[]){4, 4, 4, 9, 9, 9, 4, 4, 4};
    assert_ok(allot_survey_new(context, &input, &survey));
    const int64_t ids[] = {4, 10, 9};
    assert_int_equal(allot_blocks_count(allot_survey_blocks(survey)), 3);
    for (int b = 0; b < 3; b++)
        assert_int_equal(allot_blocks_get(allot_survey_blocks(survey), b)->id, ids[b]);
    assert_near(measures_of(survey, 5)[ALLOT_MEASURE_FRONTAGE], 20, 1e-6);
    allot_survey_free(survey);
    allot_network_free(network);
    free_holdings(&list);
}

static void distances_are_those_worked_by_hand(void **state)
{
    (void)state;
    holdings list = {0};
    add_box(&list, 0, 0, 10, 10);
    add_box(&list, 10, 0, 20, 10);
    allot_survey *a = surveyed(context, &list);
    add_box(&list, 0, 0, 10.2, 10);
    add_box(&list, 10.2, 0, 10.2, 10);
    add_box(&list, 20.4, 0, 20.4, 10);
    allot_survey *b = surveyed(context, &list);
    allot_distance d;
    // 100 and 200 against 102, 102 and 204.
    assert_ok(allot_survey_distance(context, a, b, ALLOT_MEASURE_AREA, &d));
    assert_near(d.ks, 0.5, 1e-12);
    assert_near(d.gap, 1.0 / 6, 1e-12);
    assert_near(d.wasserstein, 2.0 / 2 + 98.0 / 6 + 4.0 / 3, 1e-9);
    double overlap;
    assert_ok(allot_survey_overlap(context, a, b, &overlap));
    assert_near(overlap, (100.0 / 102 + 102.0 / 200) / 2, 1e-9);
    assert_ok(allot_survey_distance(context, b, b, ALLOT_MEASURE_NEIGHBORS, &d));
    assert_near(d.ks + d.gap + d.wasserstein, 0, 0);
    allot_survey_free(a);
    allot_survey_free(b);
}

static GEOSGeometry *geometry_of(GEOSContextHandle_t geos, const allot_polygon *polygon)
{
    GEOSGeometry *rings[SHAPE_RINGS] = {0};
    for (int32_t r = 0; r < polygon->ring_count; r++) {
        unsigned size = (unsigned)alt_ring_size(polygon, r);
        const allot_point *p = polygon->points + alt_ring_start(polygon, r);
        GEOSCoordSequence *points = GEOSCoordSeq_create_r(geos, size + 1, 2);
        for (unsigned i = 0; i <= size; i++)
            GEOSCoordSeq_setXY_r(geos, points, i, p[i % size].x, p[i % size].y);
        rings[r] = GEOSGeom_createLinearRing_r(geos, points);
    }
    return GEOSGeom_createPolygon_r(geos, rings[0], rings + 1, (unsigned)polygon->ring_count - 1);
}

static void shared_areas_agree_with_geos(void **state)
{
    (void)state;
    GEOSContextHandle_t geos = GEOS_init_r();
    int overlapping = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        holdings list = {0};
        for (uint64_t k = 0; k < 2; k++) {
            shape s;
            shape_random(&s, k ? seed / 3 : seed);
            shape_move(&s, 0, 600000, 5400000);
            add_divided(&list, &s, "style=none");
        }
        alt_measured_polygon a = alt_measured_of(&list.items[0]),
                             b = alt_measured_of(&list.items[1]);
        GEOSGeometry *p = geometry_of(geos, &a.outline), *q = geometry_of(geos, &b.outline);
        GEOSGeometry *both = GEOSIntersection_r(geos, p, q);
        double area = -1;
        GEOSArea_r(geos, both, &area);
        assert_near(alt_shared_area(&a, &b), area, 1e-4);
        overlapping += area > 1;
        GEOSGeom_destroy_r(geos, p);
        GEOSGeom_destroy_r(geos, q);
        GEOSGeom_destroy_r(geos, both);
        free_holdings(&list);
    }
    assert_true(overlapping > 100);
    GEOS_finish_r(geos);
}

static void bad_input_is_refused(void **state)
{
    (void)state;
    holdings list = {0};
    allot_survey *survey;
    allot_survey_input input = input_of(&list);
    assert_int_equal(allot_survey_new(context, &input, &survey), ALLOT_BAD_GEOMETRY);
    add_box(&list, 0, 0, 0.001, 0.001);
    input = input_of(&list);
    assert_int_equal(allot_survey_new(context, &input, &survey), ALLOT_BAD_GEOMETRY);
    assert_non_null(strstr(allot_context_error(context), "no sound parcel"));
    input.gap = NAN;
    assert_int_equal(allot_survey_new(context, &input, &survey), ALLOT_BAD_OPTION);
    input.block_ids = &(int64_t){0};
    assert_int_equal(allot_survey_new(context, &input, &survey), ALLOT_BAD_ARGUMENT);
    assert_int_equal(allot_survey_new(context, NULL, &survey), ALLOT_BAD_ARGUMENT);
    assert_null(survey);
    free_holdings(&list);
}

static allot_status measure_all(allot_context *own, void *list)
{
    allot_survey_input input = input_of(list);
    allot_survey *survey;
    allot_distribution distribution;
    allot_distance distance;
    double overlap;
    allot_status status = allot_survey_new(own, &input, &survey);
    if (!status) status = allot_survey_describe(own, survey, -1, ALLOT_MEASURE_AREA, &distribution);
    if (!status) status = allot_survey_distance(own, survey, survey, ALLOT_MEASURE_AREA, &distance);
    if (!status) status = allot_survey_overlap(own, survey, survey, &overlap);
    allot_survey_free(survey);
    return status;
}

static void every_failed_allocation_is_reported(void **state)
{
    (void)state;
    holdings list = nine_lots();
    assert_survives_no_memory(measure_all, &list);
    free_holdings(&list);
}

int main(void)
{
    context = allot_context_new(NULL);
    allot_context_on_notice(context, take_notice, NULL);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(measures_are_those_worked_by_hand),
        cmocka_unit_test(our_own_parcels_measure_as_they_say),
        cmocka_unit_test(an_untidy_survey_dissolves_into_whole_blocks),
        cmocka_unit_test(a_courtyard_stays_and_small_steps_go),
        cmocka_unit_test(streets_and_block_ids_are_heeded),
        cmocka_unit_test(distances_are_those_worked_by_hand),
        cmocka_unit_test(shared_areas_agree_with_geos),
        cmocka_unit_test(bad_input_is_refused),
        cmocka_unit_test(every_failed_allocation_is_reported)};
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    allot_context_free(context);
    return failed;
}
