// Whether a map, a sheet or a CAD drawing is wanted, and which options bear on it.
#include "base/values.h"
#include "map/canvas.h"
#include "map/map.h"
#include "sheet/sheet.h"
#include "write/output.h"

enum { SMALLEST_SIDE = 100, LARGEST_SIDE = 16000 };

static bool is_side(int32_t pixels)
{
    return pixels == 0 || (pixels >= SMALLEST_SIDE && pixels <= LARGEST_SIDE);
}

static bool is_sheet(const allot_io_map_options *o)
{
    return o->labels || o->sheet || o->scale || o->beside;
}

static allot_status check(allot_io *io, const char *output, const allot_io_map_options *o)
{
    bool cad = alt_io_ends_with(output, ".dxf");
    if (!cad && !alt_io_painter_for(output))
        return alt_io_fail_code(io, ALLOT_CODE_UNKNOWN_FORMAT,
                                "%s: the name must end in .pdf, .dxf, .svg or .png", output);
    if (!is_side(o->width) || !is_side(o->height))
        return alt_io_fail(io, ALLOT_BAD_OPTION, "a map's sides must be from %d to %d pixels",
                           SMALLEST_SIDE, LARGEST_SIDE);
    if (o->scale && o->metres > 0)
        return alt_io_fail_code(io, ALLOT_CODE_CONFLICT, "give --scale or --metres, and not both");
    if (cad && o->beside)
        return alt_io_fail_code(io, ALLOT_CODE_CONFLICT,
                                "a DXF holds one plan, in its own place, so it takes no --beside");
    return ALLOT_OK;
}

static void note_unused(allot_io *io, const char *output, const allot_io_map_options *o)
{
    bool cad = alt_io_ends_with(output, ".dxf"), sized = o->width || o->height;
    const struct {
        bool unused;
        const char *option, *when;
    } all[] = {
        {cad && o->color, "--color", "in a DXF"},
        {cad && o->sheet, "--sheet", "in a DXF"},
        {cad && o->center, "--center", "in a DXF"},
        {cad && o->metres > 0, "--metres", "in a DXF"},
        {cad && o->no_legend, "--no-legend", "in a DXF"},
        {cad && o->no_scale, "--no-scale", "in a DXF"},
        {cad && sized, "--size", "in a DXF"},
        {!cad && sized && is_sheet(o) && !alt_io_ends_with(output, ".png"), "--size",
         "on a sheet that is no PNG; --sheet sets its paper"},
        {!cad && io->plane.has_output, "--output-crs", "except in a DXF"},
        {!cad && !is_sheet(o) && o->setbacks, "a setback", "on a map; --labels makes a sheet"},
        {o->contours > 0 && !allot_io_terrain(io).ground, "--contours", "without --terrain"}};
    for (int32_t i = 0; i < ALT_COUNT(all); i++)
        if (all[i].unused)
            alt_io_notice_code(io, ALLOT_NOTE_NOT_USED, "%s is not used %s", all[i].option,
                               all[i].when);
}

static allot_status make_printable(allot_io_output *file, const char **text)
{
    if (!*text) return ALLOT_OK;
    char *copy = alt_arena_text(&file->arena, *text);
    ALT_NEED(*text = copy);
    alt_io_make_printable(copy);
    return ALLOT_OK;
}

static allot_status draw(const char *input, allot_io_output *file, allot_io_map_options *o,
                         int64_t *drawn)
{
    bool map = alt_io_painter_for(file->shown) && !is_sheet(o);
    ALT_TRY(make_printable(file, &o->title));
    ALT_TRY(make_printable(file, &o->subtitle));
    ALT_TRY((map ? alt_io_draw_map : alt_io_draw_sheet)(file->io, input, file, o, drawn));
    return ALLOT_OK;
}

allot_status allot_io_render(allot_io *io, const char *input, const char *output,
                             const allot_io_map_options *options, int64_t *drawn)
{
    allot_io_map_options own;
    (void)alt_read_sized(options, 0, &own, sizeof own);
    ALT_TRY(check(io, output, &own));
    allot_io_output *file;
    ALT_TRY(allot_io_output_new(io, output, own.overwrite, &file));
    alt_io_enter();
    int64_t shown = 0;
    allot_status status = draw(input, file, &own, &shown);
    if (status == ALLOT_OK) note_unused(io, output, &own);
    if (status == ALLOT_OK && shown == 0)
        alt_io_notice(io, "%s shows no features; --center is in the input's coordinates", output);
    if (drawn) *drawn = shown;
    allot_io_output_free(file);
    return alt_io_leave(io, status);
}
