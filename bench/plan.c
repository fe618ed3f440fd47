// Times plans of a field on one thread at the default effort, at about 200, 600 and 2,000 lots.
// The time for each lot should stay level.
#include "allot_plan.h"
#include "support/bench.h"

#include <math.h>
#include <stdio.h>

int main(void)
{
    allot_context *context = bench_context();
    allot_params *lots;
    bench_check(allot_params_new(context, ALLOT_SCOPE_LOTS, &lots));
    bench_check(allot_params_set(context, lots, "width_min", "50ft"));
    bench_check(allot_params_set(context, lots, "frontage_min", "35ft"));
    bench_check(allot_params_set(context, lots, "area_min", "6000ft2"));
    printf("hectares      lots   seconds  ms a lot\n");
    static const double areas[] = {1, 3, 10};
    for (size_t i = 0; i < sizeof areas / sizeof *areas; i++) {
        double width = 400 * sqrt(areas[i]), height = 350 * sqrt(areas[i]);
        allot_point corners[] = {{0, 0}, {width, 0}, {width, height}, {0, height}};
        allot_site *site;
        allot_schemes *schemes;
        bench_check(allot_site_new(context, &site));
        bench_check(
            allot_site_add_land(context, site, &(allot_polygon){corners, (int32_t[]){4}, 1}));
        double start = bench_seconds();
        bench_check(allot_site_plan(
            context, &(allot_brief){sizeof(allot_brief), .site = site, .lot_params = lots},
            &schemes));
        double seconds = bench_seconds() - start,
               count = (double)allot_schemes_get(schemes, 0)->lots;
        bench_require(allot_schemes_get(schemes, 0)->breach_count == 0, "the plan breaks a rule");
        printf("%8.0f %9.0f %9.1f %9.1f\n", width * height / 1e4, count, seconds,
               1e3 * seconds / count);
        allot_schemes_free(schemes);
        allot_site_free(site);
    }
    allot_params_free(lots);
    return 0;
}
