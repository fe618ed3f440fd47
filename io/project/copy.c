// The copy is made through SQLite, page by page. So it is of one moment, even while another program
// writes to the file, and it has what that program still holds in a log beside it.
#include "project/copy.h"

#include "base/os.h"

#include <stdlib.h>

enum { PAGES_AT_ONCE = 1024 };

static allot_status copy_pages(alt_io_package *p, sqlite3 *to, const char *shown)
{
    sqlite3_backup *backup = sqlite3_backup_init(to, "main", p->database, "main");
    int result = backup ? SQLITE_OK : sqlite3_errcode(to);
    allot_status status = ALLOT_OK;
    while (backup && result == SQLITE_OK && (status = alt_io_check_cancel(p->io)) == ALLOT_OK)
        result = sqlite3_backup_step(backup, PAGES_AT_ONCE);
    (void)sqlite3_backup_finish(backup);
    if (status != ALLOT_OK || result == SQLITE_DONE) return status;
    if (result == SQLITE_NOMEM || result == SQLITE_IOERR_NOMEM) return ALLOT_NO_MEMORY;
    return alt_io_fail(p->io, ALLOT_BAD_FILE, "%s cannot be written: %s", shown,
                       result == SQLITE_BUSY ? "another program is using the town's file"
                                             : sqlite3_errstr(result));
}

static allot_status write_copy(alt_io_package *p, const char *path, bool overwrite)
{
    allot_io_output *output;
    ALT_TRY(allot_io_output_new(p->io, path, overwrite, &output));
    sqlite3 *to = NULL;
    // If it fails to open, the copying fails and says why.
    (void)sqlite3_open(allot_io_output_path(output), &to);
    allot_status status = to ? copy_pages(p, to, path) : ALLOT_NO_MEMORY;
    sqlite3_close(to);
    if (status == ALLOT_OK) status = allot_io_output_commit(output);
    allot_io_output_free(output);
    return status;
}

allot_status alt_io_package_move(alt_io_package *p, const char *path, bool overwrite)
{
    ALT_TRY(write_copy(p, path, overwrite));
    char *full = alt_os_real_path(path); // The working folder may change.
    alt_io_package next = {.io = p->io, .path = alt_arena_text(&p->arena, full ? full : path)};
    free(full);
    ALT_NEED(next.path);
    allot_status status = alt_io_package_open(&next);
    if (status == ALLOT_OK) {
        sqlite3 *old = p->database;
        p->database = next.database;
        p->path = next.path;
        next.database = old;
    }
    alt_io_package_close(&next);
    return status;
}
