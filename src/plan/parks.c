#include "plan/parks.h"
allot_status alt_place_parks(alt_worker *worker, const alt_terms *terms, const alt_drawing *drawing,
                             alt_land *out, alt_breaches *breaches)
{
    (void)worker;
    (void)terms;
    (void)drawing;
    (void)out;
    (void)breaches;
    return ALLOT_OK;
}
