// package.h: changes the rows of an existing GeoPackage, through SQLite.
#pragma once
#include "project/declared.h"
#include "project/tables.h"

#include <sqlite3.h>

// What is known of a table with shapes, for as long as its declaration stays the same.
typedef struct {
    const char *name, *declaration;
    alt_io_declared shapes;
} alt_io_known_table;

typedef struct alt_io_package {
    allot_io *io;
    const char *path;
    sqlite3 *database;
    int32_t system_id;          // Of the parcels, and of new tables.
    alt_io_transform transform; // From the job's plane to that.
    ALT_LIST(alt_io_known_table) known;
    alt_arena arena;
    ALT_LIST(allot_point) points;
    alt_io_buffer blob;
} alt_io_package;

// Opens `path`, which must be set, with `io`.
allot_status alt_io_package_open(alt_io_package *p);
void alt_io_package_close(alt_io_package *p);

// As alt_io_sql_run().
allot_status alt_io_package_run(alt_io_package *p, char **answer, const char *format, ...);

// Sets a key of the record, or with a NULL `value` removes it.
allot_status alt_io_package_record(void *package, const char *key, const char *value);

// One table, during a transaction. Start it zeroed but for the first three.
typedef struct {
    alt_io_package *package;
    const alt_io_city_table_kind *kind;
    const alt_io_rows *rows; // Its fields, and the row to put.
    bool looked, exists, touched;
    int32_t known; // Its place among the package's, once it is prepared.
    sqlite3_stmt *insert, *update, *remove;
    allot_window box; // Round the rows that were put.
} alt_io_cursor;

// Updates the row with that id, or adds it. Makes the table and any columns that it lacks.
// Columns that are not among the fields are left as they are.
allot_status alt_io_cursor_put(alt_io_cursor *s);
allot_status alt_io_cursor_remove(alt_io_cursor *s, int64_t id);
allot_status alt_io_cursor_clear(alt_io_cursor *s);
// Makes the table, or the columns that it lacks.
allot_status alt_io_cursor_prepare(alt_io_cursor *s);
// If `status` is ALLOT_OK, it notes the table's new extent and time. Always call it.
allot_status alt_io_cursor_close(alt_io_cursor *s, allot_status status);
