// output.h: a file that is made in a hidden folder beside its place, and moved there when whole.
#pragma once
#include "write/staging.h"

typedef struct {
    const char *from, *to;
} alt_io_move;

struct allot_io_output {
    allot_io *io;
    alt_arena arena;
    const char *shown;  // As the user gave it.
    const char *parent; // The folder that it is due in.
    const char *name;
    alt_io_staging staging;
    const char *folder; // Of the new files.
    const char *path;   // In `folder`.
    ALT_LIST(alt_io_move) plan;
    bool overwrite, planned;
    bool stuck; // Files were moved, and could not be put back.
};

// Says that the file cannot be written, for the reason in `error`, an errno.
allot_status alt_io_fail_output(const allot_io_output *output, int error);
