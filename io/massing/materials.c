// The colours of a model, and the picture that gives walls their windows.
#include "massing/model.h"

#include <cairo.h>

const char *const alt_io_object_names[ALT_IO_OBJECTS] = {"ground", "streets", "lots", "trees",
                                                         "buildings"};

enum {
    GARDEN = 0,
    PARK = 3,
    PATH,
    WALL,
    HIPPED = 10,
    FLAT = 14,
    TRUNK,
    CROWN,
    OPEN_LAND = 19,
    PAVEMENT,
    CARRIAGEWAY,
    WATER,
    RAIL,
    SQUARE,
    GREEN
};

// clang-format off
const alt_io_material alt_io_materials[ALT_IO_MATERIALS] = {
    [GARDEN] = {"garden_1", 0x8FAB6A, ALT_IO_LOTS, false},
    {"garden_2", 0x9BB373, ALT_IO_LOTS, false},
    {"garden_3", 0x86A366, ALT_IO_LOTS, false},
    [PARK] = {"park", 0x7DA45E, ALT_IO_LOTS, false},
    [PATH] = {"path", 0xCFC8B8, ALT_IO_LOTS, false},
    [WALL] = {"wall_1", 0xF3EEE3, ALT_IO_BUILDINGS, true},
    {"wall_2", 0xEBDDBF, ALT_IO_BUILDINGS, true},
    {"wall_3", 0xDCC3A0, ALT_IO_BUILDINGS, true},
    {"wall_4", 0xC48F76, ALT_IO_BUILDINGS, true},
    {"wall_5", 0xD9D9D4, ALT_IO_BUILDINGS, true},
    [HIPPED] = {"roof_1", 0xA85A40, ALT_IO_BUILDINGS, false},
    {"roof_2", 0xB8704E, ALT_IO_BUILDINGS, false},
    {"roof_3", 0x855445, ALT_IO_BUILDINGS, false},
    {"roof_4", 0x666A72, ALT_IO_BUILDINGS, false},
    [FLAT] = {"flat_roof", 0x97958F, ALT_IO_BUILDINGS, false},
    [TRUNK] = {"trunk", 0x5E4A38, ALT_IO_TREES, false},
    [CROWN] = {"leaves_1", 0x4F7D3F, ALT_IO_TREES, false},
    {"leaves_2", 0x648F45, ALT_IO_TREES, false},
    {"leaves_3", 0x436E42, ALT_IO_TREES, false},
    [OPEN_LAND] = {"open_land", 0xA9B08C, ALT_IO_GROUND, false},
    [PAVEMENT] = {"pavement", 0xBDB9B0, ALT_IO_STREETS, false},
    [CARRIAGEWAY] = {"carriageway", 0x66686C, ALT_IO_STREETS, false},
    [WATER] = {"water", 0x6F9FC4, ALT_IO_GROUND, false},
    [RAIL] = {"rail", 0x857B72, ALT_IO_GROUND, false},
    [SQUARE] = {"square", 0xD8D0BF, ALT_IO_GROUND, false},
    [GREEN] = {"green", 0x78A05C, ALT_IO_GROUND, false},
};
// clang-format on

int32_t alt_io_material_of(const allot_part *part)
{
    // In the order of allot_surface.
    static const int32_t firsts[] = {
        GARDEN,    PARK,     PATH,        WALL,  HIPPED, FLAT,   TRUNK, CROWN,
        OPEN_LAND, PAVEMENT, CARRIAGEWAY, WATER, RAIL,   SQUARE, GREEN, ALT_IO_MATERIALS};
    int32_t first = firsts[part->surface];
    return first + (int32_t)(part->tint % (uint32_t)(firsts[part->surface + 1] - first));
}

int32_t alt_io_vertex_floats(const alt_io_material *material)
{
    return material->windows ? 6 : material->object >= ALT_IO_LOTS ? 4 : 3;
}

static cairo_status_t collect(void *buffer, const unsigned char *bytes, unsigned length)
{
    return alt_io_append(buffer, bytes, length) ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_NO_MEMORY;
}

static void paint(cairo_t *pen, double x, double y, double width, double height, uint32_t color)
{
    cairo_set_source_rgb(pen, (color >> 16) / 255.0, (color >> 8 & 255) / 255.0,
                         (color & 255) / 255.0);
    cairo_rectangle(pen, x, y, width, height);
    cairo_fill(pen);
}

allot_status alt_io_wall_picture(alt_io_buffer *out)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 64, 64);
    cairo_t *pen = cairo_create(surface);
    paint(pen, 0, 0, 64, 64, 0xF2F2F2);
    paint(pen, 17, 12, 30, 34, 0xFFFFFF);
    paint(pen, 19, 14, 12, 30, 0x4A5A6C);
    paint(pen, 33, 14, 12, 30, 0x4A5A6C);
    paint(pen, 15, 46, 34, 2, 0xBBBBBB);
    cairo_destroy(pen);
    cairo_status_t status = cairo_surface_write_to_png_stream(surface, collect, out);
    cairo_surface_destroy(surface);
    return status == CAIRO_STATUS_SUCCESS ? ALLOT_OK : ALLOT_NO_MEMORY;
}
