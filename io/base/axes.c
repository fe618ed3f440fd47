#include "base/axes.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

// Degrees by which a town may lie outside its system's area of use. Countries stretch a UTM zone.
#define AREA_MARGIN 8.0
// Metres. A file that is nearer to the town than this may simply lie beside it.
#define FAR_AWAY 50e3
#define METRES_IN_DEGREE 111e3

allot_status allot_io_set_axis_order(allot_io *io, const char *order)
{
    if (!EQUAL(order, "xy") && !EQUAL(order, "yx"))
        return alt_io_fail_code(
            io, ALLOT_CODE_BAD_VALUE,
            "--axis-order must be xy (longitude first) or yx (latitude first), not "
            "\"%.80s\"",
            order);
    io->plane.order = EQUAL(order, "xy") ? ALT_IO_X_FIRST : ALT_IO_Y_FIRST;
    return ALLOT_OK;
}

bool alt_io_looks_swapped(const alt_io_coordinates *coordinates)
{
    allot_point m = coordinates->middle;
    return coordinates->spread < ALT_IO_DEGREES_SPREAD && fabs(m.x) <= 90 && fabs(m.y) > 90 &&
           fabs(m.y) <= 180;
}

double alt_io_spread_in_metres(const alt_io_coordinates *coordinates, OGRSpatialReferenceH system)
{
    if (!system) return coordinates->spread * coordinates->unit;
    return coordinates->spread *
           (OSRIsGeographic(system) ? METRES_IN_DEGREE : OSRGetLinearUnits(system, NULL));
}

static const char *wrong_order(OGRSpatialReferenceH system)
{
    return OSRIsGeographic(system) ? "latitude before longitude" : "northing before easting";
}

static bool has_no_such_latitude(allot_io *io, const alt_io_coordinates *coordinates,
                                 OGRSpatialReferenceH system)
{
    if (!OSRIsGeographic(system) || !alt_io_looks_swapped(coordinates)) return false;
    alt_io_notice(io, "%s has latitude before longitude; they were swapped", coordinates->path);
    return true;
}

// West, south, east and north. An area across the 180th meridian has its east below its west.
static bool area_holds(const double area[4], allot_point p, double margin)
{
    double width = area[2] - area[0] + (area[2] < area[0] ? 360 : 0);
    return fabs(remainder(p.x - area[0] - width / 2, 360)) <= width / 2 + margin &&
           p.y >= area[1] - margin && p.y <= area[3] + margin;
}

// Whether the ground that `meant` is meant for holds the file only if it is swapped.
static bool fits_only_swapped(const alt_io_coordinates *coordinates, OGRSpatialReferenceH system,
                              OGRSpatialReferenceH meant)
{
    double area[4];
    if (!meant || !OSRGetAreaOfUse(meant, area, area + 1, area + 2, area + 3, NULL) ||
        area[0] < -180 || (area[2] - area[0] >= 360 && area[3] - area[1] >= 160))
        return false;
    allot_point p[] = {coordinates->middle, {coordinates->middle.y, coordinates->middle.x}};
    return alt_io_to_degrees(system, p, 2) && !area_holds(area, p[0], AREA_MARGIN) &&
           area_holds(area, p[1], 0);
}

bool alt_io_first_is_swapped(allot_io *io, const alt_io_coordinates *coordinates,
                             OGRSpatialReferenceH system)
{
    alt_io_plane *plane = &io->plane;
    (void)snprintf(plane->first_path, sizeof plane->first_path, "%s", coordinates->path);
    if (plane->order != ALT_IO_ANY_ORDER || !system) return plane->order == ALT_IO_Y_FIRST;
    if (has_no_such_latitude(io, coordinates, system)) return true;
    if (!coordinates->foreign) return false;
    OGRSpatialReferenceH meant[] = {system, plane->output};
    for (int32_t i = 0; i < ALT_COUNT(meant); i++) {
        if (!fits_only_swapped(coordinates, system, meant[i])) continue;
        alt_io_notice(io,
                      "%s lies where %s is used only if it has %s, so they were swapped; "
                      "--axis-order xy takes them as they are",
                      coordinates->path, OSRGetName(meant[i]), wrong_order(system));
        return true;
    }
    // Swapped, the east of the Americas lies in Antarctica, and much of India on the polar ice.
    if (OSRIsGeographic(system) && (coordinates->middle.y < -60 || coordinates->middle.y > 80) &&
        fabs(coordinates->middle.x) <= 90 && fabs(coordinates->middle.y) <= 90)
        alt_io_notice(io,
                      "%s lies at latitude %.0f, near the pole; if it has latitude before "
                      "longitude, give --axis-order yx",
                      coordinates->path, coordinates->middle.y);
    return false;
}

bool alt_io_later_is_swapped(allot_io *io, const alt_io_coordinates *coordinates,
                             OGRSpatialReferenceH system, const alt_io_transform *transform)
{
    const alt_io_plane *plane = &io->plane;
    bool is_first =
        strncmp(coordinates->path, plane->first_path, sizeof plane->first_path - 1) == 0;
    if (is_first && plane->order != ALT_IO_ANY_ORDER) return plane->order == ALT_IO_Y_FIRST;
    if (system && has_no_such_latitude(io, coordinates, system)) return true;
    if (!system || !coordinates->foreign) return false;
    allot_point p[] = {coordinates->middle, {coordinates->middle.y, coordinates->middle.x}},
                town = plane->middle;
    alt_io_transform_apply(transform, p, 2);
    double as_given = hypot(p[0].x - town.x, p[0].y - town.y);
    double near = 1000 + 3 * (plane->spread + alt_io_spread_in_metres(coordinates, system));
    // Files that come with a swapped one are likely to be swapped too.
    if (plane->swapped) near = fmax(near, fmin(as_given / 10, 10 * FAR_AWAY));
    if (as_given < fmax(FAR_AWAY, 3 * near) || !(hypot(p[1].x - town.x, p[1].y - town.y) < near))
        return false;
    alt_io_notice(io, "%s lies at the town only if it has %s, so they were swapped%s",
                  coordinates->path, wrong_order(system),
                  plane->order == ALT_IO_ANY_ORDER && !plane->swapped
                      ? "; if it is the input that has them so, give --axis-order yx"
                      : "");
    return true;
}
