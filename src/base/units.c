// The units that a person works in. Everything else in the library is in metres.
#include "base/units.h"

#include "base/context.h"
#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

void allot_context_set_units(allot_context *context, allot_units units)
{
    context->units = units == ALLOT_UNITS_FEET ? units : ALLOT_UNITS_METRES;
}

allot_units allot_context_units(const allot_context *context)
{
    return context->units;
}

const char *allot_units_word(allot_units units, const char *unit)
{
    if (units != ALLOT_UNITS_FEET) return unit;
    return strcmp(unit, "m") == 0 ? "ft" : strcmp(unit, "m2") == 0 ? "ft2" : unit;
}

double allot_units_value(allot_units units, double value, const char *unit)
{
    double one = 1;
    (void)alt_convert(alt_span_of(allot_units_word(units, unit)), unit, &one);
    return value / one;
}

const char *allot_units_text(allot_units units, double value, const char *unit,
                             char room[ALLOT_UNITS_ROOM])
{
    double shown = allot_units_value(units, value, unit);
    // A centimetre of a length; three digits of what is smaller; no fractions of a large area.
    double steps = strcmp(unit, "m2") == 0 && fabs(shown) >= 100 ? 1 : 100;
    while (steps > 1 && steps < 1e6 && fabs(shown) * steps < 100) steps *= 10;
    char number[ALT_NUMBER_ROOM];
    alt_write_number(fabs(shown) < 1e15 ? round(shown * steps) / steps + 0.0 : shown, number);
    (void)snprintf(room, ALLOT_UNITS_ROOM, "%s%s%s", number, *unit && *unit != '%' ? " " : "",
                   allot_units_word(units, unit));
    return room;
}

bool allot_units_read(allot_units units, const char *text, const char *unit, double *out)
{
    alt_span span = alt_span_of(text);
    if (!alt_read_number(span, "", out)) return alt_read_number(span, unit, out);
    return alt_convert(alt_span_of(allot_units_word(units, unit)), unit, out);
}
