// A holding that is divided by shares, or round buildings, is tiled by its parcels. They have their
// shares, and no line between them comes near a building.
#include "geometry/polygon.h"
#include "subdivide/buildings.h"
#include "support/bytes.h"

static allot_params *take_params(bytes *b)
{
    allot_params *params;
    assert_ok(allot_params_new(fuzz_context(), ALLOT_SCOPE_LOTS, &params));
    TAKE_PARAM(b, params, "shares", "", "1,2,3");
    TAKE_PARAM(b, params, "direction", "", "", "0", "37");
    TAKE_PARAM(b, params, "flag_width", "", "4");
    TAKE_PARAM(b, params, "style", "", "recursive", "offset");
    TAKE_PARAM(b, params, "sizing", "", "most");
    TAKE_PARAM(b, params, "area_min", "900", "2500");
    TAKE_PARAM(b, params, "width_min", "15", "30");
    return params;
}

static bool is_on(const allot_polygon *outline, alt_vec at)
{
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++)
        for (; i < outline->ring_ends[r]; i++)
            if (alt_segment_distance_squared(outline->points[i],
                                             outline->points[alt_ring_next(outline, r, i)],
                                             at) < 4 * ALT_SNAP * ALT_SNAP)
                return true;
    return false;
}

static void judge_lines(const allot_block *block, const allot_polygon *outline)
{
    const alt_vec *corners = block->buildings->points;
    alt_standing house = {corners, 4, alt_extent_around(corners, 4, 1)};
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++)
        for (; i < outline->ring_ends[r]; i++) {
            alt_vec a = outline->points[i], b = outline->points[alt_ring_next(outline, r, i)];
            assert_true(alt_clears_buildings(&(alt_buildings){&house, 1, 0.99}, a, b) ||
                        is_on(&block->outline, alt_lerp(a, b, 0.5)));
        }
}

static allot_status judge(void *blocks, int64_t index, const allot_parcels *parcels)
{
    const allot_block *block = allot_blocks_get(blocks, index);
    assert_parcels_tile(&block->outline, parcels, 0);
    const allot_parcel *p;
    for (int64_t i = 0; (p = allot_parcels_get(parcels, i)); i++) {
        if (block->building_count > 0) judge_lines(block, &p->outline);
        if (allot_params_get(block->params, "shares") && p->kind == ALLOT_KIND_LOT)
            assert_near(6 * p->area / p->lot_number / alt_polygon_area(&block->outline), 1, 1e-3);
    }
    return ALLOT_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static shape s;
    static allot_edge edges[SHAPE_POINTS];
    bytes b = {data, size};
    allot_params *params = take_params(&b);
    int32_t building_count = take(&b) % 2;
    double share = take(&b) / 255.0;
    take_shape(&b, &s);
    for (int32_t i = 0; i < s.ends[s.rings - 1]; i++)
        edges[i] = take(&b) % 3 ? (allot_edge){0} : (allot_edge){1, 10, NULL, ALLOT_EDGE_ACCESS};
    alt_vec at = alt_lerp(s.points[0], s.points[s.ends[0] / 2], share);
    allot_polygon house = {
        (alt_vec[]){at, {at.x + 12, at.y}, {at.x + 12, at.y + 9}, {at.x, at.y + 9}}, (int32_t[]){4},
        1};
    allot_block block = {sizeof block,
                         polygon_of(&s),
                         edges,
                         params,
                         .id = 1,
                         .buildings = &house,
                         .building_count = building_count};
    allot_blocks *blocks;
    assert_ok(allot_blocks_new(fuzz_context(), &blocks));
    if (accepted(allot_blocks_add(fuzz_context(), blocks, &block)))
        assert_true(accepted(allot_blocks_split(fuzz_context(), blocks, NULL, judge, blocks)));
    allot_blocks_free(blocks);
    allot_params_free(params);
    return 0;
}
