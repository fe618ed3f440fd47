// Stands in for the planner until that is here.
#include "allot_plan.h"

allot_status allot_site_plan(allot_context *context, const allot_brief *brief, allot_schemes **out)
{
    (void)brief;
    *out = NULL;
    return allot_context_fail(context, ALLOT_UNSUPPORTED, "this build has no planner");
}

void allot_schemes_free(allot_schemes *schemes)
{
    (void)schemes;
}

int32_t allot_schemes_count(const allot_schemes *schemes)
{
    (void)schemes;
    return 0;
}

bool allot_schemes_cancelled(const allot_schemes *schemes)
{
    (void)schemes;
    return false;
}

const allot_scheme *allot_schemes_get(const allot_schemes *schemes, int32_t index)
{
    (void)schemes, (void)index;
    return NULL;
}
