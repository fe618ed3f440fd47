#include "base/random.h"
#include "base/sort.h"
#include "geometry/box.h"
#include "geometry/index.h"
#include "parcel/parcels.h"
#include "support/support.h"

#include <string.h>

static shape s;
static alt_worker worker;

static allot_status contour_of(const char *text, alt_contour *contour)
{
    shape_read(&s, text);
    allot_polygon polygon = polygon_of(&s);
    return alt_contour_make(&worker, &polygon, contour);
}

static void orientation_is_exact_near_a_line(void **state)
{
    (void)state;
    for (int i = 0; i < 32; i++)
        for (int j = 0; j < 32; j++) {
            alt_vec p = {0.5 + i * 0x1p-53, 0.5 + j * 0x1p-53};
            assert_int_equal(alt_orient(p, (alt_vec){12, 12}, (alt_vec){24, 24}),
                             (j > i) - (j < i));
        }
}

static void sorting_orders_by_key_then_index(void **state)
{
    (void)state;
    static alt_keyed items[5000];
    int64_t sum = 0;
    for (int32_t i = 0; i < 5000; i++)
        items[i] = (alt_keyed){floor(50 * alt_random_unit(1, (uint64_t)i)), 4999 - i};
    alt_sort(items, 5000);
    for (int32_t i = 1; i < 5000; i++) {
        assert_true(items[i - 1].key < items[i].key ||
                    (items[i - 1].key == items[i].key && items[i - 1].index < items[i].index));
        sum += items[i].index;
    }
    assert_int_equal(sum + items[0].index, 4999 * 5000 / 2);
}

// Tries the direction between every two points, which includes every edge of the hull.
static double least_area_by_brute_force(const alt_vec *p, int32_t count)
{
    double least = INFINITY;
    for (int32_t i = 0; i < count; i++)
        for (int32_t j = 0; j < i; j++) {
            if (alt_same(p[i], p[j])) continue;
            alt_frame frame = {p[i], alt_unit(alt_sub(p[j], p[i]))};
            alt_vec low = {0, 0}, high = {0, 0};
            for (int32_t k = 0; k < count; k++) {
                alt_vec q = alt_to_frame(frame, p[k]);
                low = (alt_vec){fmin(low.x, q.x), fmin(low.y, q.y)};
                high = (alt_vec){fmax(high.x, q.x), fmax(high.y, q.y)};
            }
            least = fmin(least, (high.x - low.x) * (high.y - low.y));
        }
    return least;
}

// On a small lattice, so that many are in line or the same, and in no order.
static void the_box_of_loose_points_is_the_least(void **state)
{
    (void)state;
    alt_arena scratch = {0};
    for (uint64_t seed = 0; seed < 400; seed++) {
        alt_vec points[40];
        int32_t count = 2 + (int32_t)(seed % 39);
        for (uint64_t i = 0; i < (uint64_t)count; i++)
            points[i] = (alt_vec){floor(7 * alt_random_unit(seed, 2 * i)),
                                  floor(5 * alt_random_unit(seed, 2 * i + 1)) + 9 * (i == 0)};
        alt_box box;
        assert_ok(alt_box_around(&scratch, points, count, &box));
        assert_near(box.length * box.width, least_area_by_brute_force(points, count), 1e-6);
    }
    alt_arena_free(&scratch);
}

static void the_box_is_the_least_and_holds_every_point(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 600; seed++) {
        shape_random(&s, seed);
        shape_move(&s, (double)seed, 0, 0);
        alt_box box;
        assert_ok(alt_box_around(&worker.scratch, s.points, s.ends[0], &box));
        assert_near(box.length * box.width, least_area_by_brute_force(s.points, s.ends[0]), 0.02);
        for (int32_t i = 0; i < s.ends[0]; i++) {
            alt_vec p = alt_to_frame((alt_frame){box.centre, box.axis}, s.points[i]);
            assert_true(fabs(p.x) <= box.length / 2 + 1e-4 && fabs(p.y) <= box.width / 2 + 1e-4);
        }
    }
}

static void a_contour_turns_rings_and_keeps_track_of_edges(void **state)
{
    (void)state;
    alt_contour c;
    assert_ok(contour_of("0 0, 0 10, 0 10, 25 10, 30 0, 0 0", &c));
    assert_int_equal(alt_point_count(&c.walks), 4);
    assert_near(alt_ring_area(c.walks.points, 4), 275, 1e-9);
    assert_memory_equal(c.sources, ((int32_t[]){4, 3, 2, 0}), 4 * sizeof(int32_t));
    assert_true(alt_same(c.world[1], (alt_vec){30, 0}));
}

static void a_hole_that_touches_joins_the_outer_walk(void **state)
{
    (void)state;
    alt_contour c;
    assert_ok(contour_of("0 0, 30 0, 30 20, 0 20; 15 0, 20 10, 10 10", &c));
    assert_int_equal(c.walks.ring_count, 1);
    assert_int_equal(alt_point_count(&c.walks), 8);
    assert_near(alt_ring_area(c.walks.points, 8), 550, 1e-9);
}

static void faulty_polygons_are_refused_with_the_place(void **state)
{
    (void)state;
    const char *cases[][2] = {
        {"0 0, 10 10, 10 0, 0 10", "crosses itself at (5, 5)"},
        {"0 0, 10 0, 20 0", "encloses nothing"},
        {"0 0, 10 0, 10 10; 20 20, 30 20, 30 30", "hole lies outside the land at (20, 20)"},
        {"0 0, 9 0, 9 9, 0 9; 1 1, 8 1, 8 8, 1 8; 2 2, 3 2, 3 3", "hole lies outside"},
        {"0 0, 10 0, 10 10, 0 10; 5 0, 7 5, 5 10, 3 5", "parts the land"},
        {"0 0, 5 5, 10 11, 10 0, 5 5, 0 10", "crosses itself at (5, 5)"},
        {"0 0, nan 0, 10 10", "out of range"}};
    for (int32_t i = 0; i < ALT_COUNT(cases); i++) {
        alt_contour c;
        assert_int_equal(contour_of(cases[i][0], &c), ALLOT_BAD_GEOMETRY);
        if (!strstr(worker.error.text, cases[i][1])) fail_msg("%d: %s", i, worker.error.text);
    }
}

static allot_status parcels_of(const alt_mesh *mesh, const alt_contour *c, allot_parcels **out)
{
    static allot_edge sides[SHAPE_POINTS];
    alt_division division = {.mesh = mesh, .contour = c, .sides = sides, .style = "none"};
    return alt_parcels_make(&worker, &division, out);
}

static void any_valid_polygon_comes_back_whole(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 1200; seed++) {
        shape_random(&s, seed);
        if (seed % 4) shape_move(&s, (double)seed, 5e5, 58e5);
        allot_polygon polygon = polygon_of(&s);
        alt_contour c;
        alt_mesh mesh;
        allot_parcels *parcels;
        alt_arena_reset(&worker.arena);
        assert_ok(alt_contour_make(&worker, &polygon, &c));
        assert_ok(alt_mesh_from_walks(&worker.arena, &c.walks, &mesh));
        assert_true(alt_mesh_is_linked(&mesh));
        assert_ok(parcels_of(&mesh, &c, &parcels));
        assert_parcels_tile(&polygon, parcels, seed);
        allot_parcels_free(parcels);
    }
}

static void two_paths_part_a_face_with_a_hole_and_a_merge_restores_it(void **state)
{
    (void)state;
    shape_read(&s, "0 0, 30 0, 30 20, 0 20; 10 5, 10 15, 20 15, 20 5; 22 8, 22 10, 24 8");
    allot_polygon polygon = polygon_of(&s);
    alt_mesh mesh;
    int32_t path, rest;
    assert_ok(alt_mesh_from_walks(&worker.arena, &polygon, &mesh));
    assert_ok(alt_mesh_connect(&mesh, 2 * 1, 2 * 7, NULL, 0, &path));
    assert_int_equal(mesh.faces.count, 1);
    assert_ok(alt_mesh_connect(&mesh, 2 * 2, 2 * 6, &(alt_vec){25, 17.5}, 1, &path));
    assert_true(alt_mesh_is_linked(&mesh));
    assert_near(alt_face_area(&mesh, alt_face_of(&mesh, path)), 150 - 2, 1e-9);
    assert_near(alt_face_area(&mesh, alt_face_of(&mesh, path ^ 1)), 350, 1e-9);

    alt_mesh_join_edges(&mesh, path);
    assert_ok(alt_mesh_split_edge(&mesh, 0, (alt_vec){4, 0}, &rest));
    assert_true(alt_mesh_is_linked(&mesh));
    assert_ok(alt_mesh_merge(&mesh, &worker.scratch, (int32_t[]){1, 0}, 2));
    assert_true(alt_mesh_is_linked(&mesh));
    alt_outline outline;
    assert_ok(alt_face_outline(&worker.scratch, &mesh, 1, &outline));
    assert_int_equal(outline.walks.ring_count, 3);
    assert_near(alt_polygon_area(&outline.walks), 498, 1e-9);
}

static void a_path_that_leaves_its_face_fails_the_final_check(void **state)
{
    (void)state;
    alt_contour c;
    alt_mesh mesh;
    int32_t path;
    allot_parcels *parcels;
    assert_ok(contour_of("0 0, 30 0, 30 20, 0 20", &c));
    assert_ok(alt_mesh_from_walks(&worker.arena, &c.walks, &mesh));
    assert_ok(alt_mesh_connect(&mesh, 0, 4, &(alt_vec){35, 10}, 1, &path));
    assert_int_equal(parcels_of(&mesh, &c, &parcels), ALLOT_FAILED);
}

// The spike's first point is within a micrometre of the long edge, and its tip only once that edge
// has been led through the first.
static void a_spike_along_an_edge_is_welded_away_whole(void **state)
{
    (void)state;
    alt_contour c;
    assert_ok(contour_of("235 0, 70 75, 65 0.000004, 0 0, 10 0, 0 0, 20 0, 0 0", &c));
    assert_int_equal(alt_point_count(&c.walks), 4);
    assert_near(alt_polygon_length(&c.walks), 215 + hypot(165, 75) + hypot(5, 75) + 45, 1e-4);
}

static void the_index_finds_all_that_is_near_a_segment(void **state)
{
    (void)state;
    enum { COUNT = 2000 };
    static alt_extent boxes[COUNT];
    for (uint64_t i = 0; i < COUNT; i++) {
        alt_vec p = {100 * alt_random_unit(i, 0), 100 * alt_random_unit(i, 1)};
        boxes[i] = (alt_extent){p, p};
    }
    alt_index index;
    assert_ok(alt_index_make(&worker.arena, &worker.scratch, boxes, COUNT, &index));
    alt_ints found = {0};
    for (int32_t i = 0; i < 50; i++) {
        alt_vec a = boxes[i].low, b = boxes[i + 1].low;
        assert_ok(alt_index_find_along(&index, a, b, 2, &worker.arena, &found));
        int32_t near = 0;
        for (int32_t k = 0; k < COUNT; k++)
            near += alt_segment_distance_squared(a, b, boxes[k].low) <= 4;
        for (int32_t k = 0; k < found.count; k++) {
            double away = alt_segment_distance_squared(a, b, boxes[found.items[k]].low);
            assert_true(away < 25);
            near -= away <= 4;
        }
        assert_int_equal(near, 0);
    }
}

int main(void)
{
    worker = alt_worker_make(&(allot_allocator){0});
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(orientation_is_exact_near_a_line),
        cmocka_unit_test(sorting_orders_by_key_then_index),
        cmocka_unit_test(the_box_of_loose_points_is_the_least),
        cmocka_unit_test(the_box_is_the_least_and_holds_every_point),
        cmocka_unit_test(a_contour_turns_rings_and_keeps_track_of_edges),
        cmocka_unit_test(a_hole_that_touches_joins_the_outer_walk),
        cmocka_unit_test(faulty_polygons_are_refused_with_the_place),
        cmocka_unit_test(any_valid_polygon_comes_back_whole),
        cmocka_unit_test(two_paths_part_a_face_with_a_hole_and_a_merge_restores_it),
        cmocka_unit_test(a_path_that_leaves_its_face_fails_the_final_check),
        cmocka_unit_test(a_spike_along_an_edge_is_welded_away_whole),
        cmocka_unit_test(the_index_finds_all_that_is_near_a_segment),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    alt_worker_free(&worker);
    return failed;
}
