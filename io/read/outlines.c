#include "read/outlines.h"

// GDAL gives a drawing's text as a point, which marks nothing on the ground.
static bool is_text(const allot_io_source *source, OGRFeatureH feature)
{
    int field = source->format == ALT_IO_DXF ? OGR_F_GetFieldIndex(feature, "Text") : -1;
    return field >= 0 && OGR_F_IsFieldSetAndNotNull(feature, field) &&
           OGR_G_GetDimension(OGR_F_GetGeometryRef(feature)) == 0;
}

static allot_status take_features(allot_io_source *source, const alt_io_choice *choice,
                                  int64_t most, alt_io_outlines *out)
{
    alt_io_rewind(source, choice);
    CPLErrorReset();
    for (OGRFeatureH feature; most-- > 0 && (feature = alt_io_next_feature(source, choice));) {
        OGRGeometryH shape = OGR_F_GetGeometryRef(feature);
        allot_io_feature like = {.id = OGR_F_GetFID(feature)};
        allot_status status = ALLOT_OK;
        out->parts.fault = NULL;
        if (shape && !is_text(source, feature))
            status = alt_io_take_parts(&out->layer->arena, shape, &like, &out->parts);
        if (out->parts.fault) alt_io_skip(out->layer, like.id, out->parts.fault);
        OGR_F_Destroy(feature);
        ALT_TRY(status);
        ALT_TRY(alt_io_check_cancel(source->io));
        CPLErrorReset();
    }
    return CPLGetLastErrorType() == CE_Failure ? alt_io_fail_unfinished(source) : ALLOT_OK;
}

allot_status alt_io_read_outlines(allot_io_source *source, const alt_io_choice *choice,
                                  int64_t most, alt_io_outlines *out)
{
    *out = (alt_io_outlines){malloc(sizeof *out->layer), {.in_millimetres = true}};
    ALT_NEED(out->layer);
    *out->layer =
        (allot_io_layer){.io = source->io, .path = source->path, .format = source->format};
    ALT_TRY(take_features(source, choice, most, out));
    // The first to be placed decide what the numbers mean, so they should be the commonest.
    enum { KINDS = 3 };
    alt_io_features *kinds[KINDS] = {&out->parts.polygons, &out->parts.lines, &out->parts.points};
    int32_t first = 0;
    for (int32_t i = 1; i < KINDS; i++)
        if (kinds[i]->count > kinds[first]->count) first = i;
    for (int32_t i = 0; i < KINDS; i++)
        ALT_TRY(alt_io_place(out->layer, kinds[(first + i) % KINDS], source, choice->layer));
    return ALLOT_OK;
}

void alt_io_outlines_free(alt_io_outlines *outlines)
{
    allot_io_layer_free(outlines->layer);
    free(outlines->parts.lines.items);
    free(outlines->parts.polygons.items);
    free(outlines->parts.points.items);
    *outlines = (alt_io_outlines){0};
}
