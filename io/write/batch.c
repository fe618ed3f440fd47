#include "write/batch.h"

#include <stddef.h>

// More rows gain nothing, and older builds of SQLite allow a statement 999 parameters.
enum { MOST_ROWS = 48, MOST_PARAMETERS = 998 };

int alt_io_batch_start(alt_io_batch *batch, sqlite3 *database, const char *name, const char *ending,
                       int columns)
{
    int rows = MOST_PARAMETERS / columns;
    *batch = (alt_io_batch){NULL, columns, rows < 1 ? 1 : rows < MOST_ROWS ? rows : MOST_ROWS, 0};
    sqlite3_str *text = sqlite3_str_new(database);
    sqlite3_str_appendf(text, "INSERT INTO \"%w%w\" SELECT * FROM (VALUES ", name, ending);
    for (int row = 0; row < batch->capacity; row++) {
        sqlite3_str_appendall(text, row > 0 ? ", (?" : "(?2");
        for (int column = 1; column < columns; column++) sqlite3_str_appendall(text, ", ?");
        sqlite3_str_appendall(text, ")");
    }
    sqlite3_str_appendall(text, ") LIMIT ?1");
    char *whole = sqlite3_str_finish(text);
    int result =
        whole ? sqlite3_prepare_v2(database, whole, -1, &batch->insert, NULL) : SQLITE_NOMEM;
    sqlite3_free(whole);
    return result;
}

int alt_io_batch_end_row(alt_io_batch *batch)
{
    return ++batch->rows < batch->capacity ? SQLITE_OK : alt_io_batch_flush(batch);
}

int alt_io_batch_flush(alt_io_batch *batch)
{
    if (batch->rows == 0) return SQLITE_OK;
    // What an earlier batch left there may point at memory that has since gone.
    for (int i = alt_io_batch_column(batch); i < 2 + batch->capacity * batch->columns; i++)
        sqlite3_bind_null(batch->insert, i);
    sqlite3_bind_int(batch->insert, 1, batch->rows);
    batch->rows = 0;
    sqlite3_step(batch->insert);
    return sqlite3_reset(batch->insert);
}

void alt_io_batch_free(alt_io_batch *batch)
{
    sqlite3_finalize(batch->insert);
    *batch = (alt_io_batch){0};
}
