// From the user's files to a ground, with a note for whatever had to be guessed.
#include "terrain/terrain.h"

#include "base/values.h"
#include "read/raster.h"
#include "terrain/heights.h"

#include <cpl_vsi.h>
#include <stdlib.h>

// The ground reaches beyond the land by this many metres, or this share of its size if that is
// more: for slopes and banks at its edge, for a map's margin, and for streets that are drawn later.
#define LEAST_MARGIN 60.0
#define MARGIN_SHARE 0.15
// Few towns are built where half the land is steeper than this percentage. Land of 9% is, if its
// heights in feet are taken as metres.
#define SUSPECT_SLOPE 30.0
#define EVEREST 8850.0
#define UNSEEN_HOLES 0.002 // A smaller share of the land is no more than a ragged edge.

allot_status allot_io_set_terrain(allot_io *io, const allot_io_terrain_options *options)
{
    allot_io_terrain_options own;
    (void)alt_read_sized(options, 0, &own, sizeof own);
    alt_io_terrain *t = &io->terrain;
    double unit = own.unit ? 1 : 0;
    if (own.unit && (alt_io_is_blank(own.unit) || !alt_convert(alt_span_of(own.unit), "m", &unit)))
        return alt_io_fail_code(io, ALLOT_CODE_BAD_VALUE,
                                "--terrain-unit must be mm, cm, m, ft or us-ft, not \"%.80s\"",
                                own.unit);
    if ((own.grade_max && !(*own.grade_max > 0)) || (own.cut_max && !(*own.cut_max >= 0)))
        return alt_io_fail_code(io, ALLOT_CODE_BAD_VALUE,
                                "grade_max must be above 0, and cut_max at least 0");
    t->grade_max = own.grade_max ? alt_io_real(*own.grade_max) : (allot_value){0};
    t->cut_max = own.cut_max ? alt_io_real(*own.cut_max) : (allot_value){0};
    t->unit = unit;
    allot_ground_free(t->given);
    t->given = NULL;
    t->paths = NULL;
    t->graded = false;
    bool stored = !own.field || (own.field = alt_arena_text(&io->arena, own.field));
    t->field = own.field;
    int32_t count = 0;
    while (own.paths && own.paths[count]) count++;
    const char **paths = ALT_ZEROED(&io->arena, const char *, count + 1);
    for (int32_t i = 0; paths && i < count; i++)
        stored = (paths[i] = alt_arena_text(&io->arena, own.paths[i])) && stored;
    if (!paths || !stored) return alt_io_finish(io, ALLOT_NO_MEMORY);
    t->paths = count > 0 ? paths : NULL;
    return ALLOT_OK;
}

bool alt_io_has_terrain(const allot_io *io)
{
    return io->terrain.paths || io->terrain.saved.bytes;
}

static double limit(const char *name, allot_value given, allot_value saved)
{
    double value = 0;
    if (!allot_io_value_number(given, &value) && !allot_io_value_number(saved, &value))
        (void)allot_io_read_number(allot_param_find(ALLOT_SCOPE_PLAN, name)->default_value, &value);
    return value;
}

static allot_terrain terrain_on(const allot_io *io, const allot_ground *ground)
{
    const alt_io_terrain *t = &io->terrain;
    if (!ground) return (allot_terrain){0};
    return (allot_terrain){ground, limit("grade_max", t->grade_max, t->saved.grade_max),
                           limit("cut_max", t->cut_max, t->saved.cut_max)};
}

allot_terrain allot_io_terrain(const allot_io *io)
{
    return terrain_on(io, io->terrain.paths ? io->terrain.given : io->terrain.saved.ground);
}

// ---- The grid as a ground

// Leaves out the rows and columns at its edges that have no height. False if nothing is left.
static bool crop(alt_io_heights *h)
{
    allot_grid *grid = &h->grid;
    int32_t west = grid->columns, east = -1, south = grid->rows, north = -1;
    for (int32_t j = 0; j < grid->rows; j++)
        for (int32_t i = 0; i < grid->columns; i++) {
            if (isnan(h->heights[j * grid->columns + i])) continue;
            west = ALT_MIN(west, i);
            east = ALT_MAX(east, i);
            south = ALT_MIN(south, j);
            north = j;
        }
    if (east <= west || north <= south) return false;
    for (int32_t j = south, to = 0; j <= north; j++)
        for (int32_t i = west; i <= east; i++)
            h->heights[to++] = roundf(h->heights[j * grid->columns + i] * ALT_IO_HEIGHT_STEPS) /
                               ALT_IO_HEIGHT_STEPS;
    grid->origin = alt_io_heights_point(h, west, south);
    grid->columns = east - west + 1;
    grid->rows = north - south + 1;
    return true;
}

// The share of the land that has no height. Land that has no area counts as covered.
static double share_missing(const allot_grid *grid, const alt_io_land *land)
{
    double missing = 0, all = 0;
    for (int32_t k = 0; k < land->samples.count; k++) {
        alt_sample s = land->samples.items[k];
        double i = round((s.at.x - grid->origin.x) / grid->spacing);
        double j = round((s.at.y - grid->origin.y) / grid->spacing);
        bool on = i >= 0 && j >= 0 && i < grid->columns && j < grid->rows;
        if (!on || isnan(grid->heights[(int32_t)j * grid->columns + (int32_t)i])) missing += s.area;
        all += s.area;
    }
    return all > 0 ? missing / all : 0;
}

static void note_missing(allot_io *io, const char *path, double share)
{
    if (share > UNSEEN_HOLES)
        alt_io_notice_code(io, ALLOT_NOTE_NOT_COVERED,
                           "%s has no heights for %.2g%% of the land; holes are filled from their "
                           "edges, and a parcel beyond its reach gets no height. --terrain may be "
                           "given again for a further file",
                           path, alt_min(100 * share, 99));
}

static void note_unit(const alt_io_heights *h, const allot_ground *ground, const alt_io_land *land)
{
    double lowest = INFINITY, highest = -INFINITY, steep = 0, all = 0;
    for (int32_t k = 0; k < land->samples.count; k++) {
        alt_sample s = land->samples.items[k];
        lowest = alt_min(lowest, allot_ground_height(ground, s.at));
        highest = alt_max(highest, allot_ground_height(ground, s.at));
        steep += allot_ground_slope(ground, s.at) > SUSPECT_SLOPE ? s.area : 0;
        all += s.area;
    }
    char range[80] = "";
    if (all > 0)
        (void)snprintf(range, sizeof range, " (%.0f to %.0f on this land)", lowest, highest);
    if (2 * steep > all || highest > EVEREST)
        alt_io_notice(
            h->io,
            "%s: its heights%s are taken as metres, but look like feet, as the land is so "
            "%s; give --terrain-unit ft, or m if they are right",
            h->unit_unsaid, range, highest > EVEREST ? "high" : "steep");
    else
        alt_io_notice(h->io,
                      "%s does not name the unit of its heights%s, so they are taken as metres; "
                      "give --terrain-unit ft if they are feet",
                      h->unit_unsaid, range);
}

// ---- Files

static allot_status read_files(alt_io_heights *h, alt_io_spots *spots)
{
    const char *survey = NULL;
    for (const char *const *path = h->io->terrain.paths; *path; path++) {
        GDALDatasetH raster;
        ALT_TRY(alt_io_open_raster(h->io, *path, true, &raster));
        if (!raster) survey = *path;
        allot_status status = raster ? alt_io_heights_of_raster(h, *path, raster, false)
                                     : alt_io_read_spots(h, *path, spots);
        if (raster) GDALClose(raster);
        ALT_TRY(status);
    }
    if (!survey && h->io->terrain.field)
        alt_io_notice_code(h->io, ALLOT_NOTE_NOT_USED, "--terrain-field is not used for a raster");
    return survey ? alt_io_heights_of_spots(h, survey, spots) : ALLOT_OK;
}

static allot_status make_given(alt_io_heights *h, const alt_io_land *land)
{
    allot_io *io = h->io;
    const char *name = io->terrain.paths[1] ? "the terrain" : io->terrain.paths[0];
    double missing = h->heights && crop(h) ? share_missing(&h->grid, land) : 1;
    if (missing == 1)
        return alt_io_fail(
            io, ALLOT_BAD_FILE,
            "%s has no heights on the land; see that it covers the same place, and "
            "that both files name their coordinate systems (--crs names the input's)",
            name);
    ALT_TRY(allot_ground_new(io->context, &h->grid, &io->terrain.given));
    note_missing(io, name, missing);
    if (h->unit_unsaid) note_unit(h, io->terrain.given, land);
    return ALLOT_OK;
}

static allot_status read_given(allot_io *io, const alt_io_land *land)
{
    if (io->terrain.given) return ALLOT_OK;
    if (!io->plane.fixed || !alt_in_range(land->box.low) || !alt_in_range(land->box.high))
        return alt_io_fail(io, ALLOT_BAD_ARGUMENT, "there is no land to read a terrain for");
    alt_vec size = alt_sub(land->box.high, land->box.low);
    double margin = alt_max(LEAST_MARGIN, MARGIN_SHARE * alt_max(size.x, size.y));
    alt_io_heights h = {io, .box = alt_extent_of(land->box.low, land->box.high, margin)};
    alt_io_spots spots = {0};
    allot_status status = read_files(&h, &spots);
    if (status == ALLOT_OK) status = make_given(&h, land);
    free(spots.items);
    free(h.heights);
    return status;
}

static allot_status read_saved(allot_io *io)
{
    alt_io_saved_ground *saved = &io->terrain.saved;
    if (saved->ground || !saved->bytes || !io->plane.fixed) return ALLOT_OK;
    char file[64];
    (void)snprintf(file, sizeof file, "/vsimem/allot-%p/saved.tif", (void *)io);
    VSILFILE *lent = VSIFileFromMemBuffer(file, saved->bytes, (vsi_l_offset)saved->size, FALSE);
    ALT_NEED(lent);
    (void)VSIFCloseL(lent);
    GDALDatasetH raster =
        GDALOpenEx(file, GDAL_OF_RASTER, (const char *[]){"GTiff", NULL}, NULL, NULL);
    alt_io_heights h = {.io = io};
    allot_status status =
        raster ? alt_io_heights_of_raster(&h, saved->path, raster, true) : ALLOT_OK;
    if (status == ALLOT_OK && raster && crop(&h))
        status = allot_ground_new(io->context, &h.grid, &saved->ground);
    if (raster) GDALClose(raster);
    (void)VSIUnlink(file);
    free(h.heights);
    if (status != ALLOT_BAD_FILE && (status != ALLOT_OK || saved->ground)) return status;
    // A town is still better open than locked away.
    alt_io_notice(io,
                  "%s: its ground cannot be read, so the land is taken as level; --terrain gives "
                  "it a new one",
                  saved->path);
    saved->bytes = NULL;
    return ALLOT_OK;
}

allot_status alt_io_saved_terrain(allot_io *io, allot_terrain *out)
{
    alt_io_enter();
    allot_status status = alt_io_leave(io, read_saved(io));
    *out = terrain_on(io, io->terrain.saved.ground);
    return status;
}

allot_status alt_io_land_terrain(allot_io *io, alt_io_land *land, allot_terrain *out)
{
    const alt_io_terrain *t = &io->terrain;
    alt_io_enter();
    allot_status status = land->failed ? ALLOT_NO_MEMORY
                          : t->paths   ? read_given(io, land)
                                       : read_saved(io);
    if (status == ALLOT_OK && !t->paths && t->saved.ground)
        note_missing(io, t->saved.path, share_missing(allot_ground_grid(t->saved.ground), land));
    alt_arena_free(&land->arena);
    *out = allot_io_terrain(io);
    return alt_io_leave(io, status);
}

allot_status allot_io_ground(allot_io *io, const allot_window *window, const allot_ground **out)
{
    alt_vec ring[] = {window->low,
                      {window->high.x, window->low.y},
                      window->high,
                      {window->low.x, window->high.y}};
    alt_io_land land = ALT_IO_NO_LAND;
    // What was saved had its notes when it was made, and a map's window may well be larger.
    if (io->terrain.paths)
        alt_io_land_add_polygon(&land, &(allot_polygon){ring, (int32_t[]){4}, 1}, 1);
    allot_terrain terrain;
    allot_status status = alt_io_land_terrain(io, &land, &terrain);
    *out = terrain.ground;
    return status;
}

allot_status alt_io_city_terrain(allot_io *io, allot_city *city)
{
    if (!alt_io_has_terrain(io)) return ALLOT_OK;
    alt_io_land land = ALT_IO_NO_LAND;
    int64_t count = allot_city_count(city, ALLOT_LAYER_BLOCKS);
    int64_t *ids = ALT_NEW(&land.arena, int64_t, count);
    land.failed = !ids;
    if (ids) (void)allot_city_find(city, ALLOT_LAYER_BLOCKS, NULL, ids, count);
    for (int64_t i = 0; ids && i < count; i++)
        alt_io_land_add_polygon(&land, &allot_city_get_block(city, ids[i])->block->outline, count);
    alt_extent bounds;
    if (allot_city_bounds(city, &bounds)) land.box = alt_extent_join(land.box, bounds);
    alt_io_land_add_site(&land, allot_city_site(city));
    allot_terrain terrain;
    ALT_TRY(alt_io_land_terrain(io, &land, &terrain));
    return allot_city_set_terrain(io->context, city, terrain);
}
