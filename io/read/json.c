// Opening JSON: GeoJSON, Esri's JSON, TopoJSON, or an answer from Overpass.
#include "osm/tags.h"
#include "read/source.h"

#include <cpl_string.h>

typedef enum { GEOJSON, ESRI_JSON, TOPOJSON, OVERPASS, UNDECIDED } dialect;
enum { KEY_ROOM = 32 };

static dialect dialect_with(const char *key, const char *rest)
{
    if (alt_osm_among(key, "elements|osm3s")) return OVERPASS;
    if (alt_osm_among(key, "arcs|objects")) return TOPOJSON;
    if (alt_osm_among(key, "geometryType|spatialReference|objectIdFieldName|fieldAliases"))
        return strstr(rest, "\"coordinates\"") ? GEOJSON : ESRI_JSON;
    if (!alt_osm_among(key, "features|geometry|geometries|coordinates")) return UNDECIDED;
    return !strstr(rest, "\"coordinates\"") && strstr(rest, "\"attributes\"") ? ESRI_JSON : GEOJSON;
}

// By the keys of the outermost object. GDAL's own test looks at the first few thousand bytes only,
// and takes a word in any feature's text for a sign.
static dialect dialect_of(const char *text)
{
    int64_t depth = 0;
    for (const char *at = text; (at = strpbrk(at, "{}[]\"")); at++) {
        if (*at != '"') {
            depth += strchr("{[", *at) ? 1 : -1;
            continue;
        }
        const char *start = ++at;
        while (*at && *at != '"') at += *at == '\\' && at[1] ? 2 : 1;
        if (!*at) break;
        if (depth != 1 || at[1 + strspn(at + 1, " \t\r\n")] != ':') continue;
        char key[KEY_ROOM];
        CPLStrlcpy(key, start, (size_t)ALT_MIN(at - start + 1, KEY_ROOM));
        dialect found = dialect_with(key, start - 1);
        if (found != UNDECIDED) return found;
    }
    return GEOJSON;
}

static allot_status open_geojson(allot_io_source *source)
{
    static const char *const options[] = {"DATE_AS_STRING=YES", NULL};
    alt_io_open_with(source, source->in_memory, "GeoJSON", options);
    if (!source->dataset && CPLGetLastErrorType() != CE_Failure)
        alt_io_open_with(source, source->in_memory, "GeoJSONSeq", NULL);
    if (source->dataset || CPLGetLastErrorType() == CE_Failure) return ALLOT_OK;
    return alt_io_fail(source->io, ALLOT_BAD_FILE, "%s is not GeoJSON", source->path);
}

// A server gives a few thousand features at a time, and says so if there are more.
static void note_first_page(const allot_io_source *source)
{
    static const char key[] = "\"exceededTransferLimit\"";
    const char *at = strstr(source->text.items, key);
    if (!at) return;
    at += strlen(key);
    if (STARTS_WITH(at + strspn(at, ": \t\r\n"), "true"))
        alt_io_notice(source->io,
                      "%s holds only some of the features, as its server's limit was exceeded",
                      source->path);
}

// GDAL knows these two by their start, so it is told what they are.
static allot_status open_as(allot_io_source *source, const char *driver, const char *const *options)
{
    const char *name = alt_arena_print(&source->arena, "%s:%s", driver, source->in_memory);
    ALT_NEED(name);
    alt_io_open_with(source, name, driver, options);
    return ALLOT_OK;
}

allot_status alt_io_open_json(allot_io_source *source)
{
    static const char *const one_page[] = {"FEATURE_SERVER_PAGING=NO", NULL};
    dialect found = dialect_of(source->text.items);
    ALT_TRY(alt_io_lend_text(source, "json"));
    if (found == OVERPASS) return alt_io_open_osm_stream(source, source->in_memory);
    source->format = found == ESRI_JSON ? ALT_IO_OTHER_FORMAT : ALT_IO_GEOJSON;
    if (found == TOPOJSON) {
        source->implied_system = alt_io_system_degrees();
        return open_as(source, "TopoJSON", NULL);
    }
    note_first_page(source);
    return found == ESRI_JSON ? open_as(source, "ESRIJSON", one_page) : open_geojson(source);
}
