// The yield table of a plat.
#include "check/plat.h"
#include "params/mix.h"
#include "parcel/yards.h"

#define HECTARE 10000.0

_Static_assert((int)ALLOT_MOST_LOT_TYPES == (int)ALT_MOST_LOT_TYPES, "a count for each type");

static allot_status find_walks(alt_arena *scratch, allot_plat *plat)
{
    const allot_parcel **parcels = ALT_NEW(scratch, const allot_parcel *, plat->count);
    double *walks = ALT_NEW(scratch, double, plat->count);
    ALT_NEED(parcels && walks);
    for (int32_t i = 0; i < plat->count; i++) parcels[i] = &plat->parcels[i].info;
    ALT_TRY(alt_park_walks(scratch, &plat->streets.net, &plat->streets.arms, parcels, plat->count,
                           walks));
    for (int32_t i = 0; i < plat->count; i++) {
        allot_parcel *parcel = &plat->parcels[i].info;
        bool known = isfinite(walks[i]) && parcel->use != ALLOT_USE_PARK;
        parcel->walk = known ? walks[i] : 0;
        parcel->known &= (uint16_t)~ALLOT_KNOWN_WALK;
        if (known) parcel->known |= ALLOT_KNOWN_WALK;
    }
    return ALLOT_OK;
}

static double ratio(double part, double whole)
{
    return whole > 0 ? part / whole : NAN;
}

static bool counts(const alt_plat_parcel *parcel)
{
    return parcel->on_site && !parcel->repeat && parcel->info.area >= ALT_SPECK;
}

static void tally_parcels(const allot_plat *plat, allot_yield *y)
{
    double walks = 0, walkers = 0;
    y->lot_area_least = y->lot_area_most = y->walk_most = NAN;
    for (int32_t i = 0; i < plat->count; i++) {
        const allot_parcel *p = &plat->parcels[i].info;
        if (!counts(&plat->parcels[i])) continue;
        if (p->kind != ALLOT_KIND_LOT) {
            *(p->use == ALLOT_USE_PARK ? &y->park_area : &y->other_area) += p->area;
            continue;
        }
        y->lots++;
        if (p->lot_type >= 1 && p->lot_type <= ALLOT_MOST_LOT_TYPES)
            y->lots_of_type[p->lot_type - 1]++;
        y->lot_area += p->area;
        y->lot_area_least = fmin(y->lot_area_least, p->area);
        y->lot_area_most = fmax(y->lot_area_most, p->area);
        if (!(p->known & ALLOT_KNOWN_WALK)) continue;
        walks += p->walk;
        walkers++;
        y->walk_most = fmax(y->walk_most, p->walk);
    }
    y->lot_area_mean = ratio(y->lot_area, (double)y->lots);
    y->walk_mean = ratio(walks, walkers);
}

static allot_status sum_street_strips(alt_arena *scratch, const allot_plat *plat, double *out)
{
    *out = plat->fronts == ALLOT_FRONTS_FREE ? NAN : 0;
    for (int32_t i = 0; i < plat->count && !isnan(*out); i++) {
        const allot_parcel *p = &plat->parcels[i].info;
        if (!counts(&plat->parcels[i])) continue;
        alt_mark mark = alt_arena_mark(scratch);
        alt_parcel_sides sides;
        ALT_TRY(alt_parcel_sides_find(scratch, &p->outline, p->street_widths, &sides));
        *out += alt_street_area(&sides);
        alt_arena_rewind(scratch, mark);
    }
    return ALLOT_OK;
}

// An alley runs to the middle of a street, whose land is counted already.
static allot_status add_alleys(alt_arena *scratch, const alt_plat_streets *s, double *area)
{
    alt_ints near = {0};
    for (int32_t i = 0; i < s->alleys.count; i++) {
        const allot_street *alley = &s->alleys.items[i];
        double length = alt_line_length(alley->points, alley->point_count);
        for (int end = 0; end < 2; end++) {
            alt_net_place place;
            alt_vec at = alley->points[end ? alley->point_count - 1 : 0];
            ALT_TRY(alt_net_nearest(scratch, &s->pieces, at, alley->width / 2, &near, &place));
            if (place.piece >= 0) length -= s->streets[place.piece].width / 2;
        }
        *area += alt_max(length, 0) * alley->width;
    }
    return ALLOT_OK;
}

static allot_status tally_land(alt_arena *scratch, const allot_plat *plat, allot_yield *y)
{
    double parcels = y->lot_area + y->park_area + y->other_area;
    if (plat->boundary.ends.count > 0) {
        y->site_area = alt_border_area(&plat->boundary);
        y->excluded_area = alt_border_area(&plat->excluded);
        y->street_area = alt_max(y->site_area - parcels - y->excluded_area, 0);
    } else {
        ALT_TRY(sum_street_strips(scratch, plat, &y->street_area));
        ALT_TRY(add_alleys(scratch, &plat->streets, &y->street_area));
        y->site_area = parcels + y->street_area;
    }
    if (!plat->has_kinds) y->park_area = NAN;
    y->density = ratio((double)y->lots * HECTARE, y->site_area);
    y->net_density = ratio((double)y->lots * HECTARE, y->lot_area);
    y->street_share = ratio(y->street_area, y->site_area);
    y->open_share = ratio(y->park_area, y->site_area);
    return ALLOT_OK;
}

// The index counts junctions and ends as nodes, and so a link that ends where it passes into
// another is only half of one.
static void tally_streets(const alt_plat_streets *s, allot_yield *y)
{
    y->street_length = s->net.link_count > 0 ? s->length : NAN;
    y->street_length_a_lot = ratio(y->street_length, (double)y->lots);
    y->junctions = y->dead_ends = s->net.link_count > 0 ? 0 : -1;
    double links = 0, nodes = 0;
    for (int32_t n = 0; n < s->net.node_count; n++) {
        int32_t degree = alt_node_degree(&s->arms, n), own = 0;
        for (int32_t i = s->arms.starts[n]; i < s->arms.starts[n + 1]; i++)
            own += !s->net.links[s->arms.arms[i] / 2].exempt;
        if (own == 0 || (degree == 2 && own == 2)) continue;
        links += own / 2.0;
        nodes++;
        y->junctions += degree > 2;
        y->dead_ends += alt_is_dead_end(s, n);
    }
    y->connectivity = ratio(links, nodes);
}

allot_status alt_plat_tally(alt_arena *scratch, allot_plat *plat)
{
    ALT_TRY(find_walks(scratch, plat));
    tally_parcels(plat, &plat->yield);
    tally_streets(&plat->streets, &plat->yield);
    return tally_land(scratch, plat, &plat->yield);
}
