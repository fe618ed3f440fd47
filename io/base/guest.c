#include "base/guest.h"

#include "base/axes.h"
#include "geometry/index.h"

#include <string.h>

// Metres from the town within which a file's numbers are believed to be on the town's own grid.
// Local drawings lie about 0, and a map grid's numbers are 100 km or more from that.
#define NEAR 50e3
// The degrees that GeoJSON may spread over and still be a map of the town's region, and not a
// drawing in metres.
#define REGION 5.0

static OGRSpatialReferenceH own_system(const allot_io *io, const alt_io_coordinates *coordinates)
{
    const alt_io_plane *own = &io->guest->own->plane;
    if (own->has_stated) return own->stated;
    OGRSpatialReferenceH usual = io->plane.fixed ? NULL : io->plane.stated;
    if (!alt_io_system_on_earth(coordinates->system)) return usual;
    if (!coordinates->implied || io->guest->has_system) return coordinates->system;
    bool degrees = coordinates->spread < (io->plane.working ? REGION : ALT_IO_DEGREES_SPREAD) &&
                   fabs(coordinates->middle.x) <= 360 && fabs(coordinates->middle.y) <= 180;
    return degrees && own->stated_unit == 0 ? coordinates->system : usual;
}

static alt_io_coordinates as_meant(const allot_io *io, const alt_io_coordinates *coordinates)
{
    const alt_io_guest *g = io->guest;
    alt_io_coordinates meant = *coordinates;
    bool declared = alt_io_system_on_earth(coordinates->system) && !coordinates->implied;
    bool decided = g->way != ALT_IO_NOT_YET_READ;
    meant.system = decided && !g->has_system ? NULL : own_system(io, coordinates);
    meant.implied = false;
    if (!declared && g->own->plane.stated_unit != 0) meant.unit = g->own->plane.stated_unit;
    else if (meant.system) meant.unit = 0;
    return meant;
}

static alt_io_coordinates as_numbers(alt_io_coordinates coordinates, double unit)
{
    coordinates.system = NULL;
    coordinates.unit = unit;
    return coordinates;
}

// From `box` to where the file's middle lands in the town's plane. Infinite if it lands nowhere.
static allot_status measure_way(allot_io *io, const alt_io_coordinates *coordinates, alt_extent box,
                                double *out)
{
    alt_io_transform transform;
    allot_point p = coordinates->middle;
    // The notes of a mere trial would mislead.
    int32_t notes = io->notes.count;
    allot_status status = alt_io_transform_in(io, coordinates, &transform);
    io->notes.count = notes;
    alt_io_transform_apply(&transform, &p, 1);
    alt_io_transform_free(&transform);
    *out = hypot(fmax(fmax(box.low.x - p.x, p.x - box.high.x), 0),
                 fmax(fmax(box.low.y - p.y, p.y - box.high.y), 0));
    return status;
}

static allot_status check_reach(allot_io *io, const alt_io_coordinates *meant)
{
    double way;
    ALT_TRY(measure_way(io, meant, (alt_extent){io->plane.middle, io->plane.middle}, &way));
    if (way - alt_io_spread_in_metres(meant, meant->system) <= ALT_IO_REACH) return ALLOT_OK;
    return alt_io_fail_code(io, ALLOT_CODE_WHICH_SYSTEM,
                            "read as %s, %s lies over 500 km from this town; start a new town for "
                            "it, or state its coordinate system",
                            OSRGetName(meant->system), meant->path);
}

static allot_status try_numbers(allot_io *io, const alt_io_coordinates *meant, double unit)
{
    alt_io_guest *g = io->guest;
    alt_io_coordinates numbers = as_numbers(*meant, unit);
    double way = 0;
    if (g->town.low.x <= g->town.high.x) ALT_TRY(measure_way(io, &numbers, g->town, &way));
    if (g->way != ALT_IO_NOT_YET_READ || !(way <= NEAR)) return ALLOT_OK;
    g->way = ALT_IO_BY_NUMBERS;
    g->unit = unit;
    return ALLOT_OK;
}

// One of the two has no system, but they may still be on one grid.
static allot_status try_town_grid(allot_io *io, const alt_io_coordinates *meant)
{
    OGRSpatialReferenceH town = io->plane.input;
    const alt_io_plane *own = &io->guest->own->plane;
    bool small = meant->spread < ALT_IO_DEGREES_SPREAD;
    if (meant->system)
        return OSRIsProjected(meant->system)
                   ? try_numbers(io, meant, OSRGetLinearUnits(meant->system, NULL))
                   : ALLOT_OK;
    if (town && OSRIsGeographic(town))
        return small && meant->unit == 0 && !own->has_stated ? try_numbers(io, meant, 0) : ALLOT_OK;
    // A drawing's header is often its template's, and seldom tells the two kinds of feet apart.
    if (town && own->stated_unit == 0) ALT_TRY(try_numbers(io, meant, 0));
    // What is this small may be degrees, which the user must say.
    if (small && meant->spread > 0 && meant->unit == 0 && !own->has_stated) return ALLOT_OK;
    return try_numbers(io, meant, meant->unit != 0 ? meant->unit : io->plane.unit);
}

// Keeps the tie if the file is near it, and otherwise starts one at the file's middle.
static allot_status choose_tie(alt_io_guest *g, allot_io *trial, const alt_io_coordinates *meant,
                               OGRSpatialReferenceH earth)
{
    alt_io_transform transform;
    allot_status status = alt_io_transform_in(trial, meant, &transform);
    alt_io_transform_free(&transform);
    ALT_TRY(status);
    allot_point tied = g->tie.degrees, middle = trial->plane.middle;
    if (!alt_io_carry(earth, trial->plane.working, &tied, 1)) g->tie.exists = false;
    g->lines_up = g->tie.exists && alt_distance(tied, middle) <= NEAR;
    if (g->lines_up) return ALLOT_OK;
    if (!alt_io_carry(trial->plane.working, earth, &middle, 1))
        return alt_io_fail_gdal(trial, meant->path, "transformed");
    g->tie = (alt_io_tie){true, middle, {0, 0}};
    return ALLOT_OK;
}

// Such as that its axes were swapped.
static void pass_notes(allot_io *to, const allot_io *from)
{
    for (int32_t i = 0; i < from->notes.count; i++)
        if (from->notes.items[i].code == ALLOT_NOTE_OTHER)
            allot_io_add_note(to, from->notes.items[i].text);
}

static void take_swap(allot_io *own, const allot_io *trial)
{
    own->plane.order = ALT_IO_Y_FIRST;
    memcpy(own->plane.first_path, trial->plane.first_path, sizeof own->plane.first_path);
    pass_notes(own, trial);
}

// Files line up only in one plane, as the north of each grid is a little different.
static allot_status take_tied_plane(alt_io_guest *g, const alt_io_coordinates *meant)
{
    allot_io *trial;
    ALT_TRY(allot_io_new(g->own->context, &trial));
    OGRSpatialReferenceH earth = alt_io_system_degrees();
    allot_status status = choose_tie(g, trial, meant, earth);
    if (trial->plane.swapped) take_swap(g->own, trial);
    allot_io_free(trial);
    if (status == ALLOT_OK) status = alt_io_fix_plane(g->own, meant->path, earth, g->tie.degrees);
    alt_io_system_free(earth);
    return status;
}

static allot_status find_shift(allot_io *io, const alt_io_coordinates *meant, alt_extent box)
{
    alt_io_guest *g = io->guest;
    if (g->has_system) ALT_TRY(take_tied_plane(g, meant));
    alt_io_transform transform;
    ALT_TRY(alt_io_transform_in(g->own, meant, &transform));
    // Stray features, such as a drawing's title block, have no say.
    box = alt_extent_common(box, alt_extent_of(meant->middle, meant->middle, 2 * meant->spread));
    allot_point p[] = {box.low, box.high, {box.low.x, box.high.y}, {box.high.x, box.low.y}};
    alt_io_transform_apply(&transform, p, ALT_COUNT(p));
    alt_io_transform_free(&transform);
    box = alt_extent_around(p, ALT_COUNT(p), 0);
    allot_point middle = alt_scale(alt_add(box.low, box.high), 0.5);
    g->shift = alt_sub(g->target, (allot_point){g->beside ? box.low.x : middle.x, middle.y});
    if (g->lines_up) g->shift = alt_sub(g->tie.at, g->own->plane.middle);
    else g->tie.at = alt_add(g->own->plane.middle, g->shift);
    if (alt_in_range(g->shift)) return ALLOT_OK;
    return alt_io_fail_code(io, ALLOT_CODE_WHICH_SYSTEM,
                            "%s: its coordinates do not fit its coordinate system", meant->path);
}

static void note_way(allot_io *io, const char *path)
{
    const alt_io_guest *g = io->guest;
    const char *where = g->beside ? "beside the town" : "in the middle of the map";
    if (g->way == ALT_IO_BY_NUMBERS && g->has_system && g->town.low.x <= g->town.high.x)
        alt_io_notice(io, "the town has no coordinate system, and is taken to be in that of %s",
                      path);
    else if (g->way == ALT_IO_BY_NUMBERS && io->plane.input)
        alt_io_notice(io, "%s has no coordinate system, and is taken to be in the town's", path);
    else if (g->lines_up)
        alt_io_notice(io,
                      "the town is in plain metres, so %s was lined up with the first file that "
                      "had a coordinate system",
                      path);
    else if (g->way == ALT_IO_MOVED && g->has_system)
        alt_io_notice(io,
                      "the town is in plain metres, with no place on the earth, so %s was put %s "
                      "at its true size",
                      path, where);
    else if (g->way == ALT_IO_MOVED)
        alt_io_notice(io,
                      "%s has no coordinate system and its numbers are far from the town's, so it "
                      "was put %s",
                      path, where);
}

static allot_status decide(allot_io *io, const alt_io_coordinates *meant, alt_extent box)
{
    alt_io_guest *g = io->guest;
    g->has_system = meant->system != NULL;
    if (g->has_system && g->may_lead) {
        g->way = ALT_IO_LEADS;
        return ALLOT_OK;
    }
    // A town that was drawn on an empty map is in plain metres.
    io->plane.fixed = true;
    if (g->has_system && io->plane.working) {
        g->way = ALT_IO_BY_SYSTEM;
        return check_reach(io, meant);
    }
    ALT_TRY(try_town_grid(io, meant));
    if (g->way == ALT_IO_NOT_YET_READ) {
        ALT_TRY(find_shift(io, meant, box));
        g->way = ALT_IO_MOVED;
    }
    note_way(io, meant->path);
    return ALLOT_OK;
}

allot_status alt_io_guest_transform(allot_io *io, const alt_io_coordinates *coordinates,
                                    allot_window box, alt_io_transform *out)
{
    alt_io_guest *g = io->guest;
    *out = (alt_io_transform){.scale = 1};
    alt_io_coordinates meant = as_meant(io, coordinates);
    if (g->way == ALT_IO_NOT_YET_READ) ALT_TRY(decide(io, &meant, box));
    if (g->way == ALT_IO_BY_NUMBERS) meant = as_numbers(meant, g->unit);
    if (alt_io_plane_in_use(io) == &io->plane) return alt_io_transform_in(io, &meant, out);
    ALT_TRY(alt_io_transform_in(g->own, &meant, out));
    out->shift = g->shift;
    pass_notes(io, g->own);
    return ALLOT_OK;
}

const alt_io_plane *alt_io_plane_in_use(const allot_io *io)
{
    const alt_io_guest *g = io->guest;
    return g && (g->way == ALT_IO_MOVED || g->way == ALT_IO_LEADS) ? &g->own->plane : &io->plane;
}
