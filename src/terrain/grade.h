// grade.h: how deep a network must cut and fill to keep a grade.
//
// Streets have a profile within a grade g and a cut or fill c, unless two of their points differ in
// ground height h by more than g times the way d between them, plus 2c. Let
//     below(x) = the least of h(y) + g d(x, y), and above(x) = the most of h(y) - g d(x, y)
// over all points y. Both keep the grade, and below <= h <= above. The least c is half the greatest
// h - below, and the profile half way between the two reaches it.
#pragma once
#include "base/arena.h"
#include "terrain/ground.h"

// The ground is looked at on each point of a line, and at most this many metres apart.
#define ALT_STATION_STEP 5.0

// A centre line of two or more points, from one node to another or back to the same. Lines meet
// only at nodes, which are numbered from 0. A node that no line uses does no harm.
typedef struct {
    const alt_vec *points;
    int32_t point_count, from, to;
} alt_grade_line;

typedef struct {
    const alt_grade_line *lines;
    int32_t line_count, node_count;
} alt_grade_graph;

typedef struct {
    double cut; // The least depth of cut and fill that keeps the grade, in metres.
    // Where that is: the top of the climb, which must be cut, and the line that it is on.
    // The line is -1 if the ground itself keeps the grade.
    alt_vec at;
    int32_t line;
    // How much more than `cut_max` each point needs, summed along the lines, in square metres.
    // It is 0 just when cut <= cut_max, and changes continuously as lines move.
    double excess;
} alt_least_cut;

// `grade_max` is in percent. `line_excess` may be NULL, and gets each line's part of the excess.
// Its time goes with the length of the streets. It leaves `scratch` as it found it.
allot_status alt_ground_least_cut(const allot_ground *ground, const alt_grade_graph *graph,
                                  double grade_max, double cut_max, alt_arena *scratch,
                                  double *line_excess, alt_least_cut *out);

// The points at which the ground is looked at, line after line. A node is one station of each of
// its lines.
typedef struct {
    const alt_grade_graph *graph;
    int32_t count;
    int32_t *starts; // For each line its first station, and then `count`.
    alt_vec *at;
    double *run; // The way from the station before; 0 for a line's first.
    double *ground;
} alt_chainage;

allot_status alt_chainage_make(const allot_ground *ground, const alt_grade_graph *graph,
                               alt_arena *arena, alt_chainage *out);

// Lowers each station's value, as little as it must, until none is higher than another by more than
// `rise` times the way between them. With `sign` -1 it raises them instead. Leaves `scratch` as it
// found it.
allot_status alt_chainage_limit(const alt_chainage *stations, double rise, double sign,
                                alt_arena *scratch, double *values);
