// Every lot of a plan keeps the standard, and its streets break no rule that it does not name.
#include "support/plan.h"

#include "base/context.h"
#include "geometry/polygon.h"
#include "support/bytes.h"

#include <stdio.h>
#include <stdlib.h>

static double take_between(bytes *b, double low, double high)
{
    return low + (high - low) * take(b) / 255;
}

static void show_scheme(const allot_scheme *scheme)
{
    for (int32_t i = 0; i < scheme->street_count; i++) {
        const allot_street *s = scheme->streets[i];
        for (int32_t k = 0; k < s->point_count; k++)
            printf("%s%.3f %.3f", k ? ", " : "street ", s->points[k].x, s->points[k].y);
        printf("\n");
    }
    for (int32_t i = 0; i < scheme->breach_count; i++)
        printf("breach of %s\n", scheme->breaches[i]->rule);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const plans[] = {
        "effort=0.01", "effort=0.01 pattern=loop", "effort=0.01 pattern=cul-de-sac",
        "effort=0.01 open_space=0.1 walk_max=150", "effort=0.01 corner_radius=0"};
    static const char *const lots[] = {"", "sizing=exact", "aspect_max=3", "seed=7"};
    static shape land;
    bytes b = {data, size};
    plan_case c = usual_case((allot_polygon){0});
    c.plan_params = plans[take(&b) % ALT_COUNT(plans)];
    c.lot_params = lots[take(&b) % ALT_COUNT(lots)];
    c.width_min = take_between(&b, 14, 24);
    c.street_width = take_between(&b, 6, 18);
    c.turning_radius = take_between(&b, 9, 18);
    c.dead_end_max = take_between(&b, 60, 300);
    c.curve_radius_min = take_between(&b, 10, 40);
    c.block_length = take_between(&b, 120, 400);
    uint8_t places[] = {take(&b), take(&b)};
    c.entrance_count = take(&b) % 3;
    take_shape(&b, &land);
    c.land = polygon_of(&land);
    // Larger sites take too long, and GEOS cannot judge hairlines.
    if (land.ends[0] < 3 || !(alt_polygon_area(&c.land) < 6e4) || has_hairline(&c.land)) return 0;
    for (int32_t i = 0; i < c.entrance_count; i++) {
        int32_t edge = places[i] % land.ends[0];
        c.entrances[i] =
            alt_lerp(land.points[edge], land.points[(edge + 1) % land.ends[0]], places[i] / 255.0);
    }
    if (getenv("FUZZ_SHOW")) show_polygon("land", &c.land);
    allot_city *city;
    allot_schemes *schemes;
    if (accepted(plan_the_case(fuzz_context(), &c, 1, &city, &schemes))) {
        if (getenv("FUZZ_SHOW")) show_scheme(allot_schemes_get(schemes, 0));
        assert_plan_keeps_its_word(city, allot_schemes_get(schemes, 0), &c, 0);
    }
    allot_schemes_free(schemes);
    allot_city_free(city);
    return 0;
}
