// terms.h: a brief made ready for the search: the site, the rules, and what follows from them.
// Nothing here changes afterwards, so threads share it.
#pragma once
#include "allot_plan.h"
#include "base/parallel.h"
#include "check/street_rules.h"
#include "plan/room.h"
#include "plan/sketch.h"
#include "subdivide/yield/worth.h"

// A straight stretch of a park's edge, along which a street can give it access.
typedef struct {
    alt_vec middle, outwards;
    double reach; // Half its length.
} alt_park_gate;

enum { ALT_MOST_GATES = 8 };

typedef struct {
    alt_border land;
    alt_park_gate gates[ALT_MOST_GATES];
    int32_t gate_count;
} alt_kept_park;

// A way into the site: an entrance, or a place on a road where a street might join it.
typedef struct {
    alt_vec at, inwards;
    alt_vec boundary; // Where its street crosses that.
    int32_t node;     // Of the base sketch; -1 unless it is an entrance.
    // For each point of the ways' grid, the cost of the cheapest way there from here, and the point
    // before it on that way. See ways.h.
    float *costs;
    int32_t *befores;
} alt_port;

typedef struct {
    alt_plan_settings plan;
    alt_lot_settings lots;
    alt_model_lot size;
    const allot_ground *ground; // May be NULL.
    uint64_t seed;

    alt_land site;       // All the land, in pieces that lie apart.
    alt_land exclusions; // Their edges carry the resource.
    ALT_LIST(alt_kept_park) parks;
    alt_land free; // The site less its exclusions and parks.
    double site_area, free_area, park_area;
    alt_room room;
    ALT_LIST(alt_open_land) open;

    ALT_LIST(allot_street) roads; // The given streets.
    bool *exempt;                 // For each: it comes from outside, and no rule is asked of it.
    alt_sketch base;              // Those that can be joined, and the entrances.
    ALT_LIST(alt_port) ports;
    bool joins_freely; // There are no entrances, so streets may join roads anywhere.
    bool one_network;
    double verge; // The most land between a road and the site that a street may cross.

    double half;    // Of a new street's width.
    double setback; // From the boundary to a street whose lots back on to it.
    double pitch;   // Between two streets whose lots back on to each other.
    double radius;  // The least to which a bend is drawn.
    double lead;    // How far a street runs straight from a junction.
    int32_t sketch_room;
} alt_terms;

// The first two are the brief's parameters, as the lots will be cut with them. All is in the
// worker's arena. Notices and errors go to the context.
allot_status alt_terms_make(allot_context *context, alt_worker *worker, const allot_brief *brief,
                            const allot_params *lot_params, alt_terms *out);

// roads.c: makes the base sketch and the ports. The land and the room are in place.
allot_status alt_terms_add_roads(allot_context *context, alt_worker *worker, const allot_site *site,
                                 alt_terms *terms);
