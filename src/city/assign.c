#include "city/assign.h"

#include <math.h>

// Shortest augmenting paths with prices, as in the Hungarian method. A search gives up after this
// many places, which bounds its time; claims are local, so longer chains hardly occur.
enum { LONGEST_SEARCH = 48, MOST_SEEN = (LONGEST_SEARCH + 1) * (ALT_MOST_OFFERS + 1) };

void alt_claim_offer(alt_claim *claim, int32_t place, double cost)
{
    if (claim->count == ALT_MOST_OFFERS && cost >= claim->costs[ALT_MOST_OFFERS - 1]) return;
    int32_t at = claim->count < ALT_MOST_OFFERS ? claim->count++ : ALT_MOST_OFFERS - 1;
    for (; at > 0 && claim->costs[at - 1] > cost; at--) {
        claim->costs[at] = claim->costs[at - 1];
        claim->places[at] = claim->places[at - 1];
    }
    claim->costs[at] = cost;
    claim->places[at] = place;
}

// Past the real places comes one for each claimant, which stands for going without.
typedef struct {
    double price, paid; // `paid` is what it costs its holder.
    int32_t holder;
    int32_t seen_by; // The latest search to reach it, which found the rest.
    double distance, cost;
    int32_t via;
} place;

typedef struct {
    const alt_claim *claims;
    place *places;
    int32_t place_count, *held;
    int32_t search, seen[MOST_SEEN], seen_count, settled; // The first `settled` are done with.
} auction;

static void reach(auction *a, int32_t claimant, int32_t index, double cost, double base)
{
    place *p = &a->places[index];
    double distance = base + cost + p->price;
    if (p->seen_by != a->search) a->seen[a->seen_count++] = index;
    else if (distance >= p->distance || p->via < 0) return;
    p->seen_by = a->search;
    p->distance = distance;
    p->cost = cost;
    p->via = claimant;
}

static void reach_from(auction *a, int32_t claimant, double base)
{
    const alt_claim *claim = &a->claims[claimant];
    for (int32_t i = 0; i < claim->count; i++)
        reach(a, claimant, claim->places[i], claim->costs[i], base);
    reach(a, claimant, a->place_count + claimant, claim->forfeit, base);
}

// Moves the nearest place that is not done with to the front of those.
static place *take_nearest(auction *a, bool free_only)
{
    int32_t best = a->settled;
    double least = INFINITY;
    for (int32_t i = a->settled; i < a->seen_count; i++) {
        const place *p = &a->places[a->seen[i]];
        if (p->distance >= least || (free_only && p->holder >= 0)) continue;
        least = p->distance;
        best = i;
    }
    int32_t index = a->seen[best];
    a->seen[best] = a->seen[a->settled];
    a->seen[a->settled] = index;
    return &a->places[index];
}

static void admit(auction *a, int32_t claimant)
{
    int32_t vias[LONGEST_SEARCH] = {0};
    a->search = claimant;
    a->seen_count = a->settled = 0;
    reach_from(a, claimant, 0);
    place *p;
    while ((p = take_nearest(a, a->settled == LONGEST_SEARCH))->holder >= 0) {
        vias[a->settled++] = p->via;
        p->via = -1; // Nothing may find another way to it.
        reach_from(a, p->holder, p->distance - p->paid - p->price);
    }
    for (int32_t i = 0; i < a->settled; i++) {
        place *passed = &a->places[a->seen[i]];
        passed->via = vias[i];
        if (p->distance > passed->distance) passed->price += p->distance - passed->distance;
    }
    for (int32_t index = (int32_t)(p - a->places); index >= 0;) {
        p = &a->places[index];
        p->holder = p->via;
        p->paid = p->cost;
        int32_t given_up = a->held[p->via];
        a->held[p->via] = index;
        index = given_up;
    }
}

allot_status alt_assign(alt_arena *arena, const alt_claim *claims, int32_t count,
                        int32_t place_count, int32_t *places)
{
    auction a = {claims, ALT_NEW(arena, place, place_count + count), place_count, .held = places};
    ALT_NEED(a.places);
    for (int32_t i = 0; i < place_count + count; i++)
        a.places[i] = (place){.holder = -1, .seen_by = -1};
    for (int32_t i = 0; i < count; i++) places[i] = -1;
    for (int32_t i = 0; i < count; i++) admit(&a, i);
    for (int32_t i = 0; i < count; i++)
        if (places[i] >= place_count) places[i] = -1;
    return ALLOT_OK;
}
