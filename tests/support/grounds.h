// grounds.h: land whose answers are known by hand. Each has a point every 2 m, from -200 to 200.
#pragma once
#include "allot_ground.h"
#include "support/support.h"

typedef double (*height_fn)(double x, double y);

// Rises 20% to the east, through 100 m at the origin.
double plane_height(double x, double y);
// Falls 20% all round from 100 m at the origin.
double cone_height(double x, double y);
// Rises 20% to the east and to the west from 100 m along the y axis.
double valley_height(double x, double y);

allot_status ground_of(allot_context *context, height_fn height, allot_ground **out);
// Streets 10 m wide, from text as shape_read() takes it, with one street for each ring.
allot_status streets_of(allot_context *context, const char *text, allot_network **out);
