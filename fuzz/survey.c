// Any shapes as surveyed parcels give valid blocks, and parameters that divide those.
#include "support/bytes.h"

#include <stdlib.h>

enum { MOST_PARCELS = 12 };

static allot_status judge(void *blocks, int64_t index, const allot_parcels *parcels)
{
    assert_parcels_tile(&allot_blocks_get(blocks, index)->outline, parcels, (uint64_t)index);
    return ALLOT_OK;
}

static void fit(const allot_survey *survey, allot_fit_method method)
{
    allot_context *context = fuzz_context();
    allot_fit_options options = {sizeof options, method, .k = 0};
    allot_blocks *blocks;
    allot_params *preset;
    assert_true(accepted(allot_survey_fit(context, survey, &options, &blocks)));
    assert_true(accepted(allot_blocks_split(context, blocks, NULL, judge, blocks)));
    assert_true(accepted(allot_survey_preset(context, survey, &options, &preset)));
    assert_ok(allot_params_check(context, preset));
    allot_params_free(preset);
    allot_blocks_free(blocks);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const int32_t ends[] = {4};
    static const double gaps[] = {0, 0.01, 5};
    bytes b = {data, size};
    uint8_t how = take(&b);
    allot_point points[MOST_PARCELS][4];
    allot_polygon parcels[MOST_PARCELS];
    allot_survey_input input = {sizeof input, parcels, .gap = gaps[how % 3],
                                .smooth = gaps[how / 3 % 3]};
    // Each starts from a side of the one before, so that they make rows, with cracks and overlaps.
    for (; input.count < MOST_PARCELS && b.size > 0; input.count++) {
        allot_point *p = points[input.count];
        for (int i = 0; i < 4; i++) {
            if (i < 2 && input.count > 0) p[i] = take_nudged(&b, points[input.count - 1][3 - i]);
            else p[i] = take_point(&b);
        }
        parcels[input.count] = (allot_polygon){p, ends, 1};
        if (getenv("FUZZ_SHOW")) show_polygon("parcel", &parcels[input.count]);
    }
    allot_survey *survey = NULL;
    if (input.count > 0 && accepted(allot_survey_new(fuzz_context(), &input, &survey))) {
        double overlap;
        assert_ok(allot_survey_overlap(fuzz_context(), survey, survey, &overlap));
        assert_near(overlap, 1, 0.01);
        fit(survey, how / 9 % 8 == 7 ? ALLOT_FIT_SEARCH : ALLOT_FIT_MOMENTS);
    }
    allot_survey_free(survey);
    return 0;
}
