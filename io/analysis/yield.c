// The yield table as rows for a person, so that every table and sheet shows the same.
#include "analysis/plat.h"

#include "base/values.h"

#include <math.h>
#include <stdio.h>

typedef enum { COUNT, RATIO, LENGTH, AREA, LAND, DENSITY, SHARE } measure;

typedef struct {
    const char *name, *label;
    double value;
    measure kind;
    bool unless_zero;
} row;

static void put(char *text, double value, double steps, const char *unit)
{
    char room[ALLOT_IO_NUMBER_ROOM];
    (void)snprintf(text, ALLOT_UNITS_ROOM, "%s%s",
                   allot_io_value_text(alt_io_real(round(value * steps) / steps), room), unit);
}

static void spell(const row *r, allot_units units, char *text)
{
    bool feet = units == ALLOT_UNITS_FEET;
    double land = feet ? ALT_IO_ACRE : ALT_IO_HECTARE,
           length = allot_units_value(units, r->value, "m");
    switch (r->kind) {
    case COUNT: put(text, r->value, 1, ""); break;
    case RATIO: put(text, r->value, 100, ""); break;
    case LENGTH: put(text, length, length < 100 ? 10 : 1, feet ? " ft" : " m"); break;
    case AREA: allot_units_text(units, r->value, "m2", text); break;
    case LAND: put(text, r->value / land, 100, feet ? " ac" : " ha"); break;
    case DENSITY:
        put(text, r->value * land / ALT_IO_HECTARE, 100, feet ? " lots/ac" : " lots/ha");
        break;
    case SHARE: put(text, 100 * r->value, 10, "%"); break;
    }
}

static double count_of(int64_t count)
{
    return count < 0 ? NAN : (double)count;
}

#define TYPE(n)                                                                                    \
    {                                                                                              \
        "lots_of_type_" #n, "Lots of type " #n, (double)y->lots_of_type[(n)-1], COUNT, true        \
    }

bool allot_io_yield_row_at(const allot_yield *yield, allot_units units, int32_t index,
                           allot_io_yield_row *out)
{
    const allot_yield *y = yield;
    const row rows[] = {
        {"site_area", "Site", y->site_area, LAND, false},
        {"lots", "Lots", (double)y->lots, COUNT, false},
        TYPE(1),
        TYPE(2),
        TYPE(3),
        TYPE(4),
        TYPE(5),
        TYPE(6),
        TYPE(7),
        TYPE(8),
        {"density", "Density", y->density, DENSITY, false},
        {"net_density", "Net density", y->net_density, DENSITY, false},
        {"lot_area_least", "Smallest lot", y->lot_area_least, AREA, false},
        {"lot_area_mean", "Mean lot", y->lot_area_mean, AREA, false},
        {"lot_area_most", "Largest lot", y->lot_area_most, AREA, false},
        {"lot_share", "Land in lots", y->lot_area / y->site_area, SHARE, false},
        {"street_share", "Land in streets", y->street_share, SHARE, false},
        {"open_share", "Open space", y->open_share, SHARE, false},
        {"other_share", "Other land", y->other_area / y->site_area, SHARE, true},
        {"excluded_share", "Excluded land", y->excluded_area / y->site_area, SHARE, true},
        {"street_length", "Street length", y->street_length, LENGTH, false},
        {"street_length_a_lot", "Street for each lot", y->street_length_a_lot, LENGTH, false},
        {"junctions", "Junctions", count_of(y->junctions), COUNT, false},
        {"dead_ends", "Dead ends", count_of(y->dead_ends), COUNT, false},
        {"connectivity", "Connectivity", y->connectivity, RATIO, false},
        {"walk_mean", "Mean walk to a park", y->walk_mean, LENGTH, false},
        {"walk_most", "Longest walk to a park", y->walk_most, LENGTH, false}};
    if (index < 0 || index >= ALT_COUNT(rows)) return false;
    const row *r = &rows[index];
    *out = (allot_io_yield_row){.name = r->name, .label = r->label, .value = r->value};
    if (isfinite(r->value) && !(r->unless_zero && r->value == 0)) spell(r, units, out->text);
    return true;
}
