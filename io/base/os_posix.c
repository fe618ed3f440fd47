// NOLINTBEGIN(bugprone-reserved-identifier): these ask for flock(), which POSIX lacks
#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE
// NOLINTEND(bugprone-reserved-identifier)
#include "base/os.h"

#include <arpa/inet.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <netinet/in.h>
#include <signal.h>
#include <spawn.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <time.h>
#include <unistd.h>

// ---- Asking about files

static bool learn(const struct stat *about, alt_os_facts *out)
{
    *out = (alt_os_facts){ALT_OS_OTHER, about->st_size, about->st_mtime};
    if (S_ISREG(about->st_mode)) out->kind = ALT_OS_FILE;
    if (S_ISDIR(about->st_mode)) out->kind = ALT_OS_FOLDER;
    if (S_ISFIFO(about->st_mode)) out->kind = ALT_OS_PIPE;
    if (S_ISLNK(about->st_mode)) out->kind = ALT_OS_LINK;
    return true;
}

bool alt_os_about(const char *path, alt_os_facts *out)
{
    struct stat about;
    return stat(path, &about) == 0 && learn(&about, out);
}

bool alt_os_about_link(const char *path, alt_os_facts *out)
{
    struct stat about;
    return lstat(path, &about) == 0 && learn(&about, out);
}

bool alt_os_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool alt_os_may_read(const char *path)
{
    return access(path, R_OK) == 0;
}

bool alt_os_may_write(const char *path)
{
    return access(path, W_OK) == 0;
}

bool alt_os_is_mine(const char *path)
{
    struct stat about;
    return lstat(path, &about) == 0 && about.st_uid == geteuid();
}

bool alt_os_same_file(const char *a, const char *b)
{
    struct stat p, q;
    return stat(a, &p) == 0 && stat(b, &q) == 0 && p.st_dev == q.st_dev && p.st_ino == q.st_ino;
}

char *alt_os_real_path(const char *path)
{
    return realpath(path, NULL);
}

// ---- Changing them

static void close_keeping_errno(int file)
{
    int error = errno;
    if (file >= 0) close(file);
    errno = error;
}

FILE *alt_os_open(const char *path, const char *mode)
{
    return fopen(path, mode);
}

bool alt_os_move(const char *from, const char *to)
{
    return rename(from, to) == 0;
}

bool alt_os_remove(const char *path)
{
    return remove(path) == 0;
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place)
{
    (void)about, (void)kind, (void)place;
    (void)remove(path);
    return 0;
}

void alt_os_remove_tree(const char *path)
{
    (void)nftw(path, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

bool alt_os_sync(const char *path)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    bool done = file >= 0 && (fsync(file) == 0 || errno == EINVAL); // Some disks have no such call.
    close_keeping_errno(file);
    return done;
}

void alt_os_copy_permissions(const char *from, const char *to)
{
    struct stat about;
    if (stat(from, &about) == 0) (void)chmod(to, about.st_mode & 0777);
}

bool alt_os_lost_write(int error)
{
    return error == ENOSPC || error == EDQUOT || error == EFBIG || error == EIO || error == EPIPE;
}

FILE *alt_os_open_lock(const char *path, bool create)
{
    int flags = O_RDWR | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC | (create ? O_CREAT : 0);
    int number = open(path, flags, 0600);
    FILE *file = number >= 0 ? fdopen(number, "r+") : NULL;
    if (!file) close_keeping_errno(number);
    return file;
}

bool alt_os_lock(FILE *file, bool wait)
{
    return flock(fileno(file), wait ? LOCK_EX : LOCK_EX | LOCK_NB) == 0;
}

// ---- Folders

bool alt_os_make_folder(const char *path)
{
    return mkdir(path, 0700) == 0;
}

bool alt_os_make_unique_folder(char *pattern)
{
    return mkdtemp(pattern) != NULL;
}

const char *alt_os_temporary_folder(char room[ALT_OS_PATH_ROOM])
{
    const char *named = getenv("TMPDIR");
    (void)snprintf(room, ALT_OS_PATH_ROOM, "%s", named && *named ? named : "/tmp");
    return room;
}

bool alt_os_list(const char *folder, bool (*visit)(void *user, const char *name), void *user)
{
    DIR *list = opendir(folder);
    if (!list) return false;
    for (const struct dirent *entry; (entry = readdir(list));) {
        if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0) continue;
        if (!visit(user, entry->d_name)) break;
    }
    closedir(list);
    return true;
}

int64_t alt_os_free_bytes(const char *folder)
{
    struct statvfs disk;
    if (statvfs(folder, &disk) != 0 || disk.f_blocks == 0) return -1;
    return (int64_t)((uint64_t)disk.f_bavail * disk.f_frsize);
}

// ---- The machine

double alt_os_seconds(void)
{
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    return (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
}

bool alt_os_random(void *bytes, size_t count)
{
    FILE *source = fopen("/dev/urandom", "rb");
    bool got = source && fread(bytes, 1, count, source) == count;
    if (source) (void)fclose(source);
    return got;
}

const char *alt_os_machine_name(char room[ALT_OS_NAME_ROOM])
{
    memset(room, 0, ALT_OS_NAME_ROOM);
    (void)gethostname(room, ALT_OS_NAME_ROOM - 1);
    return room;
}

// ---- For the program alone

// NOLINTNEXTLINE(readability-non-const-parameter): Windows changes them
bool alt_os_start(int *count, char ***words)
{
    (void)count, (void)words;
    // Past a limit on file size, a write then fails as it does on a full disk.
    (void)signal(SIGXFSZ, SIG_IGN);
    return true;
}

bool alt_os_has_terminal(void)
{
    return isatty(STDERR_FILENO);
}

static atomic_int caught;

static void catch_signal(int number)
{
    atomic_store(&caught, number);
}

void alt_os_catch_stop(void)
{
    static const int stops[] = {SIGINT, SIGTERM, SIGHUP};
    struct sigaction action = {.sa_handler = catch_signal, .sa_flags = (int)SA_RESETHAND}, before;
    for (size_t i = 0; i < sizeof stops / sizeof *stops; i++)
        if (sigaction(stops[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(stops[i], &action, NULL);
}

bool alt_os_was_stopped(void *unused)
{
    (void)unused;
    return atomic_load(&caught) != 0;
}

void alt_os_forget_stop(void)
{
    atomic_store(&caught, 0);
}

void alt_os_die_if_stopped(void)
{
    if (alt_os_was_stopped(NULL)) (void)raise(atomic_load(&caught));
}

#ifdef __APPLE__
#define OPENER "open"
#else
#define OPENER "xdg-open"
#endif

extern char **environ;

// In a process group of its own, so that Ctrl+C here does not close the browser.
bool alt_os_open_browser(const char *address)
{
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    if ((errno = posix_spawn_file_actions_init(&files)) != 0) return false;
    int error = posix_spawnattr_init(&attributes);
    if (error == 0) {
        for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
            posix_spawn_file_actions_addopen(&files, stream, "/dev/null", O_RDWR, 0);
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
        char *words[] = {OPENER, (char *)address, NULL};
        pid_t child;
        error = posix_spawnp(&child, OPENER, &files, &attributes, words, environ);
        posix_spawnattr_destroy(&attributes);
    }
    posix_spawn_file_actions_destroy(&files);
    errno = error;
    return error == 0;
}

const char *alt_os_listen(uint16_t *port, alt_os_socket *out)
{
    struct sockaddr_in at = {
        .sin_family = AF_INET, .sin_port = htons(*port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof at;
    int listener = *out = socket(AF_INET, SOCK_STREAM, 0), yes = 1;
    if (listener >= 0 && fcntl(listener, F_SETFD, FD_CLOEXEC) == 0 &&
        setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes) == 0 &&
        bind(listener, (struct sockaddr *)&at, size) == 0 && listen(listener, SOMAXCONN) == 0 &&
        getsockname(listener, (struct sockaddr *)&at, &size) == 0) {
        *port = ntohs(at.sin_port);
        return NULL;
    }
    close_keeping_errno(listener);
    return strerror(errno);
}

void alt_os_close_socket(alt_os_socket listener)
{
    close(listener);
}
