// GDAL makes the GeoPackage with its layers empty. The rows and the spatial indexes then go in
// through SQLite, which is several times faster.
#include "base/sql.h"
#include "base/values.h"
#include "geometry/index.h"
#include "write/batch.h"
#include "write/rtree.h"
#include "write/writer.h"

#include <cpl_string.h>

typedef struct {
    const char *key_column, *shape_column;
    alt_io_batch batch;
    alt_arena waiting; // The shapes and texts of the batch.
    ALT_LIST(alt_io_cell) cells;
    allot_window box;
} table_state;

typedef struct {
    sqlite3 *database;
    int32_t system_id;
    char *triggers; // They are off while the rows go in, as they call functions of GDAL's.
    alt_io_buffer blob;
} package;

static allot_status check(const allot_io_writer *writer, int result)
{
    const package *p = writer->state;
    if (result == SQLITE_OK) return ALLOT_OK;
    if (result == SQLITE_NOMEM) return ALLOT_NO_MEMORY;
    int error = result == SQLITE_IOERR ? sqlite3_system_errno(p->database) : 0;
    return alt_io_fail(writer->io, ALLOT_BAD_FILE, "%s cannot be written: %s", writer->shown,
                       error ? strerror(error) : sqlite3_errstr(result));
}

// As alt_io_sql_run().
static allot_status execute(const allot_io_writer *writer, char **answer, const char *format, ...)
{
    const package *p = writer->state;
    va_list arguments;
    va_start(arguments, format);
    int result = alt_io_sql_run(p->database, answer, format, arguments);
    va_end(arguments);
    return check(writer, result);
}

// The user's fields keep their names, and the table's own columns give way.
static const char *free_name(const allot_io_table *table, const char *name)
{
    for (int32_t i = 0; name && i < table->field_count; i++)
        if (EQUAL(table->fields[i].name, name)) {
            name = alt_arena_print(&table->writer->arena, "%s_", name);
            i = -1;
        }
    return name;
}

static allot_status create_layer(allot_io_table *table, OGRSpatialReferenceH system)
{
    alt_arena *arena = &table->writer->arena;
    table_state *s = table->state = ALT_ZEROED(arena, table_state, 1);
    ALT_NEED(s);
    *s = (table_state){free_name(table, "fid"), free_name(table, "geom"), .box = ALT_NO_EXTENT};
    ALT_NEED(s->key_column && s->shape_column);
    const char *options[] = {alt_arena_print(arena, "FID=%s", s->key_column),
                             alt_arena_print(arena, "GEOMETRY_NAME=%s", s->shape_column), NULL};
    ALT_NEED(options[0] && options[1]);
    OGRLayerH layer;
    return alt_io_create_layer(table, table->shape ? system : NULL, options, &layer);
}

static allot_status create_layers(allot_io_writer *writer)
{
    // With no system at all, GDAL would say that the numbers are degrees.
    OGRSpatialReferenceH local =
        OSRNewSpatialReference("LOCAL_CS[\"Undefined Cartesian SRS\",UNIT[\"metre\",1]]");
    CPLSetThreadLocalConfigOption("OGR_SQLITE_SYNCHRONOUS", "OFF");
    // Large pages take far fewer calls to the system, but each of some twenty tables needs one.
    if (writer->is_large) CPLSetThreadLocalConfigOption("OGR_SQLITE_PRAGMA", "page_size=32768");
    allot_status status = alt_io_create_dataset(writer);
    if (writer->is_large) CPLSetThreadLocalConfigOption("OGR_SQLITE_PRAGMA", NULL);
    CPLSetThreadLocalConfigOption("OGR_SQLITE_SYNCHRONOUS", NULL);
    for (int64_t i = 0; status == ALLOT_OK && i < writer->tables.count; i++)
        status = create_layer(writer->tables.items[i], writer->system ? writer->system : local);
    if (status == ALLOT_OK) status = alt_io_finish_dataset(writer);
    OSRRelease(local);
    return status;
}

static allot_status drop_triggers(allot_io_writer *writer)
{
    package *p = writer->state;
    char *drops = NULL;
    ALT_TRY(execute(writer, &p->triggers,
                    "SELECT group_concat(sql, ';') FROM sqlite_master WHERE type = 'trigger'"));
    allot_status status = execute(writer, &drops,
                                  "SELECT group_concat(printf('DROP TRIGGER \"%%w\"', name), ';') "
                                  "FROM sqlite_master WHERE type = 'trigger'");
    if (status == ALLOT_OK) status = execute(writer, NULL, "%s", drops);
    sqlite3_free(drops);
    return status;
}

static allot_status start(allot_io_writer *writer)
{
    package *p = writer->state = ALT_ZEROED(&writer->arena, package, 1);
    ALT_NEED(p);
    ALT_TRY(create_layers(writer));
    ALT_TRY(check(writer, sqlite3_open_v2(writer->path, &p->database,
                                          SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL)));
    // The file is thrown away on any failure, so it needs no journal.
    char *id = NULL;
    allot_status status = execute(writer, &id,
                                  "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN;"
                                  "SELECT max(srs_id) FROM gpkg_geometry_columns");
    if (id) p->system_id = (int32_t)strtol(id, NULL, 10);
    sqlite3_free(id);
    ALT_TRY(status);
    return drop_triggers(writer);
}

static char *put(char *at, const void *bytes, size_t size)
{
    return (char *)memcpy(at, bytes, size) + size;
}

static char *put_count(char *at, int32_t count)
{
    return put(at, &count, sizeof count);
}

// GeoPackage's header, then well-known binary; both in this machine's byte order.
bool alt_io_encode_shape(alt_io_buffer *blob, int32_t system_id, allot_io_shape shape,
                         const allot_polygon *outline, const double *heights, allot_window box)
{
    const double sides[] = {box.low.x, box.high.x, box.low.y, box.high.y};
    const char order = CPL_IS_LSB, header[] = {'G', 'P', 0, (char)(2 | order)};
    const allot_point *points = outline->points;
    int64_t size = 64 + 24 * (int64_t)alt_point_count(outline) + 20LL * outline->ring_count;
    if (!alt_io_buffer_reserve(blob, size)) return false;
    char *at = put_count(put(blob->items, header, sizeof header), system_id);
    at = put(put(at, sides, sizeof sides), &order, 1);
    at = put_count(at, shape == ALLOT_IO_POLYGON ? wkbPolygon
                       : shape == ALLOT_IO_LINE  ? wkbLineString + (heights ? ALT_IO_WKB_Z : 0)
                                                 : wkbPoint);
    bool closed = shape == ALLOT_IO_POLYGON;
    if (closed) at = put_count(at, outline->ring_count);
    for (int32_t r = 0, first = 0; r < outline->ring_count; first = outline->ring_ends[r++]) {
        int32_t count = outline->ring_ends[r] - first;
        if (shape != ALLOT_IO_POINT) at = put_count(at, count + closed);
        if (!heights) at = put(at, points + first, (size_t)count * sizeof *points);
        for (int32_t i = first; heights && i < first + count; i++)
            at = put(put(at, points + i, sizeof *points), heights + i, sizeof *heights);
        if (closed) at = put(at, points + first, sizeof *points);
    }
    blob->count = at - blob->items;
    return true;
}

static allot_status bind_shape(allot_io_table *table, int column, const allot_polygon *outline)
{
    package *p = table->writer->state;
    table_state *s = table->state;
    allot_window box = alt_polygon_extent(outline);
    s->box = alt_extent_join(s->box, box);
    ALT_NEED(ALT_PUSH(ALT_HEAP, s->cells, alt_io_cell_around(table->rows, box.low, box.high)));
    ALT_NEED(
        alt_io_encode_shape(&p->blob, p->system_id, table->shape, outline, table->heights, box));
    const char *blob = ALT_COPY(&s->waiting, char, p->blob.items, p->blob.count);
    ALT_NEED(blob);
    return check(table->writer, sqlite3_bind_blob64(s->batch.insert, column, blob,
                                                    (sqlite3_uint64)p->blob.count, SQLITE_STATIC));
}

int alt_io_bind_value(sqlite3_stmt *insert, int column, allot_type type, allot_value value)
{
    if (value.type == ALLOT_TYPE_INTEGER) return sqlite3_bind_int64(insert, column, value.integer);
    if (value.type == ALLOT_TYPE_REAL) return sqlite3_bind_double(insert, column, value.real);
    if (value.type != ALLOT_TYPE_TEXT) return sqlite3_bind_null(insert, column);
    if (type != ALLOT_TYPE_BINARY)
        return sqlite3_bind_text(insert, column, value.text, -1, SQLITE_STATIC);
    int length;
    GByte *bytes = CPLHexToBinary(value.text, &length);
    return sqlite3_bind_blob(insert, column, bytes, length, VSIFree);
}

static int bind_copy(table_state *s, int column, const char *text)
{
    size_t length = strlen(text);
    const char *copy = ALT_COPY(&s->waiting, char, text, length + 1);
    return copy ? sqlite3_bind_text64(s->batch.insert, column, copy, length, SQLITE_STATIC,
                                      SQLITE_UTF8)
                : SQLITE_NOMEM;
}

// The key is left unbound, so SQLite numbers the rows from 1, as the index does.
static allot_status add(allot_io_table *table, const allot_polygon *outline,
                        const allot_value *values)
{
    const package *p = table->writer->state;
    table_state *s = table->state;
    if (!s->batch.insert)
        ALT_TRY(check(table->writer, alt_io_batch_start(&s->batch, p->database, table->name, "",
                                                        (outline ? 2 : 1) + table->field_count)));
    if (s->batch.rows == 0) alt_arena_reset(&s->waiting);
    int result = SQLITE_OK, column = alt_io_batch_column(&s->batch) + 1;
    if (outline) ALT_TRY(bind_shape(table, column++, outline));
    for (int32_t i = 0; result == SQLITE_OK && i < table->field_count; i++) {
        allot_type type = table->fields[i].type;
        if (values[i].type == ALLOT_TYPE_TEXT && type != ALLOT_TYPE_BINARY)
            result = bind_copy(s, column++, values[i].text);
        else result = alt_io_bind_value(s->batch.insert, column++, type, values[i]);
    }
    return check(table->writer, result == SQLITE_OK ? alt_io_batch_end_row(&s->batch) : result);
}

static allot_status finish_table(allot_io_table *table)
{
    allot_io_writer *writer = table->writer;
    const package *p = writer->state;
    table_state *s = table->state;
    ALT_TRY(check(writer, alt_io_batch_flush(&s->batch)));
    ALT_TRY(execute(writer, NULL,
                    "UPDATE gpkg_ogr_contents SET feature_count = %lld WHERE table_name = %Q",
                    (long long)table->rows, table->name));
    if (s->cells.count == 0) return ALLOT_OK;
    ALT_TRY(execute(writer, NULL,
                    "UPDATE gpkg_contents SET min_x = %!.17g, min_y = %!.17g, max_x = %!.17g, "
                    "max_y = %!.17g WHERE table_name = %Q",
                    s->box.low.x, s->box.low.y, s->box.high.x, s->box.high.y, table->name));
    const char *index =
        alt_arena_print(&writer->arena, "rtree_%s_%s", table->name, s->shape_column);
    ALT_NEED(index);
    return check(writer, alt_io_pack_rtree(p->database, index, s->cells.items, s->cells.count));
}

static void close_package(allot_io_writer *writer)
{
    package *p = writer->state;
    alt_io_close_dataset(writer);
    if (!p) return;
    for (int64_t i = 0; i < writer->tables.count; i++) {
        table_state *s = writer->tables.items[i]->state;
        if (!s) continue;
        alt_io_batch_free(&s->batch);
        alt_arena_free(&s->waiting);
        free(s->cells.items);
    }
    sqlite3_close(p->database);
    sqlite3_free(p->triggers);
    free(p->blob.items);
    writer->state = NULL;
}

static allot_status finish(allot_io_writer *writer)
{
    const package *p = writer->state;
    for (int64_t i = 0; i < writer->tables.count; i++)
        ALT_TRY(finish_table(writer->tables.items[i]));
    ALT_TRY(execute(writer, NULL, "%s; COMMIT", p->triggers));
    close_package(writer);
    return ALLOT_OK;
}

const alt_io_backend alt_io_geopackage_backend = {start, add, finish, close_package};
