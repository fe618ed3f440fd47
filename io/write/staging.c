#include "write/staging.h"

#include "base/os.h"

#include <cpl_port.h>
#include <string.h>
#include <time.h>

#define PREFIX ".allot-"
#define PATTERN PREFIX "XXXXXX"
#define OWNER "owner"
enum { PATH_ROOM = ALT_OS_PATH_ROOM, CLAIM_ROOM = 320, SECONDS_TO_CLAIM = 600 };

// Gives "", which names nothing, if the path is too long.
static const char *join(char room[PATH_ROOM], const char *folder, const char *name)
{
    return snprintf(room, PATH_ROOM, "%s/%s", folder, name) < PATH_ROOM ? room : "";
}

// A lock on a shared or synchronised disk may not show on other machines, so each clears its own.
static size_t write_claim(char claim[CLAIM_ROOM])
{
    char host[ALT_OS_NAME_ROOM];
    return (size_t)snprintf(claim, CLAIM_ROOM, "An unfinished output of allot on %s\n",
                            alt_os_machine_name(host));
}

allot_status alt_io_staging_make(alt_arena *arena, const char *parent, alt_io_staging *out)
{
    char *path = alt_arena_print(arena, "%s/" PATTERN, parent), room[PATH_ROOM], claim[CLAIM_ROOM];
    ALT_NEED(path);
    if (!alt_os_make_unique_folder(path)) return ALLOT_BAD_FILE;
    *out = (alt_io_staging){path, alt_os_open_lock(join(room, path, OWNER), true)};
    if (!out->owner) return ALLOT_BAD_FILE;
    // The claim follows the lock, so a folder that is claimed and not locked is a dead run's.
    // Where there are no locks it is never claimed.
    if (alt_os_lock(out->owner, true) &&
        (fwrite(claim, write_claim(claim), 1, out->owner) != 1 || fflush(out->owner) != 0))
        return ALLOT_BAD_FILE;
    return alt_os_make_folder(join(room, path, ALT_IO_NEW)) ? ALLOT_OK : ALLOT_BAD_FILE;
}

void alt_io_staging_end(alt_io_staging *staging, bool keep)
{
    // In this order, a kill on the way leaves what the next run can still clear.
    static const char *const parts[] = {ALT_IO_REPLACED, ALT_IO_OLD, ALT_IO_NEW, OWNER};
    char room[PATH_ROOM];
    if (!staging->path) return;
    for (int32_t i = 0; !keep && i < ALT_COUNT(parts); i++)
        alt_os_remove_tree(join(room, staging->path, parts[i]));
    if (staging->owner) (void)fclose(staging->owner);
    if (!keep) (void)alt_os_remove(staging->path);
    staging->path = NULL;
}

bool alt_io_same_bytes(const char *a, const char *b)
{
    FILE *p = alt_os_open(a, "rb"), *q = alt_os_open(b, "rb");
    bool same = p && q;
    for (int byte = 0; same && byte != EOF;) same = (byte = getc(p)) == getc(q);
    if (p) (void)fclose(p);
    if (q) (void)fclose(q);
    return same;
}

static bool count_others(void *others, const char *name)
{
    *(int *)others += strcmp(name, OWNER) != 0;
    return true;
}

// A run that is killed in its first or last moment leaves a folder with nothing in it but, at
// most, an empty claim.
static void remove_if_bare(const char *path)
{
    char room[PATH_ROOM];
    alt_os_facts about;
    int others = 0;
    if (alt_os_list(path, count_others, &others) && !others &&
        alt_os_about_link(join(room, path, OWNER), &about) && about.size == 0)
        (void)alt_os_remove(room);
    (void)alt_os_remove(path);
}

// Takes the folder over if it is from this machine, and its run has died.
static bool inherit(alt_io_staging *staging)
{
    char room[PATH_ROOM], claim[CLAIM_ROOM], found[CLAIM_ROOM];
    FILE *owner = alt_os_open_lock(join(room, staging->path, OWNER), false);
    if (!owner) return false;
    size_t length = write_claim(claim);
    bool dead = fread(found, 1, sizeof found, owner) == length &&
                memcmp(found, claim, length) == 0 && alt_os_lock(owner, false);
    if (dead) staging->owner = owner;
    else (void)fclose(owner);
    return dead;
}

typedef struct {
    const char *folder, *parent;
    bool moving; // Or else only looking.
    int moved;   // -1 once one cannot be.
} removal;

static bool move_one(void *user, const char *name)
{
    removal *r = user;
    char from[PATH_ROOM], to[PATH_ROOM];
    const char *source = join(from, r->folder, name), *target = join(to, r->parent, name);
    alt_os_facts about;
    if (alt_os_about_link(target, &about))
        r->moved = alt_io_same_bytes(source, target) ? r->moved : -1;
    else if (r->moving) r->moved = alt_os_move(source, target) ? r->moved + 1 : -1;
    return r->moved >= 0;
}

// Moves all the files of `folder`, or none if another has taken the place of any. Gives their
// number, or -1.
static int move_out(const char *folder, const char *parent)
{
    removal r = {folder, parent, .moving = false};
    if (!alt_os_list(folder, move_one, &r) || r.moved < 0) return -1;
    r.moving = true;
    return alt_os_list(folder, move_one, &r) ? r.moved : -1;
}

static void clear(allot_io *io, alt_io_staging *staging, const char *parent)
{
    char room[PATH_ROOM];
    bool forwards = alt_os_exists(join(room, staging->path, ALT_IO_REPLACED));
    bool backwards = alt_os_exists(join(room, staging->path, ALT_IO_OLD));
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

typedef struct {
    allot_io *io;
    const char *parent;
} clearing;

static bool clear_if_left(void *user, const char *name)
{
    const clearing *c = user;
    char room[PATH_ROOM];
    if (!STARTS_WITH(name, PREFIX) || strlen(name) != strlen(PATTERN)) return true;
    alt_io_staging staging = {.path = join(room, c->parent, name)};
    alt_os_facts about;
    if (!alt_os_about_link(staging.path, &about) || about.kind != ALT_OS_FOLDER ||
        !alt_os_is_mine(staging.path))
        return true;
    if (inherit(&staging)) clear(c->io, &staging, c->parent);
    else if (time(NULL) - about.changed > SECONDS_TO_CLAIM) remove_if_bare(staging.path);
    return true;
}

void alt_io_clear_leftovers(allot_io *io, const char *parent)
{
    char room[PATH_ROOM];
    (void)alt_os_list(join(room, parent, "."), clear_if_left, &(clearing){io, parent});
}
