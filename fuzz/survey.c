// Any shapes as surveyed parcels give valid blocks, and parameters that divide those; and
// they can be checked.
#include "allot_check.h"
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

// The first parcel's outline is also a street, which so runs along and through the others.
static void check(const allot_polygon *outlines, int64_t count, bool with_street)
{
    allot_context *context = fuzz_context();
    allot_parcel parcels[MOST_PARCELS];
    const allot_parcel *list[MOST_PARCELS];
    for (int64_t i = 0; i < count; i++) {
        parcels[i] = (allot_parcel){.id = i + 1, .outline = outlines[i]};
        if (i == 1) parcels[i].use = ALLOT_USE_PARK;
        list[i] = &parcels[i];
    }
    allot_network *network;
    assert_ok(allot_network_new(context, &network));
    allot_street street = {sizeof street, outlines[0].points, 4, .width = 6};
    if (with_street) (void)accepted(allot_network_add_street(context, network, &street));
    allot_params *standard = params_of(
        context, ALLOT_SCOPE_STANDARD,
        "width_min=10 width_at=5 setback_front=3 through_lots=no street_width=8 turning_radius=9 "
        "dead_end_max=20 curve_radius_min=15 block_length=30 walk_max=20");
    allot_plat_input input = {sizeof input, list, count, .network = network, .standard = standard};
    allot_plat *plat;
    allot_check *found = NULL;
    if (accepted(allot_plat_new(context, &input, &plat)))
        assert_ok(allot_plat_check(context, plat, NULL, &found));
    for (int64_t i = 0; found && i < allot_check_count(found); i++)
        assert_true(isfinite(allot_check_breach(found, i)->place.x));
    allot_check_free(found);
    allot_plat_free(plat);
    allot_params_free(standard);
    allot_network_free(network);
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
    if (input.count > 0) check(parcels, input.count, how & 1);
    return 0;
}
