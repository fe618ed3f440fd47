// Opening MapInfo's tables, and its interchange format.
#include "base/values.h"
#include "read/source.h"

#include <cpl_string.h>

// A view and a seamless table are lists of other tables, which GDAL would open. It knows them by
// these words at the start of a line.
static allot_status refuse_links(allot_io_source *source, const char *file)
{
    VSILFILE *table = VSIFOpenL(file, "rb");
    bool links = false;
    allot_status status = ALLOT_OK;
    for (const char *line; table && !links && status == ALLOT_OK && (line = CPLReadLineL(table));) {
        line += strspn(line, " \t\v\f\r\n");
        links = STARTS_WITH_CI(line, "create view") || STARTS_WITH_CI(line, "open table") ||
                STARTS_WITH_CI(line, "\"\\IsSeamless\" = \"TRUE\"");
        status = alt_io_check_cancel(source->io);
    }
    if (table) VSIFCloseL(table);
    if (!links) return status;
    return alt_io_fail(source->io, ALLOT_BAD_FILE,
                       "%s is a link to other tables, which is not followed; give one of those",
                       source->path);
}

allot_status alt_io_open_mapinfo(allot_io_source *source, const char *file)
{
    if (!alt_io_ends_with(file, ".mif")) ALT_TRY(refuse_links(source, file));
    source->format = ALT_IO_OTHER_FORMAT;
    alt_io_open_with(source, file, "MapInfo File", NULL);
    return ALLOT_OK;
}
