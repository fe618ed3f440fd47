// Opening OpenStreetMap files: XML, PBF or JSON, plain or compressed.
#include "base/encoding.h"
#include "base/os.h"
#include "osm/layers.h"

#include <bzlib.h>
#include <stdio.h>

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
    FILE *file = alt_os_open(path, "rb");
    if (!file) return alt_io_fail(source->io, ALLOT_BAD_FILE, "%s cannot be read", source->path);
    allot_status status = unpack_streams(source, file);
    (void)fclose(file);
    return status;
}

// A PBF's first block names its kind after four bytes of length and two of framing.
static allot_status decode(alt_osm_map *map, VSILFILE *file)
{
    char start[ALT_IO_START_ROOM] = "";
    (void)VSIFReadL(start, 1, sizeof start - 1, file);
    VSIRewindL(file);
    if (memcmp(start + 6, "OSMHeader", strlen("OSMHeader")) == 0)
        return alt_osm_decode_pbf(map, file);
    bool json = start[strspn(start, " \t\r\n")] == '{';
    return json ? alt_osm_decode_json(map, file) : alt_osm_decode_xml(map, file);
}

allot_status alt_io_open_osm_stream(allot_io_source *source, const char *name)
{
    source->format = ALT_IO_OSM;
    ALT_NEED(source->map = malloc(sizeof *source->map));
    *source->map = (alt_osm_map){.io = source->io, .path = source->path};
    VSILFILE *file = VSIFOpenL(name, "rb");
    if (!file) return alt_io_fail_gdal(source->io, source->path, "read");
    allot_status status = decode(source->map, file);
    VSIFCloseL(file);
    ALT_TRY(status);
    ALT_TRY(alt_osm_link(source->map));
    return alt_osm_make_layers(source);
}

allot_status alt_io_open_osm(allot_io_source *source, const char *file)
{
    // By its first bytes, as a browser may unpack a download and keep its name.
    if (alt_io_file_starts(file, "\x1F\x8B")) {
        ALT_NEED(file = alt_arena_print(&source->arena, "/vsigzip/%s", file));
    } else if (alt_io_file_starts(file, "BZh")) {
        ALT_TRY(unpack(source, file));
    } else if (alt_io_file_starts(file, "\xFF\xFE") || alt_io_file_starts(file, "\xFE\xFF")) {
        ALT_TRY(alt_io_read_text(source->io, file, &source->text));
        ALT_TRY(alt_io_lend_text(source, "osm"));
    }
    return alt_io_open_osm_stream(source, source->in_memory ? source->in_memory : file);
}
