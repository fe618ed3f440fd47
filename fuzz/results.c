// A project or a layout in which a few cells, rows, columns or tables have been changed, as other
// programs might. It is read by each command that takes a result, or edited and saved in place.
#include "program/folder.h"

#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>

static void edit(const char *members)
{
    inside_editor e;
    must(inside_open(&e, "case.gpkg"));
    must(inside_ask(&e, "/api/edit", members, NULL));
    inside_close(&e);
}

// It has a curve, a lock, a retired parcel, a drawn block, zones and land.
static void make_project(void)
{
    must(inside_run("subdivide streets.csv --crs local --boundary site.csv --exclude pond.csv "
                    "--zones pond.csv --area-max 900 -o case.gpkg"));
    edit("\"op\":\"field\",\"layer\":\"parcels\",\"id\":1,\"field\":\"name\",\"value\":\"Mill\"");
    edit("\"op\":\"params\",\"blocks\":[1],\"values\":{\"style\":\"none\"}");
    edit("\"op\":\"lock\",\"layer\":\"blocks\",\"ids\":[1],\"locked\":true");
    edit("\"op\":\"bend\",\"street\":5,\"points\":[145,15,145,35],\"curved\":true");
}

static void make_drawn(void)
{
    must(inside_run("subdivide blocks.csv --crs local --map area_max=map.asc -o case.gpkg"));
}

static void make_layout(void)
{
    must(inside_run("layout site.csv --crs local --area-min 2000 --levels 1 --corners site.csv "
                    "-o case.gpkg"));
}

// With a draft, for which the plane is recorded too.
static void make_in_degrees(void)
{
    must(inside_run("subdivide streets.csv --crs EPSG:3857 --output-crs EPSG:4326 -o case.gpkg"));
    edit("\"op\":\"site\",\"site\":{\"land\":[[[0,100,90,100,0,170]]],\"noStreet\":[],"
         "\"streets\":[],\"params\":{}}");
}

typedef struct {
    sqlite3 *database;
    char table[64], column[64], row[128]; // `row` is a condition.
} target;

static sqlite3_stmt *compile(const target *t, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    sqlite3_stmt *statement = NULL;
    sqlite3_prepare_v2(t->database, text, -1, &statement, NULL);
    sqlite3_free(text);
    return statement;
}

// A change that SQLite refuses is no change.
static void carry_out(sqlite3_stmt *statement)
{
    char *text = statement ? sqlite3_expanded_sql(statement) : NULL;
    if (sqlite3_step(statement) == SQLITE_DONE) show("%s;\n", text);
    sqlite3_free(text);
    sqlite3_finalize(statement);
}

// The first value of one of the rows, going round if there are too few.
static void pick(sqlite3_stmt *rows, int index, char *out, size_t room)
{
    *out = '\0';
    int count = 0;
    while (sqlite3_step(rows) == SQLITE_ROW) count++;
    for (int i = 0; count && i <= index % count && sqlite3_step(rows) == SQLITE_ROW; i++)
        (void)snprintf(out, room, "%s", (const char *)sqlite3_column_text(rows, 0));
    sqlite3_finalize(rows);
}

static void take_target(bytes *b, target *t)
{
    pick(compile(t, "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE "
                    "'rtree%%' AND name NOT LIKE 'sqlite%%' AND (name NOT LIKE 'gpkg%%' OR name "
                    "LIKE '%%contents' OR name LIKE '%%columns') ORDER BY name DESC"),
         take(b) % 32, t->table, sizeof t->table);
    pick(compile(t, "SELECT name FROM pragma_table_info(%Q) ORDER BY cid = 0", t->table),
         take(b) % 48, t->column, sizeof t->column);
    uint8_t row = take(b);
    pick(compile(t, "SELECT 'rowid = ' || rowid FROM \"%w\"", t->table), row % 32, t->row,
         sizeof t->row);
    if (row >= 224) (void)snprintf(t->row, sizeof t->row, "1");
}

// A shape's last bytes are its points.
static void spoil_shape(bytes *b, char *blob, size_t size)
{
    uint8_t how = take(b) % 4;
    size_t at = take(b), point = sizeof(allot_point);
    allot_point to = take_point(b);
    if (how == 1) to.x = strtod(take_text(b), NULL);
    if (how == 0) blob[at % size] = (char)take(b);
    else if (size > 4 * point)
        memcpy(blob + size - point * (1 + at % (size / point - 3)), &to, point);
}

static void spoil_cell(bytes *b, const target *t, sqlite3_stmt *update)
{
    char cell[2048] = "";
    sqlite3_stmt *old =
        compile(t, "SELECT \"%w\" FROM \"%w\" WHERE %s", t->column, t->table, t->row);
    bool shape = sqlite3_step(old) == SQLITE_ROW && sqlite3_column_type(old, 0) == SQLITE_BLOB;
    size_t size = (size_t)sqlite3_column_bytes(old, 0) % sizeof cell;
    if (size) memcpy(cell, sqlite3_column_blob(old, 0), size);
    sqlite3_finalize(old);
    if (shape && size) spoil_shape(b, cell, size);
    else spoil_text(b, cell, sizeof cell);
    if (shape) sqlite3_bind_blob(update, 1, cell, (int)size, SQLITE_TRANSIENT);
    else sqlite3_bind_text(update, 1, cell, -1, SQLITE_TRANSIENT);
}

static sqlite3_stmt *take_update(bytes *b, const target *t)
{
    sqlite3_stmt *update =
        compile(t, "UPDATE \"%w\" SET \"%w\" = ? WHERE %s", t->table, t->column, t->row);
    uint8_t how = take(b) % 8;
    if (how < 3) spoil_cell(b, t, update);
    else if (how < 6) sqlite3_bind_text(update, 1, take_text(b), -1, SQLITE_TRANSIENT);
    else if (how < 7) sqlite3_bind_int(update, 1, take(b) % 16);
    return update;
}

static sqlite3_stmt *take_copy(const target *t)
{
    char columns[2048];
    pick(compile(t,
                 "SELECT ifnull(group_concat('\"' || name || '\"'), '') FROM "
                 "pragma_table_info(%Q) WHERE NOT pk",
                 t->table),
         0, columns, sizeof columns);
    return compile(t, "INSERT INTO \"%w\" (%s) SELECT %s FROM \"%w\" WHERE %s", t->table, columns,
                   columns, t->table, t->row);
}

static sqlite3_stmt *take_change(bytes *b, const target *t)
{
    static const char *const types[] = {"TEXT", "INTEGER", "REAL",     "BOOLEAN",
                                        "DATE", "BLOB",    "DATETIME", "MEDIUMINT"};
    const char *type = TAKE_FROM(b, types);
    switch (take(b) % 16) {
    case 9: return compile(t, "DELETE FROM \"%w\" WHERE %s", t->table, t->row);
    case 10: return take_copy(t);
    case 11: return compile(t, "ALTER TABLE \"%w\" DROP COLUMN \"%w\"", t->table, t->column);
    case 12:
        return compile(t, "ALTER TABLE \"%w\" RENAME COLUMN \"%w\" TO \"%w\"", t->table, t->column,
                       take_text(b));
    case 13:
        return compile(t, "ALTER TABLE \"%w\" ADD COLUMN \"%w\" %s DEFAULT 3", t->table,
                       take_text(b), type);
    case 14: return compile(t, "DROP TABLE \"%w\"", t->table);
    default: return take_update(b, t);
    }
}

static void spoil(bytes *b)
{
    target t;
    assert_int_equal(sqlite3_open("case.gpkg", &t.database), SQLITE_OK);
    // They call functions of GDAL's.
    sqlite3_db_config(t.database, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    sqlite3_exec(t.database, "PRAGMA journal_mode = OFF; BEGIN", NULL, NULL, NULL);
    for (int changes = 1 + take(b) % 4; changes > 0; changes--) {
        take_target(b, &t);
        carry_out(take_change(b, &t));
    }
    carry_out(compile(&t, "COMMIT"));
    sqlite3_close(t.database);
}

// Whatever opens and can be saved must open again.
static void edit_in_place(bytes *b)
{
    inside_editor e;
    bool saved = false;
    if (passed(inside_open(&e, "case.gpkg"))) {
        sample_request request = sample_requests[take(b) % sample_request_count];
        show("%s\n", request.members);
        passed(inside_ask(&e, "/api/view", "", NULL));
        passed(inside_ask(&e, request.route, request.members, sample_upload(request.route)));
        saved = passed(inside_ask(&e, "/api/edit", "\"op\":\"save\"", NULL));
    }
    inside_close(&e);
    inside_patience = -1;
    if (saved) must(inside_open(&e, "case.gpkg"));
    inside_close(&e);
}

static void run(bytes *b)
{
    static fixture files[] = {{make_project, .path = "case.gpkg"},
                              {make_drawn, .path = "case.gpkg"},
                              {make_layout, .path = "case.gpkg"},
                              {make_in_degrees, .path = "case.gpkg"}};
    static const int often[] = {0, 0, 0, 0, 1, 1, 2, 2, 3};
    static const char *const commands[] = {
        "subdivide case.gpkg -o out.csv",
        "subdivide case.gpkg --layer blocks --zones pond.csv -o out.dxf",
        "subdivide case.gpkg --previous case.gpkg -o out.gpkg",
        "massing case.gpkg -o out.csv",
        "stats case.gpkg --json -o out.csv",
        "render case.gpkg --color width -o out.svg",
        "layout case.gpkg --no-optimize -o out.csv",
        NULL,
        NULL,
        NULL};
    put_fixture(&files[TAKE_FROM(b, often)]);
    put_text("pond.csv", sample_pond);
    const char *command = TAKE_FROM(b, commands);
    spoil(b);
    show("%s\n", command ? command : "edit case.gpkg");
    if (command && strncmp(command, "render", 6) == 0)
        passed(inside_run("render case.gpkg -o out.dxf")); // With its arcs and setbacks.
    if (command) passed(inside_run(command));
    else edit_in_place(b);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return in_empty_folder(run, data, size);
}
