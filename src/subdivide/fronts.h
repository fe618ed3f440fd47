// fronts.h: the sides of a piece of land that are on streets, and the drives that lead from them.
// Left and right are as seen from the street.
#pragma once
#include "geometry/path.h"
#include "parcel/stations.h"
#include "subdivide/splitter.h"

enum { ALT_LEFT, ALT_RIGHT };
enum { ALT_MOST_FRONTS = 2 };

typedef struct {
    int32_t ends[2]; // Points of the outer ring.
    alt_vec along;   // A unit vector from left to right.
    alt_vec away[2]; // Likewise, along the side line at each end; zero if that is a street too.
    double length;
} alt_front;

typedef struct {
    alt_front items[ALT_MOST_FRONTS]; // The longest first.
    int32_t count;
} alt_fronts;

// For each edge, the width of its street as measures.h takes it. NULL if there is no memory.
double *alt_widths_along(const alt_splitter *s, const alt_outline *outline);
allot_status alt_fronts_find(const alt_splitter *s, const alt_outline *outline, alt_fronts *out);
// Where the piece first meets a street, or INFINITY.
double alt_first_station(const alt_splitter *s, alt_stations stations, const alt_outline *outline);

bool alt_path_clears_buildings(const alt_buildings *buildings, const alt_path *path);

typedef struct {
    int end;      // The drive runs up the side line at this end of the front. The flag lot is the
                  // path's piece of the same number.
    double level; // Of the body's front line: its dot product with the front's inward normal.
    bool halved;  // The body takes only the nearer half of the land behind that line.
} alt_drive;

// The line round a flag lot. False if there is none that fits and keeps clear of the buildings.
bool alt_drive_path(const alt_splitter *s, const alt_outline *outline, const alt_front *front,
                    alt_drive drive, alt_path *out);
