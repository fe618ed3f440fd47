#include "base/path.h"

#include <string.h>

#ifdef _WIN32
enum { WINDOWS = true };
#else
enum { WINDOWS = false };
#endif

bool alt_path_is_separator(char c)
{
    return c == '/' || (WINDOWS && c == '\\');
}

// Skips C: or \\?\C: at the start.
static const char *after_drive(const char *path)
{
    if (!WINDOWS) return path;
    bool verbatim = alt_path_is_separator(path[0]) && alt_path_is_separator(path[1]) &&
                    path[2] == '?' && alt_path_is_separator(path[3]);
    const char *drive = verbatim ? path + 4 : path;
    bool letter = (*drive >= 'A' && *drive <= 'Z') || (*drive >= 'a' && *drive <= 'z');
    return letter && drive[1] == ':' ? drive + 2 : path;
}

const char *alt_path_name(const char *path)
{
    const char *name = after_drive(path);
    for (const char *c = name; *c; c++)
        if (alt_path_is_separator(*c)) name = c + 1;
    return name;
}

const char *alt_path_guard(const char *path)
{
    return alt_path_is_separator(*path) || after_drive(path) != path ? "" : "./";
}

const char *alt_path_folder(alt_arena *arena, const char *path)
{
    const char *name = alt_path_name(path);
    int length = (int)(name - path);
    // C:name lies in that drive's working folder, and not at its root.
    if (name == after_drive(path)) return alt_arena_print(arena, "%.*s.", length, path);
    return alt_arena_print(arena, "%s%.*s", alt_path_guard(path), length - 1, path);
}

const char *alt_path_layer_mark(const char *path)
{
    return strrchr(after_drive(path), ':');
}
