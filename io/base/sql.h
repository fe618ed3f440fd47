// sql.h: running statements in SQLite.
#pragma once
#include <sqlite3.h>
#include <stdarg.h>

// Runs one or more, and gives a result code. The format is SQLite's, with %Q for text and %w for a
// name. `answer` may be NULL; it gets the first value of the last row, or NULL, for sqlite3_free().
int alt_io_sql_run(sqlite3 *database, char **answer, const char *format, va_list arguments);
