// Frames become a GDAL dataset in memory, so that they take the same road as any file.
#include "frames/frames.h"

#include <cpl_string.h>
#include <ogr_api.h>

struct alt_io_loan {
    const char *path;
    allot_io_frame frame;
    struct alt_io_loan *next;
};

static bool column_fits(const allot_io_column *column, int64_t count)
{
    if (!column->field.name || (count > 0 && !column->values)) return false;
    if (alt_io_stored_type(column->field.type) != ALLOT_TYPE_TEXT)
        return column->bytes == 8 * count;
    const char *text = column->values;
    for (int64_t i = 0; i < column->bytes; i++) count -= text[i] == '\0';
    return count == 0;
}

static bool frame_fits(const allot_io_frame *frame)
{
    if (!frame->name || frame->count < 0) return false;
    for (int32_t i = 0; i < frame->column_count; i++)
        if (!column_fits(&frame->columns[i], frame->count)) return false;
    for (int64_t i = 0; frame->wkb_ends && i < frame->count; i++)
        if (frame->wkb_ends[i] < (i > 0 ? frame->wkb_ends[i - 1] : 0)) return false;
    return true;
}

allot_status allot_io_lend(allot_io *io, const char *path, const allot_io_frame *frame)
{
    struct alt_io_loan *loan = ALT_ZEROED(&io->arena, struct alt_io_loan, 1), **last = &io->loans;
    if (loan) loan->path = alt_arena_text(&io->arena, path);
    if (!loan || !loan->path) return alt_io_finish(io, ALLOT_NO_MEMORY);
    (void)alt_read_sized(frame, 0, &loan->frame, sizeof loan->frame);
    if (!frame_fits(&loan->frame))
        return alt_io_fail(io, ALLOT_BAD_ARGUMENT,
                           "%s needs a name, and one item in each column for each feature", path);
    while (*last) last = &(*last)->next;
    *last = loan;
    return ALLOT_OK;
}

bool alt_io_is_lent(const allot_io *io, const char *path)
{
    for (const struct alt_io_loan *loan = io->loans; loan; loan = loan->next)
        if (strcmp(loan->path, path) == 0) return true;
    return false;
}

static const char *next_text(const char **at)
{
    const char *text = *at;
    *at += strlen(text) + 1;
    return text;
}

static allot_status take_record(allot_io_source *source, const allot_io_frame *frame)
{
    if (frame->column_count != 2 || frame->columns[0].field.type != ALLOT_TYPE_TEXT ||
        frame->columns[1].field.type != ALLOT_TYPE_TEXT)
        return alt_io_fail(source->io, ALLOT_BAD_ARGUMENT, "%s: %s must be two columns of text",
                           source->path, frame->name);
    const char *keys = frame->columns[0].values, *values = frame->columns[1].values;
    for (int64_t i = 0; i < frame->count; i++) {
        alt_io_fact fact = {next_text(&keys), next_text(&values)};
        ALT_NEED(ALT_PUSH(&source->arena, source->record, fact));
    }
    return ALLOT_OK;
}

static bool add_field(OGRLayerH layer, allot_field field)
{
    static const OGRFieldType types[] = {
        [ALLOT_TYPE_NULL] = OFTString,       [ALLOT_TYPE_INTEGER] = OFTInteger64,
        [ALLOT_TYPE_REAL] = OFTReal,         [ALLOT_TYPE_TEXT] = OFTString,
        [ALLOT_TYPE_INTEGER32] = OFTInteger, [ALLOT_TYPE_BOOLEAN] = OFTInteger,
        [ALLOT_TYPE_DATE] = OFTDate,         [ALLOT_TYPE_DATE_TIME] = OFTDateTime,
        [ALLOT_TYPE_BINARY] = OFTBinary};
    bool known = (unsigned)field.type < (unsigned)ALT_COUNT(types);
    OGRFieldDefnH definition = OGR_Fld_Create(field.name, known ? types[field.type] : OFTString);
    if (field.type == ALLOT_TYPE_BOOLEAN) OGR_Fld_SetSubType(definition, OFSTBoolean);
    bool made = OGR_L_CreateField(layer, definition, TRUE) == OGRERR_NONE;
    OGR_Fld_Destroy(definition);
    return made;
}

static allot_status make_layer(allot_io_source *source, const allot_io_frame *frame, OGRLayerH *out)
{
    OGRSpatialReferenceH system = NULL;
    if (frame->crs) {
        bool local = EQUAL(frame->crs, "local");
        system = OSRNewSpatialReference(NULL);
        if (strstr(frame->crs, "/vsi") ||
            OSRSetFromUserInput(system, local ? "LOCAL_CS[\"Local\",UNIT[\"metre\",1]]"
                                              : frame->crs) != OGRERR_NONE) {
            OSRRelease(system);
            return alt_io_fail(source->io, ALLOT_BAD_FILE,
                               "%s: \"%.100s\" is no known coordinate system", source->path,
                               frame->crs);
        }
    }
    OGRwkbGeometryType type = frame->shape == ALLOT_IO_POLYGON ? wkbPolygon
                              : frame->shape == ALLOT_IO_LINE  ? wkbLineString
                              : frame->shape == ALLOT_IO_POINT ? wkbPoint
                                                               : wkbUnknown;
    *out = GDALDatasetCreateLayer(source->dataset, frame->name, system,
                                  frame->wkb_ends ? type : wkbNone, NULL);
    if (system) OSRRelease(system);
    bool made = *out != NULL;
    for (int32_t i = 0; made && i < frame->column_count; i++)
        made = add_field(*out, frame->columns[i].field);
    return made ? ALLOT_OK : alt_io_fail_gdal(source->io, source->path, "read");
}

// `*texts` is where the column's next text begins.
static void set_value(OGRFeatureH feature, int field, const allot_io_column *column, int64_t row,
                      const char **texts)
{
    allot_type type = alt_io_stored_type(column->field.type);
    const char *text = type == ALLOT_TYPE_TEXT ? next_text(texts) : NULL;
    if (column->nulls && column->nulls[row]) return;
    if (type == ALLOT_TYPE_INTEGER) {
        OGR_F_SetFieldInteger64(feature, field, ((const int64_t *)column->values)[row]);
    } else if (type == ALLOT_TYPE_REAL) {
        OGR_F_SetFieldDouble(feature, field, ((const double *)column->values)[row]);
    } else if (column->field.type == ALLOT_TYPE_BINARY) {
        int length;
        GByte *bytes = CPLHexToBinary(text, &length);
        OGR_F_SetFieldBinary(feature, field, length, bytes);
        CPLFree(bytes);
    } else {
        OGR_F_SetFieldString(feature, field, text);
    }
}

// A geometry that cannot be read is left out here, and reported with its feature later.
static void set_geometry(OGRFeatureH feature, const allot_io_frame *frame, int64_t row)
{
    int64_t start = row > 0 ? frame->wkb_ends[row - 1] : 0, bytes = frame->wkb_ends[row] - start;
    OGRGeometryH geometry;
    if (bytes > 0 &&
        OGR_G_CreateFromWkbEx(frame->wkb + start, NULL, &geometry, (size_t)bytes) == OGRERR_NONE)
        OGR_F_SetGeometryDirectly(feature, geometry);
}

static allot_status take_layer(allot_io_source *source, const allot_io_frame *frame)
{
    OGRLayerH layer = NULL;
    ALT_TRY(make_layer(source, frame, &layer));
    const char **texts = ALT_ZEROED(&source->arena, const char *, frame->column_count + 1);
    ALT_NEED(texts);
    for (int32_t i = 0; i < frame->column_count; i++) texts[i] = frame->columns[i].values;
    for (int64_t row = 0; row < frame->count; row++) {
        OGRFeatureH feature = OGR_F_Create(OGR_L_GetLayerDefn(layer));
        ALT_NEED(feature);
        if (frame->wkb_ends) set_geometry(feature, frame, row);
        for (int32_t i = 0; i < frame->column_count; i++)
            set_value(feature, i, &frame->columns[i], row, &texts[i]);
        bool added = OGR_L_CreateFeature(layer, feature) == OGRERR_NONE;
        OGR_F_Destroy(feature);
        ALT_NEED(added);
        ALT_TRY(alt_io_check_cancel(source->io));
    }
    return ALLOT_OK;
}

allot_status alt_io_open_lent(allot_io_source *source, const char *path)
{
    ALT_TRY(alt_io_open_empty(source));
    for (const struct alt_io_loan *loan = source->io->loans; loan; loan = loan->next) {
        if (strcmp(loan->path, path) != 0) continue;
        bool is_record = strcmp(loan->frame.name, ALT_IO_RECORD_TABLE) == 0;
        ALT_TRY((is_record ? take_record : take_layer)(source, &loan->frame));
    }
    return ALLOT_OK;
}
