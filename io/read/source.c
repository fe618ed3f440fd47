#include "read/source.h"

#include <cpl_string.h>
#include <stdio.h>

// Only one named driver is ever tried, since others, such as VRT, open the files that they name.
void alt_io_open_with(allot_io_source *source, const char *file, const char *driver,
                      const char *const *options)
{
    const char *const drivers[] = {driver, NULL};
    source->dataset = GDALOpenEx(file, GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers, options, NULL);
}

allot_status alt_io_lend_text(allot_io_source *source, const char *extension)
{
    source->in_memory = alt_arena_print(&source->arena, "/vsimem/%p.%s", (void *)source, extension);
    ALT_NEED(source->in_memory);
    VSILFILE *file = VSIFileFromMemBuffer(source->in_memory, (GByte *)source->text.items,
                                          (vsi_l_offset)source->text.count, FALSE);
    ALT_NEED(file);
    VSIFCloseL(file);
    return ALLOT_OK;
}

void alt_io_read_start(const char *file, char start[ALT_IO_START_ROOM])
{
    FILE *stream = fopen(file, "rb");
    start[stream ? fread(start, 1, ALT_IO_START_ROOM - 1, stream) : 0] = '\0';
    if (stream) (void)fclose(stream);
}

bool alt_io_file_starts(const char *file, const char *mark)
{
    char start[ALT_IO_START_ROOM];
    alt_io_read_start(file, start);
    return STARTS_WITH(start, mark);
}

void alt_io_note_bad_system(const allot_io_source *source, const char *where)
{
    if (!source->io->plane.has_stated)
        alt_io_notice(source->io, "%s: its %s gives no known coordinate system; --crs states one",
                      source->path, where);
}

void allot_io_source_free(allot_io_source *source)
{
    if (!source) return;
    allot_io_source_free(source->next);
    alt_io_enter();
    if (source->dataset) GDALClose(source->dataset);
    if (source->in_memory) VSIUnlink(source->in_memory);
    alt_io_leave(source->io, ALLOT_OK);
    free(source->text.items);
    alt_arena_free(&source->arena);
    free(source);
}

const char *allot_io_source_record(const allot_io_source *source, const char *key)
{
    for (int64_t i = 0; i < source->record.count; i++)
        if (strcmp(source->record.items[i].key, key) == 0) return source->record.items[i].value;
    return NULL;
}
