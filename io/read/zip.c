// Opening what a .zip holds, which may lie in a folder of it.
#include "base/values.h"
#include "read/source.h"

#include <cpl_string.h>

static const char *folder_of(allot_io_source *source, const char *file)
{
    return alt_arena_print(&source->arena, "%.*s", (int)(strrchr(file, '/') - file), file);
}

static allot_status open_shapefiles(allot_io_source *source, const char *file)
{
    const char *folder = folder_of(source, file);
    ALT_NEED(folder);
    source->format = ALT_IO_SHAPEFILE;
    alt_io_open_with(source, folder, "ESRI Shapefile", NULL);
    return ALLOT_OK;
}

static allot_status open_tables(allot_io_source *source, const char *file)
{
    const char *folder = folder_of(source, file);
    ALT_NEED(folder);
    // GDAL goes by the folder's ending, which tables at the top of an archive lack.
    if (!alt_io_ends_with(folder, ".gdb"))
        return alt_io_fail(source->io, ALLOT_BAD_FILE,
                           "%s holds a File Geodatabase without its folder; zip the whole .gdb",
                           source->path);
    alt_io_open_with(source, folder, "OpenFileGDB", NULL);
    return ALLOT_OK;
}

static allot_status open_package(allot_io_source *source, const char *file)
{
    ALT_TRY(alt_io_read_bytes(source, file));
    return alt_io_open_geopackage_in_memory(source);
}

// The first kind that the archive has is read. All the Shapefiles of a folder are its layers.
static const struct {
    const char *ending;
    allot_status (*open)(allot_io_source *source, const char *file);
    bool whole_folder;
} kinds[] = {{".shp", open_shapefiles, true},
             {"a00000001.gdbtable", open_tables, false},
             {".gpkg", open_package, false},
             {".tab", alt_io_open_mapinfo, false},
             {".mif", alt_io_open_mapinfo, false}};

// The first name with that ending. `*others` is set if there is one that will not be read with it.
static const char *find_member(char **names, int kind, bool *others)
{
    const char *found = NULL;
    for (; names && *names; names++) {
        if (!alt_io_ends_with(*names, kinds[kind].ending) || STARTS_WITH(*names, "__MACOSX"))
            continue;
        if (!found) found = *names;
        else if (!kinds[kind].whole_folder || strcmp(CPLGetPath(found), CPLGetPath(*names)) != 0)
            *others = true;
    }
    return found;
}

allot_status alt_io_open_zip(allot_io_source *source, const char *file)
{
    const char *archive = alt_arena_print(&source->arena, "/vsizip/{%s}", file), *member = NULL;
    ALT_NEED(archive);
    char **names = VSIReadDirRecursive(archive);
    bool others = false;
    int kind = 0;
    while (kind < ALT_COUNT(kinds) && !(member = find_member(names, kind, &others))) kind++;
    if (others)
        alt_io_notice(source->io, "%s: of the files in it, %s was read; unpack it to read another",
                      source->path, member);
    if (member) member = alt_arena_print(&source->arena, "%s/%s", archive, member);
    CSLDestroy(names);
    if (kind == ALT_COUNT(kinds))
        return alt_io_fail(source->io, ALLOT_BAD_FILE,
                           "%s holds no Shapefile, File Geodatabase, GeoPackage or MapInfo table",
                           source->path);
    ALT_NEED(member);
    return kinds[kind].open(source, member);
}
