// plat.h: parcels, streets and a site from anywhere, made fit to be measured and judged.
#pragma once
#include "analysis/overlap.h"
#include "check/walk.h"
#include "params/standard.h"
#include "planar/noding.h"
#include "streets/network.h"

// In square metres. A smaller parcel, gap or overlap is a fault of drawing.
#define ALT_SPECK 1.0

// A cancel is noticed once in so many parcels.
enum { ALT_PLAT_STRIDE = 1024 };

typedef struct {
    allot_parcel info; // Its `street_widths` are as in measures.h. With no rings if it is unsound.
    alt_measured_polygon shape;
    const alt_asked *asked;
    const char *name; // Or NULL.
    int32_t block;    // The first of the plat's blocks that has its `block_id`, or -1.
    bool on_site;     // If not, it is only a neighbour.
    bool repeat;      // It lies on an earlier one.
} alt_plat_parcel;

// What net.c makes of the network.
typedef struct {
    alt_street_net net;
    alt_net_arms arms;
    alt_net_pieces pieces;
    allot_edge *streets;           // For each piece.
    double length;                 // Of the plat's own streets.
    ALT_LIST(allot_street) alleys; // They are no part of the net.
    // Each entrance that was given but has no street, with its distance from the nearest.
    alt_breaches missed;
} alt_plat_streets;

struct allot_plat {
    alt_arena arena;
    alt_plat_parcel *parcels;
    int32_t count;
    alt_index index; // Of the parcels.
    bool has_kinds;  // It is known which parcels are parks.
    allot_fronts fronts;

    struct alt_plat_block {
        allot_polygon outline;
        int64_t id;
    } * blocks; // In the order of their ids.
    int32_t block_count;

    alt_border boundary, excluded; // The second is all the exclusions within the first.
    alt_segments limits; // The edges of both, with the land that no street may take on their left.
    alt_index limit_index;

    alt_plat_streets streets;
    alt_asked asked;
    allot_yield yield;
};

// ---- edges.c

// The source of a segment that is no parcel's.
enum { ALT_OF_EXCLUSION = -1, ALT_OF_BOUNDARY = -2 };

// Finds the edges near a place. Start it zeroed, but for the first two fields.
typedef struct {
    const allot_plat *plat;
    alt_arena *arena;
    alt_ints near;
    alt_segments found; // The source of each is its parcel's index, or one of the two above.
} alt_edge_finder;

// Replaces `found` by the edges that may meet `box`.
allot_status alt_edges_near(alt_edge_finder *finder, alt_extent box);
// Whether `p` lies in any parcel but the one with the index `except`.
allot_status alt_in_parcel(alt_edge_finder *finder, alt_vec p, int32_t except, bool *out);
// How far the ray goes before it meets one of `found` whose source is at least `least`.
double alt_edges_reach(const alt_edge_finder *finder, int32_t least, alt_vec from, alt_vec heading);

// An edge of `length` runs along the x axis of `frame`, with its land above it. This gives the part
// of `other` that faces it from no more than `reach` away, in that frame, with the lesser x first.
bool alt_facing_part(alt_frame frame, double length, const alt_segment *other, double reach,
                     alt_vec out[2]);

// Of all the rings together, with holes counting against the rest.
double alt_border_area(const alt_border *border);
bool alt_border_holds(const alt_border *border, alt_vec p);
// Adds the rings of `polygon` so that they take land away.
allot_status alt_border_subtract(alt_arena *arena, alt_border *border,
                                 const allot_polygon *polygon);

// ---- fronts.c

// Gives streets to the parcels that came without, and sets `fronts` and each `repeat`.
// `network` may be NULL.
allot_status alt_plat_find_fronts(allot_context *context, alt_worker *worker,
                                  const allot_network *network, allot_plat *plat);

// ---- net.c

// Fills in `streets`. It needs the parcels and the limits.
allot_status alt_plat_join_streets(alt_worker *worker, const allot_plat_input *input,
                                   allot_plat *plat);

// An end of one of the plat's own streets that leads nowhere.
static inline bool alt_is_dead_end(const alt_plat_streets *s, int32_t node)
{
    return alt_node_degree(&s->arms, node) == 1 && !s->net.is_entrance[node] &&
           !s->net.links[s->arms.arms[s->arms.starts[node]] / 2].exempt;
}

// ---- yield.c

// Gives the parcels their walks, and fills in `yield`.
allot_status alt_plat_tally(alt_arena *scratch, allot_plat *plat);

// ---- plat.c

// allot_plat_new(), for parcels that the library made, and which need not be checked again.
allot_status alt_plat_of_sound_parcels(allot_context *context, const allot_plat_input *input,
                                       allot_plat **out);
