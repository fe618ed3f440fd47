// tables.h: a city as the tables of a file. Exporting and saving both take their rows from here.
#pragma once
#include "allot_io.h"
#include "town/town.h"
#include "town/usual_width.h"
#include "write/parcels.h"

typedef enum {
    ALT_IO_STREETS,
    ALT_IO_BLOCKS,
    ALT_IO_PARCELS,
    ALT_IO_RETIRED,
    ALT_IO_BOUNDARY,
    ALT_IO_EXCLUSIONS,
    ALT_IO_ENTRANCES,
    ALT_IO_BUILDINGS,
    // The rest are there only to go on editing, and have rows only for what needs one.
    ALT_IO_CURVES,
    ALT_IO_STREET_MARKS,
    ALT_IO_BLOCK_MARKS,
    ALT_IO_PARCEL_MARKS,
    ALT_IO_CITY_TABLES
} alt_io_city_table;

// A street's mark has these of its flags above its state, where no field of `streets` tells them.
enum { ALT_IO_MARKED_FLAGS = ALLOT_STREET_EXACT | ALLOT_STREET_EXISTING, ALT_IO_FLAGS_SHIFT = 16 };
// And this, if it is an exception: see town/usual_width.h.
enum { ALT_IO_WIDTH_MARK = ALLOT_STREET_USUAL_WIDTH << ALT_IO_FLAGS_SHIFT };

typedef struct {
    const char *name;
    allot_io_shape shape;
    allot_layer layer; // What its rows stand for. Parcels' marks are also for retired ones.
    bool keyed;        // Its first field is the id.
} alt_io_city_table_kind;

extern const alt_io_city_table_kind alt_io_city_table_kinds[ALT_IO_CITY_TABLES];

// Start it zeroed but for the first two.
typedef struct {
    const allot_city *city;
    bool usually_drawn; // Without a mark, a block is drawn and a street passive.
    double presumed_width;
    alt_io_columns columns; // Of the parcels: see alt_io_rows_widen().
    ALT_LIST(allot_field) fields;
    ALT_LIST(allot_value) values;
    allot_polygon outline;
    const double *heights;  // Of the outline, if it is a profile.
    alt_io_grading grading; // See alt_io_rows_grade().
    bool graded;          // The streets have the fields for it, also if the ground has gone since.
    int32_t alley_fields; // Of the streets: see project/alleys.h.
    int32_t alley_size;   // The points of `outline`, if it is an alley.
    alt_io_buffer texts[3];
    ALT_LIST(int64_t) ids;
} alt_io_rows;

static inline int32_t alt_io_rows_first_alley_field(const alt_io_rows *rows)
{
    return ALT_IO_STREET_FIELDS + (rows->graded ? ALT_IO_GRADE_FIELDS : 0);
}

void alt_io_rows_free(alt_io_rows *rows);
// Adds to `columns` those that these parcels need, and lets them give way to the user's fields.
void alt_io_rows_widen(alt_io_rows *rows, const int64_t *parcels, int64_t count);
// Sets `fields`.
allot_status alt_io_rows_start(alt_io_rows *rows, alt_io_city_table table);
// Sets `ids` to all that may have a row, in order.
allot_status alt_io_rows_list(alt_io_rows *rows, alt_io_city_table table);
// Sets `values` and `outline`, or `*has` to false if the table has no row for that id.
allot_status alt_io_rows_get(alt_io_rows *rows, alt_io_city_table table, int64_t id, bool *has);

// Whether `allot subdivide` must start from the city's blocks rather than its streets.
allot_status alt_io_rows_any_drawn(alt_io_rows *rows, bool *any);

// Gives each fact about the city that a file records. The value of one that is not set is NULL.
allot_status alt_io_rows_record(const alt_io_rows *rows, bool any_drawn,
                                allot_status (*put)(void *user, const char *key, const char *value),
                                void *user);

// Raises the file's format_version if the city is a plan, or any of these blocks is kept.
allot_status alt_io_record_format(const allot_city *city, const int64_t *blocks, int64_t count,
                                  allot_status (*put)(void *user, const char *key,
                                                      const char *value),
                                  void *user);

// The key under which a layer's highest id so far is recorded, or NULL.
const char *alt_io_last_id_key(allot_layer layer);
