// job.h: what the files of one job share, and how they report.
#pragma once
#include "allot_io.h"
#include "base/buffer.h"
#include "base/ground.h"
#include "base/plane.h"

// A file has the lowest version that says all that it holds, so that earlier releases open what
// they can without harm.
enum {
    ALT_IO_PLAIN_FORMAT = 1,
    ALT_IO_KEPT_FORMAT = 2,                    // It has, or has had, kept parcels.
    ALT_IO_FORMAT_VERSION = ALT_IO_KEPT_FORMAT // The highest that this release reads.
};
#define ALT_IO_RECORD_TABLE "allot_project"
// A result has this key and value if it owes OpenStreetMap a credit.
#define ALT_IO_SOURCE_KEY "source"
#define ALT_IO_OSM_SOURCE "OpenStreetMap"
// Keys that only a project has.
#define ALT_IO_USUAL_KEY "unmarked_blocks"
#define ALT_IO_SAVES_KEY "saves"
#define ALT_IO_LEVEL_KEY "layout_level"
#define ALT_IO_LEVEL_FIELD_KEY "layout_level_field"

// Metres in a unit of the drawing that a result came from, unless that is 1.
#define ALT_IO_DRAWING_UNIT_KEY "drawing_unit"
// In metres, as the parameter `join` has it.
#define ALT_IO_USUAL_GAP 0.5

typedef struct {
    const char *text;
    allot_note_code code;
} alt_io_note;

struct allot_io {
    allot_context *context;
    allot_cancel_fn cancel;
    void *cancel_user;
    alt_io_plane plane;
    struct alt_io_guest *guest; // While a file is added to an open town: see base/guest.h.
    alt_io_terrain terrain;
    alt_arena arena;
    ALT_LIST(alt_io_note) notes;
    bool lost_note; // For want of memory. The job then stops where it next asks about cancelling.
    int64_t skipped, repaired;
    struct alt_io_loan *loans;
    int64_t parcel_id_offset;
    bool has_osm; // Data of OpenStreetMap's has been read.
    double gap;   // The widest that is closed in the outline of land.
    bool has_read_lines;
    bool has_units; // The user has said which, if only metres.
};

typedef struct {
    const char *key, *value;
} alt_io_fact;

allot_status alt_io_fail(allot_io *io, allot_status status, const char *format, ...)
    ALT_PRINTF(3, 4);
allot_status alt_io_fail_code(allot_io *io, allot_code code, const char *format, ...)
    ALT_PRINTF(3, 4);
// Fails with what GDAL last said, as "PATH cannot be VERB: ...".
allot_status alt_io_fail_gdal(allot_io *io, const char *path, const char *verb);
// Fails if this build of GDAL lacks the driver.
allot_status alt_io_need_driver(allot_io *io, const char *path, const char *driver);
void alt_io_notice(allot_io *io, const char *format, ...) ALT_PRINTF(2, 3);
void alt_io_notice_code(allot_io *io, allot_note_code code, const char *format, ...)
    ALT_PRINTF(3, 4);

allot_status alt_io_check_cancel(allot_io *io);
// Gives a message to the statuses that come without one.
allot_status alt_io_finish(allot_io *io, allot_status status);

// Every use of GDAL lies between these two, which keep it quiet and off the network on this
// thread alone, so that a host program's own use of GDAL is untouched. Leaving also finishes.
void alt_io_enter(void);
allot_status alt_io_leave(allot_io *io, allot_status status);
