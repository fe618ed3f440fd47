// Opening OpenStreetMap files, plain or compressed.
#include "read/source.h"

#include <bzlib.h>
#include <cpl_vsi.h>
#include <stdio.h>

// The keys that make a closed way an area. GDAL 3.6 ignores any that is longer than the last.
#define AREA_KEYS                                                                                  \
    "closed_ways_are_polygons=place,amenity,landuse,leisure,natural,boundary,building\n"

// GDAL's own settings leave the tags that give a street its width in one packed field.
static const char all_settings[] =
    AREA_KEYS "[points]\nother_tags=no\n"
              "[lines]\nosm_id=yes\nother_tags=no\n"
              "attributes=name,highway,width,lanes,oneway,junction,bridge,tunnel\n"
              "[multipolygons]\nosm_id=yes\nother_tags=no\n"
              "attributes=name,amenity,boundary,building,landuse,leisure,natural,place\n"
              "[multilinestrings]\nother_tags=no\n"
              "[other_relations]\nother_tags=no\n";

// Parallel compressors write many streams, one after another.
static allot_status unpack_streams(allot_io_source *source, FILE *file)
{
    char bytes[1 << 14], ahead[BZ_MAX_UNUSED];
    int ahead_count = 0, state, ignored;
    do {
        BZFILE *stream = BZ2_bzReadOpen(&state, file, 0, 0, ahead, ahead_count);
        allot_status status = ALLOT_OK;
        while (state == BZ_OK && status == ALLOT_OK) {
            int length = BZ2_bzRead(&state, stream, bytes, sizeof bytes);
            status = alt_io_append(&source->text, bytes, (size_t)length)
                         ? alt_io_check_cancel(source->io)
                         : ALLOT_NO_MEMORY;
        }
        if (state == BZ_STREAM_END) {
            void *unused;
            BZ2_bzReadGetUnused(&ignored, stream, &unused, &ahead_count);
            memcpy(ahead, unused, (size_t)ahead_count);
        }
        BZ2_bzReadClose(&ignored, stream);
        ALT_TRY(status);
        if (state != BZ_STREAM_END)
            return alt_io_fail(source->io, ALLOT_BAD_FILE, "%s is cut short, or is not bzip2",
                               source->path);
    } while (ahead_count > 0 || ungetc(getc(file), file) != EOF);
    return alt_io_lend_text(source, "osm");
}

static allot_status unpack(allot_io_source *source, const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file) return alt_io_fail(source->io, ALLOT_BAD_FILE, "%s cannot be read", source->path);
    allot_status status = unpack_streams(source, file);
    (void)fclose(file);
    return status;
}

allot_status alt_io_osm_reopen(allot_io_source *source, bool areas)
{
    if (source->dataset && source->osm_areas == areas) return ALLOT_OK;
    const char *settings = all_settings + (areas ? 0 : strlen(AREA_KEYS));
    const char *option =
        alt_arena_print(&source->arena, "CONFIG_FILE=/vsimem/%p.ini", (void *)source);
    ALT_NEED(option);
    const char *settings_file = option + strlen("CONFIG_FILE=");
    GDALDatasetH before = source->dataset;
    VSIFCloseL(VSIFileFromMemBuffer(settings_file, (GByte *)settings, strlen(settings), FALSE));
    // The custom index cannot take the negative ids of files edited in JOSM.
    const char *const options[] = {option, "USE_CUSTOM_INDEXING=NO", "MAX_TMPFILE_SIZE=1000", NULL};
    alt_io_open_with(source, source->osm_file, "OSM", options);
    VSIUnlink(settings_file);
    if (before && !source->dataset) {
        source->dataset = before;
        return alt_io_fail_gdal(source->io, source->path, "read");
    }
    if (before) GDALClose(before);
    source->osm_areas = areas;
    return ALLOT_OK;
}

allot_status alt_io_open_osm(allot_io_source *source, const char *file)
{
    source->format = ALT_IO_OSM;
    // By its first bytes, as a browser may unpack a download and keep its name.
    if (alt_io_file_starts(file, "\x1F\x8B")) {
        file = alt_arena_print(&source->arena, "/vsigzip/%s", file);
    } else if (alt_io_file_starts(file, "BZh")) {
        ALT_TRY(unpack(source, file));
        file = source->in_memory;
    }
    ALT_NEED(source->osm_file = file);
    return alt_io_osm_reopen(source, false);
}
