// What is kept beside a street, block or parcel.
#include "project/load.h"

static int by_id(const void *a, const void *b)
{
    int64_t p = ((const alt_io_mark *)a)->id, q = ((const alt_io_mark *)b)->id;
    return (p > q) - (p < q);
}

static double number_in(OGRFeatureH row, const char *name)
{
    int field = OGR_F_GetFieldIndex(row, name);
    return field < 0 ? 0 : OGR_F_GetFieldAsDouble(row, field);
}

allot_status alt_io_read_marks(alt_io_loading *l, alt_io_city_table table, alt_io_marks *out)
{
    OGRLayerH layer = l->source ? GDALDatasetGetLayerByName(l->source->dataset,
                                                            alt_io_city_table_kinds[table].name)
                                : NULL;
    if (!layer) return ALLOT_OK;
    int id = OGR_L_FindFieldIndex(layer, "id", TRUE),
        state = OGR_L_FindFieldIndex(layer, "state", TRUE);
    for (OGRFeatureH row; id >= 0 && state >= 0 && (row = OGR_L_GetNextFeature(layer));) {
        alt_io_mark mark = {OGR_F_GetFieldAsInteger64(row, id),
                            {{number_in(row, "place_x"), number_in(row, "place_y")},
                             (uint32_t)OGR_F_GetFieldAsInteger(row, state)}};
        OGR_F_Destroy(row);
        ALT_NEED(ALT_PUSH(ALT_HEAP, *out, mark));
    }
    if (out->count > 0) qsort(out->items, (size_t)out->count, sizeof *out->items, by_id);
    return ALLOT_OK;
}

allot_parcel_mark alt_io_mark_of(const alt_io_marks *marks, int64_t id, uint32_t otherwise)
{
    alt_io_mark key = {.id = id};
    const alt_io_mark *found =
        marks->count ? bsearch(&key, marks->items, (size_t)marks->count, sizeof key, by_id) : NULL;
    return found ? found->mark : (allot_parcel_mark){.state = otherwise};
}
