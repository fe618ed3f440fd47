// The names in a saved layout.
#include "layout/saved.h"

#include <cpl_string.h>

static const allot_field plot_fields[] = {
    {"plot_id", ALLOT_TYPE_INTEGER},   {"park", ALLOT_TYPE_INTEGER32},
    {"corners", ALLOT_TYPE_INTEGER32}, {"irregularity", ALLOT_TYPE_REAL},
    {"lineage", ALLOT_TYPE_TEXT},      {"layout_id", ALLOT_TYPE_INTEGER}};

// Areas have only the first.
static const allot_field part_fields[] = {
    {"kind", ALLOT_TYPE_TEXT}, {"width", ALLOT_TYPE_REAL}, {"access", ALLOT_TYPE_INTEGER32}};

const alt_io_layout_table_kind alt_io_layout_table_kinds[ALT_IO_LAYOUT_TABLES] = {
    {"plots", ALLOT_IO_POLYGON, plot_fields, ALT_COUNT(plot_fields)},
    {"allot_site", ALLOT_IO_POLYGON, part_fields, 1},
    {"allot_site_lines", ALLOT_IO_LINE, part_fields, ALT_COUNT(part_fields)}};

const char *alt_io_site_kind_name(allot_site_kind kind)
{
    static const char *const names[] = {"land",           "park",         "street",
                                        "no_street",      "corners",      "",
                                        "removed_street", "added_street", "entrance"};
    return (unsigned)kind < ALT_COUNT(names) ? names[kind] : NULL;
}

const char *alt_io_layout_key(const char *name)
{
    return CPLSPrintf("layout.%s", name);
}
