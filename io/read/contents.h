// contents.h: a first look at a file, so that its user can be asked what it is before it is opened.
#pragma once
#include "allot_io.h"
#include "base/arena.h"

typedef enum {
    ALT_IO_AS_STREETS,
    ALT_IO_AS_PARCELS,
    ALT_IO_AS_BLOCKS,
    ALT_IO_AS_SITE,
    ALT_IO_AS_REFERENCE,
    ALT_IO_MEANINGS
} alt_io_meaning;

// Texts are in the job's arena.
typedef struct {
    bool is_saved;                 // A town as allot saved it, so there is nothing to ask.
    ALT_LIST(const char *) layers; // Empty unless there is a choice.
    const char *layer;             // The one that was looked at, or NULL.
    bool has_lines, has_areas;     // A closed line counts as both.
    alt_io_meaning meanings[ALT_IO_MEANINGS]; // What it could be, the likeliest first.
    int32_t meaning_count;
    // What reading it would guess, or fail for want of.
    bool asks_layer, asks_system, asks_unit;
    bool needs_system, looks_like_degrees;
    double unit; // Metres in a unit of a drawing, as it would be read; or 0.
} alt_io_contents;

// `layer` may be NULL. `for_site` prefers a layer of land. Give it an `io` of its own.
allot_status alt_io_look_at(allot_io *io, const char *path, const char *layer, bool for_site,
                            alt_io_contents *out);
