// energy.h: Equation 3 of Chen 2024, and its gradient. Lengths are in the layout's units.
#pragma once
#include "layout/state.h"

// A sixth term holds the plots above the least area.
enum { ALT_AREA_PENALTY = ALT_ENERGIES, ALT_TERMS };

// Three vertices in a row. Equations 5 and 6 take the second difference, which suits evenly spaced
// vertices; here each edge is divided by its first length, so that uneven spacing is no bend.
typedef struct {
    int32_t before, at, after;
    int32_t term;       // ALT_SMOOTH_SIDES or ALT_SMOOTH_STREETS.
    double back, forth; // The factors of the two edges.
} alt_bend;

// Two arms of a junction. Equation 7 is taken on unit vectors, so that scale does not matter.
typedef struct {
    int32_t at;
    int32_t arms[2];     // Vertices, or ALT_NONE for an arm that cannot move,
    alt_vec headings[2]; // which has this direction.
} alt_junction_angle;

typedef struct {
    int32_t corners_end, edges_end; // Just past its last, in the lists of all.
    double least_area;              // Gross.
} alt_energy_plot;

typedef struct {
    int32_t count;
    // The energy has its own numbers for the vertices, in which neighbours are close, as the
    // mesh's are scattered and would miss the cache at every step. These are the mesh's.
    int32_t *vertices;
    alt_vec *start;
    double weights[ALT_TERMS], shape_weights[2];
    ALT_LIST(alt_energy_plot) plots;
    alt_ints corners;
    alt_ints edges; // Pairs of vertices.
    ALT_LIST(alt_bend) bends;
    ALT_LIST(alt_junction_angle) angles;
} alt_energy;

// Corners, streets and junctions are fixed here, so that the energy is smooth in the vertices.
allot_status alt_energy_make(alt_arena *arena, const alt_layout *layout, alt_energy *out);

// The weighted sum. Writes `gradient` for each vertex, and unless it is NULL, `terms` unweighted.
double alt_energy_at(const alt_energy *energy, const alt_vec *points, alt_vec *gradient,
                     double *terms);

// Writes, for each vertex, about how fast the gradient there changes as it moves.
void alt_energy_stiffness(const alt_energy *energy, double *out);
