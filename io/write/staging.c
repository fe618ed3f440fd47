#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier): asks for flock()
#include "write/staging.h"

#include <cpl_string.h>
#include <dirent.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define PREFIX ".allot-"
#define PATTERN PREFIX "XXXXXX"
#define OWNER "owner"
enum { PATH_ROOM = 4096, CLAIM_ROOM = 320, SECONDS_TO_CLAIM = 600 };

// Gives "", which names nothing, if the path is too long.
static const char *join(char room[PATH_ROOM], const char *folder, const char *name)
{
    return snprintf(room, PATH_ROOM, "%s/%s", folder, name) < PATH_ROOM ? room : "";
}

// A lock on a shared or synchronised disk may not show on other machines, so each clears its own.
static size_t write_claim(char claim[CLAIM_ROOM])
{
    char host[256] = "";
    (void)gethostname(host, sizeof host - 1);
    return (size_t)snprintf(claim, CLAIM_ROOM, "An unfinished output of allot on %s\n", host);
}

allot_status alt_io_staging_make(alt_arena *arena, const char *parent, alt_io_staging *out)
{
    char *path = alt_arena_print(arena, "%s/" PATTERN, parent), room[PATH_ROOM], claim[CLAIM_ROOM];
    ALT_NEED(path);
    if (!mkdtemp(path)) return ALLOT_BAD_FILE;
    *out =
        (alt_io_staging){path, open(join(room, path, OWNER), O_RDWR | O_CREAT | O_CLOEXEC, 0600)};
    if (out->owner < 0) return ALLOT_BAD_FILE;
    // The claim follows the lock, so a folder that is claimed and not locked is a dead run's.
    // Where there are no locks it is never claimed.
    if (flock(out->owner, LOCK_EX) == 0 && write(out->owner, claim, write_claim(claim)) < 0)
        return ALLOT_BAD_FILE;
    return mkdir(join(room, path, ALT_IO_NEW), 0700) == 0 ? ALLOT_OK : ALLOT_BAD_FILE;
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place)
{
    (void)about, (void)kind, (void)place;
    (void)remove(path);
    return 0;
}

void alt_io_staging_end(alt_io_staging *staging, bool keep)
{
    // In this order, a kill on the way leaves what the next run can still clear.
    static const char *const parts[] = {ALT_IO_REPLACED, ALT_IO_OLD, ALT_IO_NEW, OWNER};
    char room[PATH_ROOM];
    if (!staging->path) return;
    for (int32_t i = 0; !keep && i < ALT_COUNT(parts); i++)
        (void)nftw(join(room, staging->path, parts[i]), remove_entry, 4, FTW_DEPTH | FTW_PHYS);
    if (staging->owner >= 0) close(staging->owner);
    if (!keep) (void)rmdir(staging->path);
    staging->path = NULL;
}

bool alt_io_same_bytes(const char *a, const char *b)
{
    FILE *p = fopen(a, "rb"), *q = fopen(b, "rb");
    bool same = p && q;
    for (int byte = 0; same && byte != EOF;) same = (byte = getc(p)) == getc(q);
    if (p) (void)fclose(p);
    if (q) (void)fclose(q);
    return same;
}

// A run that is killed in its first or last moment leaves a folder with nothing in it but, at
// most, an empty claim.
static void remove_if_bare(const char *path)
{
    char room[PATH_ROOM], **names = VSIReadDir(path);
    struct stat about;
    int others = 0;
    for (char **name = names; name && *name; name++)
        others += strcmp(*name, ".") != 0 && strcmp(*name, "..") != 0 && strcmp(*name, OWNER) != 0;
    if (names && !others && lstat(join(room, path, OWNER), &about) == 0 && about.st_size == 0)
        (void)unlink(room);
    (void)rmdir(path);
    CSLDestroy(names);
}

// Takes the folder over if it is from this machine, and its run has died.
static bool inherit(alt_io_staging *staging)
{
    char room[PATH_ROOM], claim[CLAIM_ROOM], found[CLAIM_ROOM];
    int owner =
        open(join(room, staging->path, OWNER), O_RDWR | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (owner < 0) return false;
    size_t length = write_claim(claim);
    bool dead = read(owner, found, sizeof found) == (ssize_t)length &&
                memcmp(found, claim, length) == 0 && flock(owner, LOCK_EX | LOCK_NB) == 0;
    if (dead) staging->owner = owner;
    else close(owner);
    return dead;
}

// Moves all the files of `folder`, or none if another has taken the place of any. Gives their
// number, or -1.
static int move_out(const char *folder, const char *parent)
{
    char from[PATH_ROOM], to[PATH_ROOM], **names = VSIReadDir(folder);
    int moved = names ? 0 : -1;
    for (int moving = 0; moving < 2; moving++)
        for (char **name = names; moved >= 0 && *name; name++) {
            if (strcmp(*name, ".") == 0 || strcmp(*name, "..") == 0) continue;
            const char *source = join(from, folder, *name), *target = join(to, parent, *name);
            struct stat about;
            if (lstat(target, &about) == 0) moved = alt_io_same_bytes(source, target) ? moved : -1;
            else if (moving) moved = rename(source, target) == 0 ? moved + 1 : -1;
        }
    CSLDestroy(names);
    return moved;
}

static void clear(allot_io *io, alt_io_staging *staging, const char *parent)
{
    char room[PATH_ROOM];
    bool forwards = access(join(room, staging->path, ALT_IO_REPLACED), F_OK) == 0;
    bool backwards = access(join(room, staging->path, ALT_IO_OLD), F_OK) == 0;
    int moved =
        forwards || backwards
            ? move_out(join(room, staging->path, forwards ? ALT_IO_NEW : ALT_IO_OLD), parent)
            : 0;
    if (moved < 0)
        alt_io_notice(io,
                      "%s holds files of a run that was killed, which cannot be put in their "
                      "places; take what you need, and delete it",
                      staging->path);
    if (moved > 0)
        alt_io_notice(io, "a run was killed while it moved its files into %s/; %s", parent,
                      forwards ? "its output is now complete" : "the earlier ones are now back");
    alt_io_staging_end(staging, moved < 0);
}

void alt_io_clear_leftovers(allot_io *io, const char *parent)
{
    char room[PATH_ROOM];
    DIR *folder = opendir(join(room, parent, "."));
    if (!folder) return;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        if (!STARTS_WITH(entry->d_name, PREFIX) || strlen(entry->d_name) != strlen(PATTERN))
            continue;
        alt_io_staging staging = {.path = join(room, parent, entry->d_name)};
        struct stat about;
        if (lstat(staging.path, &about) != 0 || !S_ISDIR(about.st_mode) ||
            about.st_uid != geteuid())
            continue;
        if (inherit(&staging)) clear(io, &staging, parent);
        else if (time(NULL) - about.st_mtime > SECONDS_TO_CLAIM) remove_if_bare(staging.path);
    }
    closedir(folder);
}
