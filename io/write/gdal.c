// The formats that GDAL writes.
#include "base/os.h"
#include "base/values.h"
#include "read/layer.h"
#include "write/writer.h"

#include <cpl_string.h>
#include <errno.h>

enum { SHAPEFILE_TEXT_LENGTH = 254, LITTLE_ROOM = 1 << 20 };

// A driver that has lost a write goes on, and then complains of something else.
static bool disk_is_full(const allot_io_writer *writer)
{
    int64_t room = writer->output ? alt_os_free_bytes(writer->output->folder) : -1;
    return room >= 0 && room < LITTLE_ROOM;
}

// Several drivers do not look at what write() returns, so errno is cleared before each call into
// one, and read after it.
static allot_status check_written(allot_io_writer *writer, bool done)
{
    int error = errno;
    if (!done && disk_is_full(writer)) error = ENOSPC;
    if (alt_os_lost_write(error))
        return alt_io_fail(writer->io, ALLOT_BAD_FILE, "%s cannot be written: %s", writer->shown,
                           strerror(error));
    if (!done && strstr(CPLGetLastErrorMsg(), "2GB"))
        return alt_io_fail(writer->io, ALLOT_TOO_LARGE,
                           "%s would pass the 2 GB that a Shapefile holds; write a .gpkg",
                           writer->shown);
    if (!done && strstr(CPLGetLastErrorMsg(), "Record length limit"))
        return alt_io_fail(writer->io, ALLOT_TOO_LARGE,
                           "%s would have more in its fields than a Shapefile holds; write a .gpkg",
                           writer->shown);
    return done ? ALLOT_OK : alt_io_fail_gdal(writer->io, writer->shown, "written");
}

static bool driver_is(const allot_io_writer *writer, const char *name)
{
    return strcmp(writer->format->driver, name) == 0;
}

allot_status alt_io_create_dataset(allot_io_writer *writer)
{
    GDALDriverH driver = GDALGetDriverByName(writer->format->driver);
    errno = 0;
    if (driver) writer->dataset = GDALCreate(driver, writer->path, 0, 0, 0, GDT_Unknown, NULL);
    return check_written(writer, writer->dataset != NULL);
}

static OGRFieldType gdal_type(const allot_io_writer *writer, allot_type type)
{
    bool full = driver_is(writer, "GPKG") || driver_is(writer, "FlatGeobuf") ||
                driver_is(writer, "Parquet");
    switch (type) {
    case ALLOT_TYPE_INTEGER: return OFTInteger64;
    case ALLOT_TYPE_INTEGER32:
    case ALLOT_TYPE_BOOLEAN: return OFTInteger;
    case ALLOT_TYPE_REAL: return OFTReal;
    case ALLOT_TYPE_DATE:
        return driver_is(writer, "GPKG") || driver_is(writer, "ESRI Shapefile") ||
                       driver_is(writer, "Parquet")
                   ? OFTDate
                   : OFTString;
    case ALLOT_TYPE_DATE_TIME: return full ? OFTDateTime : OFTString;
    case ALLOT_TYPE_BINARY: return driver_is(writer, "GPKG") ? OFTBinary : OFTString;
    default: return OFTString;
    }
}

allot_status alt_io_create_layer(allot_io_table *table, OGRSpatialReferenceH system,
                                 const char *const *options, OGRLayerH *out)
{
    allot_io_writer *writer = table->writer;
    OGRwkbGeometryType type = table->shape == ALLOT_IO_POLYGON ? wkbPolygon
                              : table->shape == ALLOT_IO_LINE  ? wkbLineString
                              : table->shape == ALLOT_IO_POINT ? wkbPoint
                                                               : wkbNone;
    if (table->has_heights) type = OGR_GT_SetZ(type);
    errno = 0;
    *out = GDALDatasetCreateLayer(writer->dataset, table->name, system, type, (char **)options);
    bool made = *out != NULL;
    for (int32_t i = 0; made && i < table->field_count; i++) {
        allot_field field = table->fields[i];
        OGRFieldDefnH definition = OGR_Fld_Create(field.name, gdal_type(writer, field.type));
        if (field.type == ALLOT_TYPE_BOOLEAN) OGR_Fld_SetSubType(definition, OFSTBoolean);
        made = OGR_L_CreateField(*out, definition, TRUE) == OGRERR_NONE;
        OGR_Fld_Destroy(definition);
    }
    return check_written(writer, made);
}

void alt_io_close_dataset(allot_io_writer *writer)
{
    if (writer->dataset) GDALClose(writer->dataset);
    writer->dataset = NULL;
}

allot_status alt_io_finish_dataset(allot_io_writer *writer)
{
    CPLErrorReset();
    errno = 0;
    alt_io_close_dataset(writer);
    bool flushed = writer->output || (fflush(stdout) == 0 && !ferror(stdout));
    return check_written(writer, flushed && CPLGetLastErrorType() != CE_Failure);
}

// The user's fields come last, and so are the first to be named. Every result has street_widths.
static void note_long_names(const allot_io_table *table)
{
    OGRFeatureDefnH made = OGR_L_GetLayerDefn(table->state);
    for (int i = ALT_MIN(table->field_count, OGR_FD_GetFieldCount(made)) - 1; i >= 0; i--) {
        const char *name = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(made, i));
        if (strcmp(name, table->fields[i].name) == 0 ||
            strcmp(table->fields[i].name, "street_widths") == 0)
            continue;
        alt_io_notice(table->writer->io,
                      "%s: a Shapefile cuts long names of fields short, as %s to %s; a GeoPackage "
                      "keeps them",
                      table->writer->shown, table->fields[i].name, name);
        return;
    }
}

static allot_status start(allot_io_writer *writer)
{
    allot_io_table *table = writer->tables.items[0];
    ALT_TRY(alt_io_create_dataset(writer));
    ALT_TRY(
        alt_io_create_layer(table, writer->system, writer->format->layer_options, &table->state));
    if (driver_is(writer, "ESRI Shapefile")) note_long_names(table);
    return ALLOT_OK;
}

static void note_long_text(const allot_io_table *table, int32_t i, const char *text)
{
    if (driver_is(table->writer, "ESRI Shapefile") && strlen(text) > SHAPEFILE_TEXT_LENGTH)
        alt_io_notice(table->writer->io,
                      "%s: a Shapefile cuts long values of %s short; a GeoPackage keeps them",
                      table->writer->shown, table->fields[i].name);
}

static allot_status add(allot_io_table *table, const allot_polygon *outline,
                        const allot_value *values)
{
    OGRFeatureH feature = OGR_F_Create(OGR_L_GetLayerDefn(table->state));
    ALT_NEED(feature);
    if (outline) OGR_F_SetGeometryDirectly(feature, alt_io_geometry_of(outline, table->shape));
    for (int32_t i = 0; outline && table->heights && i < outline->ring_ends[0]; i++)
        OGR_G_SetPoint(OGR_F_GetGeometryRef(feature), i, outline->points[i].x, outline->points[i].y,
                       table->heights[i]);
    // The KML driver puts fields of its own before ours.
    int column = OGR_F_GetFieldCount(feature) - table->field_count;
    for (int32_t i = 0; i < table->field_count; i++, column++) {
        allot_value value = values[i];
        if (value.type == ALLOT_TYPE_TEXT) note_long_text(table, i, value.text);
        switch (value.type) {
        case ALLOT_TYPE_INTEGER: OGR_F_SetFieldInteger64(feature, column, value.integer); break;
        case ALLOT_TYPE_REAL: OGR_F_SetFieldDouble(feature, column, value.real); break;
        case ALLOT_TYPE_TEXT: OGR_F_SetFieldString(feature, column, value.text); break;
        default: OGR_F_SetFieldNull(feature, column);
        }
    }
    errno = 0;
    bool done = OGR_L_CreateFeature(table->state, feature) == OGRERR_NONE;
    allot_status status = check_written(table->writer, done);
    OGR_F_Destroy(feature);
    return status;
}

static int64_t count_readable(const allot_io_writer *writer)
{
    const char *const drivers[] = {writer->format->driver, NULL};
    GDALDatasetH dataset = GDALOpenEx(writer->path, GDAL_OF_VECTOR, drivers, NULL, NULL);
    if (!dataset) return -1;
    OGRLayerH layer = GDALDatasetGetLayer(dataset, 0);
    int64_t count = 0;
    for (OGRFeatureH feature; layer && (feature = OGR_L_GetNextFeature(layer)); count++)
        OGR_F_Destroy(feature);
    GDALClose(dataset);
    return count;
}

// These do most of their writing as they close, and then tidy up, which hides a failure.
static allot_status finish(allot_io_writer *writer)
{
    ALT_TRY(alt_io_finish_dataset(writer));
    int64_t rows = writer->tables.items[0]->rows;
    bool late = driver_is(writer, "FlatGeobuf") || driver_is(writer, "Parquet") ||
                alt_io_ends_with(writer->path, ".zip");
    if (!late || rows == 0 || count_readable(writer) == rows) return ALLOT_OK;
    return alt_io_fail(writer->io, ALLOT_BAD_FILE,
                       "%s cannot be written: it came out cut short; the disk may be full",
                       writer->shown);
}

const alt_io_backend alt_io_gdal_backend = {start, add, finish, alt_io_close_dataset};
