// grading.h: what a result holds of its terrain: the streets' grade and cut, the layer `profiles`,
// and the ground itself.
#pragma once
#include "base/job.h"

enum { ALT_IO_GRADE_FIELDS = 2, ALT_IO_PROFILE_FIELDS = 3, ALT_IO_GROUND_FIELDS = 3 };
// `street_id`, and then the fields that the streets have too.
extern const allot_field alt_io_profile_fields[ALT_IO_PROFILE_FIELDS];
// For the streets of a city, if the user has a field of either name.
extern const allot_field alt_io_renamed_grade_fields[ALT_IO_GRADE_FIELDS];
extern const allot_field alt_io_ground_fields[ALT_IO_GROUND_FIELDS];

// All zeros is level land, for which the calls below do nothing.
typedef struct {
    allot_io *io;
    allot_terrain terrain;    // It has a share in the ground.
    allot_profiles *profiles; // NULL if there are no streets.
    int64_t count;
    allot_io_table *profile_table, *ground_table;
} alt_io_grading;

// Also leaves the figures in `io`, and a note if the streets cannot keep both limits.
// `network` may be NULL.
allot_status alt_io_grading_make(allot_io *io, allot_terrain terrain, const allot_network *network,
                                 alt_io_grading *out);
void alt_io_grading_free(alt_io_grading *grading);

// The ground in and round `box` once the streets are built; NULL if the terrain has none.
allot_status alt_io_graded_ground(allot_io *io, allot_terrain terrain, const allot_network *network,
                                  allot_window box, allot_ground **out);

// The index of a street, if the network had them in order of id; or -1.
int64_t alt_io_grading_find(const alt_io_grading *grading, int64_t street_id);

static inline bool alt_io_same_terrain(allot_terrain a, allot_terrain b)
{
    return a.ground == b.ground && a.grade_max == b.grade_max && a.cut_max == b.cut_max;
}

// Both append what the streets gain, and return how many that is. `index` is the network's.
int32_t alt_io_grade_fields(const alt_io_grading *grading, allot_field *out);
int32_t alt_io_grade_values(const alt_io_grading *grading, int64_t index, allot_value *out);

// Declare the streets first, so that they are what a format of one layer holds.
allot_status alt_io_grading_declare(alt_io_grading *grading, allot_io_writer *writer);
allot_status alt_io_grading_add(const alt_io_grading *grading);

// The row of ALT_IO_GROUND_TABLE. Its text is in `*text`, which the caller frees with CPLFree().
allot_status alt_io_ground_values(allot_io *io, allot_terrain terrain,
                                  allot_value out[ALT_IO_GROUND_FIELDS], char **text);
