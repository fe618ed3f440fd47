// seeds.h: first sketches, made from the lot outwards.
//
// A ring runs a lot's depth inside the boundary. It is filled with a family of streets two lots
// apart: straight, or curved like a stretch of the ring or like the contours, or further rings.
// Where there is no room for a ring there is a spine. Then the ways in and the parks are joined.
// A seed need not be lawful.
#pragma once
#include "plan/strokes.h"

// Makes seed number `index` in the pen's sketch. Gives ALLOT_FAILED if it came to nothing.
allot_status alt_sow(alt_pen *pen, alt_worker *worker, int32_t index);
