// The ground, its contours, and the profiles of streets on it.
#include "base/random.h"
#include "support/grounds.h"
#include "terrain/grade.h"

static allot_context *context;

static allot_ground *made(height_fn height)
{
    allot_ground *ground;
    assert_ok(ground_of(context, height, &ground));
    return ground;
}

static void a_plane_has_one_slope_in_any_frame(void **state)
{
    (void)state;
    allot_ground *ground = made(plane_height);
    assert_near(allot_ground_height(ground, (alt_vec){13.7, -41.3}), 102.74, 1e-4);
    assert_near(allot_ground_slope(ground, (alt_vec){13.7, -41.3}), 20, 1e-3);
    assert_near(allot_ground_height(ground, (alt_vec){900, 900}), 140, 1e-4);
    assert_true(isfinite(allot_ground_height(ground, (alt_vec){NAN, INFINITY})));
    assert_true(allot_ground_shade(ground, (alt_vec){0, 0}, 10) > 0); // It faces west.

    allot_ground view = alt_ground_in_frame(ground, (alt_frame){{50, 0}, {0.6, 0.8}});
    assert_near(alt_ground_height(&view, (alt_vec){10, 0}), plane_height(56, 8), 1e-4);
    alt_vec uphill = alt_ground_gradient(&view, (alt_vec){10, 0}, 20);
    assert_near(uphill.x, 0.12, 1e-5);
    assert_near(uphill.y, -0.16, 1e-5);
    allot_ground_free(ground);
}

static double holed_height(double x, double y)
{
    return hypot(x - 20, y) < 50 ? NAN : plane_height(x, y);
}

static double no_height(double x, double y)
{
    return x > y ? NAN : INFINITY;
}

static void a_hole_in_a_plane_is_filled_with_the_plane(void **state)
{
    (void)state;
    allot_ground *ground = made(holed_height);
    for (int x = -30; x <= 70; x += 10)
        assert_near(allot_ground_height(ground, (alt_vec){x, 5}), plane_height(x, 5), 0.25);
    allot_ground_free(ground);
    assert_int_equal(ground_of(context, no_height, &ground), ALLOT_BAD_ARGUMENT);
    assert_null(ground);
}

static void a_cone_has_circles_for_contours(void **state)
{
    (void)state;
    allot_ground *ground = made(cone_height);
    allot_contours *contours;
    allot_contour_options options = {sizeof options, .interval = 2};
    assert_ok(allot_ground_contours(context, ground, &options, &contours));
    const allot_contour_line *line;
    int closed = 0;
    for (int64_t i = 0; (line = allot_contours_get(contours, i)); i++) {
        const alt_vec *p = line->points;
        for (int32_t k = 0; k < line->point_count; k++)
            assert_near(alt_length(p[k]), 5 * (100 - line->height), 0.1);
        assert_true(alt_cross(p[0], p[1]) > 0); // The top is on its left.
        assert_int_equal(line->major, fmod(line->height, 10) == 0);
        closed += line->height > 60 && alt_same(p[0], p[line->point_count - 1]);
    }
    assert_int_equal(closed, 19); // From 62 to 98 m.
    allot_contours_free(contours);

    // 57 m from the top to a corner are 186 ft.
    options = (allot_contour_options){sizeof options, .unit = 0.3048};
    assert_ok(allot_ground_contours(context, ground, &options, &contours));
    assert_near(allot_contours_interval(contours), 5 * 0.3048, 1e-9);
    allot_contours_free(contours);
    options.interval = 0.001;
    assert_int_equal(allot_ground_contours(context, ground, &options, &contours), ALLOT_TOO_LARGE);
    allot_ground_free(ground);
}

static allot_profiles *profiles_of(height_fn height, const char *streets, double grade_max,
                                   double cut_max)
{
    allot_ground *ground = made(height);
    allot_network *network;
    allot_profiles *profiles;
    assert_ok(streets_of(context, streets, &network));
    assert_ok(allot_ground_profiles(context, ground, network, grade_max, cut_max, &profiles));
    allot_network_free(network);
    allot_ground_free(ground);
    return profiles;
}

static allot_grading grading_of(height_fn height, const char *streets)
{
    allot_profiles *profiles = profiles_of(height, streets, 10, 2);
    allot_grading all = *allot_profiles_grading(profiles);
    allot_profiles_free(profiles);
    return all;
}

static void streets_on_a_plane(void **state)
{
    (void)state;
    // It must rise 20 m and may rise 10, so it is cut 5 m at the top and filled 5 m at the foot.
    // Each is a wedge 50 m long and 10 m wide. With 2 m at each end it rises 16 m.
    allot_grading up = grading_of(plane_height, "0 0, 100 0");
    assert_near(up.least_cut, 5, 1e-9);
    assert_near(up.cut, 5, 1e-9);
    assert_near(up.grade, 10, 1e-9);
    assert_near(up.worst.x, 100, 1e-9);
    assert_near(up.least_grade, 16, 0.011);
    assert_near(up.cut_volume, 1250, 1);
    assert_near(up.fill_volume, 1250, 1);

    // Along a contour, each half of the street is a wedge 5 m wide and 1 m deep.
    allot_grading along = grading_of(plane_height, "0 0, 0 100");
    assert_true(along.grade == 0 && along.cut == 0 && along.least_grade == 0);
    assert_near(along.cut_volume, 250, 12);
    assert_near(along.fill_volume, 250, 12);

    allot_grading slant = grading_of(plane_height, "0 0, 28 96");
    assert_near(slant.grade, 5.6, 1e-9);
    assert_true(slant.cut == 0);

    // Two level streets 10 m apart in height. What counts is the shortest way between them.
    assert_near(grading_of(plane_height, "0 -50, 0 50; 50 -50, 50 50").least_cut, 0, 1e-9);
    assert_near(grading_of(plane_height, "0 -50, 0 50; 50 -50, 50 50; 0 0, 50 0").least_cut, 2.5,
                1e-9);
}

static void streets_on_a_cone_and_across_a_valley(void **state)
{
    (void)state;
    allot_grading over = grading_of(cone_height, "-80 0, 120 0");
    assert_near(over.least_cut, 6, 1e-9); // 24 m down in 120 m.
    assert_near(alt_length(over.worst), 0, 1e-9);

    allot_profiles *profiles = profiles_of(valley_height, "-100 0, 100 0", 10, 2);
    const allot_profile *p = allot_profiles_get(profiles, 0);
    assert_int_equal(p->point_count, 41);
    assert_near(p->heights[0], 115, 1e-4);
    assert_near(p->heights[20], 105, 1e-4);
    assert_near(p->heights[40], 115, 1e-4);
    assert_null(allot_profiles_get(profiles, 1));
    allot_profiles_free(profiles);

    // With room to spare, the valley's kink of 40% becomes a curve, and no step has a fifth of it.
    profiles = profiles_of(valley_height, "-100 0, 100 0", 25, 5);
    p = allot_profiles_get(profiles, 0);
    for (int32_t i = 1; i + 1 < p->point_count; i++)
        assert_true(fabs(p->heights[i - 1] - 2 * p->heights[i] + p->heights[i + 1]) / 5 < 0.08);
    assert_near(p->heights[0], 120, 1e-4);
    assert_true(p->cut > 1 && p->cut < 3);
    allot_profiles_free(profiles);
}

static void the_excess_is_the_area_over_the_limit(void **state)
{
    (void)state;
    allot_ground *ground = made(plane_height);
    const alt_vec up[] = {{0, 0}, {100, 0}}, away[] = {{0, 100}, {0, 190}};
    alt_grade_line lines[] = {{up, 2, 0, 1}, {away, 2, 2, 4}};
    alt_arena scratch = {0};
    alt_least_cut least;
    double each[2];
    // The need rises from 2 to 5 m over 60 m, once towards the top and once towards the foot.
    assert_ok(alt_ground_least_cut(ground, &(alt_grade_graph){lines, 2, 5}, 10, 2, &scratch, each,
                                   &least));
    assert_near(least.excess, 180, 0.01);
    assert_true(least.line == 0 && each[0] == least.excess && each[1] == 0);
    alt_arena_free(&scratch);
    allot_ground_free(ground);
}

static double rolling_height(double x, double y)
{
    return 100 + 9 * sin(x / 41) * cos(y / 57) + 0.05 * y;
}

enum { MOST_POINTS = 2000 };
typedef struct {
    alt_vec at[MOST_POINTS];
    double height[MOST_POINTS], below[MOST_POINTS];
    int32_t same[MOST_POINTS];   // The first point that is in its place.
    int32_t before[MOST_POINTS]; // On its street, or itself.
    int32_t count;
} survey;

static void add_profile(survey *s, const allot_ground *ground, const allot_profile *p)
{
    for (int32_t k = 0; k < p->point_count; k++) {
        int32_t i = s->count++;
        assert_true(i < MOST_POINTS);
        s->at[i] = p->points[k];
        s->height[i] = p->heights[k];
        s->below[i] = allot_ground_height(ground, p->points[k]);
        s->before[i] = k > 0 ? i - 1 : i;
        for (s->same[i] = 0; !alt_same(s->at[s->same[i]], s->at[i]);) s->same[i]++;
    }
}

// The least cut by Bellman and Ford's method, on the profiles' own points.
static double least_cut_of(survey *s, const allot_ground *ground, double rise)
{
    for (bool changed = true; changed;) {
        changed = false;
        for (int32_t i = 0; i < s->count; i++) {
            double *a = &s->below[s->same[i]], *b = &s->below[s->same[s->before[i]]];
            double most = alt_min(*a, *b) + rise * alt_distance(s->at[i], s->at[s->before[i]]);
            changed |= alt_max(*a, *b) > most;
            *a = alt_min(*a, most);
            *b = alt_min(*b, most);
        }
    }
    double cut = 0;
    for (int32_t i = 0; i < s->count; i++)
        cut = alt_max(cut, (allot_ground_height(ground, s->at[i]) - s->below[s->same[i]]) / 2);
    return cut;
}

static allot_network *random_streets(uint64_t seed)
{
    allot_network *network;
    assert_ok(allot_network_new(context, &network));
    for (uint64_t i = 0; i < 6; i++) {
        alt_vec p[3];
        for (uint64_t k = 0; k < 3; k++)
            p[k] = (alt_vec){300 * alt_random_unit(seed, 6 * i + 2 * k) - 150,
                             300 * alt_random_unit(seed, 6 * i + 2 * k + 1) - 150};
        assert_ok(allot_network_add_street(
            context, network, &(allot_street){sizeof(allot_street), p, 3, .width = 8}));
    }
    return network;
}

static void random_networks_keep_their_limits_and_agree_where_they_cross(void **state)
{
    (void)state;
    allot_ground *ground = made(rolling_height);
    static survey s;
    for (uint64_t seed = 1; seed <= 20; seed++) {
        double grade_max = 4 + (double)seed;
        allot_network *network = random_streets(seed);
        allot_profiles *profiles;
        assert_ok(allot_ground_profiles(context, ground, network, grade_max, 1, &profiles));
        s.count = 0;
        for (int64_t i = 0; i < 6; i++) add_profile(&s, ground, allot_profiles_get(profiles, i));
        double least = least_cut_of(&s, ground, grade_max / 100);
        assert_near(allot_profiles_grading(profiles)->least_cut, least, 0.00501);
        int32_t crossings = 0;
        for (int32_t i = 0; i < s.count; i++) {
            double run = alt_distance(s.at[i], s.at[s.before[i]]);
            assert_true(run <= 5 + 1e-9);
            assert_true(fabs(s.height[i] - s.height[s.before[i]]) <= grade_max / 100 * run + 1e-9);
            assert_near(s.height[i], allot_ground_height(ground, s.at[i]),
                        alt_max(least, 1) + 1e-9);
            assert_near(s.height[i], s.height[s.same[i]], 1e-9);
            crossings += s.same[i] != i;
        }
        assert_true(crossings > 0);
        allot_profiles_free(profiles);
        allot_network_free(network);
    }
    allot_ground_free(ground);
}

static allot_status survey_a_hill(allot_context *own, void *user)
{
    (void)user;
    static const float heights[] = {0, 2, 4, 3, NAN, 9, 5, 8, 20};
    allot_grid grid = {sizeof grid, heights, 3, 3, {0, 0}, 30};
    allot_ground *ground, *graded = NULL;
    allot_network *network = NULL;
    allot_profiles *profiles = NULL;
    allot_contours *contours = NULL;
    allot_status status = allot_ground_new(own, &grid, &ground);
    if (!status) status = streets_of(own, "0 0, 60 60; 0 60, 60 0", &network);
    if (!status) status = allot_ground_profiles(own, ground, network, 5, 1, &profiles);
    if (!status) status = allot_ground_contours(own, ground, NULL, &contours);
    if (!status)
        status = allot_ground_graded(own, ground, profiles, allot_ground_window(ground), &graded);
    allot_ground_free(graded);
    allot_contours_free(contours);
    allot_profiles_free(profiles);
    allot_network_free(network);
    allot_ground_free(ground);
    return status;
}

static void survives_running_out_of_memory(void **state)
{
    (void)state;
    assert_survives_no_memory(survey_a_hill, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_plane_has_one_slope_in_any_frame),
        cmocka_unit_test(a_hole_in_a_plane_is_filled_with_the_plane),
        cmocka_unit_test(a_cone_has_circles_for_contours),
        cmocka_unit_test(streets_on_a_plane),
        cmocka_unit_test(streets_on_a_cone_and_across_a_valley),
        cmocka_unit_test(the_excess_is_the_area_over_the_limit),
        cmocka_unit_test(random_networks_keep_their_limits_and_agree_where_they_cross),
        cmocka_unit_test(survives_running_out_of_memory)};
    context = allot_context_new(NULL);
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    allot_context_free(context);
    return failed;
}
