// Coordinates in two columns of a table, as a list of corners or of entrances has them.
#include "read/columns.h"

#include "base/values.h"

#include <cpl_conv.h>
#include <math.h>

alt_io_axis alt_io_axis_named(const char *heading)
{
    static const char *const names[][10] = {
        [ALT_IO_EASTING] = {"x", "e", "east", "easting", "eastings", "x coord", "point x",
                            "rechtswert"},
        [ALT_IO_NORTHING] = {"y", "n", "north", "northing", "northings", "y coord", "point y",
                             "hochwert"},
        [ALT_IO_LONGITUDE] = {"lon", "long", "lng", "longitude", "lon dd", "long dd"},
        [ALT_IO_LATITUDE] = {"lat", "latitude", "lat dd"}};
    // What is in brackets says the unit.
    alt_span word = alt_span_of(heading);
    word.length = strcspn(heading, "([");
    for (alt_io_axis axis = ALT_IO_EASTING; axis < ALT_IO_NO_AXIS; axis++)
        for (const char *const *name = names[axis]; *name; name++)
            if (alt_same_word(word, *name) ||
                (axis <= ALT_IO_NORTHING && alt_io_field_unit(heading, *name, "m")))
                return axis;
    return ALT_IO_NO_AXIS;
}

// As in 45°30'15.2"N, or N 45 30.25.
static bool read_angle(const char *text, alt_io_axis axis, double *out)
{
    const char *sides = axis == ALT_IO_LONGITUDE ? "EW" : "NS";
    double sign = 1, part = 1;
    *out = 0;
    for (const char *at = text; *at;) {
        if (*at >= '0' && *at <= '9') {
            char *end;
            double number = CPLStrtod(at, &end);
            if (part > 3600 || (part > 1 && number >= 60)) return false;
            *out += number / part;
            part *= 60;
            at = end;
            continue;
        }
        if (*at == '-' || *at == sides[1]) sign = -1;
        else if (*at != sides[0] && !strchr(" :'\"d", *at) && (unsigned char)*at < 0x80)
            return false;
        at++;
    }
    *out *= sign;
    return part > 1 && isfinite(*out);
}

// As in 1,000.5, 1.000,5 or 1 000,5: each group but the first has three digits.
static bool read_grouped(const char *text, double *out)
{
    char plain[64];
    size_t length = 0;
    char first = 0;
    for (const char *at = text; *at && length + 1 < sizeof plain; at++) {
        if (at[0] == '\xC2' && at[1] == '\xA0') continue; // The second byte is taken as the mark.
        bool groups = strchr(",. '\xA0", *at) && (!first || *at == first) && length > 0 &&
                      strspn(at + 1, "0123456789") == 3;
        if (groups) first = *at;
        else if (first && *at == first) return false;
        else plain[length++] = *at;
    }
    plain[length] = '\0';
    return length + 1 < sizeof plain && allot_io_read_number(plain, out);
}

bool alt_io_read_coordinate(const char *text, alt_io_axis axis, bool decimal_commas, double *out)
{
    bool plain = allot_io_read_number(text, out);
    if (axis >= ALT_IO_LONGITUDE) return plain || read_angle(text, axis, out);
    if (!plain) return read_grouped(text, out);
    // "500,300" may have a mark between thousands.
    return decimal_commas || alt_read_number(alt_span_of(text), "", out);
}
