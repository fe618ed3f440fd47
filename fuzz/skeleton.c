// Every polygon that is accepted, and has no hairline, has a skeleton, whose faces tile it.
#include "support/bytes.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static shape s;
    static allot_polygon faces[2 * SHAPE_POINTS];
    bytes b = {data, size};
    uint8_t depth = take(&b);
    take_shape(&b, &s);
    allot_polygon polygon = polygon_of(&s);
    allot_blocks *blocks;
    assert_ok(allot_blocks_new(fuzz_context(), &blocks));
    if (accepted(allot_blocks_add(fuzz_context(), blocks,
                                  &(allot_block){sizeof(allot_block), polygon, .id = 1}))) {
        const allot_polygon *outline = &allot_blocks_get(blocks, 0)->outline;
        allot_skeleton *skeleton;
        allot_status status = allot_polygon_skeleton(
            fuzz_context(), outline, depth % 16 ? 2.5 * (depth % 16) : INFINITY, &skeleton);
        if (status != ALLOT_FAILED || !has_hairline(outline)) assert_true(accepted(status));
        int64_t count = allot_skeleton_count(skeleton);
        for (int64_t i = 0; i < count; i++) faces[i] = allot_skeleton_get(skeleton, i)->outline;
        if (skeleton) assert_tiles(outline, faces, count, 0);
        allot_skeleton_free(skeleton);
    }
    allot_blocks_free(blocks);
    return 0;
}
