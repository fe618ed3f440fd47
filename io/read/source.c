#include "read/source.h"

#include "base/os.h"
#include "base/values.h"
#include "osm/map.h"

#include <cpl_string.h>
#include <ogr_api.h>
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

allot_status alt_io_open_empty(allot_io_source *source)
{
    GDALDriverH driver = GDALGetDriverByName("Memory");
    if (driver) source->dataset = GDALCreate(driver, "", 0, 0, 0, GDT_Unknown, NULL);
    return source->dataset ? ALLOT_OK : alt_io_fail_gdal(source->io, source->path, "read");
}

allot_status alt_io_read_bytes(allot_io_source *source, const char *file)
{
    VSILFILE *stream = VSIFOpenL(file, "rb");
    if (!stream) return alt_io_fail_gdal(source->io, source->path, "read");
    char bytes[1 << 14];
    allot_status status = ALLOT_OK;
    for (size_t got; status == ALLOT_OK && (got = VSIFReadL(bytes, 1, sizeof bytes, stream)) > 0;)
        status = alt_io_append(&source->text, bytes, got) ? alt_io_check_cancel(source->io)
                                                          : ALLOT_NO_MEMORY;
    VSIFCloseL(stream);
    if (status != ALLOT_OK || CPLGetLastErrorType() != CE_Failure) return status;
    return alt_io_fail_unfinished(source);
}

allot_status alt_io_fail_unfinished(const allot_io_source *source)
{
    if (source->map && CPLGetLastErrorNo() == CPLE_OutOfMemory) return ALLOT_NO_MEMORY;
    return alt_io_fail_gdal(source->io, source->path, "read to its end");
}

bool alt_io_is_from_osm(const allot_io_source *source)
{
    return alt_osm_among(allot_io_source_record(source, ALT_IO_SOURCE_KEY), ALT_IO_OSM_SOURCE);
}

void alt_io_read_start(const char *file, char start[ALT_IO_START_ROOM])
{
    FILE *stream = alt_os_open(file, "rb");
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
        alt_io_notice_code(source->io, ALLOT_NOTE_SYSTEM_GUESSED,
                           "%s: its %s gives no known coordinate system; --crs states one",
                           source->path, where);
}

void allot_io_source_free(allot_io_source *source)
{
    if (!source) return;
    allot_io_source_free(source->next);
    alt_io_enter();
    if (source->dataset) GDALClose(source->dataset);
    if (source->in_memory) VSIUnlink(source->in_memory);
    alt_io_system_free(source->implied_system);
    alt_io_leave(source->io, ALLOT_OK);
    if (source->map) alt_osm_map_free(source->map);
    free(source->map);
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

allot_status alt_io_take_saved_ground(const allot_io_source *source)
{
    allot_io *io = source->io;
    if (io->plane.fixed || io->terrain.saved.bytes || source->record.count == 0) return ALLOT_OK;
    OGRLayerH table = GDALDatasetGetLayerByName(source->dataset, ALT_IO_GROUND_TABLE);
    OGRFeatureH row = table ? OGR_L_GetNextFeature(table) : NULL;
    if (!row) return ALLOT_OK;
    alt_io_saved_ground saved = {.path = alt_arena_text(&io->arena, source->path)};
    int field = OGR_F_GetFieldIndex(row, "geotiff");
    const GByte *bytes = field >= 0 ? OGR_F_GetFieldAsBinary(row, field, &saved.size) : NULL;
    if (bytes) saved.bytes = ALT_COPY(&io->arena, GByte, bytes, saved.size);
    double grade = OGR_F_GetFieldAsDouble(row, OGR_F_GetFieldIndex(row, "grade_max"));
    double cut = OGR_F_GetFieldAsDouble(row, OGR_F_GetFieldIndex(row, "cut_max"));
    if (grade > 0 && grade <= ALT_IO_STEEPEST && cut >= 0 && cut <= ALT_FARTHEST) {
        saved.grade_max = alt_io_real(grade);
        saved.cut_max = alt_io_real(cut);
    }
    OGR_F_Destroy(row);
    ALT_NEED(saved.path && (saved.bytes || !bytes));
    io->terrain.saved = saved;
    return ALLOT_OK;
}
