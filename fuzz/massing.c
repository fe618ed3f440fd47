// Every lot that is accepted gets its true envelope, a building inside that, and closed meshes.
#include "support/massing.h"
#include "support/bytes.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static shape s;
    static double widths[SHAPE_POINTS];
    bytes b = {data, size};
    allot_context *context = fuzz_context();
    trial t = {.geos = GEOS_init_r(), .seed = take(&b)};
    allot_params *params = draw_params(context, &t);
    TAKE_PARAM(&b, params, "roof", "", "flat", "hipped");
    TAKE_PARAM(&b, params, "front", "", "main", "shortest", "longest");
    TAKE_PARAM(&b, params, "build", "building", "", "park");
    take_shape(&b, &s);
    for (int32_t i = 0; i < s.ends[s.rings - 1]; i++) widths[i] = 5.0 * (take(&b) % 3);

    // A parcel's rings are tidy, which the judge relies on.
    allot_params *whole = params_of(context, ALLOT_SCOPE_LOTS, "style=none");
    allot_parcels *parcels;
    if (accepted(allot_block_split(context,
                                   &(allot_block){sizeof(allot_block), .outline = polygon_of(&s)},
                                   whole, &parcels))) {
        allot_lot lot = {sizeof lot, allot_parcels_get(parcels, 0)->outline, widths, .seed = 1};
        try_lot(context, &t, params, &lot, NULL);
    }
    allot_parcels_free(parcels);
    allot_params_free(whole);
    allot_params_free(params);
    GEOS_finish_r(t.geos);
    return 0;
}
