// GDAL's fields and values as ours.
#include "base/encoding.h"
#include "base/values.h"
#include "read/layer.h"

#include <cpl_string.h>
#include <jansson.h>

static allot_type type_of(OGRFieldDefnH field)
{
    switch (OGR_Fld_GetType(field)) {
    case OFTInteger:
        return OGR_Fld_GetSubType(field) == OFSTBoolean ? ALLOT_TYPE_BOOLEAN : ALLOT_TYPE_INTEGER32;
    case OFTInteger64: return ALLOT_TYPE_INTEGER;
    case OFTReal: return ALLOT_TYPE_REAL;
    case OFTDate: return ALLOT_TYPE_DATE;
    case OFTDateTime: return ALLOT_TYPE_DATE_TIME;
    case OFTBinary: return ALLOT_TYPE_BINARY;
    default: return ALLOT_TYPE_TEXT;
    }
}

// Fields that the driver makes up, and the user never gave.
static bool is_drivers_own(alt_io_format format, const char *name)
{
    static const char *const kml[] = {"timestamp",  "begin",   "end",        "altitudeMode",
                                      "tessellate", "extrude", "visibility", "drawOrder",
                                      "icon",       "snippet", NULL};
    static const char *const dxf[] = {"PaperSpace", "SubClasses", "Text", NULL};
    return (format == ALT_IO_KML && alt_io_among(name, kml)) ||
           (format == ALT_IO_DXF && alt_io_among(name, dxf));
}

allot_status alt_io_read_fields(allot_io_layer *layer, OGRLayerH from,
                                bool (*keep)(const char *name), int **columns)
{
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(from);
    int count = OGR_FD_GetFieldCount(definition);
    layer->fields = ALT_ZEROED(&layer->arena, allot_field, count + 1);
    *columns = ALT_ZEROED(&layer->arena, int, count + 1);
    ALT_NEED(layer->fields && *columns);
    // A GeoPackage's key is a field of the user's, if the user named it.
    const char *key = layer->format == ALT_IO_GEOPACKAGE ? OGR_L_GetFIDColumn(from) : "";
    bool named = *key && !STARTS_WITH_CI(key, "fid") && !EQUAL(key, "ogc_fid");
    for (int i = named ? -1 : 0; i < count; i++) {
        OGRFieldDefnH field = i < 0 ? NULL : OGR_FD_GetFieldDefn(definition, i);
        const char *name = field ? OGR_Fld_GetNameRef(field) : key;
        if ((keep && !keep(name)) || is_drivers_own(layer->format, name)) continue;
        name = alt_io_copy_as_utf8(layer->io, &layer->arena, layer->path, name);
        ALT_NEED(name);
        (*columns)[layer->field_count] = i;
        layer->fields[layer->field_count++] =
            (allot_field){name, field ? type_of(field) : ALLOT_TYPE_INTEGER};
    }
    return ALLOT_OK;
}

static const char *date_text(alt_arena *arena, OGRFeatureH from, int column, bool with_time)
{
    int year, month, day, hour, minute, zone;
    float second;
    OGR_F_GetFieldAsDateTimeEx(from, column, &year, &month, &day, &hour, &minute, &second, &zone);
    if (!with_time) return alt_arena_print(arena, "%04d-%02d-%02d", year, month, day);
    // GDAL counts a zone in quarters of an hour from 100, and has 0 and 1 for none.
    char offset[16] = "";
    int quarters = abs(zone - 100), thousandths = (int)lroundf(second * 1000);
    if (zone == 100) offset[0] = 'Z';
    else if (zone > 1)
        CPLsnprintf(offset, sizeof offset, "%c%02d:%02d", zone > 100 ? '+' : '-', quarters / 4,
                    quarters % 4 * 15);
    return alt_arena_print(arena, "%04d-%02d-%02dT%02d:%02d:%02d.%03d%s", year, month, day, hour,
                           minute, thousandths / 1000, thousandths % 1000, offset);
}

// No format writes lists well, so they travel as JSON text.
static const char *list_text(alt_arena *arena, OGRFeatureH from, int column, OGRFieldType type)
{
    json_t *list = json_array();
    int count = 0;
    if (type == OFTStringList) {
        for (char **text = OGR_F_GetFieldAsStringList(from, column); text && *text; text++)
            json_array_append_new(list, json_string(*text));
    } else if (type == OFTRealList) {
        const double *reals = OGR_F_GetFieldAsDoubleList(from, column, &count);
        for (int i = 0; i < count; i++) json_array_append_new(list, json_real(reals[i]));
    } else if (type == OFTIntegerList) {
        const int *integers = OGR_F_GetFieldAsIntegerList(from, column, &count);
        for (int i = 0; i < count; i++) json_array_append_new(list, json_integer(integers[i]));
    } else {
        const GIntBig *integers = OGR_F_GetFieldAsInteger64List(from, column, &count);
        for (int i = 0; i < count; i++) json_array_append_new(list, json_integer(integers[i]));
    }
    char *text = json_dumps(list, JSON_COMPACT | JSON_REAL_PRECISION(15));
    const char *copy = text ? alt_arena_text(arena, text) : NULL;
    free(text);
    json_decref(list);
    return copy;
}

static const char *text_of(allot_io_layer *layer, OGRFeatureH from, int column, OGRFieldType type)
{
    switch (type) {
    case OFTDate:
    case OFTDateTime: return date_text(&layer->arena, from, column, type == OFTDateTime);
    case OFTStringList:
    case OFTRealList:
    case OFTIntegerList:
    case OFTInteger64List: return list_text(&layer->arena, from, column, type);
    default:
        return alt_io_copy_as_utf8(layer->io, &layer->arena, layer->path,
                                   OGR_F_GetFieldAsString(from, column));
    }
}

allot_status alt_io_read_values(allot_io_layer *layer, OGRFeatureH from, const int *columns,
                                const allot_value **out)
{
    // One to spare, so that every feature's values have an address of their own.
    allot_value *values = ALT_ZEROED(&layer->arena, allot_value, ALT_MAX(layer->field_count, 1));
    ALT_NEED(values);
    *out = values;
    for (int32_t i = 0; i < layer->field_count; i++) {
        int column = columns[i];
        if (column < 0) values[i] = alt_io_integer(OGR_F_GetFID(from));
        if (column < 0 || !OGR_F_IsFieldSetAndNotNull(from, column)) continue;
        OGRFieldType type = OGR_Fld_GetType(OGR_F_GetFieldDefnRef(from, column));
        if (type == OFTInteger || type == OFTInteger64) {
            values[i] = alt_io_integer(OGR_F_GetFieldAsInteger64(from, column));
        } else if (type == OFTReal) {
            values[i] = alt_io_real(OGR_F_GetFieldAsDouble(from, column));
        } else {
            values[i] = alt_io_text(text_of(layer, from, column, type));
            ALT_NEED(values[i].text);
        }
    }
    return ALLOT_OK;
}
