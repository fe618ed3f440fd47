// yards.h: which way a lot faces, and which setback each of its edges takes.
#pragma once
#include "massing/lots.h"
#include "params/massing.h"

// Edges in a row that turn no corner, and are all on streets or all off them.
typedef struct {
    int32_t first, last; // Edges of one ring; they may wrap round.
    double length;
    double width;  // Of the widest street; 0 off the street.
    alt_vec along; // A unit vector.
} alt_lot_side;

typedef struct {
    const alt_lot *lot;
    int32_t *nexts;   // For each edge.
    int32_t *side_of; // For each edge.
    ALT_LIST(alt_lot_side) sides;
} alt_lot_sides;

// A lot seen from its front, which runs along the x axis with the land above it.
typedef struct {
    alt_frame frame;
    allot_polygon walks; // In the frame.
    const int32_t *nexts;
    uint8_t *yards; // For each edge.
    double depth;   // The greatest y.
    // Where the sides meet with no rear between them, the y of the line that stands in for it.
    // Otherwise INFINITY.
    double rear_line;
} alt_yards;

allot_status alt_lot_sides_find(alt_arena *arena, const alt_lot *lot, alt_lot_sides *out);

// The side that is the front, or ALT_NO_FRONT; `choice.edge` must be one of the caller's edges.
enum { ALT_NO_FRONT = -1 };
int32_t alt_front_choose(const alt_lot_sides *sides, alt_front_choice choice);

allot_status alt_yards_make(alt_arena *arena, const alt_lot_sides *sides, int32_t front,
                            alt_yards *out);

// The land between the lot and the centre lines of its streets.
double alt_street_area(const alt_lot_sides *sides);
