// batch.h: adding rows to an SQLite table, many with one statement.
//
// A statement costs more to start and end than a row does to store. Functions give a result code.
#pragma once
#include <sqlite3.h>

typedef struct {
    sqlite3_stmt *insert; // NULL until it is started.
    int columns, capacity;
    int rows; // That are bound, and not yet stored.
} alt_io_batch;

// The table is called `name` with `ending` after it.
int alt_io_batch_start(alt_io_batch *batch, sqlite3 *database, const char *name, const char *ending,
                       int columns);

// The parameter of `insert` to which the next row's first column is bound. The others follow it.
// Text and blobs that are bound must last until `rows` is 0 again.
static inline int alt_io_batch_column(const alt_io_batch *batch)
{
    return 2 + batch->rows * batch->columns;
}

// Ends a row, and stores the batch if it is full.
int alt_io_batch_end_row(alt_io_batch *batch);
// Stores the rows that are waiting.
int alt_io_batch_flush(alt_io_batch *batch);
// Drops them. Accepts a batch that was not started.
void alt_io_batch_free(alt_io_batch *batch);
