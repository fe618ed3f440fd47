// guest.h: where a file lands that is added to a town which is open already.
//
// The files of one command are alike unless they say otherwise. A guest may come from anywhere, and
// either it or the town may have no coordinate system. It always keeps its true size.
#pragma once
#include "base/job.h"

typedef enum {
    ALT_IO_NOT_YET_READ,
    ALT_IO_BY_SYSTEM,  // Both have one.
    ALT_IO_BY_NUMBERS, // Read as the town's own, its coordinates lie near the town.
    ALT_IO_MOVED,      // Nothing says where it belongs, so it was put at `target`.
    ALT_IO_LEADS       // It is in the plane of `own`, which the town must now take.
} alt_io_guest_way;

// A place on the earth, and where it lies in a town that has no coordinate system.
typedef struct {
    bool exists;
    allot_point degrees, at;
} alt_io_tie;

// Set `guest` of the town's allot_io to one of these while the file is read. The first features
// decide for all that follow.
typedef struct alt_io_guest {
    allot_io *own;      // Has read nothing. It has what the user states of the file.
    allot_window town;  // With nothing in it, any numbers are near.
    allot_point target; // For the middle of a file that is moved.
    bool beside;        // Or else for the middle of its west side.
    bool may_lead;      // The town has nothing yet that a new plane would displace.
    alt_io_tie tie; // A file near it is moved as it says. Any other with a system makes a new one.

    alt_io_guest_way way;
    bool lines_up; // It was moved by the tie that was given.
    bool has_system;
    double unit; // In which its numbers were found to be the town's.
    allot_point shift;
} alt_io_guest;

// As alt_io_transform_in(). `box` is round the features, and the unit is what the file says.
allot_status alt_io_guest_transform(allot_io *io, const alt_io_coordinates *coordinates,
                                    allot_window box, alt_io_transform *out);
// The plane in which the features of the file that is being read are true.
const alt_io_plane *alt_io_plane_in_use(const allot_io *io);
