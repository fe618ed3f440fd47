// Opening a file: which format it has, by its ending or else by its first bytes.
#include "base/encoding.h"
#include "base/os.h"
#include "base/path.h"
#include "base/values.h"
#include "frames/frames.h"
#include "read/source.h"

#include <cpl_string.h>
#include <errno.h>
#include <ogr_api.h>

static allot_status open_markup(allot_io_source *source)
{
    if (strstr(source->text.items, "opengis.net/gml")) return alt_io_open_gml(source);
    if (!strstr(source->text.items, "<osm"))
        return alt_io_fail(source->io, ALLOT_BAD_FILE,
                           "%s is XML, but neither GML nor OpenStreetMap's", source->path);
    ALT_TRY(alt_io_lend_text(source, "osm"));
    return alt_io_open_osm_stream(source, source->in_memory);
}

static allot_status open_text(allot_io_source *source, const char *path, bool table)
{
    ALT_TRY(alt_io_read_text(source->io, path, &source->text));
    if (alt_io_is_blank(source->text.items))
        return alt_io_fail(source->io, ALLOT_BAD_FILE, "%s is empty", source->path);
    if (table) return alt_io_open_csv(source, path);
    const char *text = source->text.items;
    return text[strspn(text, " \t\r\n")] == '<' ? open_markup(source) : alt_io_open_json(source);
}

// JSON or XML.
static allot_status open_document(allot_io_source *source, const char *file)
{
    return open_text(source, file, false);
}

static allot_status open_table(allot_io_source *source, const char *file)
{
    source->format = ALT_IO_CSV;
    return open_text(source, file, true);
}

static bool has_companion(const char *file, const char *lower, const char *upper)
{
    return alt_os_exists(CPLResetExtension(file, lower)) ||
           alt_os_exists(CPLResetExtension(file, upper));
}

// Its other files are easily left behind when it is copied.
static allot_status open_shapefile(allot_io_source *source, const char *file)
{
    if (!has_companion(file, "shx", "SHX"))
        return alt_io_fail(source->io, ALLOT_BAD_FILE,
                           "%s has no .shx beside it; a Shapefile is a .shp, a .shx, a .dbf and a "
                           ".prj of one name",
                           source->path);
    if (!has_companion(file, "dbf", "DBF"))
        alt_io_notice(source->io, "%s has no .dbf beside it, and so no fields", source->path);
    source->format = ALT_IO_SHAPEFILE;
    alt_io_open_with(source, file, "ESRI Shapefile", NULL);
    OGRLayerH layer = source->dataset ? GDALDatasetGetLayer(source->dataset, 0) : NULL;
    if (layer && !OGR_L_GetSpatialRef(layer) && has_companion(file, "prj", "PRJ"))
        alt_io_note_bad_system(source, ".prj");
    return ALLOT_OK;
}

// Text with tabs between its cells has this ending too.
static allot_status open_tab(allot_io_source *source, const char *file)
{
    char start[ALT_IO_START_ROOM];
    alt_io_read_start(file, start);
    const char *mark = strchr(start, '!');
    return (mark && STARTS_WITH_CI(mark, "!table") ? alt_io_open_mapinfo : open_table)(source,
                                                                                       file);
}

static allot_status open_geodatabase(allot_io_source *source, const char *folder)
{
    alt_io_open_with(source, folder, "OpenFileGDB", NULL);
    return ALLOT_OK;
}

static allot_status open_parquet(allot_io_source *source, const char *file)
{
    ALT_TRY(alt_io_need_driver(source->io, source->path, "Parquet"));
    alt_io_open_with(source, file, "Parquet", NULL);
    return ALLOT_OK;
}

static allot_status open_flatgeobuf(allot_io_source *source, const char *file)
{
    source->format = ALT_IO_FLATGEOBUF;
    alt_io_open_with(source, file, "FlatGeobuf", NULL);
    if (!source->dataset || GDALDatasetGetLayerCount(source->dataset) > 0) return ALLOT_OK;
    return alt_io_fail(source->io, ALLOT_BAD_FILE, "%s cannot be read: it is cut short",
                       source->path);
}

static allot_status open_kml(allot_io_source *source, const char *file)
{
    source->format = ALT_IO_KML;
    alt_io_open_with(source, file, GDALGetDriverByName("LIBKML") ? "LIBKML" : "KML", NULL);
    return ALLOT_OK;
}

// A second download is called map.osm (1).gz.
static allot_status open_packed(allot_io_source *source, const char *file)
{
    if (strstr(CPLGetFilename(file), ".osm")) return alt_io_open_osm(source, file);
    return alt_io_fail(source->io, ALLOT_BAD_FILE, "%s is compressed; unpack it first",
                       source->path);
}

static allot_status refuse_drawing(allot_io_source *source, const char *file)
{
    (void)file;
    return alt_io_fail(source->io, ALLOT_BAD_FILE, "%s cannot be read; save it as ASCII DXF",
                       source->path);
}

static allot_status open_drawing(allot_io_source *source, const char *file)
{
    bool binary = alt_io_file_starts(file, "AutoCAD Binary");
    return binary ? refuse_drawing(source, file) : alt_io_open_dxf(source, file);
}

typedef struct {
    const char *mark; // An ending of the name, or something in the first bytes.
    allot_status (*open)(allot_io_source *source, const char *file);
} opener;

static const opener by_ending[] = {
    {".gpkg", alt_io_open_geopackage},
    {".geojson", open_document},
    {".json", open_document},
    {".shp", open_shapefile},
    {".zip", alt_io_open_zip},
    {".topojson", open_document},
    {".gml", open_document},
    {".tab", open_tab},
    {".mif", alt_io_open_mapinfo},
    {".parquet", open_parquet},
    {".geoparquet", open_parquet},
    {".fgb", open_flatgeobuf},
    {".osm", alt_io_open_osm},
    {".pbf", alt_io_open_osm},
    {".osm.gz", alt_io_open_osm},
    {".osm.bz2", alt_io_open_osm},
    {".gz", open_packed},
    {".bz2", open_packed},
    {".dxf", open_drawing},
    {".dwg", refuse_drawing},
    {".kml", open_kml},
    {".kmz", open_kml},
    {".csv", open_table},
    {".tsv", open_table},
    {".txt", open_table},
};

static const opener by_content[] = {
    {"SQLite format 3", alt_io_open_geopackage},
    {"<osm", alt_io_open_osm},
    {"\"type\"", open_document},
    {"\"osm3s\"", open_document},
    {"\"geometryType\"", open_document},
    {"<?xml", open_document},
    {"opengis.net/gml", open_document},
};

static allot_status open_file(allot_io_source *source, const char *file)
{
    for (int32_t i = 0; i < ALT_COUNT(by_ending); i++)
        if (alt_io_ends_with(source->path, by_ending[i].mark))
            return by_ending[i].open(source, file);
    char start[ALT_IO_START_ROOM];
    alt_io_read_start(file, start);
    for (int32_t i = 0; i < ALT_COUNT(by_content); i++)
        if (strstr(start, by_content[i].mark)) return by_content[i].open(source, file);
    return alt_io_fail(source->io, ALLOT_BAD_FILE,
                       "%s is in no known format; allot reads .gpkg, .geojson, .shp, .zip, .fgb, "
                       ".gdb, .gml, .tab, .mif, .parquet, .osm, .pbf, .dxf, .kml and .csv",
                       source->path);
}

static allot_status open_path(allot_io_source *source, const char *path)
{
    source->path = alt_arena_text(&source->arena, alt_io_shown_path(path));
    ALT_NEED(source->path);
    if (alt_io_is_lent(source->io, path)) return alt_io_open_lent(source, path);
    if (strcmp(path, "-") == 0) return open_document(source, path);
    // Asking the system first keeps out the addresses and virtual paths that GDAL would follow.
    alt_os_facts about;
    if (!alt_os_about(path, &about) || (about.kind != ALT_OS_PIPE && !alt_os_may_read(path)))
        return alt_io_fail(source->io, ALLOT_BAD_FILE, "%s cannot be read: %s", path,
                           strerror(errno));
    if (about.kind == ALT_OS_PIPE) return open_document(source, path);
    char *file = alt_arena_print(&source->arena, "%s%s", alt_path_guard(path), path);
    ALT_NEED(file);
    for (size_t end = strlen(file); end > 1 && alt_path_is_separator(file[end - 1]);)
        file[--end] = '\0';
    if (about.kind == ALT_OS_FOLDER && alt_io_ends_with(file, ".gdb"))
        return open_geodatabase(source, file);
    if (about.kind != ALT_OS_FILE || about.size == 0)
        return alt_io_fail(source->io, ALLOT_BAD_FILE, "%s is %s", path,
                           about.kind == ALT_OS_FILE ? "empty" : "not a file");
    return open_file(source, file);
}

allot_status allot_io_source_open(allot_io *io, const char *path, allot_io_source **out)
{
    *out = NULL;
    allot_io_source *source = malloc(sizeof *source);
    if (!source) return alt_io_finish(io, ALLOT_NO_MEMORY);
    *source = (allot_io_source){.io = io};
    alt_io_enter();
    allot_status status = open_path(source, path);
    if (status == ALLOT_OK && !source->dataset)
        status = CPLGetLastErrorType() == CE_Failure
                     ? alt_io_fail_gdal(io, source->path, "read")
                     : alt_io_fail(io, ALLOT_BAD_FILE,
                                   "%s is damaged, or is not what its name says", source->path);
    if (status == ALLOT_OK) status = alt_io_take_saved_ground(source);
    if (status == ALLOT_OK && alt_io_is_from_osm(source)) io->has_osm = true;
    if (status == ALLOT_OK) *out = source;
    else allot_io_source_free(source);
    return alt_io_leave(io, status);
}

static allot_status open_with_layer(allot_io *io, const char *path, const char **layer,
                                    allot_io_source **out)
{
    *out = NULL;
    const char *colon = alt_path_layer_mark(path);
    if (colon && !*layer && !alt_os_exists(path)) {
        char *file = alt_arena_print(&io->arena, "%.*s", (int)(colon - path), path);
        if (!file) return alt_io_finish(io, ALLOT_NO_MEMORY);
        if (alt_os_exists(file)) {
            path = file;
            *layer = colon + 1;
        }
    }
    return allot_io_source_open(io, path, out);
}

allot_status alt_io_next_path(allot_io *io, const char **rest, const char **path)
{
    const char *mark = strstr(*rest, ALLOT_IO_AND);
    *path = mark ? alt_arena_print(&io->arena, "%.*s", (int)(mark - *rest), *rest) : *rest;
    *rest = mark ? mark + 1 : NULL;
    return *path ? ALLOT_OK : alt_io_finish(io, ALLOT_NO_MEMORY);
}

allot_status alt_io_open_named(allot_io *io, const char *path, const char **layer,
                               allot_io_source **out)
{
    *out = NULL;
    allot_status status = ALLOT_OK;
    for (allot_io_source **link = out; status == ALLOT_OK && path;) {
        const char *one, *named = link == out ? *layer : NULL;
        status = alt_io_next_path(io, &path, &one);
        if (status == ALLOT_OK) status = open_with_layer(io, one, &named, link);
        if (status != ALLOT_OK || !*link) break;
        if (link == out) *layer = named;
        (*link)->named_layer = named;
        link = &(*link)->next;
    }
    if (status == ALLOT_OK) return status;
    allot_io_source_free(*out);
    *out = NULL;
    return status;
}
