// terrain.h: a project's ground and profiles, as they are saved edit by edit.
#pragma once
#include "project/package.h"

// Grades the city's streets into `rows->grading`, which must be empty.
allot_status alt_io_rows_grade(allot_io *io, alt_io_rows *rows);

// Writes what differs between `was`, which the file holds, and `rows->grading`. One edit may
// change the profiles of streets far from it.
allot_status alt_io_terrain_save(alt_io_package *package, alt_io_rows *rows,
                                 const alt_io_grading *was);
