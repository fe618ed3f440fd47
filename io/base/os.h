// os.h: all that the file library, the program and the editor ask of the operating system, but for
// threads (base/thread.h). os_posix.c and os_windows.c each have the whole of it.
//
// Paths are UTF-8, and base/path.h takes them apart. A call that gives false or NULL has set errno.
#pragma once
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { ALT_OS_PATH_ROOM = 4096, ALT_OS_NAME_ROOM = 256 };

// ---- Asking about files

typedef enum { ALT_OS_FILE, ALT_OS_FOLDER, ALT_OS_PIPE, ALT_OS_LINK, ALT_OS_OTHER } alt_os_kind;

typedef struct {
    alt_os_kind kind;
    int64_t size;
    int64_t changed; // Seconds since 1970.
} alt_os_facts;

// The first follows a link, and the second tells of the link itself. EINVAL means that no file can
// have such a name.
bool alt_os_about(const char *path, alt_os_facts *out);
bool alt_os_about_link(const char *path, alt_os_facts *out);
bool alt_os_exists(const char *path);
bool alt_os_may_read(const char *path);
bool alt_os_may_write(const char *path);
// Whether it belongs to the user. A link is not followed.
bool alt_os_is_mine(const char *path);
// Whether both exist, and are one file or folder.
bool alt_os_same_file(const char *a, const char *b);
// Of something that exists: from the root, with no links, and with / between its parts on every
// system. Give it to free().
char *alt_os_real_path(const char *path);

// ---- Changing them

// As fopen(). Line ends are never translated.
FILE *alt_os_open(const char *path, const char *mode);
// Replaces a file at `to` in one step. EBUSY means that a program has one of them open, which only
// Windows minds.
bool alt_os_move(const char *from, const char *to);
// A file, a link or an empty folder.
bool alt_os_remove(const char *path);
// As much as can be removed. Links are not followed.
void alt_os_remove_tree(const char *path);
// Returns once the file is on the disk.
bool alt_os_sync(const char *path);
// Does nothing on Windows, where a new file has those of its folder.
void alt_os_copy_permissions(const char *from, const char *to);
// Whether this errno means that a write was lost, as on a full disk.
bool alt_os_lost_write(int error);

// A small file to read, write and lock. A link is refused.
FILE *alt_os_open_lock(const char *path, bool create);
// Keeps out other locks, but no readers, until the file is closed or the process dies.
bool alt_os_lock(FILE *file, bool wait);

// ---- Folders

// Both make one for the user alone; on Windows it is as private as its parent. The second replaces
// the XXXXXX at the end of `pattern`.
bool alt_os_make_folder(const char *path);
bool alt_os_make_unique_folder(char *pattern);
// Where temporary files belong. The result may lie in `room`.
const char *alt_os_temporary_folder(char room[ALT_OS_PATH_ROOM]);
// Visits each name but . and .., in no order, until `visit` gives false. It may remove that entry.
bool alt_os_list(const char *folder, bool (*visit)(void *user, const char *name), void *user);
// What the user may still write on the folder's disk, or -1 if that is not known.
int64_t alt_os_free_bytes(const char *folder);

// ---- The machine

// On a clock that never goes back.
double alt_os_seconds(void);
// Fit for secrets.
bool alt_os_random(void *bytes, size_t count);
// "" if it has none.
const char *alt_os_machine_name(char room[ALT_OS_NAME_ROOM]);

// ---- For the program alone, as these act on the whole process

// Makes the words UTF-8, and the standard streams carry UTF-8 and other bytes unchanged.
bool alt_os_start(int *count, char ***words);
// Whether standard error is a terminal that obeys escape codes.
bool alt_os_has_terminal(void);

// From now on the first Ctrl+C, or the like, is only noted. A second ends the process at once.
void alt_os_catch_stop(void);
// Fits allot_context_on_cancel(), on any thread.
bool alt_os_was_stopped(void *unused);
void alt_os_forget_stop(void);
// If there was a stop, ends the process in the way that tells a shell to stop its script too.
void alt_os_die_if_stopped(void);

bool alt_os_open_browser(const char *address);

#ifdef _WIN32
typedef uintptr_t alt_os_socket;
#else
typedef int alt_os_socket;
#endif
// Listens on 127.0.0.1 alone. A `*port` of 0 becomes one that is free. Gives NULL, or else why not.
const char *alt_os_listen(uint16_t *port, alt_os_socket *out);
void alt_os_close_socket(alt_os_socket listener);
