// Sort-tile-recursive packing (Leutenegger et al. 1997), straight into the three tables in which
// SQLite keeps an R-tree. A node is a blob, all big-endian: the tree's depth (in the root alone)
// and the number of cells in two bytes each, then for each cell an id and four floats.
#include "write/rtree.h"

#include "geometry/vector.h"
#include "write/batch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { HEADER_SIZE = 4, CELL_SIZE = 24, LARGEST_NODE = 4096, ROOT = 1 };

typedef struct {
    sqlite3_stmt *node, *parent;
    int node_size;
    int64_t last_node;
    int64_t *leaf_of; // For each row.
} packer;

static float below(double x)
{
    return (float)x > x ? nextafterf((float)x, -INFINITY) : (float)x;
}

alt_io_cell alt_io_cell_around(int64_t id, allot_point low, allot_point high)
{
    return (alt_io_cell){id, below(low.x), -below(-high.x), below(low.y), -below(-high.y)};
}

// Places along an axis are told apart to one part in this many, which is plenty for packing.
enum { RANKS = 1 << 16 };

static double middle_of(const alt_io_cell *cell, bool northwards)
{
    return northwards ? (double)cell->south + cell->north : (double)cell->west + cell->east;
}

// A counting sort into `out`. `starts` has room for one more than RANKS.
static void sort_along(const alt_io_cell *cells, int64_t count, bool northwards, int64_t *starts,
                       alt_io_cell *out)
{
    double low = INFINITY, high = -INFINITY;
    for (int64_t i = 0; i < count; i++) {
        low = alt_min(middle_of(&cells[i], northwards), low);
        high = alt_max(middle_of(&cells[i], northwards), high);
    }
    double scale = high > low ? (RANKS - 1) / (high - low) : 0;
    memset(starts, 0, (RANKS + 1) * sizeof *starts);
    for (int pass = 0; pass < 2; pass++) {
        for (int64_t i = 0; i < count; i++) {
            // A place that is no number comes first.
            int32_t rank = (int32_t)alt_min(
                alt_max((middle_of(&cells[i], northwards) - low) * scale, 0), RANKS - 1);
            if (pass == 0) starts[rank + 1]++;
            else out[starts[rank]++] = cells[i];
        }
        for (int32_t rank = 0; pass == 0 && rank < RANKS; rank++) starts[rank + 1] += starts[rank];
    }
}

static int sort_into_tiles(alt_io_cell *cells, int64_t count, int64_t capacity)
{
    int64_t slice = capacity * (int64_t)ceil(sqrt((double)count / (double)capacity));
    alt_io_cell *spare = calloc((size_t)count, sizeof *spare);
    int64_t *starts = malloc((RANKS + 1) * sizeof *starts);
    bool room = spare && starts;
    if (room) sort_along(cells, count, false, starts, spare);
    for (int64_t i = 0; room && i < count; i += slice)
        sort_along(spare + i, ALT_MIN(count - i, slice), true, starts, cells + i);
    free(spare);
    free(starts);
    return room ? SQLITE_OK : SQLITE_NOMEM;
}

static unsigned char *put(unsigned char *at, uint64_t value, int bytes)
{
    while (bytes-- > 0) *at++ = (unsigned char)(value >> (8 * bytes));
    return at;
}

static unsigned char *put_float(unsigned char *at, float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return put(at, bits, 4);
}

static int run(sqlite3_stmt *statement, int64_t key)
{
    sqlite3_bind_int64(statement, 1, key);
    sqlite3_step(statement);
    return sqlite3_reset(statement);
}

static int link_to(sqlite3_stmt *statement, int64_t child, int64_t node)
{
    sqlite3_bind_int64(statement, 2, node);
    return run(statement, child);
}

static int write_node(packer *p, int64_t node, int level, const alt_io_cell *cells, int64_t count,
                      alt_io_cell *around)
{
    unsigned char blob[LARGEST_NODE] = {0};
    unsigned char *at = put(put(blob, node == ROOT ? (uint64_t)level : 0, 2), (uint64_t)count, 2);
    alt_io_cell all = cells[0];
    int result = SQLITE_OK;
    for (int64_t i = 0; result == SQLITE_OK && i < count; i++) {
        alt_io_cell c = cells[i];
        at = put(at, (uint64_t)c.id, 8);
        at = put_float(put_float(put_float(put_float(at, c.west), c.east), c.south), c.north);
        all = (alt_io_cell){node, ALT_MIN(all.west, c.west), ALT_MAX(all.east, c.east),
                            ALT_MIN(all.south, c.south), ALT_MAX(all.north, c.north)};
        if (level == 0) p->leaf_of[c.id - 1] = node;
        else result = link_to(p->parent, c.id, node);
    }
    *around = all;
    sqlite3_bind_blob(p->node, 2, blob, p->node_size, SQLITE_TRANSIENT);
    return result == SQLITE_OK ? run(p->node, node) : result;
}

static int write_levels(packer *p, alt_io_cell *cells, int64_t count)
{
    int64_t capacity = (p->node_size - HEADER_SIZE) / CELL_SIZE;
    if (capacity < 2) return SQLITE_CORRUPT;
    int level = 0;
    for (; count > capacity; level++) {
        if (sort_into_tiles(cells, count, capacity) != SQLITE_OK) return SQLITE_NOMEM;
        int64_t nodes = 0;
        for (int64_t i = 0; i < count; i += capacity) {
            int result = write_node(p, ++p->last_node, level, cells + i,
                                    count - i < capacity ? count - i : capacity, &cells[nodes++]);
            if (result != SQLITE_OK) return result;
        }
        count = nodes;
    }
    return write_node(p, ROOT, level, cells, count, cells);
}

static int prepare(sqlite3 *database, const char *format, const char *name, sqlite3_stmt **out)
{
    char *text = sqlite3_mprintf(format, name);
    int result = text ? sqlite3_prepare_v2(database, text, -1, out, NULL) : SQLITE_NOMEM;
    sqlite3_free(text);
    return result;
}

// SQLite takes the size of every node from that of the root, which an empty tree already has.
static int find_node_size(sqlite3 *database, const char *name, int *out)
{
    sqlite3_stmt *query = NULL;
    int result = prepare(database, "SELECT length(data) FROM \"%w_node\"", name, &query);
    if (result != SQLITE_OK) return result;
    *out = sqlite3_step(query) == SQLITE_ROW ? sqlite3_column_int(query, 0) : 0;
    sqlite3_finalize(query);
    return *out <= LARGEST_NODE ? SQLITE_OK : SQLITE_CORRUPT;
}

static int write_leaves_of_rows(sqlite3 *database, const char *name, const int64_t *leaf_of,
                                int64_t count)
{
    alt_io_batch batch;
    int result = alt_io_batch_start(&batch, database, name, "_rowid", 2);
    for (int64_t i = 0; result == SQLITE_OK && i < count; i++) {
        // The key is left unbound, so the rows are numbered from 1.
        sqlite3_bind_int64(batch.insert, alt_io_batch_column(&batch) + 1, leaf_of[i]);
        result = alt_io_batch_end_row(&batch);
    }
    if (result == SQLITE_OK) result = alt_io_batch_flush(&batch);
    alt_io_batch_free(&batch);
    return result;
}

int alt_io_pack_rtree(sqlite3 *database, const char *name, alt_io_cell *cells, int64_t count)
{
    if (count == 0) return SQLITE_OK;
    packer p = {.last_node = ROOT, .leaf_of = calloc((size_t)count, sizeof *p.leaf_of)};
    int result = p.leaf_of ? find_node_size(database, name, &p.node_size) : SQLITE_NOMEM;
    if (!result)
        result = prepare(database, "REPLACE INTO \"%w_node\" VALUES (?, ?)", name, &p.node);
    if (!result)
        result = prepare(database, "INSERT INTO \"%w_parent\" VALUES (?, ?)", name, &p.parent);
    if (!result) result = write_levels(&p, cells, count);
    if (!result) result = write_leaves_of_rows(database, name, p.leaf_of, count);
    sqlite3_finalize(p.node);
    sqlite3_finalize(p.parent);
    free(p.leaf_of);
    return result;
}
