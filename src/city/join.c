// Splitting streets, and finding where they must be split so that every junction is a node.
#include "city/graph.h"

#include "planar/noding.h"
#include "streets/network.h"

enum { CURVE_SAMPLES = 16, CURVE_ROUNDS = 8 };

// The seven controls of the two halves, by de Casteljau's rule.
static void halve_curve(const alt_vec *c, double t, alt_vec out[7])
{
    alt_vec middle = alt_lerp(c[1], c[2], t);
    out[0] = c[0];
    out[1] = alt_lerp(c[0], c[1], t);
    out[5] = alt_lerp(c[2], c[3], t);
    out[2] = alt_lerp(out[1], middle, t);
    out[4] = alt_lerp(middle, out[5], t);
    out[3] = alt_lerp(out[2], out[4], t);
    out[6] = c[3];
}

// The parameter, from `low` to `high`, of the curve's nearest point to `p`, by ever finer sampling.
static double nearest_on_curve(const alt_vec *c, alt_vec p, double low, double high)
{
    double best = (low + high) / 2, reach = (high - low) / 2, least = INFINITY;
    for (int round = 0; round < CURVE_ROUNDS; round++) {
        double middle = best;
        for (int i = -CURVE_SAMPLES; i <= CURVE_SAMPLES; i++) {
            double t = alt_clamp(middle + reach * i / CURVE_SAMPLES, low, high);
            alt_vec halves[7];
            halve_curve(c, t, halves);
            if (alt_distance(halves[3], p) >= least) continue;
            least = alt_distance(halves[3], p);
            best = t;
        }
        reach /= CURVE_SAMPLES;
    }
    return best;
}

// Both write the street's points with `place` among them, and its index there.

static allot_status cut_curve(alt_arena *arena, const allot_street *curve, alt_nearest place,
                              alt_points *out, int32_t *index)
{
    // A curve may pass the place more than once, so only the stretch of the place's edge will do.
    int32_t first = 0, step = place.edge, steps;
    for (; step >= (steps = alt_curve_steps(curve->points + first)); first += 3) step -= steps;
    double share = nearest_on_curve(curve->points + first, place.at, (double)step / steps,
                                    (step + 1.0) / steps);
    alt_vec halves[7];
    halve_curve(curve->points + first, share, halves);
    for (int32_t i = 0; i < curve->point_count + 3; i++)
        ALT_NEED(ALT_PUSH(arena, *out,
                          i < first       ? curve->points[i]
                          : i < first + 7 ? halves[i - first]
                                          : curve->points[i - 3]));
    *index = first + 3;
    return ALLOT_OK;
}

static allot_status cut_line(alt_arena *arena, const allot_street *line, alt_nearest place,
                             alt_points *out, int32_t *index)
{
    for (int32_t i = 0; i < line->point_count; i++) {
        bool beside =
            (i == place.edge && i > 0) || (i == place.edge + 1 && i < line->point_count - 1);
        if (!beside || alt_distance(line->points[i], place.at) > ALT_SAME_PLACE)
            ALT_NEED(ALT_PUSH(arena, *out, line->points[i]));
        if (i != place.edge) continue;
        *index = out->count;
        ALT_NEED(ALT_PUSH(arena, *out, place.at));
    }
    return ALLOT_OK;
}

allot_status alt_street_split(allot_city *city, const alt_street *street, alt_nearest place,
                              int64_t *rest)
{
    alt_arena *arena = &city->worker.arena;
    alt_points points = {0};
    int32_t index = 0;
    ALT_TRY(alt_street_is_curved(street) ? cut_curve(arena, &street->drawn, place, &points, &index)
                                         : cut_line(arena, &street->line, place, &points, &index));
    allot_city_street first = street->shown, second = street->shown;
    allot_street renamed = street->drawn;
    *rest = renamed.id = alt_city_new_id(city, ALLOT_LAYER_STREETS);
    second.street = &renamed;
    ALT_TRY(alt_node_at(city, place.at, &first.to));
    second.from = first.to;
    ALT_TRY(alt_street_redraw(city, first, points.items, index + 1));
    ALT_TRY(alt_street_redraw(city, second, points.items + index, points.count - index));
    ((alt_street *)alt_city_get(city, ALLOT_LAYER_STREETS, *rest))->part_of = street->line.id;
    return alt_values_copy(city, ALT_STREET_VALUES, street->line.id, *rest);
}

// The search for a place where a street meets the side of `street`. Of several it takes that
// nearest the middle, so that a long street is not looked through once for each of its junctions.
typedef struct {
    const alt_street *street;
    bool passive_too;
    double length, clearance;
    alt_nearest best; // Its `distance` is along the street from its middle.
    int64_t other;
} contact_search;

static void offer(contact_search *s, int32_t edge, double before, alt_vec at, int64_t other)
{
    double along = before + alt_distance(s->street->line.points[edge], at);
    double off_middle = fabs(along - s->length / 2);
    if (off_middle >= s->length / 2 - s->clearance) return;
    bool ties = off_middle == s->best.distance && other < s->other;
    if (off_middle >= s->best.distance && !ties) return;
    s->best = (alt_nearest){edge, at, off_middle};
    s->other = other;
}

static bool touches(alt_vec a, alt_vec b, alt_vec p)
{
    return alt_segment_distance_squared(a, b, p) <= ALT_NODING * ALT_NODING;
}

static void try_edge(contact_search *s, int32_t edge, double before, const alt_street *other)
{
    alt_vec a = s->street->line.points[edge], b = s->street->line.points[edge + 1];
    alt_extent box = alt_extent_of(a, b, ALT_NODING);
    if (!alt_extent_meet(box, other->record.box)) return;
    for (int32_t k = 0; k + 1 < other->line.point_count; k++) {
        alt_vec c = other->line.points[k], d = other->line.points[k + 1];
        if (!alt_extent_meet(box, alt_extent_of(c, d, 0))) continue;
        if (other == s->street && k >= edge - 1 && k <= edge + 1) continue;
        bool at_c = touches(a, b, c), at_d = touches(a, b, d), at_b = touches(c, d, b);
        if (at_c) offer(s, edge, before, c, other->line.id);
        if (at_d) offer(s, edge, before, d, other->line.id);
        if (at_c || at_d || touches(c, d, a)) continue;
        if (at_b) offer(s, edge, before, b, other->line.id);
        if (at_b || !alt_segments_cross(a, b, c, d)) continue;
        double from = fabs(alt_cross(alt_sub(d, c), alt_sub(a, c)));
        double to = fabs(alt_cross(alt_sub(d, c), alt_sub(b, c)));
        offer(s, edge, before, alt_lerp(a, b, from / (from + to)), other->line.id);
    }
}

static void try_street(void *user, void *other)
{
    contact_search *s = user;
    const alt_vec *points = s->street->line.points;
    double before = 0;
    if (alt_street_is_passive(other) && !s->passive_too) return;
    for (int32_t i = 0; i + 1 < s->street->line.point_count; i++) {
        try_edge(s, i, before, other);
        before += alt_distance(points[i], points[i + 1]);
    }
}

static allot_status join_street(allot_city *city, const alt_street *street, bool passive_too,
                                alt_ids *queue)
{
    contact_search s = {street, passive_too,
                        alt_line_length(street->line.points, street->line.point_count),
                        alt_street_is_curved(street) ? ALT_CURVE_CLEARANCE : 4 * ALT_SAME_PLACE,
                        .best.distance = INFINITY};
    alt_extent box = alt_extent_around(street->line.points, street->line.point_count, ALT_NODING);
    alt_store_visit(&city->tables[ALLOT_LAYER_STREETS], &box, try_street, &s);
    if (!s.other) return ALLOT_OK;
    int64_t rest;
    ALT_TRY(alt_street_split(city, street, s.best, &rest));
    alt_arena *arena = &city->worker.arena;
    ALT_NEED(ALT_PUSH(arena, *queue, street->line.id) && ALT_PUSH(arena, *queue, rest));
    return ALLOT_OK;
}

static allot_status join_all(allot_city *city, const alt_extent *box, bool passive_too, bool curved)
{
    alt_records streets;
    alt_ids queue = {0};
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_STREETS, box, &streets));
    for (int32_t i = 0; i < streets.count; i++) {
        const alt_street *street = streets.items[i];
        if ((passive_too || !alt_street_is_passive(street)) &&
            alt_street_is_curved(street) == curved)
            ALT_NEED(ALT_PUSH(&city->worker.arena, queue, street->line.id));
    }
    for (int32_t i = 0; i < queue.count; i++)
        ALT_TRY(join_street(city, alt_city_get(city, ALLOT_LAYER_STREETS, queue.items[i]),
                            passive_too, &queue));
    return ALLOT_OK;
}

// Splitting a curve shifts its pieces a little, and with them its other crossings. So curves come
// first, and straight streets are split where they meet the curves' final parts.
allot_status alt_streets_join(allot_city *city, const alt_extent *box, bool passive_too)
{
    ALT_TRY(join_all(city, box, passive_too, true));
    return join_all(city, box, passive_too, false);
}

allot_status alt_streets_try_join(allot_city *city, const alt_extent *box, bool passive_too)
{
    int32_t before = city->open ? city->open->count : 0;
    allot_status status = alt_streets_join(city, box, passive_too);
    if (status != ALLOT_BAD_GEOMETRY) return status;
    alt_journal_roll_back(city, before);
    alt_notice(city->context, "the streets could not be split where they cross, and stay whole: %s",
               city->context->error.text);
    return ALLOT_OK;
}

// A street that was only split has a new node at one end, while its old node is still there.
static bool has_moved(const allot_city *city, const alt_street *was, const alt_street *now)
{
    bool split =
        now->shown.to != was->shown.to && allot_city_get_node(city, was->shown.to) && !now->united;
    return !split &&
           !alt_outlines_equal(&(allot_polygon){was->line.points, &was->line.point_count, 1},
                               &(allot_polygon){now->line.points, &now->line.point_count, 1});
}

allot_status alt_streets_join_moved(allot_city *city)
{
    // From the last entry back, so that each version is compared with the one that replaced it.
    alt_id_map later = {0};
    alt_extent box = ALT_NO_EXTENT;
    for (int32_t i = city->open->count - 1; i >= 0; i--) {
        const alt_entry *entry = &city->open->entries[i];
        if (entry->table != ALLOT_LAYER_STREETS) continue;
        ALT_NEED(alt_id_map_add(&city->worker.arena, &later, entry->id,
                                alt_city_get(city, entry->table, entry->id)));
        const void **version = &later.values.items[alt_id_map_find(&later, entry->id)];
        const alt_street *was = entry->other, *now = *version;
        if (was && now && has_moved(city, was, now)) box = alt_extent_join(box, now->record.box);
        *version = was;
    }
    if (box.low.x > box.high.x) return ALLOT_OK;
    // Passive streets that all move together cross nothing that they did not cross before.
    return alt_streets_try_join(city, &box,
                                later.keys.count < allot_city_count(city, ALLOT_LAYER_STREETS));
}
