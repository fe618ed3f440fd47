// plane.h: the plane of true metres in which a job is worked, and the ways into and out of it.
//
// It is the first input's own system if that is in true metres there, and otherwise a transverse
// Mercator on the input's middle. Every point is transformed by itself, so points that are equal
// on one side are equal on the other.
#pragma once
#include "allot_io.h"
#include "base/system.h"

// Numbers in the range of degrees that spread less than this are too small a town in metres.
#define ALT_IO_DEGREES_SPREAD 1.0

typedef enum { ALT_IO_ANY_ORDER, ALT_IO_X_FIRST, ALT_IO_Y_FIRST } alt_io_axis_order;

// A NULL system means local metres.
typedef struct {
    OGRSpatialReferenceH stated, output; // By the user.
    bool has_stated, has_output;
    alt_io_axis_order order; // As the user states it for the first input.
    double stated_unit;      // Metres in a unit of a file that has no system, by the user; or 0.
    double unit;             // The same as it holds for the first input; 0 if that is its system's.
    double said_unit;        // What the first input's header says, believed or not; or 0.
    double drawn_unit;       // Of the first input, or of the drawing that it is a result of; or 0.
    bool has_used_unit;      // Some file had no system, and so a unit.
    char first_path[1024];
    bool swapped; // The first input was.
    OGRSpatialReferenceH input, working;
    bool fixed;
    bool assumed_degrees;
    allot_point middle; // In the working system.
    double spread;      // Of the first input, in metres.
} alt_io_plane;

// What a layer says about its coordinates, and what they look like.
typedef struct {
    const char *path;
    OGRSpatialReferenceH system; // NULL if it has none.
    bool implied;                // The format implies degrees, though the file may not mean them.
    double unit;                 // Metres in a unit of a file with no system; 0 if it is not known.
    allot_point middle;          // The median of the features.
    double spread;               // How far from it nine features in ten stay, along either axis.
    bool foreign;                // Its axes may be in either order, unlike ours or OpenStreetMap's.
} alt_io_coordinates;

// The way into the job's plane, which the first call fixes.
allot_status alt_io_transform_in(allot_io *io, const alt_io_coordinates *coordinates,
                                 alt_io_transform *out);
// Whether a point that came along `transform` is near enough for the plane to be true there.
bool alt_io_plane_holds(const alt_io_plane *plane, const alt_io_transform *transform,
                        allot_point point);

// The system that results are due in. It stays the job's.
OGRSpatialReferenceH alt_io_output_system(const allot_io *io);
allot_status alt_io_transform_out(allot_io *io, OGRSpatialReferenceH system, alt_io_transform *out);

enum { ALT_IO_PLACE_ROOM = 64 };
// A point of the plane as "(x, y)" in the first input's own coordinates. Returns `room`.
const char *alt_io_place_text(allot_io *io, allot_point point, char room[ALT_IO_PLACE_ROOM]);
// The same as numbers, rounded to about a centimetre.
void alt_io_places_as_input(allot_io *io, allot_point *points, int32_t count);

// A drawing comes back in the unit that the first input was drawn in. This gives the metres in one
// unit of a drawing in `system`, which may be NULL; or 0 if that is in degrees.
double alt_io_drawing_unit(const allot_io *io, OGRSpatialReferenceH system);
// As alt_io_transform_out(), and on into that unit.
allot_status alt_io_transform_to_drawing(allot_io *io, OGRSpatialReferenceH system,
                                         alt_io_transform *out);
// A unit as DXF's $INSUNITS has it, and back. Both give 0 for one that they do not know.
int alt_io_insunits(double metres);
double alt_io_insunits_metres(long code, const char **name);

// From one system into another. False if there is no way, or the first point lands nowhere.
bool alt_io_carry(OGRSpatialReferenceH from, OGRSpatialReferenceH to, allot_point *points,
                  int32_t count);
// Fixes the plane as a first file does that has this system, or NULL, and this middle.
allot_status alt_io_fix_plane(allot_io *io, const char *path, OGRSpatialReferenceH system,
                              allot_point middle);
