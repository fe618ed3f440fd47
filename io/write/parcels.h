// parcels.h: the fields of the `parcels` layer.
//
// The optional ones have names, such as `use` and `height`, that a user's field may have too. So a
// file records which are ours, and ours gives way and becomes allot_NAME.
#pragma once
#include "write/writer.h"

enum {
    ALT_IO_PARCEL_FIELDS = 13, // Those that every result has.
    ALT_IO_OPTIONAL_FIELDS = 6,
    ALT_IO_MOST_PARCEL_FIELDS = ALT_IO_PARCEL_FIELDS + ALT_IO_OPTIONAL_FIELDS,
    ALT_IO_COLUMNS_ROOM = 128
};

#define ALT_IO_COLUMNS_KEY "parcel_columns"

// Both are bits such as ALLOT_IO_USE.
typedef struct {
    uint32_t present, renamed;
} alt_io_columns;

// The name of the optional column whose bit is 1 << index.
const char *alt_io_optional_name(int32_t index, bool renamed);
// The optional columns whose names these fields have.
uint32_t alt_io_columns_taken(const allot_field *fields, int32_t count);
// What a file records under ALT_IO_COLUMNS_KEY, or NULL; and the same read back.
const char *alt_io_columns_text(alt_io_columns columns, char room[ALT_IO_COLUMNS_ROOM]);
alt_io_columns alt_io_columns_of(const allot_io_source *source);

// Returns their number.
int32_t alt_io_parcel_fields(alt_io_columns columns, allot_field out[ALT_IO_MOST_PARCEL_FIELDS]);
bool alt_io_is_parcel_field(alt_io_columns columns, const char *name);
// A value for each of those. Their text is kept in `texts`.
allot_status alt_io_parcel_values(const allot_parcel *p, uint32_t present, alt_io_buffer texts[3],
                                  allot_value *out);

// The layer, with `more` fields after ours.
allot_status alt_io_declare_parcels(allot_io_writer *writer, uint32_t present,
                                    const allot_field *more, int32_t more_count,
                                    allot_io_table **out);
