// usual_width.h: how a file tells which of its streets have no width of their own.
//
// Its field `width` always has a number. A street is presumed to follow the town's width if that
// number is the file's presumed width, which never changes, and a project marks the exceptions. So
// a batch run writes no marks, and a width that is changed in a GIS becomes the street's own.
#pragma once
#include "allot_io.h"

// If the record lacks it, the presumed width is the town's.
#define ALT_IO_PRESUMED_WIDTH_KEY "presumed_width"
// No street has this.
#define ALT_IO_NO_PRESUMED_WIDTH (-1)

static inline bool alt_io_is_presumed_usual(const allot_street *street, double presumed_width)
{
    uint32_t made_to_measure = ALLOT_STREET_EXACT | ALLOT_STREET_EXISTING | ALLOT_STREET_ALLEY;
    return street->width == presumed_width && street->width > 0 &&
           !(street->flags & made_to_measure);
}

static inline bool alt_io_defies_presumption(const allot_street *street, double presumed_width)
{
    return alt_io_is_presumed_usual(street, presumed_width) !=
           ((street->flags & ALLOT_STREET_USUAL_WIDTH) != 0);
}
