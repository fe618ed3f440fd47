// Opening a GeoPackage, and the record that allot leaves in its own.
#include "base/os.h"
#include "base/values.h"
#include "read/source.h"

#include <cpl_string.h>
#include <sqlite3.h>

// GDAL loads SpatiaLite, whose virtual tables read the files that they name.
static allot_status refuse_links(allot_io_source *source, sqlite3 *database)
{
    sqlite3_stmt *query = NULL;
    allot_status status = ALLOT_OK;
    sqlite3_prepare_v2(database,
                       "SELECT name FROM sqlite_master WHERE type = 'table' AND "
                       "NOT coalesce(rootpage, 0) AND (sql LIKE '%VirtualText%' OR "
                       "sql LIKE '%VirtualShape%' OR sql LIKE '%VirtualDbf%' OR "
                       "sql LIKE '%VirtualXL%' OR sql LIKE '%VirtualGeoJSON%' OR "
                       "sql LIKE '%VirtualOGR%')",
                       -1, &query, NULL);
    if (query && sqlite3_step(query) == SQLITE_ROW)
        status = alt_io_fail(source->io, ALLOT_BAD_FILE,
                             "%s: table %.80s is a link to another file, which is not followed",
                             source->path, (const char *)sqlite3_column_text(query, 0));
    sqlite3_finalize(query);
    return status;
}

static allot_status read_record(allot_io_source *source, sqlite3 *database)
{
    sqlite3_stmt *query = NULL;
    bool stored = true;
    sqlite3_prepare_v2(database,
                       "SELECT key, value FROM " ALT_IO_RECORD_TABLE
                       " WHERE key NOTNULL AND value NOTNULL LIMIT 10000",
                       -1, &query, NULL);
    while (stored && query && sqlite3_step(query) == SQLITE_ROW) {
        const char *key = (const char *)sqlite3_column_text(query, 0);
        const char *value = (const char *)sqlite3_column_text(query, 1);
        alt_io_fact fact = {alt_arena_text(&source->arena, key ? key : ""),
                            alt_arena_text(&source->arena, value ? value : "")};
        stored = fact.key && fact.value && ALT_PUSH(&source->arena, source->record, fact);
    }
    sqlite3_finalize(query);
    ALT_NEED(stored);
    const char *version = allot_io_source_record(source, "format_version");
    double number;
    if (!version || (allot_io_read_number(version, &number) && number <= ALT_IO_FORMAT_VERSION))
        return ALLOT_OK;
    return alt_io_fail(source->io, ALLOT_BAD_FILE,
                       "%s has format version %.20s, and this allot reads up to %d; use a newer "
                       "allot",
                       source->path, version, ALT_IO_FORMAT_VERSION);
}

// A save that was cut short leaves a journal. Only a reader that may write can take the save back.
static void recover(const char *file)
{
    sqlite3 *database = NULL;
    if (alt_os_exists(CPLSPrintf("%s-journal", file)) &&
        sqlite3_open_v2(file, &database, SQLITE_OPEN_READWRITE, NULL) == SQLITE_OK)
        sqlite3_exec(database, "SELECT count(*) FROM sqlite_master", NULL, NULL, NULL);
    sqlite3_close(database);
}

// Closes `database`. If SQLite could not read the file, GDAL will say why.
static allot_status open_checked(allot_io_source *source, const char *file, sqlite3 *database,
                                 bool readable)
{
    source->format = ALT_IO_GEOPACKAGE;
    allot_status status = readable ? refuse_links(source, database) : ALLOT_OK;
    if (readable && status == ALLOT_OK) status = read_record(source, database);
    if (status == ALLOT_OK) alt_io_open_with(source, file, "GPKG", NULL);
    sqlite3_close(database);
    return status;
}

allot_status alt_io_open_geopackage(allot_io_source *source, const char *file)
{
    sqlite3 *database = NULL;
    recover(file);
    bool readable = sqlite3_open_v2(file, &database, SQLITE_OPEN_READONLY, NULL) == SQLITE_OK;
    if (readable) sqlite3_busy_timeout(database, 5000);
    return open_checked(source, file, database, readable);
}

allot_status alt_io_open_geopackage_in_memory(allot_io_source *source)
{
    // These bytes of the header may ask for a write-ahead log, which needs files beside this one.
    enum { HEADER = 100, WRITE_VERSION = 18, READ_VERSION = 19 };
    unsigned char *bytes = (unsigned char *)source->text.items;
    int64_t count = source->text.count;
    if (count < HEADER) return ALLOT_OK;
    bytes[WRITE_VERSION] = bytes[READ_VERSION] = 1;
    ALT_TRY(alt_io_lend_text(source, "gpkg"));
    sqlite3 *database = NULL;
    if (sqlite3_open(":memory:", &database) == SQLITE_OK &&
        sqlite3_deserialize(database, "main", bytes, count, count, SQLITE_DESERIALIZE_READONLY) ==
            SQLITE_OK)
        return open_checked(source, source->in_memory, database, true);
    sqlite3_close(database);
    return ALLOT_NO_MEMORY;
}
