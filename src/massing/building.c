// A lot's front and envelope, and the footprint, height and roof of its building.
//
// What the parameters leave open is drawn from the lot's seed. The figures for that come from no
// survey: they are chosen to look like a suburb of houses, or a street of terraces. Lengths are in
// metres.
#include "massing/building.h"
#include "base/assert.h"
#include "base/random.h"
#include "parcel/measures.h"

#include <inttypes.h>

#define TERRACE_WIDTH 8.0 // A narrower lot is built on from side to side.
#define USUAL_SIDE 1.5    // The side setback of any other lot: room for a path.
#define HOUSE_DEPTH 7.0   // With less between its setbacks, a lot looks for another front.
#define ROOF_RUN 6.5      // A roof that has not met in a ridge by this far in is flat on top.
// Another front must give this many more square metres, so that rounding cannot turn a lot.
#define WORTH_TURNING 1
// The share of its lot that a building covers, and how far that varies either way.
#define HOUSE_COVERAGE 0.27
#define TERRACE_COVERAGE 0.45
#define COVERAGE_SPREAD 0.05
// A house stays square to the street if it gets nearly all its area so, or unless turning it gains
// enough to be seen.
#define NEARLY_ALL 0.9
#define WORTH_SKEWING 1.15
// The shares of houses that have one storey, and at most two. The rest have three.
#define ONE_STOREY 0.22
#define TWO_STOREYS 0.88
// A square house needs 3.4 m of side for each storey.
#define BREADTH_A_STOREY 1.7
// A broader roof would be mostly its flat top, so it is flat altogether.
#define BROADEST_HIPPED (1.5 * ROOF_RUN)
// The chance of a flat roof on any other building, for each storey.
#define FLAT_CHANCE 0.025
// A wall needs this width for a door, and a door this far from the street gets a path.
#define DOOR_WALL 2
#define LEAST_PATH 1

enum { MOST_HIPPED_STOREYS = 6 }; // Taller buildings have flat roofs.
enum { MOST_FRONTS_TRIED = 8 };   // Each costs an envelope, and a ragged lot has many.
enum { LAST_TERM = 25 }; // Of the fraction for a tangent: enough for a double at any pitch.

static allot_status choose_setbacks(alt_building_site *s)
{
    const alt_massing_settings *given = &s->settings;
    double side = given->setback_side;
    if (isnan(side)) {
        allot_parcel measured;
        ALT_TRY(alt_parcel_measure_shape(&s->worker->scratch, &s->lot->walks, &measured));
        side = measured.width < TERRACE_WIDTH - ALT_SNAP ? 0 : USUAL_SIDE;
    }
    s->setbacks[ALLOT_YARD_FRONT] = given->setback_front;
    s->setbacks[ALLOT_YARD_SIDE] = side;
    s->setbacks[ALLOT_YARD_REAR] = given->setback_rear;
    s->setbacks[ALLOT_YARD_FLANK] = given->setback_flank;
    s->setbacks[ALLOT_YARD_BACK] = given->setback_back;
    s->fills = given->form == ALT_FORM_FILL || (given->form == ALT_FORM_AUTO && side == 0);
    return ALLOT_OK;
}

static bool is_shallow(const alt_polygons *envelope)
{
    double low = INFINITY, high = -INFINITY;
    for (int32_t i = 0; envelope->count > 0 && i < envelope->items->ring_ends[0]; i++) {
        low = alt_min(low, envelope->items->points[i].y);
        high = alt_max(high, envelope->items->points[i].y);
    }
    return high - low < HOUSE_DEPTH - ALT_SNAP;
}

// The end lot of a row has its long side on the cross street, which may well be the main front.
static allot_status try_other_fronts(alt_building_site *s, const alt_parcel_sides *sides,
                                     int32_t main)
{
    for (int32_t i = 0, tried = 0; i < sides->count && tried < MOST_FRONTS_TRIED; i++) {
        if (i == main || sides->items[i].width == 0) continue;
        tried++;
        alt_yards yards;
        alt_polygons envelope;
        ALT_TRY(alt_yards_make(&s->worker->arena, sides, i, &yards));
        ALT_TRY(alt_envelope_make(s->worker, &yards, s->setbacks, INFINITY, &envelope));
        if (alt_polygons_area(&envelope) < alt_polygons_area(&s->envelope) + WORTH_TURNING)
            continue;
        s->yards = yards;
        s->envelope = envelope;
        s->flags |= ALLOT_MASSING_TURNED;
    }
    return ALLOT_OK;
}

static allot_status find_envelope(alt_building_site *s, bool builds)
{
    alt_front_choice choice = s->settings.front;
    if (choice.rule == ALT_FRONT_EDGE && choice.edge >= s->lot->given_edges)
        return alt_fail(&s->worker->error, ALLOT_BAD_OPTION,
                        "front is %" PRId32 ", but there are only %" PRId32 " edges",
                        choice.edge + 1, s->lot->given_edges);
    ALT_TRY(choose_setbacks(s));
    int32_t front = alt_front_choose(s->lot, &s->sides, choice);
    ALT_TRY(alt_yards_make(&s->worker->arena, &s->sides, front, &s->yards));
    ALT_TRY(alt_envelope_make(s->worker, &s->yards, s->setbacks, INFINITY, &s->envelope));
    if (!builds || choice.rule != ALT_FRONT_AUTO || !is_shallow(&s->envelope)) return ALLOT_OK;
    return try_other_fronts(s, &s->sides, front);
}

static alt_vec longest_edge(const allot_polygon *piece)
{
    alt_vec best = {0, 0};
    for (int32_t i = 0, k = piece->ring_ends[0] - 1; i < piece->ring_ends[0]; k = i++) {
        alt_vec edge = alt_sub(piece->points[i], piece->points[k]);
        if (alt_length(edge) > alt_length(best) + ALT_SNAP) best = edge;
    }
    return alt_unit(best);
}

// Of the four directions that are square to `along`, the nearest to the x axis.
static alt_vec squared_to_front(alt_vec along)
{
    while (along.x < fabs(along.y)) along = alt_left(along);
    return along;
}

static double area_or_zero(const allot_polygon *footprint)
{
    return footprint->ring_count ? alt_polygon_area(footprint) : 0;
}

static allot_status find_footprint(alt_building_site *s)
{
    double coverage = s->settings.coverage;
    if (isnan(coverage))
        coverage = (s->fills ? TERRACE_COVERAGE : HOUSE_COVERAGE) +
                   COVERAGE_SPREAD * alt_random_signed(s->seed, ALT_DRAW_COVERAGE);
    double area = coverage * s->area;
    if (s->envelope.count == 0) return ALLOT_OK;
    if (s->fills) return alt_footprint_fill(s->worker, &s->yards, s->setbacks, area, &s->footprint);
    uint64_t seed = alt_seed_child(s->seed, ALT_DRAW_FOOTPRINT);
    ALT_TRY(alt_footprint_detached(s->worker, &s->envelope, (alt_vec){1, 0}, area, seed,
                                   &s->footprint));
    if (area_or_zero(&s->footprint) > NEARLY_ALL * area) return ALLOT_OK;
    // On a skewed lot, more may fit square to the sides than to the street.
    allot_polygon other;
    alt_vec axis = squared_to_front(longest_edge(s->envelope.items));
    ALT_TRY(alt_footprint_detached(s->worker, &s->envelope, axis, area, seed, &other));
    if (area_or_zero(&other) > WORTH_SKEWING * area_or_zero(&s->footprint)) s->footprint = other;
    return ALLOT_OK;
}

// Half the width of a square, or all that of a long strip.
static double breadth_of(const allot_polygon *footprint)
{
    return 2 * alt_polygon_area(footprint) / alt_polygon_length(footprint);
}

static int32_t choose_storeys(const alt_building_site *s)
{
    double storeys = s->settings.storeys, draw = alt_random_unit(s->seed, ALT_DRAW_STOREYS);
    if (isnan(storeys)) {
        storeys = draw < ONE_STOREY && !s->fills ? 1 : draw < TWO_STOREYS ? 2 : 3;
        // A small house that stands alone would be a tower.
        if (!s->fills)
            storeys = alt_clamp(floor(breadth_of(&s->footprint) / BREADTH_A_STOREY), 1, storeys);
    }
    double low = alt_max(1, storeys - s->settings.storeys_spread);
    double high = storeys + s->settings.storeys_spread;
    return (int32_t)(low + floor((high - low + 1) * alt_random_unit(s->seed, ALT_DRAW_SPREAD)));
}

// By the continued fraction of Lambert, which gives the same bits on every platform.
static double tangent(double degrees)
{
    double x = degrees * ALT_PI / 180, rest = 0;
    for (int32_t odd = LAST_TERM; odd > 1; odd -= 2) rest = x * x / (odd - rest);
    return x / (1 - rest);
}

// A hipped roof is the roof model of the footprint's straight skeleton (Aichholzer et al. 1995):
// each node rises by its distance from the eaves, times the slope.
static allot_status raise_roof(alt_building_site *s)
{
    alt_roof_choice choice = s->settings.roof;
    double breadth = breadth_of(&s->footprint);
    if (choice == ALT_ROOF_AUTO &&
        (s->storeys > MOST_HIPPED_STOREYS || breadth > BROADEST_HIPPED ||
         alt_random_unit(s->seed, ALT_DRAW_ROOF) < FLAT_CHANCE * s->storeys))
        choice = ALT_ROOF_FLAT;
    if (choice == ALT_ROOF_FLAT) return ALLOT_OK;
    allot_status status = alt_contour_make(s->worker, &s->footprint, &s->eaves);
    if (status == ALLOT_OK)
        status = alt_skeleton_make(s->worker, &s->eaves.walks, ROOF_RUN, &s->skeleton);
    if (status == ALLOT_NO_MEMORY) return status;
    if (status != ALLOT_OK) {
        s->flags |= ALLOT_MASSING_ROOF_FALLBACK;
        return ALLOT_OK;
    }
    s->roof = ALLOT_ROOF_HIPPED;
    s->slope = tangent(s->settings.roof_pitch);
    for (int32_t i = 0; i < s->skeleton.tiling.node_count; i++)
        s->roof_height = alt_max(s->roof_height, s->slope * s->skeleton.heights[i]);
    return ALLOT_OK;
}

// From the middle of the foremost wall straight out, if the first edge that way is on a street.
static void lay_path(alt_building_site *s)
{
    alt_vec door = {0, INFINITY};
    const alt_vec *p = s->footprint.points;
    for (int32_t i = 0, k = s->footprint.ring_ends[0] - 1; i < s->footprint.ring_ends[0]; k = i++)
        if (p[i].x - p[k].x > DOOR_WALL && (p[i].y + p[k].y) / 2 < door.y)
            door = alt_lerp(p[k], p[i], 0.5);
    alt_vec gate = {door.x, -INFINITY};
    bool on_street = false;
    for (int32_t e = 0; e < alt_point_count(&s->yards.walks); e++) {
        alt_vec a = s->yards.walks.points[e], b = s->yards.walks.points[s->yards.nexts[e]];
        if (a.x > door.x || b.x <= door.x) continue;
        double y = a.y + (door.x - a.x) / (b.x - a.x) * (b.y - a.y);
        if (y > door.y || y < gate.y) continue;
        gate.y = y;
        on_street = s->lot->widths[e] > 0;
    }
    if (!on_street || door.y == INFINITY || door.y - gate.y < LEAST_PATH) return;
    s->door = door;
    s->gate = gate;
}

allot_status alt_building_place(alt_building_site *s)
{
    alt_build build = s->settings.build;
    if (build == ALT_BUILD_AUTO)
        build = s->lot->kind == ALLOT_KIND_LOT ? ALT_BUILD_BUILDING : ALT_BUILD_PARK;
    s->is_park = build == ALT_BUILD_PARK;
    bool builds = build == ALT_BUILD_BUILDING && s->settings.coverage != 0;
    ALT_TRY(alt_parcel_sides_find(&s->worker->arena, &s->lot->walks, s->lot->widths, &s->sides));
    ALT_TRY(find_envelope(s, builds));
    if (!builds) return ALLOT_OK;
    ALT_TRY(find_footprint(s));
    if (s->footprint.ring_count == 0) {
        s->flags |= ALLOT_MASSING_NO_ROOM;
        return ALLOT_OK;
    }
    s->storeys = choose_storeys(s);
    ALT_ASSERT(s->storeys >= 1);
    lay_path(s);
    return raise_roof(s);
}
