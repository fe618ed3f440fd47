#include "reference/store.h"

#include "frames/share.h"
#include "project/package.h"
#include "project/project.h"

#include <cpl_port.h>

#define LIST "allot_references"
// Apart from the list, so that to hide a picture does not write it again.
#define PARTS "allot_reference_parts"

enum { MOST_LOADED = 1000 };

static allot_status check(const alt_io_package *p, int result, const char *verb)
{
    if (result == SQLITE_OK) return ALLOT_OK;
    if (result == SQLITE_NOMEM) return ALLOT_NO_MEMORY;
    return alt_io_fail(p->io, ALLOT_BAD_FILE, "%s: its references cannot be %s: %s", p->path, verb,
                       sqlite3_errmsg(p->database));
}

// Between this machine's byte order and the file's, which is little-endian.
static void swap_bytes(alt_io_reference *r)
{
    for (int32_t i = 0; !CPL_IS_LSB && i < r->points.count; i++) {
        CPL_SWAPDOUBLE(&r->points.items[i].x);
        CPL_SWAPDOUBLE(&r->points.items[i].y);
    }
    for (int32_t i = 0; !CPL_IS_LSB && i < r->ends.count; i++) CPL_SWAP32PTR(&r->ends.items[i]);
}

// ---- Saving

static allot_status put_part(alt_io_package *p, int64_t id, const char *part, const void *bytes,
                             size_t size)
{
    sqlite3_stmt *put;
    ALT_TRY(check(
        p,
        sqlite3_prepare_v2(p->database, "REPLACE INTO " PARTS " VALUES (?, ?, ?)", -1, &put, NULL),
        "saved"));
    sqlite3_bind_int64(put, 1, id);
    sqlite3_bind_text(put, 2, part, -1, SQLITE_STATIC);
    sqlite3_bind_blob64(put, 3, bytes, size, SQLITE_STATIC);
    sqlite3_step(put);
    return check(p, sqlite3_finalize(put), "saved");
}

static allot_status put_points(alt_io_package *p, alt_io_reference *r, alt_arena *scratch)
{
    const char *plane = alt_io_system_text(scratch, p->io->plane.working);
    ALT_NEED(plane);
    ALT_TRY(put_part(p, r->id, "plane", plane, strlen(plane)));
    swap_bytes(r);
    allot_status status = put_part(p, r->id, "points", r->points.items,
                                   (size_t)r->points.count * sizeof(allot_point));
    if (status == ALLOT_OK)
        status = put_part(p, r->id, "ends", r->ends.items, (size_t)r->ends.count * sizeof(int32_t));
    swap_bytes(r);
    return status;
}

static allot_status save(alt_io_package *p, alt_io_references *all, alt_arena *scratch)
{
    ALT_TRY(alt_io_package_run(
        p, NULL,
        "BEGIN IMMEDIATE;"
        "CREATE TABLE IF NOT EXISTS " LIST " (id INTEGER PRIMARY KEY, name TEXT NOT NULL, "
        "shown BOOLEAN NOT NULL, opacity REAL NOT NULL, by_hand BOOLEAN NOT NULL);"
        "CREATE TABLE IF NOT EXISTS " PARTS " (reference INTEGER NOT NULL, part TEXT NOT NULL, "
        "bytes BLOB NOT NULL, PRIMARY KEY (reference, part))"));
    for (int32_t i = 0; i < all->removed.count; i++) {
        long long id = all->removed.items[i];
        ALT_TRY(alt_io_package_run(p, NULL,
                                   "DELETE FROM " LIST " WHERE id = %lld; DELETE FROM " PARTS
                                   " WHERE reference = %lld",
                                   id, id));
    }
    for (int32_t i = 0; i < all->list.count; i++) {
        alt_io_reference *r = &all->list.items[i];
        if (r->is_saved) continue;
        ALT_TRY(alt_io_package_run(p, NULL, "REPLACE INTO " LIST " VALUES (%lld, %Q, %d, %g, %d)",
                                   (long long)r->id, r->name, r->shown, r->opacity, r->by_hand));
        if (!r->has_saved_points) ALT_TRY(put_points(p, r, scratch));
        if (r->picture && !r->has_saved_picture)
            ALT_TRY(put_part(p, r->id, "picture", r->picture, (size_t)r->picture_size));
    }
    return alt_io_package_run(p, NULL, "COMMIT");
}

static void mark_saved(alt_io_reference *r)
{
    r->is_saved = r->has_saved_points = r->has_saved_picture = true;
}

allot_status alt_io_references_save(allot_io_project *project, alt_io_references *all)
{
    bool is_due = all->removed.count > 0;
    for (int32_t i = 0; i < all->list.count; i++) is_due |= !all->list.items[i].is_saved;
    if (!is_due) return ALLOT_OK;
    alt_io_package *p = alt_io_project_package(project);
    alt_arena scratch = {0};
    alt_io_enter();
    allot_status status = save(p, all, &scratch);
    alt_arena_free(&scratch);
    if (!sqlite3_get_autocommit(p->database))
        sqlite3_exec(p->database, "ROLLBACK", NULL, NULL, NULL);
    for (int32_t i = 0; status == ALLOT_OK && i < all->list.count; i++)
        mark_saved(&all->list.items[i]);
    if (status == ALLOT_OK) all->removed.count = 0;
    return alt_io_leave(p->io, status);
}

// ---- Loading

static bool is_sound(const alt_io_reference *r)
{
    for (int32_t i = 0, start = 0; i < r->ends.count; start = r->ends.items[i++])
        if (r->ends.items[i] <= start) return false;
    if (r->ends.count == 0 || r->ends.items[r->ends.count - 1] != r->points.count) return false;
    int64_t side = lround(sqrt(r->points.count));
    return !r->picture || (r->ends.count == 1 && side > 1 && side * side == r->points.count);
}

enum { ID, NAME, SHOWN, OPACITY, BY_HAND, PLANE, POINTS, ENDS, PICTURE };
#define PART(name) ", (SELECT bytes FROM " PARTS " WHERE reference = id AND part = '" name "')"
static const char query_text[] =
    "SELECT id, name, shown, opacity, by_hand" PART("plane") PART("points") PART("ends")
        PART("picture") " FROM " LIST " WHERE id BETWEEN 1 AND 1e9 ORDER BY id";

static allot_status take_row(allot_io *io, sqlite3_stmt *row, alt_io_reference *r, bool *usable)
{
    const char *name = (const char *)sqlite3_column_text(row, NAME);
    const char *plane = (const char *)sqlite3_column_text(row, PLANE);
    r->id = sqlite3_column_int64(row, ID);
    ALT_NEED(r->name = alt_arena_print(&r->arena, "%.200s", name ? name : ""));
    r->shown = sqlite3_column_int(row, SHOWN) != 0;
    r->opacity = fmin(fmax(sqlite3_column_double(row, OPACITY), 0), 1);
    r->by_hand = sqlite3_column_int(row, BY_HAND) != 0;
    const void *points = sqlite3_column_blob(row, POINTS), *ends = sqlite3_column_blob(row, ENDS);
    const void *picture = sqlite3_column_blob(row, PICTURE);
    int32_t point_count = sqlite3_column_bytes(row, POINTS) / (int)sizeof(allot_point);
    int32_t end_count = sqlite3_column_bytes(row, ENDS) / (int)sizeof(int32_t);
    *usable = false;
    if (!plane || point_count == 0 || end_count == 0) return ALLOT_OK;
    ALT_NEED(ALT_RESERVE(ALT_HEAP, r->points, point_count) &&
             ALT_RESERVE(ALT_HEAP, r->ends, end_count));
    memcpy(r->points.items, points, (size_t)(r->points.count = point_count) * sizeof(allot_point));
    memcpy(r->ends.items, ends, (size_t)(r->ends.count = end_count) * sizeof(int32_t));
    swap_bytes(r);
    r->picture_size = sqlite3_column_bytes(row, PICTURE);
    if (picture)
        ALT_NEED(r->picture = ALT_COPY(&r->arena, unsigned char, picture, r->picture_size));
    return is_sound(r) ? alt_io_reference_carry(io, r, plane, usable) : ALLOT_OK;
}

static allot_status load_row(alt_io_package *p, sqlite3_stmt *row, alt_io_references *all)
{
    alt_io_reference r = {0};
    bool usable = false;
    allot_status status = take_row(p->io, row, &r, &usable);
    all->last_id = ALT_MAX(all->last_id, r.id);
    mark_saved(&r);
    if (status == ALLOT_OK && usable) {
        if (ALT_PUSH(ALT_HEAP, all->list, r)) return ALLOT_OK;
        status = ALLOT_NO_MEMORY;
    }
    if (status == ALLOT_OK)
        alt_io_notice(p->io, "the reference %s is damaged or far from the town, and is not shown",
                      r.name);
    alt_io_reference_free(&r);
    return status;
}

allot_status alt_io_references_load(allot_io_project *project, alt_io_references *all)
{
    alt_io_package *p = alt_io_project_package(project);
    // Only real tables: a view of that name could run for ever.
    char *count = NULL;
    allot_status status =
        alt_io_package_run(p, &count,
                           "SELECT count(*) FROM sqlite_master WHERE type = 'table' AND rootpage "
                           "AND name IN ('" LIST "', '" PARTS "')");
    bool has_tables = count && strcmp(count, "2") == 0;
    sqlite3_free(count);
    if (status != ALLOT_OK || !has_tables) return alt_io_finish(p->io, status);
    sqlite3_stmt *row = NULL;
    int result = sqlite3_prepare_v2(p->database, query_text, -1, &row, NULL);
    for (int32_t i = 0;
         row && status == ALLOT_OK && i < MOST_LOADED && sqlite3_step(row) == SQLITE_ROW; i++)
        status = load_row(p, row, all);
    if (row) result = sqlite3_finalize(row);
    if (result == SQLITE_NOMEM) status = ALLOT_NO_MEMORY;
    // The town is worth more than what lies under it.
    else if (result != SQLITE_OK)
        alt_io_notice(p->io, "the town's references are damaged, and are not shown");
    return alt_io_finish(p->io, status);
}
