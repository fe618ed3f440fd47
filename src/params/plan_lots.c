// Which parameters of lots a plan follows. Its lots are cut for their number, and not in a style.
#include "allot_plan.h"
#include "params/params.h"

#include <string.h>

bool allot_plan_takes(const char *name, const char *value)
{
    static const char *const taken[] = {"area_min",     "area_max",  "width_min",    "width_max",
                                        "frontage_min", "depth_min", "aspect_max",   "width_at",
                                        "sizing",       "mix",       "alley_width",  "depth",
                                        "irregularity", "slope_max", "first_number", "seed"};
    const allot_param *param = allot_param_find(ALLOT_SCOPE_LOTS, name);
    if (param && value && strcmp(param->name, "sizing") == 0) return strcmp(value, "middle") != 0;
    for (int32_t i = 0; param && i < ALT_COUNT(taken); i++)
        if (strcmp(param->name, taken[i]) == 0) return true;
    return false;
}

allot_status allot_plan_check_lots(allot_context *context, const allot_params *params)
{
    ALT_TRY(alt_params_expect(&context->error, params, ALLOT_SCOPE_LOTS));
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_LOTS); i++) {
        const char *name = allot_param_at(ALLOT_SCOPE_LOTS, i)->name;
        const char *value = allot_params_get(params, name);
        if (value && !allot_plan_takes(name, value))
            return alt_fail_code(&context->error, ALLOT_CODE_CONFLICT,
                                 "a plan cuts as many lots as keep the bounds, so it cannot follow "
                                 "%s %.40s; allot subdivide can cut a plan's blocks anew",
                                 name, value);
    }
    return ALLOT_OK;
}
