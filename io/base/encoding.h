// encoding.h: text files in whatever encoding they were saved.
#pragma once
#include "base/job.h"

// Reads a whole file, or standard input for "-", as UTF-8 with no byte-order mark.
// The caller frees `out->items`, also on failure.
allot_status alt_io_read_text(allot_io *io, const char *path, alt_io_buffer *out);

// A copy of `text`, which is taken as Windows-1252 unless it is UTF-8.
char *alt_io_copy_as_utf8(allot_io *io, alt_arena *arena, const char *path, const char *text);

// "standard input" for "-".
const char *alt_io_shown_path(const char *path);
