// Making a site in a town into faces of the town's streets. Its outline is walked in short steps.
// Each stretch that no street covers becomes a limit line, carried on to the centre lines at its
// two ends.
#include "city/plan_site.h"

#include "city/edit_blocks.h"
#include "geometry/thin.h"
#include "streets/frontage.h"

// In metres: the length of a step, and the detail that the lines can do without.
#define STEP 1.0
#define FLAT 0.005
// The outline is still heading for a centre line if a step brings it nearer by this share.
#define APPROACH 0.2

enum { MOST_STEPS = 20000 };

typedef struct {
    alt_vec at, foot; // The foot is on the centre line of the street that covers it, or is `at`.
    double away;      // From there; INFINITY if no street covers it.
} station;

typedef ALT_LIST(station) stations;

// A plan's own streets may go again, so they close nothing.
static station station_at(const alt_records *streets, alt_vec p)
{
    station s = {p, p, INFINITY};
    for (int32_t i = 0; i < streets->count; i++) {
        const alt_street *street = streets->items[i];
        const allot_street *line = &street->line;
        if (alt_street_is_passive(street) ||
            (line->flags & (ALLOT_STREET_EXACT | ALLOT_STREET_EXISTING)) == ALLOT_STREET_EXACT ||
            !alt_extent_holds(alt_extent_grown(street->record.box, ALT_KERB_ERROR), p))
            continue;
        alt_nearest foot = alt_nearest_on_line(line->points, line->point_count, p);
        if (foot.distance <= line->width / 2 + ALT_KERB_ERROR && foot.distance < s.away)
            s = (station){p, foot.at, foot.distance};
    }
    return s;
}

static allot_status walk_ring(alt_arena *arena, const alt_records *streets, const alt_vec *ring,
                              int32_t count, stations *out)
{
    double step = alt_max(STEP, alt_line_length(ring, count) / MOST_STEPS);
    for (int32_t i = 0; i < count; i++) {
        alt_vec a = ring[i], b = ring[(i + 1) % count];
        int32_t steps = 1 + (int32_t)(alt_distance(a, b) / step);
        for (int32_t k = 0; k < steps; k++)
            ALT_NEED(ALT_PUSH(arena, *out, station_at(streets, alt_lerp(a, b, (double)k / steps))));
    }
    return ALLOT_OK;
}

static const station *nth(const stations *all, int32_t i)
{
    return &all->items[(i % all->count + all->count) % all->count];
}

// From a station that a street covers, on to where the outline is nearest to its centre line.
static int32_t approach(const stations *all, int32_t i, int32_t by)
{
    while (nth(all, i + by)->away <
           nth(all, i)->away - APPROACH * alt_distance(nth(all, i)->at, nth(all, i + by)->at))
        i += by;
    return i;
}

static allot_status thin(alt_arena *arena, alt_points *line)
{
    bool *kept = ALT_ZEROED(arena, bool, line->count);
    ALT_NEED(kept);
    kept[0] = kept[line->count - 1] = true;
    alt_line_thin(line->items, 0, line->count - 1, FLAT, kept);
    int32_t count = 0;
    for (int32_t i = 0; i < line->count; i++)
        if (kept[i]) line->items[count++] = line->items[i];
    line->count = count;
    return ALLOT_OK;
}

static allot_status lay_limit(allot_city *city, const stations *all, int32_t first, int32_t last)
{
    alt_arena *arena = &city->worker.arena;
    alt_points line = {0};
    ALT_NEED(ALT_PUSH(arena, line, nth(all, first)->foot));
    for (int32_t i = first; i <= last; i++) ALT_NEED(ALT_PUSH(arena, line, nth(all, i)->at));
    ALT_NEED(ALT_PUSH(arena, line, nth(all, last)->foot));
    ALT_TRY(thin(arena, &line));
    allot_street limit = {sizeof limit, line.items, line.count, ALLOT_STREET_NO_ACCESS,
                          .id = alt_city_new_id(city, ALLOT_LAYER_STREETS)};
    return alt_street_lay(city, &limit, 0);
}

static allot_status close_ring(allot_city *city, const stations *all)
{
    bool any_covered = false;
    for (int32_t i = 0; i < all->count; i++) {
        if (nth(all, i)->away == INFINITY) continue;
        any_covered = true;
        int32_t end = i + 1;
        while (nth(all, end)->away == INFINITY) end++;
        if (end > i + 1) ALT_TRY(lay_limit(city, all, approach(all, i, -1), approach(all, end, 1)));
    }
    return any_covered ? ALLOT_OK : lay_limit(city, all, 0, all->count);
}

// Whether the land just inside a station is beyond all the boundaries of a town that has some.
static bool is_out_of_bounds(const alt_records *boundaries, const stations *all, int32_t i)
{
    alt_vec a = nth(all, i)->at, b = nth(all, i + 1)->at;
    alt_vec inside = alt_step(alt_lerp(a, b, 0.5), alt_left(alt_unit(alt_sub(b, a))), STEP / 2);
    for (int32_t k = 0; k < boundaries->count; k++)
        if (alt_polygon_contains(&((const alt_region *)boundaries->items[k])->shown.outline,
                                 inside))
            return false;
    return boundaries->count > 0;
}

// The ring out to the centre lines, so that no strip is left between the town's boundary and it.
static allot_status add_grown_ring(alt_arena *arena, const stations *all, alt_border *out)
{
    alt_points ring = {0};
    for (int32_t i = 0; i <= all->count; i++) ALT_NEED(ALT_PUSH(arena, ring, nth(all, i)->foot));
    ALT_TRY(thin(arena, &ring));
    return alt_border_add_polygon(arena, out, &(allot_polygon){ring.items, &ring.count, 1}, NULL);
}

allot_status alt_plan_site_close(allot_city *city, const alt_plan_site *site)
{
    alt_arena *arena = &city->worker.arena;
    alt_records streets, boundaries;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_STREETS, &site->reach, &streets));
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BOUNDARIES, NULL, &boundaries));
    allot_polygon rings = alt_border_polygon(&site->land);
    alt_border grown = {0};
    bool beyond = false;
    for (int32_t r = 0; r < rings.ring_count; r++) {
        stations all = {0};
        ALT_TRY(walk_ring(arena, &streets, rings.points + alt_ring_start(&rings, r),
                          alt_ring_size(&rings, r), &all));
        if (all.count == 0) continue;
        ALT_TRY(close_ring(city, &all));
        ALT_TRY(add_grown_ring(arena, &all, &grown));
        for (int32_t i = 0; i < all.count && !beyond; i++)
            beyond = is_out_of_bounds(&boundaries, &all, i);
    }
    return beyond ? alt_add_regions(city, ALLOT_LAYER_BOUNDARIES, &grown, NULL) : ALLOT_OK;
}
