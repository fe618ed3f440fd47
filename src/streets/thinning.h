// thinning.h: takes from centre lines the detail that is far finer than their streets are wide.
#pragma once
#include "planar/plane.h"
#include "streets/network.h"

// Where thinning moved a junction or the end of a line the furthest.
typedef struct {
    alt_vec place;
    double distance; // 0 if it moved none.
} alt_thinned;

// Thin at each in turn.
typedef enum { ALT_THIN_SPECKS, ALT_THIN_CROWDS, ALT_THINNING_SCALES } alt_thinning_scale;

// Takes segments as noding left them, whose sources are the network's streets or else lie past
// those, with the plane made from them. Leaves `scratch` in use. If it sets `*changed`, they must
// be noded again.
allot_status alt_thin_crowds(alt_arena *scratch, const allot_network *network,
                             alt_thinning_scale scale, const alt_plane *plane,
                             alt_segments *segments, alt_thinned *thinned, bool *changed);
