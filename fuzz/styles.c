// Every block that is accepted is tiled by its parcels, in each style, with no fallback and none
// landlocked.
#include "geometry/polygon.h"
#include "support/bytes.h"

#include <string.h>

static allot_params *take_params(bytes *b)
{
    allot_params *params;
    assert_ok(allot_params_new(fuzz_context(), ALLOT_SCOPE_LOTS, &params));
    TAKE_PARAM(b, params, "style", "auto", "recursive", "skeleton", "offset", "none");
    TAKE_PARAM(b, params, "area_max", "", "250", "3000");
    TAKE_PARAM(b, params, "area_min", "", "0", "240");
    TAKE_PARAM(b, params, "width_min", "", "0", "20");
    TAKE_PARAM(b, params, "irregularity", "0", "", "1");
    TAKE_PARAM(b, params, "depth", "", "5", "20");
    TAKE_PARAM(b, params, "inner", "", "recursive", "skeleton", "offset", "auto");
    TAKE_PARAM(b, params, "corner_width", "", "6", "100");
    TAKE_PARAM(b, params, "simplify", "", "0", "1");
    TAKE_PARAM(b, params, "shallow", "", "0", "3");
    TAKE_PARAM(b, params, "snap", "", "0", "30");
    TAKE_PARAM(b, params, "rule", "", "", "aspect<=2@0.3", "access=water;frontage>=9");
    TAKE_PARAM(b, params, "merge_share", "", "", "0.4");
    TAKE_PARAM(b, params, "corner_alignment", "", "length", "ends");
    TAKE_PARAM(b, params, "lots", "", "", "", "", "", "2", "7");
    return params;
}

// These come last in the input, so that older seeds mean what they did.
static void take_bounds(bytes *b, allot_params *params)
{
    TAKE_PARAM(b, params, "width_max", "", "21", "60");
    TAKE_PARAM(b, params, "frontage_min", "", "", "9");
    TAKE_PARAM(b, params, "depth_min", "", "", "5");
    TAKE_PARAM(b, params, "aspect_max", "", "", "10");
    TAKE_PARAM(b, params, "width_at", "", "", "4");
    TAKE_PARAM(b, params, "variety", "", "1");
    TAKE_PARAM(b, params, "alley_width", "", "", "0.5", "6");
    TAKE_PARAM(b, params, "sizing", "", "most", "exact");
    TAKE_PARAM(b, params, "mix", "", "", "12m:60,16m:40");
}

static allot_status judge(void *blocks, int64_t index, const allot_parcels *parcels)
{
    const allot_block *block = allot_blocks_get(blocks, index);
    if (allot_parcels_alleys(parcels).lines.ring_count > 0) {
        double area = 0;
        for (int64_t i = 0; i < allot_parcels_count(parcels); i++)
            area += allot_parcels_get(parcels, i)->area;
        assert_true(area <= alt_polygon_area(&block->outline) + 0.01);
        return ALLOT_OK;
    }
    assert_parcels_tile(&block->outline, parcels, 0);
    // Cuts are made to the millimetre, so a hair of land may have to stay whole.
    if (alt_polygon_area(&block->outline) > 0.01 * alt_polygon_length(&block->outline) &&
        !has_hairline(&block->outline))
        assert_false(allot_parcels_get(parcels, 0)->flags & ALLOT_FLAG_FALLBACK);
    for (int64_t i = 0;
         !allot_params_get(block->params, "lots") && i < allot_parcels_count(parcels); i++)
        if (allot_parcels_get(parcels, i)->flags & ALLOT_FLAG_LANDLOCKED)
            fail_msg("parcel %d, of %g m2, is landlocked", (int)i,
                     allot_parcels_get(parcels, i)->area);
    return ALLOT_OK;
}

// Lots that are made as small as they may be need a least size.
static void split(allot_blocks *blocks, const allot_params *params)
{
    if (accepted(allot_blocks_split(fuzz_context(), blocks, NULL, judge, blocks))) return;
    assert_string_equal(allot_params_get(params, "area_min"), "0");
    assert_string_equal(allot_params_get(params, "width_min"), "0");
    assert_non_null(strstr(allot_context_error(fuzz_context()), "as none is too small"));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static shape s;
    static allot_edge edges[SHAPE_POINTS];
    bytes b = {data, size};
    allot_params *params = take_params(&b);
    take_shape(&b, &s);
    for (int32_t i = 0; i < s.ends[s.rings - 1]; i++) {
        int kind = take(&b) % 4;
        edges[i] = kind == 3 ? (allot_edge){.resource = "water"}
                             : (allot_edge){1, 10 + kind, NULL, ALLOT_EDGE_ACCESS};
    }
    take_bounds(&b, params);
    allot_blocks *blocks;
    assert_ok(allot_blocks_new(fuzz_context(), &blocks));
    if (accepted(allot_blocks_add(
            fuzz_context(), blocks,
            &(allot_block){sizeof(allot_block), polygon_of(&s), edges, params, .id = 1})))
        split(blocks, params);
    if (allot_blocks_count(blocks) > 0) {
        allot_strips *strips;
        const allot_block *block = allot_blocks_get(blocks, 0);
        allot_status status = allot_block_strips(fuzz_context(), block, NULL, &strips);
        if (status != ALLOT_FAILED || !has_hairline(&block->outline)) assert_true(accepted(status));
        allot_strips_free(strips);
    }
    allot_blocks_free(blocks);
    allot_params_free(params);
    return 0;
}
