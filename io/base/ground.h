// ground.h: what a job knows of its ground. terrain/terrain.h reads it.
#pragma once
#include "allot_io.h"

// A result keeps its ground in this table, as one row: grade_max, cut_max, and a GeoTIFF.
#define ALT_IO_GROUND_TABLE "allot_ground"
// Heights are rounded to this many steps in a metre, so that they are saved exactly and compactly.
#define ALT_IO_HEIGHT_STEPS 256

#define ALT_IO_STEEPEST 100 // The highest grade_max, in percent.

typedef struct {
    const char *path;
    unsigned char *bytes; // NULL if the input has none.
    int size;
    allot_value grade_max, cut_max;
    allot_ground *ground; // Once it has been read.
} alt_io_saved_ground;

typedef struct {
    // As the user states them. Each may be NULL, 0 or null.
    const char **paths;
    const char *field;
    double unit;
    allot_value grade_max, cut_max;
    allot_ground *given; // Once the paths have been read.
    alt_io_saved_ground saved;
    bool graded; // Streets were given profiles, and `grading` has their figures.
    allot_grading grading;
} alt_io_terrain;
