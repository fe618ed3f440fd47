// Any lines give valid blocks that keep off the streets, in whatever order they come. Those blocks
// can be divided, and fitted to the network again.
#include "geometry/polygon.h"
#include "support/bytes.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_STREETS = 16, MOST_POINTS = 5 };

// How far tidying may move a kerb, in metres.
#define TIDYING 0.5
// An end that is this many metres from a centre line is on it.
#define JOINED 0.02
// How far from a street's end its strip may be cut short, in its widths.
#define MOUTH 1.55

typedef struct {
    allot_point points[MOST_STREETS][MOST_POINTS];
    allot_street streets[MOST_STREETS];
    int count;
    int land; // 2 makes the shape a boundary, and 3 an exclusion.
    shape shape;
} town;

static void take_street(bytes *b, town *t)
{
    static const double widths[] = {10, 0, 5, 20};
    uint8_t how = take(b);
    allot_point *points = t->points[t->count];
    allot_street street = {sizeof street, points, 2 + how % 4, .width = widths[how / 4 % 4],
                           .id = t->count + 1};
    for (int32_t i = 0; i < street.point_count; i++) points[i] = take_point(b);
    if (how & 16) street.flags |= ALLOT_STREET_NO_ACCESS;
    if (how & 32 && street.point_count == 4) street.flags |= ALLOT_STREET_BEZIER;
    t->streets[t->count++] = street;
    if (!getenv("FUZZ_SHOW")) return;
    printf("width %g, flags %u:", street.width, street.flags);
    for (int32_t i = 0; i < street.point_count; i++)
        printf(" %.17g %.17g,", points[i].x, points[i].y);
    printf("\n");
}

static allot_network *network_of(const town *t, bool backwards)
{
    allot_context *context = fuzz_context();
    allot_network *network;
    assert_ok(allot_network_new(context, &network));
    allot_polygon polygon = polygon_of(&t->shape);
    if (t->land == 2) accepted(allot_network_add_boundary(context, network, &polygon));
    if (t->land == 3) accepted(allot_network_add_exclusion(context, network, &polygon, "water"));
    for (int i = 0; i < t->count; i++)
        accepted(allot_network_add_street(context, network,
                                          &t->streets[backwards ? t->count - 1 - i : i]));
    return network;
}

// It also ends where it doubles back.
static bool ends_at(const allot_street *street, int32_t i)
{
    const allot_point *p = street->points;
    return i == 0 || i == street->point_count - 1 ||
           alt_dot(alt_unit(alt_sub(p[i - 1], p[i])), alt_unit(alt_sub(p[i + 1], p[i]))) >= 0.999;
}

static bool is_on_narrower(const allot_network *network, alt_vec p, double width)
{
    const allot_street *other;
    for (int64_t s = 0; (other = allot_network_street(network, s)); s++)
        for (int32_t i = 1; i < other->point_count; i++)
            if (other->width > 0 && width >= 1.7 * other->width &&
                alt_segment_distance_squared(other->points[i - 1], other->points[i], p) <
                    JOINED * JOINED)
                return true;
    return false;
}

// A street that ends on a much narrower one stops there, so a corner of its strip may be land.
static bool may_be_across(const allot_network *network, const allot_street *street, alt_vec p)
{
    for (int32_t i = 0; i < street->point_count; i++)
        if (alt_distance(street->points[i], p) < MOUTH * street->width && ends_at(street, i) &&
            is_on_narrower(network, street->points[i], street->width))
            return true;
    return false;
}

static void assert_off_streets(const allot_network *network, alt_vec p)
{
    const allot_street *street;
    for (int64_t s = 0; (street = allot_network_street(network, s)); s++)
        for (int32_t i = 1; i < street->point_count; i++) {
            alt_vec along = alt_sub(street->points[i], street->points[i - 1]);
            alt_vec q = alt_to_frame((alt_frame){street->points[i - 1], alt_unit(along)}, p);
            if (q.x > TIDYING && q.x < alt_length(along) - TIDYING &&
                fabs(q.y) < street->width / 2 - TIDYING && !may_be_across(network, street, p))
                fail_msg("(%.17g, %.17g) is on street %d", p.x, p.y, (int)street->id);
        }
}

static void assert_same_outlines(const allot_blocks *one, const allot_blocks *other)
{
    assert_int_equal(allot_blocks_count(one), allot_blocks_count(other));
    for (int64_t i = 0; i < allot_blocks_count(one); i++) {
        const allot_polygon *a = &allot_blocks_get(one, i)->outline,
                            *b = &allot_blocks_get(other, i)->outline;
        assert_int_equal(alt_point_count(a), alt_point_count(b));
        for (int32_t k = 0; k < alt_point_count(a); k++)
            assert_true(alt_same(a->points[k], b->points[k]));
    }
}

static allot_status judge(void *blocks, int64_t index, const allot_parcels *parcels)
{
    assert_parcels_tile(&allot_blocks_get(blocks, index)->outline, parcels, (uint64_t)index);
    assert_false(allot_parcels_get(parcels, 0)->flags & ALLOT_FLAG_FALLBACK);
    return ALLOT_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static town t;
    bytes b = {data, size};
    allot_context *context = fuzz_context();
    allot_params *params;
    assert_ok(allot_params_new(context, ALLOT_SCOPE_STREETS, &params));
    TAKE_PARAM(&b, params, "join", "", "0", "6");
    TAKE_PARAM(&b, params, "turning_radius", "", "15");
    TAKE_PARAM(&b, params, "corner_radius", "", "5");
    t.land = take(&b) % 4;
    if (t.land >= 2) take_shape(&b, &t.shape);
    for (t.count = 0; t.count < MOST_STREETS && b.size > 0;) take_street(&b, &t);

    allot_network *network = network_of(&t, false), *backwards = network_of(&t, true);
    allot_blocks *blocks, *again, *adopted;
    assert_true(accepted(allot_network_blocks(context, network, params, &blocks)));
    for (int64_t i = 0; getenv("FUZZ_SHOW") && i < allot_blocks_count(blocks); i++)
        show_polygon("block", &allot_blocks_get(blocks, i)->outline);
    assert_true(accepted(allot_network_blocks(context, backwards, params, &again)));
    assert_same_outlines(blocks, again);
    double join = 1;
    allot_params_get_number(params, "join", &join);
    // Joining trims streets and bends them.
    for (int64_t i = 0; join == 0 && i < allot_blocks_count(blocks); i++) {
        const allot_polygon *outline = &allot_blocks_get(blocks, i)->outline;
        for (int32_t k = 0; k < alt_point_count(outline); k++)
            assert_off_streets(network, outline->points[k]);
    }
    assert_true(accepted(allot_blocks_split(context, blocks, NULL, judge, blocks)));
    assert_true(accepted(allot_network_adopt(context, network, blocks, &adopted)));
    allot_blocks_free(adopted);
    allot_blocks_free(again);
    allot_blocks_free(blocks);
    allot_network_free(backwards);
    allot_network_free(network);
    allot_params_free(params);
    return 0;
}
