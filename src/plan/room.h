// room.h: how far any place is from the edge of the land that streets and lots may take.
//
// A grid of signed distances answers in a few nanoseconds, and is right to within a cell. Only
// where that is not enough are the edges themselves asked.
#pragma once
#include "geometry/index.h"
#include "planar/border.h"

typedef struct {
    alt_vec a, b;
    double margin;    // It reaches this far from its line, as a motorway does.
    bool is_boundary; // An entrance may cross it.
} alt_limit;

typedef struct {
    const alt_limit *limits;
    int32_t limit_count;
    alt_index index;
    alt_vec origin;
    double cell;
    int32_t columns, rows;
    float *distances; // Positive on the land. They stop rising at `reach`.
    double reach;
} alt_room;

// `limits` have the edges of `land` among them, and must outlive the result.
allot_status alt_room_make(alt_arena *arena, const alt_land *land, const alt_limit *limits,
                           int32_t count, double cell, double reach, alt_room *out);

static inline double alt_room_at(const alt_room *room, alt_vec p)
{
    double x = (p.x - room->origin.x) / room->cell, y = (p.y - room->origin.y) / room->cell;
    if (!(x >= 0 && y >= 0 && x < room->columns - 1 && y < room->rows - 1)) return -room->reach;
    int32_t i = (int32_t)x, j = (int32_t)y;
    const float *low = room->distances + (size_t)j * (size_t)room->columns + i;
    const float *high = low + room->columns;
    double south = low[0] + (x - i) * (low[1] - low[0]);
    return south + (y - j) * (high[0] + (x - i) * (high[1] - high[0]) - south);
}

// How far a ray goes on the land, up to `most`.
double alt_room_ahead(const alt_room *room, alt_vec from, alt_vec heading, double most);

// By how much the land within `radius` of a segment reaches over a limit: the depth, plus the
// length of the segment that does so over a radius. 0 if it is all clear. The first `mouth` metres,
// and the last `far_mouth`, may cross the boundary. `found` is room for the work, and grows in
// `arena`.
typedef struct {
    alt_vec a, b;
    double radius, mouth, far_mouth;
} alt_strip_of_land;

allot_status alt_room_overreach(const alt_room *room, alt_strip_of_land strip, alt_arena *arena,
                                alt_ints *found, double *out);
