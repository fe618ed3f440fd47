#include "planar/overlay.h"

allot_status alt_overlay_geos(alt_worker *worker, const alt_border *rings, int32_t least,
                              alt_land *out)
{
    (void)rings;
    (void)least;
    *out = (alt_land){0};
    return alt_fail(&worker->error, ALLOT_UNSUPPORTED,
                    "this shape needs GEOS, which this build leaves out");
}
