// building.h: one lot while it is being built on. All of it is in the yards' frame.
#pragma once
#include "massing/footprint.h"
#include "massing/front.h"
#include "skeleton/skeleton.h"

// What each of the lot's random draws is for.
enum {
    ALT_DRAW_COVERAGE,
    ALT_DRAW_FOOTPRINT,
    ALT_DRAW_STOREYS,
    ALT_DRAW_SPREAD,
    ALT_DRAW_ROOF,
    ALT_DRAW_TREES,
    ALT_DRAW_TINTS
};

typedef struct {
    alt_worker *worker;
    const alt_lot *lot;
    const allot_ground *ground; // In the world. NULL for level land.
    alt_massing_settings settings;
    uint64_t seed;
    double area;
    uint32_t flags;

    alt_parcel_sides sides;
    alt_yards yards;
    double setbacks[ALT_YARDS];
    alt_polygons envelope;

    bool is_park, fills;
    allot_polygon footprint;
    int32_t storeys;
    allot_roof roof;
    double slope, roof_height;
    double base, lowest;   // The highest and the lowest ground under the footprint.
    alt_contour eaves;     // Of a hipped roof.
    alt_skeleton skeleton; // In the frame of `eaves`.
    alt_vec door, gate;    // The ends of the path; the same if there is none.

    ALT_LIST(allot_tree) trees;
} alt_building_site;

// building.c: fills in all but the trees.
allot_status alt_building_place(alt_building_site *site);

// trees.c
allot_status alt_trees_plant(alt_building_site *site);

// meshes.c

// Sets `base` and `lowest`.
allot_status alt_building_stand(alt_building_site *site);
// The parts are in `arena`, and in the caller's coordinates.
allot_status alt_building_mesh(const alt_building_site *site, alt_arena *arena, allot_massing *out);
