// Streets into blocks, in cases whose answers are known by hand.
#include "support/streets.h"

#include "geometry/vector.h"

#include <string.h>

// A block of 190 by 90 m, with streets 1 to 4 to its south, east, north and west.
#define FRAME "10: 0 0, 200 0; 10: 200 0, 200 100; 10: 200 100, 0 100; 10: 0 100, 0 0"
#define FRAMED 17100.0
// Half of a regular dodecagon round a circle of radius 5: 6 * 25 * tan(15 degrees).
#define CAP (150 * (2 - sqrt(3)))
#define ACCESS ALLOT_EDGE_ACCESS

static allot_context *context;
static allot_network *network;
static allot_blocks *blocks;

static int clear(void **state)
{
    (void)state;
    allot_blocks_free(blocks);
    allot_network_free(network);
    allot_context_free(context);
    blocks = NULL;
    network = NULL;
    context = NULL;
    return 0;
}

static void draw(const char *streets)
{
    clear(NULL);
    context = allot_context_new(NULL);
    assert_ok(allot_network_new(context, &network));
    if (streets) add_streets(context, network, streets);
}

static void bound(const char *text)
{
    shape s;
    shape_read(&s, text);
    allot_polygon polygon = polygon_of(&s);
    assert_ok(allot_network_add_boundary(context, network, &polygon));
}

static void exclude(const char *text, const char *resource)
{
    shape s;
    shape_read(&s, text);
    allot_polygon polygon = polygon_of(&s);
    assert_ok(allot_network_add_exclusion(context, network, &polygon, resource));
}

// Returns the first block.
static const allot_block *expect(const char *options, int64_t count)
{
    allot_params *params = params_of(context, ALLOT_SCOPE_STREETS, options);
    allot_blocks_free(blocks);
    assert_ok(allot_network_blocks(context, network, params, &blocks));
    allot_params_free(params);
    assert_int_equal(allot_blocks_count(blocks), count);
    return allot_blocks_get(blocks, 0);
}

static const allot_block *blocks_of(const char *streets, int64_t count)
{
    draw(streets);
    return expect("", count);
}

#define assert_area(wanted) assert_near(total_area(blocks), wanted, 1e-6)

static void each_edge_knows_its_street(void **state)
{
    (void)state;
    const allot_block *b = blocks_of(
        "10: 0 0, 90 0, 200 0; 20 no: 200 0, 200 100; 6: 200 100, 0 100; 0: 0 100, 0 0", 1);
    assert_int_equal(points_in(b), 4);
    assert_area(190 * 92);
    assert_near(length_along(b, 1, NULL, ACCESS), 190, 1e-9);
    assert_near(length_along(b, 2, NULL, 0), 92, 1e-9);
    assert_near(length_along(b, 3, NULL, ACCESS), 190, 1e-9);
    assert_near(length_along(b, 4, NULL, ACCESS), 92, 1e-9);
    assert_near(b->edges[0].width, 10, 0);
    assert_int_equal(b->flags, 0);
}

static void streets_that_enclose_nothing(void **state)
{
    (void)state;
    blocks_of(NULL, 0);
    blocks_of("10: 0 0, 100 0; 10: 50 -50, 50 50; 10: 300 0, 400 0", 0);
    blocks_of("10: 0 0, 100 0, 100 9, 0 9, 0 0", 0);
}

static void crossings_touches_and_overlaps(void **state)
{
    (void)state;
    blocks_of("10: -9 0, 209 0; 10: -9 100, 209 100; 10: 0 -9, 0 109; 10: 200 -9, 200 109;"
              "10: 100 0, 100 100; 10: 0 50, 200 50",
              4);
    assert_area(4 * 90 * 40);
    const allot_block *b = blocks_of(FRAME "; 16: 250 0, -50 0; 4: 0 100, 200 100", 1);
    assert_area(190 * 87);
    assert_near(length_along(b, 5, NULL, ACCESS), 190, 1e-9);
    assert_near(length_along(b, 3, NULL, ACCESS), 190, 1e-9);
}

static void gaps_close_up_to_join(void **state)
{
    (void)state;
    draw(FRAME "; 0: 100 0.4, 100 99.7");
    expect("", 2);
    assert_area(FRAMED);
    draw("0: 0 0, 200 0, 200 100, 0 100, 0 0; 0: 100 0.4, 100 100");
    expect("", 2);
    expect("join=0.3", 1);
    expect("join=0", 1);

    // Four ends round one junction, whose middle is (100, 50).
    draw(FRAME "; 0: 0 50, 99.8 50; 0: 200 50, 100.2 50; 0: 100 0, 100 49.8; 0: 100 100, 100 50.2");
    const allot_block *b = expect("", 4);
    assert_near(area_of(&b->outline), 95 * 45, 1e-6);
    blocks_of("10: 0 0, 200 0, 200 100, 0 100, 0 0.3", 1);
}

static void overshoots_are_trimmed(void **state)
{
    (void)state;
    draw(FRAME "; 4: 100 0, 100 100; 20: 0 50, 100.4 50");
    expect("", 3);
    assert_near(area_of(&allot_blocks_get(blocks, 2)->outline), 93 * 90, 1e-6);
    expect("join=0.3", 3);
    assert_true(area_of(&allot_blocks_get(blocks, 2)->outline) < 93 * 90 - 100);
}

static void dead_ends_have_round_caps(void **state)
{
    (void)state;
    const allot_block *b = blocks_of(FRAME "; 10: 100 0, 100 50", 1);
    assert_area(FRAMED - 450 - CAP);
    assert_int_equal(points_in(b), 4 + 2 + 6);
    b = blocks_of(FRAME "; 10: 50 50, 150 50", 1);
    assert_int_equal(b->outline.ring_count, 2);
    assert_area(FRAMED - 1000 - 2 * CAP);
    assert_int_equal(points_in(blocks_of(FRAME "; 0: 100 0, 100 50", 1)), 4);
}

static void turning_circles(void **state)
{
    (void)state;
    double circle = 16 * 144 * tan(ALT_PI / 16);
    draw(FRAME "; 4: 100 0, 100 50; 4 no: 50 0, 50 50");
    expect("turning_radius=12", 1);
    assert_area(FRAMED - circle - 4 * 33 - (4 * 45 + CAP * 4 / 25));
    draw(FRAME "; 0: 100 0, 100 50");
    assert_int_equal(expect("turning_radius=12", 1)->outline.ring_count, 2);
    assert_area(FRAMED - circle);
}

static void loops_leave_holes(void **state)
{
    (void)state;
    const allot_block *b = blocks_of(FRAME "; 10: 70 30, 130 30, 130 70, 70 70, 70 30", 2);
    assert_int_equal(b->outline.ring_count, 2);
    assert_near(area_of(&b->outline), FRAMED - (70 * 50 - 100 + 2 * CAP), 1e-6);
    assert_near(area_of(&allot_blocks_get(blocks, 1)->outline), 50 * 30, 1e-6);
    b = blocks_of(FRAME "; 10: 70 30, 130 30, 130 70, 70 70, 70 30; 10: 100 0, 100 30", 2);
    assert_near(area_of(&b->outline), FRAMED - (70 * 50 - 100 + 2 * CAP) - 200, 1e-6);
    b = blocks_of("0: 0 0, 90 0, 90 90, 0 90, 0 0; 0: 10 10, 80 10, 80 80, 10 80, 10 10;"
                  "0: 40 0, 40 10; 0: 20 20, 70 20, 70 70, 20 70, 20 20",
                  3);
    assert_int_equal(b->outline.ring_count, 2);
    assert_near(area_of(&b->outline), 8100 - 4900, 1e-6);
    assert_area(8100);
}

static void a_narrow_face_gives_several_blocks(void **state)
{
    (void)state;
    const allot_block *b = blocks_of(FRAME "; 10: 80 0, 80 96", 2);
    assert_near(area_of(&b->outline), 110 * 90, 1e-6);
    assert_area(180 * 90);
}

static void streets_beyond_the_face_count(void **state)
{
    (void)state;
    const allot_block *b = blocks_of(FRAME "; 40 no: -50 -8, 250 -8", 1);
    assert_area(190 * 83);
    assert_near(length_along(b, 5, NULL, 0), 190, 1e-9);
    // Only the cap of this dead end reaches in: by 2 m, with sides at 0 and 30 degrees.
    blocks_of(FRAME "; 20: 100 -50, 100 -3", 1);
    assert_area(FRAMED - 2 * (20 * tan(ALT_PI / 12) + 2 * sqrt(3)));
}

static void a_side_street_does_not_unpave_a_bend(void **state)
{
    (void)state;
#define BEND "30: -100 -20, 0 0, 100 -20; 10: 100 -20, 100 100, -100 100, -100 -20"
    blocks_of(BEND, 1);
    double whole = total_area(blocks);
    // Too short to take a taper, so the face reaches right into the bend.
    blocks_of(BEND "; 0: 0 0, 5 3, 5 100", 2);
    assert_area(whole);
}

static void a_change_of_width_tapers(void **state)
{
    (void)state;
    const allot_block *b = blocks_of("10: 100 0, 200 0, 200 100, 0 100, 0 0; 16: 0 0, 100 0", 1);
    assert_int_equal(points_in(b), 6);
    assert_area(FRAMED - 95 * 3 - 3 * 6 / 2.0);
    assert_near(length_along(b, 2, NULL, ACCESS), 95 + sqrt(45), 1e-9);
    b = blocks_of("10: 100 0, 200 0, 200 100, 0 100, 0 0; 10: 0 0, 100 0", 1);
    assert_int_equal(points_in(b), 5);
}

// The frame's east side is a street of 10 m, and the wide one leaves it away from the block.
static void a_wide_street_ends_on_a_narrow_one(void **state)
{
    (void)state;
    static const char *const towns[] = {
        FRAME "; 40: 200 50, 260 110", FRAME "; 40: 260 -10, 200 50", FRAME "; 20: 200 30, 225 80",
        FRAME "; 40: 200 40, 201 45, 204 50, 210 55, 220 59, 240 62, 280 62",
        FRAME "; 10: 200 100, 200 200; 40: 200 100, 260 40"};
    for (size_t i = 0; i < sizeof towns / sizeof *towns; i++) {
        assert_int_equal(points_in(blocks_of(towns[i], 1)), 4);
        assert_area(FRAMED);
    }
    // One that runs along the other needs the land beyond it.
    blocks_of(FRAME "; 40: 200 20, 210 90", 1);
    assert_true(total_area(blocks) < FRAMED - 500);
}

// The kerb of the wide one passes 12 m from the node, and its square end is inside the block.
static void a_wide_street_that_goes_on_splays_the_corner(void **state)
{
    (void)state;
    const allot_block *b =
        blocks_of("10: 0 100, 0 0, 200 0, 200 100; 16: 200 100, 0 100; 24: 200 100, 250 50", 1);
    assert_int_equal(points_in(b), 5);
    assert_near(length_along(b, 2, NULL, ACCESS), 195 - sqrt(12 * 12 - 8 * 8), 1e-9);
}

static void no_bulge_outside_the_end_of_a_wide_street(void **state)
{
    (void)state;
    // The corner where the two meet is square on both sides.
    const allot_block *b = blocks_of(FRAME "; 40: 200 50, 100 50; 10: 100 50, 100 100", 2);
    assert_int_equal(points_in(b), 6);
    assert_area(90 * 90 + 100 * 25 + 90 * 25);
}

static void needles_are_blunted(void **state)
{
    (void)state;
    const allot_block *b = blocks_of("10: 0 0, 1000 0, 1000 100, 0 0", 1);
    assert_int_equal(points_in(b), 4);
    const allot_point *p = b->outline.points;
    assert_near(alt_distance(p[1], p[2]), 0.5, 1e-6);
}

static void curves_are_flattened_closely(void **state)
{
    (void)state;
    // The parabola y = x (200 - x) / 100.
    allot_point c[] = {{0, 0}, {200 / 3.0, 400 / 3.0}, {400 / 3.0, 400 / 3.0}, {200, 0}};
    draw("0: 0 0, 200 0");
    allot_street street = {sizeof street, c, 4, ALLOT_STREET_BEZIER, 0, 0};
    assert_ok(allot_network_add_street(context, network, &street));
    const allot_street *flat = allot_network_street(network, 1);
    assert_int_equal(flat->id, 2);
    assert_int_equal(flat->flags, 0);
    assert_int_in_range(flat->point_count, 20, 60);
    for (int32_t i = 1; i < flat->point_count; i++) {
        allot_point m = alt_lerp(flat->points[i - 1], flat->points[i], 0.5);
        assert_near(m.y, m.x * (200 - m.x) / 100, 0.041);
    }
    expect("", 1);
    assert_near(total_area(blocks), 40000 / 3.0, 200 * 0.04);
    assert_null(allot_network_street(network, 2));
}

static void boundaries_close_and_clip(void **state)
{
    (void)state;
    draw("10: -50 40, 250 40");
    bound("0 0, 120 0, 120 100, 0 100");
    bound("100 0, 100 100, 200 100, 200 0");
    const allot_block *b = expect("turning_radius=80", 2);
    assert_area(200 * 90);
    assert_int_equal(points_in(b), 4);
    assert_near(length_along(b, 1, NULL, ACCESS), 200, 1e-9);
    assert_near(length_along(b, 0, NULL, 0), 270, 1e-9);

    // A street that stops just short of the boundary, at a slant, keeps its kerbs straight.
    draw("10: 60.12 0.16, 134.88 99.84");
    bound("0 0, 200 0, 200 100, 0 100");
    assert_int_equal(points_in(expect("turning_radius=20", 2)), 4);
    assert_area(20000 - 1250);

    draw(FRAME);
    bound("50 -99, 300 -99, 300 50, 50 50; 80 20, 90 20, 90 30, 80 30");
    expect("", 2);
    assert_near(area_of(&allot_blocks_get(blocks, 1)->outline), 145 * 45 - 100, 1e-6);
}

static void exclusions_carry_their_resource(void **state)
{
    (void)state;
    draw(FRAME);
    exclude("120 -500, 140 -500, 140 500, 120 500", "water");
    exclude("20 20, 40 20, 40 40, 20 40", NULL);
    exclude("30 30, 50 30, 50 50, 30 50", "park");
    const allot_block *b = expect("", 2);
    assert_area(FRAMED - 1800 - 700);
    assert_near(length_along(b, 0, "water", 0), 90, 1e-9);
    assert_near(length_along(b, 0, "park", 0), 60, 1e-9);
    assert_near(length_along(b, 0, NULL, 0), 60, 1e-9);
    exclude("-9 -9, 300 -9, 300 300, -9 300", NULL);
    expect("", 0);
}

static void islands(void **state)
{
    (void)state;
    const struct {
        const char *streets;
        bool island;
    } cases[] = {
        {"10: 0 0, 100 0, 100 18, 0 18, 0 0", true},    // A median, 8 m wide.
        {"10: 0 0, 300 0, 300 22, 0 22, 0 0", true},    // A long one, 12 m wide.
        {"10: 0 0, 60 0, 60 22, 0 22, 0 0", false},     // A short row of shallow lots.
        {"10: 0 0, 300 0, 300 28, 0 28, 0 0", false},   // A long row.
        {"10 no: 0 0, 300 0, 300 28, 0 28, 0 0", true}, // The same between motorways.
        {"10: 0 0, 30 0, 0 30, 0 0", true},             // Beside a slip road.
        {"10: 0 0, 25 0, 25 25, 0 25, 0 0", false},     // One lot.
        {"10: 0 0, 16 0, 16 16, 0 16, 0 0", true},      // Too small for one.
        {"10: 20 0, 14 14, 0 20, -14 14, -20 0, -14 -14, 0 -20, 14 -14, 20 0", true},
        {"10: 60 0, 42 42, 0 60, -42 42, -60 0, -42 -42, 0 -60, 42 -42, 60 0", false},
        // A thin tail does not make an island of the land at its end.
        {"10: 0 0, 900 0, 900 12, 40 12, 40 40, 0 40, 0 0", false},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        if ((blocks_of(cases[i].streets, 1)->flags == ALLOT_BLOCK_ISLAND) != cases[i].island)
            fail_msg("%s", cases[i].streets);
    blocks_of("10: 0 0, 11 0, 11 11, 0 11, 0 0", 0);
    blocks_of("10: 0 0, 500 0, 500 10.2, 0 10.2, 0 0", 0);
}

static void bad_streets_are_refused(void **state)
{
    (void)state;
    allot_point line[] = {{0, 0}, {9, 0}}, dot[] = {{1, 1}, {1, 1}}, far[] = {{0, 0}, {NAN, 0}};
    const size_t size = sizeof(allot_street);
    const struct {
        allot_street street;
        allot_status status;
        const char *word;
    } cases[] = {
        {{size, dot, 2, 0, 10, 0}, ALLOT_BAD_GEOMETRY, "no length"},
        {{size, NULL, 0, 0, 10, 0}, ALLOT_BAD_GEOMETRY, "no length"},
        {{size, far, 2, 0, 10, 0}, ALLOT_BAD_GEOMETRY, "coordinate"},
        {{size, NULL, 2, 0, 10, 0}, ALLOT_BAD_ARGUMENT, "points"},
        {{size, line, 2, 0, -1, 0}, ALLOT_BAD_ARGUMENT, "width"},
        {{size, line, 2, ALLOT_STREET_BEZIER, 10, 0}, ALLOT_BAD_ARGUMENT, "3n + 1"},
        {{0, line, 2, 0, 10, 0}, ALLOT_BAD_ARGUMENT, "size"},
    };
    draw(NULL);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_int_equal(allot_network_add_street(context, network, &cases[i].street),
                         cases[i].status);
        assert_non_null(strstr(allot_context_error(context), cases[i].word));
    }
    assert_int_equal(allot_network_street_count(network), 0);
    allot_params *lots = params_of(context, ALLOT_SCOPE_LOTS, "");
    assert_int_equal(allot_network_blocks(context, network, lots, &blocks), ALLOT_BAD_ARGUMENT);
    allot_params_free(lots);
}

// Fits one block to the network, and returns the first piece.
static const allot_block *adopt(const char *outline, int64_t count)
{
    shape s;
    shape_read(&s, outline);
    allot_params *params = params_of(context, ALLOT_SCOPE_LOTS, "depth=30");
    allot_block block = {sizeof block, polygon_of(&s), .params = params, .id = 7, .seed = 9};
    allot_blocks *given;
    assert_ok(allot_blocks_new(context, &given));
    assert_ok(allot_blocks_add(context, given, &block));
    allot_blocks_free(blocks);
    assert_ok(allot_network_adopt(context, network, given, &blocks));
    allot_blocks_free(given);
    allot_params_free(params);
    assert_int_equal(allot_blocks_count(blocks), count);
    for (int64_t i = 0; i < count; i++) {
        assert_int_equal(allot_blocks_get(blocks, i)->id, 7);
        assert_int_equal(allot_blocks_get(blocks, i)->seed, 9);
        assert_string_equal(allot_params_get(allot_blocks_get(blocks, i)->params, "depth"), "30");
    }
    return allot_blocks_get(blocks, 0);
}

// Replaces the blocks, and returns the number of circles.
static int64_t cut_circles(const char *options)
{
    int64_t count;
    allot_blocks *given = blocks;
    allot_params *params = params_of(context, ALLOT_SCOPE_STREETS, options);
    assert_ok(allot_network_cut_turning_circles(context, network, given, params, &blocks, &count));
    allot_params_free(params);
    allot_blocks_free(given);
    return count;
}

// A circle is a regular polygon of 16 sides round one of radius 12.
static void given_blocks_lose_turning_circles(void **state)
{
    (void)state;
    // The street enters from the south, where it gets no circle, and stops in the middle.
    draw("10: 50 0, 50 50");
    adopt("0 0, 45 0, 45 50, 55 50, 55 0, 100 0, 100 100, 0 100", 1);
    assert_int_equal(cut_circles("turning_radius=5"), 0);
    assert_area(9500);
    double corner = 12 * tan(ALT_PI / 16), circle = 16 * 12 * corner;
    double in_street = 10 * 12 - (5 - corner) * (5 - corner) * tan(ALT_PI / 8);
    for (int again = 0; again < 2; again++) {
        assert_int_equal(cut_circles("turning_radius=12"), 1);
        assert_area(9500 - circle + in_street);
    }
    const allot_block *b = allot_blocks_get(blocks, 0);
    assert_int_equal(b->id, 7);
    for (int32_t i = 0; i < b->outline.ring_ends[0]; i++)
        if (b->outline.points[i].y > 60)
            assert_int_equal(b->edges[i].street_id, b->outline.points[i].y < 99);

    draw(FRAME "; 10: 100 0, 100 50");
    expect("turning_radius=12", 1);
    double made = total_area(blocks);
    expect("", 1);
    assert_int_equal(cut_circles("turning_radius=12"), 1);
    assert_area(made);
}

static void adopted_edges_take_the_street_alongside(void **state)
{
    (void)state;
    // Near, too far, within reach of its wide kerb, and pointing at the block.
    draw("10: -50 -6, 250 -6; 10: 221 0, 221 99; 30 no: -28 -9, -28 99; 10: 100 18, 100 99");
    const allot_block *b = adopt("0 0, 200 0, 200 10, 0 10", 1);
    assert_int_equal(points_in(b), 4);
    assert_near(length_along(b, 1, NULL, ACCESS), 200, 1e-9);
    assert_near(length_along(b, 3, NULL, 0), 10, 1e-9);
    assert_near(length_along(b, 0, NULL, 0), 210, 1e-9);

    // Two streets in line, then none; the second counts for 6 m past its end.
    draw("10: -50 -5, 80 -5; 8: 80 -5, 140 -5; 10: 40 -5, 40 -99");
    b = adopt("0 0, 200 0, 200 90, 0 90", 1);
    assert_int_equal(points_in(b), 6);
    assert_near(length_along(b, 1, NULL, ACCESS), 80 + sqrt(11), 0.01);
    assert_near(length_along(b, 2, NULL, ACCESS), 66 - sqrt(11), 0.01);

    // A jog in the kerb does not break the frontage.
    draw("10: -50 -5, 250 -5");
    b = adopt("0 0, 99 0, 99 2, 200 2, 200 90, 0 90", 1);
    assert_near(length_along(b, 1, NULL, ACCESS), 202, 1e-9);
}

static void adopted_blocks_are_clipped(void **state)
{
    (void)state;
    draw(NULL);
    bound("-9 -9, 150 -9, 150 99, -9 99");
    exclude("90 -50, 110 -50, 110 200, 90 200", "rail");
    const allot_block *b = adopt("0 0, 200 0, 200 50, 0 50", 2);
    assert_area(130 * 50);
    assert_near(length_along(b, 0, "rail", 0), 50, 1e-9);
    assert_near(length_along(b, 0, NULL, ACCESS), 230, 1e-9);
    assert_near(length_along(allot_blocks_get(blocks, 1), 0, NULL, 0), 50, 1e-9);
    adopt("300 0, 400 0, 400 50", 0);
    b = adopt("50 50, 0 50, 0 0, 20 0, 50 0", 1);
    assert_int_equal(points_in(b), 5);
    assert_true(alt_same(b->outline.points[0], (alt_vec){50, 50}));
}

static allot_status make_town(allot_context *c, void *user)
{
    const allot_network *drawn = user;
    allot_point land[] = {{-30, -30}, {230, -30}, {230, 130}, {-30, 130}};
    allot_point pond[] = {{20, 20}, {40, 20}, {30, 140}},
                curve[] = {{0, 0}, {9, 50}, {90, 9}, {99, 99}};
    allot_network *n;
    allot_blocks *made = NULL, *fitted = NULL;
    allot_status status = allot_network_new(c, &n);
    for (int64_t i = 0; !status && i < allot_network_street_count(drawn); i++)
        status = allot_network_add_street(c, n, allot_network_street(drawn, i));
    allot_street bezier = {sizeof bezier, curve, 4, ALLOT_STREET_BEZIER, 8, 0};
    if (!status) status = allot_network_add_street(c, n, &bezier);
    if (!status)
        status = allot_network_add_boundary(c, n, &(allot_polygon){land, (int32_t[]){4}, 1});
    if (!status)
        status =
            allot_network_add_exclusion(c, n, &(allot_polygon){pond, (int32_t[]){3}, 1}, "water");
    if (!status) status = allot_network_blocks(c, n, NULL, &made);
    if (!status) status = allot_network_adopt(c, n, made, &fitted);
    allot_params *params = NULL;
    allot_blocks *cut = NULL;
    if (!status) status = allot_params_new(c, ALLOT_SCOPE_STREETS, &params);
    if (!status) status = allot_params_set_number(c, params, "turning_radius", 9);
    if (!status) status = allot_network_cut_turning_circles(c, n, fitted, params, &cut, NULL);
    allot_params_free(params);
    allot_blocks_free(cut);
    allot_blocks_free(fitted);
    allot_blocks_free(made);
    allot_network_free(n);
    return status;
}

static void survives_no_memory(void **state)
{
    (void)state;
    draw(FRAME "; 10: 150 0.3, 150 100.3; 10: 170 40, 175 60; 30: 60 110, 120 110");
    assert_survives_no_memory(make_town, network);
}

// The wide street reaches over a line of no width, and has two junctions half a millimetre apart.
static void no_whisker_is_left_between_two_pieces_of_a_street(void **state)
{
    (void)state;
    draw(FRAME "; 20: 0 50, 200 50; 0: 0 47, 200 47; 0: 100 50, 90 55; 0: 100.0005 50, 110 55");
    const allot_block *south = expect("join=0", 2);
    if (south->outline.points[0].y > 50) south = allot_blocks_get(blocks, 1);
    for (int32_t i = 0; i < points_in(south); i++) assert_true(south->outline.points[i].y < 40.001);
    assert_near(area_of(&south->outline), 190 * 35, 1e-3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_edge_knows_its_street),
        cmocka_unit_test(streets_that_enclose_nothing),
        cmocka_unit_test(crossings_touches_and_overlaps),
        cmocka_unit_test(gaps_close_up_to_join),
        cmocka_unit_test(overshoots_are_trimmed),
        cmocka_unit_test(dead_ends_have_round_caps),
        cmocka_unit_test(turning_circles),
        cmocka_unit_test(loops_leave_holes),
        cmocka_unit_test(a_narrow_face_gives_several_blocks),
        cmocka_unit_test(streets_beyond_the_face_count),
        cmocka_unit_test(a_side_street_does_not_unpave_a_bend),
        cmocka_unit_test(a_change_of_width_tapers),
        cmocka_unit_test(a_wide_street_ends_on_a_narrow_one),
        cmocka_unit_test(a_wide_street_that_goes_on_splays_the_corner),
        cmocka_unit_test(no_bulge_outside_the_end_of_a_wide_street),
        cmocka_unit_test(needles_are_blunted),
        cmocka_unit_test(curves_are_flattened_closely),
        cmocka_unit_test(boundaries_close_and_clip),
        cmocka_unit_test(exclusions_carry_their_resource),
        cmocka_unit_test(islands),
        cmocka_unit_test(bad_streets_are_refused),
        cmocka_unit_test(adopted_edges_take_the_street_alongside),
        cmocka_unit_test(given_blocks_lose_turning_circles),
        cmocka_unit_test(adopted_blocks_are_clipped),
        cmocka_unit_test(survives_no_memory),
        cmocka_unit_test(no_whisker_is_left_between_two_pieces_of_a_street),
    };
    return cmocka_run_group_tests(tests, NULL, clear);
}
