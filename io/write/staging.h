// staging.h: the hidden folder in which an output is made, and what becomes of it after a kill.
//
//   owner      Locked for as long as the run lives, and names the machine.
//   new/       The files being made.
//   old/       The earlier files, while they are leaving their places.
//   replaced/  What old/ is called once all have left, and the new ones are arriving.
#pragma once
#include "base/job.h"

#include <stdio.h>

#define ALT_IO_NEW "new"
#define ALT_IO_OLD "old"
#define ALT_IO_REPLACED "replaced"

typedef struct {
    const char *path; // NULL until it is made.
    FILE *owner;
} alt_io_staging;

// Makes one in `parent`. On ALLOT_BAD_FILE, which comes with no message, errno says why.
allot_status alt_io_staging_make(alt_arena *arena, const char *parent, alt_io_staging *out);
// With `keep`, it is left for alt_io_clear_leftovers().
void alt_io_staging_end(alt_io_staging *staging, bool keep);

// Removes those in `parent` whose runs have died. If one died while it moved files, the earlier
// output is put back or the new one is completed.
void alt_io_clear_leftovers(allot_io *io, const char *parent);

bool alt_io_same_bytes(const char *a, const char *b);
