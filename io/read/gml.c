// Opening GML. GDAL would fetch its schema, follow its links, read a .xsd or .gfs beside it, which
// may name further files, and write one. So it gets a copy in memory that points nowhere, and takes
// the fields' types from their values.
#include "read/source.h"

#include <cpl_string.h>

// Shifts the rest of the text forward.
static void remove_span(alt_io_buffer *text, char *start, const char *end)
{
    memmove(start, end, (size_t)(text->items + text->count - end) + 1);
    text->count -= end - start;
}

allot_status alt_io_open_gml(allot_io_source *source)
{
    static const char *const options[] = {"DOWNLOAD_SCHEMA=NO", "WRITE_GFS=NO",
                                          "FORCE_SRS_DETECTION=YES", NULL};
    alt_io_buffer *text = &source->text;
    if (strstr(text->items, "<!DOCTYPE") || strstr(text->items, "<!ENTITY"))
        return alt_io_fail(source->io, ALLOT_BAD_FILE,
                           "%s has a DOCTYPE, which may link to other files and is not followed",
                           source->path);
    // The text is in UTF-8 by now, whatever it declares.
    char *declared = STARTS_WITH(text->items, "<?xml") ? strstr(text->items, "?>") : NULL;
    if (declared) remove_span(text, text->items, declared + 2 + strspn(declared + 2, " \t\r\n"));
    for (char *at = text->items; (at = strstr(at, "chemaLocation"));) *at = '_';
    source->format = ALT_IO_OTHER_FORMAT;
    ALT_TRY(alt_io_lend_text(source, "gml"));

    // The user's environment may ask for links to be followed.
    static const char setting[] = "GML_SKIP_RESOLVE_ELEMS";
    const char *given = CPLGetThreadLocalConfigOption(setting, NULL);
    const char *before = given ? alt_arena_text(&source->arena, given) : NULL;
    ALT_NEED(before || !given);
    CPLSetThreadLocalConfigOption(setting, "ALL");
    alt_io_open_with(source, source->in_memory, "GML", options);
    CPLSetThreadLocalConfigOption(setting, before);
    return ALLOT_OK;
}
