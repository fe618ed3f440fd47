// GDAL follows what lies beside a raster: an .ovr or a .msk may be a VRT that names any file or
// address. So it gets the picture alone, in memory, and the world file and the rest are read here.
#include "reference/picture.h"

#include "base/guest.h"
#include "base/values.h"
#include "reference/pixels.h"

#include <cpl_minixml.h>
#include <cpl_string.h>

// Across a cell of such a grid, a picture of 10 km is bent by under 10 cm in any usual projection.
enum { CELLS = 16 };
enum { MOST_BYTES = 1 << 30, MOST_TEXT = 1 << 20 };
// Of the view, for a picture that has no place.
#define SHARE_OF_VIEW 0.7

static const char *const pictures[] = {".tif", ".tiff", ".png", ".jpg", ".jpeg", NULL};

typedef struct {
    allot_io *io;
    const char *path;   // For messages.
    const char *folder; // GDAL's name for the archive, or NULL.
    char **names;       // In the archive.
    const char *member;
    GDALDatasetH raster;
    double to_ground[6];
    bool has_place;
    OGRSpatialReferenceH system; // Or NULL.
} reading;

static bool has_ending(const char *name, const char *const *endings)
{
    while (*endings && !alt_io_ends_with(name, *endings)) endings++;
    return *endings && !STARTS_WITH(name, "__MACOSX");
}

// The first of the names with one of the endings that starts as the first `length` bytes of `stem`.
static const char *find_name(char **names, const char *const *endings, const char *stem,
                             size_t length)
{
    for (; names && *names; names++)
        if (has_ending(*names, endings) && EQUALN(*names, stem, length)) return *names;
    return NULL;
}

bool alt_io_is_picture(const char *path)
{
    static const char *const features[] = {".shp", ".gdbtable", ".gpkg", ".tab", ".mif", NULL};
    if (!alt_io_ends_with(path, ".zip")) return has_ending(path, pictures);
    CPLPushErrorHandler(CPLQuietErrorHandler);
    char **names = VSIReadDirRecursive(CPLSPrintf("/vsizip/{%s}", path));
    CPLPopErrorHandler();
    bool found = find_name(names, pictures, "", 0) && !find_name(names, features, "", 0);
    CSLDestroy(names);
    return found;
}

// ---- Its place

// The text of the file beside the picture that has one of the endings, for VSIFree(); or NULL.
static char *read_companion(const reading *p, const char *const *endings)
{
    size_t stem = p->member ? (size_t)(strrchr(p->member, '.') - p->member) + 1 : 0;
    const char *name = p->member ? find_name(p->names, endings, p->member, stem) : NULL;
    GByte *text = NULL;
    bool read =
        name && VSIIngestFile(NULL, CPLSPrintf("%s/%s", p->folder, name), &text, NULL, MOST_TEXT);
    return read ? (char *)text : NULL;
}

static bool read_six(const char *text, const char *separators, double out[6])
{
    char **words = CSLTokenizeString2(text, separators, 0);
    bool sound = CSLCount(words) >= 6;
    for (int i = 0; sound && i < 6; i++) sound = allot_io_read_number(words[i], &out[i]);
    CSLDestroy(words);
    return sound;
}

static void take_system(reading *p, char *wkt)
{
    OGRSpatialReferenceH given = OSRNewSpatialReference(NULL);
    if (!p->system && wkt && OSRImportFromWkt(given, &wkt) == OGRERR_NONE)
        p->system = alt_io_system_copy(given);
    alt_io_system_free(given);
}

// It gives the steps along a row and down a column, and then the middle of the first pixel.
static allot_status read_world_file(reading *p)
{
    static const char *const endings[] = {".tfw", ".tifw", ".tiffw", ".pgw", ".pngw",
                                          ".jgw", ".jpgw", ".jpegw", ".wld", NULL};
    char *text = read_companion(p, endings);
    if (!text) return ALLOT_OK;
    double w[6];
    bool sound = read_six(text, " \t\r\n", w);
    VSIFree(text);
    if (!sound)
        return alt_io_fail(p->io, ALLOT_BAD_FILE, "%s: its world file must be six numbers",
                           p->path);
    const double to_ground[] = {w[4] - (w[0] + w[2]) / 2, w[0], w[2],
                                w[5] - (w[1] + w[3]) / 2, w[1], w[3]};
    memcpy(p->to_ground, to_ground, sizeof to_ground);
    p->has_place = true;
    return ALLOT_OK;
}

// QGIS and GDAL write the system of a PNG or a JPEG there.
static void read_aux_file(reading *p)
{
    char *text = read_companion(p, (const char *const[]){".aux.xml", NULL});
    CPLXMLNode *tree = text ? CPLParseXMLString(text) : NULL;
    if (tree) {
        take_system(p, (char *)CPLGetXMLValue(tree, "=PAMDataset.SRS", NULL));
        if (!p->has_place)
            p->has_place =
                read_six(CPLGetXMLValue(tree, "=PAMDataset.GeoTransform", ""), ", ", p->to_ground);
    }
    CPLDestroyXMLNode(tree);
    VSIFree(text);
}

static allot_status find_place(reading *p)
{
    p->system = alt_io_system_copy(GDALGetSpatialRef(p->raster));
    p->has_place = GDALGetGeoTransform(p->raster, p->to_ground) == CE_None;
    if (!p->has_place && GDALGetGCPCount(p->raster) > 0) {
        p->has_place = GDALGCPsToGeoTransform(GDALGetGCPCount(p->raster), GDALGetGCPs(p->raster),
                                              p->to_ground, TRUE);
        if (!p->system) p->system = alt_io_system_copy(GDALGetGCPSpatialRef(p->raster));
    }
    if (!p->has_place) ALT_TRY(read_world_file(p));
    read_aux_file(p);
    char *prj = read_companion(p, (const char *const[]){".prj", NULL});
    take_system(p, prj);
    VSIFree(prj);
    double back[6];
    if (!p->has_place || GDALInvGeoTransform(p->to_ground, back)) return ALLOT_OK;
    return alt_io_fail(p->io, ALLOT_BAD_FILE, "%s says that its pixels have no size", p->path);
}

static void fit_into(reading *p, allot_window view)
{
    double width = GDALGetRasterXSize(p->raster), height = GDALGetRasterYSize(p->raster);
    alt_vec size = alt_sub(view.high, view.low), middle = alt_step(view.low, size, 0.5);
    double pixel = SHARE_OF_VIEW * fmin(size.x / width, size.y / height);
    const double to_ground[] = {middle.x - pixel * width / 2,  pixel, 0,
                                middle.y + pixel * height / 2, 0,     -pixel};
    memcpy(p->to_ground, to_ground, sizeof to_ground);
}

static allot_status lay_grid(reading *p, alt_io_reference *r)
{
    double width = GDALGetRasterXSize(p->raster), height = GDALGetRasterYSize(p->raster);
    for (int32_t row = 0; row <= CELLS; row++)
        for (int32_t column = 0; column <= CELLS; column++) {
            allot_point at;
            GDALApplyGeoTransform(p->to_ground, width * column / CELLS, height * row / CELLS, &at.x,
                                  &at.y);
            ALT_NEED(ALT_PUSH(ALT_HEAP, r->points, at));
        }
    ALT_NEED(ALT_PUSH(ALT_HEAP, r->ends, r->points.count));
    alt_io_transform transform = {.scale = 1};
    if (p->has_place) {
        alt_extent box = alt_extent_around(r->points.items, r->points.count, 0);
        alt_vec half = alt_scale(alt_sub(box.high, box.low), 0.5);
        alt_io_coordinates coordinates = {p->path, p->system, .middle = alt_add(box.low, half),
                                          .spread = fmax(half.x, half.y)};
        ALT_TRY(alt_io_guest_transform(p->io, &coordinates, box, &transform));
    }
    alt_io_transform_apply(&transform, r->points.items, r->points.count);
    bool held = true;
    for (int32_t i = 0; i < r->points.count; i++)
        held &= alt_in_range(r->points.items[i]) &&
                alt_io_plane_holds(alt_io_plane_in_use(p->io), &transform, r->points.items[i]);
    alt_io_transform_free(&transform);
    if (held) return alt_io_reference_index(r);
    return alt_io_fail_code(p->io, ALLOT_CODE_WHICH_SYSTEM,
                            "%s reaches over 500 km from the town; cut out the part that you need, "
                            "or state its coordinate system",
                            p->path);
}

// ---- Its file

static allot_status choose_member(reading *p)
{
    ALT_NEED(p->folder = alt_arena_print(&p->io->arena, "/vsizip/{%s}", p->path));
    p->names = VSIReadDirRecursive(p->folder);
    int32_t count = 0;
    for (char **name = p->names; name && *name; name++)
        if (has_ending(*name, pictures) && count++ == 0) p->member = *name;
    if (count == 0) return alt_io_fail(p->io, ALLOT_BAD_FILE, "%s holds no picture", p->path);
    if (count > 1)
        alt_io_notice(p->io, "%s: of the pictures in it, %s was read; unpack it to add the others",
                      p->path, p->member);
    return ALLOT_OK;
}

static allot_status open_alone(reading *p, const char *in_memory)
{
    static const char *const drivers[] = {"GTiff", "PNG", "JPEG", NULL};
    if (alt_io_ends_with(p->path, ".zip")) ALT_TRY(choose_member(p));
    GByte *bytes = NULL;
    vsi_l_offset size;
    const char *file = p->member ? CPLSPrintf("%s/%s", p->folder, p->member) : p->path;
    if (!VSIIngestFile(NULL, file, &bytes, &size, MOST_BYTES))
        return alt_io_fail_gdal(p->io, p->path, "read");
    VSILFILE *lent = VSIFileFromMemBuffer(in_memory, bytes, size, TRUE);
    if (!lent) VSIFree(bytes);
    ALT_NEED(lent);
    VSIFCloseL(lent);
    p->raster = GDALOpenEx(in_memory, GDAL_OF_RASTER | GDAL_OF_READONLY, drivers, NULL, NULL);
    if (!p->raster || GDALGetRasterCount(p->raster) == 0)
        return alt_io_fail(p->io, ALLOT_BAD_FILE,
                           "%s is damaged, or is not a TIFF, a PNG or a JPEG", p->path);
    // A TIFF's own tags may name the file that has its overviews.
    if (!GDALGetMetadataItem(p->raster, "OVERVIEW_FILE", "OVERVIEWS")) return ALLOT_OK;
    return alt_io_fail(p->io, ALLOT_BAD_FILE,
                       "%s has a link to another file, which is not followed", p->path);
}

static allot_status read_picture(reading *p, const char *in_memory, allot_window view,
                                 alt_io_reference *r)
{
    ALT_TRY(open_alone(p, in_memory));
    ALT_TRY(find_place(p));
    r->by_hand = !p->has_place;
    if (r->by_hand) fit_into(p, view);
    ALT_TRY(lay_grid(p, r));
    return alt_io_encode_picture(p->io, p->path, p->raster, r);
}

allot_status alt_io_read_picture(allot_io *io, const char *path, allot_window view,
                                 alt_io_reference *r)
{
    reading p = {io, .path = path};
    char in_memory[64];
    (void)snprintf(in_memory, sizeof in_memory, "/vsimem/%p.upload", (void *)&p);
    alt_io_enter();
    allot_status status = read_picture(&p, in_memory, view, r);
    if (p.raster) GDALClose(p.raster);
    VSIUnlink(in_memory);
    alt_io_system_free(p.system);
    CSLDestroy(p.names);
    return alt_io_leave(io, status);
}
