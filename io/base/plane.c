#include "base/plane.h"

#include "base/axes.h"
#include "base/values.h"
#include "geometry/vector.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

// How far from true a system's lengths may be. National grids and UTM stay within it.
#define SCALE_TOLERANCE 0.004
// The cosine of 25 degrees. A national grid's north is within 15 of the true one.
#define NEARLY_NORTH 0.906

static allot_status parse_system(allot_io *io, const char *definition, OGRSpatialReferenceH *out)
{
    alt_io_system_free(*out);
    *out = NULL;
    if (EQUAL(definition, "local")) return ALLOT_OK;
    alt_io_enter();
    OGRSpatialReferenceH system = OSRNewSpatialReference(NULL);
    if (!strstr(definition, "/vsi") && OSRSetFromUserInput(system, definition) == OGRERR_NONE)
        *out = alt_io_system_copy(system);
    alt_io_system_free(system);
    if (*out) return alt_io_leave(io, ALLOT_OK);
    return alt_io_leave(io,
                        alt_io_fail_code(io, ALLOT_CODE_BAD_VALUE,
                                         "\"%.100s\" is no known coordinate system; give one such "
                                         "as EPSG:32633, or local",
                                         definition));
}

allot_status allot_io_set_crs(allot_io *io, const char *definition)
{
    ALT_TRY(parse_system(io, definition, &io->plane.stated));
    io->plane.has_stated = true;
    return ALLOT_OK;
}

allot_status allot_io_set_output_crs(allot_io *io, const char *definition)
{
    ALT_TRY(parse_system(io, definition, &io->plane.output));
    io->plane.has_output = true;
    return ALLOT_OK;
}

allot_status allot_io_set_drawing_unit(allot_io *io, const char *unit)
{
    double metres = 1;
    if (alt_io_is_blank(unit) || !alt_convert(alt_span_of(unit), "m", &metres))
        return alt_io_fail_code(io, ALLOT_CODE_BAD_VALUE,
                                "--drawing-unit must be mm, cm, m, km, in, ft, us-ft or yd, not "
                                "\"%.80s\"",
                                unit);
    io->plane.stated_unit = metres;
    return ALLOT_OK;
}

bool allot_io_assumed_degrees(const allot_io *io)
{
    return io->plane.assumed_degrees;
}

bool alt_io_carry(OGRSpatialReferenceH from, OGRSpatialReferenceH to, allot_point *points,
                  int32_t count)
{
    alt_io_transform transform = {.scale = 1};
    if (!alt_io_transform_between(from, to, &transform)) return false;
    alt_io_transform_apply(&transform, points, count);
    alt_io_transform_free(&transform);
    return isfinite(points[0].x);
}

// NULL if `middle` is nowhere on the earth.
static OGRSpatialReferenceH mercator_about(OGRSpatialReferenceH system, allot_point middle)
{
    OGRSpatialReferenceH geographic = OSRCloneGeogCS(system), local = NULL;
    if (!geographic) return NULL;
    OSRSetAxisMappingStrategy(geographic, OAMS_TRADITIONAL_GIS_ORDER);
    double degrees = OSRGetAngularUnits(geographic, NULL) * 180 / ALT_PI;
    if (alt_io_carry(system, geographic, &middle, 1) && fabs(middle.y * degrees) <= 90) {
        local = OSRNewSpatialReference(NULL);
        OSRSetProjCS(local, "Ground metres");
        OSRCopyGeogCSFrom(local, geographic);
        // Rounded, so that an edit to a town seldom moves its plane.
        double unit = fabs(degrees - 1) < 1e-9 ? 1 : degrees;
        OSRSetTM(local, round(middle.y * unit * 10) / 10,
                 remainder(round(middle.x * unit * 10) / 10, 360), 1, 0, 0);
        OSRSetLinearUnits(local, SRS_UL_METER, 1);
        OSRSetAxisMappingStrategy(local, OAMS_TRADITIONAL_GIS_ORDER);
    }
    alt_io_system_free(geographic);
    return local;
}

// Measures two steps at right angles, which must keep their lengths and their angle, and go about
// east and north. The grids of South Africa and Czechia count west and south, and a polar one
// turns.
static bool in_true_metres(OGRSpatialReferenceH system, OGRSpatialReferenceH ground, allot_point at)
{
    if (!OSRIsProjected(system) || OSRGetLinearUnits(system, NULL) != 1) return false;
    allot_point p[] = {at, {at.x + 1, at.y}, {at.x, at.y + 1}};
    if (!alt_io_carry(system, ground, p, 3)) return false;
    allot_point u = {p[1].x - p[0].x, p[1].y - p[0].y}, v = {p[2].x - p[0].x, p[2].y - p[0].y};
    return u.x > NEARLY_NORTH && v.y > NEARLY_NORTH &&
           fabs(hypot(u.x, u.y) - 1) < SCALE_TOLERANCE &&
           fabs(hypot(v.x, v.y) - 1) < SCALE_TOLERANCE &&
           fabs(u.x * v.x + u.y * v.y) < 2 * SCALE_TOLERANCE;
}

allot_status alt_io_fix_plane(allot_io *io, const char *path, OGRSpatialReferenceH system,
                              allot_point middle)
{
    alt_io_plane *plane = &io->plane;
    OGRSpatialReferenceH ground = system ? mercator_about(system, middle) : NULL;
    if (system && !ground)
        return alt_io_fail_code(
            io, ALLOT_CODE_WHICH_SYSTEM,
            "%s: coordinates such as (%.9g, %.9g) do not fit its system, %s; state "
            "the right one with --crs",
            path, middle.x, middle.y, OSRGetName(system));
    if (system && in_true_metres(system, ground, middle)) {
        alt_io_system_free(ground);
        ground = alt_io_system_copy(system);
    }
    if (system) alt_io_carry(system, ground, &middle, 1);
    plane->input = alt_io_system_copy(system);
    plane->working = ground;
    plane->middle = middle;
    plane->fixed = true;
    return ALLOT_OK;
}

static bool could_be_degrees(const alt_io_coordinates *coordinates)
{
    allot_point m = coordinates->middle;
    // Longitudes past 180 are believed only of something as small as a town.
    if (coordinates->spread < ALT_IO_DEGREES_SPREAD) return fabs(m.x) <= 360 && fabs(m.y) <= 90;
    return fabs(m.x) + coordinates->spread <= 180 && fabs(m.y) + coordinates->spread <= 90;
}

static allot_status choose_first_system(allot_io *io, const alt_io_coordinates *coordinates,
                                        OGRSpatialReferenceH *out)
{
    alt_io_plane *plane = &io->plane;
    bool degrees = could_be_degrees(coordinates) || alt_io_looks_swapped(coordinates);
    bool declared = alt_io_system_on_earth(coordinates->system) && !coordinates->implied;
    *out = declared ? coordinates->system : NULL;
    if (plane->has_stated) {
        if (declared && !(plane->stated && OSRIsSame(plane->stated, coordinates->system)))
            alt_io_notice(io, "%s: --crs overrides its own system, %s", coordinates->path,
                          OSRGetName(coordinates->system));
        if (!plane->stated && coordinates->implied && degrees &&
            coordinates->spread < ALT_IO_DEGREES_SPREAD)
            alt_io_notice(io,
                          "%s was read as metres, but its numbers look like degrees; "
                          "if they are, give --crs EPSG:4326",
                          coordinates->path);
        *out = plane->stated;
    } else if (coordinates->implied && degrees) {
        *out = coordinates->system;
        plane->assumed_degrees = true;
    } else if (!declared && coordinates->unit == 0 &&
               !(coordinates->system && OSRIsLocal(coordinates->system))) {
        if (degrees && coordinates->spread < ALT_IO_DEGREES_SPREAD)
            return alt_io_fail_code(
                io, ALLOT_CODE_WHICH_SYSTEM,
                "%s has no coordinate system, and its numbers look like degrees; "
                "give --crs EPSG:4326, or --crs local if they are metres",
                coordinates->path);
        alt_io_notice_code(
            io, ALLOT_NOTE_SYSTEM_GUESSED,
            "%s has no coordinate system, so it is taken as local metres; --crs states "
            "one, and --drawing-unit another unit",
            coordinates->path);
    }
    return ALLOT_OK;
}

// A later file that says nothing is taken to be like the first.
static OGRSpatialReferenceH choose_later_system(allot_io *io, const alt_io_coordinates *coordinates)
{
    bool takes_degrees = io->plane.input && OSRIsGeographic(io->plane.input);
    bool unplaced = !alt_io_system_on_earth(coordinates->system) ||
                    (coordinates->implied && !io->plane.working);
    if (unplaced && !takes_degrees && could_be_degrees(coordinates) && coordinates->spread > 0 &&
        coordinates->spread < ALT_IO_DEGREES_SPREAD)
        alt_io_notice_code(io, ALLOT_NOTE_SYSTEM_GUESSED,
                           "%s was taken to be in the input's system, but looks like degrees",
                           coordinates->path);
    if (!alt_io_system_on_earth(coordinates->system)) return io->plane.input;
    bool degrees =
        io->plane.working && (could_be_degrees(coordinates) || alt_io_looks_swapped(coordinates));
    return coordinates->implied && !degrees ? io->plane.input : coordinates->system;
}

// From a file's own unit into that of the system that it is taken to be in.
static double scale_into(const alt_io_coordinates *coordinates, OGRSpatialReferenceH system)
{
    if (coordinates->unit == 0 || (system && OSRIsGeographic(system))) return 1;
    return coordinates->unit / (system ? OSRGetLinearUnits(system, NULL) : 1);
}

static allot_status transform_from(allot_io *io, const alt_io_coordinates *coordinates,
                                   OGRSpatialReferenceH system, alt_io_transform *out)
{
    alt_io_plane *plane = &io->plane;
    out->scale = scale_into(coordinates, system);
    if (!system) return ALLOT_OK;
    if (plane->working && alt_io_transform_between(system, plane->working, out)) return ALLOT_OK;
    if (plane->working) return alt_io_fail_gdal(io, coordinates->path, "transformed");
    if (!OSRIsProjected(system) || OSRGetLinearUnits(system, NULL) != 1)
        return alt_io_fail(io, ALLOT_BAD_FILE,
                           "%s is in %s, but the input is in local metres; state the input's "
                           "system with --crs",
                           coordinates->path, OSRGetName(system));
    alt_io_notice(io, "%s is in %s; the input's local metres are taken to be the same",
                  coordinates->path, OSRGetName(system));
    return ALLOT_OK;
}

static allot_status transform_first(allot_io *io, const alt_io_coordinates *coordinates,
                                    OGRSpatialReferenceH system, alt_io_transform *out)
{
    alt_io_coordinates scaled = *coordinates;
    double scale = scale_into(coordinates, system);
    allot_point middle = scaled.middle =
        (allot_point){scale * scaled.middle.x, scale * scaled.middle.y};
    scaled.spread *= scale;
    out->swap = io->plane.swapped = alt_io_first_is_swapped(io, &scaled, system);
    if (out->swap) middle = (allot_point){middle.y, middle.x};
    ALT_TRY(alt_io_fix_plane(io, coordinates->path, system, middle));
    io->plane.unit = io->plane.drawn_unit =
        system && OSRIsGeographic(system) ? 0 : coordinates->unit;
    io->plane.spread = alt_io_spread_in_metres(&scaled, system);
    return transform_from(io, coordinates, system, out);
}

static allot_status transform_later(allot_io *io, const alt_io_coordinates *coordinates,
                                    OGRSpatialReferenceH system, alt_io_transform *out)
{
    ALT_TRY(transform_from(io, coordinates, system, out));
    out->swap = alt_io_later_is_swapped(io, coordinates, system, out);
    return ALLOT_OK;
}

allot_status alt_io_transform_in(allot_io *io, const alt_io_coordinates *coordinates,
                                 alt_io_transform *out)
{
    *out = (alt_io_transform){.scale = 1};
    OGRSpatialReferenceH chosen;
    if (io->plane.fixed) chosen = choose_later_system(io, coordinates);
    else ALT_TRY(choose_first_system(io, coordinates, &chosen));
    OGRSpatialReferenceH system = alt_io_system_copy(chosen);
    allot_status status =
        (io->plane.fixed ? transform_later : transform_first)(io, coordinates, system, out);
    alt_io_system_free(system);
    return status;
}

bool alt_io_plane_holds(const alt_io_plane *plane, const alt_io_transform *transform,
                        allot_point point)
{
    allot_point middle = {plane->middle.x + transform->shift.x,
                          plane->middle.y + transform->shift.y};
    return !transform->handle ||
           (fabs(point.x - middle.x) <= ALT_IO_REACH && fabs(point.y - middle.y) <= ALT_IO_REACH);
}

OGRSpatialReferenceH alt_io_output_system(const allot_io *io)
{
    return io->plane.has_output ? io->plane.output : io->plane.input;
}

allot_status alt_io_transform_out(allot_io *io, OGRSpatialReferenceH system, alt_io_transform *out)
{
    *out = (alt_io_transform){.scale = 1};
    if (!system) return ALLOT_OK;
    if (!io->plane.working)
        return alt_io_fail(io, ALLOT_BAD_FILE,
                           "local metres cannot be turned into %s; state the input's system with "
                           "--crs",
                           OSRGetName(system));
    if (!alt_io_transform_between(io->plane.working, system, out))
        return alt_io_fail_gdal(io, OSRGetName(system), "reached from the input's system");
    if (out->handle && OSRIsGeographic(system)) {
        // A parcel across the 180th meridian would otherwise stretch round the world.
        allot_point middle = io->plane.middle;
        alt_io_transform_apply(out, &middle, 1);
        out->unwraps = isfinite(middle.x);
        out->longitude = middle.x;
    }
    return ALLOT_OK;
}

void alt_io_places_as_input(allot_io *io, allot_point *points, int32_t count)
{
    const alt_io_plane *plane = &io->plane;
    if (plane->input && count > 0) alt_io_carry(plane->working, plane->input, points, count);
    double scale = scale_into(&(alt_io_coordinates){.unit = plane->unit}, plane->input);
    // To about a centimetre.
    double steps = plane->input && OSRIsGeographic(plane->input) ? 1e7 : 100;
    for (int32_t i = 0; i < count; i++)
        points[i] = (allot_point){round(points[i].x / scale * steps) / steps + 0.0,
                                  round(points[i].y / scale * steps) / steps + 0.0};
}

const char *alt_io_place_text(allot_io *io, allot_point point, char room[ALT_IO_PLACE_ROOM])
{
    alt_io_places_as_input(io, &point, 1);
    CPLsnprintf(room, ALT_IO_PLACE_ROOM, "(%.12g, %.12g)", point.x, point.y);
    return room;
}

// ---- Drawings

static const struct {
    int code;
    double metres;
    const char *name;
} insunits[] = {{1, 0.0254, "inches"},    {2, 0.3048, "feet"},     {4, 0.001, "millimetres"},
                {5, 0.01, "centimetres"}, {6, 1, "metres"},        {7, 1000, "kilometres"},
                {10, 0.9144, "yards"},    {14, 0.1, "decimetres"}, {21, 1200.0 / 3937, "US feet"}};

int alt_io_insunits(double metres)
{
    for (int32_t i = 0; i < ALT_COUNT(insunits); i++)
        if (fabs(metres / insunits[i].metres - 1) < 1e-7) return insunits[i].code;
    return 0;
}

double alt_io_insunits_metres(long code, const char **name)
{
    for (int32_t i = 0; i < ALT_COUNT(insunits); i++) {
        if (insunits[i].code != code) continue;
        *name = insunits[i].name;
        return insunits[i].metres;
    }
    return 0;
}

double alt_io_drawing_unit(const allot_io *io, OGRSpatialReferenceH system)
{
    if (system && OSRIsGeographic(system)) return 0;
    if (io->plane.drawn_unit != 0 && !io->plane.has_output) return io->plane.drawn_unit;
    return system ? OSRGetLinearUnits(system, NULL) : 1;
}

allot_status alt_io_transform_to_drawing(allot_io *io, OGRSpatialReferenceH system,
                                         alt_io_transform *out)
{
    ALT_TRY(alt_io_transform_out(io, system, out));
    double unit = alt_io_drawing_unit(io, system);
    double own = system && unit != 0 ? OSRGetLinearUnits(system, NULL) : 1;
    if (unit != 0 && unit != own) out->unit = unit / own;
    return ALLOT_OK;
}
