// path.h: the parts of a path. On Windows it may have a drive, and \ as well as /. Paths are
// joined with /, which every system takes.
#pragma once
#include "base/arena.h"

bool alt_path_is_separator(char c);
// What follows the last separator or the drive.
const char *alt_path_name(const char *path);
// What to put before the path, so that GDAL and SQLite cannot take it for an address: "./" or "".
const char *alt_path_guard(const char *path);
// The folder, guarded, and ready for a / and a name. NULL if there is no memory.
const char *alt_path_folder(alt_arena *arena, const char *path);
// The colon of FILE:LAYER, which is never that of a drive. NULL if there is none.
const char *alt_path_layer_mark(const char *path);
