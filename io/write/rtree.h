// rtree.h: fills an empty SQLite R-tree in one pass, many times faster than row by row.
#pragma once
#include "base/arena.h"

#include <sqlite3.h>

typedef struct {
    int64_t id;
    float west, east, south, north;
} alt_io_cell;

// The smallest cell that holds the box.
alt_io_cell alt_io_cell_around(int64_t id, allot_point low, allot_point high);

// The cells' ids run from 1 to `count`. Overwrites `cells`, and gives an SQLite result code.
int alt_io_pack_rtree(sqlite3 *database, const char *name, alt_io_cell *cells, int64_t count);
