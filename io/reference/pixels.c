#include "reference/pixels.h"

#include <cpl_string.h>

// Browsers draw a picture of this size quickly, and all of them can hold it.
#define MOST_PIXELS (4096.0 * 4096.0)
#define LONGEST_SIDE 8192.0
// To decode more than this would take minutes.
#define MOST_PIXELS_READ 1e9
// Below this a PNG is small anyway, and it loses nothing.
#define LEAST_FOR_JPEG 1e6
enum { STRIP = 64, RGBA = 4, OPAQUE = 255 };

typedef struct {
    allot_io *io;
    const char *path;
    GDALDatasetH raster;
    int width, height; // Of the result.
    int bands[3], band_count;
    GDALColorTableH palette;
    GDALRasterBandH mask; // NULL if there is none.
    double gap;           // What all bands have where there is no data, or NaN.
    double black, white;
    float *values;        // Of one strip: the bands of each pixel together.
    unsigned char *cover; // Likewise, from the mask.
    unsigned char *rgba;
    bool has_clear;
} painter;

static void learn_bands(painter *p)
{
    int count = GDALGetRasterCount(p->raster), has_gap;
    p->band_count = count >= 3 ? 3 : 1;
    for (int i = 0; i < p->band_count; i++) p->bands[i] = i + 1;
    for (int b = 1; count >= 3 && b <= count; b++) {
        GDALColorInterp color = GDALGetRasterColorInterpretation(GDALGetRasterBand(p->raster, b));
        if (color >= GCI_RedBand && color <= GCI_BlueBand) p->bands[color - GCI_RedBand] = b;
    }
    GDALRasterBandH first = GDALGetRasterBand(p->raster, p->bands[0]);
    p->palette = p->band_count == 1 ? GDALGetRasterColorTable(first) : NULL;
    p->mask = GDALGetMaskFlags(first) & GMF_PER_DATASET ? GDALGetMaskBand(first) : NULL;
    p->gap = GDALGetRasterNoDataValue(first, &has_gap);
    if (!has_gap) p->gap = NAN;
    const char *bits = GDALGetMetadataItem(first, "NBITS", "IMAGE_STRUCTURE");
    p->white = bits ? ldexp(1, (int)strtol(bits, NULL, 10)) - 1 : OPAQUE;
    if (GDALGetRasterDataType(first) == GDT_Byte) return;
    // Heights and the bands of a satellite are stretched from their least to their greatest.
    p->black = INFINITY;
    p->white = -INFINITY;
    for (int i = 0; i < p->band_count; i++) {
        double range[2] = {0, 0};
        (void)GDALComputeRasterMinMax(GDALGetRasterBand(p->raster, p->bands[i]), TRUE, range);
        p->black = fmin(p->black, range[0]);
        p->white = fmax(p->white, range[1]);
    }
}

static void paint_pixel(painter *p, const float *values, unsigned char cover, unsigned char *out)
{
    bool is_gap = true;
    for (int i = 0; i < 3; i++) {
        float value = values[i % p->band_count];
        is_gap &= isnan(value) || value == (float)p->gap;
        double share = (value - p->black) / (p->white - p->black);
        out[i] = share > 0 ? (unsigned char)lrint(OPAQUE * fmin(share, 1)) : 0;
    }
    out[3] = is_gap ? 0 : cover;
    GDALColorEntry entry;
    if (p->palette && *values >= 0 && *values <= UINT16_MAX &&
        GDALGetColorEntryAsRGB(p->palette, (int)*values, &entry)) {
        const short colors[] = {entry.c1, entry.c2, entry.c3, entry.c4};
        for (int i = 0; i < (out[3] ? RGBA : 3); i++) out[i] = (unsigned char)colors[i];
    }
    p->has_clear |= out[3] != OPAQUE;
}

static allot_status paint_strip(painter *p, int top, int rows)
{
    int width = GDALGetRasterXSize(p->raster), height = GDALGetRasterYSize(p->raster);
    GDALRasterIOExtraArg how = {0}; // The macro leaves the window as it finds it.
    INIT_RASTERIO_EXTRA_ARG(how);
    // The mean of two numbers in a palette is no colour between theirs.
    how.eResampleAlg = p->palette ? GRIORA_NearestNeighbour : GRIORA_Average;
    how.bFloatingPointWindowValidity = TRUE;
    how.dfXSize = width;
    how.dfYOff = (double)top * height / p->height;
    how.dfYSize = (double)rows * height / p->height;
    int first = (int)how.dfYOff,
        count = ALT_MIN((int)ceil(how.dfYOff + how.dfYSize), height) - first;
    GSpacing step = (GSpacing)sizeof(float) * p->band_count;
    if (GDALDatasetRasterIOEx(p->raster, GF_Read, 0, first, width, count, p->values, p->width, rows,
                              GDT_Float32, p->band_count, p->bands, step, step * p->width,
                              sizeof(float), &how) != CE_None ||
        (p->mask && GDALRasterIOEx(p->mask, GF_Read, 0, first, width, count, p->cover, p->width,
                                   rows, GDT_Byte, 0, 0, &how) != CE_None))
        return alt_io_fail_gdal(p->io, p->path, "read");
    unsigned char *out = p->rgba + (size_t)top * (size_t)p->width * RGBA;
    for (ptrdiff_t i = 0; i < (ptrdiff_t)rows * p->width; i++)
        paint_pixel(p, p->values + i * p->band_count, p->mask ? p->cover[i] : OPAQUE,
                    out + i * RGBA);
    return alt_io_check_cancel(p->io);
}

static allot_status encode(painter *p, alt_io_reference *r)
{
    bool lossy = !p->has_clear && (double)p->width * p->height >= LEAST_FOR_JPEG;
    const char *format = lossy ? "JPEG" : "PNG";
    const char *options[] = {lossy ? "QUALITY=90" : "ZLEVEL=3", NULL};
    ALT_TRY(alt_io_need_driver(p->io, p->path, format));
    int bands = p->has_clear ? RGBA : 3;
    char name[64];
    (void)snprintf(name, sizeof name, "/vsimem/%p.picture", (void *)p);
    GDALDatasetH plain = GDALCreate(GDALGetDriverByName("MEM"), "", p->width, p->height, bands,
                                    GDT_Byte, NULL),
                 packed = NULL;
    if (plain &&
        GDALDatasetRasterIO(plain, GF_Write, 0, 0, p->width, p->height, p->rgba, p->width,
                            p->height, GDT_Byte, bands, NULL, RGBA, RGBA * p->width, 1) == CE_None)
        packed = GDALCreateCopy(GDALGetDriverByName(format), name, plain, FALSE, (char **)options,
                                NULL, NULL);
    if (packed) GDALClose(packed);
    if (plain) GDALClose(plain);
    vsi_l_offset size = 0;
    const GByte *bytes = packed ? VSIGetMemFileBuffer(name, &size, FALSE) : NULL;
    r->picture = bytes ? ALT_COPY(&r->arena, GByte, bytes, size) : NULL;
    r->picture_size = (int64_t)size;
    VSIUnlink(name);
    if (!bytes) return alt_io_fail_gdal(p->io, p->path, "shown");
    return r->picture ? ALLOT_OK : ALLOT_NO_MEMORY;
}

static allot_status paint(painter *p, alt_arena *scratch, alt_io_reference *r)
{
    learn_bands(p);
    p->values = ALT_NEW(scratch, float, (int64_t)STRIP * p->width * p->band_count);
    p->cover = ALT_NEW(scratch, unsigned char, (int64_t)STRIP * p->width);
    p->rgba = ALT_NEW(scratch, unsigned char, (int64_t)RGBA * p->width * p->height);
    ALT_NEED(p->values && p->cover && p->rgba);
    for (int top = 0; top < p->height; top += STRIP)
        ALT_TRY(paint_strip(p, top, ALT_MIN(STRIP, p->height - top)));
    return encode(p, r);
}

allot_status alt_io_encode_picture(allot_io *io, const char *path, GDALDatasetH raster,
                                   alt_io_reference *r)
{
    double width = GDALGetRasterXSize(raster), height = GDALGetRasterYSize(raster);
    if (width * height > MOST_PIXELS_READ)
        return alt_io_fail(io, ALLOT_BAD_FILE,
                           "%s has over 1,000 million pixels; cut out the part that you need",
                           path);
    double scale =
        fmin(fmin(sqrt(MOST_PIXELS / (width * height)), LONGEST_SIDE / fmax(width, height)), 1);
    painter p = {io, path, raster, (int)fmax(width * scale, 1),
                 .height = (int)fmax(height * scale, 1)};
    alt_arena scratch = {0};
    allot_status status = paint(&p, &scratch, r);
    alt_arena_free(&scratch);
    if (status == ALLOT_OK && scale < 1)
        alt_io_notice(io,
                      "%s has %.0f by %.0f pixels, and is shown with %d by %d; for more detail, "
                      "cut out the part that you need",
                      path, width, height, p.width, p.height);
    return status;
}
