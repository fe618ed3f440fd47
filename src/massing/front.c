// Which side of a lot is its front. Unless the user says otherwise it is the caller's first edge,
// if that is on a street; or else the side on the widest street, and of those the shortest.
#include "massing/front.h"

#define LEAST_FRONT 4.0 // A shorter side is a splay or a drive, unless there is no other.
// Costs that rank sides first by whether they are long enough, then by street, and then by length.
#define LAST_RESORT 1e12
#define WIDTH_FIRST 1e6

// A repeated point leaves an edge of no length, which gives way to the next.
static int32_t side_from_source(const alt_lot *lot, const alt_parcel_sides *s, int32_t source)
{
    int32_t best = 0, least = INT32_MAX, given = lot->given_edges;
    for (int32_t e = 0; e < alt_point_count(&lot->walks); e++) {
        int32_t ahead = (lot->sources[e] - source + given) % given;
        if (ahead >= least) continue;
        least = ahead;
        best = e;
    }
    return s->side_of[best];
}

// Lower is better.
static double cost_as_front(const alt_parcel_side *side, alt_front_choice choice)
{
    double tiny = side->length < LEAST_FRONT ? LAST_RESORT : 0;
    switch (choice.rule) {
    case ALT_FRONT_SHORTEST: return tiny + side->length;
    case ALT_FRONT_LONGEST: return -side->length;
    case ALT_FRONT_COMPASS: return alt_cross(alt_unit(side->along), choice.towards);
    default: return tiny - WIDTH_FIRST * side->width + side->length;
    }
}

int32_t alt_front_choose(const alt_lot *lot, const alt_parcel_sides *sides, alt_front_choice choice)
{
    if (choice.rule == ALT_FRONT_EDGE) return side_from_source(lot, sides, choice.edge);
    bool usual = choice.rule == ALT_FRONT_AUTO || choice.rule == ALT_FRONT_MAIN, landlocked = true;
    for (int32_t i = 0; i < sides->count; i++)
        if (sides->items[i].width > 0) landlocked = false;
    if (usual && landlocked) return ALT_NO_FRONT;
    int32_t best = usual && lot->starts_with_front ? side_from_source(lot, sides, 0) : ALT_NO_FRONT;
    if (best != ALT_NO_FRONT && sides->items[best].width > 0) return best;
    double least = INFINITY;
    for (int32_t i = 0; i < sides->count; i++) {
        const alt_parcel_side *side = &sides->items[i];
        if (side->width == 0 && !landlocked && choice.rule != ALT_FRONT_COMPASS) continue;
        double cost = cost_as_front(side, choice);
        // On a tie, the side that the caller gave first.
        bool earlier = cost < least + ALT_SNAP && best != ALT_NO_FRONT &&
                       lot->sources[side->first] < lot->sources[sides->items[best].first];
        if (cost < least - ALT_SNAP || earlier) {
            least = cost;
            best = i;
        }
    }
    return best;
}
