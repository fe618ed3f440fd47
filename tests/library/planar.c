// The arrangement, which is the planar kernel as a mesh, and its short cut for convex shapes. Its
// overlay is tested in streets_random.c.
#include "base/random.h"
#include "parcel/parcels.h"
#include "planar/arrangement.h"
#include "planar/convex.h"
#include "planar/overlay.h"
#include "support/support.h"

static int make_worker(void **state)
{
    static alt_worker worker;
    allot_context *context = allot_context_new(NULL);
    worker = alt_worker_make(&context->allocator);
    allot_context_free(context);
    *state = &worker;
    return 0;
}

static int free_worker(void **state)
{
    alt_worker_free(*state);
    return 0;
}

// Two squares that overlap along a side, and a third within the first.
static void arranges_lines_into_faces(void **state)
{
    alt_worker *worker = *state;
    const alt_vec rings[3][4] = {{{0, 0}, {10, 0}, {10, 10}, {0, 10}},
                                 {{6, 0}, {14, 0}, {14, 8}, {6, 8}},
                                 {{1, 1}, {1, 3}, {3, 3}, {3, 1}}};
    alt_segment segments[12];
    int8_t weights[12];
    for (int32_t i = 0; i < 12; i++) {
        segments[i] = (alt_segment){rings[i / 4][i % 4], .to = rings[i / 4][(i + 1) % 4]};
        weights[i] = 1;
    }
    alt_arrangement all;
    int32_t *windings;
    assert_ok(alt_arrange(worker, segments, 12, 1e-6, &all));
    assert_ok(alt_arrangement_windings(&worker->arena, &all, weights, &windings));
    assert_true(alt_mesh_is_linked(&all.mesh));
    assert_int_equal(all.mesh.faces.count, 4);
    double areas[3] = {0};
    for (int32_t f = 0; f < 4; f++) {
        assert_true(windings[f] >= 0 && windings[f] <= 2);
        areas[windings[f]] += alt_face_area(&all.mesh, f);
        assert_int_equal(alt_face_contains(&all.mesh, f, (alt_vec){2, 2}), windings[f] == 0);
    }
    assert_near(areas[0], 4, 1e-9);
    assert_near(areas[1], (100 - 32 - 4) + 32, 1e-9);
    assert_near(areas[2], 32, 1e-9);
}

static void a_later_end_does_not_move_an_earlier_one(void **state)
{
    const alt_segment segments[] = {{{0, 0}, .to = {10, 0}},
                                    {{10, 0}, .to = {10, 10}},
                                    {{10, 10}, .to = {0, 0}},
                                    {{9.9995, 0.0005}, .to = {5, 5}}};
    alt_arrangement all;
    assert_ok(alt_arrange(*state, segments, 4, 1e-3, &all));
    assert_int_equal(all.mesh.faces.count, 2);
    assert_true(alt_same(all.mesh.vertices.items[1].at, (alt_vec){10, 0}));
    assert_int_equal(all.mesh.vertices.items[1].point, 1);
}

// Lines at random across a shape, some of which stop within it.
static void lines_cut_a_contour_into_parcels(void **state)
{
    alt_worker *worker = *state;
    static shape s;
    static allot_edge sides[2 * SHAPE_POINTS];
    for (uint64_t seed = 0; seed < 120; seed++) {
        alt_arena_reset(&worker->arena);
        shape_random(&s, seed);
        allot_polygon land = polygon_of(&s);
        alt_contour contour;
        assert_ok(alt_contour_make(worker, &land, &contour));
        const alt_vec *p = contour.walks.points;
        uint64_t count = (uint64_t)contour.walks.ring_ends[0];
        alt_segment lines[6];
        for (uint64_t i = 0; i < 6; i++) {
            uint64_t own = alt_seed_child(seed, i);
            alt_vec from = alt_add(p[own % count], (alt_vec){9 * alt_random_signed(own, 0), 7});
            alt_vec to = alt_add(p[(own >> 32) % count], (alt_vec){5, alt_random_signed(own, 1)});
            lines[i] = (alt_segment){from, .to = to};
        }
        alt_arrangement all;
        assert_ok(alt_arrange_within(worker, &contour.walks, lines, 6, ALT_NODING, &all));
        assert_true(alt_mesh_is_linked(&all.mesh));
        alt_division division = {.mesh = &all.mesh, .contour = &contour, .sides = sides};
        allot_parcels *parcels;
        assert_ok(alt_parcels_make(worker, &division, &parcels));
        assert_parcels_tile(&land, parcels, seed);
        allot_parcels_free(parcels);
    }
}

static double area_of_pieces(const alt_plain_pieces *pieces)
{
    double area = 0;
    for (int32_t i = 0; i < pieces->count; i++)
        area += alt_ring_area(pieces->items[i].items, pieces->items[i].count);
    return area;
}

static void a_convex_shape_bites_parts_and_swallows(void **state)
{
    alt_worker *worker = *state;
    alt_vec square[] = {{0, 0}, {10, 0}, {10, 10}, {0, 10}};
    const struct {
        alt_convex shape;
        int32_t pieces;
        double area;
    } steps[] = {{{{{10, 0}, {10, 10}, {12, 10}, {12, 0}}, 4}, 1, 100}, // Along a side.
                 {{{{3, -1}, {5, 2}, {7, -1}}, 3}, 1, 100 - 8.0 / 3},   // In and out by one edge.
                 {{{{-1, 4}, {-1, 5}, {11, 5}, {11, 4}}, 4}, 2, 90 - 8.0 / 3},
                 {{{{-1, -1}, {-1, 4.5}, {11, 4.5}, {11, -1}}, 4}, 1, 50}};
    alt_plain_pieces pieces = {0};
    assert_true(ALT_PUSH(&worker->arena, pieces, (alt_points){square, 4, 4}));
    for (int32_t i = 0; i < ALT_COUNT(steps); i++) {
        assert_ok(alt_convex_subtract(&worker->arena, &steps[i].shape, &pieces));
        assert_int_equal(pieces.count, steps[i].pieces);
        assert_near(area_of_pieces(&pieces), steps[i].area, 1e-6);
    }
}

static void add_ring(alt_arena *arena, const alt_vec *points, int32_t count, alt_border *rings)
{
    for (int32_t i = 0; i < count; i++)
        assert_ok(alt_border_add(arena, rings, points[i], (allot_edge){0}));
    assert_ok(alt_border_close(arena, rings));
}

// Long thin rhombs about vertices of a shape, which often part it.
static void convex_shapes_take_what_an_overlay_takes(void **state)
{
    alt_worker *worker = *state;
    static shape s;
    int32_t parted = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        alt_arena_reset(&worker->arena);
        shape_random(&s, seed);
        allot_polygon land = polygon_of(&s);
        alt_contour contour;
        assert_ok(alt_contour_make(worker, &land, &contour));
        if (!contour.apart) continue;
        int32_t count = contour.walks.ring_ends[0];
        alt_points ring = {ALT_COPY(&worker->arena, alt_vec, contour.walks.points, count), count,
                           count};
        alt_plain_pieces pieces = {0};
        alt_border rings = {0};
        assert_true(ALT_PUSH(&worker->arena, pieces, ring));
        add_ring(&worker->arena, ring.items, count, &rings);
        for (uint64_t i = 0; i < 12; i += 3) {
            alt_vec at = ring.items[(int32_t)(count * alt_random_unit(seed, i))];
            alt_vec along = {200 * alt_random_signed(seed, i + 1),
                             200 * alt_random_signed(seed, i + 2)};
            alt_convex rhomb = {{alt_add(at, along), alt_step(at, alt_left(along), -0.05),
                                 alt_sub(at, along), alt_step(at, alt_left(along), 0.05)},
                                4};
            assert_ok(alt_convex_subtract(&worker->arena, &rhomb, &pieces));
            add_ring(&worker->arena, rhomb.points, 4, &rings);
        }
        alt_land left;
        assert_ok(alt_overlay_snapped(worker, &rings, 1, 1e-7, &left));
        double area = 0;
        for (int32_t i = 0; i < left.count; i++) {
            allot_polygon piece = alt_border_polygon(&left.items[i]);
            area += alt_polygon_area(&piece);
        }
        assert_int_equal(pieces.count, left.count);
        assert_near(area_of_pieces(&pieces), area, 1e-4);
        parted += pieces.count > 1;
    }
    assert_true(parted > 50);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arranges_lines_into_faces),
        cmocka_unit_test(a_later_end_does_not_move_an_earlier_one),
        cmocka_unit_test(lines_cut_a_contour_into_parcels),
        cmocka_unit_test(a_convex_shape_bites_parts_and_swallows),
        cmocka_unit_test(convex_shapes_take_what_an_overlay_takes),
    };
    return cmocka_run_group_tests(tests, make_worker, free_worker);
}
