#include "write/output.h"

#include "base/os.h"
#include "base/path.h"
#include "base/values.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>
#include <sqlite3.h>
#include <stdio.h>

// Files that belong to one of a certain ending, and would be wrong beside a new one.
static const struct {
    const char *ending, *companion;
} companions[] = {{".shp", ".shx"},          {".shp", ".dbf"},       {".shp", ".prj"},
                  {".shp", ".cpg"},          {".shp", ".qix"},       {".shp", ".sbn"},
                  {".shp", ".sbx"},          {".shp", ".qpj"},       {".csv", ".csvt"},
                  {".csv", ".prj"},          {".gpkg", ".gpkg-wal"}, {".gpkg", ".gpkg-shm"},
                  {".gpkg", ".gpkg-journal"}};

allot_status alt_io_fail_output(const allot_io_output *output, int error)
{
    if (error == EBUSY)
        return alt_io_fail(output->io, ALLOT_BAD_FILE,
                           "%s is open in another program; close it there, or choose another name",
                           output->shown);
    return alt_io_fail(output->io, ALLOT_BAD_FILE, "%s cannot be written: %s", output->shown,
                       strerror(error));
}

// A program that edits a GeoPackage keeps its changes in a log beside it. Were the file replaced,
// that program's next save would go to the old one, and vanish. A log that a crash left holds no
// lock.
static bool is_being_edited(const char *path)
{
    if (!alt_io_ends_with(path, ".gpkg") || (!alt_os_exists(CPLSPrintf("%s-wal", path)) &&
                                             !alt_os_exists(CPLSPrintf("%s-journal", path))))
        return false;
    sqlite3 *database = NULL;
    int result = sqlite3_open_v2(path, &database, SQLITE_OPEN_READWRITE, NULL);
    if (result == SQLITE_OK)
        result =
            sqlite3_exec(database, "PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; ROLLBACK",
                         NULL, NULL, NULL);
    sqlite3_close(database);
    return result == SQLITE_BUSY || result == SQLITE_LOCKED;
}

static allot_status check_free(const allot_io_output *output, const char *path)
{
    alt_os_facts about;
    if (!alt_os_about(path, &about))
        return errno == EINVAL ? alt_io_fail_output(output, errno) : ALLOT_OK;
    if (about.kind != ALT_OS_FILE)
        return alt_io_fail(output->io, ALLOT_BAD_FILE, "%s exists, and is not a file", path);
    if (!output->overwrite)
        return alt_io_fail_code(output->io, ALLOT_CODE_OUTPUT_EXISTS,
                                "%s exists; give --overwrite to replace it",
                                STARTS_WITH(path, "./") ? path + 2 : path);
    if (!alt_os_may_write(path)) return alt_io_fail_output(output, errno);
    if (!is_being_edited(path)) return ALLOT_OK;
    return alt_io_fail(output->io, ALLOT_BAD_FILE,
                       "%s is open in another program, which would lose its work; close it there, "
                       "or choose another name",
                       output->shown);
}

static allot_status prepare(allot_io_output *output, const char *path)
{
    alt_arena *arena = &output->arena;
    ALT_NEED(output->shown = alt_arena_text(arena, path));
    // A link is written through, and stays a link.
    char *real = alt_os_real_path(path);
    output->name = alt_arena_text(arena, alt_path_name(real ? real : path));
    output->parent = alt_path_folder(arena, real ? real : path);
    free(real);
    ALT_NEED(output->name && output->parent);
    alt_io_clear_leftovers(output->io, output->parent);
    const char *file = alt_arena_print(arena, "%s/%s", output->parent, output->name);
    ALT_NEED(file);
    ALT_TRY(check_free(output, path));
    ALT_TRY(check_free(output, file)); // The log lies beside the file that a link leads to.
    allot_status status = alt_io_staging_make(arena, output->parent, &output->staging);
    ALT_TRY(status == ALLOT_BAD_FILE ? alt_io_fail_output(output, errno) : status);
    ALT_NEED(output->folder = alt_arena_print(arena, "%s/" ALT_IO_NEW, output->staging.path));
    ALT_NEED(output->path = alt_arena_print(arena, "%s/%s", output->folder, output->name));
    return ALLOT_OK;
}

allot_status allot_io_output_new(allot_io *io, const char *path, bool overwrite,
                                 allot_io_output **out)
{
    *out = NULL;
    allot_io_output *output = malloc(sizeof *output);
    if (!output) return alt_io_finish(io, ALLOT_NO_MEMORY);
    *output = (allot_io_output){.io = io, .overwrite = overwrite};
    allot_status status = prepare(output, path);
    if (status == ALLOT_OK) *out = output;
    else allot_io_output_free(output);
    return alt_io_finish(io, status);
}

const char *allot_io_output_path(const allot_io_output *output)
{
    return output->path;
}

void allot_io_output_free(allot_io_output *output)
{
    if (!output) return;
    alt_io_staging_end(&output->staging, output->stuck);
    alt_arena_free(&output->arena);
    free(output);
}

static allot_status plan_move(allot_io_output *output, const char *from, const char *to)
{
    ALT_NEED(from && to);
    ALT_TRY(alt_io_check_cancel(output->io));
    ALT_NEED(ALT_PUSH(&output->arena, output->plan, (alt_io_move){from, to}));
    return ALLOT_OK;
}

// A CSV file and a Shapefile of one name share their .prj. It stays if it says the same, and is
// never taken from the Shapefile.
static bool keeps_system(const allot_io_output *output, const char *name)
{
    return alt_io_ends_with(name, ".prj") &&
           alt_io_same_bytes(CPLSPrintf("%s/%s", output->parent, name),
                             CPLSPrintf("%s/%s", output->folder, name));
}

static allot_status check_not_shared(const allot_io_output *output, const char *old)
{
    if (!alt_io_ends_with(output->name, ".csv") || !alt_io_ends_with(old, ".prj") ||
        !alt_os_exists(CPLResetExtension(old, "shp")))
        return ALLOT_OK;
    return alt_io_fail(output->io, ALLOT_BAD_FILE,
                       "%s would change the .prj of the Shapefile beside it; choose another name",
                       output->shown);
}

static allot_status plan_removal(allot_io_output *output, const char *name)
{
    const char *old = alt_arena_print(&output->arena, "%s/%s", output->parent, name);
    ALT_NEED(old);
    for (int64_t i = 0; i < output->plan.count; i++)
        if (strcmp(output->plan.items[i].from, old) == 0) return ALLOT_OK;
    if (!alt_os_exists(old) || keeps_system(output, name)) return ALLOT_OK;
    ALT_TRY(check_not_shared(output, old));
    ALT_TRY(check_free(output, old));
    return plan_move(
        output, old,
        alt_arena_print(&output->arena, "%s/" ALT_IO_OLD "/%s", output->staging.path, name));
}

// Puts the file on the disk, with the permissions of the one that it replaces.
static allot_status settle(const allot_io_output *output, const char *path, const char *old)
{
    if (!alt_os_sync(path)) return alt_io_fail_output(output, errno);
    alt_os_copy_permissions(old, path);
    return ALLOT_OK;
}

static allot_status plan_arrival(allot_io_output *output, const char *name)
{
    const char *from = alt_arena_print(&output->arena, "%s/%s", output->folder, name);
    const char *to = alt_arena_print(&output->arena, "%s/%s", output->parent, name);
    ALT_NEED(from && to);
    ALT_TRY(check_free(output, to));
    ALT_TRY(settle(output, from, to));
    return plan_move(output, from, to);
}

static allot_status plan_companions(allot_io_output *output)
{
    for (int32_t i = 0; i < ALT_COUNT(companions); i++) {
        if (!alt_io_ends_with(output->name, companions[i].ending)) continue;
        int stem = (int)(strlen(output->name) - strlen(companions[i].ending));
        const char *name =
            alt_arena_print(&output->arena, "%.*s%s", stem, output->name, companions[i].companion);
        ALT_NEED(name);
        ALT_TRY(plan_removal(output, name));
    }
    return ALLOT_OK;
}

// Marks the moment from which a run that is killed is finished by the next, and not taken back.
static allot_status plan_turn(allot_io_output *output)
{
    const char *old = alt_arena_print(&output->arena, "%s/" ALT_IO_OLD, output->staging.path);
    ALT_NEED(old);
    if (!alt_os_make_folder(old) && errno != EEXIST) return alt_io_fail_output(output, errno);
    return plan_move(output, old,
                     alt_arena_print(&output->arena, "%s/" ALT_IO_REPLACED, output->staging.path));
}

// One file is replaced in one step. Of several, the old ones go first, so that old and new are
// never mixed; and the main one is the first to go and the last to come, so that half never opens.
static allot_status plan_moves(allot_io_output *output, char **names)
{
    int count = 0, chief = 0;
    for (char **name = names; *name; name++) {
        if (strcmp(*name, output->name) == 0) chief = count;
        if (strcmp(*name, ".") == 0 || strcmp(*name, "..") == 0 || keeps_system(output, *name))
            continue;
        char *other = names[count];
        names[count++] = *name;
        *name = other;
    }
    for (int i = 0; i < count; i++) ALT_TRY(plan_removal(output, names[(chief + i) % count]));
    int64_t replaced = output->plan.count;
    ALT_TRY(plan_companions(output));
    if (count > 1 || output->plan.count > replaced) ALT_TRY(plan_turn(output));
    else output->plan.count = 0;
    for (int i = 1; i <= count; i++) ALT_TRY(plan_arrival(output, names[(chief + i) % count]));
    return ALLOT_OK;
}

allot_status allot_io_output_prepare(allot_io_output *output)
{
    char **names = VSIReadDir(output->folder);
    if (!names) return alt_io_fail_output(output, errno);
    output->plan.count = 0;
    allot_status status = plan_moves(output, names);
    output->planned = status == ALLOT_OK;
    CSLDestroy(names);
    return alt_io_finish(output->io, status);
}

allot_status allot_io_output_commit(allot_io_output *output)
{
    if (!output->planned) ALT_TRY(allot_io_output_prepare(output));
    output->planned = false;
    const alt_io_move *moves = output->plan.items;
    for (int64_t done = 0; done < output->plan.count; done++) {
        if (alt_os_move(moves[done].from, moves[done].to)) continue;
        int error = errno;
        while (done-- > 0 && !output->stuck)
            output->stuck = !alt_os_move(moves[done].to, moves[done].from);
        return alt_io_fail_output(output, error);
    }
    return ALLOT_OK;
}
