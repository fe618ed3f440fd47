#include "allot_io.h"
#include "base/values.h"

#include <math.h>

static allot_value rounded(double value, double per_unit)
{
    return alt_io_real(round(value * per_unit) / per_unit);
}

bool allot_io_plan_figure(const allot_plan *plan, int32_t index, const char **name,
                          allot_value *value)
{
    const allot_layout_figures *f = allot_plan_figures(plan);
    const struct {
        const char *name;
        allot_value value;
    } columns[] = {{"perimeter_km", rounded(f->perimeter / 1e3, 1e3)},
                   {"area_ha", rounded(f->area / 1e4, 1e4)},
                   {"area_min_ha", rounded(f->area_min / 1e4, 1e6)},
                   {"triangles", alt_io_integer(f->triangles)},
                   {"quads", alt_io_integer(f->quads)},
                   {"pentagons", alt_io_integer(f->pentagons)},
                   {"hexagons", alt_io_integer(f->hexagons)},
                   {"heptagons", alt_io_integer(f->heptagons)},
                   {"parcels", alt_io_integer(f->plots)},
                   {"irregularity_min", rounded(f->irregularity_min, 1e4)},
                   {"irregularity_max", rounded(f->irregularity_max, 1e4)},
                   {"irregularity_mean", rounded(f->irregularity_mean, 1e4)},
                   {"streets", alt_io_integer(f->streets)},
                   {"junctions", alt_io_integer(f->junctions)},
                   {"street_ends", alt_io_integer(f->ends)},
                   {"street_km", rounded(f->street_length / 1e3, 1e3)},
                   {"street_mean_km", rounded(f->street_length_mean / 1e3, 1e3)},
                   {"angle_error", rounded(f->angle_error, 1e2)},
                   {"levels", alt_io_integer(f->levels)}};
    if (index < 0 || index >= ALT_COUNT(columns)) return false;
    *name = columns[index].name;
    *value = columns[index].value;
    return true;
}
