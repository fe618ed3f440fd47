// allot_io.h: files, coordinate systems and maps for allot.
//
// It includes a header for each subject. The conventions of allot.h hold, with these differences:
//   - Memory comes from malloc(), as GDAL's does.
//   - Everything made from an allot_io must be freed before it, and it before its context.
//   - Errors are read with allot_context_error(), and name the file and the feature.
// Coordinates on this side of the library are always metres on the ground.
#ifndef ALLOT_IO_H
#define ALLOT_IO_H

#include "allot.h"
#include "allot_ground.h"
#include "allot_io_files.h"
#include "allot_io_massing.h"
#include "allot_io_project.h"
#include "allot_io_survey.h"
#include "allot_io_town.h"

#endif
