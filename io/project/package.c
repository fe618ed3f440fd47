#include "project/package.h"

#include "base/sql.h"
#include "base/values.h"
#include "geometry/index.h"
#include "write/writer.h"

#include <cpl_string.h>
#include <math.h>

enum { PATIENCE_MS = 5000, HEADER_SIZE = 8, EMPTY_FLAG = 16 };

static allot_status check(const alt_io_package *p, int result)
{
    if (result == SQLITE_OK) return ALLOT_OK;
    if (result == SQLITE_NOMEM) return ALLOT_NO_MEMORY;
    return alt_io_fail(p->io, ALLOT_BAD_FILE, "%s cannot be saved: %s", p->path,
                       result == SQLITE_BUSY ? "another program is using it"
                                             : sqlite3_errmsg(p->database));
}

allot_status alt_io_package_run(alt_io_package *p, char **answer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int result = alt_io_sql_run(p->database, answer, format, arguments);
    va_end(arguments);
    return check(p, result);
}

// The triggers that keep a spatial index call these. They read the box in a shape's header.
static const char *const measures[] = {"ST_MinX", "ST_MaxX", "ST_MinY", "ST_MaxY", "ST_IsEmpty"};

static void measure(sqlite3_context *call, int count, sqlite3_value **arguments)
{
    (void)count;
    size_t which = (size_t)((const char *const *)sqlite3_user_data(call) - measures);
    const unsigned char *shape = sqlite3_value_blob(arguments[0]);
    size_t size = (size_t)sqlite3_value_bytes(arguments[0]);
    if (size >= HEADER_SIZE && which == 4) sqlite3_result_int(call, (shape[3] & EMPTY_FLAG) != 0);
    if (size < HEADER_SIZE + 4 * sizeof(double) || which == 4 || !(shape[3] & 14)) return;
    double side;
    memcpy(&side, shape + HEADER_SIZE + which * sizeof side, sizeof side);
    if ((shape[3] & 1) != CPL_IS_LSB) CPL_SWAPDOUBLE(&side);
    sqlite3_result_double(call, side);
}

allot_status alt_io_package_open(alt_io_package *p)
{
    ALT_TRY(check(p, sqlite3_open_v2(p->path, &p->database, SQLITE_OPEN_READWRITE, NULL)));
    sqlite3_busy_timeout(p->database, PATIENCE_MS);
    for (int32_t i = 0; i < ALT_COUNT(measures); i++)
        ALT_TRY(
            check(p, sqlite3_create_function(p->database, measures[i], 1,
                                             SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS,
                                             (void *)&measures[i], measure, NULL, NULL)));
    char *id = NULL;
    allot_status status = alt_io_package_run(p, &id,
                                             "PRAGMA synchronous = EXTRA; SELECT srs_id FROM "
                                             "gpkg_geometry_columns WHERE table_name = 'parcels'");
    if (id) p->system_id = (int32_t)strtol(id, NULL, 10);
    sqlite3_free(id);
    return status;
}

void alt_io_package_close(alt_io_package *p)
{
    sqlite3_close(p->database);
    p->database = NULL;
    for (int32_t i = 0; i < p->known.count; i++) alt_io_declared_free(&p->known.items[i].shapes);
    p->known.count = 0;
    alt_arena_free(&p->arena);
}

static allot_status look(alt_io_cursor *s)
{
    if (s->looked) return ALLOT_OK;
    char *name = NULL;
    allot_status status = alt_io_package_run(
        s->package, &name,
        "SELECT name FROM sqlite_master WHERE type = 'table' AND name = %Q COLLATE NOCASE",
        s->kind->name);
    s->looked = true;
    s->exists = name != NULL;
    s->box = ALT_NO_EXTENT;
    sqlite3_free(name);
    if (status != ALLOT_OK || !s->exists || !s->kind->keyed) return status;
    return alt_io_package_run(s->package, NULL,
                              "CREATE INDEX IF NOT EXISTS \"allot_%w_by_id\" ON \"%w\" (\"%w\")",
                              s->kind->name, s->kind->name, s->rows->fields.items[0].name);
}

static allot_status create_table(alt_io_cursor *s)
{
    alt_io_package *p = s->package;
    const char *name = s->kind->name, *shape = s->kind->shape == ALLOT_IO_POINT  ? "POINT"
                                               : s->kind->shape == ALLOT_IO_LINE ? "LINESTRING"
                                                                                 : "POLYGON";
    ALT_TRY(alt_io_package_run(
        p, NULL,
        "CREATE TABLE \"%w\" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL%s%s);"
        "INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id) VALUES (%Q, %Q, %Q, "
        "%d)",
        name, s->kind->shape ? ", geom " : "", s->kind->shape ? shape : "", name,
        s->kind->shape ? "features" : "attributes", name, s->kind->shape ? p->system_id : 0));
    if (s->kind->keyed)
        ALT_TRY(alt_io_package_run(p, NULL, "ALTER TABLE \"%w\" ADD COLUMN \"%w\" INTEGER", name,
                                   s->rows->fields.items[0].name));
    if (s->kind->shape)
        ALT_TRY(alt_io_package_run(
            p, NULL, "INSERT INTO gpkg_geometry_columns VALUES (%Q, 'geom', %Q, %d, %d, 0)", name,
            shape, p->system_id, s->rows->heights != NULL));
    s->looked = false;
    return look(s);
}

// Appends the column for a field to `names`, and adds it to the table if it is not there.
static allot_status need_column(alt_io_cursor *s, allot_field field, const char *shape_column,
                                sqlite3_str *names)
{
    static const char *const types[] = {"TEXT",    "INTEGER", "REAL",     "TEXT", "MEDIUMINT",
                                        "BOOLEAN", "DATE",    "DATETIME", "BLOB"};
    sqlite3 *database = s->package->database;
    int is_key = 0;
    bool exists = sqlite3_table_column_metadata(database, NULL, s->kind->name, field.name, NULL,
                                                NULL, NULL, &is_key, NULL) == SQLITE_OK;
    // SQLite answers for its own names of the key too.
    if (exists && (is_key || EQUAL(field.name, shape_column))) {
        char *other = sqlite3_mprintf("%s_", field.name);
        ALT_NEED(other);
        allot_status status = need_column(s, (allot_field){other, field.type}, shape_column, names);
        sqlite3_free(other);
        return status;
    }
    sqlite3_str_appendf(names, "%s\"%w\"", sqlite3_str_length(names) ? ", " : "", field.name);
    if (exists) return ALLOT_OK;
    return alt_io_package_run(s->package, NULL, "ALTER TABLE \"%w\" ADD COLUMN \"%w\" %s",
                              s->kind->name, field.name, types[field.type]);
}

static allot_status compile(alt_io_cursor *s, sqlite3_stmt **out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    ALT_NEED(text);
    int result = sqlite3_prepare_v2(s->package->database, text, -1, out, NULL);
    sqlite3_free(text);
    return check(s->package, result);
}

// The fields are the first parameters, and the shape is the last.
static allot_status compile_puts(alt_io_cursor *s, const char *shape_column, sqlite3_str *names,
                                 sqlite3_str *marks)
{
    const allot_field *fields = s->rows->fields.items;
    int count = (int)s->rows->fields.count;
    for (int i = 0; i < count; i++) ALT_TRY(need_column(s, fields[i], shape_column, names));
    if (s->kind->shape) sqlite3_str_appendf(names, "%s\"%w\"", count++ ? ", " : "", shape_column);
    for (int i = 1; i <= count; i++) sqlite3_str_appendf(marks, "%s?%d", i > 1 ? ", " : "", i);
    ALT_NEED(!sqlite3_str_errcode(names) && !sqlite3_str_errcode(marks));
    const char *columns = sqlite3_str_value(names), *values = sqlite3_str_value(marks);
    ALT_TRY(compile(s, &s->insert, "INSERT INTO \"%w\" (%s) VALUES (%s)", s->kind->name, columns,
                    values));
    if (!s->kind->keyed) return ALLOT_OK;
    return compile(s, &s->update, "UPDATE \"%w\" SET (%s) = (%s) WHERE \"%w\" = ?1", s->kind->name,
                   columns, values, fields[0].name);
}

static allot_status find_transform(alt_io_package *p, alt_io_declared *d)
{
    if (d->system_id == p->system_id || !p->io->plane.working) return ALLOT_OK;
    char *text = NULL;
    allot_status status = alt_io_package_run(
        p, &text,
        "SELECT CASE WHEN organization = 'EPSG' COLLATE NOCASE THEN 'EPSG:' || "
        "organization_coordsys_id ELSE definition END FROM gpkg_spatial_ref_sys WHERE srs_id = %d",
        d->system_id);
    OGRSpatialReferenceH given = OSRNewSpatialReference(NULL), system = NULL;
    char *rest = text;
    if (text &&
        (STARTS_WITH(text, "EPSG:") ? OSRImportFromEPSG(given, (int)strtol(text + 5, NULL, 10))
                                    : OSRImportFromWkt(given, &rest)) == OGRERR_NONE)
        system = alt_io_system_copy(given);
    // A table with no system was read as the parcels are.
    d->is_transformed = system != NULL;
    if (status == ALLOT_OK && system) status = alt_io_transform_out(p->io, system, &d->transform);
    alt_io_system_free(given);
    alt_io_system_free(system);
    sqlite3_free(text);
    return status;
}

static allot_status learn_heights(alt_io_cursor *s, const char *column, alt_io_declared *d)
{
    sqlite3_stmt *query;
    ALT_TRY(compile(s, &query, "SELECT \"%w\" FROM \"%w\"", column, s->kind->name));
    allot_status status = ALLOT_OK;
    while (status == ALLOT_OK && sqlite3_step(query) == SQLITE_ROW) {
        const unsigned char *blob = sqlite3_column_blob(query, 0);
        status = alt_io_declared_learn(d, blob, (size_t)sqlite3_column_bytes(query, 0));
    }
    int result = sqlite3_finalize(query);
    ALT_TRY(status);
    ALT_TRY(check(s->package, result));
    return alt_io_declared_index(d);
}

// `text` is as look_at_shapes() asks for it.
static allot_status read_declaration(alt_io_cursor *s, const char *text, alt_io_declared *d)
{
    enum { NEVER, ALWAYS };
    char *rest;
    d->system_id = (int32_t)strtol(text, &rest, 10);
    long z = strtol(rest, &rest, 10), m = strtol(rest, &rest, 10);
    alt_span column = alt_span_trim(alt_span_of(rest));
    d->type = alt_io_type_named(alt_span_next(&column, ' '));
    ALT_TRY(find_transform(s->package, d));
    if (z != NEVER || m != NEVER) ALT_TRY(learn_heights(s, column.start, d));
    d->has_heights = z == ALWAYS || (z != NEVER && d->old.count > 0);
    d->has_measures = m == ALWAYS || (m != NEVER && d->old.count > 0);
    return ALLOT_OK;
}

static allot_status know_table(alt_io_cursor *s, const char *declaration)
{
    alt_io_package *p = s->package;
    for (s->known = 0; s->known < p->known.count; s->known++)
        if (strcmp(p->known.items[s->known].name, s->kind->name) == 0) break;
    if (s->known == p->known.count)
        ALT_NEED(ALT_PUSH(&p->arena, p->known, (alt_io_known_table){.name = s->kind->name}));
    alt_io_known_table *table = &p->known.items[s->known];
    if (table->declaration && strcmp(table->declaration, declaration) == 0) return ALLOT_OK;
    table->declaration = NULL;
    alt_io_declared_free(&table->shapes);
    ALT_TRY(read_declaration(s, declaration, &table->shapes));
    ALT_NEED(table->declaration = alt_arena_text(&p->arena, declaration));
    return ALLOT_OK;
}

// Call it before a row is changed, as the heights are learnt from the rows.
static allot_status look_at_shapes(alt_io_cursor *s)
{
    if (!s->kind->shape) return ALLOT_OK;
    char *declaration = NULL;
    allot_status status = alt_io_package_run(
        s->package, &declaration,
        "SELECT printf('%%d %%d %%d %%s %%s', srs_id, z, m, geometry_type_name, column_name) FROM "
        "gpkg_geometry_columns WHERE table_name = %Q COLLATE NOCASE",
        s->kind->name);
    if (status == ALLOT_OK && !declaration)
        status = alt_io_fail(s->package->io, ALLOT_BAD_FILE,
                             "%s cannot be saved: its table %s has lost its shapes",
                             s->package->path, s->kind->name);
    else if (status == ALLOT_OK) status = know_table(s, declaration);
    sqlite3_free(declaration);
    return status;
}

allot_status alt_io_cursor_prepare(alt_io_cursor *s)
{
    if (s->insert) return ALLOT_OK;
    ALT_TRY(look(s));
    if (!s->exists) ALT_TRY(create_table(s));
    ALT_TRY(look_at_shapes(s));
    char *column = NULL;
    sqlite3_str *names = sqlite3_str_new(NULL), *marks = sqlite3_str_new(NULL);
    allot_status status = alt_io_package_run(
        s->package, &column,
        "SELECT column_name FROM gpkg_geometry_columns WHERE table_name = %Q COLLATE NOCASE",
        s->kind->name);
    if (status == ALLOT_OK) status = compile_puts(s, column ? column : "", names, marks);
    sqlite3_free(sqlite3_str_finish(names));
    sqlite3_free(sqlite3_str_finish(marks));
    sqlite3_free(column);
    return status;
}

static allot_status encode(alt_io_cursor *s)
{
    alt_io_package *p = s->package;
    allot_polygon outline = s->rows->outline;
    int32_t count = alt_point_count(&outline);
    ALT_NEED(ALT_RESERVE(ALT_HEAP, p->points, count) && p->points.items);
    outline.points = memcpy(p->points.items, outline.points, (size_t)count * sizeof(allot_point));
    alt_io_declared *declared = &p->known.items[s->known].shapes;
    alt_io_transform_apply(declared->is_transformed ? &declared->transform : &p->transform,
                           p->points.items, count);
    for (int32_t i = 0; i < count; i++)
        if (!isfinite(outline.points[i].x) || !isfinite(outline.points[i].y))
            return alt_io_fail(p->io, ALLOT_BAD_FILE,
                               "%s cannot be saved: the town lies outside its coordinate system",
                               p->path);
    s->box = alt_extent_join(s->box, alt_polygon_extent(&outline));
    return alt_io_declared_encode(declared, s->kind->shape, &outline, s->rows->heights, &p->blob);
}

static allot_status step(alt_io_cursor *s, sqlite3_stmt *statement)
{
    sqlite3_step(statement);
    ALT_TRY(check(s->package, sqlite3_reset(statement)));
    s->touched = s->touched || sqlite3_changes(s->package->database) > 0;
    return ALLOT_OK;
}

static allot_status put_with(alt_io_cursor *s, sqlite3_stmt *statement)
{
    const alt_io_rows *rows = s->rows;
    const alt_io_buffer *blob = &s->package->blob;
    int result = SQLITE_OK, count = (int)rows->fields.count;
    for (int i = 0; result == SQLITE_OK && i < count; i++)
        result =
            alt_io_bind_value(statement, i + 1, rows->fields.items[i].type, rows->values.items[i]);
    if (result == SQLITE_OK && s->kind->shape)
        result = sqlite3_bind_blob64(statement, count + 1, blob->items, (sqlite3_uint64)blob->count,
                                     SQLITE_STATIC);
    ALT_TRY(check(s->package, result));
    return step(s, statement);
}

allot_status alt_io_cursor_put(alt_io_cursor *s)
{
    ALT_TRY(alt_io_cursor_prepare(s));
    if (s->kind->shape) ALT_TRY(encode(s));
    if (s->update) ALT_TRY(put_with(s, s->update));
    return s->update && sqlite3_changes(s->package->database) > 0 ? ALLOT_OK
                                                                  : put_with(s, s->insert);
}

allot_status alt_io_cursor_remove(alt_io_cursor *s, int64_t id)
{
    ALT_TRY(look(s));
    if (!s->exists) return ALLOT_OK;
    if (!s->remove) ALT_TRY(look_at_shapes(s));
    if (!s->remove)
        ALT_TRY(compile(s, &s->remove, "DELETE FROM \"%w\" WHERE \"%w\" = ?", s->kind->name,
                        s->rows->fields.items[0].name));
    sqlite3_bind_int64(s->remove, 1, id);
    return step(s, s->remove);
}

allot_status alt_io_cursor_clear(alt_io_cursor *s)
{
    ALT_TRY(look(s));
    if (s->exists) ALT_TRY(look_at_shapes(s));
    s->touched = s->exists;
    return s->exists ? alt_io_package_run(s->package, NULL, "DELETE FROM \"%w\"", s->kind->name)
                     : ALLOT_OK;
}

allot_status alt_io_cursor_close(alt_io_cursor *s, allot_status status)
{
    sqlite3_finalize(s->insert);
    sqlite3_finalize(s->update);
    sqlite3_finalize(s->remove);
    if (status != ALLOT_OK || !s->touched) return status;
    ALT_TRY(alt_io_package_run(s->package, NULL,
                               "UPDATE gpkg_contents SET last_change = "
                               "strftime('%%Y-%%m-%%dT%%H:%%M:%%fZ', 'now') WHERE table_name = %Q",
                               s->kind->name));
    if (s->box.low.x > s->box.high.x) return ALLOT_OK;
    return alt_io_package_run(
        s->package, NULL,
        "UPDATE gpkg_contents SET (min_x, max_x, min_y, max_y) = (SELECT "
        "min(ifnull(min_x, w), w), max(ifnull(max_x, e), e), "
        "min(ifnull(min_y, s), s), max(ifnull(max_y, n), n) FROM (SELECT "
        "%!.17g AS w, %!.17g AS e, %!.17g AS s, %!.17g AS n)) WHERE table_name = %Q",
        s->box.low.x, s->box.high.x, s->box.low.y, s->box.high.y, s->kind->name);
}

allot_status alt_io_package_record(void *package, const char *key, const char *value)
{
    if (!value)
        return alt_io_package_run(package, NULL,
                                  "DELETE FROM " ALT_IO_RECORD_TABLE " WHERE key = %Q", key);
    return alt_io_package_run(
        package, NULL,
        "DELETE FROM " ALT_IO_RECORD_TABLE " WHERE key = %Q AND value IS NOT %Q;"
        "INSERT INTO " ALT_IO_RECORD_TABLE " (key, value) SELECT %Q, %Q WHERE NOT EXISTS "
        "(SELECT 1 FROM " ALT_IO_RECORD_TABLE " WHERE key = %Q)",
        key, value, key, value, key);
}
