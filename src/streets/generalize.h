// generalize.h: rids a piece of land of details too small to matter, which would upset its lots.
#pragma once
#include "base/parallel.h"
#include "planar/border.h"

// Appends to `out` what is left of `piece` without needless vertices, very short edges, needle
// points and hairline necks: usually one piece, and no specks. Each ring starts on its longest
// side. The outline moves by a hand's breadth at most, and not at all beside a street that is
// exact, or so narrow that the kerb might then cross its centre line.
allot_status alt_land_generalize(alt_worker *worker, const alt_border *piece, alt_land *out);

// Whether the land is too little to be a block at all.
bool alt_is_speck(const alt_border *piece);
