#include "write/writer.h"

#include "base/values.h"

#include <cpl_string.h>
#include <math.h>

static const char *const geojson[] = {"SIGNIFICANT_FIGURES=17", NULL};
static const char *const shapefile[] = {"ENCODING=UTF-8", "2GB_LIMIT=YES", "RESIZE=YES", NULL};

static const alt_io_write_format formats[] = {
    {".geojson", "GeoJSON", &alt_io_gdal_backend, geojson, .systems = ALT_IO_CODED_SYSTEM},
    {".json", "GeoJSON", &alt_io_gdal_backend, geojson, .systems = ALT_IO_CODED_SYSTEM},
    {".gpkg", "GPKG", &alt_io_geopackage_backend, .all_layers = true, .has_record = true,
     .most_fields = 1990},
    {".shp", "ESRI Shapefile", &alt_io_gdal_backend, .layer_options = shapefile,
     .most_fields = 2046},
    {".shp.zip", "ESRI Shapefile", &alt_io_gdal_backend, .layer_options = shapefile,
     .most_fields = 2046},
    {".fgb", "FlatGeobuf", .backend = &alt_io_gdal_backend},
    {".parquet", "Parquet", .backend = &alt_io_gdal_backend},
    {".geoparquet", "Parquet", .backend = &alt_io_gdal_backend},
    {".kml", "KML", &alt_io_gdal_backend, .systems = ALT_IO_DEGREES_ONLY,
     .barred_in_names = "&<>\""},
    {".dxf", .backend = &alt_io_dxf_backend, .all_layers = true},
    {".csv", .backend = &alt_io_csv_backend},
};

static allot_status prepare(allot_io_writer *writer, const char *path,
                            const allot_io_write_options *options)
{
    bool piped = strcmp(path, "-") == 0;
    for (int32_t i = 0; !writer->format && i < ALT_COUNT(formats); i++)
        if (piped || alt_io_ends_with(path, formats[i].ending)) writer->format = &formats[i];
    if (!writer->format)
        return alt_io_fail_code(
            writer->io, ALLOT_CODE_UNKNOWN_FORMAT,
            "%s: the name must end in .gpkg, .geojson, .shp, .shp.zip, .fgb, .parquet, .dxf, "
            ".kml or .csv",
            path);
    if (writer->format->driver)
        ALT_TRY(alt_io_need_driver(writer->io, path, writer->format->driver));
    const char *only = options->only_layer;
    if (!only && !writer->format->all_layers) only = options->main_layer;
    if (only) ALT_NEED(writer->only_layer = alt_arena_text(&writer->arena, only));
    if (!piped) ALT_TRY(allot_io_output_new(writer->io, path, options->overwrite, &writer->output));
    writer->shown = piped ? "standard output" : writer->output->shown;
    writer->path = piped ? "/vsistdout/" : writer->output->path;
    return allot_io_writer_record(writer, "format_version", CPLSPrintf("%d", ALT_IO_PLAIN_FORMAT));
}

allot_status allot_io_writer_new(allot_io *io, const char *path,
                                 const allot_io_write_options *options, allot_io_writer **out)
{
    *out = NULL;
    allot_io_write_options own;
    (void)alt_read_sized(options, 0, &own, sizeof own);
    allot_io_writer *writer = calloc(1, sizeof *writer);
    if (!writer) return alt_io_finish(io, ALLOT_NO_MEMORY);
    writer->io = io;
    allot_status status = prepare(writer, path, &own);
    if (status == ALLOT_OK)
        status = allot_io_writer_record(writer, "allot_version", allot_version());
    if (status == ALLOT_OK) *out = writer;
    else allot_io_writer_free(writer);
    return alt_io_finish(io, status);
}

void allot_io_writer_free(allot_io_writer *writer)
{
    if (!writer) return;
    alt_io_enter();
    if (writer->started) writer->format->backend->close(writer);
    alt_io_transform_free(&writer->transform);
    if (writer->system) OSRRelease(writer->system);
    allot_io_output_free(writer->output);
    alt_io_leave(writer->io, ALLOT_OK);
    free(writer->points.items);
    for (int32_t i = 0; i < ALT_COUNT(writer->texts); i++) free(writer->texts[i].items);
    alt_arena_free(&writer->arena);
    free(writer);
}

static bool name_is_taken(const allot_io_table *table, const char *name)
{
    for (int32_t i = 0; i < table->field_count; i++)
        if (EQUAL(table->fields[i].name, name)) return true;
    return false;
}

static allot_status add_field(allot_io_table *table, allot_field field)
{
    allot_io_writer *writer = table->writer;
    char *stem = alt_arena_text(&writer->arena, *field.name ? field.name : "field");
    const char *name = stem, *barred = writer->format->barred_in_names;
    // Some versions of GDAL's KML driver do not escape a name, and others may.
    if (stem && barred) alt_io_make_printable(stem);
    for (char *mark = stem; mark && barred && (mark = strpbrk(mark, barred));) *mark = '_';
    for (int n = 2; name && name_is_taken(table, name); n++)
        name = alt_arena_print(&writer->arena, "%s_%d", stem, n);
    ALT_NEED(name);
    if (strcmp(name, field.name) != 0)
        alt_io_notice(writer->io, "%s: the field \"%s\" of %s is written as %s", writer->shown,
                      field.name, table->name, name);
    table->fields[table->field_count++] = (allot_field){name, field.type};
    return ALLOT_OK;
}

static allot_status add_table(allot_io_writer *writer, const char *name, allot_io_shape shape,
                              const allot_field *fields, int32_t field_count, allot_io_table **out)
{
    int32_t most = writer->format->most_fields;
    if (most && field_count > most)
        return alt_io_fail(writer->io, ALLOT_TOO_LARGE,
                           "%s: the layer %s would have %d fields, and this format holds %d; take "
                           "some out of the input, or write a .geojson or .csv",
                           writer->shown, name, field_count, most);
    allot_io_table *table = ALT_ZEROED(&writer->arena, allot_io_table, 1);
    ALT_NEED(table);
    *table = (allot_io_table){writer, alt_arena_text(&writer->arena, name), shape,
                              .fields = ALT_ZEROED(&writer->arena, allot_field, field_count)};
    ALT_NEED(table->name && table->fields);
    for (int32_t i = 0; i < field_count; i++) ALT_TRY(add_field(table, fields[i]));
    ALT_NEED(ALT_PUSH(&writer->arena, writer->tables, table)); // NOLINT(bugprone-sizeof-expression)
    *out = table;
    return ALLOT_OK;
}

static allot_status check_not_started(const allot_io_writer *writer)
{
    if (!writer->started) return ALLOT_OK;
    return alt_io_fail(writer->io, ALLOT_BAD_ARGUMENT, "%s already has rows", writer->shown);
}

allot_status allot_io_writer_declare(allot_io_writer *writer, const char *name,
                                     allot_io_shape shape, const allot_field *fields,
                                     int32_t field_count, allot_io_table **out)
{
    *out = NULL;
    if (!writer) return ALLOT_OK;
    ALT_TRY(check_not_started(writer));
    if (*writer->offered) CPLStrlcat(writer->offered, ", ", sizeof writer->offered);
    CPLStrlcat(writer->offered, name, sizeof writer->offered);
    if (writer->only_layer && !EQUAL(writer->only_layer, name)) return ALLOT_OK;
    if (writer->tables.count > 0 && !writer->format->all_layers) return ALLOT_OK;
    return alt_io_finish(writer->io, add_table(writer, name, shape, fields, field_count, out));
}

allot_status allot_io_writer_record(allot_io_writer *writer, const char *key, const char *value)
{
    if (!writer) return ALLOT_OK;
    ALT_TRY(check_not_started(writer));
    alt_io_fact fact = {alt_arena_text(&writer->arena, key), alt_arena_text(&writer->arena, value)};
    int32_t at = 0;
    while (at < writer->record.count && strcmp(writer->record.items[at].key, key) != 0) at++;
    bool kept = fact.key && fact.value &&
                (at < writer->record.count || ALT_PUSH(&writer->arena, writer->record, fact));
    if (kept) writer->record.items[at] = fact;
    return alt_io_finish(writer->io, kept ? ALLOT_OK : ALLOT_NO_MEMORY);
}

static allot_status choose_system(allot_io_writer *writer)
{
    alt_io_systems allowed = writer->format->systems;
    writer->system = alt_io_system_copy(alt_io_output_system(writer->io));
    // GDAL would leave out of GeoJSON a system that it has no code for.
    bool uncoded = allowed == ALT_IO_CODED_SYSTEM && writer->system &&
                   !alt_io_system_identify(&writer->system);
    if (uncoded)
        alt_io_notice(writer->io, "%s is in WGS 84 degrees, as GeoJSON cannot name the system %s",
                      writer->shown, OSRGetName(writer->system));
    if (uncoded || allowed == ALT_IO_DEGREES_ONLY) {
        if (writer->system) OSRRelease(writer->system);
        writer->system = alt_io_system_degrees();
    }
    if (writer->format->backend == &alt_io_dxf_backend)
        return alt_io_transform_to_drawing(writer->io, writer->system, &writer->transform);
    return alt_io_transform_out(writer->io, writer->system, &writer->transform);
}

static allot_status start(allot_io_writer *writer)
{
    static const allot_field record[] = {{"key", ALLOT_TYPE_TEXT}, {"value", ALLOT_TYPE_TEXT}};
    if (writer->tables.count == 0)
        return alt_io_fail(writer->io, ALLOT_BAD_OPTION,
                           "the result has no layer \"%s\"; it has %s",
                           writer->only_layer ? writer->only_layer : "", writer->offered);
    char room[ALLOT_IO_NUMBER_ROOM];
    double unit = writer->io->plane.has_output ? 0 : writer->io->plane.drawn_unit;
    if (unit != 0 && unit != 1)
        ALT_TRY(allot_io_writer_record(writer, ALT_IO_DRAWING_UNIT_KEY,
                                       allot_io_value_text(alt_io_real(unit), room)));
    if (writer->io->has_osm)
        ALT_TRY(allot_io_writer_record(writer, ALT_IO_SOURCE_KEY, ALT_IO_OSM_SOURCE));
    if (writer->format->has_record)
        ALT_TRY(add_table(writer, ALT_IO_RECORD_TABLE, ALLOT_IO_NO_SHAPE, record, 2,
                          &writer->record_table));
    writer->started = true;
    ALT_TRY(choose_system(writer));
    ALT_TRY(writer->format->backend->start(writer));
    for (int64_t i = 0; writer->record_table && i < writer->record.count; i++) {
        allot_value values[] = {alt_io_text(writer->record.items[i].key),
                                alt_io_text(writer->record.items[i].value)};
        writer->record_table->rows++;
        ALT_TRY(writer->format->backend->add(writer->record_table, NULL, values));
    }
    return ALLOT_OK;
}

allot_status alt_io_add_row(allot_io_table *table, const allot_polygon *outline,
                            const allot_value *values)
{
    allot_io_writer *writer = table->writer;
    ALT_TRY(alt_io_check_cancel(writer->io));
    if (!writer->started) ALT_TRY(start(writer));
    table->rows++;
    if (table->shape == ALLOT_IO_NO_SHAPE) outline = NULL;
    if (!outline || !(writer->transform.handle || writer->transform.unit != 0))
        return writer->format->backend->add(table, outline, values);
    int32_t count = alt_point_count(outline);
    ALT_NEED(ALT_RESERVE(ALT_HEAP, writer->points, count));
    allot_point *points = writer->points.items;
    memcpy(points, outline->points, (size_t)count * sizeof *points);
    alt_io_transform_apply(&writer->transform, points, count);
    for (int32_t i = 0; i < count; i++)
        if (!isfinite(points[i].x))
            return alt_io_fail(writer->io, ALLOT_BAD_FILE, "%s: the result lies outside %s",
                               writer->shown, OSRGetName(writer->system));
    allot_polygon moved = {points, outline->ring_ends, outline->ring_count};
    return writer->format->backend->add(table, &moved, values);
}

allot_status allot_io_table_add(allot_io_table *table, const allot_polygon *outline,
                                const allot_value *values)
{
    if (!table) return ALLOT_OK;
    alt_io_enter();
    return alt_io_leave(table->writer->io, alt_io_add_row(table, outline, values));
}

allot_status allot_io_writer_commit(allot_io_writer *writer)
{
    if (!writer) return ALLOT_OK;
    alt_io_enter();
    allot_status status = writer->started ? ALLOT_OK : start(writer);
    if (status == ALLOT_OK) status = writer->format->backend->finish(writer);
    if (status == ALLOT_OK && writer->output) status = allot_io_output_commit(writer->output);
    return alt_io_leave(writer->io, status);
}
