// street_rules.h: a network of streets against the rules of a subdivision code. The planner asks
// in each trial, and a check asks of any network, so the two cannot disagree.
#pragma once
#include "allot_check.h"
#include "base/arena.h"
#include "geometry/vector.h"
#include "params/plan.h"

// A street between two nodes. Its first and last points are theirs, and no two in a row are alike.
typedef struct {
    const alt_vec *points;
    int32_t count;
    int32_t from, to;
    double length;
    int64_t id;
    bool exempt; // It was there before. It is a way to drive, but nothing is asked of it alone.
} alt_link;

// Links meet only at nodes. Two links do not meet by themselves unless at an entrance, or unless
// just one is exempt; a ring with no junction has one node.
typedef struct {
    const alt_vec *nodes;
    const bool *is_entrance; // For each node: the world beyond is reached from there.
    int32_t node_count;
    const alt_link *links;
    int32_t link_count;
    // With several entrances, one must be able to drive between them without leaving the network.
    bool one_network;
} alt_street_net;

// A park or water, which may make the block round it as long as it needs.
typedef struct {
    alt_vec inside;
    double area;
} alt_open_land;

typedef ALT_LIST(allot_breach) alt_breaches;

// The links at each node. Arm 2 i leaves the `from` of link i, and arm 2 i + 1 leaves its `to`.
typedef struct {
    int32_t *starts;   // For each node, its first place in `arms`, and one more for the end.
    int32_t *arms;     // Anticlockwise round each node.
    alt_vec *headings; // For each arm, a unit vector to its point 10 m along.
} alt_net_arms;

allot_status alt_net_arms_make(alt_arena *arena, const alt_street_net *net, alt_net_arms *out);

static inline int32_t alt_arm_node(const alt_street_net *net, int32_t arm)
{
    return arm & 1 ? net->links[arm / 2].to : net->links[arm / 2].from;
}

static inline int32_t alt_node_degree(const alt_net_arms *arms, int32_t node)
{
    return arms->starts[node + 1] - arms->starts[node];
}

// Appends a breach for each place that does not keep `junction_angle_min`, `junction_spacing_min`,
// `curve_radius_min`, `block_length`, `dead_end_max` or `pattern`; and one of "connected", whose
// value is a length, for each piece that cannot be reached. With no entrance, "connected" and
// `dead_end_max` are not judged. Turning circles are land, and are not judged here.
// All is taken from `arena`.
allot_status alt_judge_streets(alt_arena *arena, const alt_street_net *net,
                               const alt_net_arms *arms, const alt_street_rules *rules,
                               const alt_open_land *open, int32_t open_count, alt_breaches *out);
