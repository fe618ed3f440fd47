// Every call is the wide one, as the others take paths in a code page that lacks most letters.
#include "base/os.h"

#include <winsock2.h> // Before windows.h, which would bring an older one.

#include <windows.h>

#include <aclapi.h>
#include <bcrypt.h>
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <shellapi.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

// ---- Errors, text and paths

// Sets errno from the last error, and gives false.
static bool fail(void)
{
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_NOT_READY:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME: errno = ENOENT; break;
    case ERROR_ACCESS_DENIED: errno = EACCES; break;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION: errno = EBUSY; break;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS: errno = EEXIST; break;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL: errno = ENOSPC; break;
    case ERROR_INVALID_NAME:
    case ERROR_BAD_PATHNAME:
    case ERROR_NO_UNICODE_TRANSLATION: errno = EINVAL; break;
    case ERROR_FILENAME_EXCED_RANGE:
    case ERROR_INSUFFICIENT_BUFFER: errno = ENAMETOOLONG; break;
    case ERROR_DIRECTORY: errno = ENOTDIR; break;
    case ERROR_DIR_NOT_EMPTY: errno = ENOTEMPTY; break;
    case ERROR_WRITE_PROTECT: errno = EROFS; break;
    case ERROR_NOT_SAME_DEVICE: errno = EXDEV; break;
    case ERROR_NOT_ENOUGH_MEMORY: errno = ENOMEM; break;
    default: errno = EIO;
    }
    return false;
}

static bool fail_with(int error)
{
    errno = error;
    return false;
}

typedef wchar_t wide[ALT_OS_PATH_ROOM];

static bool widen(const char *text, wide out)
{
    return MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, out, ALT_OS_PATH_ROOM) ||
           fail();
}

static bool narrow(const wchar_t *text, char *out, int room)
{
    return WideCharToMultiByte(CP_UTF8, 0, text, -1, out, room, NULL, NULL) || fail();
}

static char *narrow_copy(const wchar_t *text)
{
    int room = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *copy = malloc((size_t)room + 1);
    if (copy && narrow(text, copy, room)) return copy;
    free(copy);
    return NULL;
}

// A path may pass 260 characters only if it is from the root and has one of these before it.
#define ON_DRIVE L"\\\\?\\"
#define ON_SERVER L"\\\\?\\UNC\\"
#define DEVICE L"\\\\.\\"

static bool starts(const wchar_t *text, const wchar_t *start)
{
    return wcsncmp(text, start, wcslen(start)) == 0;
}

static bool widen_path(const char *path, wide out)
{
    enum { ROOM = ALT_OS_PATH_ROOM - 16 }; // Leaves some for a start, and for a listing's star.
    wide full;
    if (!*path) return fail_with(ENOENT);
    if (!widen(path, out)) return false;
    DWORD length = GetFullPathNameW(out, ROOM, full, NULL);
    if (length == 0) return fail();
    if (length >= ROOM) return fail_with(ENAMETOOLONG);
    bool ready = starts(full, ON_DRIVE) || starts(full, DEVICE);
    bool remote = !ready && starts(full, L"\\\\");
    wcscpy(out, ready ? L"" : remote ? ON_SERVER : ON_DRIVE);
    wcscat(out, remote ? full + 2 : full);
    // A colon after the drive's would name a hidden stream inside a file.
    const wchar_t *colon = wcsrchr(out, L':');
    return !colon || colon == out + wcslen(ON_DRIVE L"C") || fail_with(EINVAL);
}

// NULL on failure. It keeps nobody else from anything.
static HANDLE open_handle(const char *path, DWORD rights, DWORD creation, DWORD flags)
{
    wide name;
    if (!widen_path(path, name)) return NULL;
    HANDLE file = CreateFileW(name, rights, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                              NULL, creation, flags | FILE_FLAG_BACKUP_SEMANTICS, NULL);
    if (file != INVALID_HANDLE_VALUE) return file;
    fail();
    return NULL;
}

static bool can_open(const char *path, DWORD rights)
{
    HANDLE file = open_handle(path, rights, OPEN_EXISTING, 0);
    if (file) CloseHandle(file);
    return file != NULL;
}

// ---- Asking about files

static int64_t whole(DWORD high, DWORD low)
{
    return (int64_t)((uint64_t)high << 32 | low);
}

// Files that OneDrive keeps are reparse points too, but they stand for no other name.
static bool is_link(HANDLE file)
{
    FILE_ATTRIBUTE_TAG_INFO tag;
    return GetFileInformationByHandleEx(file, FileAttributeTagInfo, &tag, sizeof tag) &&
           (tag.FileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) &&
           IsReparseTagNameSurrogate(tag.ReparseTag);
}

static bool learn(const char *path, DWORD flags, alt_os_facts *out)
{
    const int64_t ticks_in_second = 10000000, seconds_before_1970 = 11644473600;
    HANDLE file = open_handle(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, flags);
    if (!file) return false;
    DWORD type = GetFileType(file);
    BY_HANDLE_FILE_INFORMATION about;
    *out = (alt_os_facts){.kind = type == FILE_TYPE_PIPE ? ALT_OS_PIPE : ALT_OS_OTHER};
    if (type == FILE_TYPE_DISK && GetFileInformationByHandle(file, &about)) {
        FILETIME when = about.ftLastWriteTime;
        out->kind = about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? ALT_OS_FOLDER : ALT_OS_FILE;
        if (flags && is_link(file)) out->kind = ALT_OS_LINK;
        out->size = whole(about.nFileSizeHigh, about.nFileSizeLow);
        out->changed =
            whole(when.dwHighDateTime, when.dwLowDateTime) / ticks_in_second - seconds_before_1970;
    }
    CloseHandle(file);
    return true;
}

bool alt_os_about(const char *path, alt_os_facts *out)
{
    return learn(path, 0, out);
}

bool alt_os_about_link(const char *path, alt_os_facts *out)
{
    return learn(path, FILE_FLAG_OPEN_REPARSE_POINT, out);
}

bool alt_os_exists(const char *path)
{
    return can_open(path, FILE_READ_ATTRIBUTES);
}

bool alt_os_may_read(const char *path)
{
    return can_open(path, GENERIC_READ);
}

bool alt_os_may_write(const char *path)
{
    return can_open(path, GENERIC_WRITE);
}

// `kind` is TokenUser or TokenOwner, whose answers both begin with a pointer to the id.
static bool process_is(TOKEN_INFORMATION_CLASS kind, PSID owner)
{
    union {
        PSID id;
        char room[sizeof(TOKEN_USER) + SECURITY_MAX_SID_SIZE];
    } answer;
    HANDLE token;
    DWORD size;
    if (!OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &token)) return false;
    bool same = GetTokenInformation(token, kind, &answer, sizeof answer, &size) &&
                EqualSid(answer.id, owner);
    CloseHandle(token);
    return same;
}

// An administrator's files belong to the group, which the token then names as their owner.
bool alt_os_is_mine(const char *path)
{
    HANDLE file = open_handle(path, READ_CONTROL, OPEN_EXISTING, FILE_FLAG_OPEN_REPARSE_POINT);
    if (!file) return false;
    PSID owner = NULL;
    PSECURITY_DESCRIPTOR all = NULL;
    GetSecurityInfo(file, SE_FILE_OBJECT, OWNER_SECURITY_INFORMATION, &owner, NULL, NULL, NULL,
                    &all);
    bool mine = owner && (process_is(TokenUser, owner) || process_is(TokenOwner, owner));
    LocalFree(all);
    CloseHandle(file);
    return mine;
}

// Both are open at once, as some disks keep a file's number only for that long.
bool alt_os_same_file(const char *a, const char *b)
{
    HANDLE one = open_handle(a, FILE_READ_ATTRIBUTES, OPEN_EXISTING, 0);
    HANDLE other = open_handle(b, FILE_READ_ATTRIBUTES, OPEN_EXISTING, 0);
    BY_HANDLE_FILE_INFORMATION p, q;
    bool same = one && other && GetFileInformationByHandle(one, &p) &&
                GetFileInformationByHandle(other, &q) &&
                p.dwVolumeSerialNumber == q.dwVolumeSerialNumber &&
                p.nFileIndexHigh == q.nFileIndexHigh && p.nFileIndexLow == q.nFileIndexLow;
    if (one) CloseHandle(one);
    if (other) CloseHandle(other);
    return same;
}

// The path as a person writes it, with / between its parts. It lies in `path`.
static const wchar_t *plain(wchar_t *path)
{
    if (starts(path, ON_SERVER)) {
        path += wcslen(ON_SERVER) - 2;
        *path = L'\\';
    } else if (starts(path, ON_DRIVE)) path += wcslen(ON_DRIVE);
    for (wchar_t *c = path; (c = wcschr(c, L'\\'));) *c = L'/';
    return path;
}

char *alt_os_real_path(const char *path)
{
    HANDLE file = open_handle(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, 0);
    if (!file) return NULL;
    wide real;
    DWORD length = GetFinalPathNameByHandleW(file, real, ALT_OS_PATH_ROOM, 0);
    CloseHandle(file);
    // Some virtual disks cannot say.
    if ((length == 0 || length >= ALT_OS_PATH_ROOM) && !widen_path(path, real)) return NULL;
    return narrow_copy(plain(real));
}

// ---- Changing them

FILE *alt_os_open(const char *path, const char *mode)
{
    wide name, how;
    if (!widen_path(path, name) || !widen(mode, how)) return NULL;
    if (!wcschr(how, L'b')) wcscat(how, L"b");
    return _wfopen(name, how);
}

// Virus scanners and indexers hold each new file for a moment, so a refusal is not yet final.
bool alt_os_move(const char *from, const char *to)
{
    enum { TRIES = 10, PAUSE = 50 }; // Milliseconds.
    wide source, target;
    if (!widen_path(from, source) || !widen_path(to, target)) return false;
    for (int i = 0; i < TRIES; i++) {
        if (MoveFileExW(source, target, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))
            return true;
        fail();
        if (errno != EACCES && errno != EBUSY) return false;
        Sleep(PAUSE);
    }
    // A target that is open is reported as forbidden. Asking for the right to delete tells which.
    int error = errno;
    return fail_with(!can_open(to, DELETE) && errno == EBUSY ? EBUSY : error);
}

bool alt_os_remove(const char *path)
{
    wide name;
    if (!widen_path(path, name)) return false;
    DWORD marks = GetFileAttributesW(name);
    if (marks == INVALID_FILE_ATTRIBUTES) return fail();
    if (marks & FILE_ATTRIBUTE_READONLY)
        SetFileAttributesW(name, marks & ~(DWORD)FILE_ATTRIBUTE_READONLY);
    return (marks & FILE_ATTRIBUTE_DIRECTORY ? RemoveDirectoryW(name) : DeleteFileW(name)) ||
           fail();
}

static bool remove_entry(void *folder, const char *name)
{
    char path[ALT_OS_PATH_ROOM];
    if (snprintf(path, sizeof path, "%s/%s", (const char *)folder, name) < ALT_OS_PATH_ROOM)
        alt_os_remove_tree(path);
    return true;
}

void alt_os_remove_tree(const char *path)
{
    alt_os_facts about;
    if (alt_os_about_link(path, &about) && about.kind == ALT_OS_FOLDER)
        (void)alt_os_list(path, remove_entry, (void *)path);
    (void)alt_os_remove(path);
}

bool alt_os_sync(const char *path)
{
    HANDLE file = open_handle(path, GENERIC_WRITE, OPEN_EXISTING, 0);
    if (!file) return false;
    // Some disks have no such call.
    bool done = FlushFileBuffers(file) || GetLastError() == ERROR_INVALID_FUNCTION || fail();
    CloseHandle(file);
    return done;
}

void alt_os_copy_permissions(const char *from, const char *to)
{
    (void)from, (void)to;
}

bool alt_os_lost_write(int error)
{
    return error == ENOSPC || error == EFBIG || error == EIO || error == EPIPE;
}

FILE *alt_os_open_lock(const char *path, bool create)
{
    HANDLE handle = open_handle(path, GENERIC_READ | GENERIC_WRITE,
                                create ? OPEN_ALWAYS : OPEN_EXISTING, FILE_FLAG_OPEN_REPARSE_POINT);
    if (!handle) return NULL;
    errno = EACCES; // If it is a link.
    int number = is_link(handle) ? -1 : _open_osfhandle((intptr_t)handle, _O_RDWR | _O_BINARY);
    FILE *file = number >= 0 ? _fdopen(number, "r+b") : NULL;
    if (number < 0) CloseHandle(handle);
    else if (!file) _close(number);
    return file;
}

// Here a lock keeps out readers too, so it is on a byte far beyond the file's end.
bool alt_os_lock(FILE *file, bool wait)
{
    OVERLAPPED place = {0};
    place.Offset = INT32_MAX;
    DWORD how = LOCKFILE_EXCLUSIVE_LOCK | (wait ? 0 : LOCKFILE_FAIL_IMMEDIATELY);
    return LockFileEx((HANDLE)_get_osfhandle(_fileno(file)), how, 0, 1, 0, &place) || fail();
}

// ---- Folders

bool alt_os_make_folder(const char *path)
{
    wide name;
    return widen_path(path, name) && (CreateDirectoryW(name, NULL) || fail());
}

bool alt_os_make_unique_folder(char *pattern)
{
    enum { LETTERS = 6, TRIES = 100 };
    static const char letters[] = "abcdefghijklmnopqrstuvwxyz012345";
    size_t length = strlen(pattern);
    if (length < LETTERS || strcmp(pattern + length - LETTERS, "XXXXXX") != 0)
        return fail_with(EINVAL);
    for (int i = 0; i < TRIES; i++) {
        unsigned char draws[LETTERS];
        if (!alt_os_random(draws, LETTERS)) return false;
        for (size_t k = 0; k < LETTERS; k++)
            pattern[length - LETTERS + k] = letters[draws[k] % (sizeof letters - 1)];
        if (alt_os_make_folder(pattern)) return true;
        if (errno != EEXIST) break;
    }
    return false;
}

const char *alt_os_temporary_folder(char room[ALT_OS_PATH_ROOM])
{
    wide path;
    DWORD length = GetTempPathW(ALT_OS_PATH_ROOM, path);
    if (length == 0 || length >= ALT_OS_PATH_ROOM) return ".";
    path[length - 1] = L'\0'; // It ends in a separator.
    return narrow(plain(path), room, ALT_OS_PATH_ROOM) ? room : ".";
}

bool alt_os_list(const char *folder, bool (*visit)(void *user, const char *name), void *user)
{
    wide pattern;
    if (!widen_path(folder, pattern)) return false;
    wcscat(pattern, pattern[wcslen(pattern) - 1] == L'\\' ? L"*" : L"\\*");
    WIN32_FIND_DATAW entry;
    HANDLE list = FindFirstFileW(pattern, &entry);
    // An empty drive has not even a dot.
    if (list == INVALID_HANDLE_VALUE) return GetLastError() == ERROR_FILE_NOT_FOUND || fail();
    do {
        char name[3 * MAX_PATH];
        if (!narrow(entry.cFileName, name, sizeof name)) continue;
        if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0 && !visit(user, name)) break;
    } while (FindNextFileW(list, &entry));
    FindClose(list);
    return true;
}

int64_t alt_os_free_bytes(const char *folder)
{
    wide name;
    ULARGE_INTEGER bytes;
    if (!widen_path(folder, name) || !GetDiskFreeSpaceExW(name, &bytes, NULL, NULL)) return -1;
    return (int64_t)bytes.QuadPart;
}

// ---- The machine

double alt_os_seconds(void)
{
    LARGE_INTEGER ticks, in_second;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&in_second);
    return (double)ticks.QuadPart / (double)in_second.QuadPart;
}

bool alt_os_random(void *bytes, size_t count)
{
    return BCryptGenRandom(NULL, bytes, (ULONG)count, BCRYPT_USE_SYSTEM_PREFERRED_RNG) == 0 ||
           fail_with(EIO);
}

const char *alt_os_machine_name(char room[ALT_OS_NAME_ROOM])
{
    wchar_t name[ALT_OS_NAME_ROOM];
    DWORD size = ALT_OS_NAME_ROOM;
    return GetComputerNameW(name, &size) && narrow(name, room, ALT_OS_NAME_ROOM) ? room : "";
}

// ---- For the program alone

// The console outlives the program, so it gets back what it had.
static UINT earlier_page;
static DWORD earlier_mode;
static bool has_terminal;

static void restore_console(void)
{
    (void)fflush(NULL);
    if (earlier_page) SetConsoleOutputCP(earlier_page);
    if (has_terminal) SetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), earlier_mode);
}

static void prepare_console(void)
{
    HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
    earlier_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    has_terminal = GetConsoleMode(console, &earlier_mode) &&
                   SetConsoleMode(console, earlier_mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    (void)atexit(restore_console);
}

// The words last as long as the process.
bool alt_os_start(int *count, char ***words)
{
    FILE *const streams[] = {stdin, stdout, stderr};
    for (int i = 0; i < 3; i++)
        if (_fileno(streams[i]) >= 0) (void)_setmode(_fileno(streams[i]), _O_BINARY);
    prepare_console();
    wchar_t **given = CommandLineToArgvW(GetCommandLineW(), count);
    bool done = given && (*words = calloc((size_t)*count + 1, sizeof **words));
    for (int i = 0; done && i < *count; i++) done = ((*words)[i] = narrow_copy(given[i])) != NULL;
    LocalFree(given);
    return done || fail_with(ENOMEM);
}

bool alt_os_has_terminal(void)
{
    return has_terminal;
}

static volatile LONG stops;

// Runs on a thread of its own. When the console is closed, the process ends as soon as this
// returns; so it waits, which gives the program a few seconds to save.
static BOOL WINAPI catch_event(DWORD event)
{
    if (InterlockedIncrement(&stops) > 1) return FALSE;
    if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) Sleep(INFINITE);
    return TRUE;
}

void alt_os_catch_stop(void)
{
    SetConsoleCtrlHandler(catch_event, TRUE);
}

bool alt_os_was_stopped(void *unused)
{
    (void)unused;
    return InterlockedCompareExchange(&stops, 0, 0) > 0;
}

void alt_os_forget_stop(void)
{
    InterlockedExchange(&stops, 0);
}

void alt_os_die_if_stopped(void)
{
    if (alt_os_was_stopped(NULL)) exit((int)STATUS_CONTROL_C_EXIT);
}

bool alt_os_open_browser(const char *address)
{
    enum { HIGHEST_ERROR = 32 };
    wide text;
    if (!widen(address, text)) return false;
    return (intptr_t)ShellExecuteW(NULL, L"open", text, NULL, NULL, SW_SHOWNORMAL) >
               HIGHEST_ERROR ||
           fail();
}

// Without SO_EXCLUSIVEADDRUSE another program could listen on the same port, and get the token.
const char *alt_os_listen(uint16_t *port, alt_os_socket *out)
{
    WSADATA library;
    if (WSAStartup(MAKEWORD(2, 2), &library) != 0) return "Windows has no sockets";
    struct sockaddr_in at = {.sin_family = AF_INET, .sin_port = htons(*port)};
    at.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    int size = sizeof at, yes = 1;
    SOCKET listener = *out = WSASocketW(AF_INET, SOCK_STREAM, 0, NULL, 0,
                                        WSA_FLAG_OVERLAPPED | WSA_FLAG_NO_HANDLE_INHERIT);
    if (listener != INVALID_SOCKET &&
        setsockopt(listener, SOL_SOCKET, SO_EXCLUSIVEADDRUSE, (char *)&yes, sizeof yes) == 0 &&
        bind(listener, (struct sockaddr *)&at, size) == 0 && listen(listener, SOMAXCONN) == 0 &&
        getsockname(listener, (struct sockaddr *)&at, &size) == 0) {
        *port = ntohs(at.sin_port);
        return NULL;
    }
    int error = WSAGetLastError();
    alt_os_close_socket(listener);
    if (error == WSAEADDRINUSE) return "Address already in use";
    return error == WSAEACCES ? "Permission denied" : "Windows gives no socket";
}

void alt_os_close_socket(alt_os_socket listener)
{
    if (listener != INVALID_SOCKET) closesocket(listener);
    WSACleanup();
}
