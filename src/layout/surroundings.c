#include "layout/surroundings.h"

#include "base/units.h"
#include "planar/overlay.h"
#include "streets/frontage.h"
#include "streets/generalize.h"

// In metres: how far from the boundary an entrance may be, and how near two are the same.
#define ENTRANCE_REACH 15.0
#define SAME_ENTRANCE 1.0
// In units: the length of an entrance's street, which is more than a loose end may overshoot.
#define STUB 0.5
// A kerb that lies further than this from the boundary is worth a notice. In metres.
#define NOTICED_SHIFT 0.1
// The sine under which two sides of a park count as in line.
#define IN_LINE 0.05
// In margins: how far a park's corner may be drawn out.
#define LONGEST_MITRE 2.0

typedef struct {
    allot_context *context;
    alt_worker *worker;
    alt_arena *arena;
    const allot_site *site;
    const alt_layout_settings *settings;
    allot_site *out;
    alt_border land;       // All of it together.
    allot_network streets; // A street's id is the index of its line, plus 1.
    bool *replaced;        // For each line: another is given in its stead.
} restater;

static bool is_road(const alt_site_line *line)
{
    return line->kind == ALLOT_SITE_STREET && line->part->flags & ALLOT_STREET_EXISTING &&
           !line->part->nearby;
}

static bool is_whole_park(const alt_site_line *line)
{
    return line->part->kind == ALLOT_SITE_PARK && line->part->whole;
}

bool alt_site_has_surroundings(const allot_site *site)
{
    for (int32_t i = 0; i < site->lines.count; i++)
        if (is_road(&site->lines.items[i]) || is_whole_park(&site->lines.items[i])) return true;
    return site->entrances.count > 0;
}

static allot_status unite(restater *r, const alt_border *rings, alt_land *out)
{
    bool hard = false;
    allot_status status = alt_overlay(r->worker, rings, 1, &hard, out);
    if (status != ALLOT_OK) r->context->error = r->worker->error;
    return status;
}

static allot_status add_ring(alt_arena *arena, const alt_vec *points, int32_t count, alt_border *to)
{
    return alt_border_add_polygon(arena, to, &(allot_polygon){points, &count, 1}, NULL);
}

// Adds what the rings wind round, as parts of this kind.
static allot_status give_union(restater *r, const alt_border *rings, allot_site_kind kind)
{
    alt_land pieces;
    ALT_TRY(unite(r, rings, &pieces));
    for (int32_t i = 0; i < pieces.count; i++) {
        allot_site_part part = {sizeof part, kind, .shape = alt_border_polygon(&pieces.items[i])};
        ALT_TRY(allot_site_add(r->context, r->out, &part));
    }
    return ALLOT_OK;
}

static allot_status read_site(restater *r)
{
    alt_border rings = {0};
    ALT_NEED(r->replaced = ALT_ZEROED(r->arena, bool, r->site->lines.count));
    for (int32_t i = 0; i < r->site->lines.count; i++) {
        const alt_site_line *line = &r->site->lines.items[i];
        if (line->kind == ALLOT_SITE_LAND)
            ALT_TRY(add_ring(r->arena, line->points, line->count, &rings));
        if (line->kind != ALLOT_SITE_STREET) continue;
        allot_street street = {sizeof street,     line->points,      line->count,
                               line->part->flags, line->part->width, i + 1};
        if (!is_road(line)) street.flags &= ~(uint32_t)ALLOT_STREET_EXISTING;
        allot_street *kept = ALT_COPY(r->arena, allot_street, &street, 1);
        // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
        ALT_NEED(kept && ALT_PUSH(r->arena, r->streets.streets, kept));
    }
    alt_land pieces;
    ALT_TRY(unite(r, &rings, &pieces));
    for (int32_t i = 0; i < pieces.count; i++)
        ALT_TRY(alt_border_append(r->arena, &r->land, &pieces.items[i]));
    return ALLOT_OK;
}

static alt_vec foot_on(const alt_site_line *line, alt_vec p)
{
    alt_vec best = line->points[0];
    for (int32_t i = 1; i < line->count; i++) {
        alt_vec a = line->points[i - 1], b = line->points[i];
        alt_vec foot = alt_lerp(a, b, alt_segment_share(a, b, p));
        if (alt_distance_squared(foot, p) < alt_distance_squared(best, p)) best = foot;
    }
    return best;
}

// Whether the point is on the land, and clear of its outline.
static bool is_inland(const allot_polygon *land, alt_vec p)
{
    int winding = 0;
    for (int32_t k = 0, i = 0; k < land->ring_count; k++)
        for (; i < land->ring_ends[k]; i++) {
            alt_vec a = land->points[i], b = land->points[alt_ring_next(land, k, i)];
            if (alt_segment_distance_squared(a, b, p) < ALT_SNAP * ALT_SNAP) return false;
            winding += alt_ray_crossing(a, b, p);
        }
    return winding != 0;
}

// ---- Roads

static bool meets_land(const restater *r, const allot_street *street)
{
    allot_polygon land = alt_border_polygon(&r->land);
    for (int32_t k = 0, i = 0; k < land.ring_count; k++)
        for (; i < land.ring_ends[k]; i++) {
            alt_vec a = land.points[i], b = land.points[alt_ring_next(&land, k, i)];
            for (int32_t s = 1; s < street->point_count; s++) {
                alt_vec c = street->points[s - 1], d = street->points[s];
                if (alt_segments_cross(a, b, c, d) ||
                    alt_segment_distance_squared(c, d, a) < ALT_SNAP * ALT_SNAP ||
                    alt_segment_distance_squared(a, b, d) < ALT_SNAP * ALT_SNAP)
                    return true;
            }
        }
    return is_inland(&land, street->points[0]);
}

// The land's outline, whose edges know the roads that lie beside them.
static allot_status find_fronts(restater *r, alt_border *out)
{
    for (int32_t i = 0; i < r->streets.streets.count; i++) {
        allot_street *street = r->streets.streets.items[i];
        if (street->flags & ALLOT_STREET_EXISTING && meets_land(r, street))
            street->flags &= ~(uint32_t)ALLOT_STREET_EXISTING;
    }
    alt_frontage roads;
    ALT_TRY(alt_frontage_of_roads(r->worker, &r->streets, &roads));
    allot_polygon land = alt_border_polygon(&r->land);
    for (int32_t k = 0, i = 0; k < land.ring_count; k++) {
        for (; i < land.ring_ends[k]; i++)
            ALT_TRY(alt_frontage_add(r->arena, &roads, land.points[i],
                                     land.points[alt_ring_next(&land, k, i)], NULL, out));
        ALT_TRY(alt_border_close(r->arena, out));
    }
    return ALLOT_OK;
}

// Where the middle of the road lies, abreast of a point of the boundary that has these edges. A
// boundary within a survey's error of the kerb is the kerb, and `*shift` rises to that error.
static alt_vec middle_of_road(const restater *r, alt_vec p, allot_edge before, allot_edge after,
                              double *shift)
{
    allot_edge road = alt_edge_outranks(before, after) ? before : after;
    alt_vec foot = foot_on(&r->site->lines.items[road.street_id - 1], p);
    double error = fabs(alt_distance(foot, p) - road.width / 2);
    if (error > ALT_KERB_ERROR) return foot;
    *shift = alt_max(*shift, error);
    return alt_step(p, alt_unit(alt_sub(foot, p)), road.width / 2);
}

// Gives the roads beside the land as streets, and adds the land up to their middles to `strips`.
static allot_status give_roads(restater *r, alt_border *strips)
{
    alt_border fronts = {0};
    ALT_TRY(find_fronts(r, &fronts));
    allot_polygon outline = alt_border_polygon(&fronts);
    const allot_edge *edges = fronts.edges.items;
    double shift = 0;
    for (int32_t k = 0, i = 0; k < outline.ring_count; k++)
        for (int32_t before = outline.ring_ends[k] - 1; i < outline.ring_ends[k]; before = i++) {
            if (!edges[i].street_id) continue;
            int32_t next = alt_ring_next(&outline, k, i);
            alt_vec a = outline.points[i], b = outline.points[next];
            alt_vec strip[] = {a, middle_of_road(r, a, edges[before], edges[i], &shift),
                               middle_of_road(r, b, edges[i], edges[next], &shift), b};
            allot_site_part road = *r->site->lines.items[edges[i].street_id - 1].part;
            road.shape = (allot_polygon){strip + 1, &(int32_t){2}, 1};
            road.nearby = true;
            r->replaced[edges[i].street_id - 1] = true;
            ALT_TRY(allot_site_add(r->context, r->out, &road));
            ALT_TRY(add_ring(r->arena, strip, ALT_COUNT(strip), strips));
        }
    char room[ALLOT_UNITS_ROOM];
    if (shift > NOTICED_SHIFT)
        alt_notice(r->context,
                   "the site's boundary is taken for the kerb of the road beside it, so the road "
                   "is drawn up to %s from where it was given",
                   allot_units_text(allot_context_units(r->context), shift, "m", room));
    return ALLOT_OK;
}

// ---- Entrances

// How far the land reaches from a point of its boundary.
static double room_ahead(const allot_polygon *land, alt_vec from, alt_vec heading)
{
    double room = INFINITY;
    for (int32_t k = 0, i = 0; k < land->ring_count; k++)
        for (; i < land->ring_ends[k]; i++)
            room = alt_min(room,
                           alt_ray_reach(alt_step(from, heading, SAME_ENTRANCE), heading,
                                         land->points[i], land->points[alt_ring_next(land, k, i)]));
    return room;
}

// The street is square to the boundary as that runs across its width.
static allot_status give_entrance(restater *r, alt_vec given)
{
    allot_polygon land = alt_border_polygon(&r->land);
    alt_vec gate = {INFINITY, INFINITY}, along = {0, 0};
    double reach = alt_max(r->settings->street_width / 2, SAME_ENTRANCE);
    for (int pass = 0; pass < 2; pass++)
        for (int32_t k = 0, i = 0; k < land.ring_count; k++)
            for (; i < land.ring_ends[k]; i++) {
                alt_vec a = land.points[i], b = land.points[alt_ring_next(&land, k, i)];
                alt_vec foot = alt_lerp(a, b, alt_segment_share(a, b, pass ? gate : given));
                if (pass == 0 && alt_distance(foot, given) < alt_distance(gate, given)) gate = foot;
                if (pass == 0 || alt_distance(foot, gate) > reach) continue;
                along = alt_step(along, alt_unit(alt_sub(b, a)),
                                 alt_min(alt_distance(a, foot), reach) +
                                     alt_min(alt_distance(foot, b), reach));
            }
    if (alt_distance(gate, given) > ENTRANCE_REACH)
        return alt_fail(&r->context->error, ALLOT_BAD_GEOMETRY,
                        "an entrance lies %s from the site's boundary, and must be on it",
                        ALT_SHOWN(r->context, round(alt_distance(gate, given)), "m"));
    alt_vec inwards = alt_left(alt_unit(along));
    double length = alt_max(STUB * sqrt(r->settings->area_min), r->settings->street_width);
    // It starts outside, so as to meet a road that lies beside the land there.
    double outside = 0;
    for (int32_t i = 0; i < r->site->lines.count; i++) {
        const alt_site_line *road = &r->site->lines.items[i];
        double apart = r->replaced[i] ? alt_distance(foot_on(road, gate), gate) : INFINITY;
        if (apart <= road->part->width / 2 + ALT_KERB_ERROR) outside = apart + 2 * ALT_KERB_ERROR;
    }
    alt_vec ends[] = {
        alt_step(gate, inwards, -outside),
        alt_step(gate, inwards, alt_min(length, room_ahead(&land, gate, inwards) / 2))};
    allot_street street = {sizeof street, ends, 2, 0, r->settings->street_width, 0};
    return allot_site_add_street(r->context, r->out, &street, 0);
}

// An entrance needs no street of its own if it is given twice, or a given street enters there.
static bool is_served(const restater *r, int32_t entrance)
{
    const alt_vec *all = r->site->entrances.items;
    for (int32_t i = 0; i < entrance; i++)
        if (alt_distance(all[i], all[entrance]) < SAME_ENTRANCE) return true;
    allot_polygon land = alt_border_polygon(&r->land);
    for (int32_t s = 0; s < r->streets.streets.count; s++) {
        const allot_street *street = r->streets.streets.items[s];
        for (int32_t i = 1; i < street->point_count; i++) {
            alt_vec a = street->points[i - 1], b = street->points[i];
            if (alt_segment_distance_squared(a, b, all[entrance]) < SAME_ENTRANCE * SAME_ENTRANCE &&
                (is_inland(&land, a) || is_inland(&land, b)))
                return true;
        }
    }
    return false;
}

// ---- Parks

// Half a street; but a side that has a given street along it reaches just to its centre line.
static allot_status margin_of(restater *r, const alt_frontage *kerbs, alt_vec a, alt_vec b,
                              double *margin)
{
    alt_border side = {0};
    ALT_TRY(alt_frontage_add(r->arena, kerbs, a, b, NULL, &side));
    *margin = r->settings->street_width / 2;
    if (side.edges.count > 1 || !side.edges.items[0].street_id) return ALLOT_OK;
    int64_t line = side.edges.items[0].street_id - 1;
    alt_vec middle = alt_lerp(a, b, 0.5), foot = foot_on(&r->site->lines.items[line], middle);
    *margin = alt_max(alt_cross(alt_sub(foot, middle), alt_unit(alt_sub(b, a))), 0);
    // The land ends there, and the park with it.
    if (r->replaced[line]) *margin += 2 * ALT_KERB_ERROR;
    return ALLOT_OK;
}

// A strip outside each side, and a mitre at each corner.
static allot_status add_margins(restater *r, const alt_frontage *kerbs, const alt_site_line *ring,
                                alt_border *rings)
{
    int32_t count = ring->count - 1;
    const alt_vec *p = ring->points;
    double *margins = ALT_NEW(r->arena, double, count);
    ALT_NEED(margins);
    for (int32_t i = 0; i < count; i++) ALT_TRY(margin_of(r, kerbs, p[i], p[i + 1], &margins[i]));
    for (int32_t i = 0, before = count - 1; i < count; before = i++) {
        alt_vec in = alt_unit(alt_sub(p[i], p[before])), on = alt_unit(alt_sub(p[i + 1], p[i]));
        alt_vec from = alt_step(p[i], alt_left(in), -margins[before]);
        alt_vec to = alt_step(p[i], alt_left(on), -margins[i]);
        alt_vec strip[] = {p[i], to, alt_step(p[i + 1], alt_left(on), -margins[i]), p[i + 1]};
        if (margins[i] > 0) ALT_TRY(add_ring(r->arena, strip, ALT_COUNT(strip), rings));
        double sine = alt_cross(in, on),
               most = LONGEST_MITRE * alt_max(margins[before], margins[i]);
        if (sine <= 0) continue;
        double ahead = alt_cross(alt_sub(to, from), on) / alt_max(sine, IN_LINE);
        double behind = alt_cross(in, alt_sub(to, from)) / alt_max(sine, IN_LINE);
        bool mitred =
            sine >= IN_LINE && ahead >= 0 && behind >= 0 && alt_max(ahead, behind) <= most;
        alt_vec tip = alt_step(from, in, mitred ? ahead : alt_clamp(ahead, 0, most / 2));
        alt_vec corner[] = {p[i], from, tip,
                            mitred ? tip : alt_step(to, on, -alt_clamp(behind, 0, most / 2)), to};
        if (alt_ring_area(corner, ALT_COUNT(corner)) > 0)
            ALT_TRY(add_ring(r->arena, corner, ALT_COUNT(corner), rings));
    }
    return ALLOT_OK;
}

static allot_status give_parks(restater *r)
{
    alt_frontage kerbs;
    ALT_TRY(alt_frontage_of_kerbs(r->worker, &r->streets, &kerbs));
    alt_border rings = {0};
    for (int32_t i = 0; i < r->site->lines.count; i++) {
        const alt_site_line *line = &r->site->lines.items[i];
        if (!is_whole_park(line)) continue;
        ALT_TRY(add_ring(r->arena, line->points, line->count, &rings));
        ALT_TRY(add_margins(r, &kerbs, line, &rings));
    }
    alt_land pieces;
    ALT_TRY(unite(r, &rings, &pieces));
    for (int32_t i = 0; i < pieces.count; i++) {
        alt_land plain = {0};
        ALT_TRY(alt_land_generalize(r->worker, &pieces.items[i], &plain));
        for (int32_t k = 0; k < plain.count; k++) {
            allot_site_part park = {sizeof park, ALLOT_SITE_PARK,
                                    alt_border_polygon(&plain.items[k]), .whole = true};
            ALT_TRY(allot_site_add(r->context, r->out, &park));
        }
    }
    return ALLOT_OK;
}

// ---- The whole

static allot_status give_the_rest(restater *r, bool with_land)
{
    allot_context quiet = *r->context;
    allot_context_on_notice(&quiet, NULL, NULL);
    for (int32_t i = 0; i < r->site->lines.count; i++) {
        const alt_site_line *line = &r->site->lines.items[i];
        bool repeats = i > 0 && line[-1].part == line->part;
        if (!repeats && !r->replaced[i] && !is_whole_park(line) &&
            (with_land || line->part->kind != ALLOT_SITE_LAND))
            ALT_TRY(allot_site_add(&quiet, r->out, line->part));
    }
    r->out->level = r->site->level;
    r->out->verbatim = r->site->verbatim;
    return alt_site_add_all(r->context, r->out, r->site,
                            1U << ALLOT_SITE_CORNERS | 1U << ALLOT_SITE_ENTRANCE);
}

allot_status alt_site_restate(allot_context *context, alt_worker *worker, const allot_site *site,
                              const alt_layout_settings *settings, allot_site *out)
{
    restater r = {context, worker, &worker->arena, site, settings, .out = out};
    alt_border land = {0};
    ALT_TRY(read_site(&r));
    // Plots that were saved have their roads already.
    if (!site->has_plots) ALT_TRY(give_roads(&r, &land));
    bool is_widened = land.ends.count > 0;
    ALT_TRY(alt_border_append(r.arena, &land, &r.land));
    if (is_widened) ALT_TRY(give_union(&r, &land, ALLOT_SITE_LAND));
    ALT_TRY(give_the_rest(&r, !is_widened));
    for (int32_t i = 0; i < site->entrances.count; i++)
        if (!is_served(&r, i)) ALT_TRY(give_entrance(&r, site->entrances.items[i]));
    return give_parks(&r);
}
