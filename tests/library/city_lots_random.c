// Random edits by hand of lots of every style, far from the origin. GEOS judges the result.
#include "base/random.h"
#include "city/shapes.h"
#include "support/city.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { SPLIT, MERGE, LINE, CORNER, AREA, WIDTH, KINDS, EDITS = 36 };

static allot_context *context;
static int tried[KINDS], made[KINDS];

typedef struct {
    allot_city *city;
    uint64_t seed;
    const allot_parcel *parcel;
    const allot_parcel_line *line; // May be NULL.
} trial;

static alt_vec scatter(const trial *t, alt_vec p, double reach, uint64_t which)
{
    alt_vec by = {alt_random_signed(t->seed, 2 * which), alt_random_signed(t->seed, 2 * which + 1)};
    return alt_step(p, by, reach);
}

static const allot_parcel *parcel_of(const trial *t, int64_t id)
{
    return allot_city_get_parcel(t->city, id)->parcel;
}

static allot_status split(const trial *t)
{
    alt_vec centre = alt_polygon_centre(&t->parcel->outline),
            way = alt_unit(scatter(t, (alt_vec){0, 0}, 1, 1));
    alt_vec line[] = {alt_step(centre, way, -300), scatter(t, centre, 4, 2),
                      alt_step(centre, way, 300)};
    double area = t->parcel->area;
    const int64_t *pieces;
    int64_t count, before = allot_city_count(t->city, ALLOT_LAYER_PARCELS);
    ALT_TRY(allot_city_split_parcel(context, t->city, t->parcel->id, line, 3, &pieces, &count));
    assert_int_equal(allot_city_count(t->city, ALLOT_LAYER_PARCELS), before + count - 1);
    for (int64_t i = 0; i < count; i++) {
        area -= parcel_of(t, pieces[i])->area;
        assert_true(parcel_of(t, pieces[i])->area <= parcel_of(t, pieces[0])->area + 0.01);
    }
    assert_near(area, 0, 0.001);
    return ALLOT_OK;
}

static allot_status merge(const trial *t)
{
    int64_t pair[] = {t->parcel->id, t->line->neighbor}, whole;
    double area = t->parcel->area + parcel_of(t, pair[1])->area;
    ALT_TRY(allot_city_merge_parcels(context, t->city, pair, 2, &whole));
    assert_near(parcel_of(t, whole)->area, area, 0.001);
    assert_non_null(allot_city_get_parcel(t->city, whole));
    assert_null(allot_city_get_parcel(t->city, pair[pair[0] == whole]));
    return ALLOT_OK;
}

static allot_status move(const trial *t, int kind)
{
    int64_t id = t->parcel->id;
    const allot_parcel_line *line = t->line;
    alt_vec near = alt_line_point(line->points, line->point_count, 0.5), corner = line->points[0];
    double share = 1 + 0.1 * alt_random_signed(t->seed, 20), wanted = share * t->parcel->area, now;
    if (kind == LINE)
        ALT_TRY(allot_city_move_line(context, t->city, id, near, scatter(t, near, 4, 3)));
    if (kind == CORNER)
        ALT_TRY(allot_city_move_corner(context, t->city, id, corner, scatter(t, corner, 4, 3)));
    if (kind == AREA) {
        ALT_TRY(allot_city_slide_line(context, t->city, id, near, ALLOT_SLIDE_AREA, wanted));
        assert_near(alt_polygon_area(&parcel_of(t, id)->outline), wanted, 0.005);
    }
    if (kind == WIDTH) {
        assert_ok(allot_city_measure_slide(context, t->city, id, near, ALLOT_SLIDE_WIDTH, &now));
        ALT_TRY(allot_city_slide_line(context, t->city, id, near, ALLOT_SLIDE_WIDTH, share * now));
        const allot_parcel *p = parcel_of(t, id);
        assert_near(alt_min(fabs(p->width - share * now), fabs(p->depth - share * now)), 0, 0.001);
    }
    assert_int_equal(change_count(t->city, ALLOT_LAYER_PARCELS, ALLOT_CHANGE_MADE), 0);
    assert_int_equal(change_count(t->city, ALLOT_LAYER_PARCELS, ALLOT_CHANGE_RETIRED), 0);
    return ALLOT_OK;
}

// Gives the area of its parcels. No two have one number.
static double survey_block(const allot_city *city, int64_t id)
{
    const allot_city_block *block = allot_city_get_block(city, id);
    double area = 0;
    for (int64_t i = 0; i < block->parcel_count; i++) {
        const allot_parcel *p = allot_city_block_parcel(block, i)->parcel;
        area += p->area;
        for (int64_t k = 0; p->lot_number > 0 && k < i; k++)
            assert_int_not_equal(allot_city_block_parcel(block, k)->parcel->lot_number,
                                 p->lot_number);
    }
    return area;
}

static void edit_once(allot_city *city, int kind, uint64_t seed)
{
    int64_t count, *ids = ids_of(city, ALLOT_LAYER_PARCELS, &count);
    trial t = {city, seed, allot_city_get_parcel(city, ids[seed % (uint64_t)count])->parcel, NULL};
    free(ids);
    allot_parcel_lines *lines;
    assert_ok(allot_city_parcel_lines(context, city, t.parcel->id, &lines));
    for (count = 0; allot_parcel_lines_get(lines, (int32_t)count);) count++;
    t.line = allot_parcel_lines_get(lines, (int32_t)(alt_random_unit(seed, 30) * (double)count));
    if (!t.line) kind = SPLIT;
    int64_t block = t.parcel->block_id;
    double area = survey_block(city, block);
    uint64_t before = city_print(city);
    int32_t steps = allot_city_undo_count(city);
    allot_status status = kind == SPLIT ? split(&t) : kind == MERGE ? merge(&t) : move(&t, kind);
    allot_parcel_lines_free(lines);
    tried[kind]++;
    if (status != ALLOT_OK) {
        assert_int_equal(status, ALLOT_BAD_GEOMETRY);
        assert_int_equal(city_print(city), before);
        return;
    }
    made[kind]++;
    assert_near(survey_block(city, block), area, 0.01);
    if (allot_city_get_block(city, block)->alleys.lines.ring_count == 0)
        assert_block_tiled(city, block, seed);
    if (allot_city_undo_count(city) == steps) return;
    assert_ok(allot_city_undo(context, city));
    assert_int_equal(city_print(city), before);
    assert_ok(allot_city_redo(context, city));
}

// Afterwards a junction moves, and every parcel stays.
static void edit_city(allot_city *city, uint64_t seed)
{
    allot_motion away = {sizeof away, .shift = {512345.678, 5412345.678}, .degrees = 31};
    assert_ok(allot_city_transform(context, city, NULL, &away));
    note_all(context, city);
    int64_t noted, *first = ids_of(city, ALLOT_LAYER_PARCELS, &noted);
    for (int i = 0; i < EDITS; i++) edit_once(city, i % KINDS, alt_seed_child(seed, (uint64_t)i));
    for (int64_t i = 0; i < noted; i++) assert_note_kept(city, first[i]);
    free(first);

    assert_ok(allot_city_keep(context, city, NULL, 0, true));
    int64_t count, *nodes = ids_of(city, ALLOT_LAYER_NODES, &count);
    alt_vec to = alt_add(allot_city_get_node(city, nodes[0])->at, (alt_vec){0.4, 0.3});
    assert_ok(allot_city_move_node(context, city, nodes[0], to));
    assert_int_equal(change_count(city, ALLOT_LAYER_PARCELS, ALLOT_CHANGE_RETIRED), 0);
    free(nodes);
    allot_city_free(city);
}

static void edits_keep_blocks_tiled(void **state)
{
    (void)state;
    static const char *const settings[] = {"style=recursive", "style=skeleton",
                                           "style=offset",    "style=skeleton irregularity=1",
                                           "sizing=most",     "alley_width=5"};
    const char *more = getenv("LOT_ROUNDS");
    context = allot_context_new(NULL);
    tiling_tolerance = ALT_SAME_PLACE;
    for (uint64_t round = 0; round < (more ? strtoull(more, NULL, 10) : 1); round++) {
        for (uint64_t i = 0; i < ALT_COUNT(settings); i++) {
            allot_city *city = grid_city(context, 1, 1, 12, settings[i]);
            allot_point controls[] = {{50, -25}, {110, 20}};
            if ((i + round) % 2)
                assert_ok(allot_city_bend_street(
                    context, city, id_near(city, ALLOT_LAYER_STREETS, 80, 0), controls, 2, true));
            edit_city(city, 100 * round + i);
        }
        edit_city(layout_city(context, "0 0, 220 -20, 250 160, 100 190, -10 140", NULL, ""),
                  100 * round + 99);
    }
    // Refusing is sound, but would be of no use.
    for (int kind = 0; kind < KINDS; kind++) {
        if (more) printf("kind %d: %d of %d\n", kind, made[kind], tried[kind]);
        assert_true(made[kind] >= 0.7 * tried[kind]);
    }
    allot_context_free(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(edits_keep_blocks_tiled)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
