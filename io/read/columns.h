// columns.h: the headings and cells of a table's columns of coordinates.
#pragma once
#include <stdbool.h>

// Each that runs east is followed by its partner.
typedef enum {
    ALT_IO_EASTING,
    ALT_IO_NORTHING,
    ALT_IO_LONGITUDE,
    ALT_IO_LATITUDE,
    ALT_IO_NO_AXIS
} alt_io_axis;

alt_io_axis alt_io_axis_named(const char *heading);
// A longitude or latitude may also be in degrees, minutes and seconds. A number that could be read
// in two ways is refused, unless the table is known to have `decimal_commas`.
bool alt_io_read_coordinate(const char *text, alt_io_axis axis, bool decimal_commas, double *out);
